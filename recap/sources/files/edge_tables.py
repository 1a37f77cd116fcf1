"""A table of source, relation and target, read as a graph."""

import re
from collections.abc import Sequence
from itertools import chain, islice
from typing import NamedTuple
from urllib.parse import quote

import numpy as np
import pyoxigraph as ox

from recap import vocabulary as v
from recap.model.facts import Literal
from recap.sources.collector import Collector, QualifierColumn
from recap.sources.fact_table.records import Kind
from recap.sources.files.documents import Document
from recap.sources.files.skipped import Skipped
from recap.sources.tables import MOST_TITLES, TableRow, find_column, parse_table, title_notes

_ENTITIES = "https://recap.example/table/entity/"
_RELATIONS = "https://recap.example/table/relation/"
_COLUMNS = "https://recap.example/table/column/"
_SOURCE = ("source", "subject", "from", "head", "src", "start", "start id", "node1", "entity1", "s")
_TARGET = ("target", "object", "to", "tail", "dst", "end", "end id", "node2", "entity2", "o")
_RELATION = ("relation", "relationship", "predicate", "property", "rel", "edge", "link")
_MAYBE_RELATION = ("relation type", "edge type", "interaction", "label", "type", "p")
_UNNAMED_RELATION = "related to"
_ADDRESS = re.compile(r"<([A-Za-z][\w+.-]*:[^<>]*)>|((?:https?://|urn:|mailto:).+)")
_TAKES_TEXT = frozenset(f"<{iri}>".encode() for iri in v.LABELS + v.ALIASES + v.DESCRIPTIONS)
_LABEL = f"<{v.LABEL}>".encode()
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
    def __init__(self, document: Document, vocabulary: v.Vocabulary) -> None:
        self.prefixes = {"entity": _ENTITIES, "relation": _RELATIONS}
        self.skipped = Skipped(document, "row", "Complete or remove those rows.")
        self.notes: list[str] = []
        self._kept = 0
        self._document = document
        self._vocabulary = vocabulary
        self._tokens: dict[tuple[str, str], bytes] = {}
        self._texts: list[bytes] = []
        """The tokens of the names and descriptions that are still to be handed over."""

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
            qualifying = self._qualifying(head[place], columns)
            del head[: place + 1]
        else:
            columns, qualifying = self._by_position(head), {}
        if columns.relation is None:
            self.notes.append(
                f"{self._document.name} has no relation column, "
                f"so each edge is '{_UNNAMED_RELATION}'. To use a column, head it 'relation'."
            )
        rows = chain(head, table.rows)
        while batch := list(islice(rows, _BATCH)):
            self._hand_over(batch, columns, qualifying, collector)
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

    def _qualifying(self, header: TableRow, columns: Columns) -> dict[int, tuple[Kind, str]]:
        """The columns whose heading says what they are, each with an IRI for that heading."""
        return {
            at: (kind, _COLUMNS + _local(heading))
            for at, heading in enumerate(header.cells)
            if at not in columns and (kind := Kind.giving(self._vocabulary.given_by_word(heading)))
        }

    def _hand_over(
        self,
        batch: list[TableRow],
        columns: Columns,
        qualifying: dict[int, tuple[Kind, str]],
        collector: Collector,
    ) -> None:
        nodes, rows = collector.nodes, []
        tokens: list[bytes] = []
        for row in batch:
            cells = [_UNNAMED_RELATION if at is None else row.cell(at) for at in columns]
            try:
                if not all(cells):
                    raise ValueError(f"the {Columns._fields[cells.index('')]} is empty")
                if edge := self._edge(*cells):
                    tokens += edge
                    rows.append(row)
                self._kept += 1
            except ValueError as error:
                self.skipped.add(row.number, str(error))
                self.skipped.give_up_if_hopeless(self._kept)
        qualifiers = []
        for at, (kind, heading) in qualifying.items():
            cells = [row.cell(at) for row in rows]
            texts = list(filter(None, dict.fromkeys(cells)))
            number = dict(zip(texts, nodes.add(map(Literal, texts)).tolist(), strict=True))
            values = np.array([number.get(cell, -1) for cell in cells], dtype=np.int32)
            qualifiers.append(QualifierColumn(kind, nodes.iri(heading), values))
        numbers = np.array([row.number for row in rows], dtype=np.int32)
        collector.add_facts(nodes.number(tokens).reshape(-1, 3), numbers, qualifiers)
        collector.add_tokens(self._texts)
        self._texts = []

    def _edge(self, source: str, relation: str, target: str) -> tuple[bytes, ...]:
        """Its three tokens; none if the row gives a name or a description."""
        subject, predicate = self._token(source, _ENTITIES), self._token(relation, _RELATIONS)
        if predicate in _TAKES_TEXT:
            self._texts += subject, predicate, str(ox.Literal(target)).encode()
            return ()
        return subject, predicate, self._token(target, _ENTITIES)

    def _token(self, cell: str, namespace: str) -> bytes:
        token = self._tokens.get((cell, namespace))
        if token is None:
            name = " ".join(cell.split())
            if iri := _as_iri(name):
                token = str(ox.NamedNode(iri)).encode()
            else:
                token = f"<{namespace}{_local(name)}>".encode()
                self._texts += token, _LABEL, str(ox.Literal(name)).encode()
            self._tokens[cell, namespace] = token
        return token


def _local(name: str) -> str:
    """An underscore stands for a space, so one that was typed is spelled out."""
    return quote(name, safe=" ").replace("_", "%5F").replace(" ", "_")


def _as_iri(cell: str) -> str | None:
    if address := _ADDRESS.fullmatch(cell):
        return address[1] or address[2]
    prefix, _, local = cell.partition(":")
    if prefix in v.PREFIXES and local and " " not in local:
        return v.PREFIXES[prefix] + local
    return None
