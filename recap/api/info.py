"""What a graph holds."""

from contextlib import suppress
from typing import Unpack

from recap.api.entities import EntityQuestions
from recap.api.explain import ExplainQuestions
from recap.api.session import SEARCH_SHARE, Options
from recap.errors import EndpointError, EntityError, StoppedError, UsageError
from recap.info import counting, pairs
from recap.info.answer import Info, SuggestedPair
from recap.model.adjacency import Adjacency
from recap.model.text import readable
from recap.run import Run
from recap.sources.abilities import Ability
from recap.sources.base import Source
from recap.sources.names.spellings import ends_in_code
from recap.wording.grammar import without_code
from recap.wording.kinds import nouns_of

_PAIRS = 3
_MOST_TRIED = 6
_HINTS = 40


class InfoQuestions(EntityQuestions, ExplainQuestions):
    def info(self, *, top: int = 10, **options: Unpack[Options]) -> Info:
        """How the graph was read, how much it holds, and three pairs worth asking about.

        An endpoint is sent a bounded number of bounded queries, and the answer's `estimated`
        says which figures are not exact.

        Args:
            top: How many types and predicates to list.
            **options: Those that every question takes; see `Graph`.

        Example:
            >>> info = graph.info()
            >>> info.entities > 300, len(info.pairs)
            (True, 3)
        """
        if top < 1:
            raise UsageError(f"top must be at least 1, not {top}.")
        run = self._start(options)
        searching = run.part(SEARCH_SHARE)
        source = self._view(self._typical(options, searching), options, run)
        counts = counting.count(source, searching.part(0.6))
        graph = counts.graph
        if graph is None:
            starts = counting.examples(source, counts, searching)
            graph = pairs.surroundings(source, starts, searching.part(0.5, optional=True))
        for kind in [kind for kind in counts.types if source.vocabulary.has_mark(kind, "vague")]:
            del counts.types[kind]
        types, predicates = (dict(counting.most(c, top)) for c in (counts.types, counts.predicates))
        suggested, labels = self._suggested(source, graph, options, searching)
        named = source.labels(sorted({*types, *predicates}), run)
        labels |= {kind: nouns_of(kind, named[kind], source.vocabulary)[0] for kind in types}
        labels |= {predicate: without_code(named[predicate]) for predicate in predicates}
        answer = Info(
            name=self.name,
            documents=source.documents,
            entities=counts.entities,
            links=counts.predicates.total(),
            facts=counts.facts,
            unasserted=counts.unasserted,
            types=types,
            predicates=predicates,
            predicate_count=len(+counts.predicates),
            pairs=suggested,
            estimated=counts.estimated,
            at_least=counts.at_least,
            labels=labels,
        )
        return self._finish(answer, run)

    def _typical(self, options: Options, run: Run) -> list[str]:
        """Entities of the kind that is asked about here, since that decides what a link is."""
        source, looking = self._view((), options, run), run.part(0.2, optional=True)
        if source.can(Ability.ARRAYS, run):
            found = pairs.central(source.adjacency)
        else:
            found = [triple.subject for triple in source.triples(looking, limit=_HINTS)]
        if not found:
            above = source.vocabulary.giving("superclass")
            found = [t.subject for t in source.triples(looking, predicates=above, limit=_HINTS)]
        classes = source.classes_among(found, looking)
        mostly_classes = 2 * len(classes) > len(set(found)) and source.can(Ability.ARRAYS, run)
        found = sorted(classes if mostly_classes else set(found) - classes)
        return sorted(set(found) - source.set_aside_among(found, looking))

    def _suggested(
        self, source: Source, graph: Adjacency, options: Options, run: Run
    ) -> tuple[tuple[SuggestedPair, ...], dict[str, str]]:
        """(the pairs, their names). Each is tried, so that none is offered in vain."""
        run.report("Choosing pairs")
        offered = pairs.candidates(graph, pairs.central(graph))
        names = source.labels(sorted({e for each in offered for e in each.entities}), run)
        named = {e for e, name in names.items() if name != readable(e) or not ends_in_code(e)}
        if source.can(Ability.FREE_READS, run):
            named = {e for e in named if len(source.named(names[e], run)) == 1} or named
        chosen: list[pairs.Candidate] = []
        found: list[SuggestedPair] = []
        labels: dict[str, str] = {}
        for _ in range(_MOST_TRIED):
            if not offered or len(found) == _PAIRS or run.should_stop():
                break
            best = pairs.next_best(offered, chosen, named, source.vocabulary)
            offered = [each for each in offered if {*each.entities} != {*best.entities}]
            within = options | {"timeout": run.seconds_left}
            try:
                answer = self.explain(*(f"<{e}>" for e in best.entities), k=2, top=1, **within)
            except (EndpointError, StoppedError):
                continue
            if answer.sentences:
                chosen.append(best)
                labels |= {entity: answer.label(entity) for entity in best.entities}
                one, other = (
                    self._typed(e, " ".join(names[e].split()), within) for e in best.entities
                )
                found.append(SuggestedPair(best.entities, (one, other), answer.sentences[0]))
        return tuple(found), labels

    def _typed(self, entity: str, name: str, options: Options) -> str:
        with suppress(EntityError, EndpointError, StoppedError, UsageError):
            if not name.startswith("-") and self.resolve(name, **options) == entity:
                return name
        return entity if "://" in entity else f"<{entity}>"
