"""All triples of a graph as arrays, with a way in by subject, predicate and object."""

from collections.abc import Collection
from functools import cached_property

import numpy as np

from recap.model.adjacency import distinct_rows
from recap.model.arrays import (
    Arrays,
    Ints,
    Mask,
    distinct,
    range_starts,
    run_starts,
    spans_of,
    stable_order,
)
from recap.model.facts import Term, Triple
from recap.model.terms import Terms
from recap.run import Run
from recap.sources.files.texts import Texts
from recap.sources.nodes import parse_literal
from recap.sources.shapes.state import State


class TripleTable:
    """Nodes are numbered: IRIs in the order of their text, then literals, then blank nodes.

    Rows are distinct and sorted. Triples with a blank node that is no entity are kept apart, in
    `blank_rows`: only SPARQL queries pass through them.
    Literals are held in N-Triples syntax.
    """

    def __init__(self, arrays: Arrays) -> None:
        self.iris = Texts(arrays, "iris")
        self.literals = Texts(arrays, "literals")
        self.terms = Terms(self.iris.text, self.iris.offsets)
        self.subject: Ints = arrays["subject"]
        self.predicate: Ints = arrays["predicate"]
        self.object: Ints = arrays["object"]
        self.blank_rows: Ints = arrays["blank_rows"].reshape(-1, 3)
        self.predicates: Ints = arrays["predicates"]
        """Each predicate once."""
        self.state: Ints | None = arrays.get("state")
        """The `State` of each row, unless all are shown."""
        self.aside_predicates: Ints = arrays.get("aside_predicates", self.predicates[:0])
        self._arrays = arrays

    @staticmethod
    def pack(rows: Ints, iris: int, literals: int, run: Run, state: Ints | None = None) -> Arrays:
        """The arrays for these numbered triples, given how many IRIs and literals there are."""
        blank = np.maximum(rows[:, 0], rows[:, 2]) >= iris + literals
        queried = blank if state is None else blank & (state != State.UNASSERTED)
        arrays: Arrays = {"blank_rows": rows[queried].ravel()}
        columns = [column[~blank] for column in rows.T]
        if state is None:
            columns = distinct_rows(columns, few=1)
        else:
            columns.append(state[~blank])
            *columns, state = distinct_rows(columns, few=1)
            least = np.logical_or.reduce(list(map(run_starts, columns)))
            columns = [column[least] for column in columns]
            arrays["state"] = state[least].astype(np.int8)
            arrays["aside_predicates"] = distinct(columns[1][arrays["state"] == State.ASIDE])
        for name, column in zip(Triple._fields, columns, strict=True):
            run.check()
            arrays[name] = column
            arrays[f"{name}.starts"] = range_starts(column, iris)
            if name != "subject":
                arrays[f"{name}.rows"] = stable_order(column)
        arrays["predicates"] = np.flatnonzero(np.diff(arrays["predicate.starts"]))
        return arrays

    @property
    def columns(self) -> tuple[Ints, Ints, Ints]:
        return self.subject, self.predicate, self.object

    @cached_property
    def shown(self) -> Mask | None:
        """The rows that questions see by default. None for all."""
        return None if self.state is None else np.equal(self.state, State.SHOWN)

    @cached_property
    def folded(self) -> Mask:
        """For each IRI, whether it is no entity unless the user asks about it."""
        return self._arrays.get("folded", np.zeros(len(self.iris), dtype=np.bool_))

    def queried(self, rows: slice) -> Ints:
        """Those of these rows that SPARQL sees, as three columns."""
        triples = np.stack([column[rows] for column in self.columns], axis=1)
        return triples if self.state is None else triples[self.state[rows] != State.UNASSERTED]

    def numbers(self, iris: Collection[str]) -> Ints:
        """The sorted numbers of those IRIs that the graph has."""
        return np.array(sorted(self.iris.find(iris).values()), dtype=np.int64)

    def rows(
        self,
        subjects: Collection[str] | None = None,
        predicates: Collection[str] | None = None,
        objects: Collection[str] | None = None,
    ) -> Ints:
        """The rows that match, of those that are shown by default."""
        given = (subjects, predicates, objects)
        rows = self.matching(*(None if iris is None else self.numbers(iris) for iris in given))
        return rows if self.shown is None else rows[self.shown[rows]]

    def matching(self, *given: Ints | None) -> Ints:
        """Rows in any state by their subjects, predicates and objects: the most selective first."""
        wanted = {name: n for name, n in zip(Triple._fields, given, strict=True) if n is not None}
        if not wanted:
            return np.arange(len(self.subject))
        narrowest = min(wanted, key=lambda name: self._count(name, wanted[name]))
        rows = self.rows_at(narrowest, wanted.pop(narrowest))
        for name, numbers in wanted.items():
            rows = rows[np.isin(self._arrays[name][rows], numbers)]
        return rows

    def rows_at(self, position: str, numbers: Ints) -> Ints:
        """Rows in any state that have one of these IRIs as subject, predicate or object."""
        _, rows = spans_of(self._arrays[f"{position}.starts"], numbers)
        return rows if position == "subject" else self._arrays[f"{position}.rows"][rows]

    def used(self) -> Mask:
        """For each IRI, whether it is in any triple."""
        used = np.zeros(len(self.iris) + 1, dtype=np.bool_)
        used[np.minimum(self.blank_rows, len(self.iris))] = True
        for position in Triple._fields:
            used[:-1] |= np.diff(self._arrays[f"{position}.starts"]) > 0
        return used[:-1]

    def triples(self, rows: Ints) -> list[Triple]:
        columns = (self.values(column[rows]) for column in self.columns)
        return list(map(Triple._make, zip(*columns, strict=True)))

    def values(self, nodes: Ints) -> list[Term]:
        """These nodes, each distinct one decoded once."""
        used = distinct(nodes)
        iris = len(self.iris)
        first_literal, first_blank = np.searchsorted(used, [iris, iris + len(self.literals)])
        decoded: list[Term] = [
            *self.iris.at(used[:first_literal]),
            *map(parse_literal, self.literals.at(used[first_literal:first_blank] - iris)),
            *(f"_:b{number}" for number in used[first_blank:].tolist()),
        ]
        return list(map(decoded.__getitem__, np.searchsorted(used, nodes).tolist()))

    def _count(self, position: str, numbers: Ints) -> int:
        starts = self._arrays[f"{position}.starts"]
        return int((starts[numbers + 1] - starts[numbers]).sum())
