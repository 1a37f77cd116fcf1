"""Reading a list of pairs from a table."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path

from recap.config import FileSettings
from recap.errors import FileError
from recap.model.pairs import Pair, PairList
from recap.model.text import listed
from recap.sources.folding import fold
from recap.sources.tables import MOST_TITLES, TableRow, read_table, title_notes

_FIRST = ("source", "from", "subject", "start", "head", "left", "first", "a", "1", "src", "one")
_SECOND = ("target", "to", "object", "end", "tail", "right", "second", "b", "2", "dst", "two")
_FILLERS = ("entity", "name", "label", "iri", "uri", "url", "id", "qid", "node", "item", "e")
_KINDS = (
    *("person", "people", "film", "movie", "company", "organisation", "organization", "place"),
    *("country", "city", "work", "author", "actor", "director", "writer", "column", "term", "x"),
    "y",
)
"""Headings that may well be the names of classes too, so that the graph cannot tell."""
HEADING_WORDS = frozenset([*_FIRST, *_SECOND, *_FILLERS, *_KINDS])
_COUNTERS = ("", "#", "id", "no", "no.", "nr", "nr.", "row", "index", "pair", "number")


def read_pairs(path: Path, limits: FileSettings, names_nothing: Callable[[Pair], bool]) -> PairList:
    """`names_nothing` is asked about a first row that may be a header in unfamiliar words."""
    table = read_table(path, limits)
    rows = list(table.rows)
    titles = _count_titles(rows, names_nothing)
    notes = [*table.notes, *title_notes(rows[:titles], str(path))]
    del rows[:titles]
    if not any(len(row.cells) > 1 for row in rows):
        raise FileError(
            f"{path} holds no pairs. Put the two names of each pair in two columns of one row, "
            "parted by a comma, a semicolon or a tab."
        )
    columns = _headed_columns(rows[0])
    headed = columns is not None
    if columns is None:
        columns = _first_columns(rows)
        first = _pair(rows[0], columns)
        headed = len(rows) > 1 and (_has_heading_words(first) or names_nothing(first))
        if headed:
            notes.append(
                f"Row {first.row} of {path} ('{first.source}', '{first.target}') was taken for a "
                "header. If it is a pair, put a row with 'source' and 'target' above it."
            )
        if _usual_width(rows) > 2:
            notes.append(
                f"The names were read from columns {columns[0] + 1} and {columns[1] + 1} of the "
                f"table in {path}. To choose others, head them 'source' and 'target'."
            )
    notes += _too_wide(rows, len(rows[0].cells) if headed else _usual_width(rows), path)
    # Lists that were pasted together repeat their header.
    pairs = [_pair(row, columns) for row in rows if not (headed and row.cells == rows[0].cells)]
    if not pairs:
        raise FileError(f"{path} has a header but no pairs. Add a row with two names.")
    return PairList(tuple(pairs), tuple(notes))


def _count_titles(rows: Sequence[TableRow], names_nothing: Callable[[Pair], bool]) -> int:
    """Rows above the header, such as "Exported, 3 May", unless one of them may be a pair."""
    headers = (place for place, row in enumerate(rows[: MOST_TITLES + 1]) if _headed_columns(row))
    above = rows[: next(headers, 0)]
    wide = (_pair(row, (0, 1)) for row in above if row.filled > 1)
    return len(above) if all(map(names_nothing, wide)) else 0


def _pair(row: TableRow, columns: tuple[int, int]) -> Pair:
    return Pair(row.number, row.cell(columns[0]), row.cell(columns[1]))


def heading_words(cell: str) -> list[str]:
    return re.findall(r"[^\W\d]+|\d+", fold(re.sub("(?<=[a-z])(?=[A-Z])", " ", cell)))


def _headed_columns(header: TableRow) -> tuple[int, int] | None:
    """The columns under "source" and "target", "entity 1" and "entity 2", and the like."""
    headings = [heading_words(cell) for cell in header.cells]
    cores = [" ".join(word for word in words if word not in _FILLERS) for words in headings]

    def column(name: str) -> int:
        # Of "source label" and "source IRI", the second leaves no doubt.
        fitting = [place for place, core in enumerate(cores) if core == name]
        return min(fitting, key=lambda place: not {"iri", "uri", "qid"} & {*headings[place]})

    for first, second in (*zip(_FIRST, _SECOND, strict=True), ("source", "destination")):
        if first in cores and second in cores:
            return column(first), column(second)
    return None


def _has_heading_words(pair: Pair) -> bool:
    cells = [heading_words(pair.source), heading_words(pair.target)]
    return all(words and HEADING_WORDS.issuperset(words) for words in cells)


def _first_columns(rows: Sequence[TableRow]) -> tuple[int, int]:
    """The first two, after a column that only numbers the rows."""
    top, *others = (row.cell(0) for row in rows)
    numbered = (top.isdecimal() or fold(top) in _COUNTERS) and all(map(str.isdecimal, others))
    return (1, 2) if numbered and _usual_width(rows) > 2 else (0, 1)


def _usual_width(rows: Sequence[TableRow]) -> int:
    widths = Counter(len(row.cells) for row in rows if len(row.cells) > 1)
    return min(widths, key=lambda width: (-widths[width], width))


def _too_wide(rows: Sequence[TableRow], width: int, path: Path) -> list[str]:
    wide = [str(row.number) for row in rows if len(row.cells) > width]
    if not wide:
        return []
    which = listed([*wide[:5], f"{len(wide) - 5:,} more"] if len(wide) > 6 else wide)
    return [
        f"{path} has extra cells in row{'s' * (len(wide) > 1)} {which}, which were not read. "
        "Put a name that holds a comma in double quotes."
    ]
