"""Numbering the cells of a column without making a string of each."""

import secrets
from array import array
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from recap.model.arrays import Ints, spans
from recap.sources.numbering import Numbering

_WORD = 8
_KEPT_BYTES = np.array([(1 << 8 * n) - 1 for n in range(_WORD + 1)], dtype=np.uint64)
_SALTS = np.array([secrets.randbits(64) | 1 for _ in range(4)], dtype=np.uint64).reshape(2, 2)
"""New in each process, so that no file can be made to have cells with equal hashes."""


class Cells(NamedTuple):
    """Stretches of some UTF-8, which goes on for a word after the last."""

    data: bytes
    starts: Ints
    ends: Ints

    @classmethod
    def of(cls, texts: Sequence[str]) -> "Cells":
        data = "\0".join(texts).encode(errors="replace") + b"\0"
        ends = np.flatnonzero(np.frombuffer(data, dtype=np.uint8) == 0)
        return cls(data + bytes(_WORD), np.append(0, ends[:-1] + 1), ends)


def cut(lines: str, separator: str, width: int) -> list[Cells] | None:
    """The columns of whole lines without quotes; None unless each line has `width` cells."""
    data = lines.encode() + bytes(_WORD)
    text = np.frombuffer(data, dtype=np.uint8)
    ends = np.flatnonzero((text == separator.encode()[0]) | (text == ord("\n")))
    count = data.count(b"\n")
    even = len(ends) == count * width and (text[ends[width - 1 :: width]] == ord("\n")).all()
    if not (count and even and separator.isascii()):
        return None
    starts = np.append(0, ends[:-1] + 1)
    return [Cells(data, starts[at::width], ends[at::width]) for at in range(width)]


class GrowingColumn:
    def __init__(self) -> None:
        self._numbering = Numbering()
        self._codes = array("i")

    def add(self, cells: Cells) -> None:
        data, starts, ends = cells

        def tokens_at(places: Ints) -> list[bytes]:
            bounds = zip(starts[places].tolist(), ends[places].tolist(), strict=True)
            return [data[start:end] for start, end in bounds]

        keys, checks = _hashes(cells)
        numbers = self._numbering.hashed(keys.view(np.int64), checks.astype(np.uint32), tokens_at)
        self._codes.frombytes(numbers.tobytes())

    def finish(self) -> tuple[list[str], Ints]:
        """(each distinct text, the place of each cell among those)."""
        tokens = self._numbering.tokens
        texts = b"\0".join(tokens).decode().split("\0") if tokens else []
        return texts, np.frombuffer(self._codes, dtype=np.int32)


def _hashes(cells: Cells) -> list[NDArray[np.uint64]]:
    """Two for each cell: the sums of its words, each scrambled together with its place."""
    data, starts, ends = cells
    unaligned = np.ndarray(len(data) - _WORD + 1, "<u8", data, strides=(1,))
    counts = np.maximum(ends - starts + _WORD - 1, _WORD) // _WORD
    short = counts.max() == 1
    owner, place = (slice(None), counts - 1) if short else spans(0 * counts, counts)
    at = starts[owner] + _WORD * place
    words = unaligned[at] & _KEPT_BYTES[np.minimum(ends[owner] - at, _WORD)]
    hashes = []
    for first, second in _SALTS:
        mixed = _scrambled(_scrambled(words * first) + (place.astype(np.uint64) + 1) * second)
        hashes.append(mixed if short else np.add.reduceat(mixed, np.cumsum(counts) - counts))
    return hashes


def _scrambled(words: NDArray[np.uint64]) -> NDArray[np.uint64]:
    words ^= words >> 32
    words *= np.uint64(0x9E3779B97F4A7C15)
    words ^= words >> 29
    return words
