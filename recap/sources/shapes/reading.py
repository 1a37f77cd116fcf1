"""What the readers have made of some stored triples so far."""

from functools import cached_property

import numpy as np

from recap.model.arrays import Ints, Mask
from recap.run import Run
from recap.sources.fact_table.records import Columns, Records
from recap.sources.nodes import LITERAL
from recap.sources.shapes.state import State
from recap.sources.shapes.stored import StoredTriples
from recap.vocabulary import Vocabulary


class Reading:
    def __init__(
        self, stored: StoredTriples, records: Records, vocabulary: Vocabulary, run: Run
    ) -> None:
        self.stored = stored
        self.nodes = stored.nodes
        self.records = records
        self.vocabulary = vocabulary
        self.run = run
        """Takes the notes and gaps."""
        self.state = np.zeros(len(stored), dtype=np.int8)
        self.derived = Columns(np.int32, np.int32, np.int32, np.int8)
        """(subject, predicate, object, state) of further triples, other than those of facts."""
        self.folded = Columns(np.int32)
        """The nodes that are no entities, unless the user asks about them."""
        self._noise = stored.predicates(vocabulary.noise)

    def shown(self, rows: Ints) -> Ints:
        """Those that no reader has used yet."""
        return np.extract(self.state[rows] == State.SHOWN, rows)

    def is_noise(self, predicates: Ints) -> Mask:
        return self.nodes.marks(self._noise)[predicates]

    def is_link(self, rows: Ints) -> Mask:
        """Whether each would be an edge as things stand, if its ends were entities."""
        stored = self.stored
        usable: Mask = (self.state[rows] == State.SHOWN) & ~self.is_noise(stored.predicate[rows])
        return usable & self.nodes.is_resource(stored.object[rows])

    def is_named(self, nodes: Ints) -> Mask:
        return self.nodes.marks(self._named)[nodes]

    def put(self, rows: Ints, state: State) -> None:
        self.state[rows] = state

    def derive(
        self, subjects: Ints, predicates: Ints | int, objects: Ints, state: State = State.SHOWN
    ) -> None:
        self.derived.add(subjects, predicates, objects, state)

    @cached_property
    def _named(self) -> Ints:
        rows = self.stored.rows(self.vocabulary.giving("name"))
        names = self.stored.subject[rows[self.nodes.kinds[self.stored.object[rows]] == LITERAL]]
        holders = self.stored.rows(self.vocabulary.playing("name-holder"))
        return np.concatenate([names, self.stored.subject[holders]])
