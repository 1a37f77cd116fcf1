"""Answers about single entities."""

from dataclasses import dataclass
from typing import ClassVar

from recap.model.answer import Answer
from recap.model.facts import Edge


@dataclass(frozen=True)
class Match:
    """An entity, with what tells it from its namesakes. `type` is a name, not an IRI."""

    entity: str
    label: str
    type: str = ""
    description: str = ""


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
        edges: As many as were asked for, sorted.
        types: The main type of each entity in `edges` that has one.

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
