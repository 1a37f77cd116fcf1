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
    """Entities that fit a name, likeliest first."""

    kind: ClassVar[str] = "search"

    text: str
    matches: tuple[Match, ...]


@dataclass(frozen=True, kw_only=True)
class Neighbourhood(Answer):
    """An entity and some of its edges. `degree` counts all its neighbours; None if unknown."""

    kind: ClassVar[str] = "describe"

    about: Match
    degree: int | None
    edges: tuple[Edge, ...]
    types: dict[str, str]
    """The main type of each entity here that has one."""
