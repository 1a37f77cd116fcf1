"""Where the nodes go: afresh, or around those that already have a place."""

from collections.abc import Mapping
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from recap.export.diagram.force import force
from recap.export.diagram.geometry import COLUMN, ROW, Floats, Points, Positions, distances
from recap.export.diagram.layered import layered
from recap.export.diagram.layers import neighbours_of, steps_from
from recap.export.diagram.model import Diagram

Layout: TypeAlias = Literal["layered", "force"]
Places: TypeAlias = Mapping[str, tuple[float, float]]

_LAYOUTS = {"layered": layered, "force": force}
_CLEAR_X, _CLEAR_Y = COLUMN * 0.7, ROW * 0.68
_CLEAR_OF_LINKS = 24
_NEAREST_TRIED = 32
# A position farther out, or not a number, comes from a damaged file.
_FARTHEST = 1e6


def arrange(
    diagram: Diagram,
    layout: Layout = "layered",
    earlier: Places | None = None,
    wishes: Places | None = None,
) -> Positions:
    """A position for each node, the same on every call.

    Nodes in `earlier` stay exactly there. The others go to a free place: the one in `wishes`,
    or else near where `layout` would put them beside their neighbours.
    """
    earlier, wishes = earlier or {}, wishes or {}
    placed = {node.id: complex(*earlier[node.id]) for node in diagram.nodes if node.id in earlier}
    placed = {node: point for node, point in placed.items() if abs(point) < _FARTHEST}
    if len(placed) < len(diagram.nodes):
        fresh = _LAYOUTS[layout](diagram)
        if all(abs(fresh[node] - point) < 1e-6 for node, point in placed.items()) and not any(
            node in wishes for node in fresh if node not in placed
        ):
            placed = fresh | placed
        else:
            _add(diagram, placed, fresh, wishes)
    return {node.id: (placed[node.id].real, placed[node.id].imag) for node in diagram.nodes}


def _add(
    diagram: Diagram, placed: dict[str, complex], fresh: dict[str, complex], wishes: Places
) -> None:
    neighbours = neighbours_of(diagram)
    standing = list(placed.values())
    if sum(point.imag * fresh[node].imag for node, point in placed.items()) < 0:
        fresh = {node: point.conjugate() for node, point in fresh.items()}
    for node in neighbours:
        if node in wishes and node not in placed:
            wish = complex(*wishes[node])
            if all(abs(wish - point) >= ROW / 2 for point in standing):
                placed[node] = wish
    for node in dict.fromkeys([*steps_from(placed, neighbours), *neighbours]):
        if node in placed:
            continue
        anchors = [other for other in neighbours[node] if other in placed]
        if leaf := len(neighbours[node]) == len(anchors) == 1:
            wish = placed[anchors[0]] + np.sign((fresh[node] - fresh[anchors[0]]).real) * COLUMN / 2
        else:
            wish = fresh[node] + sum(placed[n] - fresh[n] for n in anchors) / max(len(anchors), 1)
        placed[node] = _free_place(complex(wish), leaf, anchors, placed, diagram)


def _free_place(
    wish: complex, leaf: bool, anchors: list[str], placed: dict[str, complex], diagram: Diagram
) -> complex:
    """The place nearest to `wish` that is clear of nodes and, if one is close, of links.

    The links to `anchors` should cross few others.
    """
    points = np.array(list(placed.values()), dtype=complex)
    reach = 6
    while True:
        steps = np.arange(-reach, reach + 1)
        moves = (steps[:, None] * COLUMN / 2 + 1j * steps * ROW * 0.35).ravel()
        # A path's nodes keep their order from left to right. A leaf may go to any side.
        costs = np.hypot(moves.real * (1 if leaf else 4), moves.imag * 1.3)
        gaps = (wish + moves)[:, None] - points
        free = ~((np.abs(gaps.real) < _CLEAR_X) & (np.abs(gaps.imag) < _CLEAR_Y)).any(axis=1)
        if free.any():
            break
        reach *= 2
    best = np.flatnonzero(free)[np.argsort(costs[free], kind="stable")[:_NEAREST_TRIED]]
    lines = [
        (placed[link.source], placed[link.target])
        for link in diagram.links
        if link.source in placed and link.target in placed
    ]
    if lines:
        spots = np.asarray(wish + moves[best], dtype=complex)
        on_link = distances(np.array(lines), spots).min(axis=0) < _CLEAR_OF_LINKS
        tied = np.array([placed[anchor] for anchor in anchors[:4]], dtype=complex)
        costs[best] += (on_link + 1.5 * _crossings(spots, tied, np.array(lines))) * ROW
    return complex(wish + moves[best[costs[best].argmin()]])


def _crossings(spots: Points, anchors: Points, lines: Points) -> Floats:
    """For each spot, how many times its straight ways to `anchors` would cross `lines`."""

    def parts(a: Points, b: Points, c: Points, d: Points) -> NDArray[np.bool_]:
        across = (b - a).conjugate()
        return np.asarray((across * (c - a)).imag * (across * (d - a)).imag < -1e-6)

    a, b = spots[:, None, None], anchors[:, None]
    c, d = lines.T
    return np.asarray((parts(a, b, c, d) & parts(c, d, a, b)).sum(axis=(1, 2)), dtype=float)
