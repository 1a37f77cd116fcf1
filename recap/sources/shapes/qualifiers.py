"""The triples of a statement or a relation node, read as qualifiers of its facts."""

import re

import numpy as np

from recap.model.arrays import Ints, Mask
from recap.sources.fact_table.records import FIRST_DATE, Kind
from recap.sources.fact_table.values import is_mere_number
from recap.sources.nodes import BLANK
from recap.sources.shapes import lists
from recap.sources.shapes.reading import Reading
from recap.sources.shapes.state import State
from recap.vocabulary import RDF, Vocabulary
from recap.vocabulary.entries import Given

_GIVEN: tuple[Given, ...] = (
    *("role", "amount", "unit", "weight", "source", "negation"),
    *("start", "end", "time", "earliest", "latest"),
)
_DEEPEST = 3
"""From a membership to its interval, to an instant, to the date."""


def declared(vocabulary: Vocabulary) -> dict[str, Kind]:
    """The predicates that the vocabulary knows as qualifiers."""
    return {iri: Kind.giving(given) for given in _GIVEN for iri in vocabulary.giving(given)}


def dating(vocabulary: Vocabulary) -> tuple[str, ...]:
    """Those of them that give a date, or lead to a node that holds one."""
    return tuple(iri for iri, kind in declared(vocabulary).items() if kind >= FIRST_DATE)


def kind_by_word(iri: str, vocabulary: Vocabulary) -> Kind:
    if iri in vocabulary.playing("record-date"):
        return Kind.OTHER
    return Kind.giving(vocabulary.given_by_word(re.split("[/#:]", iri)[-1]))


def kinds_of(reading: Reading, predicates: Ints, values: Ints) -> Ints:
    """What each qualifier is: by the vocabulary, or else by its predicate's word or label."""
    nodes, vocabulary = reading.nodes, reading.vocabulary
    used, known = np.flatnonzero(nodes.marks(predicates)), declared(vocabulary)
    kind, guessed = np.zeros(len(nodes), dtype=np.int8), np.zeros(len(nodes), dtype=np.bool_)
    labels = words_for(reading, used)
    for number, iri in zip(used.tolist(), nodes.texts(used), strict=True):
        guessed[number] = iri not in known
        kind[number] = known.get(iri) or kind_by_word(iri, vocabulary)
        if not kind[number] and iri not in vocabulary.playing("record-date"):
            kind[number] = Kind.giving(labels.get(number))
    kinds = kind[predicates]
    # "start" may be an offset in a text, and "from" a bank.
    doubtful = np.flatnonzero(guessed[predicates] & (kinds >= FIRST_DATE))
    values = values[doubtful]
    kinds[doubtful[is_mere_number(values, nodes) | reading.is_named(values)]] = Kind.OTHER
    return kinds


def words_for(reading: Reading, predicates: Ints) -> dict[int, Given]:
    """What these predicates give, going by their labels or those of their Wikibase properties."""
    stored, vocabulary = reading.stored, reading.vocabulary
    claims = stored.rows(vocabulary.giving("claim"))
    claims = claims[np.isin(stored.object[claims], predicates)]
    meant = np.concatenate([predicates, stored.object[claims]])
    described = np.concatenate([predicates, stored.subject[claims]])
    owner, rows = stored.values(described, vocabulary.giving("name"))
    words = map(vocabulary.given_by_word, reading.nodes.texts(stored.object[rows]))
    return {number: word for number, word in zip(meant[owner].tolist(), words, strict=True) if word}


def attach(reading: Reading, records: Ints, rows: Ints) -> Mask:
    """Make each row a qualifier of its record. True for those whose meaning is not known."""
    stored = reading.stored
    reading.records.cite(records, rows)
    kinds = kinds_of(reading, stored.predicate[rows], stored.object[rows])
    predicates, values = stored.predicate[rows], stored.object[rows]
    unknown: Mask = kinds == Kind.OTHER
    for depth in range(_DEEPEST + 1):
        kept = predicates != stored.census.type
        if depth == _DEEPEST:
            reading.records.qualify(records[kept], kinds[kept], predicates[kept], values[kept])
            break
        owner, inner, inner_kinds, inner_predicates = _within(reading, kinds, predicates, values)
        kept[owner] = False
        reading.records.qualify(records[kept], kinds[kept], predicates[kept], values[kept])
        if depth == 0:
            unknown |= kept & (kinds >= FIRST_DATE) & reading.is_named(values)
        records, kinds, predicates = records[owner], inner_kinds, inner_predicates
        values = stored.object[inner]
        reading.records.cite(records, inner)
    return unknown


def _within(
    reading: Reading, kinds: Ints, predicates: Ints, values: Ints
) -> tuple[Ints, Ints, Ints, Ints]:
    """Where a value only holds the real one: (which value, its row, kind and predicate)."""
    stored, nodes = reading.stored, reading.nodes
    dated = kinds >= FIRST_DATE
    holders = np.flatnonzero(dated & nodes.is_resource(values) | (nodes.kinds[values] == BLANK))
    listing = lists.is_list(reading, values[holders])
    in_list, member_rows, _ = lists.members(reading, values[holders[listing]])
    lists_owner, holders = holders[listing][in_list], holders[~listing]

    owner, rows = stored.about(values[holders])
    owner = holders[owner]
    own = kinds_of(reading, stored.predicate[rows], stored.object[rows])
    outer = kinds[owner]
    naming = np.isin(stored.predicate[rows], stored.predicates(reading.vocabulary.giving("name")))
    stands_in = naming | np.isin(stored.predicate[rows], stored.predicates([RDF + "value"]))
    wanted = np.where(
        dated[owner],
        (own >= FIRST_DATE) | stands_in & ~naming,
        np.where(
            reading.is_named(values[owner]), naming, ~reading.is_noise(stored.predicate[rows])
        ),
    )
    refines = (outer == Kind.TIME) & (own >= FIRST_DATE) | (outer == Kind.AMOUNT) & (
        own == Kind.UNIT
    )
    blank = nodes.kinds[stored.subject[rows]] == BLANK
    reading.put(rows[wanted & dated[owner] & blank], State.HIDDEN)
    inner_predicates = np.where(stands_in | dated[owner], predicates[owner], stored.predicate[rows])
    return (
        np.concatenate([owner[wanted], lists_owner]),
        np.concatenate([rows[wanted], member_rows]),
        np.concatenate([np.where(refines, own, outer)[wanted], kinds[lists_owner]]),
        np.concatenate([inner_predicates[wanted], predicates[lists_owner]]),
    )
