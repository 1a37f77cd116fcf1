"""Reading a list of names from a text file or a table."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from recap.config import FileSettings
from recap.errors import FileError
from recap.model.name_lists import ListedName
from recap.sources.delimited import Delimited
from recap.sources.pair_lists import HEADING_WORDS, heading_words
from recap.sources.tables import MOST_TITLES, TableRow, file_content, filled_rows, title_notes
from recap.sources.workbooks import MAGIC, worksheets

Known = Callable[[Collection[str]], set[str]]
"""Gives those of some names that the graph has."""

_SAMPLE = 20
_NAMING = frozenset(
    "name forename surname label iri uri qid entity client customer supplier vendor "  # noqa: SIM905
    "counterparty company person people organisation organization party subject target watchlist "
    "nom nome nombre naam kunde firma имя название 姓名 名称 名前 الاسم".split()
)
_HALVES = frozenset(["first", "given", "forename", "last", "family", "surname"])
_BESIDE = _HALVES | {"full", "legal", "watch", "list", "of"}
_BULLET = re.compile(r"(?:[-*•]|\d{1,5}[.)]) +")


class NameList(NamedTuple):
    names: tuple[ListedName, ...]
    notes: tuple[str, ...]


class _Reading(NamedTuple):
    """One way to get a name from a row: these columns, or all of them, with `glue` between."""

    columns: tuple[int, ...] = ()
    glue: str = ""

    def name(self, row: TableRow) -> str:
        cells = map(row.cell, self.columns) if self.columns else row.cells
        return self.glue.join(filter(None, cells))


def read_names(path: Path, limits: FileSettings, known: Known) -> NameList:
    """A row is left out only with a note: a name that is dropped would pass for a clear one."""
    rows, separator, notes = _rows(path, limits, known)
    header = _header(rows, known)
    if header:
        above = [row for row in rows if row.number < header.number]
        notes += title_notes(above, path.name)
        # Lists that were pasted together repeat their header.
        rows = [row for row in rows[len(above) :] if row.cells != header.cells]
        notes.append(f"Row {header.number} of {path.name} was taken for a header.")
    if not rows:
        raise FileError(f"{path} holds no names. Put one in each row.")
    readings = _readings(rows, header, separator)
    reading = readings[0] if len(readings) == 1 else _best_known(readings, rows, known)
    if reading.columns and any(row.filled > 1 for row in rows):
        titles = (f"'{header.cell(c)}'" if header else str(c + 1) for c in reading.columns)
        notes.append(f"The names were read from column {' and '.join(titles)} of {path.name}.")
    texts = [reading.name(row) for row in rows]
    if len(texts) > 1 and all(map(_BULLET.match, texts)):
        texts = [_BULLET.sub("", text, count=1) for text in texts]
    names = (ListedName(text, str(path), row.number) for text, row in zip(texts, rows, strict=True))
    return NameList(tuple(names), tuple(notes))


def _rows(path: Path, limits: FileSettings, known: Known) -> tuple[list[TableRow], str, list[str]]:
    """(the rows, what parts their cells, notes)."""
    raw = file_content(path, limits)
    if not raw.startswith(MAGIC):
        text = Delimited(lambda: [raw], str(path))
        notes = [f"{text.guess} If names look wrong, save it as CSV UTF-8."] * bool(text.guess)
        rows = [row for row in filled_rows(text.records()) if "".join(row.cells).strip("-:")]
        return rows, text.separator, notes
    visible = (sheet for sheet in worksheets(raw, str(path), limits) if sheet.visible)
    sheets = [(s.title, rows) for s in visible if (rows := list(filled_rows(s.records())))]
    if len(sheets) < 2:
        return sheets[0][1] if sheets else [], "", []
    # The first sheet may be a cover.
    samples = [
        {cell for row in rows[:_SAMPLE] for cell in row.cells[:_SAMPLE]} for _, rows in sheets
    ]
    found = known(set().union(*samples))
    fitting = (sheet for sheet, sample in zip(sheets, samples, strict=True) if sample & found)
    title, rows = next(fitting, sheets[0])
    return rows, "", [f"Only the sheet '{title}' of {path.name} was read."]


def _is_naming(cell: str) -> bool:
    words = {word.removesuffix("s") for word in heading_words(cell)} - {""}
    usual = _NAMING | _BESIDE | HEADING_WORDS
    return bool(words & (_NAMING | {"list"})) and all(w in usual or f"{w}s" in usual for w in words)


def _header(rows: Sequence[TableRow], known: Known) -> TableRow | None:
    """The first row with a heading for names, unless the graph knows a row above it."""
    for place, row in enumerate(rows[: MOST_TITLES + 1]):
        if any(map(_is_naming, row.cells)):
            above = [cell for earlier in rows[:place] for cell in earlier.cells]
            lines = [", ".join(earlier.cells) for earlier in rows[:place]]
            return None if above and known([*above, *lines]) else row
    return None


def _readings(rows: Sequence[TableRow], header: TableRow | None, separator: str) -> list[_Reading]:
    """The likeliest first."""
    filled = Counter(place for row in rows for place, cell in enumerate(row.cells) if cell)
    columns = sorted(filled)
    # In a plain list, a comma is part of a name: "Paris, Texas".
    whole = [_Reading(glue=f"{separator} ")] if separator in (",", ";") else []
    if len(columns) == 1:
        return [_Reading((columns[0],))]
    if whole and header and len(header.cells) == 1:
        return whole

    def unlikeliness(column: int) -> tuple[bool, bool, bool]:
        words = heading_words(header.cell(column)) if header else []
        numbers = all(row.cell(column).isdecimal() for row in rows[1:_SAMPLE] if row.cell(column))
        named = bool(header and _is_naming(header.cell(column)))
        return not named, numbers, not {"iri", "uri", "qid"}.intersection(words)

    likeliest = sorted(columns, key=unlikeliness)[:_SAMPLE]
    single = [_Reading((column,)) for column in likeliest]
    if header and _is_naming(header.cell(likeliest[0])):
        # Another column, such as the country, may be better known to the graph.
        named = [c for c in likeliest if _is_naming(header.cell(c))]
        halves = sorted(named[:2])
        joined = [_Reading(tuple(halves), " "), _Reading(tuple(halves[::-1]), " ")]
        if len(named) > 1 and all(_HALVES & {*heading_words(header.cell(c))} for c in halves):
            return joined
        return single[: len(named)]
    if whole and not header and 2 * filled[columns[1]] <= len(rows):
        return whole
    return [*([] if header else whole), *single]


def _best_known(readings: Sequence[_Reading], rows: Sequence[TableRow], known: Known) -> _Reading:
    """The likeliest of which the graph knows at least a third as many names as of any other."""
    samples = [{reading.name(row) for row in islice(rows, _SAMPLE)} - {""} for reading in readings]
    found = known(set().union(*samples))
    counts = [len(sample & found) for sample in samples]
    if not any(counts):
        return next((reading for reading in readings if reading.columns), readings[0])
    return next(r for r, count in zip(readings, counts, strict=True) if 3 * count >= max(counts))
