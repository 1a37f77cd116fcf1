"""Verifying candidates on arrays."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from recap.e4d.join import join_paths
from recap.e4d.limits import PathLimits
from recap.e4s.candidates import Batch, Pattern
from recap.model.adjacency import Adjacency
from recap.model.arrays import Ints, distinct, group_rows
from recap.model.facts import Role
from recap.model.paths import PathSet
from recap.model.steps import as_triples, role_of, step_of, turned
from recap.run import Run


class PatternPaths:
    """The paths of one length in a graph, by pattern."""

    def __init__(
        self, graph: Adjacency, ends: tuple[str, str], length: int, limits: PathLimits, run: Run
    ) -> None:
        # The user's limit is on the paths that are kept, which are few of these.
        most = max(limits.max_paths, PathLimits().max_paths)
        paths = join_paths(graph, *ends, replace(limits, k=length, max_paths=most), run)
        self._paths = paths = paths.take(paths.lengths == length)
        first, self._group = group_rows(paths.steps)
        iri = dict(zip(paths.predicates.tolist(), paths.terms.iris(paths.predicates), strict=True))
        self.patterns = {
            tuple(role_of(step, iri) for step in steps): number
            for number, steps in enumerate(paths.steps[first].tolist())
        }

    def of(self, pattern: Pattern) -> PathSet:
        return self._paths.take(self._group == self.patterns.get(pattern, -1))


class LocalVerifier:
    def __init__(self, graph: Adjacency, ends: tuple[str, str], limits: PathLimits) -> None:
        self._graph, self._ends, self._limits = graph, ends, limits

    def prepare(self) -> None:
        pass

    def survey(self, batch: Batch, run: Run) -> Collection[Pattern]:
        graph, limits = self._graph, self._limits
        if all(batch.hops):
            # Degrees are those of the whole graph, so hubs are left out while cutting it down.
            graph, limits = self._within(batch), replace(limits, max_degree=None)
        self._surveyed = PatternPaths(graph, self._ends, len(batch), limits, run)
        return self._surveyed.patterns

    def paths(self, patterns: Sequence[Pattern]) -> list[PathSet]:
        return [self._surveyed.of(pattern) for pattern in patterns]

    def _within(self, batch: Batch) -> Adjacency:
        """The edges that the batch's hops reach from both ends, the cheaper side first."""
        graph, most = self._graph, self._limits.max_degree
        ends = [graph.terms.numbers([end]) for end in self._ends]
        hops, tips, columns = [self._steps(hop or ()) for hop in batch.hops], list(ends), []
        while hops:
            side = int(graph.degrees(tips[1]).sum() < graph.degrees(tips[0]).sum())
            owner, steps, reached = graph.walk(tips[side])
            keep = np.isin(turned(steps), hops.pop()) if side else np.isin(steps, hops.pop(0))
            if not hops:
                keep &= np.isin(reached, tips[1 - side])
            elif most:
                keep &= graph.degrees(reached) <= most
            columns.append(np.stack([tips[side][owner[keep]], steps[keep], reached[keep]]))
            tips[side] = distinct(reached[keep])
        near, steps, far = np.concatenate(columns, axis=1)
        return Adjacency.build(graph.terms, *as_triples(near, steps, far))

    def _steps(self, roles: Collection[Role]) -> Ints:
        find = self._graph.terms.find
        return np.array([step_of(find(predicate), inverse) for predicate, inverse in roles])
