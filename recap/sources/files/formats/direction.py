"""Which way an edge runs, from the many ways in which files say so."""

from enum import Enum, auto

from recap.sources.files.formats.stating import text_of

_ARROWHEADS = ("standard", "delta", "white_delta", "plain", "short", "concave", "convex")


class Direction(Enum):
    FORWARD = auto()
    BACKWARD = auto()
    BOTH = auto()
    UNSTATED = auto()
    """The relation's own words may still have one."""


def stated(directed: object, otherwise: Direction) -> Direction:
    word = text_of(directed).lower()
    if word in ("true", "1", "directed"):
        return Direction.FORWARD
    return Direction.BOTH if word in ("false", "0", "undirected", "mutual") else otherwise


def drawn(at_source: str, at_target: str) -> Direction:
    """yEd stores every edge as directed, and only its arrowheads tell what was meant."""
    if at_source in _ARROWHEADS:
        return Direction.BOTH if at_target in _ARROWHEADS else Direction.BACKWARD
    return Direction.BOTH if at_source == at_target == "none" else Direction.FORWARD
