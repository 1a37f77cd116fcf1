"""Chains of entities, priced by how much they tell. Paths of parallel facts share a chain."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from recap.explanation.evidence import Evidence
from recap.model.arrays import Floats, Ints, Mask, group_rows, least_of_each
from recap.model.glossary import MOST_TELLING, USUAL_TELLING, Sense
from recap.model.paths import PAD
from recap.model.steps import predicate_of

# Costs are in units of log degree: 2 is the price of an entity with seven times the neighbours.
LINK = 2.0
_DETOUR = 2.5
_RAW_LINK = 0.7
_EXTRA_FACT = 0.5
_TELLING = 0.1
"""Enough to decide between chains that are otherwise alike."""
_NEVER_TOGETHER = 3.0
_TOGETHER = 1.0
"""For facts that are known never to have held at the same time, and known to have."""
_LIKING = 8.0
_SPARSE = 4
"""Added to each degree: an entity that the graph knows little about is not thereby special."""
LEAST_DEGREE = 2
"""Of an entity inside a chain."""
_MOST_FACTS = 3
"""Of one link, that count towards `_EXTRA_FACT`."""
_STRENGTH_SCALE = 8

_MOST_ENTITIES = 1_500
_MOST_CHAINS = 5_000


@dataclass(frozen=True)
class Chains:
    """One entry for each chain on the shortlist."""

    rows: Ints
    """The path that stands for it."""
    inner: Ints
    entity_costs: Floats
    """Shaped like `inner`."""
    other_costs: Floats
    detour: Mask
    words: Mask
    """A row for each chain: which predicates its facts use, parallel ones included."""


def shortlist(evidence: Evidence, rows: Ints, liking: Floats) -> Ints:
    """Places in `rows` of one path for each of the most promising chains.

    Degrees cost requests, so only these chains are priced: the shortest, then those whose
    entities are on fewest other paths. It needs no degree, and is the same on every source.
    """
    paths = evidence.paths
    # Of parallel facts, a curated and telling one stands for the link.
    weakness = _by_predicate(evidence, lambda sense: 10 * sense.raw - sense.telling)
    weak = sum(weakness[column] for column in predicate_of(paths.steps[rows]).T)
    if evidence.together is not None:
        weak = weak - 100 * (evidence.together[rows] > 0)
    places = least_of_each(
        evidence.chain_of[rows], weak * 1e3 - evidence.scores[rows] - 1e6 * liking
    )
    chosen = rows[places]
    crowding = np.log1p(evidence.local_degree)[paths.inner[chosen]].sum(axis=1).round(9)
    lengths = paths.lengths[chosen]
    order = np.lexsort((crowding, lengths, -np.round(liking[places]), lengths > 1))
    if len(evidence.entities) > 2:
        order = order[np.argsort(_turns(evidence, chosen[order]), kind="stable")]
    places = places[order[:_MOST_CHAINS]]
    inner = paths.inner[rows[places]]
    _, first_seen = np.unique(inner, return_index=True)
    if len(first_seen) > _MOST_ENTITIES:
        places = places[: np.sort(first_seen)[_MOST_ENTITIES] // inner.shape[1]]
    return np.sort(places)


def priced(evidence: Evidence, rows: Ints, liking: Floats) -> Chains:
    places = shortlist(evidence, rows, liking)
    paths = evidence.paths.take(rows[places])
    name = _twins(evidence)
    detour = _has_shortcut(evidence, paths.nodes, paths.lengths)
    telling = _by_predicate(evidence, lambda sense: sense.telling - USUAL_TELLING)
    costs = (
        LINK * paths.lengths
        + _DETOUR * detour
        + _RAW_LINK * _is_raw(evidence)[predicate_of(paths.steps)].sum(axis=1)
        - _EXTRA_FACT * _richness(evidence, rows, paths.nodes, name)
        - _TELLING * telling[predicate_of(paths.steps)].sum(axis=1)
        - _LIKING * liking[places]
    )
    if evidence.together is not None:
        costs += timing_cost(evidence.together[rows[places]])
    entity_costs = np.where(paths.inner == PAD, 0.0, entity_cost(evidence.degree[paths.inner]))
    words = _words(evidence, rows, rows[places], name)
    return Chains(rows[places], paths.inner, entity_costs, costs, detour, words)


def entity_cost(degrees: Ints) -> Floats:
    costs: Floats = np.log(degrees + _SPARSE)
    return costs


def timing_cost(together: Ints) -> Floats:
    """For values of `Timeline.together`."""
    costs: Floats = _NEVER_TOGETHER * (together < 0) - _TOGETHER * (together > 0)
    return costs


def strength(cost: float) -> float:
    """A cost as a score from 0 to 1, where a direct link has 1."""
    return round(min(1.0, float(np.exp((LINK - cost) / _STRENGTH_SCALE))), 6)


def most_cost(score: float) -> float:
    """No chain with this `strength`, which is rounded, costs more."""
    return LINK - _STRENGTH_SCALE * math.log(score - 1e-6) if score > 1e-6 else math.inf


def least_cost(length: int, *, dated: bool) -> float:
    """No chain of so many links costs less, unless it is liked. Keep this in step with `priced`."""
    links = length * (LINK - _TELLING * (MOST_TELLING - USUAL_TELLING))
    entities = (length - 1) * math.log(LEAST_DEGREE + _SPARSE)
    return links + entities - _EXTRA_FACT * math.log(_MOST_FACTS) - _TOGETHER * dated


def degree_surcharge(degree: int) -> float:
    """What an inner entity adds to `least_cost`."""
    return math.log((max(degree, LEAST_DEGREE) + _SPARSE) / (LEAST_DEGREE + _SPARSE))


def _turns(evidence: Evidence, rows: Ints) -> Ints:
    """Each row's place among those of its pair of ends, so that pairs can take turns."""
    pair = evidence.link_keys(evidence.paths.nodes[rows, 0], evidence.last_nodes[rows])
    order = np.argsort(pair, kind="stable")
    turns = np.empty(len(rows), dtype=np.int64)
    turns[order] = np.arange(len(rows)) - np.searchsorted(pair[order], pair[order])
    return turns


