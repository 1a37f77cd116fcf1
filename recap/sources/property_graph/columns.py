"""Columns of cells. Each distinct value is held once, and so is also read only once."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import count, repeat
from typing import Any, TypeAlias

import numpy as np

from recap.model.arrays import Ints, Mask, group_rows, spans
from recap.model.facts import Literal
from recap.sources.cells import as_text

EMPTY = -1


@dataclass(frozen=True, slots=True)
class Ref:
    """The node with this id, as the value of a qualifier."""

    id: str


Single: TypeAlias = str | Literal | Ref
Value: TypeAlias = Single | tuple[Single, ...]


@dataclass(frozen=True, eq=False)
class Column:
    """`codes` has the place in `values` of each row's value, or `EMPTY`."""

    values: Sequence[Value]
    codes: Ints

    @classmethod
    def of(cls, cells: "Cells") -> "Column":
        """From text, numbers, dates, `Literal`s, `Ref`s, lists of those, and None."""
        if isinstance(cells, Column):
            return cells
        return cls._of_values(list(map(_as_value, cells)))

    @classmethod
    def _of_values(cls, cells: Sequence[Value | None]) -> "Column":
        values = list(filter(None, dict.fromkeys(cells)))
        place: dict[Value | None, int] = dict(zip(values, count()))
        return cls(values, np.fromiter(map(place.get, cells, repeat(EMPTY)), np.int32, len(cells)))

    @classmethod
    def coded(cls, values: Iterable[object], codes: Ints) -> "Column":
        """From a dictionary of cells and the place of each row in it, or -1."""
        dictionary = cls.of(values)
        return cls(dictionary.values, np.append(dictionary.codes, np.int32(EMPTY))[codes])

    @classmethod
    def constant(cls, value: str, rows: int) -> "Column":
        return cls.coded([value], np.zeros(rows, dtype=np.int32))

    def __len__(self) -> int:
        return len(self.codes)

    @property
    def filled(self) -> Mask:
        return self.codes > EMPTY

    def texts(self) -> list[str]:
        """Of `values`."""
        if set(map(type, self.values)) <= {str}:
            return self.values  # type: ignore[return-value]
        return list(map(text_of, self.values))

    def cells(self, rows: int) -> list[str]:
        """The text of the first rows."""
        return [text_of(self.values[c]) if c != EMPTY else "" for c in self.codes[:rows].tolist()]

    def spread(self, of_values: Ints | Sequence[int], empty: int = EMPTY) -> Ints:
        """From a number for each of `values`, one for each row."""
        return np.append(np.asarray(of_values, dtype=np.int32), np.int32(empty))[self.codes]

    def where(self, test: Callable[[str], object]) -> Mask:
        """The rows whose text passes the test."""
        passing = np.fromiter(map(bool, map(test, self.texts())), np.bool_, len(self.values))
        marks: Mask = np.append(passing, False)[self.codes]
        return marks

    def mapped(self, change: Callable[[Any], Value | None]) -> "Column":
        """Values that become equal are merged, and those that become nothing leave empty cells."""
        changed = self._of_values(list(map(change, self.values)))
        return Column(changed.values, self.spread(changed.codes))

    def take(self, rows: Ints | Mask) -> "Column":
        """These rows, with only the values that they use."""
        codes = self.codes[rows]
        used = np.zeros(len(self.values) + 1, dtype=np.bool_)
        used[codes] = True
        if used[:-1].all():
            return Column(self.values, codes)
        kept = [self.values[place] for place in np.flatnonzero(used[:-1]).tolist()]
        return Column(kept, Column(self.values, codes).spread(np.cumsum(used[:-1]) - 1))

    def otherwise(self, other: "Column") -> "Column":
        """With the cells of `other` where this one is empty."""
        codes = np.where(self.filled | ~other.filled, self.codes, other.codes + len(self.values))
        both = Column([*self.values, *other.values], codes).take(np.arange(len(self)))
        return both.mapped(lambda value: value)

    def only(self, rows: Mask) -> "Column":
        """With the other rows empty."""
        return Column(self.values, np.where(rows, self.codes, EMPTY)).take(np.arange(len(self)))

    def beside(self, other: "Column") -> "Column":
        """With the values of both in each row."""
        pairs = np.stack([self.codes, other.codes], axis=1)
        rows, codes = group_rows(pairs)
        first, second = ([*map(_singles, each.values), ()] for each in (self, other))
        return Column.coded([first[a] + second[b] for a, b in pairs[rows].tolist()], codes)

    def split(self, separator: str) -> "Column":
        """Text that holds several values, as lists."""

        def parts(value: Value) -> Value | None:
            return _as_value(value.split(separator)) if isinstance(value, str) else value

        return self.mapped(parts) if any(separator in text for text in self.texts()) else self

    def items(self) -> tuple[Ints, "Column"]:
        """With one row for each single value: (the row that it comes from, those values)."""
        rows, codes = np.arange(len(self), dtype=np.int32), self.codes
        if not (filled := self.filled).all():
            rows, codes = rows[filled], codes[filled]
        if tuple not in set(map(type, self.values)):
            return rows, Column(self.values, codes)
        lists = list(map(_singles, self.values))
        sizes = np.fromiter(map(len, lists), np.int64, len(lists))
        flat = Column.of([single for each in lists for single in each])
        owner, at = spans((np.cumsum(sizes) - sizes)[codes], sizes[codes])
        return rows[owner], Column(flat.values, flat.codes[at])


Cells: TypeAlias = Column | Iterable[object]
Headed: TypeAlias = Mapping[str, Cells] | Sequence[tuple[str, Cells]]
"""Columns under their headings. Only pairs can repeat a heading."""


def headed(columns: Headed) -> list[tuple[str, Column]]:
    pairs = columns.items() if isinstance(columns, Mapping) else columns
    return [(heading, Column.of(cells)) for heading, cells in pairs]


def columns_of(records: Sequence[Mapping[Any, object]]) -> dict[str, Column]:
    """A column for each key of these dictionaries."""
    sparse: dict[str, tuple[list[int], list[object]]] = {}
    for row, record in enumerate(records):
        for key, cell in record.items():
            rows, cells = sparse.setdefault(str(key), ([], []))
            rows.append(row)
            cells.append(cell)
    columns = {}
    for heading, (rows, cells) in sparse.items():
        codes = np.full(len(records), EMPTY, dtype=np.int32)
        codes[rows] = np.arange(len(rows))
        columns[heading] = Column.coded(cells, codes)
    return columns


def text_of(value: Value, between: str = ", ") -> str:
    if isinstance(value, tuple):
        return between.join(map(text_of, value))
    return value if isinstance(value, str) else value.id if isinstance(value, Ref) else value.text


def _singles(value: Value) -> tuple[Single, ...]:
    return value if isinstance(value, tuple) else (value,)


def _as_value(cell: object) -> Value | None:
    if isinstance(cell, Literal | Ref):
        return cell
    if not isinstance(cell, list | tuple | set | frozenset | np.ndarray):
        # Half of a surrogate pair, which JSON can hold, cannot be written as UTF-8.
        return as_text(cell).encode(errors="replace").decode().strip() or None
    members = sorted(cell, key=str) if isinstance(cell, set | frozenset) else cell
    values = [text_of(v) if isinstance(v, tuple) else v for v in map(_as_value, members) if v]
    singles = tuple(dict.fromkeys(values))
    return singles if len(singles) > 1 else next(iter(singles), None)
