"""The edges that a quick search has read so far. Each is true, so any of them give true paths."""

from collections.abc import Iterable
from dataclasses import replace

from recap.e4d.join import join_paths
from recap.model.adjacency import Adjacency
from recap.model.arrays import distinct
from recap.model.facts import Edge
from recap.model.paths import PAD, PathSet
from recap.quick.goal import UNKNOWN, Findings, Goal
from recap.run import Run
from recap.sources.base import report_uncounted

MOST_PATHS = 20_000
_SECONDS = 2.0
"""For one join, which is worth doing after a timeout or a cancel too."""


class Fetched:
    def __init__(self, goal: Goal) -> None:
        self.goal = goal
        self.edges: set[Edge] = set()
        self.sample: set[Edge] = set()
        """From reads that were cut at random. Pricing them is dear, so they are a last resort."""
        self.whole_to = 0
        """Every path of up to this many links is in `edges`."""
        self._joined: tuple[int, PathSet, bool] = (0, PathSet.of([]), True)

    @property
    def paths(self) -> PathSet:
        if self._joined[0] != len(self.edges):
            self._joined = (len(self.edges), *self._join())
        return self._joined[1]

    def add(self, edges: Iterable[Edge]) -> None:
        before = len(self.paths) if self.goal.on_paths else 0
        self.edges.update(edges)
        if self.goal.on_paths and len(self.paths) > before:
            self.goal.tell(self.paths)

    def findings(self, unread: float) -> Findings:
        paths = self.paths
        return (
            Findings(paths, unread, self.whole_to) if self._joined[2] else Findings(paths, UNKNOWN)
        )

    def _join(self) -> tuple[PathSet, bool]:
        """(the paths over `edges`, whether those are all)"""
        goal, graph = self.goal, Adjacency.of_edges(self.edges)
        # Degrees in this part of the graph say nothing about those in the whole.
        most, limits = goal.limits.max_degree, replace(goal.limits, max_degree=None)
        while True:
            joining = Run(_SECONDS)
            paths = join_paths(graph, *goal.ends, replace(limits, max_paths=MOST_PATHS), joining)
            if not (most and (hubs := self._hubs(paths, most))):
                return paths, joining.complete
            limits = replace(limits, avoid=(*limits.avoid, *hubs))

    def _hubs(self, paths: PathSet, most: int) -> list[str]:
        """One that cannot be counted must not slip through."""
        inner = paths.terms.iris(distinct(paths.inner[paths.inner != PAD]))
        source, run = self.goal.source, self.goal.run
        degrees = source.exact_degrees(inner, run)
        if len(degrees) < len(inner) and run.complete:
            report_uncounted(source, run)
        return [entity for entity in inner if degrees.get(entity, most + 1) > most]
