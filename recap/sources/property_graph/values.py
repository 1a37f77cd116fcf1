"""What the cells of a column come to: numbers, dates or text, as nodes of the graph."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice

import numpy as np

from recap import vocabulary as v
from recap.model.arrays import Ints
from recap.sources.nodes import Nodes
from recap.sources.property_graph import dates, numbers
from recap.sources.property_graph.columns import EMPTY, Column
from recap.sources.property_graph.literals import number_texts, number_values

NOT_GIVEN = frozenset(["NA", "na", "n/a", "None", "none", "-", "–", "—", "?"])
"""Among numbers or dates. Anywhere else NA may be Namibia."""

_SAMPLE = 1000
_CODE = re.compile(r"[+(]|0\d|.*[^-\d.,eE]")
"""A telephone number or a postcode is no quantity."""


@dataclass(frozen=True)
class Notation:
    """How a document writes what can be read in two ways. Empty where that is not known."""

    date_order: str = ""
    decimal: str = numbers.POINT
    chosen: bool = False
    """The user has said so, which counts for more than what a column suggests."""

    def shown_by(self, columns: Iterable[Column]) -> "Notation":
        """With what these columns of the document give away."""
        texts = list(chain.from_iterable(islice(column.texts(), _SAMPLE) for column in columns))
        return replace(
            self,
            date_order=self.date_order or _sole(dates.orders_shown(texts), ""),
            decimal=self.decimal or _sole(numbers.marks_shown(texts), ""),
        )

    def dates(self, texts: Sequence[str]) -> list[dates.Date]:
        shown = set() if self.chosen and self.date_order else dates.orders_shown(texts)
        order = _sole(shown, self.date_order)
        return [dates.read_date(text, order) for text in texts]

    def numbers(self, texts: Sequence[str]) -> list[numbers.Number]:
        shown = set() if self.chosen and self.decimal else numbers.marks_shown(texts)
        mark = _sole(shown, self.decimal)
        return [numbers.read_number(text, mark) for text in texts]

    def plain_numbers(self, texts: Sequence[str]) -> list[str] | None:
        """The quick way, where it is safe."""
        safe = self.decimal == numbers.POINT or not any("." in text for text in texts)
        return numbers.as_plain(texts) if safe else None


def number_cells(nodes: Nodes, column: Column, notation: Notation) -> Ints:
    """A node for each of its values. They are numbers or dates only if all of them are."""
    texts = column.texts()
    if texts is not column.values:
        return number_values(nodes, column.values)
    given = [text for text in texts if text not in NOT_GIVEN]
    if (quantities := _quantities(given, notation)) is not None:
        found = number_quantities(nodes, quantities)
    elif dates.are_dates(given) and not any(d.doubtful for d in notation.dates(given)):
        found = number_texts(nodes, [date.iso for date in notation.dates(given)])
    else:
        return number_texts(nodes, texts)
    every = np.full(len(texts), EMPTY, dtype=np.int32)
    every[[text not in NOT_GIVEN for text in texts]] = found
    return every


def number_quantities(nodes: Nodes, texts: Sequence[str]) -> Ints:
    """For the text of `Number`s; `EMPTY` where there is none."""
    found = np.full(len(texts), EMPTY, dtype=np.int32)
    kinds = np.array([_datatype(text) for text in texts], dtype=np.int8)
    for kind, name in enumerate(("integer", "decimal", "double"), start=1):
        places = np.flatnonzero(kinds == kind)
        found[places] = number_texts(nodes, [texts[at] for at in places.tolist()], v.XSD + name)
    return found


def _datatype(text: str) -> int:
    return 3 if "e" in text or "E" in text else 2 if "." in text else int(bool(text))


def _quantities(texts: Sequence[str], notation: Notation) -> list[str] | None:
    if not texts or not numbers.are_numbers(texts[:1]):
        return None
    if (plain := notation.plain_numbers(texts)) is not None:
        return plain
    if any(map(_CODE.match, texts)):
        return None
    # Where numbers have a decimal point, "1,2" is a list and "1.100.200" a version.
    if notation.decimal == numbers.POINT and numbers.COMMA in numbers.marks_shown(texts):
        return None
    read = [number.text for number in notation.numbers(texts)]
    return read if all(read) else None


def _sole(shown: set[str], otherwise: str) -> str:
    """A column that shows both ways settles nothing."""
    return "" if len(shown) > 1 else next(iter(shown), otherwise)
