"""A table before its layout is known: a look at its first rows, and then whole columns."""

import re
from abc import ABC, abstractmethod
from array import array
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from itertools import islice, zip_longest
from typing import NamedTuple

import numpy as np

from recap.errors import FileError
from recap.model.arrays import Ints, Mask
from recap.model.text import printable
from recap.remedies import Part, Remedy
from recap.run import Run
from recap.sources.delimited import Delimited
from recap.sources.files.documents import Document
from recap.sources.files.tables.cells import Cells, GrowingColumn, cut
from recap.sources.property_graph import numbers
from recap.sources.property_graph.columns import Column, Headed, Value, headed
from recap.sources.property_graph.part import title_of
from recap.sources.tables import MARKDOWN, TableRow, filled_rows
from recap.sources.workbooks import Worksheet

HEAD_ROWS = 1000
NULLS = frozenset(["NULL", "null", "\\N", "NaN", "nan", "N/A", "#N/A", "<NA>", "[]"])

_HEAD_CELLS = 200_000
_BATCH_CELLS = 100_000
_MOST_EMPTY_CELLS = 50_000_000
_SPACED = ("sif", "edges", "edgelist", "el")
_SPACED_IDS = re.compile(r"\s*\S*\d\S*( +\S+){1,2}\s*")
_FORMATS = {",": "CSV", ";": "CSV", "|": "CSV", "\t": "TSV"}


class Body(NamedTuple):
    """The rows under the header."""

    rows: Ints
    """Their numbers."""
    columns: dict[int, Column]
    too_long: Mask
    """Those with more cells than the table is wide."""

    def take(self, kept: Mask) -> "Body":
        if kept.all():
            return self
        columns = {at: column.take(kept) for at, column in self.columns.items()}
        return Body(self.rows[kept], columns, self.too_long[kept])


class _Block(NamedTuple):
    rows: Ints
    cells: Sequence[Cells | Sequence[str]]
    """By column. Columns that it lacks are empty."""
    too_long: Mask | bool = False


