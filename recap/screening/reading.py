"""The part of a graph that lies between two lists, for a source that has no arrays.

A frontier grows from each list, the cheaper one first. Once they are `a` and `b` hops out, the
edges between the two complete every path of `a + b + 1`. Each read takes requests in proportion to
one frontier, never to the product of both.
"""

from collections.abc import Collection
from dataclasses import dataclass
from itertools import accumulate

from recap.e4d.frontiers import MOST_FETCHED
from recap.e4d.limits import PathLimits
from recap.model.answer import Cause
from recap.model.facts import Edge
from recap.remedies import Remedy
from recap.run import Run
from recap.sources.base import Source, report_uncounted

_FETCHED_FOR_A_NAME = 200
_FEW_INTERSECTED, _MOST_INTERSECTED = 20, 500
"""At the last hop, the best connected are matched against the other frontier, and the rest are read
whole. A server is slow to match many, so those are a few unless the rest would be too much."""


@dataclass
class _Side:
    frontier: set[str]
    seen: set[str]


class Reading:
    """`edges` and `degrees` are what has been read so far."""

    def __init__(self, source: Source, limits: PathLimits, run: Run) -> None:
        self.source, self.limits, self.run = source, limits, run
        self.edges: set[Edge] = set()
        self.degrees: dict[str, int] = {}
        self._counted: set[str] = set()
        self._neighbours: dict[str, set[str]] = {}
        self._ends: set[str] = set()

    def between(self, starts: Collection[str], ends: Collection[str]) -> None:
        self._ends = {*starts, *ends}
        sides = [_Side(set(side), set(side)) for side in (starts, ends)]
        for _ in range(self.limits.k - 1):
            self._advance(self._cheaper(*sides))
        near, far = sorted((side.frontier - self._neighbours.keys() for side in sides), key=len)
        if len(near) > _FEW_INTERSECTED:
            by_size = self._by_size(near)
            whole = min(self._affordable(by_size), len(near) - _FEW_INTERSECTED)
            whole = max(whole, len(near) - _MOST_INTERSECTED)
            self._expand(by_size[:whole])
            near = set(by_size[whole:])
        if near and not self.run.should_stop():
            self.edges.update(self.source.between(near, far, self.run))

    def around(self, starts: Collection[str]) -> None:
        """Where the other side is too large to list."""
        self._ends = set(starts)
        side = _Side(set(starts), set(starts))
        for _ in range(self.limits.k):
            self._advance(side)

    def count(self, entities: Collection[str], run: Run) -> None:
        if not (new := set(entities) - self._counted):
            return
        self._counted |= new
        if not self.limits.max_degree:
            self.degrees |= self.source.degrees(new, run)
            return
        counting = run.part()
        self.degrees |= self.source.exact_degrees(new, counting)
        if not new <= self.degrees.keys() and counting.complete:
            report_uncounted(self.source, run)

    def _cheaper(self, *sides: _Side) -> _Side:
        short, long = sorted(sides, key=lambda side: len(side.frontier))
        # Counting a long frontier may cost more than reading a short one.
        if self._cost(short) <= len(long.frontier):
            return short
        return min(short, long, key=self._cost)

    def _cost(self, side: _Side) -> int:
        unread = side.frontier - self._neighbours.keys()
        self.count(unread, self.run)
        return sum(self.degrees.get(entity, 0) for entity in unread)

    def _by_size(self, entities: Collection[str]) -> list[str]:
        self.count(entities, self.run)
        return sorted(entities, key=lambda entity: (self.degrees.get(entity, 0), entity))

    def _advance(self, side: _Side) -> None:
        self._expand(self._by_size(side.frontier - self._neighbours.keys()))
        reached = {other for entity in side.frontier for other in self._neighbours.get(entity, ())}
        side.frontier = reached - side.seen - set(self.limits.avoid)
        side.seen |= reached

    @property
    def _budget(self) -> int:
        """Links that one hop may read."""
        return MOST_FETCHED + _FETCHED_FOR_A_NAME * len(self._ends)

    def _affordable(self, entities: list[str]) -> int:
        """How many of the first."""
        totals = accumulate(self.degrees.get(entity, 0) for entity in entities)
        return sum(total <= self._budget for total in totals)

    def _expand(self, smallest_first: list[str]) -> None:
        if most := self.limits.max_degree:
            smallest_first = [
                entity
                for entity in smallest_first
                if entity in self._ends or self.degrees.get(entity, most + 1) <= most
            ]
        wanted = smallest_first[: self._affordable(smallest_first)]
        if skipped := len(smallest_first) - len(wanted):
            self.run.gap(
                Cause.BUDGET,
                f"Paths through {skipped:,} of the best-connected entities are missing: going on "
                f"from there takes over {self._budget:,} facts.",
                Remedy("lower {}", "k"),
                Remedy("set {}", "max_degree"),
            )
        if not wanted or self.run.should_stop():
            return
        read: dict[str, set[str]] = {entity: set() for entity in wanted}
        for edge in self.source.edges(wanted, self.run):
            self.edges.add(edge)
            for one, other in (edge[::2], edge[::-2]):
                if one in read:
                    read[one].add(other)
        self._neighbours |= read
