"""Facts as readers hand them over: in columns, a batch at a time.

A record is one thing that a source says, such as a statement node or a row of a table. It has
qualifiers and evidence, and states one fact or several.
"""

from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike, NDArray

from recap.model.arrays import Ints
from recap.model.facts import Standing

STANDINGS = tuple(Standing)
ASSERTED, NEGATED, QUOTED, DEPRECATED = map(
    STANDINGS.index, (Standing.ASSERTED, Standing.NEGATED, Standing.QUOTED, Standing.DEPRECATED)
)


class Kind(IntEnum):
    """What a qualifier is taken for. One whose value does not fit ends up as OTHER."""

    OTHER = 0
    ROLE = 1
    AMOUNT = 2
    UNIT = 3
    WEIGHT = 4
    SOURCE = 5
    POSITION = 6
    NEGATION = 7
    START = 8
    END = 9
    TIME = 10
    EARLIEST = 11
    LATEST = 12

    @classmethod
    def giving(cls, given: str | None) -> "Kind":
        """From the vocabulary's word for what a predicate gives."""
        return cls.__members__.get((given or "").upper(), cls.OTHER)


FIRST_DATE = Kind.START
"""The kinds from here on are dates."""


class Flag:
    """The bits of a record."""

    PLAIN = 1
    """It says no more than a stored triple would, so it only backs the edge's other facts."""
    ANNOTATES = 2
    """It is about a stored triple, which it denies if it is negated."""
    UNDIRECTED = 4
    ONCE = 8
    ENDED = 16
    """These two are as in `Period`."""


class Place(NamedTuple):
    document: str
    graph: str = ""
    sheet: str = ""


class Columns:
    """Columns that grow together. A single number stands for a whole batch of it."""

    def __init__(self, *types: DTypeLike) -> None:
        self._types = types
        self._parts: list[list[NDArray[Any]]] = [[np.zeros(0, kind)] for kind in types]

    def __bool__(self) -> bool:
        return any(map(len, self._parts[0]))

    def add(self, first: Ints, *others: Ints | int) -> None:
        for parts, kind, values in zip(self._parts, self._types, (first, *others), strict=True):
            parts.append(np.broadcast_to(np.asarray(values).astype(kind), len(first)))

    def taken(self) -> list[NDArray[Any]]:
        """As `whole`, and it is empty afterwards."""
        columns, self._parts = self.whole(), [[np.zeros(0, kind)] for kind in self._types]
        return columns

    def whole(self) -> list[NDArray[Any]]:
        """The columns, which may be changed in place."""
        for parts in self._parts:
            parts[:] = [np.concatenate(parts)] if len(parts) > 1 else parts
        return [parts[0] for parts in self._parts]


class Records:
    def __init__(self) -> None:
        self.count = 0
        self.own = Columns(np.int8, np.int32, np.int32)
        """(flags, place, row in a table or 0) of each record."""
        self.facts = Columns(np.int32, np.int32, np.int32, np.int32, np.int8)
        """(record, subject, predicate, object, standing)"""
        self.qualifiers = Columns(np.int32, np.int8, np.int32, np.int32)
        """(record, kind, predicate, value)"""
        self.evidence = Columns(np.int32, np.int32)
        """(record, stored row)"""

    def new(self, count: int, flags: Ints | int = 0, place: int = 0, rows: Ints | int = 0) -> Ints:
        self.own.add(np.broadcast_to(flags, count), place, rows)
        self.count += count
        return np.arange(self.count - count, self.count, dtype=np.int32)

    def state(
        self,
        records: Ints,
        subjects: Ints,
        predicates: Ints | int,
        objects: Ints,
        standings: Ints | int = ASSERTED,
    ) -> None:
        self.facts.add(records, subjects, predicates, objects, standings)

    def qualify(
        self, records: Ints, kinds: Ints | int, predicates: Ints | int, values: Ints
    ) -> None:
        self.qualifiers.add(records, kinds, predicates, values)

    def cite(self, records: Ints, rows: Ints) -> None:
        self.evidence.add(records, rows)

    def flag(self, records: Ints, flag: int) -> None:
        self.own.whole()[0][records] |= flag
