"""Triples about a triple: RDF-star, rdf:Statement, OWL axioms and singleton properties."""

import numpy as np

from recap.model.arrays import Ints, distinct, matches, pair_keys, run_starts
from recap.model.facts import Standing
from recap.sources.fact_table import records as standings
from recap.sources.fact_table.records import Columns, Flag, Kind
from recap.sources.nodes import BLANK, IRI, QUOTED
from recap.sources.shapes import qualifiers
from recap.sources.shapes.reading import Reading
from recap.sources.shapes.shape import Shape
from recap.sources.shapes.state import State
from recap.vocabulary import OWL, RDF, Vocabulary

_REIFIES = RDF + "reifies"
SINGLETON = RDF + "singletonPropertyOf"
_TARGET_VALUE = OWL + "targetValue"


def shape(vocabulary: Vocabulary) -> Shape:
    marks = (_REIFIES, *(form.parts[1] for form in vocabulary.statements.values()))
    marks += (SINGLETON,)
    return Shape("statements", read, marks, inner=marks, details=qualifiers.dating(vocabulary))


def read(reading: Reading) -> None:
    stored, nodes = reading.stored, reading.nodes
    facts = Columns(*[np.int32] * 4, np.int8)  # (statement, subject, predicate, object, standing)
    spelling = Columns(np.int32, np.int32, np.int8)  # (statement, a row of its triple, state)
    _spelt_out(reading, facts, spelling)
    _singletons(reading, facts, spelling)
    reifiers, standing_for = _reifiers(reading, facts, spelling)
    node, subject, predicate, object_, standing = facts.whole()
    statements = distinct(node)
    if not len(statements):
        return

    record_of = np.zeros(len(nodes), dtype=np.int32)
    leaders = statements[~nodes.marks(reifiers[reifiers != standing_for])[statements]]
    record_of[leaders] = reading.records.new(len(leaders), Flag.ANNOTATES)
    record_of[reifiers] = record_of[standing_for]
    own = nodes.marks(leaders)[node]
    reading.records.state(
        record_of[node[own]], subject[own], predicate[own], object_[own], standing[own]
    )
    speller, spelling_rows, states = spelling.whole()
    reading.records.cite(record_of[speller], spelling_rows)
    reading.state[spelling_rows] = states
    rows = reading.shown(stored.about(statements)[1])
    qualifiers.attach(reading, record_of[stored.subject[rows]], rows)
    reading.put(rows[reading.is_link(rows)], State.FOLDED)
    reading.folded.add(statements)
    _keep_within_reach(reading, record_of, node, subject, object_)


def _spelt_out(reading: Reading, facts: Columns, spelling: Columns) -> None:
    stored, nodes = reading.stored, reading.nodes
    asserting = stored.typed(reading.vocabulary.playing("asserting"))
    for form in reading.vocabulary.statements.values():
        subjects, predicates, objects = form.parts
        rows = [stored.rows([subjects]), stored.rows([predicates]), stored.rows([objects])]
        if form.standing == "negated":
            rows[2] = stored.rows([objects, _TARGET_VALUE])
        if not len(rows[1]):
            continue
        # A node with two subjects, say, spells no triple.
        once = [np.bincount(stored.subject[part], minlength=len(nodes)) == 1 for part in rows]
        whole = np.flatnonzero(np.logical_and.reduce(once))
        parts = np.stack([part[nodes.marks(whole)[stored.subject[part]]] for part in rows])
        subject, predicate, object_ = stored.object[parts]
        sound = nodes.is_resource(subject) & (nodes.kinds[predicate] == IRI)
        whole = whole[sound]
        standing = np.full(len(whole), standings.STANDINGS.index(Standing(form.standing)))
        standing[nodes.marks(asserting)[whole] & (standing == standings.QUOTED)] = (
            standings.ASSERTED
        )
        facts.add(whole, subject[sound], predicate[sound], object_[sound], standing)
        # Two statements are not related through their predicate, whoever asks.
        for part, state in zip(parts, (State.FOLDED, State.HIDDEN, State.FOLDED), strict=True):
            spelling.add(whole, part[sound], state)