def _by_predicate(evidence: Evidence, measure: Callable[[Sense], int]) -> Ints:
    """By term; 0 for an entity."""
    values = np.zeros(len(evidence.iris) + 1, dtype=np.int64)
    for predicate in evidence.paths.predicates.tolist():
        values[predicate] = measure(evidence.words.sense(evidence.iris[predicate]))
    return values


def _is_raw(evidence: Evidence) -> Mask:
    """By term: uncurated keys, which say less than their curated twins."""
    return _by_predicate(evidence, lambda sense: sense.raw).astype(np.bool_)


def _twins(evidence: Evidence) -> Ints:
    """By term: the same number for predicates that state the same fact."""
    predicates = evidence.paths.predicates
    facts = [evidence.words.sense(evidence.iris[p]).same.predicate for p in predicates.tolist()]
    numbers = np.full(len(evidence.iris) + 1, PAD)
    numbers[predicates] = np.unique(facts, return_inverse=True)[1]
    return numbers


def _words(evidence: Evidence, rows: Ints, listed: Ints, name: Ints) -> Mask:
    place = np.full(len(evidence.paths), PAD)
    place[evidence.chain_of[listed]] = np.arange(len(listed))
    rows = rows[place[evidence.chain_of[rows]] != PAD]
    words = np.zeros((len(listed), name.max() + 2), dtype=np.bool_)
    facts = name[predicate_of(evidence.paths.steps[rows])]
    words[place[evidence.chain_of[rows]][:, None], facts] = True
    return words[:, :-1]


def _richness(evidence: Evidence, rows: Ints, nodes: Ints, name: Ints) -> Floats:
    """For each chain, the mean log of how many different facts its links hold."""
    edges, edge_of = evidence.paths.edge_index
    shown = edges[np.bincount(edge_of[rows].ravel() + 1, minlength=len(edges) + 1)[1:] > 0]
    keys = evidence.link_keys(shown[:, 0], shown[:, 2])
    facts = np.sort(keys[group_rows(np.column_stack([keys, name[shown[:, 1]]]))[0]])
    hops = evidence.link_keys(nodes[:, :-1], nodes[:, 1:])
    counts = np.searchsorted(facts, hops, side="right") - np.searchsorted(facts, hops)
    richness: Floats = np.log(np.clip(counts, 1, _MOST_FACTS)).sum(axis=1) / (counts > 0).sum(
        axis=1
    )
    return richness


def _has_shortcut(evidence: Evidence, nodes: Ints, lengths: Ints) -> Mask:
    """Whether two entities of a chain, other than its two ends, are also linked directly."""
    found = np.zeros(len(nodes), dtype=np.bool_)
    for start in range(nodes.shape[1]):
        for end in range(start + 2, nodes.shape[1]):
            applies = (end < lengths) if start == 0 else (end <= lengths)
            keys = evidence.link_keys(nodes[:, start], nodes[:, end])
            nearest = evidence.links.take(np.searchsorted(evidence.links, keys), mode="clip")
            found |= applies & (nearest == keys)
    return found
