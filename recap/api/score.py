"""How related two entities are."""

from dataclasses import replace
from typing import Unpack

from recap.api.session import SEARCH_SHARE, Options, Session, require_counts
from recap.e4d.limits import PathLimits
from recap.omissions.check import check_on_demand
from recap.omissions.obstacles import Search
from recap.run import Run
from recap.score.answer import Score
from recap.score.measure import SURE_LENGTH
from recap.score.question import find_score, worded
from recap.sources.base import Source

TOP_CONTRIBUTIONS = 5
_CONTRIBUTIONS_BESIDE = 3


class ScoreQuestions(Session):
    def score(
        self,
        source: str,
        target: str,
        top: int = TOP_CONTRIBUTIONS,
        *,
        budget: int | None = None,
        details: bool = False,
        **options: Unpack[Options],
    ) -> Score:
        """How related two entities are, from 0 to 1, and the paths that contribute most.

        Many paths count for more than one, short ones for more than long ones, and those over
        exclusive facts and quiet entities for more than those through hubs. Shared types and kinds
        of link add a little.

        Args:
            source: One entity. Each path starts here.
            target: The other.
            top: The most paths to give. The score does not depend on it.
            budget: The most links to read: by default 100,000 on an endpoint, and no limit on
                files. If it is too small, the score is an `estimate`.
            details: Also give `kinds`, for pictures.
            **options: Those that every question takes; see `Graph`.

        Example:
            >>> married = graph.score("Fritz Lang", "Thea von Harbou")
            >>> 1 > married.score > graph.score("Fritz Lang", "Marie Curie").score
            True
        """
        require_counts(top=top, budget=budget)
        view, (first, last), run = self._begin([source, target], options)
        answer = find_score(view, (first, last), top, budget, run.part(SEARCH_SHARE))
        if not answer.paths and first != last:
            fruitless = Search(view, self._source.rule, PathLimits(SURE_LENGTH))
            answer = replace(answer, left_out=check_on_demand(fruitless, answer.entities, run))
        answer = worded(answer, view, run, details=details)
        return self._finish(answer, run, answer.kinds.values(), view)

    def _score_beside(self, view: Source, ends: tuple[str, str], run: Run) -> Score:
        """For another answer to hold. Its gaps are its own."""
        own = run.part(optional=True)
        answer = find_score(view, ends, _CONTRIBUTIONS_BESIDE, None, own.part(SEARCH_SHARE))
        return self._finish(worded(answer, view, own, details=False), own, view=view)
