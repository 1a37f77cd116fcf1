"""Finds each label a place where it covers no other label and no node, and few links."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from recap.export.diagram.geometry import FAN, Box, Floats, Points, along, cubic_weights
from recap.export.diagram.model import Link, Node
from recap.export.diagram.wording import (
    NODE_FONT,
    Measure,
    Wording,
    lane_wordings,
    link_wordings,
    node_wordings,
)

Item: TypeAlias = Node | Link

# Where a name may stand, in half sizes from its node, and what each place costs.
_SIDES = np.array([1j, -1j, 1, -1, 0.9 + 1j, -0.9 + 1j, 0.9 - 1j, -0.9 - 1j])
_SIDE_COSTS = np.array([0, 1.5, 3, 3, 4, 4, 5, 5])
# Where a link's label may stand: how far along it, and on it or to either side.
_STOPS = np.repeat([0.5, 0.43, 0.57, 0.36, 0.64, 0.29, 0.71, 0.22, 0.78, 0.15, 0.85], 3)
_SHIFTS = np.tile([0, -1, 1], len(_STOPS) // 3)
_STOP_COSTS = np.abs(_STOPS - 0.5) * 14 + np.abs(_SHIFTS) * 7
_SPACING = 6
_DOUBT = 7
_CROSSING_COST = 2.0
# Covering an arrowhead counts as covering this many points of a curve.
_ARROW_WEIGHT = 50
_FEW_LINKS = 30
# In a crowded drawing, a link's label that costs more would mislead more than it tells.
_MOST_COST = 11
_RETRIES = 5
_AIR = {Node: (-2, 0, 2, 0), Link: (-2, -1, 2, 1)}


class Label(NamedTuple):
    """`heading` is the direction of a link where its label stands."""

    box: Box
    wording: Wording
    heading: complex = 1


class _Options(NamedTuple):
    """Every wording of a label in every place. `boxes` has a row for each side of a box."""

    boxes: Floats
    costs: Floats
    wordings: tuple[Wording, ...]
    headings: Points


class Labeller:
    """Places the labels of one drawing."""

    def __init__(
        self,
        dots: Mapping[Node, Box],
        curves: Mapping[Link, Points],
        arrows: Sequence[complex],
        bounds: Box,
        measure: Measure,
    ) -> None:
        self._dots, self._bounds, self._measure = dots, bounds, measure
        self._curves = curves
        self._numbers = {link: number for number, link in enumerate(curves)}
        self._few = len(curves) <= _FEW_LINKS
        controls = np.array(list(curves.values()), dtype=complex).reshape(-1, 4)
        self._stops = along(controls, _STOPS)
        headings = along(controls, _STOPS + 0.01) - self._stops + 1e-9
        self._headings = headings / np.abs(headings)
        ink, owners = _ink(controls)
        heads = np.array([Box.around(arrow, 7, 7) for arrow in arrows]).reshape(-1, 4).T
        self._ink = np.hstack([ink, heads])
        self._inker = np.concatenate([owners, np.full(len(arrows), -1)])
        self._weights = np.where(self._inker < 0, _ARROW_WEIGHT, 1.0)
        self._roomy = self._few | _has_clearing(self._stops[:, ::3], ink, owners)
        self._fixed = list(dots.values())
        self._centres = np.array([dot.centre for dot in dots.values()], dtype=complex)
        self._lists = listed_columns(self._centres.tolist())
        self._lanes = inner_lists(self._centres.tolist())
        asked = {node.id for node in dots if node.end}
        self._direct = {link for link in curves if {link.source, link.target} <= asked}
        self._in_lanes = {
            link
            for link, controls in curves.items()
            if any(round(end.real) in self._lanes for end in controls[::3].tolist())
        }
        self._options: dict[Item, _Options] = {}

    def place(self, items: Sequence[Item]) -> dict[Item, Label]:
        """Labels for as many of `items` as fit, earlier ones first."""
        most = np.inf if self._few else _MOST_COST
        items = [item for item in items if isinstance(item, Node) or self._may_fit(item)]
        best = labels = self._place(items, self._fixed, most)
        for _ in range(_RETRIES if self._few else 0):
            if all(item in best or not self._options[item].wordings for item in items):
                break
            items = sorted(items, key=labels.__contains__)
            labels = self._place(items, self._fixed, most)
            best = max(best, labels, key=_worth)
        return best

    def _may_fit(self, link: Link) -> bool:
        return link in self._direct or link in self._in_lanes or self._roomy[self._numbers[link]]

    def reveal(self, items: Sequence[Item], labels: Mapping[Item, Label]) -> dict[Item, Label]:
        """`labels` with those of `items` added, over other labels and, at need, other nodes."""
        kept = {item: labels[item] for item in items if item in labels}
        added: dict[Item, Label] = {}
        for dots in (self._fixed, [self._dots[item] for item in items if isinstance(item, Node)]):
            shown = kept | added
            standing = dots + [label.box for label in shown.values()]
            added |= self._place([item for item in items if item not in shown], standing, np.inf)
        boxes = [label.box for label in added.values()]
        return added | {
            item: label for item, label in labels.items() if not any(map(label.box.overlaps, boxes))
        }

    def _place(self, items: Sequence[Item], standing: list[Box], most: float) -> dict[Item, Label]:
        taken = np.array(standing + [Box(0, 0, 0, 0)] * (len(items) + 1), dtype=float).T.copy()
        labels: dict[Item, Label] = {}
        for item in items:
            if item not in self._options:
                self._options[item] = (
                    self._node_options(item) if isinstance(item, Node) else self._link_options(item)
                )
            options = self._options[item]
            count = len(standing) + len(labels)
            limit = most if isinstance(item, Link) and item not in self._direct else np.inf
            if label := self._choose(item, options, taken[:, :count], limit):
                taken[:, count] = np.add(label.box, _AIR[type(item)])
                labels[item] = label
        return labels

    def _choose(self, item: Item, options: _Options, taken: Floats, most: float) -> Label | None:
        usable = np.flatnonzero(options.costs < most)
        if not len(usable):
            return None
        boxes = options.boxes[:, usable, None]
        reach = Box(*boxes[:2].min(axis=(1, 2)), *boxes[2:].max(axis=(1, 2)))
        free = ~_overlap(boxes, taken[:, _overlap(reach, taken)]).any(axis=1)
        if not free.any():
            return None
        usable, boxes = usable[free], boxes[:, free]
        near = _overlap(reach, self._ink)
        if isinstance(item, Link):
            near &= self._inker != self._numbers[item]
            # Other links that pass close to where the label meets its own leave it in doubt.
            stops = self._stops[self._numbers[item], usable % len(_STOPS), None]
            corner = np.array([stops.real, stops.imag])
            boxes[:2] = np.minimum(boxes[:2], corner - _DOUBT)
            boxes[2:] = np.maximum(boxes[2:], corner + _DOUBT)
        crossed = _overlap(boxes, self._ink[:, near]) @ self._weights[near]
        harm = np.minimum(crossed, 4 + crossed / 4)
        if isinstance(item, Link):  # Beside its own link and on another, it seems the other's.
            harm *= 1 + 3 * np.abs(_SHIFTS[usable % len(_STOPS)])
        costs = options.costs[usable] + _CROSSING_COST * harm
        if costs.min() >= most:
            return None
        choice = usable[costs.argmin()]
        wording, place = divmod(choice, len(options.headings))
        box = Box(*options.boxes[:, choice].tolist())
        return Label(box, options.wordings[wording], complex(options.headings[place]))

    def _node_options(self, node: Node) -> _Options:
        wordings = node_wordings(node.label, node.end, not self._few, self._measure)
        x, y, loss = _halves(wordings)
        dot = self._dots[node]
        gap = dot.width / 2 + 0.5
        centres = dot.centre + _SIDES.real * (x + gap * (_SIDES.imag == 0))
        centres = centres + 1j * _SIDES.imag * (y + gap)
        costs = loss + _SIDE_COSTS
        if not node.end and (outwards := self._lists.get(round(dot.centre.real))):
            fits = (2 * y <= self._row_height(dot.centre)) & (outwards == _SIDES)
            costs = np.where(fits, costs, np.inf)
        elif not node.end and round(dot.centre.real) in self._lanes:
            fits = (2 * y <= self._row_height(dot.centre)) & (_SIDES.imag == 0)
            costs = np.where(fits, loss + 30 * (_SIDES.real < 0), np.inf)
        return self._bounded(centres, costs, wordings, _SIDES)

    def _link_options(self, link: Link) -> _Options:
        in_lane = link in self._in_lanes or bool(self._lanes and link in self._direct)
        wordings = (lane_wordings if in_lane else link_wordings)(link.facts, self._measure)
        x, y, loss = _halves(wordings)
        number = self._numbers[link]
        headings = self._headings[number]
        aside = np.abs(headings.imag) * x + np.abs(headings.real) * y + 1
        centres = self._stops[number] + 1j * headings * _SHIFTS * aside
        costs = loss + _STOP_COSTS
        ends = self._curves[link][::3].tolist()
        first, last = (round(end.real) in self._lists for end in ends)
        if in_lane:
            costs = np.where(_SHIFTS == 0, loss + self._from_lane(link, centres) / 100, np.inf)
        elif first != last:  # Links that fan out to a list are easiest to tell apart beside it.
            fits = (2 * y <= self._row_height(ends[last])) & (_SHIFTS == 0)
            costs = np.where(fits, loss + np.abs(_STOPS - (0.78 if last else 0.22)) * 40, np.inf)
        return self._bounded(centres, costs, wordings, headings)

    def _from_lane(self, link: Link, centres: Points) -> Floats:
        """Labels line up beside their list, where links are furthest apart."""
        ends = [end for end in self._curves[link][::3].tolist() if round(end.real) in self._lanes]
        return np.asarray(np.abs(centres - np.mean(ends or self._curves[link])))

    def _row_height(self, point: complex) -> float:
        """The room for the labels of the listed node at `point`: one line at least."""
        return max(float(np.partition(np.abs(self._centres - point), 1)[1]), NODE_FONT.line_height)

    def _bounded(
        self, centres: Points, costs: Floats, wordings: tuple[Wording, ...], headings: Points
    ) -> _Options:
        x, y, _ = _halves(wordings)
        boxes = np.array([centres.real - x, centres.imag - y, centres.real + x, centres.imag + y])
        boxes = boxes.reshape(4, -1)
        left, top, right, bottom = self._bounds
        inside = (boxes[0] >= left) & (boxes[1] >= top) & (boxes[2] <= right) & (boxes[3] <= bottom)
        return _Options(boxes, np.where(inside, costs.ravel(), np.inf), wordings, headings)


def listed_columns(points: Sequence[complex]) -> dict[int, int]:
    """The x of each outer column whose names are best listed beside it, and on which side."""
    crowd = Counter(round(point.real) for point in points)
    outer = {min(crowd): -1, max(crowd): 1} if crowd else {}
    return {x: side for x, side in outer.items() if crowd[x] > 5}


def inner_lists(points: Sequence[complex]) -> set[int]:
    """The x of each other long column. Its names, and its links' labels, lie on their links."""
    crowd = Counter(round(point.real) for point in points)
    return {x for x, count in crowd.items() if count > FAN and min(crowd) < x < max(crowd)}


