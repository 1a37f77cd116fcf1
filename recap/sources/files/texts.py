"""Tables of strings held in arrays."""

import zlib
from collections.abc import Collection, Sequence

import numpy as np

from recap.model.arrays import Ints, spans
from recap.model.terms import Terms
from recap.sources.files.storage import Arrays


class Texts:
    """Strings by number, and numbers by string through a sorted table of hashes."""

    def __init__(self, arrays: Arrays, name: str) -> None:
        self.text = arrays[f"{name}.text"]
        self.offsets = arrays[f"{name}.offsets"]
        self._hashed = arrays[f"{name}.hashed"]

    @staticmethod
    def pack(encoded: Sequence[bytes], name: str) -> Arrays:
        joined = Terms.of_sorted(encoded)
        hashed = _hashes(encoded) | np.arange(len(encoded))
        hashed.sort()
        parts: Arrays = {"text": joined.text, "offsets": joined.offsets, "hashed": hashed}
        return {f"{name}.{part}": array for part, array in parts.items()}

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


_NUMBERS = 1 << 31


def _hashes(encoded: Sequence[bytes]) -> Ints:
    """With the low bits left free for a string's number."""
    return np.fromiter(map(zlib.crc32, encoded), np.int64, len(encoded)) // 2 * _NUMBERS
