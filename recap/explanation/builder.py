"""Reading what an explanation needs beyond the paths: counts, degrees, names and types."""

from collections.abc import Callable
from dataclasses import replace

from recap.config import Reference
from recap.explanation.best import entities_to_price
from recap.explanation.evidence import Evidence, Unread
from recap.explanation.explanation import Explanation
from recap.explanation.grouping import shortest_indirect
from recap.explanation.view import View
from recap.model.arrays import Ints, distinct
from recap.model.paths import PAD, PathSet
from recap.ranking.pfitf import edge_scores_among, edge_scores_in
from recap.run import Run
from recap.sources.abilities import Ability, Detail
from recap.sources.base import Source
from recap.sources.ledgers import ledger_of
from recap.sources.threads import side_by_side
from recap.wording.kinds import main_types
from recap.wording.reading import (
    read_declared,
    senses_of,
    term_labels,
    unnamed_kinds,
    with_entities,
)

_NAMES_AHEAD = 1_000
"""Up to this many names are read beside the degrees, which saves a round trip."""
_QUICK_NAMES_AHEAD = 250
"""A quick search has read its degrees already, so more names would only delay it."""
_MOST_TYPED = 250
"""Entities in one read of types. In a large graph each has dozens."""


def preview(
    source: Source, entities: tuple[str, ...], k: int, paths: PathSet, view: View, run: Run
) -> Explanation:
    """An explanation from the paths and their facts alone, for showing while the search goes on."""
    paths = PathSet.joined([paths])
    # It will not be asked for more, so filters make do with what it has.
    answer = Explanation.of(
        Evidence(entities, k, paths, edge_scores_among(paths), details=True), view
    )
    if source.detail(run) is not Detail.QUALIFIED:
        return answer
    return replace(answer, ledger=ledger_of(source, paths.distinct_edges, run.part(optional=True)))


def together_in(source: Source, paths: PathSet, run: Run) -> Ints | None:
    """`Timeline.together` for each path, unless the dates tell nothing of any."""
    if source.detail(run) is not Detail.QUALIFIED or not len(paths):
        return None
    together = source.timeline(paths, run).together(paths.edge_index[1])
    return together if together.any() else None


def concurrent_among(source: Source, paths: PathSet, run: Run) -> PathSet:
    """Those whose facts could have held at the same time."""
    together = together_in(source, paths, run)
    return paths if together is None else paths.take(together >= 0)


def build(
    source: Source,
    entities: tuple[str, ...],
    k: int,
    paths: PathSet,
    view: View,
    run: Run,
    *,
    reference: Reference,
    details: bool,
    unread: Unread | None = None,
) -> Explanation:
    """With `details`, read the name, degree and types of everything, so any filter can work."""
    run.report("Ranking", paths=len(paths))
    evidence = _scored(source, entities, k, PathSet.joined([paths]), reference, run)
    ledger = ledger_of(source, evidence.paths.distinct_edges, run, located=True)
    together = together_in(source, paths, run)
    evidence = replace(evidence, ledger=ledger, together=together, details=details, unread=unread)
    return informed(source, evidence, view, lambda: Explanation.of(evidence, view), run)


def informed(
    source: Source,
    evidence: Evidence,
    view: View,
    choose: Callable[[], Explanation],
    run: Run,
    rows: Ints | None = None,
) -> Explanation:
    """Fill in the evidence with what `choose` needs to choose among `rows`; name what it chose."""
    entities, ledger, details = evidence.entities, evidence.ledger, evidence.details
    nodes = {*entities, *(evidence.iris[entity] for entity in evidence.paths.entities.tolist())}
    predicates = evidence.paths.terms.iris(evidence.paths.predicates)
    named = nodes | ledger.terms()
    free = source.can(Ability.FREE_READS, run)
    few = len(named) <= (_QUICK_NAMES_AHEAD if evidence.unread else _NAMES_AHEAD)
    ahead = [*named, *predicates] if details or (few and not free) else []
    typed = nodes if details or len(nodes) <= _MOST_TYPED else {*entities, *_to_summarise(evidence)}
    # Without types the words are plainer, but as true. Only filters need them all.
    typing = run if details else run.part(0.5, optional=True)
    with side_by_side(source, 3, run) as pool:
        if free and not details:
            naming = pool.submit(term_labels, source, predicates, run)
        else:
            naming = pool.submit(source.labels, ahead, run)
        sorting = pool.submit(source.types, typed, typing)
        declaring = pool.submit(read_declared, source, predicates, run)
        degrees = source.degrees(nodes if details else entities_to_price(evidence, view, rows), run)
        labels, types, declared = naming.result(), sorting.result(), declaring.result()
        # Filled in place: a copy would lose the arrays computed so far, none of which use these.
        evidence.degrees.update(degrees)
        evidence.types.update(types)
        evidence.glossary.senses.update(senses_of(source, predicates, labels, declared))
        explanation = choose()
        shown = nodes if details else nodes.intersection(explanation.shown_terms)
        untyped = sorted(shown - typed)[:_MOST_TYPED]
        sorting = pool.submit(lambda: source.types(untyped, typing) if untyped else {})
        wanted = {*shown, *predicates, *(() if free else unnamed_kinds(source, types))}
        wanted |= ledger.terms(explanation.shown_edges) if ledger.terms() else set()
        labels |= source.labels(wanted - labels.keys(), run)
        evidence.types.update(sorting.result())
    if not (ahead or free):  # The choice of paths needed their meanings, but not yet their words.
        evidence.glossary.senses.update(senses_of(source, predicates, labels, declared))
    if details:
        wanted = set(main_types(evidence.types, source.vocabulary).values())
    else:
        wanted = unnamed_kinds(source, evidence.types)
    labels |= term_labels(source, wanted - labels.keys(), run)
    glossary = with_entities(
        evidence.glossary, source, shown, entities, labels, evidence.types, run
    )
    for name in ("kinds", "sorts", "nouns"):
        getattr(evidence.glossary, name).update(getattr(glossary, name))
    ledger.labels.update({iri: labels[iri] for iri in ledger.terms() & labels.keys()})
    kept = labels.keys() if details else explanation.shown_terms
    return replace(explanation, labels={i: labels[i] for i in sorted(kept)}, glossary=glossary)


def _to_summarise(evidence: Evidence) -> set[str]:
    """The entities whose classes the summary may name."""
    inner = distinct(evidence.paths.inner[shortest_indirect(evidence.paths)])
    inner = inner[inner != PAD]
    return set(evidence.paths.terms.iris(inner)) if len(inner) <= _MOST_TYPED else set()


def _scored(
    source: Source,
    entities: tuple[str, ...],
    k: int,
    paths: PathSet,
    reference: Reference,
    run: Run,
) -> Evidence:
    if reference == "graph" and len(paths):
        if (scores := edge_scores_in(source, paths, run.part(0.7))) is not None:
            return Evidence(entities, k, paths, scores, "graph")
        run.note("Counts over the whole graph were cut, so scores count over the found paths.")
        reference = "paths"
    return Evidence(entities, k, paths, edge_scores_among(paths), reference)
