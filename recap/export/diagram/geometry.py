"""Points, boxes and cubic curves. Within the package a point is a complex number, y downwards."""

from collections.abc import Collection
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Positions: TypeAlias = dict[str, tuple[float, float]]
Points: TypeAlias = NDArray[np.complex128]
Floats: TypeAlias = NDArray[np.float64]

# The room that a layout gives each node, in the units of `Positions`.
COLUMN = 190.0
ROW = 84.0
FAN = 8
"""A column of more nodes is drawn as a list, with one line of text for each label."""


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, centre: complex, width: float, height: float) -> "Box":
        x, y = centre.real, centre.imag
        return cls(x - width / 2, y - height / 2, x + width / 2, y + height / 2)

    @classmethod
    def of(cls, points: Collection[complex]) -> "Box":
        xs, ys = [p.real for p in points] or [0.0], [p.imag for p in points] or [0.0]
        return cls(min(xs), min(ys), max(xs), max(ys))

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def centre(self) -> complex:
        return complex(self.left + self.right, self.top + self.bottom) / 2

    def grown(self, by: float) -> "Box":
        return Box(self.left - by, self.top - by, self.right + by, self.bottom + by)

    def holds(self, point: complex) -> bool:
        return self.left <= point.real <= self.right and self.top <= point.imag <= self.bottom

    def overlaps(self, other: "Box") -> bool:
        across = self.left < other.right and other.left < self.right
        return across and self.top < other.bottom and other.top < self.bottom


def stretched(point: complex, scale: complex) -> complex:
    """`point` with x multiplied by the real part of `scale`, and y by the imaginary part."""
    return complex(point.real * scale.real, point.imag * scale.imag)


def cubic_weights(t: Floats) -> Floats:
    """For each t, the share of the four control points in a cubic curve's point."""
    s = 1 - t
    return np.stack([s**3, 3 * s * s * t, 3 * s * t * t, t**3], axis=-1)


def along(controls: Points, t: Floats) -> Points:
    """The points at each `t` of each cubic curve, whose four controls are the last axis."""
    return np.asarray(np.einsum("...c,tc->...t", controls, cubic_weights(t)))


def distances(lines: Points, points: Points) -> Floats:
    """How far each of `points` is from each polyline: (lines, corners) gives (lines, points)."""
    start, step = lines[:, :-1, None], np.diff(lines)[:, :, None]
    x, y = points.real - start.real, points.imag - start.imag
    share = (x * step.real + y * step.imag) / (step.real**2 + step.imag**2 + 1e-9)
    share = np.minimum(np.maximum(share, 0), 1)
    x -= share * step.real
    y -= share * step.imag
    return np.asarray(np.sqrt((x * x + y * y).min(axis=1)))
