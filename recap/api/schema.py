"""What the schema and the use of predicates tell."""

from collections.abc import Sequence
from itertools import islice
from typing import Unpack

from recap.api.budgets import budget_given
from recap.api.session import SEARCH_SHARE, Options, Session, as_list, require_counts
from recap.config import user_path
from recap.e4s.knowledge import Knowledge
from recap.e4s.relatedness import FORMULAS, Formula, RelatedPredicate, RelatedPredicates
from recap.e4s.search import Guidance, GuidedSearch
from recap.e4s.usage import SAMPLE
from recap.errors import UsageError
from recap.run import Run
from recap.sources.names.resolver import resolve_predicate


class SchemaQuestions(Session):
    def predicates(
        self,
        predicate: str,
        *,
        top: int = 10,
        budget: int | None = None,
        sample: int | None = None,
        formula: Formula = "roles",
        **options: Unpack[Options],
    ) -> RelatedPredicates:
        """The predicates that are used most like this one, best first, without itself.

        Args:
            predicate: One that makes edges in this graph.
            top: The most to give.
            budget: The most entities to read of a large endpoint; 2,000. The answer says if it is
                `sampled`.
            sample: Another name for `budget`.
            formula: What two predicates must share. "roles" (the default) counts their common
                subjects and their common objects. "paper" counts the pairs that both join.
            **options: Those that every question takes; see `Graph`.

        Example:
            >>> answer = graph.predicates("director")
            >>> "starring" in [answer.label(each.predicate) for each in answer.related]
            True
        """
        require_counts(top=top)
        budget = budget_given(budget, sample=sample) or SAMPLE
        _check_formula(formula)
        run = self._start(options)
        iri = resolve_predicate(self._source, predicate, run)
        view = self._view([iri], options, run)
        knowledge = Knowledge(view, self._cache, budget, formula)
        relatedness = knowledge.relatedness([iri], run.part(SEARCH_SHARE))
        related = dict(islice(relatedness.to(iri).items(), top))
        answer = RelatedPredicates(
            predicate=iri,
            related=tuple(RelatedPredicate(*entry) for entry in related.items()),
            sampled=relatedness.sampled,
        )
        return self._finish(answer, run, [iri, *related], view)

    def _guided(
        self,
        predicates: Sequence[str],
        ontology: str | None,
        top: int,
        run: Run,
        related: int | None = None,
        formula: Formula = "roles",
    ) -> GuidedSearch:
        _check_formula(formula)
        if related is not None and (not isinstance(related, int) or related < 0):
            raise UsageError(f"related must be a whole number of at least 0, not {related!r}.")
        schema = None
        if ontology := ontology or self._source.ontology:
            from recap.sources.files import open_files

            file = user_path(ontology)
            schema = open_files(
                [file], run, name=file.name, lang=self._config.lang, config=self._config
            )
            run.absorb(schema.loading)
        seeds = (resolve_predicate(self._source, name, run) for name in as_list(predicates))
        return GuidedSearch(
            self._cache, Guidance(schema, list(dict.fromkeys(seeds)), top, related, formula)
        )


def _check_formula(formula: str) -> None:
    if formula not in FORMULAS:
        raise UsageError(f"There is no formula {formula!r}. Use {' or '.join(FORMULAS)}.")
