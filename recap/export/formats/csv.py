"""For spreadsheets: accents stay intact, and no cell runs as a formula."""

import csv
import io
from collections.abc import Iterator, Sequence
from typing import Any

from recap.export.report import Cell, Report
from recap.model.text import printable

BYTE_ORDER_MARK = "\ufeff"
"""Without it, Excel reads UTF-8 as the local code page."""

_FORMULA_STARTS = tuple("=+-@＝＋－＠")


def pieces(report: Report[Any]) -> Iterator[str]:
    """Each row ends with whether the answer is complete, and if not, why."""
    table, answer = report.table(), report.answer
    status = (answer.complete, " ".join(answer.warnings))
    yield BYTE_ORDER_MARK + line([*table.columns, "complete", "warnings"])
    empty = True
    for row in table.rows:
        empty = False
        yield line([*row, *status])
    if empty and not answer.complete:
        yield line([*(None for _ in table.columns), *status])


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
