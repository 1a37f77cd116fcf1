"""Single facts. An IRI is a plain `str`; a literal never is."""

from dataclasses import dataclass
from typing import NamedTuple, TypeAlias


@dataclass(frozen=True, order=True, slots=True)
class Literal:
    """A value. `datatype` is empty for plain and language-tagged text; `lang` is lower case."""

    text: str
    lang: str = ""
    datatype: str = ""


Term: TypeAlias = str | Literal


class Triple(NamedTuple):
    """Any fact about an IRI."""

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
