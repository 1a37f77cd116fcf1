"""Graphs that are Python objects."""

from collections import Counter
from collections.abc import Iterable
from typing import Any, Self

from recap.errors import UsageError

RDFLIB, NETWORKX = "rdflib graph", "networkx graph"
PANDAS, POLARS = "pandas frame", "polars frame"

_KINDS = {
    ("rdflib", "Graph"): RDFLIB,
    ("networkx", "Graph"): NETWORKX,
    ("pandas", "DataFrame"): PANDAS,
    ("polars", "DataFrame"): POLARS,
    ("polars", "LazyFrame"): POLARS,
}


class InMemory(str):
    """A name such as "<pandas frame 2>", which takes its object wherever a file's name goes."""

    kind: str
    value: Any

    @classmethod
    def of(cls, value: object, kind: str, number: int) -> Self:
        named = cls(f"<{kind} {number}>" if number > 1 else f"<{kind}>")
        named.kind, named.value = kind, value
        return named


def kind_of(value: object) -> str:
    """Empty if it is no graph. Its library is not imported to find out."""
    classes = ((each.__module__.partition(".")[0], each.__name__) for each in type(value).__mro__)
    return next(filter(None, map(_KINDS.get, classes)), "")


def in_memory(values: Iterable[object]) -> dict[int, InMemory]:
    """By the `id` of each object."""
    counts, found = Counter[str](), dict[int, InMemory]()
    for value in values:
        if not (kind := kind_of(value)):
            raise UsageError(
                f"A graph cannot be of the type {type(value).__name__}. Give a name, a path, an "
                "rdflib or networkx graph, or a pandas or polars frame."
            )
        if id(value) not in found:
            counts[kind] += 1
            found[id(value)] = InMemory.of(value, kind, counts[kind])
    return found


def was_in_memory(name: str) -> bool:
    """Whether it is what an answer calls such an object."""
    return name.endswith(">") and any(name.startswith(f"<{kind}") for kind in _KINDS.values())
