"""Where the nodes go: afresh, or around those that already have a place."""

from collections.abc import Mapping
from typing import Literal, TypeAlias

import numpy as np

from recap.export.diagram.force import force
from recap.export.diagram.geometry import COLUMN, ROW, Positions, distances
from recap.export.diagram.layered import layered
from recap.export.diagram.layers import neighbours_of, steps_from
from recap.export.diagram.model import Diagram

Layout: TypeAlias = Literal["layered", "force"]
Places: TypeAlias = Mapping[str, tuple[float, float]]

_LAYOUTS = {"layered": layered, "force": force}
_CLEAR_X, _CLEAR_Y = COLUMN * 0.7, ROW * 0.68
_CLEAR_OF_LINKS = 24
_NEAREST_TRIED = 24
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
    for node in neighbours:
        if node in wishes and node not in placed:
            wish = complex(*wishes[node])
            if all(abs(wish - point) >= ROW / 2 for point in standing):
                placed[node] = wish
    for node in dict.fromkeys([*steps_from(placed, neighbours), *neighbours]):
        if node in placed:
            continue
        anchors = [other for other in neighbours[node] if other in placed]
        if len(neighbours[node]) == len(anchors) == 1:
            wish = placed[anchors[0]] + np.sign((fresh[node] - fresh[anchors[0]]).real) * COLUMN / 2
        else:
            wish = fresh[node] + sum(placed[n] - fresh[n] for n in anchors) / max(len(anchors), 1)
        placed[node] = _free_place(complex(wish), placed, diagram)


def _free_place(wish: complex, placed: dict[str, complex], diagram: Diagram) -> complex:
    """The place nearest to `wish` that is clear of nodes and, if one is close, of links."""
    points = np.array(list(placed.values()), dtype=complex)
    reach = 4
    while True:
        steps = np.arange(-reach, reach + 1)
        moves = (steps[:, None] * COLUMN / 2 + 1j * steps * ROW * 0.35).ravel()
        # Rows are cheaper than columns, so that a path's nodes keep their order.
        costs = np.hypot(moves.real, moves.imag * 1.3)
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
        costs[best] += on_link * ROW
    return complex(wish + moves[best[costs[best].argmin()]])
