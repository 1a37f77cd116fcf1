"""A report before it has a format. All its text is plain: each writer escapes it."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple, TypeAlias

from recap.export.diagram.page import Page
from recap.model.text import RIGHT_TO_LEFT_LETTERS, printable

_LETTERS = RIGHT_TO_LEFT_LETTERS
_TURNED_RUN = re.compile(f"([{_LETTERS}](?:[{_LETTERS}\\d \u200c\u200d.'-]*[{_LETTERS}])?)")


class Span(NamedTuple):
    """`link` is the anchor that it leads to."""

    text: str
    style: Literal["", "strong", "muted", "warning"] = ""
    link: str = ""


class Line(NamedTuple):
    """A paragraph. One that is `written` is the analyst's, and may be in any language."""

    spans: Sequence[Span]
    style: Literal["body", "small", "code"] = "body"
    written: bool = False

    @property
    def text(self) -> str:
        return "".join(span.text for span in self.spans)

    @property
    def right_to_left(self) -> bool:
        """By its first letter, unless the words around its names are ours."""
        ways = map(unicodedata.bidirectional, self.text if self.written else "")
        return next((way for way in ways if way in ("L", "R", "AL")), "L") != "L"

    def runs(self, span: Span) -> Iterator[tuple[str, bool]]:
        """Its text in pieces, each with whether it must be isolated from its neighbours.

        Otherwise an Arabic or Hebrew name would draw in the amount or the name that follows it.
        """
        text = printable(span.text)
        pieces = [text] if self.right_to_left else _TURNED_RUN.split(text)
        return ((piece, place % 2 == 1) for place, piece in enumerate(pieces) if piece)


class Heading(NamedTuple):
    level: Literal[1, 2, 3]
    line: Line
    anchor: str = ""


class Bullets(NamedTuple):
    lines: Sequence[Line]


class Aside(NamedTuple):
    kind: Literal["note", "caution"]
    lines: Sequence[Line]


class Figure(NamedTuple):
    page: Page
    caption: Line


class Row(NamedTuple):
    cells: Sequence[Sequence[Line]]
    anchor: str = ""


class Grid(NamedTuple):
    """`columns` gives the share of the width under each heading."""

    columns: dict[str, float]
    rows: Sequence[Row]


Block: TypeAlias = Heading | Line | Bullets | Aside | Figure | Grid


class Document(NamedTuple):
    title: str
    blocks: Sequence[Block]
    footer: str


def body(*spans: Span | str) -> Line:
    return Line([Span(span) if isinstance(span, str) else span for span in spans if span])


def small(*spans: Span | str) -> Line:
    return body(*spans)._replace(style="small")


def written(text: str) -> list[Line]:
    """What the analyst wrote, line by line."""
    return [Line([Span(line)], written=True) for line in text.splitlines() if line.strip()]
