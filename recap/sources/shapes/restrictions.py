"""OWL class expressions: what is part of some wheel is linked to the wheel."""

import numpy as np

from recap.model.arrays import Ints, group_rows
from recap.sources.fact_table.records import ASSERTED, NEGATED, Flag
from recap.sources.nodes import IRI
from recap.sources.shapes import lists
from recap.sources.shapes.reading import Reading
from recap.sources.shapes.shape import Shape
from recap.sources.shapes.state import State
from recap.vocabulary import OWL, RDFS, TYPE, Vocabulary

_SUBCLASS, _EQUIVALENT = RDFS + "subClassOf", OWL + "equivalentClass"
_ON, _ALL_OF, _NOT = OWL + "onProperty", OWL + "intersectionOf", OWL + "complementOf"
_EXPRESSIONS = (_ON, _ALL_OF, _NOT, OWL + "unionOf", OWL + "oneOf")
_FILLERS = (OWL + "someValuesFrom", OWL + "hasValue")
FILLING = (*_FILLERS, OWL + "onClass")
"""What leads from a restriction to the other end of its fact."""
_AT_LEAST = (OWL + "minQualifiedCardinality", OWL + "qualifiedCardinality")
_DEEPEST = 8
_NO_PROPERTY = -1


def shape(vocabulary: Vocabulary) -> Shape:
    return Shape("restrictions", read, marks=(_ON, _ALL_OF), inner=_EXPRESSIONS)


def read(reading: Reading) -> None:
    stored, nodes = reading.stored, reading.nodes
    described = stored.having(_EXPRESSIONS)
    restricting = nodes.marks(stored.having([_ON]))[described] & ~reading.is_named(described)
    expressions = described[nodes.is_anonymous(described) | restricting]
    _expand(reading, expressions, *_claims(reading, expressions))
    reading.folded.add(expressions)
    reading.put(stored.pointing_at(expressions), State.HIDDEN)
    reading.put(stored.about(expressions)[1], State.HIDDEN)


def _claims(reading: Reading, expressions: Ints) -> tuple[Ints, Ints, Ints, Ints, Ints]:
    """(record, owner, how it falls under an expression, that expression, standing)."""
    stored, nodes, records = reading.stored, reading.nodes, reading.records
    subclass, type_ = nodes.add([_SUBCLASS, TYPE])
    is_expression = nodes.marks(expressions)
    forward, backward = stored.rows([_SUBCLASS, _EQUIVALENT, TYPE]), stored.rows([_EQUIVALENT])
    forward = forward[is_expression[stored.object[forward]]]
    backward = backward[is_expression[stored.subject[backward]]]
    defined = stored.rows([_ALL_OF, _ON])  # A class with a name may be an expression itself.
    defined = defined[~is_expression[stored.subject[defined]]]
    rows = np.concatenate([forward, backward, defined])
    own = records.new(len(rows), Flag.PLAIN)
    records.cite(own, rows)
    stored_claims = (
        own,
        np.concatenate([stored.subject[forward], stored.object[backward], stored.subject[defined]]),
        stored.predicate[rows],
        np.concatenate([stored.object[forward], stored.subject[backward], stored.subject[defined]]),
        np.full(len(rows), ASSERTED),
    )
    # An annotated axiom repeats its restriction, often as another blank node.
    annotated = records.facts.whole()
    under = np.isin(annotated[2], nodes.find([_SUBCLASS, _EQUIVALENT, TYPE]))
    chosen = under & is_expression[annotated[3]]
    record, owner, predicate, expression, standing = (
        np.concatenate([ours, theirs[chosen]])
        for ours, theirs in zip(stored_claims, annotated, strict=True)
    )
    real = ~is_expression[owner] & nodes.is_resource(owner)
    under_as = np.where(predicate == type_, type_, subclass)
    return record[real], owner[real], under_as[real], expression[real], standing[real]


