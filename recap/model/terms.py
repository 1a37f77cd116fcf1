"""IRIs interned as integers."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from recap.model.arrays import Ints
from recap.model.facts import BLANK_ENTITIES


class Terms:
    """A sorted table of IRIs, held in two arrays so that it can be memory-mapped.

    Numbers follow the order of the text. Sorting by number therefore breaks ties the same way
    whichever source the table came from.
    """

    def __init__(self, text: NDArray[np.uint8], offsets: Ints) -> None:
        self.text = text
        self.offsets = offsets
        self._text = text.data
        self._offsets = offsets.data

    @classmethod
    def of_sorted(cls, encoded: Sequence[bytes]) -> "Terms":
        """From distinct UTF-8 strings in ascending order."""
        offsets = np.zeros(len(encoded) + 1, dtype=np.int64)
        np.cumsum(np.fromiter(map(len, encoded), np.int64, len(encoded)), out=offsets[1:])
        return cls(np.frombuffer(b"".join(encoded), dtype=np.uint8), offsets)

    @classmethod
    def numbering(cls, iris: Iterable[str]) -> tuple["Terms", dict[str, int]]:
        """A table of these IRIs, and the number of each."""
        ordered = sorted(set(iris))
        numbers = {iri: number for number, iri in enumerate(ordered)}
        return cls.of_sorted([iri.encode() for iri in ordered]), numbers

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def __getitem__(self, number: int) -> str:
        return self._encoded(number).decode()

    def iris(self, numbers: Ints) -> list[str]:
        text, ends = (
            self._text,
            (self.offsets[numbers].tolist(), self.offsets[numbers + 1].tolist()),
        )
        return [str(text[start:stop], "utf-8") for start, stop in zip(*ends, strict=True)]

    def find(self, iri: str) -> int:
        """The number of `iri`, or -1."""
        wanted = iri.encode(errors="surrogatepass")
        number = self._first_from(wanted)
        return number if number < len(self) and self._encoded(number) == wanted else -1

    def numbers(self, iris: Iterable[str]) -> Ints:
        """The numbers of those of `iris` that are in the table."""
        found = np.fromiter(map(self.find, iris), dtype=np.int64)
        return found[found >= 0]

    def starting_with(self, prefix: str) -> range:
        wanted = prefix.encode(errors="surrogatepass")
        return range(self._first_from(wanted), self._first_from(wanted + b"\xff"))

    @property
    def blanks(self) -> Ints:
        """The numbers of the entities that are blank nodes."""
        numbers = self.starting_with(BLANK_ENTITIES)
        return np.arange(numbers.start, numbers.stop)

    def _first_from(self, wanted: bytes) -> int:
        return bisect_left(range(len(self)), wanted, key=self._encoded)

    def _encoded(self, number: int) -> bytes:
        return bytes(self._text[self._offsets[number] : self._offsets[number + 1]])
