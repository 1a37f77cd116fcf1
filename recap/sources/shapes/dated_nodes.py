"""Relation nodes that no vocabulary describes. They stay on paths, and date their own links."""

from collections.abc import Iterable

import numpy as np

from recap.model.arrays import Ints, Mask, distinct, pair_keys
from recap.sources.fact_table.records import FIRST_DATE, Flag, Kind
from recap.sources.names.spellings import ends_in_code
from recap.sources.nodes import IRI
from recap.sources.shapes import qualifiers
from recap.sources.shapes.reading import Reading
from recap.sources.shapes.shape import Shape
from recap.sources.shapes.state import State
from recap.sources.shapes.stored import Census
from recap.vocabulary import Vocabulary


def shape(vocabulary: Vocabulary, census: Census) -> Shape:
    """Its marks are known by their words, so they are picked from a graph's predicates."""
    marks = tuple(marks_among(census.predicates, vocabulary))

    def read(reading: Reading) -> None:
        _read(reading, marks)

    return Shape("dated nodes", read, marks, inner=marks, details=marks)


def marks_among(predicates: Iterable[str], vocabulary: Vocabulary) -> dict[str, Kind]:
    """Those that date or deny what their subject stands for."""
    declared = qualifiers.declared(vocabulary)
    kinds = {p: declared.get(p) or qualifiers.kind_by_word(p, vocabulary) for p in predicates}
    return {iri: kind for iri, kind in kinds.items() if kind >= Kind.NEGATION}


def _read(reading: Reading, marks: tuple[str, ...]) -> None:
    stored, nodes = reading.stored, reading.nodes
    dated = distinct(stored.subject[reading.shown(stored.rows(marks))])
    dated = dated[~reading.is_named(dated) & ~nodes.marks(*reading.folded.whole())[dated]]
    if not len(dated):
        return
    own, pointers = reading.shown(stored.about(dated)[1]), stored.pointing_at(dated)
    kinds = qualifiers.kinds_of(reading, stored.predicate[own], stored.object[own])
    holds_a_date = (kinds >= FIRST_DATE) & _has_dates(reading, stored.object[own], marks)
    linking = reading.is_link(own) & ~holds_a_date
    # An interval is no relation between its owner and its instants.
    leading = qualifiers.kinds_of(reading, stored.predicate[pointers], stored.object[pointers])
    pointers = pointers[reading.is_link(pointers) & (leading < FIRST_DATE)]
    ends = own[linking & ((kinds == Kind.OTHER) | (kinds >= FIRST_DATE))]
    links = np.concatenate([ends, pointers])
    node = np.concatenate([stored.subject[ends], stored.object[pointers]])
    other = np.concatenate([stored.object[ends], stored.subject[pointers]])

    relations = dated[_is_relation(reading, dated, node, other, stored.predicate[links])]
    record_of = np.full(len(nodes), -1, dtype=np.int32)
    record_of[relations] = reading.records.new(len(relations), Flag.ANNOTATES)
    links, records = links[record_of[node] >= 0], record_of[node][record_of[node] >= 0]
    reading.records.state(
        records, stored.subject[links], stored.predicate[links], stored.object[links]
    )
    chosen = (record_of[stored.subject[own]] >= 0) & ~np.isin(own, ends)
    qualifiers.attach(reading, record_of[stored.subject[own[chosen]]], own[chosen])
    reading.put(own[chosen & holds_a_date], State.HIDDEN)


def _has_dates(reading: Reading, values: Ints, marks: tuple[str, ...]) -> Mask:
    return reading.nodes.marks(reading.stored.having(marks))[values] & ~reading.is_named(values)


def _is_relation(reading: Reading, dated: Ints, node: Ints, other: Ints, predicates: Ints) -> Mask:
    """A blank node between others is one. An IRI may be a company that merely lacks a label, so
    it must be a bare code between just two entities that do have names, each in its own role."""
    nodes = reading.nodes

    def count(keys: Ints) -> Ints:
        return np.bincount(distinct(keys) >> 32, minlength=len(nodes))[dated]

    neighbours = count(pair_keys(node, other))
    likely: Mask = (
        (nodes.kinds[dated] == IRI) & (neighbours == 2) & (count(pair_keys(node, predicates)) >= 2)
    )
    likely &= ~nodes.marks(node[~reading.is_named(other)])[dated]
    likely[likely] = [ends_in_code(iri) for iri in nodes.texts(dated[likely])]
    likely |= (neighbours >= 2) & nodes.is_anonymous(dated)
    return likely