def _expand(
    reading: Reading,
    expressions: Ints,
    record: Ints,
    owner: Ints,
    under: Ints,
    top: Ints,
    standing: Ints,
) -> None:
    """Walk down from each claim. A step is (claim, node, property met so far, negated)."""
    stored, nodes = reading.stored, reading.nodes
    is_expression = nodes.marks(expressions)
    nothing_said = nodes.find([OWL + "Thing"])
    claims = np.arange(len(top))
    steps = np.stack([claims, top, np.full(len(top), _NO_PROPERTY), np.zeros_like(claims)])
    found = []
    for _ in range(_DEEPEST):
        onward = [way(reading, steps) for way in (_conjuncts, _fillers, _complements)]
        step, rows = stored.about(steps[1][is_expression[steps[1]]])
        reading.records.cite(record[steps[0][is_expression[steps[1]]][step]], rows)
        for reached, rows in onward:
            reading.records.cite(record[reached[0]], rows)
        steps = np.concatenate([step for step, _ in onward], axis=1)
        steps = steps[:, group_rows(steps.T)[0]]
        found.append(steps[:, ~is_expression[steps[1]]])
        steps = steps[:, is_expression[steps[1]]]
    ends = np.concatenate(found, axis=1)
    claim, filler, property_, negated = ends[:, group_rows(ends.T)[0]]

    bare = property_ == _NO_PROPERTY
    inverse = stored.value(np.maximum(property_, 0), [OWL + "inverseOf"])
    turned = ~bare & nodes.is_anonymous(np.maximum(property_, 0)) & (inverse >= 0)
    predicate = np.where(bare, under[claim], np.where(turned, inverse, property_))
    subject, object_ = (
        np.where(turned, filler, owner[claim]),
        np.where(turned, owner[claim], filler),
    )
    said = (nodes.kinds[predicate] == IRI) & nodes.is_resource(subject)
    said &= ~np.isin(filler, nothing_said) & ~(bare & (negated == 1))
    standings = np.where(negated == 1, NEGATED, standing[claim])
    reading.records.state(
        record[claim[said]], subject[said], predicate[said], object_[said], standings[said]
    )


def _conjuncts(reading: Reading, steps: Ints) -> tuple[Ints, Ints]:
    """Each of these gives (the next steps, the row that leads to each)."""
    stored = reading.stored
    steps = steps[:, steps[3] == 0]
    step, rows = stored.values(steps[1], [_ALL_OF])
    listed = lists.is_list(reading, stored.object[rows])
    which, rows, _ = lists.members(reading, stored.object[rows[listed]])
    steps = steps[:, step[listed][which]]
    steps[1] = stored.object[rows]
    return steps, rows


def _fillers(reading: Reading, steps: Ints) -> tuple[Ints, Ints]:
    stored, nodes = reading.stored, reading.nodes
    steps = steps[:, steps[2] == _NO_PROPERTY]
    counts = stored.rows(_AT_LEAST)
    some = [
        text.isdecimal() and bool(text.strip("0")) for text in nodes.texts(stored.object[counts])
    ]
    counted = nodes.marks(stored.subject[counts[np.array(some, dtype=np.bool_)]])
    step, rows = stored.values(steps[1], FILLING)
    steps = steps[:, step]
    steps[2] = stored.value(steps[1], [_ON])
    certain = np.isin(stored.predicate[rows], stored.predicates(_FILLERS))
    certain = (certain | counted[steps[1]] & (steps[3] == 0)) & (steps[2] >= 0)
    steps[1] = stored.object[rows]
    return steps[:, certain], rows[certain]


def _complements(reading: Reading, steps: Ints) -> tuple[Ints, Ints]:
    steps = steps[:, (steps[2] == _NO_PROPERTY) & (steps[3] == 0)]
    step, rows = reading.stored.values(steps[1], [_NOT])
    steps = steps[:, step]
    steps[1], steps[3] = reading.stored.object[rows], 1
    return steps, rows
