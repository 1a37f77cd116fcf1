"""Who edited the terms of a thesaurus or an ontology, and the notes that they left."""

from recap.model.arrays import distinct
from recap.sources.nodes import LITERAL
from recap.sources.shapes.reading import Reading
from recap.sources.shapes.shape import Shape
from recap.sources.shapes.state import State
from recap.vocabulary import Vocabulary


def shape(vocabulary: Vocabulary) -> Shape:
    editors, notes = vocabulary.playing("editor"), vocabulary.playing("note")
    return Shape("editorial", read, marks=(*editors, *notes), inner=editors, entered_by=notes)


def read(reading: Reading) -> None:
    stored, nodes, vocabulary = reading.stored, reading.nodes, reading.vocabulary
    noting = stored.rows(vocabulary.playing("note"))
    noting = noting[reading.is_link(noting)]
    notes = distinct(stored.object[noting])
    reading.put(noting, State.ASIDE)
    reading.folded.add(notes)
    own = reading.shown(stored.about(notes)[1])
    reading.put(own[reading.is_link(own)], State.ASIDE)
    reading.put(own[nodes.kinds[stored.object[own]] == LITERAL], State.FOLDED)

    # The creator of a book is a fact about it; that of a concept only made the record.
    edits = stored.rows(vocabulary.playing("editor"))
    terms = nodes.marks(stored.having(vocabulary.playing("term")))
    reading.put(reading.shown(edits[terms[stored.subject[edits]]]), State.ASIDE)
