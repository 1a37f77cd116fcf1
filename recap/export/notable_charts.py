"""The strongest characteristics as paired bars, for files."""

from collections.abc import Sequence

from recap.export.diagram.colours import LIGHT
from recap.export.diagram.geometry import Box
from recap.export.diagram.page import Page
from recap.export.diagram.shapes import Plate, Shape, Text
from recap.export.diagram.wording import Font, elided, estimate, wrapped
from recap.model.text import listed, printable
from recap.notable.answer import Characteristic, Notable
from recap.notable.bars import GROUP_INK, PEERS_INK, Pair, pairs_of
from recap.notable.texts import figures, peers_by_way, standing, title, verdict

_MOST_PANELS = 6
_MOST_PAIRS = 6
_PANEL, _GUTTER, _NAMES, _FULL_BAR = 450, 36, 160, 210
_BAR, _ROW = 12, 32
_TITLE, _HEADING, _PLAIN, _SMALL = Font(17, bold=True), Font(13, bold=True), Font(12), Font(11)


class _Sheet:
    """Shapes, set from the top down within one column."""

    def __init__(self, left: float, top: float, width: float) -> None:
        self.left, self.y, self.width = left, top, width
        self.shapes: list[Shape] = []

    def write(self, text: str, font: Font, colour: str = LIGHT.text) -> None:
        if not text:
            return
        for line in wrapped(printable(text), self.width, 4, font, estimate):
            self.y += font.line_height + 3
            self._text(0, line, font, colour)

    def key(self) -> None:
        self.y += 22
        for x, ink, text in (
            (0, GROUP_INK, "The group (upper bar)"),
            (170, PEERS_INK, "Its peers"),
        ):
            self._bar(x, _BAR, ink)
            self._text(x + _BAR + 6, text, _PLAIN, LIGHT.muted)

    def pair(self, pair: Pair) -> None:
        top = self.y
        self.y = top + _ROW - 5
        self._text(0, elided(pair.name, _NAMES - 8, _PLAIN, estimate), _PLAIN, LIGHT.text)
        for bar, ink, rise in ((pair.group, GROUP_INK, _BAR), (pair.peers, PEERS_INK, 0)):
            self.y = top + _ROW - rise
            self._bar(_NAMES, max(1, _FULL_BAR * bar.share), ink)
            self._text(_NAMES + _FULL_BAR * bar.share + 6, bar.text, _SMALL, LIGHT.muted)

    def _bar(self, x: float, width: float, ink: int) -> None:
        box = Box(self.left + x, self.y - _BAR + 2, self.left + x + width, self.y + 2)
        self.shapes.append(Plate(box, 0, LIGHT.series[ink]))

    def _text(self, x: float, text: str, font: Font, colour: str) -> None:
        self.shapes.append(Text(complex(self.left + x, self.y), text, font, colour, centred=False))


def chart_page(answer: Notable, heading: str, caption: str) -> Page | None:
    """Findings first, then hints; with neither, the lowest p-values."""
    shown: Sequence[Characteristic] = (*answer.findings, *answer.hints) or answer.characteristics[
        :2
    ]
    if not shown:
        return None
    width = 2 * _PANEL + _GUTTER
    head = _Sheet(0, 0, width)
    head.write(heading, _TITLE)
    head.write(caption, _HEADING)
    text = f"{verdict(answer)} Peers: {listed([*peers_by_way(answer)])}."
    if len(shown) > _MOST_PANELS:
        text += f" The {_MOST_PANELS} strongest differences are drawn."
    head.write(text, _PLAIN, LIGHT.muted)
    head.key()
    groups, top, bottom = [("", head.shapes)], head.y, head.y
    for place, found in enumerate(shown[:_MOST_PANELS]):
        top = top if place % 2 else bottom + 18
        panel = _Sheet(place % 2 * (_PANEL + _GUTTER), top, _PANEL)
        _draw(panel, found, answer)
        groups.append((printable(found.sentence), panel.shapes))
        bottom = max(bottom, panel.y)
    return Page(Box(0, 0, width, bottom).grown(16), LIGHT.paper, groups, printable(heading))


def _draw(panel: _Sheet, found: Characteristic, answer: Notable) -> None:
    pairs, rest = pairs_of(found, answer, _MOST_PAIRS)
    panel.write(found.sentence, _HEADING)
    about = [standing(found, answer), title(found, answer), figures(found)]
    if rest:
        about.append(f"{rest:,} more not drawn")
    panel.write(" · ".join(about), _SMALL, LIGHT.muted)
    for pair in pairs:
        panel.pair(pair)
