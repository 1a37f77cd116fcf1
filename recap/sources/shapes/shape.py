"""What a reader declares, so that a source can tell when it is needed and what it needs."""

from collections.abc import Callable
from typing import NamedTuple

from recap.sources.shapes.reading import Reading


class Shape(NamedTuple):
    """In a term, `*` stands for any text.

    To fold the facts of one entity, it is enough to have its own triples in both directions,
    those that quote it, the types and names of every IRI met, and from each node met onward:
    """

    name: str
    read: Callable[[Reading], None]
    marks: tuple[str, ...]
    """A graph that uses none of these predicates or classes does not have the shape."""
    inner: tuple[str, ...] = ()
    """All triples of a node that is blank, or has one of these predicates or classes."""
    entered_by: tuple[str, ...] = ()
    """All triples of a node that one of these predicates points at."""
    details: tuple[str, ...] = ()
    """The outgoing triples of a node that one of these leads to from such an inner node."""
    background: tuple[str, ...] = ()
    """Once for the graph: the triples with these predicates, and the names of their subjects."""
