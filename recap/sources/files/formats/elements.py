"""Handing nodes and edges to the builder of property graphs, a batch at a time."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple, Protocol

from recap.model.text import counted
from recap.run import Run
from recap.sources.fact_table.records import Kind
from recap.sources.files.formats.direction import Direction
from recap.sources.files.tables.known import relation_among
from recap.sources.property_graph import Column, Part, columns_of, numbers
from recap.sources.property_graph.headings import find

Values = dict[str, Any]

INSIDE = "is inside"
"""The relation of a node to the group that it is drawn in."""

_POINTING = "links to"
"""The relation of a directed edge that names none."""
_BATCH = 50_000
_MOST_PROPERTIES = 500
_OF_THE_PROGRAM = re.compile(
    r"(?i)[fv]?[xy]|[zrgb]|colou?r|viz|position|(label)?graphics|selected|suid|__.*|networkx_key"
    r"|shared[ _](name|interaction)|edge id|isgroup"
)
"""Properties that are about the drawing or the file, and say nothing of the entities."""


class _Edge(NamedTuple):
    source: str
    target: str
    values: Values
    direction: Direction
    row: int
    relation: str
    last_resort: str


class Taker(Protocol):
    """What a reader of nodes and edges gives them to."""

    def node(self, id_: str, values: Mapping[str, Any], label: str = "") -> None: ...

    def edge(
        self,
        source: str,
        target: str,
        values: Mapping[str, Any],
        direction: Direction,
        relation: str = "",
        last_resort: str = "",
    ) -> None: ...


class Elements:
    def __init__(self, part: Part, run: Run) -> None:
        self.part = part
        self._run = run
        self._nodes: dict[str, Values] = {}
        self._edges: list[_Edge] = []
        self._wanted: dict[str, bool] = {}
        """For each property met so far, whether it is read."""
        self.edges = 0
        """How many there have been."""

    def node(self, id_: str, values: Mapping[str, Any], label: str = "") -> None:
        """`label` is the text that the node is drawn with."""
        own = self._nodes.setdefault(id_, {})
        own |= self._kept(values)
        if "x" in values and "y" in values:
            own.pop("size", None)
        if label and label != id_:
            own["also known as" if own.get("name") else "name"] = label
        if len(self._nodes) >= _BATCH:
            self._flush_nodes()

    def edge(
        self,
        source: str,
        target: str,
        values: Mapping[str, Any],
        direction: Direction,
        relation: str = "",
        last_resort: str = "",
    ) -> None:
        """Without a `relation`, one is looked for among the values, before `last_resort`."""
        if direction is Direction.BACKWARD:
            source, target = target, source
        self.edges += 1
        if direction in (Direction.FORWARD, Direction.BACKWARD):
            last_resort = last_resort or _POINTING
        kept = self._kept(values)
        self._edges.append(
            _Edge(source, target, kept, direction, self.edges, relation, last_resort)
        )
        if len(self._edges) >= _BATCH:
            self._flush_edges()

    def finish(self) -> None:
        self._flush_nodes()
        self._flush_edges()
        if len(self._wanted) > _MOST_PROPERTIES:
            self.part.leave_unread(
                f"all but the first {counted(_MOST_PROPERTIES, 'property', 'properties')}"
            )

    def _kept(self, values: Mapping[str, Any]) -> Values:
        wanted = self._wanted
        for key in values:
            if key not in wanted and len(wanted) <= _MOST_PROPERTIES:
                wanted[key] = len(wanted) < _MOST_PROPERTIES and not _OF_THE_PROGRAM.fullmatch(key)
        return {key: value for key, value in values.items() if wanted.get(key)}

    def _flush_nodes(self) -> None:
        if self._nodes:
            self.part.add_nodes(list(self._nodes), columns_of(list(self._nodes.values())))
        self._nodes = {}

    def _flush_edges(self) -> None:
        if not self._edges:
            return
        self._run.check()
        sources, targets, values, directions, rows, given, last_resorts = zip(
            *self._edges, strict=True
        )
        self._edges = []
        columns = columns_of(values)
        relations = Column.of(given)
        while not relations.filled.all() and (heading := _relation_in(columns, relations)):
            relations = relations.otherwise(columns.pop(heading))
            self.part.report.columns[heading] = "relation"
        for heading, column in list(columns.items()):
            # Programs fill in a weight of 1 where there is none.
            if heading.lower() == "weight" and set(column.texts()) <= {"1", "1.0"}:
                del columns[heading]
        relations = relations.otherwise(Column.of(last_resorts))
        undirected = [direction is Direction.BOTH for direction in directions]
        meanings = _weight_in(columns)
        self.part.add_edges(
            sources,
            targets,
            relations,
            columns,
            undirected=undirected,
            rows=rows,
            meanings=meanings,
        )


def _weight_in(columns: dict[str, Column]) -> dict[str, Kind]:
    """d3, vis.js and many GML files call it `value`."""
    alone = "value" in columns and not find(list(columns), ("weight", "unit", "currency"))
    is_weight = alone and numbers.as_plain(columns["value"].texts()) is not None
    return {"value": Kind.WEIGHT} if is_weight else {}


def _relation_in(columns: dict[str, Column], so_far: Column) -> str | None:
    """The heading of the relation, among those that fill a cell which is still empty."""
    return relation_among(
        {h: own for h, own in columns.items() if (own.filled & ~so_far.filled).any()}
    )
