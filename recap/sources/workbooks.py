"""The sheets of an xlsx workbook, as rows of text."""

import io
import operator
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from itertools import repeat
from typing import IO, Any, NamedTuple
from xml.parsers import expat

from recap.config import FileSettings
from recap.errors import FileError, RecapError
from recap.sources.cells import as_text
from recap.sources.delimited import SAVE_AGAIN
from recap.sources.limits import check_expansion, check_nesting

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
MAGIC = (b"PK\x03\x04", _OLD_EXCEL)
_LAST_ROW = 1 << 20
_MOST_PADDING = 20_000_000
"""Empty cells, beyond a hundred for each that is there."""


class Worksheet(NamedTuple):
    title: str
    visible: bool
    records: Callable[[], Iterator[tuple[int, list[str]]]]
    """Each row with its number."""


def worksheets(raw: bytes, name: str, limits: FileSettings) -> list[Worksheet]:
    """`name` is for messages. Raises `FileError`, also while the rows are read."""
    import openpyxl

    if raw.startswith(_OLD_EXCEL):
        raise FileError(f"{name} is an old or password-protected Excel file. {SAVE_AGAIN}")
    with _reading(name):
        with zipfile.ZipFile(io.BytesIO(raw)) as archive:
            check_expansion(name, len(raw), sum(m.file_size for m in archive.infolist()), limits)
            for member in archive.namelist():
                with archive.open(member) as part:
                    _check_depth(part, name, limits)
        with warnings.catch_warnings(action="ignore"):  # About styles, which are not read.
            book = openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=True)
        return [
            Worksheet(sheet.title, sheet.sheet_state == "visible", partial(_records, sheet, name))
            for sheet in book.worksheets
        ]


def _check_depth(part: IO[bytes], name: str, limits: FileSettings) -> None:
    """openpyxl keeps every element that is still open."""
    depth = 0

    def start(*_: object) -> None:
        nonlocal depth
        if (depth := depth + 1) > limits.max_nesting:
            check_nesting(name, depth, limits)

    def end(_: str) -> None:
        nonlocal depth
        depth -= 1

    def refuse_entity(*_: object) -> None:
        raise FileError(f"{name} declares an XML entity, which no workbook needs. {SAVE_AGAIN}")

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.EntityDeclHandler = refuse_entity
    with suppress(expat.ExpatError):  # A picture is no XML, and a broken sheet is told of later.
        parser.ParseFile(part)


def _records(sheet: Any, name: str) -> Iterator[tuple[int, list[str]]]:
    from openpyxl.cell.read_only import EMPTY_CELL

    padding = 0
    with _reading(name):
        sheet.reset_dimensions()  # Often stated wrongly.
        for number, row in enumerate(sheet.iter_rows(), start=1):
            if number > _LAST_ROW:
                raise ValueError("No spreadsheet has that many rows.")
            empty = sum(map(operator.is_, row, repeat(EMPTY_CELL)))
            if (padding := padding + empty - 100 * (len(row) - empty)) > _MOST_PADDING:
                raise FileError(
                    f"{name} has cells far to the right of its table, as in row {number}. "
                    "Delete those columns."
                )
            if row:
                yield number, ["" if cell is EMPTY_CELL else _shown(cell) for cell in row]


def _shown(cell: Any) -> str:
    if type(cell.value) in (int, float) and cell.number_format.endswith("%"):
        return as_text(round(100.0 * cell.value, 10)) + "%"
    return as_text(cell.value)


@contextmanager
def _reading(name: str) -> Iterator[None]:
    try:
        yield
    except (RecapError, MemoryError):
        raise
    except Exception as error:  # openpyxl passes on whatever its parsers raise.
        raise FileError(f"{name} is damaged, or is not an xlsx workbook. {SAVE_AGAIN}") from error
