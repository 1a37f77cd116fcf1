"""Reading from a graph what wording needs, beside labels."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace

from recap import vocabulary as v
from recap.model.facts import Literal, Term
from recap.model.glossary import Glossary, Sense
from recap.model.text import readable
from recap.run import Run
from recap.sources.base import Source
from recap.sources.threads import side_by_side
from recap.wording.grammar import without_code
from recap.wording.kinds import main_types, nouns_of, sorts_of
from recap.wording.names import helper_name, may_be_code, names_for
from recap.wording.senses import (
    Declared,
    in_another_language,
    is_translation,
    sense_of,
    with_declared,
)
from recap.wording.twins import Twins
from recap.wording.words import Words

_INVERSE_OF = v.OWL + "inverseOf"
_SYMMETRIC = v.OWL + "SymmetricProperty"

Types = Mapping[str, Collection[str]]


def read_declared(source: Source, predicates: Iterable[str], run: Run) -> dict[str, Declared]:
    """What the graph's own OWL says. Each predicate is asked about once while the graph is open."""
    known: dict[str, Declared] = source.remembered.setdefault("declared", {})
    wanted = {p for p in predicates if not source.vocabulary.has_mark(p, "settled")}
    if missing := sorted(wanted - known.keys()):
        reading = run.part()
        said: dict[str, dict[str, set[Term]]] = defaultdict(lambda: defaultdict(set))
        asked = (v.TYPE, _INVERSE_OF, v.LABEL)
        for subject, predicate, value in source.triples(
            reading, subjects=missing, predicates=asked
        ):
            said[subject][predicate].add(value)
        fresh = {predicate: _declared(said[predicate]) for predicate in missing}
        if reading.complete:
            known.update(fresh)
        else:
            known = known | fresh
    return {predicate: known[predicate] for predicate in wanted}


def term_labels(source: Source, terms: Collection[str], run: Run) -> dict[str, str]:
    """For predicates and classes, which most questions share. Each is read once."""
    known: dict[str, str] = source.remembered.setdefault("term labels", {})
    reading, missing = run.part(), [term for term in terms if term not in known]
    fresh = source.labels(missing, reading) if missing else {}
    if reading.complete:
        known.update(fresh)
    return {term: fresh.get(term) or known[term] for term in terms}


def senses_of(
    source: Source,
    predicates: Iterable[str],
    labels: Mapping[str, str],
    declared: Mapping[str, Declared],
) -> dict[str, Sense]:
    """Also of the broader predicates that these name."""
    vocabulary = source.vocabulary
    english = source.lang.lower().partition("-")[0] == "en"
    senses = {}
    for predicate in sorted(predicates):
        label = labels.get(predicate) or readable(predicate)
        sense = sense_of(predicate, label, vocabulary)
        if english:
            foreign = declared.get(predicate, Declared()).foreign
            foreign = foreign and vocabulary.predicate(predicate) is None
        else:
            foreign = is_translation(predicate, label)
        senses[predicate] = in_another_language(sense, label) if foreign else sense
    for broader in sorted({sense.broader for sense in senses.values()} - {"", *senses}):
        senses[broader] = sense_of(broader, readable(broader), vocabulary)
    return with_declared(senses, declared)


def meet_twins(twins: Twins, source: Source, predicates: Iterable[str], run: Run) -> None:
    """Sort those of `predicates` that are new to `twins` among the earlier ones."""
    if fresh := {predicate for predicate in predicates if predicate not in twins}:
        known = [*twins.predicates, *fresh]
        senses = senses_of(source, known, {}, read_declared(source, known, run))
        twins.meet(fresh, Words({}, Glossary(senses=senses)))


def with_entities(
    glossary: Glossary,
    source: Source,
    entities: Collection[str],
    asked: Collection[str],
    labels: Mapping[str, str],
    types: Types,
    run: Run,
) -> Glossary:
    """With the kinds of all that have `types`, and a name of its own for each of `entities`."""
    vocabulary = source.vocabulary

    def label(iri: str) -> str:
        return labels.get(iri) or readable(iri)

    kinds = main_types(types, vocabulary)
    nouns = {kind: nouns_of(kind, label(kind), vocabulary) for kind in sorted({*kinds.values()})}
    called = {e: nouns[kind][0] for e, kind in kinds.items() if not nouns[kind][0][-1:].isdigit()}
    entries = {kind: vocabulary.kind(kind) for kind in nouns}
    linking = {*vocabulary.relations, *(k for k, e in entries.items() if e and e.sort == "event")}
    codes = {
        entity
        for entity in entities
        if may_be_code(entity, label(entity), called.get(entity, ""), kinds.get(entity) in linking)
        and not vocabulary.has_mark(entity, "coded")
    }
    if codes:  # "1984" may be a name that the graph gives.
        asking = run.part(0.5, optional=True)
        named = {text.subject for text in source.texts(codes, vocabulary.giving("name"), asking)}
        codes = codes - named if asking.complete else set()
    given = {
        e: helper_name(label(e)) if vocabulary.has_mark(e, "helper") else label(e) for e in entities
    }
    names, unnamed = names_for(given, called, codes, asked)
    names |= {predicate: without_code(label(predicate)) for predicate in glossary.senses}
    names = {iri: name for iri, name in names.items() if name != label(iri)}
    sorts = sorts_of(types, vocabulary)
    return replace(glossary, kinds=kinds, sorts=sorts, nouns=nouns, names=names, unnamed=unnamed)


def unnamed_kinds(source: Source, types: Types) -> set[str]:
    """The classes whose labels `with_entities` needs."""
    vocabulary = source.vocabulary
    kinds = set(main_types(types, vocabulary).values())
    return {k for k in kinds if not (vocabulary.kind(k) or vocabulary.has_mark(k, "mislabelled"))}


def read_glossary(
    source: Source,
    entities: Collection[str],
    predicates: Collection[str],
    run: Run,
    *,
    asked: Collection[str] = (),
    labels: Mapping[str, str] | None = None,
    also: Collection[str] = (),
    typed: Collection[str] | None = None,
) -> tuple[dict[str, str], Glossary]:
    """(`labels` with those that were missing, the glossary). `also` need only a label.

    Types are read for `typed`, by default all the entities.
    Names, types and OWL are read side by side, so they cost an endpoint one round trip.
    """
    labels = dict(labels or {})
    with side_by_side(source, 2, run) as pool:
        declaring = pool.submit(read_declared, source, predicates, run)
        # Without types the words are plainer, but as true.
        typing = pool.submit(
            source.types, entities if typed is None else typed, run.part(0.5, optional=True)
        )
        labels |= source.labels(sorted({*entities, *predicates, *also} - labels.keys()), run)
        declared, types = declaring.result(), typing.result()
    labels |= source.labels(sorted(unnamed_kinds(source, types) - labels.keys()), run)
    glossary = Glossary(senses=senses_of(source, predicates, labels, declared))
    return labels, with_entities(glossary, source, entities, asked, labels, types, run)


def _declared(said: Mapping[str, set[Term]]) -> Declared:
    tags = {text.lang.partition("-")[0] for text in said[v.LABEL] if isinstance(text, Literal)}
    return Declared(
        symmetric=_SYMMETRIC in said[v.TYPE],
        inverses=frozenset(other for other in said[_INVERSE_OF] if isinstance(other, str)),
        foreign=bool(tags) and not tags & {"en", "mul", ""},
    )
