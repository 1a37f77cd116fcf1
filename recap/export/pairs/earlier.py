"""Reading back the results that an earlier run wrote, up to wherever it was interrupted."""

import csv
import re
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO, NamedTuple

import msgspec

from recap.errors import FileError
from recap.explanation.pairs import PairQuestion, Status
from recap.export.formats.csv import line
from recap.export.pairs.records import columns, opening
from recap.model.pairs import Pair


class Heading(msgspec.Struct, frozen=True):
    """What resuming needs to know of a record."""

    row: int
    source: str
    target: str
    status: Status
    options: str


class Stored(NamedTuple):
    heading: Heading
    start: int
    end: int


def stored_records(path: Path, form: str, question: PairQuestion = "explain") -> list[Stored]:
    """The whole records. Only the last may be unfinished: anything else is not our file."""
    with path.open("rb") as stream:
        try:
            return list(_csv_records(stream, question) if form == "csv" else _json_records(stream))
        except (ValueError, csv.Error, msgspec.MsgspecError) as error:
            raise FileError(
                f"Cannot resume: {path} does not hold the {form.upper()} results of a pair list "
                "as RECAP wrote them. It was left as it is. Choose another output file."
            ) from error


def as_stored(pair: Pair, form: str) -> tuple[str, ...]:
    """The two names as they read back."""
    return tuple(next(csv.reader([line(pair[1:])]))) if form == "csv" else pair[1:]


def renumbered(record: bytes, row: int) -> bytes:
    return re.sub(rb'(?m)^(\{"row":)?\d+', rb"\g<1>%d" % row, record)


def _json_records(stream: BinaryIO) -> Iterator[Stored]:
    start = 0
    for text in stream:
        if text.endswith(b"\n"):
            if text.strip():
                yield Stored(msgspec.json.decode(text, type=Heading), start, start + len(text))
        elif not b'{"row":'.startswith(text[:7].rstrip(b"\0")):
            raise ValueError("not the start of a record")
        start += len(text)


def _csv_records(stream: BinaryIO, question: PairQuestion) -> Iterator[Stored]:
    header = stream.readline()
    if not opening("csv", question).startswith(header):
        raise ValueError("other columns")
    start = end = len(header)
    lines = 0
    for text in stream:
        if not text.endswith(b"\n"):
            return
        cells = dict(zip(columns(question), _cells(text.decode()), strict=True))
        end, lines = end + len(text), lines + 1
        if int(cells.get("rank") or 1) != lines:
            raise ValueError("lines were moved")
        if lines >= int(cells.get("shown") or 1):
            yield Stored(msgspec.convert(cells, Heading, strict=False), start, end)
            start, lines = end, 0


def _cells(text: str) -> list[str]:
    if len(text) > csv.field_size_limit():
        csv.field_size_limit(len(text))
    return next(csv.reader([text]))
