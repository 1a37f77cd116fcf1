"""The sheets of an xlsx workbook, as rows of text."""

import io
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, NamedTuple

from recap.config import FileSettings
from recap.errors import FileError, RecapError
from recap.sources.cells import as_text
from recap.sources.delimited import SAVE_AGAIN
from recap.sources.limits import check_expansion

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
MAGIC = (b"PK\x03\x04", _OLD_EXCEL)
_LAST_ROW = 1 << 20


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
        with warnings.catch_warnings(action="ignore"):  # About styles, which are not read.
            book = openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=True)
        return [
            Worksheet(sheet.title, sheet.sheet_state == "visible", partial(_records, sheet, name))
            for sheet in book.worksheets
        ]


def _records(sheet: Any, name: str) -> Iterator[tuple[int, list[str]]]:
    with _reading(name):
        sheet.reset_dimensions()  # Often stated wrongly.
        for number, row in enumerate(sheet.iter_rows(), start=1):
            if number > _LAST_ROW:
                raise ValueError("No spreadsheet has that many rows.")
            if row:
                yield number, list(map(_shown, row))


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
