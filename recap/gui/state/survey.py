"""Every path that passes the filters, and their patterns: to be listed, searched and sorted."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from recap.explanation.explanation import Explanation, RankedPath
from recap.explanation.reasons import reason_in_best
from recap.explanation.refining import refined
from recap.explanation.selection import Selection
from recap.explanation.strengths import strengths
from recap.gui.state.exploring import ranked
from recap.model.arrays import Floats, Ints
from recap.model.paths import PAD
from recap.model.steps import predicate_of
from recap.sources.folding import fold
from recap.wording.words import Words


class Patterns(NamedTuple):
    """Of some paths. All but `numbers` go by a pattern's number."""

    numbers: Ints
    paths: Ints
    best_rank: Ints


class Survey:
    """Best first, on the answer's own scale. Making one is work for a background thread."""

    def __init__(self, answer: Explanation) -> None:
        self.answer, evidence = answer, answer.evidence
        self.listed = listed = refined(answer, {"strategy": "list"})
        if answer.view.strategy == "best":
            rows = listed.selection.rows
            scores = strengths(evidence, rows, answer.selection)
            order = np.lexsort((~np.isin(rows, answer.selection.rows), -scores))
            self.listed = replace(listed, selection=Selection(rows[order], scores[order]))
        self._table = evidence.patterns
        self._pattern_of = self._table.of_path[self.listed.selection.rows]
        self._texts = [fold(answer.label(iri)) for iri in evidence.iris]
        for number in evidence.paths.predicates.tolist():  # A sentence says "born", not "birth".
            phrase = Words.of(answer).sense(evidence.iris[number]).phrase
            self._texts[number] += f" {fold(phrase.forward)} {fold(phrase.backward)}"

    @property
    def scores(self) -> Floats:
        return self.listed.selection.scores

    def path(self, rank: int) -> RankedPath:
        path, answer = ranked(self.listed, rank), self.answer
        if answer.view.strategy != "best":
            return path
        return replace(
            path, reason=reason_in_best(path, None, answer.evidence.degrees, answer.label)
        )

    def holding(self, text: str, ranks: Ints) -> Ints:
        """Those of `ranks` with each word of `text` in the name of an entity or a predicate."""
        paths = self.answer.evidence.paths
        for word in map(fold, text.split()):
            named = np.array([*(word in each for each in self._texts), False])
            rows = self.listed.selection.rows[ranks]
            terms = np.hstack([paths.nodes[rows], predicate_of(paths.steps[rows])])
            ranks = ranks[named[terms].any(axis=1)]
        return ranks

    def patterns(self, ranks: Ints, by: str, descending: bool) -> Patterns:
        """Sorted `by` "name", "links", "paths" or "score". Of equals, the better path leads."""
        of_path = self._pattern_of[ranks]
        counts = np.bincount(of_path, minlength=len(self._table.counts))
        best = np.full(len(counts), len(self._pattern_of))
        np.minimum.at(best, of_path, ranks)
        used = np.flatnonzero(counts)
        paths, first = self.answer.evidence.paths, self._table.first_path[used]
        keys = {
            "links": paths.lengths[first],
            "paths": counts[used],
            "score": self.scores[best[used]],
        }
        sought = self._by_name(paths.steps[first]) if by == "name" else [keys[by]]
        order = np.lexsort([best[used], *(-key if descending else key for key in sought)])
        return Patterns(used[order], counts, best)

    def paths_of(self, number: int, ranks: Ints, most: int) -> list[RankedPath]:
        return [
            self.path(rank) for rank in ranks[self._pattern_of[ranks] == number][:most].tolist()
        ]

    def _by_name(self, steps: Ints) -> list[Ints]:
        """The alphabetical place of each step's predicate, the last step first."""
        evidence = self.answer.evidence
        predicates = evidence.paths.predicates
        names = [fold(self.answer.label(evidence.iris[each])) for each in predicates.tolist()]
        places = np.full(len(evidence.iris) + 1, PAD)
        places[predicates] = np.unique(names, return_inverse=True)[1]
        return list(places[predicate_of(steps)].T[::-1])
