"""What a quick search is after, and how it tells whether it has got there."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from recap.e4d.limits import PathLimits
from recap.explanation.best import best_paths, entities_to_price
from recap.explanation.bounds import cost_to_beat
from recap.explanation.builder import concurrent_among, together_in
from recap.explanation.chains import least_cost
from recap.explanation.evidence import Evidence
from recap.explanation.selection import Selection
from recap.explanation.view import View
from recap.model.paths import PathSet
from recap.ranking.pfitf import edge_scores_among
from recap.run import Run
from recap.sources.abilities import Detail
from recap.sources.base import Source
from recap.sources.threads import side_by_side
from recap.wording.reading import read_declared, senses_of

STAGE = "Finding the best paths"
ALL_READ = math.inf
"""The least cost of an unread chain, where there is none."""
UNKNOWN = 0.0
"""The same, where nothing is known about them."""


class Findings(NamedTuple):
    paths: PathSet
    unread: float = ALL_READ
    """No chain that was left unread, or read only in part, costs less."""
    whole_to: int = 0
    """Even so, it has every path of up to this many links."""


@dataclass(frozen=True)
class Goal:
    source: Source
    ends: tuple[str, str]
    limits: PathLimits
    top: int
    concurrent: bool
    run: Run
    """The question's own. What is cut here makes the answer partial."""
    on_paths: Callable[[PathSet], None] | None

    def least_cost(self, length: int) -> float:
        """Of any chain with this many links; infinite beyond `k`."""
        if length > self.limits.k:
            return ALL_READ
        return least_cost(length, dated=self.source.detail(self.run) is Detail.QUALIFIED)

    def wanted(self, paths: PathSet, run: Run) -> PathSet:
        return concurrent_among(self.source, paths, run) if self.concurrent else paths

    def to_beat(self, paths: PathSet, run: Run) -> float:
        """What a chain must cost less than, for `best` to choose it over one of `paths`."""
        evidence = self._evidence(self.wanted(paths, run))
        if evidence.chain_of.max(initial=-1) + 1 < self.top:
            return math.inf
        return cost_to_beat(self._chosen(evidence, run), self.top)

    def best_of(self, paths: PathSet, run: Run) -> PathSet:
        """One path for each chain that `best` would choose."""
        evidence = self._evidence(paths)
        return evidence.paths.take(self._chosen(evidence, run).rows) if len(paths) else paths

    def tell(self, paths: PathSet) -> None:
        self.run.report(STAGE, paths=len(paths))
        if self.on_paths and len(paths):
            self.on_paths(self.source.with_origins(paths, self.run))

    def _evidence(self, paths: PathSet) -> Evidence:
        paths = PathSet.joined([paths])
        return Evidence(self.ends, self.limits.k, paths, edge_scores_among(paths))

    def _chosen(self, evidence: Evidence, run: Run) -> Selection:
        source, paths = self.source, evidence.paths
        evidence = replace(evidence, together=together_in(source, paths, run))
        predicates = paths.terms.iris(paths.predicates)
        with side_by_side(source, 1, run) as pool:
            declaring = pool.submit(read_declared, source, predicates, run)
            evidence.degrees.update(source.degrees(entities_to_price(evidence, View()), run))
            evidence.glossary.senses.update(senses_of(source, predicates, {}, declaring.result()))
        return best_paths(evidence, np.arange(len(paths)), np.zeros(len(paths)), self.top)
