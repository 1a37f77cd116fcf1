"""The facts that show what each suggested pair matches."""

import itertools
from collections.abc import Iterable, Sequence

from recap.model.facts import Edge
from recap.run import Run
from recap.similar.answer import Suggestion
from recap.similar.matcher import Matcher, Ranked
from recap.similar.pattern import ENDS, Conditions, QueryPattern, links_of, variables_of


def described(
    matcher: Matcher, pattern: QueryPattern, sure: Sequence[Conditions], ranked: Ranked, run: Run
) -> tuple[Suggestion, ...]:
    """Each pair with entities for the `sure` branches, and for whatever else it matches.

    A path is first tried with all its parallel facts, so that the fullest match is the one shown.
    """
    run.report("Reading what each pair matches")
    found = _Witnesses(matcher, ranked, run)
    required = tuple(itertools.chain(*sure))
    found.try_for_all(_with_parallel(branch, pattern) for branch in sure)
    found.try_for_all(sure)
    for chain in pattern.chains:
        links, kept = links_of(chain, pattern.conditions), links_of(chain, required)
        if len(links) > 1 and not all(kept):
            found.try_for_all([tuple(itertools.chain(*links))])
            main = tuple((some or link)[0] for some, link in zip(kept, links, strict=True))
            found.try_for_all([main])
    found.try_each(
        (row, (condition,))
        for row, matched in enumerate(found.matched)
        for condition in _with_parallel([Edge(ENDS[0], "", ENDS[1]), *matched], pattern)
    )
    return tuple(
        Suggestion(pair, score, bindings, tuple(c for c in pattern.conditions if c in matched))
        for (pair, score), bindings, matched in zip(
            ranked.pairs, found.bindings, found.matched, strict=True
        )
    )


class _Witnesses:
    """For each pair, the entities chosen so far and the conditions that hold for them."""

    def __init__(self, matcher: Matcher, ranked: Ranked, run: Run) -> None:
        self._matcher, self._run = matcher, run
        self.bindings = [dict(zip(ENDS, pair, strict=True)) for pair, _ in ranked.pairs]
        self.matched = [set[Edge]() for _ in ranked.pairs]

    def try_for_all(self, parts: Iterable[Conditions]) -> None:
        self.try_each((row, part) for part in parts for row in range(len(self.matched)))

    def try_each(self, trials: Iterable[tuple[int, Conditions]]) -> None:
        """The parts tried for one pair at once must not share a variable that is still free."""
        wanted = [(row, part) for row, part in trials if not self.matched[row].issuperset(part)]
        tasks = [
            (
                part,
                {v: self.bindings[row][v] for v in variables_of(part) if v in self.bindings[row]},
            )
            for row, part in wanted
        ]
        for (row, part), more in zip(wanted, self._matcher.extend(tasks, self._run), strict=True):
            if more:
                self.bindings[row] |= more
                self.matched[row].update(part)


def _with_parallel(conditions: Iterable[Edge], pattern: QueryPattern) -> Conditions:
    links = {frozenset(condition[::2]) for condition in conditions}
    return tuple(c for c in pattern.conditions if frozenset(c[::2]) in links)
