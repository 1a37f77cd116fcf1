"""A workbook: the answer's table, any others that it has, and a sheet about it.

Every text is stored as text, so that none runs as a formula or turns into a date or a number.
"""

import io
from collections.abc import Iterable, Sequence
from itertools import chain, islice, repeat
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from recap.export.formats.csv import FORMULA_STARTS, facts_cell, has_qualifiers
from recap.export.report import Cell, Report, Table
from recap.model.text import printable

_MOST_ROWS = 1_048_575
"""Under the header of one sheet. More go on in the next."""
_LONGEST_TEXT = 32_767
_MEASURED = 100
_WIDEST = 70


def workbook(report: Report[Any]) -> bytes:
    answer, book = report.answer, Workbook(write_only=True)
    tables = {"Results": _results(report), **report.other_tables()}
    about: list[tuple[str, Cell]] = [
        ("question", report.title()),
        *(("graph", graph) for graph in answer.graphs),
        ("complete", answer.complete),
        *(("warning", text) for text in answer.warnings),
        *(("conditions", text) for text in filter(None, [report.conditions()])),
    ]
    for title, table in (tables | {"About": Table(("about", "value"), about)}).items():
        rows, part = iter(table.rows), 1
        head = list(islice(rows, min(_MEASURED, _MOST_ROWS)))
        while head or part == 1:
            sheet = book.create_sheet(title if part == 1 else f"{title} {part}")
            _fill(sheet, table.columns, head, islice(rows, _MOST_ROWS - len(head)))
            head, part = list(islice(rows, min(_MEASURED, _MOST_ROWS))), part + 1
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def _results(report: Report[Any]) -> Table:
    """Each row says whether the answer is complete, since rows get copied elsewhere."""
    table, answer = report.table(), report.answer
    with_facts = table.edges is not None and (report.wants_evidence or has_qualifiers(report))
    rows = (
        [*row, answer.complete, *([facts_cell(edges, answer)] if with_facts else [])]
        for row, edges in zip(table.rows, (with_facts and table.edges) or repeat(()), strict=False)
    )
    return Table([*table.columns, "complete", *["facts"] * with_facts], rows)


def _fill(
    sheet: Any, columns: Sequence[str], head: list[Sequence[Cell]], rest: Iterable[Sequence[Cell]]
) -> None:
    for place, cells in enumerate(zip(columns, *head, strict=True), 1):
        width = max(len(str(cell or "")) for cell in cells) + 3
        sheet.column_dimensions[get_column_letter(place)].width = min(width, _WIDEST)
    sheet.freeze_panes = "A2"
    header = [_cell(sheet, column) for column in columns]
    for cell in header:
        cell.font = Font(bold=True)
    sheet.append(header)
    count = 1
    for row in chain(head, rest):
        sheet.append([_cell(sheet, value) if isinstance(value, str) else value for value in row])
        count += 1
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(columns))}{count}"


def _cell(sheet: Any, text: str) -> Any:
    text = printable(text)
    cell = WriteOnlyCell(sheet, text[: _LONGEST_TEXT - 1] + "…" * (len(text) >= _LONGEST_TEXT))
    cell.data_type = "s"
    if text.lstrip().startswith(FORMULA_STARTS):
        cell.quotePrefix = True  # Or editing the cell would make it a formula.
    return cell
