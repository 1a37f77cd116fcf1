"""Choosing the peers: entities that are near the group, and of its kind.

They are the context set of Mottin et al., Definition 2, which takes the nearest whatever their
kind, as the ranking "paper" does. PageRank is Equation 2; the weighted one adds Equation 1.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import cycle
from math import log1p, sqrt
from typing import NamedTuple

import numpy as np

from recap.model.adjacency import Adjacency
from recap.model.arrays import Floats
from recap.model.facts import Role
from recap.model.steps import predicate_of, role_of
from recap.notable import metapaths
from recap.notable.answer import FoundBy, Metapath
from recap.notable.facts import role_counts
from recap.notable.region import Region, region_around
from recap.notable.settings import Settings
from recap.ranking.pagerank import pagerank
from recap.run import Run
from recap.sources.base import Source
from recap.sources.sparql import is_iri
from recap.sources.threads import side_by_side
from recap.sources.undirected import undirected_in

_DAMPING = 0.8
_CANDIDATES_PER_PEER = 5
_LEAST_CANDIDATES = 500
_LEAST_LIKENESS = 0.2
_WALK_SHARE = 0.6
"""Of the time. The rest is for judging the candidates."""


class Context(NamedTuple):
    """`peers` come best first. `cost` is the number of facts fetched to find them."""

    peers: Mapping[str, FoundBy]
    metapaths: tuple[Metapath, ...] = ()
    cost: int = 0


def find_context(
    source: Source, group: Sequence[str], settings: Settings, budget: int, run: Run
) -> Context:
    walking, ranked = run.part(_WALK_SHARE), settings.method != "metapaths"
    region = region_around(source, group, settings.length, budget, walking.part(0.9), beyond=ranked)
    undirected = undirected_in(source, run)
    region = replace(region, adjacency=region.adjacency.without_direction(undirected))
    scores, used = _scores(source, region, group, settings, walking)
    wanted = max(_LEAST_CANDIDATES, _CANDIDATES_PER_PEER * settings.size)
    nearness = _best(region, scores, wanted)
    if settings.ranking == "paper":
        nearest = list(nearness)[: settings.size]
        return Context(dict.fromkeys(nearest, settings.method), used, region.cost)

    run.report("Choosing peers")
    judge = _Judge(source, group, list(nearness), run)
    near = _picked(judge.likeness(list(nearness)), nearness, settings.size)
    peers: dict[str, FoundBy] = dict.fromkeys(near, settings.method)
    if len(peers) < settings.size and not run.should_stop():
        far = judge.likeness([e for e in judge.of_same_kind(wanted) if e not in nearness])
        filling = _picked(far, dict.fromkeys(far, 1.0), settings.size - len(peers))
        peers |= dict.fromkeys(filling, judge.kind_by)
    return Context(peers, used, region.cost)


def _picked(
    likeness: Mapping[str, Sequence[float]], nearness: Mapping[str, float], size: int
) -> list[str]:
    """The members pick peers in turn. With peers for the majority only, the rest would look odd."""
    wishes = []
    for column in zip(*likeness.values(), strict=True):
        # Nearness spans orders of magnitude, and alone would favour the well connected.
        ranked = sorted(
            (-(alike**4) * sqrt(nearness[peer]), peer)
            for peer, alike in zip(likeness, column, strict=True)
            if alike
        )
        wishes.append(iter([peer for _, peer in ranked]))
    picked: dict[str, None] = {}
    for wish in cycle(wishes):
        if len(picked) == min(size, len(likeness)):
            break
        if peer := next((peer for peer in wish if peer not in picked), None):
            picked[peer] = None
    return list(picked)


def _scores(
    source: Source, region: Region, group: Sequence[str], settings: Settings, run: Run
) -> tuple[Floats, tuple[Metapath, ...]]:
    terms = region.adjacency.terms
    members = np.sort(terms.numbers(group))
    if settings.method != "metapaths":
        run.report("Ranking")
        weighted = settings.method == "weighted-pagerank"
        scores = pagerank(
            region.adjacency,
            damping=_DAMPING,
            restart=members,
            both_ways=True,
            weights=_link_weights(source, region.adjacency, run) if weighted else None,
        )
        scores[members] = 0
        return scores, ()
    weights = metapaths.mine(region, members, settings.walks, settings.length, settings.seed, run)
    scores, used = metapaths.follow(region, members, weights, run)
    return scores, tuple(
        Metapath(steps=tuple(role_of(step, terms) for step in steps), weight=weight)
        for steps, weight in used.items()
    )


def _link_weights(source: Source, graph: Adjacency, run: Run) -> Floats:
    """Equation 1 for each edge, summed over its link.

    The paper's graph holds a reverse of every edge, under a label of its own, so |E| is twice the
    number of our edges.
    """
    predicates, at_hand = graph.predicate_counts
    counting = run.part(0.5, optional=True)
    counts = source.predicate_counts(counting)
    if counting.complete:
        uses = np.array([counts.get(iri, 0) for iri in graph.terms.iris(predicates)])
        uses = np.maximum(uses, at_hand)
    else:
        uses, counts = at_hand, {}
        run.gap(
            counting.completeness.gaps[0].cause,
            "The predicates of the whole graph could not be counted, so their weights come from "
            "the facts that were read.",
        )
    edges = max(sum(counts.values()), int(uses.sum()), 1)
    weights = 1 - uses[predicates.searchsorted(predicate_of(graph.step))] / (2 * edges)
    link = np.repeat(np.arange(len(graph.neighbour)), np.diff(graph.step_start))
    return np.bincount(link, weights).astype(np.float64)


def _best(region: Region, scores: Floats, wanted: int) -> dict[str, float]:
    reached = np.flatnonzero(scores > 0)
    rounded = scores[reached].astype(np.float32)  # So that rounding errors break no tie.
    order = np.argsort(-rounded, kind="stable")[:wanted]
    found = zip(region.adjacency.terms.iris(reached[order]), rounded[order].tolist(), strict=True)
    return {entity: score for entity, score in found if is_iri(entity)}


class _Sketch(NamedTuple):
    """What kind of thing an entity is. `roles` is a vector of length 1."""

    roles: Mapping[Role, float]
    types: frozenset[str]
    size: int
    """Its number of edges."""

    def fit(self, other: "_Sketch") -> float:
        """Likeness, or 0 for another kind. An entity that is as well described fits better:
        beside richer peers, any group would seem to lack things."""
        likeness = self.likeness(other)
        smaller, larger = sorted((self.size + 1, other.size + 1))
        return likeness * (smaller / larger) ** 0.25 if likeness >= _LEAST_LIKENESS else 0.0

    def likeness(self, other: "_Sketch") -> float:
        roles = sum(size * other.roles.get(role, 0.0) for role, size in self.roles.items())
        if not (self.types and other.types):
            return roles
        shared = len(self.types & other.types) / len(self.types | other.types)
        return shared and (2 * roles + shared) / 3


class _Judge:
    """Tells how much entities resemble the group, by their types and by the roles they play."""

    def __init__(
        self, source: Source, group: Sequence[str], first: Sequence[str], run: Run
    ) -> None:
        """The `first` candidates are read together with the group."""
        self._source, self._run = source, run
        self._undirected = undirected_in(source, run)
        self._known = self._sketches([*group, *first])
        self._tried = set(first)
        self._group = {member: self._known[member] for member in group if member in self._known}

    def likeness(self, candidates: Sequence[str]) -> dict[str, list[float]]:
        """To each member, from 0 to 1. Entities that are like no member are left out."""
        members = [self._group[member] for member in sorted(self._group)]
        if new := [entity for entity in candidates if entity not in self._tried]:
            self._known |= self._sketches(new)
        found = {
            entity: [round(member.fit(self._known[entity]), 9) for member in members]
            for entity in candidates
            if entity in self._known
        }
        return {e: each for e, each in found.items() if any(each)}

    @property
    def kind_by(self) -> FoundBy:
        """What `of_same_kind` goes by."""
        return "type" if any(member.types for member in self._group.values()) else "role"

    def of_same_kind(self, limit: int) -> list[str]:
        """Entities with the group's types, or else its commonest role, wherever they are."""
        source, run, members = self._source, self._run, self._group.values()
        found: set[object] = set()
        if types := Counter(kind for member in members for kind in member.types):
            for kind in sorted(types, key=lambda kind: (-types[kind], kind))[:5]:
                typed = source.triples(
                    run, predicates=source.vocabulary.giving("type"), objects=[kind], limit=limit
                )
                found.update(triple.subject for triple in typed)
        elif roles := Counter(role for member in members for role in member.roles):
            predicate, inverse = min(roles, key=lambda role: (-roles[role], role))
            facts = source.triples(run, predicates=[predicate], limit=limit)
            found.update(fact.object if inverse else fact.subject for fact in facts)
            found.update(fact.object for fact in facts if predicate in self._undirected)
        return sorted(e for e in found if isinstance(e, str) and is_iri(e) and e not in self._group)

    def _sketches(self, entities: Sequence[str]) -> dict[str, _Sketch]:
        with side_by_side(self._source, 1, self._run) as pool:
            typing = pool.submit(self._source.types, entities, self._run)
            counted = role_counts(self._source, entities, self._run)
        types = typing.result()
        has_mark, sketches = self._source.vocabulary.has_mark, {}
        for entity, stored in counted.items():
            counts: Counter[Role] = Counter()
            for (predicate, inverse), count in stored.items():
                counts[Role(predicate, inverse and predicate not in self._undirected)] += count
            sizes = {role: log1p(count) for role, count in sorted(counts.items())}
            norm = sqrt(sum(size * size for size in sizes.values()))
            kinds = (t for t in types.get(entity, ()) if not has_mark(t, "vague"))
            roles = {role: size / norm for role, size in sizes.items()} if norm else {}
            sketches[entity] = _Sketch(roles, frozenset(kinds), sum(counts.values()))
        return sketches
