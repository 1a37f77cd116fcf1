"""A drawing that stays quick with hundreds of nodes: straight links, and the names that fit."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from functools import cached_property

import numpy as np
from PySide6.QtCore import QLineF
from PySide6.QtGui import QColor, QPainter, QPen

from recap.export.diagram import Diagram, Link, Node
from recap.export.diagram.colours import Inks, mixed
from recap.export.diagram.geometry import COLUMN, Box, distances, stretched
from recap.export.diagram.labels import Item
from recap.export.diagram.layout import Places
from recap.export.diagram.shapes import Plate, Polygon, Shape, Text, marker
from recap.export.diagram.wording import END_FONT, LINK_FONT, NODE_FONT, Font
from recap.gui.painting import measure, paint
from recap.model.text import printable

_CELL = 8
_GRIP = 5
_LONGEST_NAME = 26
_MOST_ARROWS = 150
_MOST_NAMES = 160
_ALWAYS_NAMED = 15
_FADED = 0.75


class Crowd:
    """In pixels, as `Drawing` is."""

    def __init__(self, diagram: Diagram, positions: Places, scale: complex) -> None:
        self.diagram = diagram
        self.at = {n.id: stretched(complex(*positions[n.id]), scale) for n in diagram.nodes}
        self._radius = min(max(scale.real * COLUMN / 9, 3.5), 9)
        self._points = np.array(list(self.at.values()), dtype=complex)
        ends = [(self.at[link.source], self.at[link.target]) for link in diagram.links]
        self._lines = np.array(ends, dtype=complex).reshape(-1, 2)

    def dot(self, node: Node) -> Box:
        size = 2 * self._radius * (1.4 if node.end else 1)
        return Box.around(self.at[node.id], size, size)

    def spot(self, item: Item) -> complex:
        if isinstance(item, Node):
            return self.at[item.id]
        return (self.at[item.source] + self.at[item.target]) / 2

    def item_at(self, point: complex) -> Item | None:
        gaps = np.abs(self._points - point)
        if gaps.min() <= self._radius + _GRIP / 2:
            return self.diagram.nodes[int(gaps.argmin())]
        gaps = distances(self._lines, np.array([point]))
        return self.diagram.links[int(gaps.argmin())] if len(gaps) and gaps.min() <= _GRIP else None

    def paint(
        self,
        painter: QPainter,
        view: Box,
        inks: Inks,
        markers: Mapping[str, int],
        strong: Collection[Item],
        faded: bool,
    ) -> None:
        """What is `strong` is drawn over the rest, which may be `faded`, and is named first."""
        fade, near = _FADED * faded, view.grown(20)
        nodes = [node for node in self.diagram.nodes if near.holds(self.at[node.id])]
        x, y = self._lines.real, self._lines.imag
        seen = (x.max(axis=1) >= view.left) & (x.min(axis=1) <= view.right)
        seen &= (y.max(axis=1) >= view.top) & (y.min(axis=1) <= view.bottom)
        links = [self.diagram.links[number] for number in np.flatnonzero(seen).tolist()]
        own_links = [item for item in strong if isinstance(item, Link)]
        own_nodes = [n for n in strong if isinstance(n, Node) and near.holds(self.at[n.id])]
        self._paint_links(painter, links, mixed(inks.line, inks.paper, fade or 0.4), 1)
        self._paint_links(painter, own_links, inks.accent, 1 if len(own_links) > 60 else 2)
        paint(painter, (marker(self.dot(n), markers.get(n.kind), inks, fade) for n in nodes))
        paint(painter, (marker(self.dot(n), markers.get(n.kind), inks) for n in own_nodes * faded))
        others: list[Item] = [node for node in self._ranked if near.holds(self.at[node.id])]
        others += links if len(links) <= _MOST_ARROWS else ()
        paint(painter, self._names([*own_nodes, *own_links], others, inks, fade))

    @cached_property
    def _ranked(self) -> list[Node]:
        degrees = Counter(end for link in self.diagram.links for end in (link.source, link.target))
        return sorted(self.diagram.nodes, key=lambda node: (not node.end, -degrees[node.id]))

    @cached_property
    def _occupied(self) -> set[tuple[int, int]]:
        return {cell for node in self.diagram.nodes for cell in _cells(self.dot(node).grown(-2))}

    def _paint_links(self, painter: QPainter, links: list[Link], colour: str, width: int) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        pen = QPen(QColor(colour), width)
        pen.setCosmetic(True)  # Qt draws thin cosmetic lines many times faster.
        for dashed in (False, True):
            ends = ((self.at[x.source], self.at[x.target]) for x in links if x.dropped == dashed)
            pen.setDashPattern([5, 4] if dashed else [])
            painter.setPen(pen)
            painter.drawLines([QLineF(a.real, a.imag, b.real, b.imag) for a, b in ends])
        if len(links) <= _MOST_ARROWS:
            paint(painter, (head for link in links for head in self._arrowheads(link, colour)))

    def _arrowheads(self, link: Link, colour: str) -> Iterator[Shape]:
        for forward in {fact.forward for fact in link.facts}:
            start, end = (self.at[link.source], self.at[link.target])[:: 1 if forward else -1]
            if abs(end - start) > 4 * self._radius + 14:
                way = (end - start) / abs(end - start)
                tip = end - way * (1.4 * self._radius + 1)
                yield Polygon((tip, tip - way * (7 + 3j), tip - way * (7 - 3j)), colour)

    def _names(
        self, first: list[Item], others: list[Item], inks: Inks, fade: float
    ) -> Iterator[Shape]:
        """A name is left out where it would cover another; a minor one, also a dot."""
        taken: set[tuple[int, int]] = set()
        foremost = {id(node) for node in self._ranked[:_ALWAYS_NAMED]}
        named: set[int] = set()
        for strong, items in ((True, first), (False, others)):
            for item in items:
                if len(named) == _MOST_NAMES:
                    return
                crowding = () if strong or id(item) in foremost else self._occupied
                for box, text, font in () if id(item) in named else self._places(item):
                    cells = _cells(box)
                    if taken.isdisjoint(cells) and cells.isdisjoint(crowding):
                        taken |= cells
                        named.add(id(item))
                        ink = inks.text if strong or isinstance(item, Node) else inks.muted
                        colour = ink if strong else mixed(ink, inks.paper, fade)
                        yield Plate(box, 3, inks.paper, opacity=0.85)
                        yield Text(box.centre + 0.35j * font.size, text, font, colour)
                        break

    def _places(self, item: Item) -> Iterator[tuple[Box, str, Font]]:
        if isinstance(item, Node):
            text, font = short(item.label), END_FONT if item.end else NODE_FONT
            width, away = measure(text, font) + 4, self.dot(item).height / 2 + font.size * 0.9
            for side in (1j, -1j):
                yield Box.around(self.at[item.id] + side * away, width, font.size + 2), text, font
            return
        more = f" +{len(item.facts) - 1}" if len(item.facts) > 1 else ""
        text = short(item.facts[0].text) + more
        if abs(self.at[item.source] - self.at[item.target]) > 70:
            width = measure(text, LINK_FONT) + 4
            yield Box.around(self.spot(item), width, LINK_FONT.size + 2), text, LINK_FONT


def short(text: str) -> str:
    text = printable(text[: _LONGEST_NAME + 1])
    return text if len(text) <= _LONGEST_NAME else text[: _LONGEST_NAME - 1] + "…"


def _cells(box: Box) -> set[tuple[int, int]]:
    across = range(int(box.left // _CELL), int(box.right // _CELL) + 1)
    down = range(int(box.top // _CELL), int(box.bottom // _CELL) + 1)
    return {(x, y) for x in across for y in down}
