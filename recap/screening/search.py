"""The best few paths of every pair, from any source."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from recap.e4d.limits import PathLimits
from recap.explanation.builder import together_in
from recap.explanation.chains import entity_cost, timing_cost
from recap.explanation.filters import using
from recap.model.adjacency import Adjacency
from recap.model.arrays import Floats, Ints, Mask, distinct, least_of_each, run_starts
from recap.model.facts import Edge
from recap.model.glossary import Glossary
from recap.model.paths import PAD, PathSet
from recap.model.steps import predicate_of
from recap.run import Run
from recap.screening.chains import Chains, Walk, distances, too_many
from recap.screening.reading import Reading
from recap.sources.abilities import Ability, Detail
from recap.sources.base import Source
from recap.wording.reading import senses_of
from recap.wording.words import Words

Members = Callable[[Collection[str], Run], set[str]]
"""Gives those of some entities that belong to a side too large to list."""

_READING_SHARE = 0.75
_UNFIT = -2
"""For a path without a required predicate."""
_SPARE = 10
"""Where dates count too, so many more chains of a pair are weighed."""


class Found(NamedTuple):
    """`paths` go pair by pair, the strongest first, and in each pair the cheapest first."""

    paths: PathSet
    costs: Floats
    edges: list[Edge]
    """Every fact of their links."""
    degrees: dict[str, int]
    """Of the entities that they pass."""


@dataclass(frozen=True)
class Screen:
    source: Source
    limits: PathLimits
    top: int
    concurrent: bool
    required: tuple[str, ...] = ()

    def find(self, starts: Collection[str], ends: Collection[str] | Members, run: Run) -> Found:
        if self.source.can(Ability.ARRAYS, run) and not callable(ends):
            graph = self.source.adjacency
            return self._among(graph, starts, ends, np.diff(graph.link_start), run, run)
        reading = Reading(self.source, self.limits, run.part(_READING_SHARE))
        if callable(ends):
            reading.around(starts)
            ends = ends({end for edge in reading.edges for end in edge[::2]}, run.part(0.5))
        else:
            reading.between(starts, ends)
        graph, k = Adjacency.of_edges(reading.edges), self.limits.k
        anywhere = np.ones(len(graph.terms), dtype=np.bool_)
        ahead, behind = (
            np.maximum(
                1, distances(graph, graph.terms.numbers(side), anywhere, k - 1), dtype=np.int64
            )
            for side in (starts, ends)
        )
        degrees = np.diff(graph.link_start)
        inner = np.flatnonzero((ahead + behind <= k) & (degrees > 1))
        iris = graph.terms.iris(inner)
        reading.count(iris, run)
        # A hub must not slip through because its count failed.
        unknown = (self.limits.max_degree or -1) + 1
        degrees[inner] = np.maximum(degrees[inner], [reading.degrees.get(i, unknown) for i in iris])
        with run.overtime() as joining:
            return self._among(graph, starts, ends, degrees, joining, run)

    def _among(
        self,
        graph: Adjacency,
        starts: Collection[str],
        ends: Collection[str],
        degrees: Ints,
        joining: Run,
        run: Run,
    ) -> Found:
        limits, terms = self.limits, graph.terms
        passable = degrees <= (limits.max_degree or np.inf)
        passable[terms.numbers(limits.avoid)] = False
        dated = self.source.detail(run) is Detail.QUALIFIED
        # A condition on the whole path may rule out any number of cheap ones.
        picky = bool(self.required) or (dated and self.concurrent)
        every = limits.via or picky
        weighed = self.top + _SPARE * dated
        walk = Walk(
            graph,
            distinct(terms.numbers(ends)),
            passable,
            entity_cost(degrees),
            limits.k,
            None if every else weighed + limits.k - 2 * (limits.k > 1),
            limits.max_paths,
            joining,
        )
        kept: list[Chains] = []
        for chains in walk.arrivals(distinct(terms.numbers(starts))):
            if limits.via:
                chains = chains.take((chains.nodes == terms.find(limits.via)).any(axis=1))
            if picky:
                fit = self._fitting(graph, chains, run)[1]
                chains = chains.take(fit >= 0 if self.concurrent else fit != _UNFIT)
            kept.append(chains.take(chains.cheapest(weighed)))
            if (excess := sum(len(each.costs) for each in kept) - limits.max_paths) > 0:
                kept[-1] = kept[-1].take(slice(-excess))
                too_many(run, limits.max_paths)
                break
        return self._chosen(graph, Chains.joined(kept, limits.k), degrees, dated, run)

    def _chosen(
        self, graph: Adjacency, chains: Chains, degrees: Ints, dated: bool, run: Run
    ) -> Found:
        direct = (chains.links != PAD).sum(axis=1) == 1
        if weighing := dated or bool(self.required):
            steps, together = self._fitting(graph, chains, run)
            chains = chains._replace(costs=chains.costs + timing_cost(together) * ~direct)
        rows = chains.cheapest(self.top)
        first = run_starts(chains.pairs[rows])
        strongest = chains.costs[rows[first]].round(9)[np.cumsum(first) - 1]
        rows = rows[np.argsort(strongest, kind="stable")]
        chains = chains.take(rows)
        paths = PathSet(
            graph.terms, chains.nodes, steps[rows] if weighing else self._steps(graph, chains)
        )
        links = distinct(chains.links[chains.links != PAD])
        of_link, all_steps = graph.steps(links)
        owners = graph.link_start.searchsorted(links, side="right") - 1
        edges = graph.edges(owners[of_link], all_steps, graph.neighbour[links[of_link]])
        inner = distinct(paths.inner[paths.inner != PAD])
        passed = dict(zip(graph.terms.iris(inner), degrees[inner].tolist(), strict=True))
        return Found(PathSet.joined([paths]), chains.costs, list(dict.fromkeys(edges)), passed)

    def _steps(self, graph: Adjacency, chains: Chains) -> Ints:
        """For each link, the fact that a sentence would tell first."""
        real = chains.links != PAD
        links, link_of = np.unique(chains.links[real], return_inverse=True)
        owner, steps = graph.steps(links)
        chosen = np.full(chains.links.shape, PAD, dtype=np.int32)
        chosen[real] = steps[least_of_each(owner, self._weakness(graph, steps))][link_of]
        return chosen

    def _weakness(self, graph: Adjacency, steps: Ints) -> Floats:
        predicates, which = np.unique(predicate_of(steps), return_inverse=True)
        iris = graph.terms.iris(predicates)
        words = Words({}, Glossary(senses=senses_of(self.source, iris, {}, {})))
        place = {iri: place for place, iri in enumerate(sorted(iris, key=words.precedence))}
        return np.array([place[iri] for iri in iris], dtype=np.float64)[which]

    def _fitting(self, graph: Adjacency, chains: Chains, run: Run) -> tuple[Ints, Ints]:
        """For each chain, the steps that fit best; and their `Timeline.together`, or `_UNFIT`."""
        chain_of = np.arange(len(chains.links))
        steps = np.full(chains.links.shape, PAD, dtype=np.int32)
        for hop, links in enumerate(chains.links.T):
            real: Mask = links[chain_of] != PAD
            owner, own = graph.steps(links[chain_of[real]])
            rows = np.concatenate([np.flatnonzero(real)[owner], np.flatnonzero(~real)])
            chain_of, steps = chain_of[rows], steps[rows]
            steps[: len(own), hop] = own
        paths = PathSet(graph.terms, chains.nodes[chain_of], steps)
        together = together_in(self.source, paths, run)
        fit = np.zeros(len(paths), dtype=np.int8) if together is None else together
        if self.required:
            fit = np.where(using(paths, self.required), fit, _UNFIT)
        weakness = np.zeros(steps.shape)
        weakness[steps != PAD] = self._weakness(graph, steps[steps != PAD])
        best = least_of_each(chain_of, weakness.sum(axis=1) - 1e9 * fit.astype(np.float64))
        return steps[best], fit[best]
