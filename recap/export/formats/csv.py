"""For spreadsheets: accents stay intact, and no cell runs as a formula."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, pairwise, repeat
from typing import Any

from recap.export.extract import Extract
from recap.export.fact_forms import evidence_lines, link_text
from recap.export.formats.json import encoded
from recap.export.report import Cell, Report, Table
from recap.model.answer import Answer
from recap.model.facts import Edge, Triple
from recap.model.text import printable

BYTE_ORDER_MARK = "\ufeff"
"""Without it, Excel reads UTF-8 as the local code page."""

FORMULA_STARTS = tuple("=+-@＝＋－＠")


def pieces(report: Report[Any]) -> Iterator[str]:
    """Each row ends with whether the answer is complete, and if not, why; then with its facts."""
    table, answer = report.table(), report.answer
    status = (answer.complete, " ".join(filter(None, [*answer.warnings, report.conditions()])))
    with_facts = table.edges is not None and (report.wants_evidence or has_qualifiers(report))
    graph = _GraphCells(report)
    last = ["facts"] * with_facts + ["graph"] * bool(graph)
    yield BYTE_ORDER_MARK + line([*table.columns, "complete", "warnings", *last])
    empty = True
    for row, edges, cell in graph.beside(table):
        empty = False
        told = [facts_cell(edges, answer)] if with_facts else []
        yield line([*row, *status, *told, *[cell] * bool(graph)])
    if empty and graph:
        empty = False
        yield line([*(None for _ in table.columns), *status, *[None] * with_facts, graph.rest()])
    if empty and (answer.left_out.omissions or not answer.complete):
        yield line([*(None for _ in table.columns), *status, *[None] * with_facts])


class _GraphCells:
    """JSON by which the file opens as a graph. A triple stands in the first row about it."""

    def __init__(self, report: Report[Any]) -> None:
        self._extract = Extract(report)
        self._left = dict.fromkeys(self._extract.triples)
        self._any = bool(self._left)
        self._stored = {edge: Triple(*stored) for stored, edge in report.edges().items()}
        self._symmetric = self._extract.symmetric()

    def __bool__(self) -> bool:
        return self._any

    def beside(self, table: Table) -> Iterator[tuple[Sequence[Cell], list[Edge], str]]:
        """(row, its edges, its cell). Rows that tell of no edges share the triples evenly."""
        rows = table.rows if table.edges is not None else list(table.rows)
        share = -(-len(self._left) // len(rows)) if isinstance(rows, list) and rows else 0
        pairs = zip(rows, map(list, table.edges or repeat(())), strict=False)
        for (row, edges), following in pairwise(chain(pairs, [None])):  # type: ignore[misc]
            own = islice(self._left, share) if table.edges is None else map(self._stored.get, edges)
            yield row, edges, self._cell(own) if following else self.rest()

    def rest(self) -> str:
        return self._cell(self._left)

    def _cell(self, triples: Iterable[Triple | None]) -> str:
        own = [triple for triple in dict.fromkeys(triples) if triple and triple in self._left]
        for triple in own:
            del self._left[triple]
        symmetric = [p for p in self._symmetric if any(triple.predicate == p for triple in own)]
        data = self._extract.data(own) | {"symmetric": symmetric} if own else {}
        return encoded({key: value for key, value in data.items() if value}) if own else ""


def has_qualifiers(report: Report[Any]) -> bool:
    backing = report.backing() if report.answer.ledger.qualified else ()
    return any(fact.is_qualified for _, facts in backing for fact in facts)


def facts_cell(edges: Iterable[Edge], answer: Answer) -> str:
    told = []
    for edge in edges:
        facts = answer.ledger.of(edge)
        lines = evidence_lines(facts, answer.label, triples=False)
        told.append(" ".join([f"{link_text(edge, facts, answer.label, answer.scope)}.", *lines]))
    return " | ".join(told)


def line(cells: Sequence[Cell]) -> str:
    buffer = io.StringIO()
    # Quoting all text keeps a semicolon from starting a new cell in other locales.
    csv.writer(buffer, quoting=csv.QUOTE_NONNUMERIC).writerow(map(_inert, cells))
    return buffer.getvalue()


def _inert(cell: Cell) -> Cell:
    if isinstance(cell, bool):
        return "true" if cell else "false"
    if not isinstance(cell, str):
        return cell
    text = printable(cell)
    return "'" + text if text.lstrip().startswith(FORMULA_STARTS) else text