class Sheet(ABC):
    """`name` is for messages, and `document` is the name that saved work may hold."""

    headed = False
    """Its first row is known to be a header."""
    optional = False
    """It may well be something other than a part of the graph."""
    separator = ""
    most_rows: int | None = None
    """For a preview: no more of its body is read."""

    def __init__(self, name: str, document: str, form: str, sheet: str = "") -> None:
        self.name, self.document, self.format, self.sheet = name, document, form, sheet
        self.title = sheet or title_of(document)
        self.notes: list[Sequence[Part]] = []
        self._cells_read = 0

    @cached_property
    def head(self) -> list[TableRow]:
        """The first rows that are not empty."""
        return list(filled_rows(self._first_records))

    @cached_property
    def width(self) -> int:
        """The usual number of cells in a row, empty ones included."""
        widths = Counter(len(record) for _, record in self._first_records if any(record))
        return max(widths, key=lambda width: (widths[width], -width), default=0)

    @property
    def decimal(self) -> str:
        """Where cells are divided by semicolons, a comma may well be the decimal mark."""
        return "" if self.separator == ";" else numbers.POINT

    def can_follow(self, header: "Sheet") -> bool:
        """Whether its rows fit a header in another file. If so, they are now divided like it."""
        return self.width == header.width

    def error(self, problem: str, *remedies: Part, row: int = 0) -> FileError:
        place = f"{self.name}, row {row}" if row else self.name
        return FileError(f"{place}: {printable(problem)}.", *remedies)

    def body(self, first_row: int, wanted: Collection[int], width: int, run: Run) -> Body:
        """From the row with this number on. Empty rows are left out."""
        growing = {at: GrowingColumn() for at in wanted}
        rows, too_long = array("i"), bytearray()
        for block in self._blocks(width):
            size = len(block.rows)
            for at, own in growing.items():
                cells = block.cells[at] if at < len(block.cells) else [""] * size
                own.add(cells if isinstance(cells, Cells) else Cells.of(cells))
            rows.frombytes(block.rows.tobytes())
            too_long += np.broadcast_to(block.too_long, size).tobytes()
            self._check_density(len(rows) * len(wanted))
            run.check()
            if self.most_rows and len(rows) >= first_row + self.most_rows:
                break
        columns = {at: _column(*growing.pop(at).finish()) for at in wanted}
        body = Body(np.frombuffer(rows, np.int32), columns, np.frombuffer(too_long, np.bool_))
        filled = np.zeros(len(rows), dtype=np.bool_)
        for column in columns.values():
            filled |= column.filled
        return self._shortened(body.take((body.rows >= first_row) & filled & ~_markdown(body)))

    @abstractmethod
    def records(self) -> Iterator[tuple[int, list[str]]]:
        """Each row with its number."""

    def _shortened(self, body: Body) -> Body:
        return body.take(np.arange(len(body.rows)) < self.most_rows) if self.most_rows else body

    def _blocks(self, width: int) -> Iterator[_Block]:
        self._cells_read = 0
        return self._batches(self.records(), width)

    def _batches(self, records: Iterator[tuple[int, list[str]]], width: int) -> Iterator[_Block]:
        while batch := list(islice(records, 1 + _BATCH_CELLS // width)):
            numbers, rows = zip(*batch, strict=True)
            too_long: Mask | bool = False
            self._cells_read += sum(map(len, rows))
            if max(map(len, rows)) > width:
                too_long = np.array([bool("".join(row[width:]).strip()) for row in rows])
            cells = list(islice(zip_longest(*rows, fillvalue=""), width))
            yield _Block(np.array(numbers, dtype=np.int32), cells, too_long)

    def _check_density(self, cells: int) -> None:
        if cells > _MOST_EMPTY_CELLS + 10 * self._cells_read:
            raise self.error(
                "it has very many columns that most rows do not reach",
                "Remove those that are not needed.",
            )

    @cached_property
    def _first_records(self) -> list[tuple[int, list[str]]]:
        found, cells = [], 0
        for number, record in self.records():
            if any(map(str.strip, record)):
                found.append((number, record))
                cells += len(record)
            if len(found) >= HEAD_ROWS or cells > _HEAD_CELLS:
                break
        return found


class TextSheet(Sheet):
    def __init__(self, document: Document, encoding: str = "", sample: str = "") -> None:
        """With a `sample` of its text, the document itself is not read."""
        chunks = (lambda: iter([sample.encode()])) if sample else document.chunks
        self._text = text = Delimited(chunks, document.name, encoding)
        self.extension = document.extension
        lines = [line for line in text.sample if not line.startswith(("#", "%"))]
        if len(lines) > 1 and lines[0].strip().isdecimal():  # It says how many follow.
            del lines[0]
        spaced = self.extension in _SPACED or (
            self.extension != "csv" and all(map(_SPACED_IDS.fullmatch, lines))
        )
        if spaced and lines and not any(text.separator in line for line in lines):
            text.separator = " "
        self.separator = text.separator
        super().__init__(document.name, document.short_name, _FORMATS.get(self.separator, "text"))
        if text.guess:
            remedy = Remedy("if names look wrong, give the right one with {}", "encoding")
            self.notes.append((text.guess, remedy))

    def can_follow(self, header: Sheet) -> bool:
        for separator in (header.separator or self.separator, self.separator):
            self.separator = self._text.separator = separator
            for outdated in ("head", "width", "_first_records"):
                vars(self).pop(outdated, None)
            if self.width == header.width:
                return True
        return False

    def keep_quotes(self) -> None:
        """For a layout in which they mean something, unless they are around its headings too."""
        self._text.quoting = self.separator != "\t" or self._text.sample[0].startswith('"')

    def records(self) -> Iterator[tuple[int, list[str]]]:
        return self._text.records()

    def _blocks(self, width: int) -> Iterator[_Block]:
        self._cells_read = 0
        for number, block in self._text.blocks():
            if isinstance(block, str) and (cells := cut(block, self.separator, width)):
                size = len(cells[0].starts)
                self._cells_read += width * size
                yield _Block(np.arange(number, number + size, dtype=np.int32), cells)
            else:
                yield from self._batches(enumerate(self._text.split(block), number), width)


class WorkbookSheet(Sheet):
    def __init__(self, document: Document, worksheet: Worksheet, alone: bool) -> None:
        title = printable(worksheet.title)
        name = document.name if alone else f"{document.name} (sheet '{title}')"
        super().__init__(name, document.short_name, "xlsx", title)
        self.title = title_of(self.document) if alone else title
        self._worksheet = worksheet

    @cached_property
    def width(self) -> int:
        """No comma in a name can have shifted a cell, so no row is too long."""
        return max((len(row.cells) for row in self.head), default=0)

    def records(self) -> Iterator[tuple[int, list[str]]]:
        return self._worksheet.records()

    def _blocks(self, width: int) -> Iterator[_Block]:
        return (block._replace(too_long=False) for block in super()._blocks(width))


class Frame(Sheet):
    """A table that is in columns already. Its rows count from 2, as under a header."""

    def __init__(self, name: str, document: str, form: str, columns: Headed) -> None:
        super().__init__(name, document, form)
        pairs = headed(columns)
        self._headings = [str(heading) for heading, _ in pairs]
        self._columns = [column for _, column in pairs]
        # pandas and polars number the columns of a table that has no header.
        self.headed = self._headings not in (
            [f"{start}{first + at}" for at in range(len(pairs))]
            for start, first in (("", 0), ("column_", 0), ("column_", 1))
        )

    def records(self) -> Iterator[tuple[int, list[str]]]:
        yield from [(1, self._headings)] * self.headed
        for start in range(0, len(self._columns[0]) if self._columns else 0, HEAD_ROWS):
            parts = (Column(own.values, own.codes[start:]) for own in self._columns)
            rows = zip(*(part.cells(HEAD_ROWS) for part in parts), strict=True)
            yield from enumerate(map(list, rows), start + 2)

    def body(self, first_row: int, wanted: Collection[int], width: int, run: Run) -> Body:
        size = len(self._columns[0])
        columns = {at: self._columns[at].mapped(_unless_null) for at in wanted}
        filled = np.logical_or.reduce([column.filled for column in columns.values()])
        rows = np.arange(2, size + 2, dtype=np.int32)
        return self._shortened(
            Body(rows, columns, np.zeros(size, dtype=np.bool_)).take(filled & (rows >= first_row))
        )


def _column(texts: list[str], codes: Ints) -> Column:
    column = Column(texts, codes)
    if "" in texts or not NULLS.isdisjoint(texts) or list(map(str.strip, texts)) != texts:
        return column.mapped(lambda text: _unless_null(text.strip()))
    return column


def _unless_null(value: Value) -> Value | None:
    return None if value in NULLS else value


def _markdown(body: Body) -> Mask:
    """Its rules and fences."""
    marks = np.zeros(len(body.rows), dtype=np.bool_)
    columns = body.columns.values()
    for row in {*range(min(len(marks), 20)), *range(max(0, len(marks) - 2), len(marks))}:
        cells = (
            str(column.values[column.codes[row]]) for column in columns if column.codes[row] >= 0
        )
        marks[row] = bool(MARKDOWN.fullmatch("\t".join(cells)))
    return marks
