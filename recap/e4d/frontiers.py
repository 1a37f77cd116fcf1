"""Paths from any source, by reading edges. For where no arrays or server can join a whole walk.

A frontier grows from each end, the cheaper one first, and the last hop asks only for the edges
between the two. Once they are `a` and `b` hops out, every edge on a path of `a + b + 1` is here.
"""

import time
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, replace

from recap.e4d.join import join_paths
from recap.e4d.limits import PathLimits
from recap.model.adjacency import Adjacency
from recap.model.answer import Cause
from recap.model.arrays import distinct
from recap.model.facts import Edge
from recap.model.paths import PAD, PathSet
from recap.remedies import Remedy
from recap.run import Run
from recap.sources.abilities import Ability
from recap.sources.base import Source, report_uncounted

MOST_FETCHED = 300_000
"""Neighbours that one hop may download."""
_FETCHED_AT_ONCE = 10_000
_SURELY_HUB = 10
"""No bound overstates a degree by this factor, so such an entity needs no recount."""
_SHARE_BESIDE_WALKS = 0.5
_STAGE = "Finding paths"


def frontier_paths(
    source: Source,
    first: str,
    last: str,
    limits: PathLimits,
    run: Run,
    on_paths: Callable[[PathSet], None] | None,
) -> PathSet:
    stored = source.provisional
    walks = stored and not source.can(Ability.WALKS, run) and stored.can(Ability.WALKS, run)
    search = _Search(source, first, last, limits, run.part(_SHARE_BESIDE_WALKS if walks else 1))
    shown, next_join = 0, 0.0
    for length, whole in search.fetch():
        # Joining early serves a listener, and shows when the path limit has been passed.
        if (started := time.monotonic()) < next_join and not whole:
            continue
        joining = Run()
        paths = search.paths(length, joining)
        next_join = 4 * time.monotonic() - 3 * started
        run.report(_STAGE, length, limits.k, paths=len(paths))
        if on_paths and len(paths) > shown:
            on_paths(paths)
            shown = len(paths)
        if not joining.complete:
            break
    if stored and walks and not search.run.complete and not run.should_stop():
        search.run = run
        search.add_walks(stored)
    with run.overtime() as joining:
        return search.paths(limits.k, joining)


@dataclass
class _Side:
    frontier: set[str]
    seen: set[str]


