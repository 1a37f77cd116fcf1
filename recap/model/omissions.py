"""Why an answer has no path, where something that was left out would give one."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cache
from typing import Any

from recap.model.facts import Edge
from recap.remedies import Part, Remedy, Voice, remedies_in, worded


class Obstacle(StrEnum):
    """What keeps a path out of an answer."""

    NOT_FOLLOWED = "not-followed"
    IGNORED = "ignored"
    NOT_ALLOWED = "not-allowed"
    PERIOD = "period"
    UNDATED = "undated"
    NOT_CONCURRENT = "not-concurrent"
    AVOIDED = "avoided"
    HUB = "hub"
    NOT_VIA = "not-via"
    QUOTED = "quoted"
    DENIED = "denied"
    DEPRECATED = "deprecated"
    TWIN_IRIS = "twin-iris"
    IRI_AS_TEXT = "iri-as-text"
    QUALIFIER = "qualifier"
    """The entity is only the value of a qualifier, such as a role or a source."""


@dataclass(frozen=True)
class Omission:
    """One path that the `obstacles` keep out. It takes all of the `remedies` to let it in."""

    obstacles: tuple[Obstacle, ...]
    edges: tuple[Edge, ...]
    parts: tuple[Part, ...]
    message: str

    @property
    def remedies(self) -> tuple[Remedy, ...]:
        return remedies_in(self.parts)


@dataclass(frozen=True)
class LeftOut:
    """What the check before a "no path" has found. Saved work stores the fields by name."""

    omissions: tuple[Omission, ...] = ()
    cut: bool = False
    """The check ended before it had seen everything within reach."""
    unreachable: bool = False
    """No longer path joins the entities either."""
    narrowed: bool = False
    """The user ruled out some facts or paths, by time or otherwise."""

    def worded(self, voice: Voice) -> "LeftOut":
        told = (replace(each, message=worded(each.parts, voice)) for each in self.omissions)
        return replace(self, omissions=tuple(told))


class LeftOutOnDemand(LeftOut):
    """Stands for the result of a check that is made when it is first looked at.

    On a file the check takes far longer than the search, and a loop over pairs seldom reads it.
    """

    def __init__(self, check: Callable[[], LeftOut]) -> None:
        object.__setattr__(self, "result", cache(check))

    def __getattribute__(self, name: str) -> Any:
        return getattr(object.__getattribute__(self, "result")(), name)
