"""What a graph holds."""

from dataclasses import dataclass, field
from typing import ClassVar

from recap.model.answer import Answer
from recap.sources.reports import DocumentReport


@dataclass(frozen=True)
class SuggestedPair:
    """Two entities worth asking about.

    Attributes:
        entities: Their IRIs.
        typed: What to type for each: its name, or its IRI if another entity has that name too.
        sentence: The first that their explanation gives.
    """

    entities: tuple[str, str]
    typed: tuple[str, str]
    sentence: str


@dataclass(frozen=True, kw_only=True)
class Info(Answer):
    """How a graph was read and what is in it, from `Graph.info`.

    Attributes:
        name: The graph's.
        documents: How each file, sheet or object was read. Empty for an endpoint.
        entities: How many have a link.
        links: How many distinct edges there are.
        facts: How many statements are behind those: three payments are three facts of one link.
        unasserted: How many more are negated, deprecated or only quoted, and so are no links.
        types: The main ones, most frequent first, each with its number of entities.
        predicates: The main ones, most frequent first, each with its number of links.
        predicate_count: How many predicates make links.
        pairs: Up to three, each of which has an explanation.
        estimated: For each of "entities", "facts" and "types" that is not exact, a sentence that
            says how it was counted. "facts" goes for links and predicates too.
        at_least: Those of `estimated` that were counted in a part of the graph only.

    Example:
        >>> info = graph.info(top=1)
        >>> [info.label(kind) for kind in info.types], info.documents[0].format
        (['person'], 'Turtle')
    """

    kind: ClassVar[str] = "info"

    name: str
    documents: tuple[DocumentReport, ...] = ()
    entities: int
    links: int
    facts: int
    unasserted: int = 0
    types: dict[str, int]
    predicates: dict[str, int]
    predicate_count: int
    pairs: tuple[SuggestedPair, ...] = ()
    estimated: dict[str, str] = field(default_factory=dict)
    at_least: tuple[str, ...] = ()
