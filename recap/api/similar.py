"""Query by example."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Unpack, cast

from recap.api.budgets import budget_given
from recap.api.explain import ExplainQuestions
from recap.api.session import SEARCH_SHARE, Options, Session, as_list
from recap.errors import UsageError
from recap.explanation.explanation import Explanation, Pattern
from recap.model.facts import Edge, Role
from recap.model.paths import Path
from recap.remedies import Remedy
from recap.run import Run
from recap.similar.answer import Similar, Suggestion
from recap.similar.example import example_paths, pattern_for
from recap.similar.pattern import Pair, bound
from recap.similar.search import by_pattern, by_query
from recap.sources.base import Source
from recap.sources.ledgers import ledger_of
from recap.wording.reading import read_glossary


class SimilarQuestions(Session):
    def similar(
        self,
        *example: str | Explanation,
        k: int | None = None,
        top: int = 5,
        paths: Sequence[Path] = (),
        patterns: Sequence[Pattern | Sequence[Role]] = (),
        keep: Sequence[str] = (),
        types: Mapping[str, str] | None = None,
        at_least: int = 5,
        query: str | None = None,
        budget: int | None = None,
        sample: int | None = None,
        liked: Sequence[Sequence[str]] = (),
        disliked: Sequence[Sequence[str]] = (),
        **options: Unpack[Options],
    ) -> Similar:
        """Other pairs that are related like the example, the best known first.

        The entities on the example's paths become variables, and the pairs that match are ranked by
        their mean PageRank, or on a large endpoint by an estimate of it.

        Args:
            *example: Two entities, or an `Explanation` of two.
            k: The most edges on a path of the example, as in `explain`. Not with an `Explanation`.
            top: The most pairs to give.
            paths: The paths of the explanation to use.
            patterns: The patterns of the explanation to use.
            keep: Entities of the example that stay as they are.
            types: For some entities of the example, the class that their counterparts must have.
            at_least: Relax the pattern until this many pairs match. 0 leaves it whole.
            query: A SELECT of `?source ?target`, which runs in place of the pattern and needs no
                example.
            budget: The most answers to read from a SPARQL engine.
            sample: Another name for `budget`.
            liked: Pairs of names. Among the 100 best known matches, these come first, and then
                those whose entities share most with them, such as types and places.
            disliked: Pairs to leave out. Those like them move down.
            **options: Those that every question takes; see `Graph`.

        Example:
            >>> answer = graph.similar("Fritz Lang", "Thea von Harbou", k=1, top=1)
            >>> "married" in answer.sentences(answer.pairs[0])[0]
            True
        """
        if top < 1 or at_least < 0:
            raise UsageError("top must be at least 1, and at_least must be 0 or more.")
        budget = budget_given(budget, sample=sample)
        if query is not None:
            from recap.similar.edited import checked

            if keep or types:
                raise UsageError("Your own query runs as it is. Write the entity or type into it.")
            query = checked(query, self._source.prefixes)
        for explained in example:
            if isinstance(explained, Explanation):
                scope = explained.scope
                options = Options(during=scope.during, dated_only=scope.dated_only) | options
        run = self._start(options)
        if query is not None and (options.get("during") or options.get("dated_only")):
            raise UsageError(
                "Your own query runs as it is, over the facts of any time.",
                Remedy("leave out {}", "during")
                if options.get("during")
                else Remedy("leave out {}", "dated_only"),
            )
        asked = Similar(entities=(), query=query or "", edited=query is not None)
        asked = replace(
            asked,
            liked=self._judged(liked, options, run),
            disliked=self._judged(disliked, options, run),
        )
        source = self._view((), options, run)
        if example or query is None:
            explanation = self._example(example, k, options, run)
            chosen = example_paths(explanation, paths, patterns, run)
            asked = replace(asked, entities=explanation.entities, k=explanation.evidence.k)
            source = self._view(explanation.entities, options, run)
            if chosen:
                labels = explanation.labels
                pattern = pattern_for(source, chosen, labels, as_list(keep), types or {}, run)
                asked = replace(asked, pattern=pattern)
                source = _following(source, {c.predicate for c in pattern.conditions})
            known = {iri: text for iri, text in explanation.labels.items() if iri in asked.terms}
            asked = replace(asked, labels=known)
        searching = run.part(SEARCH_SHARE)
        if asked.edited:
            asked = by_query(source, asked, top=top, sample=budget, run=searching)
        elif asked.pattern.conditions:
            asked = by_pattern(
                source, asked, top=top, at_least=at_least, sample=budget, run=searching
            )
        asked = replace(asked, pairs=tuple(_as_stored(p, asked, source, run) for p in asked.pairs))
        predicates = {condition.predicate for condition in asked.pattern.conditions}
        classes = {typing.object for typing in asked.pattern.types}
        edges = asked.edges
        ledger = ledger_of(source, lambda: edges, run)
        labels, glossary = read_glossary(
            source,
            asked.terms - predicates - classes,
            predicates,
            run,
            asked=asked.entities,
            labels=asked.labels,
            also=classes | ledger.terms(),
        )
        answer = replace(asked, labels=labels, glossary=glossary, ledger=ledger)
        return self._finish(answer, run, view=source)

    def _judged(
        self, pairs: Sequence[Sequence[str]], options: Options, run: Run
    ) -> tuple[Pair, ...]:
        if any(isinstance(pair, str) or len(pair) != 2 for pair in pairs):
            raise UsageError("A liked or disliked pair is two names. Give a list of such pairs.")
        iris = (
            self._resolve([name for pair in pairs for name in pair], options, run) if pairs else ()
        )
        return tuple(zip(iris[::2], iris[1::2], strict=True))

    def _example(
        self, example: Sequence[str | Explanation], k: int | None, options: Options, run: Run
    ) -> Explanation:
        match example:
            case [Explanation() as explanation] if k is None:
                pass
            case [str() as source, str() as target]:
                share = options | Options(timeout=max(run.seconds_left / 2, 1e-3))
                explanation = cast(ExplainQuestions, self).explain(source, target, k=k, **share)
            case _:
                raise UsageError("Name two entities as the example, or give one explanation.")
        run.absorb(explanation.completeness)
        return explanation


def _as_stored(pair: Suggestion, answer: Similar, source: Source, run: Run) -> Suggestion:
    def is_stored(condition: Edge) -> bool:
        subject, predicate, object_ = ([end] for end in bound(condition, pair.bindings))
        return bool(source.triples(run, subjects=subject, predicates=predicate, objects=object_))

    free = (c for c in pair.matches if c.predicate in answer.pattern.undirected)
    return replace(pair, turned=tuple(c for c in free if not is_stored(c)))


def _following(source: Source, predicates: set[str]) -> Source:
    """An explanation may have followed predicates that make no edges by default."""
    if lacking := sorted(p for p in predicates if not source.rule.admits(p)):
        source = source.under(source.rule.changed(follow=lacking))
    if ruled_out := [p for p in lacking if not source.rule.admits(p)]:
        raise UsageError(f"The example uses {ruled_out[0]}, which is left out here. Allow it.")
    return source
