"""What the benchmarks share: the clock, the peer, and one line for each target."""

import json
import os
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from benchmarks.workload import RESULTS, as_igraph


@contextmanager
def empty_cache():
    """An empty cache and default settings, whatever the user's are."""
    before = dict(os.environ)
    with tempfile.TemporaryDirectory() as folder:
        config = Path(folder, "config.toml")
        config.touch()
        os.environ.update(RECAP_CACHE_DIR=folder, RECAP_CONFIG=str(config))
        try:
            yield Path(folder)
        finally:
            os.environ.clear()
            os.environ.update(before)


def timed(work, *arguments, **keywords):
    """(seconds, result)"""
    started = time.perf_counter()
    result = work(*arguments, **keywords)
    return time.perf_counter() - started, result


def igraph_listing(graph):
    """seconds(a, b, k): how long igraph takes to list their simple paths, from its better end.

    igraph lists sequences of entities, so it is spared the parallel edges.
    """
    peer, number = as_igraph(graph), graph._source.adjacency.terms.find

    def seconds(a, b, k):
        ways = (number(a), number(b)), (number(b), number(a))
        return min(timed(peer.get_all_simple_paths, *ends, maxlen=k)[0] for ends in ways)

    return seconds


def target(name, figure, met, detail=""):
    """Print one result, and return whether the target was met."""
    print(f"{'met   ' if met else 'MISSED'}  {name}: {figure}{f'  ({detail})' if detail else ''}")
    return met


def record(name, ours, peer):
    """Keep the seconds of each pair, for benchmarks.plot."""
    RESULTS.mkdir(exist_ok=True)
    (RESULTS / f"{name}.json").write_text(json.dumps({"ours": ours, "peer": peer}))
