"""A table of source, relation and target, read as a graph."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple
from urllib.parse import quote

import pyoxigraph as ox

from recap.sources import vocabulary as v
from recap.sources.files.collector import Collector
from recap.sources.files.documents import Document
from recap.sources.files.skipped import Skipped
from recap.sources.tables import MOST_TITLES, TableRow, find_column, parse_table, title_notes

_ENTITIES = "https://recap.example/table/entity/"
_RELATIONS = "https://recap.example/table/relation/"
_SOURCE = ("source", "subject", "from", "head", "src", "start", "start id", "node1", "entity1", "s")
_TARGET = ("target", "object", "to", "tail", "dst", "end", "end id", "node2", "entity2", "o")
_RELATION = ("relation", "relationship", "predicate", "property", "rel", "edge", "link")
_MAYBE_RELATION = ("relation type", "edge type", "interaction", "label", "type", "p")
_UNNAMED_RELATION = "related to"
_ADDRESS = re.compile(r"<([A-Za-z][\w+.-]*:[^<>]*)>|((?:https?://|urn:|mailto:).+)")
_TAKES_TEXT = frozenset(v.LABELS + v.ALIASES + v.DESCRIPTIONS)
_LABEL = ox.NamedNode(v.LABEL)
_BATCH = 5_000
_NAME_THEM = "Head the columns source, relation and target."


class Columns(NamedTuple):
    source: int
    relation: int | None
    target: int


def find_header(rows: Sequence[TableRow]) -> tuple[int, Columns] | None:
    """Which of the first rows is the header, and where the three parts stand under it."""
    for place, row in enumerate(rows[: MOST_TITLES + 1]):
        below_titles = all(title.filled < row.filled for title in rows[:place])
        if below_titles and (columns := _named_columns(row, rows[place + 1 :])):
            return place, columns
    return None


def _named_columns(header: TableRow, body: Sequence[TableRow]) -> Columns | None:
    source, target = find_column(header, _SOURCE), find_column(header, _TARGET)
    if source is None or target is None:
        return None
    relation = find_column(header, _RELATION)
    if relation is None:
        maybe = (find_column(header, [name]) for name in _MAYBE_RELATION)
        relation = next((at for at in maybe if at is not None and _tells(body, at)), None)
    if relation is None and len(header.cells) == 3 and abs(source - target) == 2:
        relation = 1
    return Columns(source, relation, target)


def _tells(rows: Sequence[TableRow], column: int) -> bool:
    """Gephi writes a Label even if no edge has one, and a Type that is only the direction."""
    return any(row.cell(column).lower() not in ("", "directed", "undirected") for row in rows)


class EdgeTableReader:
    def __init__(self, document: Document) -> None:
        self.prefixes = {"entity": _ENTITIES, "relation": _RELATIONS}
        self.skipped = Skipped(document, "row", "Complete or remove those rows.")
        self.notes: list[str] = []
        self._kept = 0
        self._document = document
        self._nodes: dict[tuple[str, str], ox.NamedNode] = {}
        self._labels: list[ox.Triple] = []

    def read(self, collector: Collector) -> int:
        """Collect the edges and the labels of their parts, and say how many rows were kept."""
        document = self._document
        table = parse_table(b"".join(document.chunks()), document.name, document.limits)
        self.notes += table.notes
        head = list(islice(table.rows, _BATCH))
        if not head:
            return 0
        if header := find_header(head):
            place, columns = header
            self.notes += title_notes(head[:place], document.name)
            del head[: place + 1]
        else:
            columns = self._by_position(head)
        triples = self._triples(chain(head, table.rows), columns)
        while collector.add(islice(triples, _BATCH)):
            collector.add(self._labels)
            self._labels.clear()
            document.run.report(f"Reading the rows of {document.path.name}", self._kept)
            document.run.check()
        return self._kept

    def _by_position(self, head: list[TableRow]) -> Columns:
        width = sorted(len(row.cells) for row in head)[len(head) * 3 // 4]
        if width not in (2, 3):
            problem = (
                "one column is not a graph" if width < 2 else f"it has {width} unnamed columns"
            )
            raise self._document.error(problem, _NAME_THEM, head[0].number)
        order = "source, relation, target" if width == 3 else "source, target"
        self.notes.append(
            f"{self._document.name} has no known header, so it was read as {order} "
            f"from row {head[0].number} on."
        )
        return Columns(0, 1, 2) if width == 3 else Columns(0, None, 1)

    def _triples(self, rows: Iterator[TableRow], columns: Columns) -> Iterator[ox.Triple]:
        if columns.relation is None:
            self.notes.append(
                f"{self._document.name} has no relation column, "
                f"so each edge is '{_UNNAMED_RELATION}'. To use a column, head it 'relation'."
            )
        for row in rows:
            cells = [_UNNAMED_RELATION if at is None else row.cell(at) for at in columns]
            try:
                if not all(cells):
                    raise ValueError(f"the {Columns._fields[cells.index('')]} is empty")
                yield self._triple(*cells)
                self._kept += 1
            except ValueError as error:
                self.skipped.add(row.number, str(error))
                self.skipped.give_up_if_hopeless(self._kept)

    def _triple(self, source: str, relation: str, target: str) -> ox.Triple:
        subject, predicate = self._node(source, _ENTITIES), self._node(relation, _RELATIONS)
        if predicate.value in _TAKES_TEXT:
            return ox.Triple(subject, predicate, ox.Literal(target))
        return ox.Triple(subject, predicate, self._node(target, _ENTITIES))

    def _node(self, cell: str, namespace: str) -> ox.NamedNode:
        node = self._nodes.get((cell, namespace))
        if node is None:
            name = " ".join(cell.split())
            if iri := _as_iri(name):
                node = ox.NamedNode(iri)
            else:
                # An underscore stands for a space, so one that was typed is spelled out.
                local = quote(name, safe=" ").replace("_", "%5F").replace(" ", "_")
                node = ox.NamedNode(namespace + local)
                self._labels.append(ox.Triple(node, _LABEL, ox.Literal(name)))
            self._nodes[cell, namespace] = node
        return node


def _as_iri(cell: str) -> str | None:
    if address := _ADDRESS.fullmatch(cell):
        return address[1] or address[2]
    prefix, _, local = cell.partition(":")
    if prefix in v.PREFIXES and local and " " not in local:
        return v.PREFIXES[prefix] + local
    return None
