"""What each column of a table is for."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import Enum, auto

from recap.sources.column_choices import Choice
from recap.sources.property_graph import dates, numbers
from recap.sources.property_graph.headings import find
from recap.sources.property_graph.values import NOT_GIVEN
from recap.sources.tables import TableRow

_NO_VALUE = NOT_GIVEN | {"", "NULL", "N/A", "NaN", "\\N"}


class Dialect(Enum):
    """Whose habits a table has, beyond its headings."""

    PLAIN = auto()
    NEO4J = auto()
    APOC = auto()
    GREMLIN = auto()
    ICIJ = auto()
    KGX = auto()
    KGTK = auto()
    HETIONET = auto()
    SIF = auto()
    MATRIX = auto()
    ALIASES = auto()


@dataclass
class Layout:
    """Its keys are those of a `Choice`. Columns without a use are sorted by their headings."""

    titles: list[TableRow]
    header: TableRow | None
    sample: list[TableRow]
    """The first rows of data."""
    headings: list[str]
    """Without what only tells a program their type. Empty for a column without one."""
    name: str = ""
    dialect: Dialect = Dialect.PLAIN
    uses: dict[int, str] = field(default_factory=dict)
    constants: dict[str, str] = field(default_factory=dict)
    lists: dict[int, str] = field(default_factory=dict)
    """What divides the values in a cell."""
    chosen: bool = False
    """The user has named its ends or its id."""
    tentative: bool = False
    """It holds only if other tables use its ids."""
    told: bool = False
    """It has no header, but other tables have shown what its columns are."""
    of_relations: bool = False
    """Its ids are those of relations."""
    may_hold_values: bool = False
    """Nothing says that a number among its targets is an entity."""
    prefixes: dict[int, str] = field(default_factory=dict)
    """What a column's ids are numbers of, where nothing else keeps them apart."""

    @property
    def has_edges(self) -> bool:
        return self.column("source") is not None and self.column("target") is not None

    @property
    def is_whole(self) -> bool:
        return self.has_edges or self.column("id") is not None

    @property
    def first_row(self) -> int:
        above = self.header or (self.titles[-1] if self.titles else None)
        return above.number + 1 if above else 1

    @property
    def used(self) -> list[int]:
        """The columns with a heading or a cell."""
        places = range(len(self.headings))
        return [at for at in places if self.headings[at] or any(self.cells(at))]

    def column(self, use: str) -> int | None:
        return next((at for at, own in self.uses.items() if own == use), None)

    def free(self, wanted: Iterable[str]) -> list[int]:
        """The columns under these headings that have no use yet."""
        return [at for at in find(self.headings, wanted) if at not in self.uses]

    def take(self, use: str, places: Iterable[int]) -> bool:
        """Give the use to the first of them, unless it is given. Say whether it is now."""
        if use in self.uses.values() or use in self.constants:
            return True
        if (at := next((at for at in places if at not in self.uses), None)) is not None:
            self.uses[at] = use
        return at is not None

    def cells(self, at: int) -> list[str]:
        return [cell for row in self.sample if (cell := row.cell(at)) not in _NO_VALUE]

    def has_numbers(self, at: int) -> bool:
        return numbers.are_numbers(self.cells(at))

    def has_dates(self, at: int) -> bool:
        return dates.are_dates(self.cells(at))

    def has_text(self, at: int) -> bool:
        return bool(self.cells(at)) and not (self.has_numbers(at) or self.has_dates(at))

    def has_keys(self, at: int) -> bool:
        """By a heading such as `company_id`."""
        return bool(re.search(r"([\W_]id|Id|ID)$", self.headings[at]))

    def called(self, at: int) -> str:
        """As a choice names the column."""
        own = self.header.cell(at) if self.header else ""
        sole = own and self.header and self.header.cells.count(own) == 1 and own.isprintable()
        return own if sole and "=" not in own else str(at + 1)

    def as_choice(self) -> Choice:
        pairs = [(use, self.called(at)) for at, use in self.uses.items()]
        return (*pairs, *self.constants.items())
