"""How strongly two entities are connected: by where their walks meet.

Two walks that end at m, one from each entity, add the product of their weights divided by the
degree of m. The sum is scaled by the root of the two entities' degrees, since a busy entity has
to split its walks. This is Katz's sum over paths, with a price for every hub on the way.
"""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from recap.e4d.limits import PathLimits
from recap.e4d.search import find_paths
from recap.model.answer import Cause
from recap.model.arrays import Floats, Ints, distinct, group_rows, spans
from recap.model.facts import Edge
from recap.model.paths import PAD, PathSet
from recap.run import Run
from recap.score.ground import Ground, report_budget
from recap.score.walks import DECAY, DEPTH, Walks
from recap.sources.base import MOST_NEIGHBOURS, Source

_MOST_TRACED = 20_000
"""A pair of walks that weighs less than 1 in this many of the sum may go untraced."""


class Strand(NamedTuple):
    """A chain, the edges of each of its links, and its part of the connection."""

    nodes: tuple[str, ...]
    links: tuple[list[Edge], ...]
    weight: float


class Meeting:
    """The same, whichever entity is given first."""

    def __init__(self, ground: Ground, one: Walks, other: Walks) -> None:
        self._ground = ground
        self._walks = sorted((one, other), key=lambda walks: walks.start)
        (ones, first), (others, second) = (walks.visits for walks in self._walks)
        place = np.minimum(others.searchsorted(ones), len(others) - 1)
        met = others[place] == ones
        self._entities = ones[met]
        degrees = ground.degrees(np.append(self._entities, [one.start, other.start]))
        scale = np.sqrt(degrees[-2] * float(degrees[-1]))
        self._worth = np.where(degrees[:-2] > 0, scale / np.maximum(degrees[:-2], 1), 0.0)
        self._awaited = second[place[met]] * self._worth
        """What a walk of weight 1 from the first entity gains by ending at each."""
        self.strength = float((first[met] * self._awaited).sum())

    def strands(self, most: int) -> list[Strand]:
        """The heaviest. Two walks count for the path that is left when their detours are cut."""
        if not self.strength:
            return []
        ones, others, weights = self._heavy_pairs()
        chains = _cut_short(self._walks[0].nodes[ones], self._walks[1].nodes[others])
        first, group = group_rows(chains)
        totals = np.bincount(group, weights).astype(np.float64)
        terms, strands = self._ground.graph.terms, []
        for row in _heaviest(totals, most).tolist():
            chain = chains[first[row]][chains[first[row]] != PAD]
            links = tuple(self._ground.edges_between(*hop) for hop in pairwise(chain.tolist()))
            strands.append(Strand(tuple(terms.iris(chain)), links, float(totals[row])))
        return strands

    def _heavy_pairs(self) -> tuple[Ints, Ints, Floats]:
        """(walk of the first, walk of the second, what they add). All pairs may be millions."""
        one, other = self._walks
        ones = np.flatnonzero(np.isin(one.tips, self._entities))
        others = np.flatnonzero(np.isin(other.tips, self._entities))
        others = others[np.lexsort((-other.weights[others], other.tips[others]))]
        tips, waiting = one.tips[ones], other.tips[others]
        place, start = self._entities.searchsorted(tips), waiting.searchsorted(tips)
        shares = one.weights[ones] * self._awaited[place] / self.strength
        partners = waiting.searchsorted(tips, side="right") - start
        owner, partner = spans(
            start, np.minimum(partners, np.ceil(shares * _MOST_TRACED).astype(int))
        )
        ones, others = ones[owner], others[partner]
        return ones, others, one.weights[ones] * other.weights[others] * self._worth[place[owner]]


@dataclass(frozen=True, eq=False)
class ThroughHubs:
    """For walks that do not meet: the shortest paths, priced as if all edges weighed the same.

    Walks stop at hubs, and two entities with a path of three links must not pass for unconnected.
    """

    paths: PathSet
    chain_of: Ints
    weights: Floats
    """By chain."""

    @classmethod
    def find(
        cls, source: Source, ends: tuple[str, str], lengths: range, most: int, run: Run
    ) -> "ThroughHubs":
        for k in lengths:
            paths = _paths(source, ends, PathLimits(k, most), run)
            if len(paths):
                break
        else:
            return cls(paths, np.zeros(0, dtype=np.int64), np.zeros(0))
        first, chain_of = group_rows(paths.nodes)
        chains = paths.take(first)
        entities = distinct(chains.inner)
        iris = paths.terms.iris(entities[entities != PAD])
        counts = source.degrees([*ends, *iris], run)
        degrees = [
            min(counts.get(iri) or MOST_NEIGHBOURS, MOST_NEIGHBOURS) for iri in (*ends, *iris)
        ]
        inner = np.array([1.0] * (len(entities) - len(iris)) + degrees[2:])
        busy = inner[entities.searchsorted(chains.inner)].prod(axis=1)
        # Walks could meet at each entity of a path.
        weights = (chains.lengths + 1) * DECAY**chains.lengths / busy
        return cls(paths, chain_of, weights / np.sqrt(degrees[0] * degrees[1]))

    @property
    def strength(self) -> float:
        return float(self.weights.sum())

    def strands(self, most: int) -> list[Strand]:
        strands = []
        for chain in _heaviest(self.weights, most).tolist():
            paths = list(self.paths.take(self.chain_of == chain))
            hops = zip(*(path.steps for path in paths), strict=True)
            links = tuple(list({step.edge for step in hop}) for hop in hops)
            strands.append(Strand(paths[0].nodes, links, float(self.weights[chain])))
        return strands


def _paths(source: Source, ends: tuple[str, str], limits: PathLimits, run: Run) -> PathSet:
    """The search's own remedies name settings that a score does not have."""
    searching = run.part(optional=True)
    paths = find_paths(source, min(ends), max(ends), limits, searching)
    for gap in searching.completeness.gaps:
        if gap.cause in (Cause.PATH_LIMIT, Cause.BUDGET):
            report_budget(run)
        else:
            run.gap(gap.cause, *gap.parts)
    return paths


def _heaviest(weights: Floats, most: int) -> Ints:
    """Equal ones keep their order, which is that of their IRIs."""
    return np.argsort(-(weights / weights.max(initial=1e-300)).round(9), kind="stable")[:most]


def _cut_short(ones: Ints, others: Ints) -> Ints:
    """Join each two walks at the entity that they share soonest: the chains, padded."""
    out, back = np.zeros((2, len(ones)), dtype=np.int64)
    places = [(i, j) for i in range(DEPTH + 1) for j in range(DEPTH + 1)]
    for i, j in sorted(places, key=sum, reverse=True):
        shared = (ones[:, i] == others[:, j]) & (ones[:, i] != PAD)
        out[shared], back[shared] = i, j
    column = np.arange(2 * DEPTH + 1)
    left = (out + back)[:, None] - column
    leaving = ones[:, np.minimum(column, DEPTH)]
    arriving = np.take_along_axis(others, left.clip(0, DEPTH), axis=1)
    return np.where(column <= out[:, None], leaving, np.where(left >= 0, arriving, PAD))
