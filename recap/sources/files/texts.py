"""Tables of strings held in arrays."""

import zlib
from collections.abc import Collection, Sequence

import numpy as np

from recap.model.arrays import Arrays, Ints, spans
from recap.run import Run

_NUMBERS = 1 << 31
_BATCH = 4096


class Texts:
    """Strings by number, and numbers by string through a sorted table of hashes."""

    def __init__(self, arrays: Arrays, name: str) -> None:
        self.text = arrays[f"{name}.text"]
        self.offsets = arrays[f"{name}.offsets"]
        self._hashed = arrays[f"{name}.hashed"]

    @staticmethod
    def pack(encoded: Sequence[bytes], chosen: Ints, name: str, run: Run) -> Arrays:
        """The arrays for the `chosen` ones of these strings, in that order."""
        text = bytearray()
        offsets, hashed = np.zeros(len(chosen) + 1, dtype=np.int64), np.arange(len(chosen))
        for start in range(0, len(chosen), _BATCH):
            run.check()
            batch = list(map(encoded.__getitem__, chosen[start : start + _BATCH].tolist()))
            text += b"".join(batch)
            offsets[start + 1 :][:_BATCH] = list(map(len, batch))
            hashed[start:][:_BATCH] |= _hashes(batch)
        return {
            f"{name}.text": np.frombuffer(text, dtype=np.uint8),
            f"{name}.offsets": np.cumsum(offsets),
            f"{name}.hashed": np.sort(hashed),
        }

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def at(self, numbers: Ints) -> list[str]:
        text = self.text.data
        bounds = zip(
            self.offsets[numbers].tolist(), self.offsets[numbers + 1].tolist(), strict=True
        )
        return [str(text[start:end], "utf-8") for start, end in bounds]

    def find(self, strings: Collection[str]) -> dict[str, int]:
        """The numbers of those strings that are in the table."""
        wanted = list(strings)
        hashes = _hashes([string.encode(errors="replace") for string in wanted])
        first = np.searchsorted(self._hashed, hashes)
        owner, position = spans(first, np.searchsorted(self._hashed, hashes + _NUMBERS) - first)
        numbers = self._hashed[position] % _NUMBERS
        candidates = zip(owner.tolist(), self.at(numbers), numbers.tolist(), strict=True)
        return {text: number for asked, text, number in candidates if text == wanted[asked]}


def _hashes(encoded: Sequence[bytes]) -> Ints:
    """With the low bits left free for a string's number."""
    return np.fromiter(map(zlib.crc32, encoded), np.int64, len(encoded)) // 2 * _NUMBERS