def _halves(wordings: Iterable[Wording]) -> Floats:
    """Half widths, half heights and losses, each as a column."""
    table = np.array([(w.width / 2, w.height / 2, w.loss) for w in wordings]).reshape(-1, 3)
    return table.T[:, :, None]


def _ink(controls: Points) -> tuple[Floats, Floats]:
    """Points along all curves, as boxes without size, and the number of each one's curve."""
    counts = np.minimum(np.abs(np.diff(controls)).sum(axis=1) // _SPACING + 1, 200).astype(int)
    owners = np.repeat(np.arange(len(controls)), counts)
    t = (np.arange(len(owners)) - (np.cumsum(counts) - counts)[owners]) / counts[owners]
    points = (cubic_weights(t) * controls[owners]).sum(axis=1)
    return np.array([points.real, points.imag] * 2), owners.astype(float)


def _has_clearing(stops: Points, ink: Floats, owners: Floats) -> NDArray[np.bool_]:
    """Whether each curve is alone at one of its stops: a quick way to skip hopeless labels."""

    def cell(x: Floats, y: Floats) -> Floats:
        return np.asarray(np.floor(x / 30) * 2**20 + np.floor(y / 12))

    cells = cell(ink[0], ink[1])
    order = np.argsort(cells, kind="stable")
    cells, owners = cells[order], owners[order]
    shared = cells[1:][(np.diff(cells) == 0) & (np.diff(owners) != 0)]
    return np.asarray(~np.isin(cell(stops.real, stops.imag), shared).all(axis=1))


def _overlap(a: Box | Floats, b: Floats) -> NDArray[np.bool_]:
    return np.asarray((a[0] < b[2]) & (b[0] < a[2]) & (a[1] < b[3]) & (b[1] < a[3]))


def _worth(labels: Mapping[Item, Label]) -> tuple[int, int]:
    return sum(isinstance(item, Node) for item in labels), len(labels)
