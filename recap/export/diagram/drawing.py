"""A diagram at one size: where each dot, curve, arrowhead and label is, in pixels.

Text keeps its size as positions spread, so zooming in makes room for more labels.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from recap.export.diagram.curves import curves_of, points_at
from recap.export.diagram.geometry import Box, Floats, Points, along, distances, stretched
from recap.export.diagram.labels import Item, Labeller, inner_lists, listed_columns
from recap.export.diagram.layout import Places
from recap.export.diagram.model import Diagram, Link, Node
from recap.export.diagram.wording import Measure, estimate

_RADIUS, _END_RADIUS = 9.0, 15.0
_MARGIN_X, _MARGIN_LIST, _MARGIN_TOP, _MARGIN_BOTTOM = 62.0, 172.0, 36.0, 54.0
_MARGIN_LANE, _MARGIN_FAN = 14.0, 100.0
_MOST_STRETCH = 1.5 + 1.6j
_LEAST_STRETCH = 0.005
_GRIP = 6


class Arrow(NamedTuple):
    tip: complex
    base: complex


class Drawing:
    """`scale` stretches x by its real part and y by its imaginary part. Labels stay within the
    margins around the nodes or, if that is larger, within an area of the size `room`."""

    def __init__(
        self,
        diagram: Diagram,
        positions: Places,
        scale: complex = 1 + 1j,
        room: complex = 0j,
        measure: Measure = estimate,
    ) -> None:
        self.diagram = diagram
        self.nodes = {node.id: node for node in diagram.nodes}
        points = [stretched(complex(*positions[node]), scale) for node in self.nodes]
        frame = framed(points)
        self.bounds = Box.around(
            frame.centre, max(frame.width, room.real), max(frame.height, room.imag)
        )
        centres = np.array(points, dtype=complex)
        size = _dot_size(centres)
        radii = np.array([_END_RADIUS if n.end else _RADIUS * size for n in diagram.nodes])
        self.dots = {
            node: Box.around(point, 2 * radius, 2 * radius)
            for node, point, radius in zip(diagram.nodes, points, radii.tolist(), strict=True)
        }
        number = {node: index for index, node in enumerate(self.nodes)}
        pairs = np.array(
            [(number[link.source], number[link.target]) for link in diagram.links], dtype=np.intp
        ).reshape(-1, 2)
        self._controls = curves_of(centres, radii, pairs, self.bounds)
        self.curves: dict[Link, Points] = dict(zip(diagram.links, self._controls, strict=True))
        self.arrows = self._arrows(radii[pairs], 9 * max(size, 0.7))
        self.labeller = Labeller(
            {node: dot.grown(2) for node, dot in self.dots.items()},
            self.curves,
            [(tip + base) / 2 for arrows in self.arrows.values() for tip, base in arrows],
            self.bounds,
            measure,
        )
        self.labels = self.labeller.place(by_importance(diagram))

    def _arrows(self, radii: Floats, length: float) -> dict[Link, list[Arrow]]:
        arrows: dict[Link, list[Arrow]] = {link: [] for link in self.curves}
        for forward, controls in ((False, self._controls), (True, self._controls[:, ::-1])):
            rim = radii[:, int(forward)] + 2
            tips, bases = (points_at(controls, rim + more).tolist() for more in (0, length))
            for link, tip, base in zip(self.diagram.links, tips, bases, strict=True):
                if any(fact.forward == forward for fact in link.facts):
                    arrows[link].append(Arrow(tip, base))
        return arrows

    def spot(self, item: Item) -> complex:
        """The middle of a node, or of a link's label, or else of the link."""
        if isinstance(item, Node):
            return self.dots[item].centre
        if item in self.labels:
            return self.labels[item].box.centre
        return complex(along(self.curves[item], np.array([0.5]))[0])

    def item_at(self, point: complex) -> Item | None:
        under = [(abs(dot.centre - point) - dot.width / 2, node) for node, dot in self.dots.items()]
        gap, node = min(under, key=lambda pair: pair[0], default=(np.inf, None))
        if gap <= _GRIP / 2:
            return node
        for item, label in self.labels.items():
            if label.box.holds(point):
                return item
        if self.curves:
            gaps = distances(along(self._controls, np.linspace(0, 1, 25)), np.array([point]))
            if gaps.min() <= _GRIP:
                return self.diagram.links[gaps.argmin()]
        return None


def by_importance(diagram: Diagram) -> list[Item]:
    """Ends and the links between them, then other nodes, then links; better chains first."""
    rank: Mapping[str, int] = {
        node: index for index, chain in reversed(list(enumerate(diagram.chains))) for node in chain
    }
    last = len(diagram.chains)
    nodes = sorted(diagram.nodes, key=lambda node: (not node.end, rank.get(node.id, last)))
    links = sorted(
        diagram.links, key=lambda x: max(rank.get(x.source, last), rank.get(x.target, last))
    )
    ends = [node for node in nodes if node.end]
    direct = [link for link in links if {link.source, link.target} <= {end.id for end in ends}]
    return list(dict.fromkeys([*ends, *direct, *nodes, *links]))


def framed(points: list[complex], size: float = 1) -> Box:
    """The box around `points`, with margins for their labels, magnified by `size`."""
    box, lists = Box.of(points), listed_columns(points)

    lanes = inner_lists(points)

    def margin(edge: float) -> float:
        # The name of an end with a wide fan of links has nowhere to go but outwards.
        usual = _MARGIN_FAN if lanes else _MARGIN_X
        return size * (_MARGIN_LIST if round(edge) in lists else usual)

    # The name of an end in a top corner has nowhere to go but up.
    corners = {complex(x, box.top) for x in (box.left, box.right) if round(x) not in lists}
    corner = not corners.isdisjoint(points)
    top, bottom = _MARGIN_BOTTOM if corner else _MARGIN_TOP, _MARGIN_BOTTOM
    if lanes and all(round(p.real) in lanes for p in points if p.imag in (box.top, box.bottom)):
        top = bottom = _MARGIN_LANE
    return Box(
        box.left - margin(box.left),
        box.top - size * top,
        box.right + margin(box.right),
        box.bottom + size * bottom,
    )


def fitting_scale(positions: Places, room: complex, size: float = 1) -> complex:
    """The scale at which the drawing fills `room`, without being stretched thin."""
    points = [complex(*position) for position in positions.values()]
    box, frame = Box.of(points), framed(points, size)
    x = (room.real - frame.width + box.width) / max(box.width, 1)
    y = (room.imag - frame.height + box.height) / max(box.height, 1)
    x = min(max(x, _LEAST_STRETCH), _MOST_STRETCH.real)
    return complex(x, min(max(y, _LEAST_STRETCH), _MOST_STRETCH.imag, 6 * x))


def _dot_size(centres: Points) -> float:
    """1, or less where nodes stand close."""
    if len(centres) < 2:
        return 1
    nearest = np.partition(np.abs(centres[:, None] - centres), 1, axis=1)[:, 1]
    return min(max(float(np.sort(nearest)[len(nearest) // 3]) / 40, 0.45), 1)
