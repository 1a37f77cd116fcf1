"""CSV, TSV and xlsx files, read the way spreadsheets save them.

    table = read_table(path, config.files)
    for number, cells in table.rows: ...

Whether the first row is a header is for the caller to say, with `find_column`.
"""

import csv
import datetime
import io
import re
import unicodedata
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from recap.config import FileSettings
from recap.errors import FileError
from recap.sources.decoding import decode
from recap.sources.folding import fold
from recap.sources.limits import check_expansion, check_size

_SEPARATORS = "\t;,|"
"""When two fit equally well, the earlier is the less likely to be part of a name."""
_DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?[\t;,|]*\s*', re.IGNORECASE)
_MARKDOWN = re.compile(r"```\w*|\t?:?-{3,}:?(\t:?-{3,}:?)+")
"""A code fence, or the rule under a header: a table copied from a chat or a wiki has them."""
_LOOK_AHEAD = 200
MOST_TITLES = 5
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_SAVE_AGAIN = "Save it again as xlsx or as CSV UTF-8."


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
    try:
        check_size(str(path), path.stat().st_size, limits)
        raw = path.read_bytes()
    except OSError as error:
        raise FileError(
            f"Cannot read {path}: {error.strerror}. Check the name and its permissions."
        ) from error
    return parse_table(raw, str(path), limits)


def parse_table(raw: bytes, name: str, limits: FileSettings) -> ParsedTable:
    """As `read_table`, for content that is already at hand. `name` is for messages."""
    if raw.startswith(_OLD_EXCEL):
        raise FileError(f"{name} is an old or password-protected Excel file. {_SAVE_AGAIN}")
    notes: list[str] = []
    if raw.startswith(b"PK\x03\x04"):
        rows = _workbook_rows(raw, name, limits, notes)
    else:
        rows = _text_rows(raw, name, notes)
    head = list(islice(rows, _LOOK_AHEAD))
    titles = _count_titles(head)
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


def _count_titles(head: Sequence[TableRow]) -> int:
    """Rows of a single cell that stand above the table proper."""
    return next((place for place, row in enumerate(head[: MOST_TITLES + 1]) if row.filled > 1), 0)


def _numbered(records: Iterable[Iterable[str]], start: int = 1) -> Iterator[TableRow]:
    for number, record in enumerate(records, start):
        cells = list(map(str.strip, record))
        while cells and not cells[-1]:
            cells.pop()
        if cells and not _MARKDOWN.fullmatch("\t".join(cells)):
            yield TableRow(number, tuple(cells))


def _text_rows(raw: bytes, name: str, notes: list[str]) -> Iterator[TableRow]:
    try:
        text, guessed = decode(raw)
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        raise FileError(
            f"{name}, line {line}: the text is damaged, or mixes encodings. {_SAVE_AGAIN}"
        ) from error
    text = text.rstrip("\x00\x1a").replace("\ufeff", "").replace("\u200b", "")
    if "\x00" in text:
        line = text.count("\n", 0, text.index("\x00")) + 1
        raise FileError(f"{name}, line {line}: binary data is not a table. {_SAVE_AGAIN}")
    if guessed:
        notes.append(
            f"{name} is not UTF-8, and was read as {guessed}. "
            "If names look wrong, save it as CSV UTF-8."
        )
    lines = io.StringIO(unicodedata.normalize("NFC", text), newline=None).readlines()
    if lines and (declared := _DECLARED_SEPARATOR.fullmatch(lines[0])):
        return _numbered(_records(lines[1:], declared[1]), start=2)
    sample = list(islice(filter(str.strip, lines), _LOOK_AHEAD))
    return _numbered(_records(lines, max(_SEPARATORS, key=lambda mark: _fit(sample, mark))))


def _fit(lines: list[str], separator: str) -> int:
    """How many rows this separator cuts into one and the same number of cells."""
    widths = Counter(len(record) for record in _records(lines, separator) if len(record) > 1)
    return max(widths.values(), default=0)


def _records(lines: list[str], separator: str) -> Iterator[list[str]]:
    start = 0
    while start < len(lines):
        rest = map(lines.__getitem__, range(start, len(lines)))
        reader = csv.reader(rest, delimiter=separator, skipinitialspace=True, strict=True)
        done = 0
        try:
            for record in reader:
                done = reader.line_num
                yield record
        except csv.Error:
            # A quote that is part of a name must not swallow the rows after it.
            yield _split_loosely(lines[start + done], separator)
        start += done + 1


def _split_loosely(line: str, separator: str) -> list[str]:
    mark = re.escape(separator)
    cells = re.findall(rf'(?: *"((?:[^"]|"")*+)" *|([^{mark}]*)){mark}', line.rstrip() + separator)
    return [quoted.replace('""', '"') or plain for quoted, plain in cells]


def _workbook_rows(
    raw: bytes, name: str, limits: FileSettings, notes: list[str]
) -> Iterator[TableRow]:
    """The rows of the first visible sheet that holds more than a title."""
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(raw)) as archive:
            check_expansion(name, len(raw), sum(m.file_size for m in archive.infolist()), limits)
        with warnings.catch_warnings(action="ignore"):  # About styles, which are not read.
            book = openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=True)
        sheets = []
        for sheet in book.worksheets:
            if sheet.sheet_state == "visible":
                sheet.reset_dimensions()  # Often stated wrongly.
                rows = _numbered(map(_as_text, row) for row in sheet.iter_rows(values_only=True))
                if head := list(islice(rows, MOST_TITLES + 1)):
                    narrow = all(row.filled < 2 for row in head)
                    sheets.append((narrow, sheet.title, chain(head, rows)))
        if sheets:
            _, title, chosen = min(sheets, key=lambda found: found[0])
            if len(sheets) > 1:
                notes.append(f"Only the sheet '{title}' of {name} was read.")
            yield from chosen
    except (FileError, MemoryError):
        raise
    except Exception as error:  # openpyxl passes on whatever its parsers raise.
        raise FileError(f"{name} is damaged, or is not an xlsx workbook. {_SAVE_AGAIN}") from error


def _as_text(value: object) -> str:
    """A cell as the spreadsheet shows it: 1984, not 1984.0."""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() else f"{value:.15g}"
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return "" if value is None else unicodedata.normalize("NFC", str(value))
