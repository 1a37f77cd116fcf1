"""The course of each link: one cubic curve, bent where it would run through a node."""

import numpy as np
from numpy.typing import NDArray

from recap.export.diagram.geometry import FAN, Box, Floats, Points, along, cubic_weights, distances

_CORNERS = np.linspace(0, 1, 9)
_THIRDS = np.linspace(0, 1, 4)
_MANY_LINKS = 40
# How far each of the two inner controls moves sideways, and how near to its node it is.
_ARCS = [(s * d, s * d, 0.3) for d in (16, 30, 46, 66, 92) for s in (-1, 1)]
_DETOURS = [
    (a, b, inset)
    for a in (-130, -80, -45, -20, 0, 20, 45, 80, 130)
    for b in (-130, -80, -45, -20, 0, 20, 45, 80, 130)
    for inset in (0.1, 0.33)
]


def curves_of(centres: Points, radii: Floats, pairs: NDArray[np.intp], bounds: Box) -> Points:
    """Four control points for each pair of node numbers."""
    start, end = centres[pairs[:, 0]], centres[pairs[:, 1]]
    controls = start[:, None] + (end - start)[:, None] * _THIRDS
    _flow(controls, pairs)
    loops = pairs[:, 0] == pairs[:, 1]
    controls[loops, 1:3] += np.array([-48 - 64j, 48 - 64j])

    few = len(pairs) <= _MANY_LINKS
    wanted = radii + (14 if few else 4)
    gaps = distances(along(controls, _CORNERS), centres)
    np.put_along_axis(gaps, pairs, np.inf, axis=1)
    bends = np.array(_ARCS + _DETOURS if few else _ARCS[:6])
    offsets = np.zeros((len(bends), 4))
    offsets[:, 1:3] = bends[:, :2]
    shares = np.tile(_THIRDS, (len(bends), 1))
    shares[:, 1], shares[:, 2] = bends[:, 2], 1 - bends[:, 2]
    effort = np.abs(offsets).sum(axis=1) / 12 + np.abs(bends[:, 0] - bends[:, 1]) / 8
    # In a crowd, a link that meets many nodes has no way round, and is clearer straight.
    blockers = (gaps < wanted).sum(axis=1)
    for link in np.flatnonzero((blockers > 0) & (few | (blockers < 3)) & (start != end)):
        chord = end[link] - start[link]
        tries = start[link] + chord * shares + 1j * chord / abs(chord) * offsets
        near = gaps[link] < (150 if few else 50)
        lines = along(tries, _CORNERS)
        costs = _harm(distances(lines, centres[near]), radii[near], wanted[near]) + effort
        costs += 60 * _leaves(lines, bounds)
        if costs.min() < _harm(gaps[link], radii, wanted):
            controls[link] = tries[costs.argmin()]
    return np.asarray(controls)


def _flow(controls: Points, pairs: NDArray[np.intp]) -> None:
    """A link alone on its side of a node meets it level, so that a path reads as one line."""
    chord = controls[:, 3] - controls[:, 0]
    sides = 2 * pairs + np.stack([chord.real > 0, chord.real < 0], axis=1)
    crowd = np.bincount(sides.ravel(), minlength=2 * pairs.max(initial=0) + 2)
    level = (crowd[sides] == 1) & (np.abs(chord.imag) < 6 * np.abs(chord.real))[:, None]
    for end, (control, node, sign) in enumerate([(1, 0, 1), (2, 3, -1)]):
        rows = level[:, end]
        controls[rows, control] = controls[rows, node] + sign * 0.4 * chord.real[rows]
        # Of a wide fan each keeps its own lane for most of the way, which has room for a label.
        rows = rows & (crowd[sides[:, 1 - end]] > FAN)
        start, way = controls[rows, node], sign * chord[rows]
        controls[rows, control] = start + 0.6 * way.real
        controls[rows, 3 - control] = start + 0.93 * way.real + 0.05j * way.imag


def _harm(gaps: Floats, radii: Floats, wanted: Floats) -> Floats:
    return np.asarray((4 * np.maximum(wanted - gaps, 0) + 200 * (gaps < radii + 3)).sum(axis=-1))


def _leaves(lines: Points, bounds: Box) -> NDArray[np.bool_]:
    offset = lines - bounds.centre
    outside = (abs(offset.real) > bounds.width / 2 - 8) | (abs(offset.imag) > bounds.height / 2 - 8)
    return np.asarray(outside.any(axis=1))


def points_at(controls: Points, reach: Floats) -> Points:
    """The point of each curve that is `reach` away from its start."""
    t = np.full(len(controls), 0.1)
    for _ in range(7):
        points = (cubic_weights(t) * controls).sum(axis=1)
        t = np.minimum(t * (reach / (np.abs(points - controls[:, 0]) + 1e-9)) ** 0.75, 0.6)
    return np.asarray((cubic_weights(t) * controls).sum(axis=1))
