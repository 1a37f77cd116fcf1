"""The cheapest chains from every start to every end, on arrays.

One search from the ends gives each entity's distance to the nearest of them. One from the starts
then takes only the links that still arrive in time. Of the chains from one start to one entity it
carries on just the cheapest few. That loses no pair, since a cheapest walk visits nothing twice.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from recap.explanation.chains import LINK
from recap.model.adjacency import Adjacency
from recap.model.answer import Cause
from recap.model.arrays import Floats, Ints, Mask, distinct, pair_keys, run_starts, spans
from recap.model.paths import PAD
from recap.remedies import Remedy
from recap.run import Run

_ROWS_AT_ONCE = 300_000
FAR = 100


class Chains(NamedTuple):
    """A row of `nodes` for each, and the `links` between them. Both are padded."""

    nodes: Ints
    links: Ints
    costs: Floats

    @classmethod
    def joined(cls, parts: "list[Chains]", k: int) -> "Chains":
        def padded(rows: Ints, width: int) -> Ints:
            return np.pad(rows, [(0, 0), (0, width - rows.shape[1])], constant_values=PAD)

        none = np.zeros((0, 0), dtype=np.int32)
        parts = [cls(none, none, np.zeros(0)), *parts]
        return cls(
            np.concatenate([padded(part.nodes, k + 1) for part in parts]),
            np.concatenate([padded(part.links, k) for part in parts]),
            np.concatenate([part.costs for part in parts]),
        )

    def take(self, rows: Ints | Mask | slice) -> "Chains":
        return Chains(self.nodes[rows], self.links[rows], self.costs[rows])

    @property
    def pairs(self) -> Ints:
        """One key for the two ends of each."""
        last = self.nodes[np.arange(len(self.nodes)), (self.links != PAD).sum(axis=1)]
        return pair_keys(self.nodes[:, 0], last)

    def cheapest(self, most: int) -> Ints:
        """The rows of that many for each pair, by pair and then by cost."""
        pairs = self.pairs
        order = np.lexsort((self.costs.round(9), pairs))
        first = run_starts(pairs[order])
        places = np.arange(len(order))
        return order[places - np.maximum.accumulate(np.where(first, places, 0)) < most]


def distances(graph: Adjacency, origins: Ints, passable: Mask, depth: int) -> Ints:
    """By term: the links to the nearest of `origins`, or `FAR` if that is more than `depth`."""
    distance = np.full(len(graph.terms), FAR, dtype=np.int8)
    distance[origins] = 0
    frontier = origins
    for hop in range(1, depth + 1):
        reached = graph.neighbour[graph.links(frontier)[1]]
        frontier = distinct(reached[passable[reached] & (distance[reached] == FAR)])
        distance[frontier] = hop
    return distance


@dataclass
class Walk:
    """`prices` is what passing an entity costs, by term. With no `width`, every chain is kept."""

    graph: Adjacency
    ends: Ints
    passable: Mask
    prices: Floats
    k: int
    width: int | None
    most: int
    run: Run

    def __post_init__(self) -> None:
        self._to_end = distances(self.graph, self.ends, self.passable, self.k - 1)

    def arrivals(self, starts: Ints) -> Iterator[Chains]:
        """Chains that end in one of `ends`, piece by piece. A piece's are equally long."""
        nodes = starts.astype(np.int32)[:, None]
        for chains in self._from(Chains(nodes, nodes[:, :0], np.zeros(len(starts)))):
            done = int(starts.searchsorted(chains.nodes[-1, 0]))
            self.run.report("Screening", done, len(starts))
            yield chains

    def _from(self, chains: Chains) -> Iterator[Chains]:
        """`chains` are equally long, and sorted by their start."""
        left = self.k - chains.links.shape[1] - 1
        tips, tip_of = np.unique(chains.nodes[:, -1], return_inverse=True)
        owner, links = self.graph.links(tips)
        useful = self._to_end[self.graph.neighbour[links]] <= left
        links, counts = links[useful], np.bincount(owner[useful], minlength=len(tips))
        firsts, sizes = (np.cumsum(counts) - counts)[tip_of], counts[tip_of]
        for rows in self._pieces(chains.nodes[:, 0], sizes):
            if self.run.should_stop():
                return
            row, place = spans(firsts[rows], sizes[rows])
            grown = self._extended(chains.take(rows).take(row), links[place])
            if self.width:
                grown = grown.take(grown.cheapest(self.width))
            tips = grown.nodes[:, -1]
            if (arrived := self._to_end[tips] == 0).any():
                yield grown.take(arrived)
            if left and (onward := self.passable[tips]).any():
                yield from self._from(
                    grown._replace(costs=grown.costs + self.prices[tips]).take(onward)
                )

    def _extended(self, chains: Chains, links: Ints) -> Chains:
        reached = self.graph.neighbour[links]
        fresh = (chains.nodes != reached[:, None]).all(axis=1)
        nodes = np.column_stack([chains.nodes, reached.astype(np.int32)])
        return Chains(nodes, np.column_stack([chains.links, links]), chains.costs + LINK).take(
            fresh
        )

    def _pieces(self, starts: Ints, sizes: Ints) -> Iterator[slice]:
        """Rows to extend at once. Those of one start stay together, so that they can be thinned."""
        before = np.concatenate([[0], np.cumsum(sizes)])
        bounds = np.append(np.flatnonzero(run_starts(starts)), len(starts))
        place = 0
        while place < len(bounds) - 1:
            first = int(bounds[place])
            fitting = before[bounds].searchsorted(before[first] + _ROWS_AT_ONCE, side="right") - 1
            place = max(place + 1, int(fitting))
            stop = int(bounds[place])
            most = max(self.most, _ROWS_AT_ONCE)
            if not self.width and before[stop] - before[first] > most:
                too_many(self.run, self.most)
                stop = int(before.searchsorted(before[first] + most))
            yield slice(first, stop)


def too_many(run: Run, most: int) -> None:
    run.gap(
        Cause.PATH_LIMIT,
        f"The search stopped at its limit of {most:,} paths.",
        Remedy("lower {}", "k"),
        Remedy("set {}", "max_degree"),
        Remedy("raise {}", "max_paths"),
    )
