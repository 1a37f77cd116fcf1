"""A search that reports to a listener, turned into a stream of paths."""

import queue
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor

from recap.model.paths import Path, Paths
from recap.run import Run


def as_they_arrive(
    search: Callable[[Callable[[Paths], None]], Paths], stop: threading.Event
) -> Iterator[Path]:
    """Each path once. Sets `stop` if the loop is left, and raises at the end of a cut search."""
    arrivals: queue.SimpleQueue[Paths | None] = queue.SimpleQueue()
    seen: set[Path] = set()

    def fresh(paths: Paths) -> list[Path]:
        new = [path for path in paths if path not in seen]
        seen.update(new)
        return new

    with ThreadPoolExecutor(1, thread_name_prefix="recap-search") as pool:
        searching = pool.submit(search, arrivals.put)
        searching.add_done_callback(lambda _: arrivals.put(None))
        try:
            while (so_far := arrivals.get()) is not None:
                yield from fresh(so_far)
        finally:
            if not searching.done():
                stop.set()
    yield from fresh(searching.result())
    ending = Run()
    ending.absorb(searching.result().completeness)
    ending.require_complete()
