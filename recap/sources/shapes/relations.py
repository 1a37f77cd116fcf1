"""Nodes that stand for a relation between two entities, such as a membership or a role."""

import re

import numpy as np

from recap.model.arrays import Ints, Mask, distinct, group_rows, matches, pair_keys
from recap.sources.fact_table.records import Columns
from recap.sources.nodes import BLANK
from recap.sources.shapes import lists, qualifiers
from recap.sources.shapes.reading import Reading
from recap.sources.shapes.shape import Shape
from recap.sources.shapes.state import State
from recap.vocabulary import RDF, Vocabulary
from recap.vocabulary.entries import Relation

_VALUE = RDF + "value"
_MOST_FACTS = 10_000
"""Of one node. With more pairs of ends than this, it stays an entity between them."""


def shape(vocabulary: Vocabulary) -> Shape:
    relations = vocabulary.relations
    ends = [end for r in relations.values() for side in r.ends for end in side.split("|")]
    outward = tuple(dict.fromkeys(end for end in ends if end[0] != "^"))
    inward = tuple(dict.fromkeys(end[1:] for end in ends if end[0] == "^"))
    inner = (*relations, *outward, *vocabulary.playing("role-node"))
    marks = (*inner, *inward, _VALUE)
    return Shape("relations", read, marks, inner, inward, qualifiers.dating(vocabulary))


class _Ends:
    """Rows that each give one end of a relation node, in the order of those nodes."""

    def __init__(self, reading: Reading, outward: Ints, inward: Ints) -> None:
        stored = reading.stored
        outward, inward = reading.shown(outward), reading.shown(inward)
        node = np.concatenate([stored.subject[outward], stored.object[inward]])
        end = np.concatenate([stored.object[outward], stored.subject[inward]])
        order = np.argsort(node, kind="stable")
        order = order[reading.nodes.is_resource(node[order]) & ~lists.is_list(reading, end[order])]
        self.node, self.end = node[order], end[order]
        self.row = np.concatenate([outward, inward])[order]


def read(reading: Reading) -> None:
    found = Columns(*[np.int32] * 6)
    for kind, relation in reading.vocabulary.relations.items():
        _of_class(reading, kind, relation, found)
    _standing_in(reading, found)
    if found:
        _fold(reading, *found.whole())


def _of_class(reading: Reading, kind: str, relation: Relation, found: Columns) -> None:
    stored, nodes = reading.stored, reading.nodes
    sides = [side.split("|") for side in relation.ends]
    outward = [stored.rows(end for end in side if end[0] != "^") for side in sides]
    inward = [stored.rows(end[1:] for end in side if end[0] == "^") for side in sides]
    if not any(map(len, outward + inward)):
        return
    members = stored.typed([kind])
    for side in (0, 1):
        stated = np.concatenate([stored.subject[outward[side]], stored.object[inward[side]]])
        lacking = members[~nodes.marks(stated)[members]]
        inward[side] = np.concatenate([inward[side], _owners(reading, lacking, kind)])
    subjects, objects = (_Ends(reading, *rows) for rows in zip(outward, inward, strict=True))
    fits = nodes.is_resource(subjects.end)
    if not relation.implied:
        fits &= nodes.marks(members)[subjects.node]
    first, second = _paired(subjects.node, objects.node, fits)
    apart = subjects.row[first] != objects.row[second]
    first, second = first[apart], second[apart]
    if len(first):
        found.add(
            subjects.node[first],
            subjects.end[first],
            nodes.iri(relation.predicate),
            objects.end[second],
            subjects.row[first],
            objects.row[second],
        )


def _owners(reading: Reading, members: Ints, kind: str) -> Ints:
    """The rows that give a missing end, such as `ana ex:hasMembership m` for a membership."""
    stored = reading.stored
    rows = stored.pointing_at(members)
    used = distinct(stored.predicate[rows])
    noun = re.split("[/#_]", kind)[-1].lower()
    fitting = [noun in re.split("[/#]", iri)[-1].lower() for iri in reading.nodes.texts(used)]
    return rows[np.isin(stored.predicate[rows], used[np.array(fitting, dtype=np.bool_)])]


