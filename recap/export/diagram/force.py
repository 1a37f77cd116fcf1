"""The force layout: springs between all nodes, as long as the way between them."""

import numpy as np

from recap.export.diagram.geometry import COLUMN, ROW, Points
from recap.export.diagram.layers import neighbours_of, poles_of, steps_from
from recap.export.diagram.model import Diagram

_ROUNDS = 40
_GOLDEN_ANGLE = 2.399963


def force(diagram: Diagram) -> dict[str, complex]:
    neighbours = neighbours_of(diagram)
    ids = list(neighbours)
    reach = [steps_from([node], neighbours) for node in ids]
    apart = max(max(steps.values()) for steps in reach) + 1
    lengths = np.array([[steps.get(node, apart) for node in ids] for steps in reach], dtype=float)
    weights = np.divide(1, lengths**2, out=np.zeros_like(lengths), where=lengths > 0)
    poles = [ids.index(pole) for pole in poles_of(diagram, neighbours)]
    if len(poles) == 2:  # A long, stiff spring makes room between the ends.
        lengths[poles, poles[::-1]] = max(lengths[poles[0], poles[1]], 2 + len(ids) ** 0.5 / 2)
        weights[poles, poles[::-1]] = len(ids) / 2

    # Classical scaling starts the springs untangled; the spiral parts nodes that are alike.
    squares = lengths**2 - (lengths**2).mean(axis=0)
    values, vectors = np.linalg.eigh((squares.mean(axis=1, keepdims=True) - squares) / 2)
    axes = (vectors * np.sqrt(np.abs(values)))[:, ::-1]
    points = axes[:, 0] + 1j * axes[:, min(1, len(ids) - 1)]
    points += 0.1 * np.exp(1j * _GOLDEN_ANGLE * np.arange(len(ids)))
    for _ in range(_ROUNDS):
        gaps = points[:, None] - points
        stretch = lengths / (np.abs(gaps) + 1e-9) - 1
        points += 0.7 * (weights * stretch * gaps).sum(axis=1) / (weights.sum(axis=1) + 1e-9)

    across = (points[poles[1]] if len(poles) == 2 else points.mean()) - points[poles[0]]
    points = (points - points[poles[0]]) * np.exp(-1j * np.angle(across))
    if len(poles) == 1:  # Most links meet at the centre, so the inner ring needs the most room.
        points = 1.4 * points / np.sqrt(np.abs(points) + 1e-9)
    if ids[poles[-1]] in neighbours[ids[poles[0]]]:  # Keep the way clear for their own link.
        aside = np.copysign(0.35, points.imag)
        aside[poles] = 0
        points += 1j * aside
    points = _parted(points)
    return {
        node: complex(point.real * COLUMN * 1.2, point.imag * ROW * 1.6)
        for node, point in zip(ids, points.tolist(), strict=True)
    }


def _parted(points: Points, least: float = 0.7) -> Points:
    """Pushes apart nodes that the springs left too close for their names."""
    for _ in range(_ROUNDS // 3):
        gaps = points[:, None] - points
        sizes = np.abs(gaps) + 1e-9
        points = points + 0.4 * (gaps / sizes * np.maximum(least - sizes, 0)).sum(axis=1)
    return points
