"""Keeping count of what a document loses, and deciding when that is too much."""

from typing import Protocol

from recap.errors import FileError
from recap.model.arrays import Ints
from recap.model.text import counted, listed, printable

_TOLERATED_SHARE = 0.25
_HOPELESS = 10_000
_PLACES_SHOWN = 10


class Named(Protocol):
    @property
    def name(self) -> str: ...


class Skipped:
    """`unit` is what gets skipped: a line, a triple or a row."""

    def __init__(self, document: Named, unit: str, remedy: str) -> None:
        self.count = 0
        self._document = document
        self._unit = unit
        self._remedy = remedy
        self._places: dict[int, None] = {}
        self._more_places = False
        self._first_problem = ""

    def add(self, place: int | None, problem: str) -> None:
        self.count += 1
        self._first_problem = self._first_problem or printable(problem)
        if place and place not in self._places:
            if len(self._places) < _PLACES_SHOWN:
                self._places[place] = None
            else:
                self._more_places = True

    def add_many(self, places: Ints, problem: str) -> None:
        """`places` are in order, but may come before those that were added earlier."""
        if not len(places):
            return
        if not self._places or places[0] < min(self._places):
            self._first_problem = printable(problem)
        first = sorted({*self._places, *places[: _PLACES_SHOWN + 1].tolist()})
        self._places = dict.fromkeys(first[:_PLACES_SHOWN])
        self._more_places |= len(first) > _PLACES_SHOWN
        self.count += len(places)

    def give_up_if_hopeless(self, kept: int) -> None:
        if self.count > max(_HOPELESS, kept):
            self.conclude(kept)

    def conclude(self, kept: int) -> list[str]:
        """The message for the user, if anything was skipped. Too much is a `FileError`."""
        if not self.count:
            return []
        total = self.count + kept
        word = "row" if self._unit == "row" else "line"
        if self.count > _TOLERATED_SHARE * total:
            first = next((f", {word} {place}" for place in self._places), "")
            raise FileError(
                f"{self._document.name}{first}: {self._first_problem}. "
                f"{self.count:,} of {counted(total, self._unit)} cannot be read. {self._remedy}"
            )
        places = list(map(str, self._places))
        if self._more_places:
            places.append("others")
        words = f"{word}s" if len(places) > 1 else word
        where = f", at {words} {listed(places)}" if places else ""
        first = "first: " if self.count > 1 else ""
        return [
            f"Skipped {self.count:,} of {counted(total, self._unit)} in {self._document.name}"
            f"{where} ({first}{self._first_problem}). {self._remedy}"
        ]
