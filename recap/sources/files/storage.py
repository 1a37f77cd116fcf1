"""Named arrays in one file that can be memory-mapped."""

import json
import mmap
import os
import struct
import tempfile
import zlib
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from recap.model.arrays import Arrays

_MAGIC = b"RECAPIDX"
_START = struct.Struct("<8sII")  # magic, length of the header, checksum of the header
_WORD = 8
_PAGE_WORDS = 512


class Bundle(NamedTuple):
    """One-dimensional arrays, and facts about them that JSON can hold."""

    arrays: Arrays
    facts: dict[str, Any]


def save(bundle: Bundle, file: Path, stamp: str) -> None:
    """Write `file` in one step: another process sees the old one or the new one."""
    arrays = bundle.arrays
    layout = [(name, a.dtype.str, len(a), _checksum(a)) for name, a in arrays.items()]
    header = json.dumps({"stamp": stamp, "layout": layout, "facts": bundle.facts}).encode()
    header += b" " * (-len(header) % _WORD)
    descriptor, draft = tempfile.mkstemp(dir=file.parent, suffix=".draft")
    try:
        with open(descriptor, "wb") as out:
            out.write(_START.pack(_MAGIC, len(header), zlib.crc32(header)) + header)
            for array in arrays.values():
                out.write(np.ascontiguousarray(array).data)
                out.write(bytes(-array.nbytes % _WORD))
        os.replace(draft, file)
    finally:
        with suppress(OSError):
            os.unlink(draft)


def restore(file: Path, stamp: str) -> Bundle | None:
    """What `save` wrote with this stamp; None if it is missing, outdated or damaged."""
    try:
        with file.open("rb") as opened:
            mapped = mmap.mmap(opened.fileno(), 0, access=mmap.ACCESS_READ)
        return _unpack(mapped, stamp)
    except (OSError, ValueError, struct.error):
        return None


def _unpack(mapped: mmap.mmap, stamp: str) -> Bundle | None:
    magic, length, checksum = _START.unpack_from(mapped)
    position = _START.size + length
    encoded = mapped[_START.size : position]
    if magic != _MAGIC or zlib.crc32(encoded) != checksum:
        return None
    header = json.loads(encoded)
    if header["stamp"] != stamp:
        return None
    arrays = {}
    for name, dtype, count, checksum in header["layout"]:
        array = arrays[name] = np.frombuffer(mapped, dtype, count, position)
        if _checksum(array) != checksum:
            return None
        position += array.nbytes + -array.nbytes % _WORD
        if hasattr(mmap, "MADV_DONTNEED"):  # Checking is no reason to keep the pages.
            mapped.madvise(mmap.MADV_DONTNEED)
    return Bundle(arrays, header["facts"])


def _checksum(array: NDArray[Any]) -> int:
    """A CRC over the sums of pages, which goes as fast as memory can be read."""
    raw = np.ascontiguousarray(array).view(np.uint8)
    whole = len(raw) - len(raw) % (_WORD * _PAGE_WORDS)
    sums = raw[:whole].view(np.uint64).reshape(-1, _PAGE_WORDS).sum(axis=1)
    return zlib.crc32(raw[whole:].data, zlib.crc32(sums.data))
