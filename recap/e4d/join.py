"""Simple paths as an array join.

For each length, sets of entities grow from both ends, the cheaper side first, until they meet.
Walking back out keeps only the edges that lie on a walk between the ends: one *layer* of edges
for each hop. Joining the layers then lists the paths in canonical order. Layers are never larger
than the graph, and the join runs in pieces of known size, so memory stays bounded at any k.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from recap.e4d.limits import PathLimits
from recap.model.adjacency import Adjacency
from recap.model.answer import Cause
from recap.model.arrays import Ints, Mask, distinct, row_keys, spans
from recap.model.paths import PAD, PathSet
from recap.model.steps import turned
from recap.remedies import Remedy
from recap.run import Run

_ROWS_AT_ONCE = 200_000


class _Layer(NamedTuple):
    """Edges of one hop, sorted by start, end and step."""

    starts: Ints
    ends: Ints
    steps: Ints

    def where(self, keep: Mask | Ints) -> "_Layer":
        return _Layer(self.starts[keep], self.ends[keep], self.steps[keep])


def paths_by_length(
    graph: Adjacency, first: str, last: str, limits: PathLimits, run: Run
) -> Iterator[PathSet]:
    """Everything found so far, after each length from 1 to k. Always yields at least once."""
    found = _Found(graph, limits.k)
    source, target = graph.terms.find(first), graph.terms.find(last)
    via = None if limits.via in (None, first, last) else graph.terms.find(limits.via or "")
    if min(source, target, via or 0) < 0:
        yield found.paths()
        return
    meeting = _Meeting(graph, source, target, limits)
    for length in range(1, limits.k + 1):
        stopped = run.should_stop() or not found.take(
            meeting.layers(length), via, limits.max_paths, run
        )
        yield found.paths()
        if stopped:
            return


def join_paths(graph: Adjacency, first: str, last: str, limits: PathLimits, run: Run) -> PathSet:
    *_, paths = paths_by_length(graph, first, last, limits, run)
    return paths


class _Meeting:
    """The entities within reach of each end, grown on demand and shared by all lengths."""

    def __init__(self, graph: Adjacency, source: int, target: int, limits: PathLimits) -> None:
        self.graph = graph
        self.max_degree = limits.max_degree
        self.barred = np.concatenate([[source, target], graph.terms.numbers(limits.avoid)])
        self.ahead: list[Ints] = [np.array([source])]
        self.behind: list[Ints] = [np.array([target])]

    def layers(self, length: int) -> list[_Layer]:
        """The edges on walks of this length, hop by hop; none if there is no such walk."""
        while len(self.ahead) + len(self.behind) <= length:
            side = min(self.ahead, self.behind, key=lambda reach: self._cost(reach[-1]))
            side.append(self._next_to(side[-1]))
        layers = [self._between(self.ahead[-1], self.behind[-1])]
        if not len(layers[0].steps):
            return []
        for entities in self.ahead[-2::-1]:
            layers.insert(0, self._between(entities, distinct(layers[0].starts)))
        for entities in self.behind[-2::-1]:
            layers.append(self._between(distinct(layers[-1].ends), entities))
        return layers

    def _cost(self, entities: Ints) -> int:
        return int(self.graph.degrees(entities).sum())

    def _marked(self, entities: Ints) -> Mask:
        marks = np.zeros(len(self.graph.terms), dtype=np.bool_)
        marks[entities] = True
        return marks

    def _next_to(self, entities: Ints) -> Ints:
        marks = self._marked(self.graph.neighbour[self.graph.links(entities)[1]])
        marks[self.barred] = False
        reached = np.flatnonzero(marks)
        if self.max_degree is None:
            return reached
        return reached[self.graph.degrees(reached) <= self.max_degree]

    def _between(self, starts: Ints, ends: Ints) -> _Layer:
        backwards = self._cost(ends) < self._cost(starts)
        scanned, wanted = (ends, starts) if backwards else (starts, ends)
        owner, links = self.graph.links(scanned)
        hit = self._marked(wanted)[self.graph.neighbour[links]]
        owner, links = owner[hit], links[hit]
        of_link, steps = self.graph.steps(links)
        near, far = scanned[owner[of_link]], self.graph.neighbour[links[of_link]]
        if not backwards:
            return _Layer(near, far, steps)
        layer = _Layer(far, near, turned(steps))
        return layer.where(np.lexsort(layer[::-1]))


class _Found:
    """The rows listed so far."""

    def __init__(self, graph: Adjacency, k: int) -> None:
        self.graph = graph
        self.k = k
        self.pieces: list[Ints] = []
        self.count = 0

    def take(self, layers: list[_Layer], via: int | None, most: int, run: Run) -> bool:
        """Add the paths in these layers. False if that was stopped short."""
        if not layers:
            return True
        start = len(self.pieces)
        choices = [layers] if via is None else _through(layers, via)
        for choice in choices:
            if not self._take_all(_without_dead_ends(choice), most, run):
                return False
        if via is not None and self.pieces[start:]:
            rows = np.concatenate(self.pieces[start:])
            self.pieces[start:] = [rows[np.argsort(row_keys(rows))]]
        return True

    def _take_all(self, layers: list[_Layer], most: int, run: Run) -> bool:
        for rows in _joined(layers):
            room = most - self.count
            if len(rows):
                self.pieces.append(rows[:room])
                self.count += min(len(rows), room)
                if len(rows) > room:
                    run.gap(
                        Cause.PATH_LIMIT,
                        f"The search stopped at its limit of {most:,} paths; shorter paths came "
                        "first.",
                        Remedy("lower {}", "k"),
                        Remedy("set {}", "max_degree"),
                        Remedy("raise {}", "max_paths"),
                    )
                    return False
            if run.should_stop():
                return False
        return True

    def paths(self) -> PathSet:
        nodes = np.full((self.count, self.k + 1), PAD, dtype=np.int32)
        steps = np.full((self.count, self.k), PAD, dtype=np.int32)
        row = 0
        for piece in self.pieces:
            rows, length = slice(row, row + len(piece)), piece.shape[1] // 2
            nodes[rows, 0] = piece[:, 0]
            nodes[rows, 1 : length + 1] = piece[:, 1::2]
            steps[rows, :length] = piece[:, 2::2]
            row += len(piece)
        return PathSet(self.graph.terms, nodes, steps)


def _joined(layers: list[_Layer]) -> Iterator[Ints]:
    """Paths piece by piece, depth first. Rows are `source, entity, step, entity, step…`.

    Empty pieces come between, so that the caller can stop a join that finds nothing.
    """
    source = layers[0].starts[:1]
    # For each edge of one layer, the range of the next layer's edges that go on from it.
    tips = [source, *(layer.ends for layer in layers[:-1])]
    firsts = [layer.starts.searchsorted(at) for layer, at in zip(layers, tips, strict=True)]
    sizes = [
        layer.starts.searchsorted(at, side="right") - first
        for layer, at, first in zip(layers, tips, firsts, strict=True)
    ]

    def extended(rows: Ints, arrivals: Ints, hop: int) -> Iterator[Ints]:
        first, counts = firsts[hop][arrivals], sizes[hop][arrivals]
        for piece in _pieces(counts):
            owner, edge = spans(first[piece], counts[piece])
            grown, reached = rows[piece].take(owner, axis=0), layers[hop].ends[edge]
            grown[:, 2 * hop + 1], grown[:, 2 * hop + 2] = reached, layers[hop].steps[edge]
            if hop == len(layers) - 1:
                yield grown
                continue
            if hop > 1:
                fresh = (grown[:, 1 : 2 * hop - 1 : 2] != reached[:, None]).all(axis=1)
                grown, edge = grown.compress(fresh, axis=0), edge[fresh]
            yield grown[:0]
            yield from extended(grown, edge, hop + 1)

    start = np.empty((len(source), 2 * len(layers) + 1), dtype=np.int32)
    start[:, 0] = source
    return extended(start, np.arange(len(source)), 0)


def _pieces(counts: Ints) -> list[slice]:
    """Cut the rows where the size of their join passes each multiple of `_ROWS_AT_ONCE`."""
    sizes = np.cumsum(counts)
    if not len(sizes) or sizes[-1] <= _ROWS_AT_ONCE:
        return [slice(None)]
    cuts = [0, *(np.flatnonzero(np.diff(sizes // _ROWS_AT_ONCE)) + 1).tolist(), len(counts)]
    return [slice(cuts[i], cuts[i + 1]) for i in range(len(cuts) - 1)]


def _through(layers: list[_Layer], via: int) -> list[list[_Layer]]:
    """One set of layers for each place that `via` can have on the path."""
    return [
        _pruned([*layers[:hop], layer.where(layer.ends == via), *layers[hop + 1 :]])
        for hop, layer in enumerate(layers[:-1])
    ]


def _without_dead_ends(layers: list[_Layer]) -> list[_Layer]:
    """An entity that every walk passes at one place can be nowhere else on a simple path.

    Without this, two leaves of one hub would try every long walk that returns to the hub.
    """
    if len(layers) < 5:
        return layers
    for place in range(len(layers) - 1):
        ends = layers[place].ends
        if len(ends) and (ends == ends[0]).all():
            layers = _pruned(
                [
                    layer if hop == place else layer.where(layer.ends != ends[0])
                    for hop, layer in enumerate(layers)
                ]
            )
    return layers


def _pruned(layers: list[_Layer]) -> list[_Layer]:
    """Only the edges that are still on a walk from end to end."""
    kept = list(layers)
    for hop in range(1, len(kept)):
        kept[hop] = kept[hop].where(np.isin(kept[hop].starts, kept[hop - 1].ends))
    for hop in reversed(range(len(kept) - 1)):
        kept[hop] = kept[hop].where(np.isin(kept[hop].ends, kept[hop + 1].starts))
    return kept
