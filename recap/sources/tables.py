"""CSV, TSV and xlsx files, read the way spreadsheets save them.

    table = read_table(path, config.files)
    for number, cells in table.rows: ...

Whether the first row is a header is for the caller to say, with `find_column`.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from recap.config import FileSettings
from recap.errors import FileError
from recap.sources.delimited import LOOK_AHEAD, Delimited
from recap.sources.folding import fold
from recap.sources.limits import check_size
from recap.sources.workbooks import MAGIC, worksheets

MARKDOWN = re.compile(r"```\w*|\t?:?-{3,}:?(\t:?-{3,}:?)+")
"""A code fence, or the rule under a header: a table copied from a chat or a wiki has them."""
MOST_TITLES = 5


class TableRow(NamedTuple):
    """`number` counts from 1, empty rows included. Cells are trimmed, and the last is not empty."""

    number: int
    cells: tuple[str, ...]

    @property
    def filled(self) -> int:
        return sum(map(bool, self.cells))

    def cell(self, column: int) -> str:
        """Empty past the end of the row."""
        return self.cells[column] if column < len(self.cells) else ""


class ParsedTable(NamedTuple):
    """`rows` has no empty row and no title. `notes` tell the user what was guessed."""

    rows: Iterator[TableRow]
    notes: tuple[str, ...]


def read_table(path: Path, limits: FileSettings) -> ParsedTable:
    """The table in a file, whatever its extension. Raises `FileError`, also while iterating."""
    return parse_table(file_content(path, limits), str(path), limits)


def file_content(path: Path, limits: FileSettings) -> bytes:
    try:
        check_size(str(path), path.stat().st_size, limits)
        return path.read_bytes()
    except OSError as error:
        raise FileError(
            f"Cannot read {path}: {error.strerror}. Check the name and its permissions."
        ) from error


def parse_table(raw: bytes, name: str, limits: FileSettings) -> ParsedTable:
    """As `read_table`, for content that is already at hand. `name` is for messages."""
    notes: list[str] = []
    if raw.startswith(MAGIC):
        rows = _workbook_rows(raw, name, limits, notes)
    else:
        text = Delimited(lambda: [raw], name)
        rows = filled_rows(text.records())
        notes += [f"{text.guess} If names look wrong, save it as CSV UTF-8."] * bool(text.guess)
    head = list(islice(rows, LOOK_AHEAD))
    titles = count_titles(head)
    notes += title_notes(head[:titles], name)
    rows = chain(head[titles:], rows)
    margin = min((_first_filled(row) for row in head[titles:]), default=0)
    if margin:
        rows = (TableRow(row.number, row.cells[min(margin, _first_filled(row)) :]) for row in rows)
    return ParsedTable(rows, tuple(notes))


def find_column(header: TableRow, names: Iterable[str]) -> int | None:
    """The column under the first of `names` that the row has, overlooking case and spacing."""
    headings = [_heading(cell) for cell in header.cells]
    return next((headings.index(n) for n in map(_heading, names) if n in headings), None)


def title_notes(titles: Iterable[TableRow], name: str) -> list[str]:
    return [f"Row {row.number} of {name} was taken for a title." for row in titles]


def _heading(text: str) -> str:
    return re.sub(r"[\s:#*-]", "", fold(text))


def _first_filled(row: TableRow) -> int:
    return next(column for column, cell in enumerate(row.cells) if cell)


def count_titles(head: Sequence[TableRow]) -> int:
    """Rows of a single cell that stand above the table proper."""
    return next((place for place, row in enumerate(head[: MOST_TITLES + 1]) if row.filled > 1), 0)


def filled_rows(records: Iterable[tuple[int, Iterable[str]]]) -> Iterator[TableRow]:
    for number, record in records:
        cells = list(map(str.strip, record))
        while cells and not cells[-1]:
            cells.pop()
        if cells and not MARKDOWN.fullmatch("\t".join(cells)):
            yield TableRow(number, tuple(cells))


def _workbook_rows(
    raw: bytes, name: str, limits: FileSettings, notes: list[str]
) -> Iterator[TableRow]:
    """The rows of the first visible sheet that holds more than a title."""
    sheets = []
    for sheet in worksheets(raw, name, limits):
        rows = filled_rows(sheet.records() if sheet.visible else ())
        if head := list(islice(rows, MOST_TITLES + 1)):
            sheets.append((all(row.filled < 2 for row in head), sheet.title, chain(head, rows)))
    if not sheets:
        return iter(())
    _, title, chosen = min(sheets, key=lambda found: found[0])
    if len(sheets) > 1:
        notes.append(f"Only the sheet '{title}' of {name} was read.")
    return chosen
