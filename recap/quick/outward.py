"""A quick search by plain reads, on any source: from both ends, specific entities first.

An entity is *expanded* once all its edges are read. A *tip* is one that has been reached through
expanded ones, and is not expanded itself. Hubs stay tips, and only their links to the other side's
tips are asked for. A path that is still unread therefore passes a tip of each side and at least
one entity between them, which gives the least that it can cost.
"""

import math
from collections import defaultdict
from collections.abc import Collection
from typing import TypeAlias

from recap.explanation.chains import LEAST_DEGREE, degree_surcharge
from recap.model.facts import Edge
from recap.quick.fetched import Fetched
from recap.quick.goal import ALL_READ
from recap.run import Run

MOST_READ = 4_000
"""Neighbours, over all entities that are expanded."""
CHEAP = 300
"""So many are read even if they cannot matter, since that may make the answer whole."""
MOST_COUNTED = 500
"""Entities whose degrees one round asks for."""
_ALIKE = 5
"""One round expands entities of up to this many times the least degree."""
_SMALL = 50

_Tips: TypeAlias = list[dict[str, float]]
"""By links from an end: the least that the entities on the way add to a cost, the tip included."""


def read_outward(fetched: Fetched, run: Run) -> float:
    """Fills `fetched`, and gives the least cost of what is still unread."""
    return _Outward(fetched, run).read()


def sample_between_hubs(fetched: Fetched, run: Run) -> None:
    """If neither end can be expanded, some of the neighbours of one can still be tested."""
    source, ends = fetched.goal.source, fetched.goal.ends
    degrees = source.degrees(ends, run)
    near, far = sorted(ends, key=lambda end: degrees.get(end, 0))
    if degrees.get(near, 0) > MOST_READ:
        edges = source.edges([near], run, MOST_READ)
        beside = _neighbours([near], edges)[near] - {far}
        fetched.add([*edges, *source.between(beside, [far], run)])


class _Outward:
    def __init__(self, fetched: Fetched, run: Run) -> None:
        self.fetched, self.goal, self.run = fetched, fetched.goal, run
        self.source, self.limits = self.goal.source, self.goal.limits
        self.expanded: dict[str, set[str]] = {}
        self.degrees: dict[str, int] = {}
        self._tested: dict[int, tuple[set[str], set[str]]] = defaultdict(lambda: (set(), set()))
        self._spent = 0

    def read(self) -> float:
        unread = self.goal.least_cost(self.fetched.whole_to + 1)
        while unread < ALL_READ and self.run.complete:
            self._join_tips()
            if not self.run.complete:
                break
            unread = min(self._prospects().values(), default=ALL_READ)
            if not (batch := self._next_batch()):
                if self.run.complete:  # What was counted meanwhile has raised the bound.
                    unread = min(self._prospects().values(), default=ALL_READ)
                break
            self._expand(batch)
        return unread

    def _tips(self, end: str) -> _Tips:
        barred = {*self.goal.ends, *self.limits.avoid}
        most = self.limits.max_degree or math.inf
        tips, reached = [], {end: 0.0}
        for _ in range(self.limits.k):
            tips.append({e: cost for e, cost in reached.items() if e not in self.expanded})
            beyond: dict[str, float] = {}
            for entity in reached.keys() & self.expanded.keys():
                for other in self.expanded[entity] - barred:
                    degree = self.degrees.get(other, LEAST_DEGREE)
                    if degree <= most:
                        cost = reached[entity] + degree_surcharge(degree)
                        beyond[other] = min(cost, beyond.get(other, cost))
            reached = beyond
        return tips

    def _prospects(self) -> dict[str, float]:
        """For each tip, the least cost of an unread path that leaves what was read there."""
        sides = [self._tips(end) for end in self.goal.ends]
        prospects: dict[str, float] = {}
        for own, other in (sides, sides[::-1]):
            cheapest = [min(tips.values(), default=ALL_READ) for tips in other]
            for links, tips in enumerate(own):
                rest = min(
                    cost + self.goal.least_cost(max(links + more + 1, self.fetched.whole_to) + 1)
                    for more, cost in enumerate(cheapest)
                )
                for tip, cost in tips.items() if rest < ALL_READ else ():
                    prospects[tip] = min(cost + rest, prospects.get(tip, ALL_READ))
        return prospects

    def _join_tips(self) -> None:
        """Read the links between tips that can be on one path, each pair once."""
        ahead, behind = (self._tips(end) for end in self.goal.ends)
        for links, some in enumerate(ahead):
            lengths = range(self.fetched.whole_to + 1, self.limits.k + 1)
            others = {
                e for more, tips in enumerate(behind) if links + more + 1 in lengths for e in tips
            }
            old, met = self._tested[links]
            for near, far in ((some.keys() - old, others), (some.keys() & old, others - met)):
                if near and far:
                    self.fetched.add(self.source.between(near, far, self.run))
            old.update(some)
            met.update(others)

    def _next_batch(self) -> list[str]:
        if not (prospects := self._prospects()):
            return []
        to_beat = self.goal.to_beat(self.fetched.paths, self.run)
        if self._spent >= CHEAP or self.fetched.whole_to:
            prospects = {tip: cost for tip, cost in prospects.items() if cost < to_beat}
        uncounted = sorted(prospects.keys() - self.degrees.keys(), key=lambda e: (prospects[e], e))
        self.degrees |= self.source.exact_degrees(uncounted[:MOST_COUNTED], self.run)
        if not self.run.complete:
            return []
        prospects = {e: cost for e, cost in self._prospects().items() if e in self.degrees}
        all_of_them = sum(self.degrees[tip] for tip in prospects)
        if self._spent + all_of_them > CHEAP:
            prospects = {tip: cost for tip, cost in prospects.items() if cost < to_beat}
        least = min((self.degrees[tip] for tip in prospects), default=0)
        batch = []
        for tip in sorted(prospects, key=lambda tip: (prospects[tip], tip)):
            if self.degrees[tip] <= min(max(_SMALL, _ALIKE * least), MOST_READ - self._spent):
                batch.append(tip)
                self._spent += self.degrees[tip]
        return batch

    def _expand(self, batch: Collection[str]) -> None:
        edges = self.source.edges(batch, self.run)
        if self.run.complete:
            self.expanded |= _neighbours(batch, edges)
        self.fetched.add(edges)


def _neighbours(entities: Collection[str], edges: Collection[Edge]) -> dict[str, set[str]]:
    found: dict[str, set[str]] = {entity: set() for entity in entities}
    for subject, _, object_ in edges:
        for one, other in ((subject, object_), (object_, subject)):
            if one in found:
                found[one].add(other)
    return found
