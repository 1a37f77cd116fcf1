"""The likely random walks from an entity.

A walk takes each edge of the entity that it has reached with a weight of 1 / sqrt(n), where n of
that entity's edges have the same predicate. This is a milder form of the exclusivity of Hulpuş et
al., which needs nothing but the edges of the entity that is left.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from recap.model.adjacency import Adjacency
from recap.model.arrays import Floats, Ints, Mask, distinct, pair_keys, range_starts, spans_of
from recap.model.paths import PAD
from recap.model.steps import predicate_of
from recap.run import Run
from recap.score.ground import FetchedGround, Ground
from recap.sources.base import MOST_NEIGHBOURS

DEPTH = 3
"""The most links of a walk."""
DECAY = 0.5
"""What each link leaves of a walk's weight."""
REACH = 10_000
"""A walk goes on only if its chance, split among the links ahead, is at least 1 in this many. So
no step follows more links than this."""

_SLACK = 1 + 1e-9
"""Rounding must not decide about a walk that is exactly on the limit."""


@dataclass(frozen=True, eq=False)
class Walks:
    """Row 0 stays at the start. No walk visits an entity twice."""

    nodes: Ints
    """Padded."""
    lengths: Ints
    chances: Floats

    @property
    def start(self) -> int:
        return int(self.nodes[0, 0])

    @cached_property
    def tips(self) -> Ints:
        return self.nodes[np.arange(len(self.nodes)), self.lengths]

    @cached_property
    def weights(self) -> Floats:
        return self.chances * DECAY**self.lengths

    @cached_property
    def visits(self) -> tuple[Ints, Floats]:
        """(the entities where walks end, sorted; the weight of those that end at each)."""
        entities, place = np.unique(self.tips, return_inverse=True)
        return entities, np.bincount(place, self.weights).astype(np.float64)


def walks_from(ground: Ground, start: int, depth: int = DEPTH, *, leave_hub: bool = False) -> Walks:
    """A hub has too many links to follow even one step, unless `leave_hub` insists."""
    nodes = np.full((1, DEPTH + 1), PAD, dtype=np.int64)
    nodes[0, 0] = start
    levels = [(nodes, chances := np.ones(1))]
    for length in range(depth):
        tips = nodes[:, length]
        going = np.flatnonzero(_goes_on(ground, tips, chances, length, leave_hub))
        going = going[ground.has_links(tips[going])]
        if not len(going):
            break
        owner, reached, shares = _links(ground.graph, tips[going])
        nodes, chances = nodes[going[owner]], chances[going[owner]] * shares
        nodes[:, length + 1] = reached
        for before in range(length):
            fresh = nodes[:, before] != nodes[:, length + 1]
            nodes, chances = nodes[fresh], chances[fresh]
        levels.append((nodes, chances))
    all_nodes, all_chances = zip(*levels, strict=True)
    lengths = np.repeat(np.arange(len(levels)), [len(level) for level in all_chances])
    return Walks(np.concatenate(all_nodes), lengths, np.concatenate(all_chances))


def read_ahead(ground: Ground, starts: Sequence[str], run: Run, *, leave_hub: bool = False) -> None:
    """Fetch what the walks from these need, step by step and the likeliest links first."""
    if not isinstance(ground, FetchedGround):
        return
    for length in range(DEPTH):
        run.report("Reading the surroundings", length, DEPTH)
        numbers = ground.graph.terms.numbers(starts).tolist()
        each = [walks_from(ground, start, length, leave_hub=leave_hub) for start in numbers]
        tips = np.concatenate([walks.tips[walks.lengths == length] for walks in each])
        chances = np.concatenate([walks.chances[walks.lengths == length] for walks in each])
        going = _goes_on(ground, tips, chances, length, leave_hub)
        tips, chances = tips[going], chances[going]
        likeliest = np.lexsort((tips, -chances / ground.degrees(tips)))
        ground.read(ground.graph.terms.iris(tips[likeliest]))


def _goes_on(ground: Ground, tips: Ints, chances: Floats, length: int, leave_hub: bool) -> Mask:
    if not length:
        degrees = ground.degrees(tips)
        return (degrees > 0) & (leave_hub | (degrees < MOST_NEIGHBOURS))
    room = chances * (REACH * _SLACK)
    going = room >= 2  # The others need no count: with one neighbour there is only the way back.
    degrees = ground.degrees(tips[going])
    going[going] = (degrees > 1) & (degrees <= room[going])
    return going


def _links(graph: Adjacency, tips: Ints) -> tuple[Ints, Ints, Floats]:
    """Every link of each: (index into `tips`, neighbour, the chance of taking it from there)."""
    entities = distinct(tips)
    owner, links = graph.links(entities)
    of_link, steps = graph.steps(links)
    uses = pair_keys(owner[of_link], predicate_of(steps))
    _, use, counts = np.unique(uses, return_inverse=True, return_counts=True)
    weights = np.bincount(of_link, 1 / np.sqrt(counts)[use])
    shares = weights / np.bincount(owner, weights)[owner]
    tip, place = spans_of(range_starts(owner, len(entities)), entities.searchsorted(tips))
    return tip, graph.neighbour[links[place]], shares[place]
