"""Setting text: a paragraph becomes strips, one for each line, which pages are filled with."""

from collections.abc import Callable
from functools import cache, partial
from typing import NamedTuple

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QTextCharFormat, QTextLayout, QTextOption

from recap.case.report.document import Line
from recap.gui.theme import interface_font

INK, MUTED, WARNING, LINK = "#1d232b", "#566070", "#8a4b00", "#1a56c4"
_COLOURS = {"muted": MUTED, "warning": WARNING}
_SHRUNK = {"body": 1.0, "small": 0.86, "code": 0.74}
_UNBROKEN = 30
_LEADING = 1.48
_ISOLATED = "\u2067{}\u2069"


class Strip(NamedTuple):
    """What no page break may cut. `draw` gets its top. One that `leads` keeps with the next."""

    height: float
    draw: Callable[[QPainter, float], None] | None = None
    leads: bool = False


class Setter:
    def __init__(self) -> None:
        self.letters: dict[str, None] = {}
        """All that have been set."""

    def strips(
        self,
        line: Line,
        left: float,
        width: float,
        size: float,
        *,
        bold: bool = False,
        centred: bool = False,
    ) -> list[Strip]:
        pixels = round(size * _SHRUNK[line.style])
        layout = _layout_of(line, _font(pixels, bold, line.style == "code"), centred)
        layout.beginLayout()
        while (made := layout.createLine()).isValid():
            made.setLineWidth(width)
        layout.endLayout()
        self.letters |= dict.fromkeys(line.text)
        count, height = layout.lineCount(), pixels * _LEADING
        # Two lines stay together at each end of a paragraph.
        return [
            Strip(
                height,
                partial(_draw, layout, n, left, pixels),
                n < count - 1 and n in (0, count - 2),
            )
            for n in range(count)
        ]


def _isolated(name: str) -> str:
    """A line break within it would put its words out of reading order."""
    return _ISOLATED.format(name.replace(" ", "\u00a0") if len(name) <= _UNBROKEN else name)


def _layout_of(line: Line, font: QFont, centred: bool) -> QTextLayout:
    text, ranges = "", []
    for span in line.spans:
        own = "".join(_isolated(run) if alone else run for run, alone in line.runs(span))
        look = QTextCharFormat()
        usual = INK if line.style == "body" else MUTED
        look.setForeground(QColor(LINK if span.link else _COLOURS.get(span.style, usual)))
        if span.style in ("strong", "warning"):
            look.setFontWeight(QFont.Weight.DemiBold)
        stretch = QTextLayout.FormatRange()
        stretch.start, stretch.length, stretch.format = _units(text), _units(own), look
        ranges.append(stretch)
        text += own
    flag = Qt.AlignmentFlag
    side = flag.AlignAbsolute | (flag.AlignRight if line.right_to_left else flag.AlignLeft)
    option = QTextOption(flag.AlignHCenter if centred else side)
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    way = Qt.LayoutDirection
    option.setTextDirection(way.RightToLeft if line.right_to_left else way.LeftToRight)
    option.setUseDesignMetrics(True)
    layout = QTextLayout(text, font)
    layout.setTextOption(option)
    layout.setFormats(ranges)
    layout.setCacheEnabled(True)
    return layout


def _draw(
    layout: QTextLayout, number: int, left: float, pixels: int, painter: QPainter, top: float
) -> None:
    """On one baseline, whichever fonts the line needs."""
    line = layout.lineAt(number)
    line.draw(painter, QPointF(left, top + 1.1 * pixels - line.ascent()))


def _units(text: str) -> int:
    """As Qt counts letters."""
    return len(text.encode("utf-16-le")) // 2


@cache
def _font(pixels: int, bold: bool, code: bool) -> QFont:
    font = interface_font()
    if code:
        font.setFamilies(["Noto Sans Mono", "DejaVu Sans Mono", "Consolas", "Menlo", "monospace"])
    font.setPixelSize(pixels)
    font.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    font.setFeature(QFont.Tag("liga"), 0)  # "ﬁ" would not be found as "fi".
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font
