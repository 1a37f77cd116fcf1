"""For a terminal."""

from collections.abc import Iterator
from itertools import chain
from typing import Any

from recap.export.report import Cell, Report, Section, Table
from recap.model.text import left_to_right, printable


def pieces(report: Report[Any]) -> Iterator[str]:
    for line in _lines(report):
        yield left_to_right(printable(line).rstrip()) + "\n"


def cell_text(cell: Cell) -> str:
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, float):
        return f"{cell:.4g}"
    return "" if cell is None else str(cell)


def _lines(report: Report[Any]) -> Iterator[str]:
    yield report.title()
    yield from filter(None, [report.conditions()])
    for section in chain(report.sections(), report.evidence() if report.wants_evidence else ()):
        yield ""
        yield from _section(section)
    # Part of the result, not only a message: it must survive `> file`.
    if not report.answer.complete:
        yield from ("", "This answer is partial:")
        yield from (f"- {gap.message}" for gap in report.answer.completeness.gaps)


def _section(section: Section) -> Iterator[str]:
    yield from filter(None, (section.heading, section.text))
    for number, item in enumerate(section.items, 1):
        if number == 1 and section.text:
            yield ""
        yield f"{number:>2}. {item.text}"
        if item.detail:
            yield f"    {item.detail}"
    if section.table:
        yield from _table(section.table)
    yield from (f"    {line}" for line in section.code.splitlines())
    for first, *rest in section.blocks:
        yield from (first, *(f"    {line}" for line in rest))


def _table(table: Table) -> Iterator[str]:
    rows = [table.columns, *([cell_text(cell) for cell in row] for row in table.rows)]
    widths = [min(50, max(map(len, column))) for column in zip(*rows, strict=True)]
    for row in rows:
        yield "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True))
