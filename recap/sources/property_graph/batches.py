"""Nodes and edges as a `Part` holds them, until the whole graph is known."""

from dataclasses import dataclass, field
from typing import NamedTuple

from recap.model.arrays import Ints, Mask
from recap.sources.property_graph.columns import Column
from recap.sources.property_graph.qualifiers import Qualifying

RELATION_IDS = "\0"
"""The id space of a table that names relations."""


class Said(NamedTuple):
    """A node for some of the rows, under an IRI or else under a column's heading."""

    rows: Ints
    values: Ints
    predicate: str = ""
    heading: str = ""


@dataclass(eq=False)
class NodeBatch:
    ids: Ints
    space: str
    title: str
    """What the user would call this table."""
    heading: str
    """Of its ids."""
    names: Ints
    """The literal of each row's first name, or `EMPTY`."""
    types: Column | None
    said: list[Said]
    global_ids: bool = False
    """Its format promises that an id means the same in every file."""
    only_names: bool = False
    """It is a dictionary, whose ids are no entities unless something else is said of them."""


@dataclass(eq=False)
class End:
    """One end of some edges."""

    ids: Ints
    space: str | Column = ""
    """An id space or a node table, or a column that names one for each row."""
    heading: str = ""
    types: Column | None = None
    own: NodeBatch | None = None
    """What the edge table itself says of these nodes."""


@dataclass(eq=False)
class EdgeBatch:
    source: End
    target: End
    relations: Column
    undirected: Mask
    rows: Ints
    qualifiers: list[Qualifying] = field(default_factory=list)
