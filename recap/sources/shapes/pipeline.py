"""Running the readers over a set of triples."""

from dataclasses import dataclass, field

import numpy as np

from recap.model.arrays import Arrays, Ints, Mask
from recap.model.facts import Edge, Fact, Triple
from recap.run import Run
from recap.sources.collector import Collector
from recap.sources.fact_table import packing
from recap.sources.fact_table.packing import Entries
from recap.sources.fact_table.records import ASSERTED, Flag, Place
from recap.sources.fact_table.table import FactTable
from recap.sources.nodes import BLANK, IRI, LITERAL, Nodes
from recap.sources.rules import EdgeRule
from recap.sources.shapes import (
    blanks,
    dated_nodes,
    editorial,
    held_names,
    lists,
    relations,
    restrictions,
    statements,
    wikibase,
)
from recap.sources.shapes.reading import Reading
from recap.sources.shapes.shape import Shape
from recap.sources.shapes.state import State
from recap.sources.shapes.stored import Census, StoredTriples, fitting
from recap.vocabulary import SAME_AS, Vocabulary


def shapes_of(census: Census, vocabulary: Vocabulary) -> list[Shape]:
    """The shapes that a graph with these predicates and classes may have, in reading order."""
    readers = (editorial, wikibase, statements, held_names, relations, restrictions, lists)
    every = [
        *(reader.shape(vocabulary) for reader in readers),
        dated_nodes.shape(vocabulary, census),
    ]
    return [shape for shape in every if len(fitting(census.terms, shape.marks))]


@dataclass
class SideTable:
    """What a `FactTable` is made of, once the nodes have their final numbers."""

    entries: Entries
    arrays: Arrays
    entities: Mask

    def renumbered(self, final: Ints) -> Arrays:
        return packing.renumbered(self.entries, self.arrays, final, self.entities)


@dataclass
class Folded:
    """The stored triples and those of the facts, as `rows` of `nodes`. A row may be repeated."""

    nodes: Nodes
    rows: Ints
    places: list[Place]
    state: Ints | None = None
    """The `State` of each row, unless all are shown. Of repeats, the least counts."""
    side_table: SideTable | None = None
    folded: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.int32))
    """The nodes that are no entities, unless the user asks about them."""
    blanks: Ints = field(default_factory=lambda: np.zeros((2, 0), dtype=np.int32))
    """The blank nodes that are entities, over the IRIs that take their place."""

    def numbering(self, final: Ints) -> Ints:
        """`final`, with each blank entity under the number of its IRI."""
        final[self.blanks[0]] = final[self.blanks[1]]
        return final

    def triples(self) -> set[Triple]:
        """Those that questions see. With `facts`, this is for sets small enough to decode whole."""
        rows = self.numbering(np.arange(len(self.nodes)))[self.rows]
        rows = rows if self.state is None else rows[self.state == State.SHOWN]
        subjects, _, objects = self.nodes.kinds[rows].T
        rows = rows[(subjects == IRI) & ((objects == IRI) | (objects == LITERAL))]
        return set(map(Triple._make, zip(*map(self.nodes.values, rows.T), strict=True)))

    def facts(self, rule: EdgeRule) -> dict[Edge, tuple[Fact, ...]]:
        """By edge, those that count under the rule."""
        found: dict[Edge, tuple[Fact, ...]]
        if self.side_table is None:
            edges = (Edge._make(t) for t in self.triples() if isinstance(t.object, str))
            found = {
                e: (Fact.plain(e, self.places[0].document),) for e in edges if not rule.dated_only
            }
        else:
            final = self.numbering(np.arange(len(self.nodes), dtype=np.int32))
            table = FactTable(self.side_table.renumbered(final), self.nodes.values, self.places)
            found = table.facts(final[self.rows], rule)
        return {e: own for e, own in found.items() if rule.admits(e.predicate) and e[0] != e[2]}


