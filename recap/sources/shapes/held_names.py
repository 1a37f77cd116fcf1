"""Names that are kept in nodes of their own: SKOS-XL labels, CIDOC appellations and titles."""

import numpy as np

from recap.model.arrays import distinct
from recap.sources.nodes import LITERAL
from recap.sources.shapes.reading import Reading
from recap.sources.shapes.shape import Shape
from recap.sources.shapes.state import State
from recap.vocabulary import SKOS, Vocabulary


def shape(vocabulary: Vocabulary) -> Shape:
    leading = (*vocabulary.playing("name-holder"), *vocabulary.playing("alias-holder"))
    return Shape("held names", read, marks=leading, entered_by=leading)


def read(reading: Reading) -> None:
    stored, nodes, vocabulary = reading.stored, reading.nodes, reading.vocabulary
    naming = vocabulary.playing("name-holder")
    leading = reading.shown(stored.rows([*naming, *vocabulary.playing("alias-holder")]))
    holders = stored.object[leading]
    which, rows = stored.values(holders, vocabulary.playing("held-text"))
    textless = np.setdiff1d(np.arange(len(holders)), which)
    labelled, labels = stored.values(holders[textless], vocabulary.giving("name"))
    which, rows = np.concatenate([which, textless[labelled]]), np.concatenate([rows, labels])
    texts = nodes.kinds[stored.object[rows]] == LITERAL
    leading, holders, rows = leading[which[texts]], holders[which[texts]], rows[texts]
    entities = stored.subject[leading]

    usual = np.isin(stored.predicate[leading], stored.predicates(naming))
    usual &= ~nodes.marks(stored.typed(vocabulary.playing("identifier")))[holders]
    marked = stored.subject[stored.pointing_at(nodes.find(vocabulary.playing("preferred")))]
    preferred = usual & nodes.marks(marked)[holders]
    usual &= preferred | ~nodes.marks(entities[preferred])[entities]
    name, alias = nodes.add([SKOS + "prefLabel", SKOS + "altLabel"])
    reading.derive(entities, np.where(usual, name, alias), stored.object[rows])

    reading.folded.add(holders)
    reading.put(leading, State.FOLDED)
    own = reading.shown(stored.about(distinct(holders))[1])
    reading.put(own[reading.is_link(own)], State.FOLDED)
    # Else the holder would be a namesake of the entity that it names.
    reading.put(own[nodes.kinds[stored.object[own]] == LITERAL], State.HIDDEN)
