"""Handing freed memory back to the system."""

import ctypes
import sys
from contextlib import suppress


def release_freed() -> None:
    """glibc keeps arrays below 32 MB for reuse, while each larger one takes new pages."""
    if sys.platform == "linux":
        with suppress(OSError, AttributeError):  # Other C libraries lack it.
            ctypes.CDLL(None).malloc_trim(0)
