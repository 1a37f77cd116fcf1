"""Single facts. An IRI is a plain `str`; a literal never is."""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple, TypeAlias

from recap.model.periods import Period

BLANK_ENTITIES = "https://recap.example/.well-known/genid/"
"""A blank node that is an entity gets an IRI here, made from what the graph says about it."""


@dataclass(frozen=True, order=True, slots=True)
class Literal:
    """A value. `datatype` is empty for plain and language-tagged text; `lang` is lower case."""

    text: str
    lang: str = ""
    datatype: str = ""


Term: TypeAlias = str | Literal


def is_blank(term: Term) -> bool:
    """Whether it stands for a blank node, and so means nothing to any other program."""
    return isinstance(term, str) and term.startswith(BLANK_ENTITIES)


class Triple(NamedTuple):
    """Anything said about an IRI."""

    subject: str
    predicate: str
    object: Term


class Edge(NamedTuple):
    """A fact between two different IRIs whose predicate is not ignored."""

    subject: str
    predicate: str
    object: str


class Origin(NamedTuple):
    """One graph that holds a fact, and the triple as that graph stores it."""

    graph: str
    stored: Edge


class Role(NamedTuple):
    """How an entity takes part in edges: as their subject, or (`inverse`) as their object."""

    predicate: str
    inverse: bool


class Meaning(StrEnum):
    """What a qualifier says about its fact. Dates are in the fact's period."""

    ROLE = "role"
    AMOUNT = "amount"
    UNIT = "unit"
    WEIGHT = "weight"
    SOURCE = "source"
    POSITION = "position"
    OTHER = "other"


class Qualifier(NamedTuple):
    """A value that belongs to a fact. The label of `predicate` names it."""

    meaning: Meaning
    predicate: str
    value: Term


class Standing(StrEnum):
    """Whether the graph says that a fact is so. Only an asserted fact is a link."""

    ASSERTED = "asserted"
    NEGATED = "negated"
    QUOTED = "quoted"
    DEPRECATED = "deprecated"


@dataclass(frozen=True, slots=True)
class Evidence:
    """Where a fact is stored: in a `triple`, or else in a `row` of a table."""

    document: str
    """The file's name, or the endpoint's."""
    triple: Triple | None = None
    """A blank node reads `_:b1`, and a quoted triple `<<( … )>>`."""
    graph: str = ""
    """The named graph, if it is in one."""
    sheet: str = ""
    row: int = 0
    """As a spreadsheet numbers it."""
    unit: str = "row"
    """What `row` counts in a file that is no table, such as "line" or "edge"."""


@dataclass(frozen=True, slots=True)
class Fact:
    """One statement behind an edge. Two terms of office are two facts of one edge."""

    edge: Edge
    period: Period = Period()  # noqa: RUF009
    qualifiers: tuple[Qualifier, ...] = ()
    evidence: tuple[Evidence, ...] = ()
    standing: Standing = Standing.ASSERTED
    undirected: bool = False

    @classmethod
    def plain(cls, edge: Edge, document: str) -> "Fact":
        """One that is stored as its own triple, with nothing said about it."""
        return cls(edge, evidence=(Evidence(document, Triple(*edge)),))

    @property
    def is_qualified(self) -> bool:
        """Whether it says more, or less, than that its edge is so."""
        said = self.period.dated or self.period.ended or self.qualifiers
        return bool(said) or self.standing is not Standing.ASSERTED

    def values(self, meaning: Meaning) -> tuple[Term, ...]:
        return tuple(each.value for each in self.qualifiers if each.meaning is meaning)
