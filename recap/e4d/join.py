"""Simple paths as an array join.

For each length, sets of entities grow from both ends, the cheaper side first, until they meet.
Walking back out keeps only the edges that lie on a walk between the ends: one *layer* of edges
for each hop. Joining the layers then lists the paths in canonical order. Layers are never larger
than the graph, and the join runs in pieces of known size, so memory stays bounded at any k.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from recap.e4d.limits import PathLimits
from recap.model.adjacency import Adjacency
from recap.model.answer import Cause
from recap.model.arrays import Ints, Mask, distinct, spans
from recap.model.paths import PAD, PathSet
from recap.model.steps import turned
from recap.remedies import Remedy
from recap.run import Run

_ROWS_AT_ONCE = 200_000
_TERMS_FOR_A_SEARCH = 500
"""Clearing the marks of so many terms takes about as long as one binary search."""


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


class _Reach:
    """Sorted entities. What is read of them is kept, since the next length needs it again."""

    def __init__(self, graph: Adjacency, entities: Ints) -> None:
        self.graph, self.entities = graph, entities
        self._first = graph.link_start[entities]
        self._degrees = graph.link_start[entities + 1] - self._first
        self.cost = int(self._degrees.sum())

    @cached_property
    def links(self) -> tuple[Ints, Ints, Ints]:
        """Every link: (index into `entities`, link, neighbour)."""
        owner, links = spans(self._first, self._degrees)
        return owner, links, self.graph.neighbour[links]

    def neighbours(self) -> Ints:
        if len(self.entities) == 1:
            return self._own_neighbours()
        return distinct(self.links[2])

    def links_to(self, others: Ints) -> tuple[Ints, Ints]:
        """Those that lead to one of the sorted `others`: (own entity, link)."""
        if len(self.entities) == 1:  # A hub's links are searched, not read.
            own = self._own_neighbours()
            places = own.searchsorted(others)
            links = places[own.take(places, mode="clip") == others] + self._first[0]
            return self.entities.repeat(len(links)), links
        owner, links, neighbours = self.links
        hits = _among(neighbours, others, len(self.graph.terms)).nonzero()[0]
        return self.entities[owner[hits]], links[hits]

    def cost_of_links_to(self, others: "_Reach") -> int:
        return len(others.entities) if len(self.entities) == 1 else self.cost

    def _own_neighbours(self) -> Ints:
        return self.graph.neighbour[self._first[0] : self._first[0] + self.cost]


def _among(values: Ints, ordered: Ints, terms: int) -> Mask:
    """A mask over all terms is quickest, but only worth making for enough values."""
    if len(values) * _TERMS_FOR_A_SEARCH < terms:
        found: Mask = ordered.take(ordered.searchsorted(values), mode="clip") == values
        return found
    marks = np.zeros(terms, dtype=np.bool_)
    marks[ordered] = True
    return marks.take(values)


class _Meeting:
    """The entities within reach of each end, grown on demand and shared by all lengths."""

    def __init__(self, graph: Adjacency, source: int, target: int, limits: PathLimits) -> None:
        self.graph = graph
        self.max_degree = limits.max_degree
        self.ends = source, target
        self.avoided = np.sort(graph.terms.numbers(limits.avoid)) if limits.avoid else None
        self.ahead, self.behind = ([self._reach(np.array([end], np.int32))] for end in self.ends)

    def layers(self, length: int) -> list[_Layer]:
        """The edges on walks of this length, hop by hop; none if there is no such walk."""
        while len(self.ahead) + len(self.behind) <= length:
            side = self.ahead if self.ahead[-1].cost <= self.behind[-1].cost else self.behind
            side.append(self._next_to(side[-1]))
        if (middle := self._between(self.ahead[-1], self.behind[-1])) is None:
            return []
        layers = [middle]
        for reach in self.ahead[-2::-1]:
            layers.insert(0, self._edges(reach, self._reach(distinct(layers[0].starts))))
        for reach in self.behind[-2::-1]:
            layers.append(self._edges(self._reach(distinct(layers[-1].ends)), reach))
        return layers

    def _reach(self, entities: Ints) -> _Reach:
        return _Reach(self.graph, entities)

    def _next_to(self, reach: _Reach) -> _Reach:
        reached = reach.neighbours()
        open_ = (reached != self.ends[0]) & (reached != self.ends[1])
        if self.avoided is not None and len(self.avoided):
            open_ &= ~_among(reached, self.avoided, len(self.graph.terms))
        if self.max_degree is not None:
            open_ &= self.graph.degrees(reached) <= self.max_degree
        return self._reach(reached[open_])

    def _between(self, starts: _Reach, ends: _Reach) -> _Layer | None:
        layer = self._edges(starts, ends) if starts.cost and ends.cost else None
        return layer if layer and len(layer.steps) else None

    def _edges(self, starts: _Reach, ends: _Reach) -> _Layer:
        backwards = ends.cost_of_links_to(starts) < starts.cost_of_links_to(ends)
        scanned, wanted = (ends, starts) if backwards else (starts, ends)
        near, links = scanned.links_to(wanted.entities)
        if not len(links):
            return _Layer(links, links, links)
        of_link, steps = self.graph.steps(links)
        near, far = near[of_link], self.graph.neighbour[links][of_link]
        if not backwards:
            return _Layer(near, far, steps)
        layer = _Layer(far, near, turned(steps))
        return layer.where(np.lexsort(layer[::-1]))


class _Found:
    """The rows listed so far."""

    def __init__(self, graph: Adjacency, k: int) -> None:
        self.graph = graph
        self.k = k
        self.pieces: list[Ints] = [np.empty((0, 2 * k + 1), dtype=np.int32)]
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
            paths = self._as_paths(np.concatenate(self.pieces[start:])).ordered()
            self.pieces[start:] = [np.hstack([paths.nodes, paths.steps])]
        return True

    def _take_all(self, layers: list[_Layer], most: int, run: Run) -> bool:
        for rows in _joined(layers, self.k):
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
        return self._as_paths(np.concatenate(self.pieces))

    def _as_paths(self, rows: Ints) -> PathSet:
        return PathSet(self.graph.terms, rows[:, : self.k + 1], rows[:, self.k + 1 :])


def _joined(layers: list[_Layer], k: int) -> Iterator[Ints]:
    """Paths piece by piece, depth first. A row is `k + 1` entities and then `k` steps, padded.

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
            grown, reached = rows[piece].take(owner, axis=0), layers[hop].ends.take(edge)
            grown[:, hop + 1], grown[:, k + 1 + hop] = reached, layers[hop].steps.take(edge)
            if hop == len(layers) - 1:
                yield grown
                continue
            if hop > 1:
                fresh = np.logical_and.reduce([grown[:, at] != reached for at in range(1, hop)])
                grown, edge = grown.compress(fresh, axis=0), edge[fresh]
            yield grown[:0]
            yield from extended(grown, edge, hop + 1)

    start = np.full((len(source), 2 * k + 1), PAD, dtype=np.int32)
    start[:, 0] = source
    return extended(start, np.arange(len(source)), 0)


def _pieces(counts: Ints) -> list[slice]:
    """Cut the rows where the size of their join passes each multiple of `_ROWS_AT_ONCE`."""
    sizes = counts.cumsum()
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
