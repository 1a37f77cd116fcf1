"""Answers about single entities."""

from dataclasses import dataclass
from typing import ClassVar

from recap.model.answer import Answer, Completeness
from recap.model.facts import Edge, Term


@dataclass(frozen=True)
class Match:
    """An entity, with what tells it from its namesakes. `type` is a name, not an IRI."""

    entity: str
    label: str
    type: str = ""
    description: str = ""


@dataclass(frozen=True)
class FactGroup:
    """What a graph says of an entity with one predicate.

    Attributes:
        predicate: Its IRI.
        inverse: Whether the entity is the object of these facts.
        count: How many values there are.
        values: Entities, or an attribute's literals or classes. Of a large group, only some.
        attribute: Whether these are types or values, which make no links.
    """

    predicate: str
    inverse: bool
    count: int
    values: tuple[Term, ...]
    attribute: bool = False

    def edges(self, entity: str) -> list[Edge]:
        """One for each of `values`; none for an attribute."""
        others = () if self.attribute else map(str, self.values)
        edges = (Edge(entity, self.predicate, other) for other in others)
        return [Edge(*edge[::-1]) if self.inverse else edge for edge in edges]


@dataclass(frozen=True)
class NeighbourCount:
    """The neighbours by the predicates, or of the types, that have one name. `terms` are those."""

    label: str
    terms: tuple[str, ...]
    count: int
    new: int


@dataclass(frozen=True)
class NeighbourCounts:
    """If it is not complete, there are at least that many."""

    predicates: tuple[NeighbourCount, ...]
    types: tuple[NeighbourCount, ...]
    completeness: Completeness


@dataclass(frozen=True, kw_only=True)
class Matches(Answer):
    """Entities that fit a name.

    Attributes:
        text: What was searched for.
        matches: Likeliest first, each with its `entity`, `label`, `type` and `description`.

    Example:
        >>> graph.search("Fritz Lang").matches[0].entity
        'https://recap.example/demo/Fritz_Lang'
    """

    kind: ClassVar[str] = "search"

    text: str
    matches: tuple[Match, ...]


@dataclass(frozen=True, kw_only=True)
class Neighbourhood(Answer):
    """An entity and some of its edges.

    Attributes:
        about: Its IRI as `entity`, and its `label`, `type` and `description`.
        degree: The number of all its neighbours; None if they could not be counted.
        edges: As many as were asked for, sorted. After `expand`, those of `added` too.
        types: The main type of each entity in `edges` that has one.
        groups: If `facts` were asked for: for each `predicate` and direction (`inverse`), the
            `count` of its values and the first `values`, and whether it is an `attribute`.
        added: The new neighbours that `expand` chose.

    Example:
        >>> lang = graph.describe("Fritz Lang", edges=5)
        >>> all(lang.about.entity in edge for edge in lang.edges)
        True
    """

    kind: ClassVar[str] = "describe"

    about: Match
    degree: int | None
    edges: tuple[Edge, ...]
    types: dict[str, str]
    groups: tuple[FactGroup, ...] = ()
    added: tuple[str, ...] = ()
