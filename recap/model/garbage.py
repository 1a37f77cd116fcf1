"""Making many objects without waking the garbage collector."""

import gc
import threading
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """For objects that form no cycles, which it would otherwise scan again and again.

    Only the main thread may pause it, so that no two pauses overlap, nor one with the window's.
    """
    pausing = gc.isenabled() and threading.current_thread() is threading.main_thread()
    if pausing:
        gc.disable()
    try:
        yield
    finally:
        if pausing:
            gc.enable()