class _Search:
    def __init__(self, source: Source, first: str, last: str, limits: PathLimits, run: Run) -> None:
        self.source, self.run = source, run
        named = source.canonical([first, last, *limits.avoid, *filter(None, [limits.via])], run)
        self.ends = (named[first], named[last])
        self.limits = replace(
            limits,
            avoid=tuple(named[iri] for iri in limits.avoid),
            via=limits.via and named[limits.via],
        )
        self.edges: set[Edge] = set()
        self._neighbours: dict[str, set[str]] = defaultdict(set)
        self._expanded: set[str] = set()
        self._sizes: dict[str, int | None] = {}
        """None where the count failed."""
        self._passable = dict.fromkeys(self.ends, True)

    def fetch(self) -> Iterator[tuple[int, bool]]:
        """Fill `edges`, pausing with the length at work and whether it is now whole."""
        sides = [_Side({end}, {*self.ends, *self.limits.avoid}) for end in self.ends]
        self._keep(self.source.between(self.ends[:1], self.ends[1:], self.run))
        for length in range(2, self.limits.k + 1):
            yield length - 1, True
            if self.run.should_stop():
                return
            self._size(sides[0].frontier | sides[1].frontier)
            for side in sides:
                side.frontier -= self._hubs(side.frontier)
            near, far = sorted(sides, key=lambda side: self._cost(side.frontier))
            behind, near.frontier = near.frontier, set()
            for place, batch in enumerate(self._batches(behind)):
                if place:
                    yield length, False
                if self.run.should_stop():
                    return
                self._advance(near, batch, far)
            if not near.frontier:
                return

    def add_walks(self, stored: Source) -> None:
        """A server passes hubs that are too large to read. Its triples may be no facts, though."""
        from recap.e4d.remote import remote_paths

        walked = remote_paths(stored, *self.ends, self.limits, self.run.part(0.5), None)
        doubtful = set(walked.distinct_edges()) - self.edges
        subjects, objects = ({edge[end] for edge in doubtful} for end in (0, 2))
        self._keep(self.source.between(subjects, objects, self.run))

    def _advance(self, near: _Side, batch: list[str], far: _Side) -> None:
        self._keep(self.source.edges(set(batch) - self._expanded, self.run))
        self._expanded.update(batch)
        reached = {other for entity in batch for other in self._neighbours[entity]} - near.seen
        near.seen |= reached
        near.frontier |= reached
        unread = reached - self._expanded, far.frontier - self._expanded
        self._keep(self.source.between(*unread, self.run))

    def paths(self, length: int, joining: Run) -> PathSet:
        graph = Adjacency.of_edges(self._without_dead_ends())
        while True:
            hubs = [entity for entity, passable in self._passable.items() if not passable]
            limits = replace(
                self.limits, k=length, max_degree=None, avoid=(*self.limits.avoid, *hubs)
            )
            attempt = joining.part(optional=True)
            paths = join_paths(graph, *self.ends, limits, attempt)
            # The last frontier is large, so only those of it that are on a path get counted.
            if not (self.limits.max_degree and self._hubs(_inner(paths))):
                joining.absorb(attempt.completeness)
                return self.source.with_origins(paths, self.run)

    def _without_dead_ends(self) -> list[Edge]:
        through = {iri for iri, others in self._neighbours.items() if len(others) > 1}
        through.update(self.ends)
        return [e for e in self.edges if e.subject in through and e.object in through]

    def _keep(self, edges: Collection[Edge]) -> None:
        self.edges.update(edges)
        for subject, _, object_ in edges:
            self._neighbours[subject].add(object_)
            self._neighbours[object_].add(subject)

    def _size(self, entities: Collection[str]) -> None:
        if unsized := [entity for entity in entities if entity not in self._sizes]:
            # Without a degree limit only the plan depends on these counts.
            planning = not self.limits.max_degree
            asking = self.run.part(0.5, optional=True) if planning else self.run
            count = self.source.degree_estimates if planning else self.source.degree_bounds
            self._sizes |= dict.fromkeys(unsized) | count(unsized, asking)

    def _cost(self, entities: set[str]) -> int:
        return sum(self._sizes[entity] or 0 for entity in entities - self._expanded)

    def _hubs(self, entities: set[str]) -> set[str]:
        """Those with more neighbours than the user allows, or with an unknown number."""
        if not (most := self.limits.max_degree):
            return set()
        new = entities - self._passable.keys()
        self._size(new)
        degrees = {iri: size for iri in new if (size := self._sizes[iri]) is not None}
        if len(degrees) < len(new) and self.run.complete:
            report_uncounted(self.source, self.run)
        doubtful = [iri for iri, size in degrees.items() if most < size <= _SURELY_HUB * most + 100]
        degrees |= self.source.exact_degrees(doubtful, self.run)
        # Counts that were cut short are too low, and a hub must not slip through.
        counted = bool(new) and not self.run.should_stop()
        self._passable |= {iri: counted and degrees.get(iri, most + 1) <= most for iri in new}
        return {entity for entity in entities if not self._passable[entity]}

    def _batches(self, entities: set[str]) -> list[list[str]]:
        """Small entities first: if time runs out, only paths through hubs are missing."""
        batches: list[list[str]] = []
        total, until = 0, -1
        each = self.source.triples_per_link
        costs = sorted((each * self._cost({entity}), entity) for entity in entities)
        for place, (cost, entity) in enumerate(costs):
            total += cost
            if total > MOST_FETCHED:
                self.run.gap(
                    Cause.BUDGET,
                    f"Paths through the {len(costs) - place:,} best-connected entities at one hop "
                    f"are missing: going on from them takes over {MOST_FETCHED:,} facts.",
                    Remedy("lower {}", "k"),
                    Remedy("set {}", "max_degree"),
                )
                break
            if total > until:
                batches.append([])
                until = total - cost + _FETCHED_AT_ONCE
            batches[-1].append(entity)
        return batches


def _inner(paths: PathSet) -> set[str]:
    return set(paths.terms.iris(distinct(paths.inner[paths.inner != PAD])))