def _singletons(reading: Reading, facts: Columns, spelling: Columns) -> None:
    stored = reading.stored
    rows = stored.rows([SINGLETON])
    rows = rows[reading.nodes.kinds[stored.object[rows]] == IRI]
    uses = stored.rows(distinct(stored.subject[rows]))
    use, at = matches(stored.subject[rows], stored.predicate[uses])
    uses, rows = uses[use], rows[at]
    node = stored.subject[rows]
    facts.add(
        node, stored.subject[uses], stored.object[rows], stored.object[uses], standings.ASSERTED
    )
    spelling.add(node, rows, State.HIDDEN)
    spelling.add(node, uses, State.HIDDEN)


def _reifiers(reading: Reading, facts: Columns, spelling: Columns) -> tuple[Ints, Ints]:
    """(some reifiers, the one whose record each of them shares)."""
    stored, nodes = reading.stored, reading.nodes
    rows = stored.rows([_REIFIES])
    rows = rows[nodes.kinds[stored.object[rows]] == QUOTED]
    reifiers, quoted = stored.subject[rows], nodes.quoted
    which = np.searchsorted(quoted[:, 0], stored.object[rows])
    facts.add(reifiers, *quoted[which, 1:].T, standings.QUOTED)
    spelling.add(reifiers, rows, State.HIDDEN)
    single = np.bincount(reifiers, minlength=len(nodes))[reifiers] == 1
    anonymous = single & (nodes.kinds[reifiers] == BLANK)
    return _merged(reading, reifiers[anonymous], which[anonymous])


def _merged(reading: Reading, reifiers: Ints, triple: Ints) -> tuple[Ints, Ints]:
    """Before RDF 1.2, all that was said of `<< s p o >>` was said of one thing.

    Today's parsers make a new blank node of each mention. They are one again here, unless two
    of them compete, as two terms of office do with their starts.
    """
    stored = reading.stored
    repeated = np.bincount(triple)[triple] > 1
    reifiers, triple = reifiers[repeated], triple[repeated]
    owner, rows = stored.about(reifiers)
    said = ~np.isin(stored.predicate[rows], stored.predicates([_REIFIES]))
    said &= stored.predicate[rows] != stored.census.type
    owner, rows = owner[said], rows[said]
    kinds = qualifiers.kinds_of(reading, stored.predicate[rows], stored.object[rows])
    alone = np.bincount(owner)[owner] == 1
    repeatable = (kinds == Kind.SOURCE) | alone & np.isin(kinds, [Kind.OTHER, Kind.ROLE])
    owner, rows = owner[~repeatable], rows[~repeatable]
    uses = distinct(pair_keys(owner, stored.predicate[rows]))
    uses = np.sort(pair_keys(triple[uses >> 32], uses.astype(np.int32)))
    one = ~np.isin(triple, uses[~run_starts(uses)] >> 32)
    reifiers, triple = reifiers[one], triple[one]
    _, first, group = np.unique(triple, return_index=True, return_inverse=True)
    return reifiers, reifiers[first[group]]


def _keep_within_reach(
    reading: Reading, record_of: Ints, node: Ints, subject: Ints, object_: Ints
) -> None:
    """What points at a statement with an IRI stays linked through it, to the fact's subject.

    What points at any statement is also noted as its qualifier.
    """
    stored, nodes = reading.stored, reading.nodes
    pointers = stored.pointing_at(node)
    pointers = pointers[reading.is_link(pointers)]
    order = np.argsort(node, kind="stable") if len(pointers) else node[:0]
    pointer, at = matches(node[order], stored.object[pointers])
    pointers, at = pointers[pointer], order[at]
    pointing = stored.subject[pointers]
    foreign = (pointing != subject[at]) & (pointing != object_[at])
    stays = foreign & (nodes.kinds[node[at]] == IRI)
    reading.put(pointers[~stays], State.FOLDED)
    records = record_of[node[at]]
    reading.records.cite(records, pointers)
    predicates = stored.predicate[pointers[foreign]]
    reading.records.qualify(records[foreign], Kind.OTHER, predicates, pointing[foreign])
    if stays.any():
        records = reading.records.new(int(stays.sum()), Flag.PLAIN)
        reading.records.state(
            records, node[at[stays]], nodes.iri(RDF + "subject"), subject[at[stays]]
        )
        which, rows = stored.about(node[at[stays]])
        reading.records.cite(records[which], rows)
