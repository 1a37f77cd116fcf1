"""For spreadsheets: accents stay intact, and no cell runs as a formula."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from itertools import repeat
from typing import Any

from recap.export.fact_forms import evidence_lines, link_text, scope_text
from recap.export.report import Cell, Report
from recap.model.answer import Answer
from recap.model.facts import Edge
from recap.model.text import printable

BYTE_ORDER_MARK = "\ufeff"
"""Without it, Excel reads UTF-8 as the local code page."""

_FORMULA_STARTS = tuple("=+-@＝＋－＠")


def pieces(report: Report[Any]) -> Iterator[str]:
    """Each row ends with whether the answer is complete, and if not, why; then with its facts."""
    table, answer = report.table(), report.answer
    status = (answer.complete, " ".join(filter(None, [*answer.warnings, scope_text(answer.scope)])))
    with_facts = table.edges is not None and (report.wants_evidence or _has_qualifiers(report))
    yield BYTE_ORDER_MARK + line([*table.columns, "complete", "warnings", *["facts"] * with_facts])
    empty = True
    for row, edges in zip(table.rows, table.edges or repeat(()), strict=False):
        empty = False
        yield line([*row, *status, *([_facts(edges, answer)] if with_facts else [])])
    if empty and (answer.left_out.omissions or not answer.complete):
        yield line([*(None for _ in table.columns), *status, *[None] * with_facts])


def _has_qualifiers(report: Report[Any]) -> bool:
    backing = report.backing() if report.answer.ledger.qualified else ()
    return any(fact.is_qualified for _, facts in backing for fact in facts)


def _facts(edges: Iterable[Edge], answer: Answer) -> str:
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
    return "'" + text if text.lstrip().startswith(_FORMULA_STARTS) else text
