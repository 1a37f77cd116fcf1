"""The blocks of a report, laid out on A4 pages. Lengths are in 96ths of an inch."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import accumulate

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF
from PySide6.QtGui import QColor, QPageSize, QPainter, QPdfWriter

from recap.case.report.document import (
    Aside,
    Block,
    Bullets,
    Document,
    Figure,
    Grid,
    Heading,
    Line,
    Row,
    body,
    small,
)
from recap.export.diagram.page import Page
from recap.gui.painting import paint
from recap.gui.pdf.letters import searchable, without_font
from recap.gui.pdf.setting import Setter, Strip
from recap.model.text import printable

_RESOLUTION = 96
_LEFT, _TOP, _WIDTH, _HEIGHT = 72, 68, 650, 972
_FOOTER = _TOP + _HEIGHT + 26
_TEXT, _TABLE = 14, 12.5
_HEADINGS = {1: (26, 0, 2), 2: (19, 22, 8), 3: (15, 12, 0)}
"""By level: the size, and the space above and below."""
_ASIDES = {"note": ("#f1f5fb", "#7d9bd1"), "caution": ("#fff6df", "#c98a10")}
_RULE, _FAINT_RULE = "#c9d0d9", "#e2e6ec"
_GAP, _INDENT, _PADDING = 7, 18, 5
_LONGEST_TITLE = 70
_UNCUT = _HEIGHT / 4
"""A row or a note that is no taller stays on one page."""
_LEGIBLE = 0.55
"""A picture that would shrink more is turned to lie along a page of its own, if that helps."""

_Placed = tuple[float, Strip]


def pdf_of(document: Document) -> tuple[bytes, str]:
    """(the file, the letters that no font has)."""
    layout = _Layout()
    for block in document.blocks:
        layout.add(block)
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(printable(document.title))
    writer.setCreator("RECAP")
    writer.setResolution(_RESOLUTION)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF())
    title = document.title[:_LONGEST_TITLE] + "…" * (len(document.title) > _LONGEST_TITLE)
    pages = layout.finish()
    with QPainter(writer) as painter:
        for number, page in enumerate(pages, 1):
            if number > 1:
                writer.newPage()
            footer = small(f"{title} · {document.footer} · Page {number} of {len(pages)}")
            last = _stacked(layout.setter.strips(footer, _LEFT, _WIDTH, 12, centred=True))
            for top, strip in [*page, (_FOOTER - _TOP, last)]:
                if strip.draw:
                    strip.draw(painter, _TOP + top)
    letters = layout.setter.letters
    return searchable(bytes(buffer.data().data()), letters), without_font(letters)


class _Layout:
    def __init__(self) -> None:
        self.setter = Setter()
        self._pages: list[list[_Placed]] = [[]]
        self._top = 0.0
        self._waiting: list[Strip] = []
        self._header: Strip | None = None
        """That of the table being laid out, which each of its pages repeats."""

    def add(self, block: Block) -> None:
        match block:
            case Heading(level, line):
                size, above, below = _HEADINGS[level]
                strips = self.setter.strips(line, _LEFT, _WIDTH, size, bold=True)
                rule = [_rule(_RULE, 3)] * (level == 2)
                self._put(_leading([Strip(above), *strips, *rule, Strip(below)]))
            case Line():
                strips = [*self._text(block), Strip(_GAP)]
                # A small line under a heading says where what follows comes from.
                self._put(_leading(strips) if self._waiting and block.style == "small" else strips)
            case Bullets(lines):
                for line in lines:
                    first, *rest = self._text(line, _INDENT)
                    dot = self._text(body("•"), 4)[0]
                    self._put([_over(first, dot), *rest, Strip(_GAP - 2)])
            case Aside():
                self._put(self._aside(block))
            case Figure():
                self._put(self._figure(block))
            case Grid():
                self._grid(block)

    def finish(self) -> list[list[_Placed]]:
        self._put([Strip(0)])
        return self._pages

    def _put(self, strips: Sequence[Strip]) -> None:
        for strip in strips:
            self._waiting.append(strip)
            if not strip.leads:
                self._place(self._waiting)
                self._waiting = []

    def _place(self, together: Sequence[Strip]) -> None:
        needed = sum(strip.height for strip in together)
        if any(strip.draw for strip in together) and _HEIGHT - self._top < needed <= _HEIGHT:
            self._turn()
        for strip in together:
            if strip.draw and self._top + strip.height > _HEIGHT + 1:
                self._turn()
            if strip.draw or self._top:  # A page does not start with a gap.
                self._pages[-1].append((self._top, strip))
                self._top += strip.height

    def _turn(self) -> None:
        self._pages.append([(0.0, self._header)] if self._header else [])
        self._top = self._header.height if self._header else 0.0

    def _text(self, line: Line, indent: float = 0, margin: float = 0) -> list[Strip]:
        return self.setter.strips(line, _LEFT + indent, _WIDTH - indent - margin, _TEXT)

    def _aside(self, aside: Aside) -> list[Strip]:
        strips = [Strip(_GAP, leads=True)]
        for line in aside.lines:
            *first, last = self._text(line, _INDENT, _INDENT - 4)
            strips += [*first, last._replace(leads=True), Strip(_GAP - 2)]
        paper, edge = _ASIDES[aside.kind]

        def backing(height: float, painter: QPainter, top: float) -> None:
            # Strips overlap a little, or a viewer would show seams between them.
            painter.fillRect(QRectF(_LEFT, top, _WIDTH, height + 0.6), QColor(paper))
            painter.fillRect(QRectF(_LEFT, top, 3, height + 0.6), QColor(edge))

        if sum(strip.height for strip in strips) <= _UNCUT:
            strips = [_stacked(strips)]
        backed = (_over(s._replace(draw=partial(backing, s.height)), s) for s in strips)
        return [Strip(3), *backed, Strip(_GAP + 3)]

    def _figure(self, figure: Figure) -> list[Strip]:
        page = figure.page
        caption = self.setter.strips(figure.caption, _LEFT, _WIDTH, _TEXT, centred=True)
        caption = caption if figure.caption.text else []
        self.setter.letters |= dict.fromkeys("".join(about for about, _ in page.groups))
        room, box = _HEIGHT - _stacked(caption).height - _GAP, page.box

        def fitting(width: float, height: float) -> float:
            return min(1.0, width / box.width, height / box.height)

        scale = fitting(_WIDTH, room)
        turned = scale < _LEGIBLE and fitting(room, _WIDTH) > 1.2 * scale
        if turned:
            scale = fitting(room, _WIDTH)
        elif (here := fitting(_WIDTH, room - self._top)) >= max(_LEGIBLE, 0.7 * scale):
            scale = here  # Rather a little smaller than after half an empty page.
        height = scale * (box.width if turned else box.height)
        drawn = Strip(height, partial(_picture, page, scale, turned), leads=True)
        return [drawn, _stacked(caption), Strip(_GAP)]

    def _grid(self, grid: Grid) -> None:
        shares = list(grid.columns.values())
        columns = [
            (_LEFT + _WIDTH * before, _WIDTH * share - 10 * (before + share < 0.99))
            for before, share in zip(accumulate(shares, initial=0.0), shares, strict=False)
        ]
        titles = Row([[small(name)] for name in grid.columns])
        header = _stacked(list(self._row(titles, columns, bold=True))[1:])
        self._put([header._replace(leads=True)])
        for row in grid.rows:
            self._put(list(self._row(row, columns)))
            self._header = header
        self._header = None
        self._put([Strip(_GAP)])

    def _row(
        self, row: Row, columns: Sequence[tuple[float, float]], bold: bool = False
    ) -> Iterator[Strip]:
        """A tall row comes in slices, each with the next lines of every cell."""
        cells = [
            [s for line in cell for s in self.setter.strips(line, *column, _TABLE, bold=bold)]
            for cell, column in zip(row.cells, columns, strict=True)
        ]
        yield _rule(_FAINT_RULE, _PADDING)._replace(leads=True)
        while any(cells):
            heights = ([*accumulate(strip.height for strip in cell)] for cell in cells)
            counts = [max(1, sum(height <= _UNCUT for height in own)) for own in heights]
            yield _over(*(_stacked(cell[:n]) for cell, n in zip(cells, counts, strict=True)))
            cells = [cell[n:] for cell, n in zip(cells, counts, strict=True)]
        yield Strip(_PADDING)


def _leading(strips: Sequence[Strip]) -> list[Strip]:
    return [strip._replace(leads=True) for strip in strips]


def _stacked(strips: Sequence[Strip]) -> Strip:
    tops = list(accumulate((strip.height for strip in strips), initial=0.0))
    return Strip(tops[-1], partial(_draw_all, list(zip(tops, strips, strict=False))))


def _over(*strips: Strip) -> Strip:
    """At one height."""
    draw = partial(_draw_all, [(0.0, strip) for strip in strips])
    return Strip(max(strip.height for strip in strips), draw, strips[0].leads)


def _draw_all(placed: Sequence[_Placed], painter: QPainter, top: float) -> None:
    for down, strip in placed:
        if strip.draw:
            strip.draw(painter, top + down)


def _rule(colour: str, height: float) -> Strip:
    def draw(painter: QPainter, top: float) -> None:
        painter.fillRect(QRectF(_LEFT, top, _WIDTH, 0.7), QColor(colour))

    return Strip(height, draw)


def _picture(page: Page, scale: float, turned: bool, painter: QPainter, top: float) -> None:
    box = page.box
    painter.save()
    painter.translate(_LEFT + _WIDTH / 2, top + scale * (box.width if turned else box.height) / 2)
    painter.rotate(-90 * turned)
    painter.scale(scale, scale)
    painter.translate(-box.centre.real, -box.centre.imag)
    paint(painter, (shape for _, shapes in page.groups for shape in shapes))
    painter.restore()
