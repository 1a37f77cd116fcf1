"""What entities have in common, and what tells them apart."""

from collections.abc import Sequence
from typing import Unpack

from recap.api.budgets import budget_given
from recap.api.session import SEARCH_SHARE, Options, Session, as_list, given, require_counts
from recap.compare.comparison import Comparison
from recap.errors import UsageError
from recap.remedies import Remedy
from recap.run import Run
from recap.sources.abilities import Ability

MOST_COMPARED = 10
DEEPEST = 3
TOP = 6
MAX_PATTERNS = 100
_FACTS_IN_FILES = 150_000
_FACTS_ON_ENDPOINTS = 30_000
_INWARD_ON_ENDPOINTS = 5_000


class CompareQuestions(Session):
    def compare(
        self,
        *entities: str,
        unlike: Sequence[str] = (),
        depth: int = 2,
        top: int = TOP,
        budget: int | None = None,
        max_patterns: int | None = None,
        max_facts: int | None = None,
        **options: Unpack[Options],
    ) -> Comparison:
        """What entities have in common, and what tells each from the rest.

        Each finding is a sentence, and the SPARQL query for `?x` that it stands for. What they
        share is sought within usual limits, and a note tells which were reached. To give `budget`
        or `max_patterns` is to ask for the most specific query, and anything less is then partial.

        Args:
            *entities: From two to ten, counting `unlike`.
            unlike: A second group. The differences are then between the two groups.
            depth: How many links a query reaches out, from 1 to 3.
            top: The most sentences in each list.
            budget: The most facts that each stage reads: usually 30,000 on an endpoint, and
                150,000 on files.
            max_patterns: The size of the largest query; usually 100.
            max_facts: Another name for `budget`.
            **options: Those that every question takes; see `Graph`.

        Example:
            >>> answer = graph.compare("Marie Curie", "Pierre Curie", depth=1)
            >>> answer.similarity.sentences[0].startswith("Both")
            True
        """
        from recap.compare.builder import compare
        from recap.compare.shortfalls import Limits

        names = [*entities, *as_list(unlike)]
        _check(entities, names, depth)
        require_counts(top=top, max_patterns=max_patterns)
        budget = budget_given(budget, max_facts=max_facts)
        source, iris, run = self._begin(names, options)
        if len(set(iris)) < len(iris):
            raise UsageError("The same entity is named twice. Name different entities.")
        strict, facts = bool(budget or max_patterns), given(budget, usual_facts(self))
        inward = facts if strict or source.can(Ability.FREE_READS, run) else _INWARD_ON_ENDPOINTS
        limits = Limits(depth, top, facts, given(max_patterns, MAX_PATTERNS), inward, strict)
        these, those = iris[: len(entities)], iris[len(entities) :]
        answer = compare(source, these, those, limits, run.part(SEARCH_SHARE), run)
        return self._finish(answer, run, view=source)


def usual_facts(graph: Session) -> int:
    """The default of `budget`."""
    return _FACTS_IN_FILES if graph._source.can(Ability.FREE_READS, Run()) else _FACTS_ON_ENDPOINTS


def _check(entities: Sequence[str], names: Sequence[str], depth: int) -> None:
    if not 2 <= len(names) <= MOST_COMPARED:
        raise UsageError(f"Name from 2 to {MOST_COMPARED} entities, not {len(names)}.")
    if not entities:
        raise UsageError(
            "There is nothing to compare.",
            Remedy("name at least one entity besides those given with {}", "unlike"),
        )
    if not isinstance(depth, int) or not 1 <= depth <= DEEPEST:
        raise UsageError(f"The depth must be from 1 to {DEEPEST}, not {depth!r}.")