def read_shapes(
    collector: Collector, vocabulary: Vocabulary, run: Run, *, as_stored: bool = False
) -> Folded:
    """Use the collector up. What a reader has to tell the user is recorded on `run`."""
    nodes, records = collector.nodes, collector.records
    rows, place_of, places = collector.take_triples()
    census = Census(nodes, rows)
    shapes = [] if as_stored else shapes_of(census, vocabulary)
    has_blanks = not as_stored and bool((nodes.kinds == BLANK).any())
    # Joining renames triples, so the evidence must hold them as they are stored.
    joins = not census.predicates.keys().isdisjoint([SAME_AS, *vocabulary.giving("redirect")])
    needs_evidence = (
        (joins and not as_stored) or place_of is not None or any(p.graph for p in places)
    )
    if not (shapes or has_blanks or needs_evidence or records.count):
        return Folded(nodes, rows, places)

    stored = StoredTriples(nodes, rows, place_of, census)
    del rows, place_of
    reading = Reading(stored, records, vocabulary, run)
    for shape in shapes:
        run.check()
        shape.read(reading)
    run.check()
    if needs_evidence or has_blanks or records.facts or reading.derived or reading.state.any():
        return _finished(reading, places, name_blanks=has_blanks)
    return Folded(nodes, np.stack([stored.subject, stored.predicate, stored.object]).T, places)


def _finished(reading: Reading, places: list[Place], *, name_blanks: bool) -> Folded:
    stored, nodes = reading.stored, reading.nodes
    entries, arrays = packing.settle(reading.records, _stored_entries(reading), nodes)
    arrays |= {f"stored.{part}": getattr(stored, part) for part in Triple._fields}
    arrays |= {f"stored.{name}": column for name, column in stored.places.items()}
    arrays["quoted"] = nodes.quoted.ravel()

    unasserted = entries.standing != ASSERTED
    reading.put(~entries.record[unasserted & (entries.record < 0)], State.UNASSERTED)
    stated = entries.record >= 0
    reading.derived.add(
        *(column[stated] for column in entries[1:4]),
        np.where(unasserted[stated], State.UNASSERTED, State.SHOWN),
    )
    *derived, derived_state = reading.derived.whole()
    rows = np.empty((len(stored) + len(derived_state), 3), dtype=np.int32, order="F")
    for column, own, more in zip(
        rows.T, (stored.subject, stored.predicate, stored.object), derived, strict=True
    ):
        np.concatenate([own, more], out=column)
    state = np.concatenate([reading.state, derived_state])

    folded = Folded(
        nodes, rows, places, state if state.any() else None, folded=reading.folded.whole()[0]
    )
    if name_blanks and len(linked := _linked_blanks(reading, rows, state)):
        iris = blanks.iris_for(stored, linked, reading.is_named(linked))
        folded.blanks = np.stack([linked, nodes.add(iris)])
    folded.side_table = SideTable(
        entries, arrays, (nodes.kinds == IRI) | nodes.marks(folded.blanks[0])
    )
    return folded


def _stored_entries(reading: Reading) -> Entries:
    """The stored triples that may be links, or that an annotation may be about."""
    stored, nodes = reading.stored, reading.nodes
    record, _, predicate, object_, _ = reading.records.facts.whole()
    annotates = reading.records.own.whole()[0][record] & Flag.ANNOTATES != 0
    of_literals = nodes.marks(predicate[annotates & (nodes.kinds[object_] == LITERAL)])
    wanted = nodes.is_resource(stored.object) | of_literals[stored.predicate]
    typing = stored.predicate == stored.census.type
    wanted &= ~(typing & nodes.marks(*reading.folded.whole())[stored.subject])
    rows = np.flatnonzero(wanted & (reading.state == State.SHOWN)).astype(np.int32)
    triples = stored.subject[rows], stored.predicate[rows], stored.object[rows]
    return Entries(~rows, *triples, np.full(len(rows), ASSERTED, dtype=np.int8))


def _linked_blanks(reading: Reading, rows: Ints, state: Ints) -> Ints:
    nodes = reading.nodes
    subject, predicate, object_ = rows[(state == State.SHOWN) | (state == State.UNASSERTED)].T
    linking = nodes.is_resource(object_) & ~reading.is_noise(predicate)
    return np.flatnonzero(nodes.marks(subject[linking], object_[linking]) & (nodes.kinds == BLANK))