def _standing_in(reading: Reading, found: Columns) -> None:
    """A role, which repeats the predicate that leads to it; and a blank node with an rdf:value."""
    stored, nodes = reading.stored, reading.nodes
    marks = reading.vocabulary.playing("role-node")
    roles = stored.having(marks)
    # A person who was given a roleName is still a person.
    roles = roles[~reading.is_named(roles) | nodes.marks(stored.typed(marks))[roles]]
    onward = reading.shown(stored.about(roles)[1])
    values = stored.rows([_VALUE])
    values = values[reading.is_link(values) & (nodes.kinds[stored.subject[values]] == BLANK)]
    for rows, repeats in ((onward, True), (values, False)):
        leading = stored.pointing_at(stored.subject[rows])
        leading = leading[reading.is_link(leading)]
        rows = rows[~lists.is_list(reading, stored.object[rows])]
        first, second = _paired(
            pair_keys(stored.object[leading], stored.predicate[leading] * repeats),
            pair_keys(stored.subject[rows], stored.predicate[rows] * repeats),
            np.ones(len(leading), dtype=np.bool_),
        )
        leading, rows = leading[first], rows[second]
        ends = stored.subject[leading], stored.predicate[leading], stored.object[rows]
        found.add(stored.subject[rows], *ends, leading, rows)


def _paired(some: Ints, ordered: Ints, fits: Mask) -> tuple[Ints, Ints]:
    """As `matches`, for those of `some` that fit and do not make too many pairs."""
    _, which, repeats = np.unique(some, return_inverse=True, return_counts=True)
    partners = np.searchsorted(ordered, some, side="right") - np.searchsorted(ordered, some)
    chosen = np.flatnonzero(fits & (repeats[which] * partners <= _MOST_FACTS))
    first, second = matches(ordered, some[chosen])
    return chosen[first], second


def _fold(
    reading: Reading,
    node: Ints,
    subject: Ints,
    predicate: Ints,
    object_: Ints,
    subject_row: Ints,
    object_row: Ints,
) -> None:
    stored, nodes = reading.stored, reading.nodes
    relations = distinct(node)
    record_of = np.zeros(len(nodes), dtype=np.int32)
    record_of[relations] = reading.records.new(len(relations))
    once, _ = group_rows(np.stack([node, subject, predicate, object_]).T)
    reading.records.state(record_of[node[once]], subject[once], predicate[once], object_[once])
    for rows in (subject_row, object_row):
        reading.records.cite(record_of[node], rows)
        reading.put(rows, State.FOLDED)
    reading.folded.add(relations)

    own = reading.shown(stored.about(relations)[1])
    unknown = qualifiers.attach(reading, record_of[stored.subject[own]], own)
    linking = reading.is_link(own)
    own, unknown = own[linking], unknown[linking]
    pointers = stored.pointing_at(relations)
    pointers = pointers[reading.is_link(pointers)]

    # A node with more to offer stays linked to its subject alone: what else it links stays within
    # reach, and yet it is no second path between its two ends.
    def with_an_end(relation: Ints, other: Ints) -> Mask:
        if not len(relation):
            return np.zeros(0, dtype=np.bool_)
        ends = np.concatenate([pair_keys(node, subject), pair_keys(node, object_)])
        return np.isin(pair_keys(relation, other), ends)

    further = own[unknown][~with_an_end(stored.subject[own[unknown]], stored.object[own[unknown]])]
    foreign = pointers[~with_an_end(stored.object[pointers], stored.subject[pointers])]
    reading.put(np.concatenate([own, pointers]), State.FOLDED)
    staying = nodes.marks(stored.subject[further], stored.object[foreign])[node]
    reading.put(np.concatenate([further, foreign, subject_row[staying]]), State.SHOWN)
