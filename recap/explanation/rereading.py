"""Reading from the graph what a refined explanation lacks."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, fields, replace

from recap.explanation.best import entities_to_price
from recap.explanation.builder import informed
from recap.explanation.evidence import Evidence
from recap.explanation.explanation import Explanation
from recap.explanation.filters import passing
from recap.explanation.refining import (
    NotReadError,
    chosen_from,
    entities_to_limit,
    from_what_was_read,
    lacks_names,
    offered,
)
from recap.explanation.selection import Basis
from recap.explanation.view import View
from recap.model.glossary import Glossary
from recap.ranking.pfitf import edge_scores_in
from recap.run import Run
from recap.sources.base import Source
from recap.sources.names.resolver import resolve, resolve_predicate
from recap.sources.prefixes import Prefixes


@dataclass(frozen=True)
class Rereader:
    """A `Reader` of the source as the question saw it."""

    source: Source
    free: bool
    """Whether reads cost nothing. Files can then be read even after their graph is closed."""
    start: Callable[[], Run]
    is_open: Callable[[], bool]

    @property
    def in_reach(self) -> bool:
        return self.free or self.is_open()

    @property
    def prefixes(self) -> Prefixes:
        return Prefixes(self.source.prefixes)

    def iri(self, name: str, *, predicate: bool) -> str:
        if predicate:
            return resolve_predicate(self.source, name, self.start())
        return resolve(self.source, [name], self.start())[0]

    def detailed(self, answer: Explanation) -> Explanation:
        evidence = replace(_unread(answer.evidence), details=True)
        run = self.start()
        answer = informed(
            self.source, evidence, answer.view, lambda: replace(answer, evidence=evidence), run
        )
        run.require_complete()
        return answer

    def refined(self, answer: Explanation, view: View) -> Explanation:
        evidence, hiding = answer.evidence, bool(view.hidden_predicates)
        if evidence.details and not (hiding and self.free):
            return from_what_was_read(answer, view)
        if not (self.free or hiding):
            with suppress(NotReadError):
                if not lacks_names(thrifty := from_what_was_read(answer, view)):
                    return thrifty
        run = self.start()
        answer = self._read_again(answer, view, run)
        run.require_complete()
        return answer

    def _read_again(self, answer: Explanation, view: View, run: Run) -> Explanation:
        """Degrees and counts leave out the hidden predicates, as they do those that are ignored."""
        found, source = answer.evidence, self.source
        if view.hidden_predicates:
            source = source.under(source.rule.changed(ignore=view.hidden_predicates))
        limited = entities_to_limit(found, view)
        rows = passing(found, view, source.degrees(limited, run) if limited else {})
        kept = found.among(rows)
        if found.reference == "graph" and view.hidden_predicates and len(rows):
            scores = edge_scores_in(source, kept.paths, run)
            kept = kept if scores is None else replace(kept, edge_scores=scores)
        if found.details:
            priced = entities_to_price(kept, view, offered(answer, view, Basis(kept, rows)))
            kept = replace(kept, degrees=source.degrees(priced, run))
            return chosen_from(Basis(kept, rows), answer, view)
        basis = Basis(_unread(kept), rows)
        fresh = informed(
            source,
            basis.evidence,
            view,
            lambda: chosen_from(basis, answer, view),
            run,
            offered(answer, view, basis),
        )
        # The summary still speaks of every path that was found.
        glossary = _merged(answer.glossary, fresh.glossary)
        return replace(fresh, labels=answer.labels | fresh.labels, glossary=glossary)


def _unread(evidence: Evidence) -> Evidence:
    return replace(evidence, degrees={}, types={}, glossary=Glossary())


def _merged(old: Glossary, new: Glossary) -> Glossary:
    """Names tell apart the namesakes that are shown, so only the new ones hold."""
    kept = {
        part.name: getattr(old, part.name) | getattr(new, part.name)
        for part in fields(Glossary)
        if part.name not in ("names", "unnamed")
    }
    names = {iri: name for iri, name in old.names.items() if iri in old.senses} | new.names
    return replace(new, names=names, **kept)
