"""Finding pairs of entities that are related in several telling ways."""

from collections.abc import Collection, Sequence
from statistics import fmean
from typing import NamedTuple

import numpy as np

from recap.model.adjacency import Adjacency
from recap.model.arrays import Floats, Ints, distinct, pair_keys
from recap.model.glossary import USUAL_TELLING
from recap.model.steps import is_backward, predicate_of
from recap.run import Run
from recap.sources.base import Source
from recap.vocabulary import Vocabulary

_STARTS = 60
_WEIGHED = 20_000
"""Entities among which those are chosen."""
_HUB = 300
"""An entity with more neighbours makes a slow question, and a dull middle of a path."""
_NEIGHBOURS_READ = 40
_COMPARED = 40
_PARTNERS = 4
_EDGES_READ = 5_000


class Candidate(NamedTuple):
    entities: tuple[str, str]
    score: float
    predicates: frozenset[str]
    """Those on the paths of at most two links between them."""


def central(graph: Adjacency) -> list[str]:
    """Entities that the graph says most kinds of thing about. A country is only pointed at."""
    degrees = np.diff(graph.link_start)
    linked = np.flatnonzero(degrees)
    modest = linked[degrees[linked] <= _HUB]
    order = np.argsort(-degrees[modest] if len(modest) else degrees[linked], kind="stable")
    entities = (modest if len(modest) else linked)[order]
    entities = entities[: max(1, np.searchsorted(np.cumsum(degrees[entities]), 50 * _WEIGHED))]
    entities = entities[:_WEIGHED]
    owner, steps, _ = graph.walk(entities)
    roles = distinct(pair_keys(owner, steps))
    weights = np.where(is_backward(roles.astype(np.int32)), 0.5, 1.0)
    variety = np.bincount(roles >> 32, weights, len(entities))
    return graph.terms.iris(entities[np.argsort(-variety, kind="stable")[:_STARTS]])


def surroundings(source: Source, starts: Sequence[str], run: Run) -> Adjacency:
    """A bounded part of a graph that has no arrays: two links around these, and no hub."""
    edges = set()
    reached: Collection[str] = starts
    for _ in range(2):
        degrees = source.degree_bounds(reached, run)
        small, room = [], _EDGES_READ
        for entity in reached:
            if 0 < degrees.get(entity, 0) <= min(_HUB, room):
                small.append(entity)
                room -= degrees[entity]
        edges |= set(source.edges(small, run, _EDGES_READ)) if small else set()
        reached = sorted({end for edge in edges for end in edge[::2]} - {*starts})[:_HUB]
    return Adjacency.of_edges(edges)


def candidates(graph: Adjacency, starts: Sequence[str]) -> list[Candidate]:
    """For each start, the few entities with which it shares most."""
    found = []
    for start in starts:
        if (number := graph.terms.find(start)) >= 0:
            found += _partners(graph, number)
    return found


def _partners(graph: Adjacency, start: int) -> list[Candidate]:
    _, first, middles = graph.walk(np.array([start]))
    neighbours = distinct(middles)
    degrees = graph.degrees(neighbours)
    order = np.argsort(degrees, kind="stable")
    order = order[degrees[order] > 1][:_NEIGHBOURS_READ]
    passed = neighbours[order[: max(1, np.count_nonzero(degrees[order] <= _HUB))]]
    owner, second, ends = graph.walk(passed)
    onward = ends != start
    owner, second, ends = owner[onward], second[onward], ends[onward]
    if not len(ends):  # Nothing is two links away, so a neighbour must do.
        return [_candidate(graph, start, n, 0, first[middles == n]) for n in neighbours[:_PARTNERS]]
    # As Adamic and Adar count shared neighbours: the fewer links one has, the more it tells.
    ways = distinct(pair_keys(ends, owner))
    partners, which = np.unique(ways >> 32, return_inverse=True)
    shared = np.bincount(which, 1 / np.log(graph.degrees(passed[ways.astype(np.int32)])))
    # That two neighbours are related is no news.
    scores = np.log1p(shared) * np.where(np.isin(partners, neighbours), 0.6, 1.0)
    scores[graph.degrees(partners) > _HUB] *= 0.1
    best = np.argsort(-scores, kind="stable")[:_COMPARED]
    scores[best] *= 0.1 + _likeness(graph, first, partners[best])
    found = []
    for at in best[np.argsort(-scores[best], kind="stable")[:_PARTNERS]]:
        to_it = ends == partners[at]
        steps = np.concatenate([second[to_it], first[np.isin(middles, passed[owner[to_it]])]])
        found.append(_candidate(graph, start, partners[at], scores[at], steps))
    return found


def _likeness(graph: Adjacency, steps: Ints, entities: Ints) -> Floats:
    """The share of roles that each has in common with one who has these steps. Peers come first."""
    owner, own, _ = graph.walk(entities[graph.degrees(entities) <= _HUB])
    roles, steps = distinct(pair_keys(owner, own)), distinct(steps)
    places = np.flatnonzero(graph.degrees(entities) <= _HUB)[roles >> 32]
    common = np.bincount(places, np.isin(roles.astype(np.int32), steps), len(entities))
    return common / (np.bincount(places, minlength=len(entities)) + len(steps) - common)


def _candidate(graph: Adjacency, start: int, partner: int, score: float, steps: Ints) -> Candidate:
    one, other = graph.terms.iris(np.array([start, partner]))
    predicates = frozenset(graph.terms.iris(distinct(predicate_of(steps))))
    return Candidate((one, other), float(score * np.log2(1 + len(predicates))), predicates)


def next_best(
    offered: Sequence[Candidate],
    chosen: Sequence[Candidate],
    named: Collection[str],
    vocabulary: Vocabulary,
) -> Candidate:
    """Names count most; then being about other entities, and other predicates, than `chosen`."""
    entities = {entity for each in chosen for entity in each.entities}
    told = {predicate for each in chosen for predicate in each.predicates}

    def merit(candidate: Candidate) -> tuple[int, int, float]:
        fresh = len(candidate.predicates - told) / len(candidate.predicates)
        entries = map(vocabulary.predicate, candidate.predicates)
        telling = fmean((entry and entry.telling) or USUAL_TELLING for entry in entries)
        return (
            sum(entity in named for entity in candidate.entities),
            sum(entity not in entities for entity in candidate.entities),
            round(candidate.score * telling * (0.4 + fresh), 9),
        )

    return max(offered, key=merit)
