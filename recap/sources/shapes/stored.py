"""A set of stored triples, and the ways in which readers search it."""

import re
from collections.abc import Iterable, Mapping
from functools import cached_property

import numpy as np

from recap import vocabulary as v
from recap.model.adjacency import distinct_rows
from recap.model.arrays import (
    Ints,
    distinct,
    matches,
    range_starts,
    run_starts,
    spans_of,
    stable_order,
)
from recap.sources.nodes import IRI, Nodes


class Census:
    """The predicates and classes that some triples use, which tell what shapes they may have."""

    def __init__(self, nodes: Nodes, rows: Ints) -> None:
        self.predicates = _by_text(nodes, np.flatnonzero(np.bincount(rows[:, 1])))
        self.type = self.predicates.get(v.TYPE, -1)
        classes = np.flatnonzero(nodes.marks(rows[:, 2][rows[:, 1] == self.type]))
        self.classes = _by_text(nodes, classes[nodes.kinds[classes] == IRI])
        self.terms = self.predicates | self.classes | _by_text(nodes, nodes.find([v.RDF + "nil"]))
        """Both, and the empty list."""


class StoredTriples:
    """Distinct rows in the order of their subjects. In a term, `*` stands for any text."""

    def __init__(self, nodes: Nodes, rows: Ints, place_of: Ints | None, census: Census) -> None:
        self.nodes = nodes
        self.census = census
        self.places: dict[str, Ints] = {}
        """Where each row is stored, if not all in one place."""
        if place_of is None:
            columns = distinct_rows(list(rows.T), few=1)
        else:
            *columns, place_of = distinct_rows([*rows.T, place_of], few=1)
            first = np.flatnonzero(np.logical_or.reduce(list(map(run_starts, columns))))
            columns = [column[first] for column in columns]
            starts = np.append(first, len(place_of)).astype(np.int32)
            self.places = {"place_starts": starts, "place": place_of}
        self.subject, self.predicate, self.object = columns
        self._node_count = len(nodes)

    def __len__(self) -> int:
        return len(self.subject)

    def predicates(self, terms: Iterable[str]) -> Ints:
        return fitting(self.census.predicates, terms)

    def rows(self, predicates: Iterable[str] | Ints) -> Ints:
        """The rows with these predicates, in order."""
        if not isinstance(predicates, np.ndarray):
            predicates = self.predicates(predicates)
        if not len(predicates):
            return np.zeros(0, dtype=np.int32)
        starts, order = self._by_predicate
        rows = order[spans_of(starts, predicates)[1]]
        return np.sort(rows) if len(predicates) > 1 else rows

    def typed(self, classes: Iterable[str]) -> Ints:
        """The nodes of these classes, in order."""
        if not len(wanted := fitting(self.census.classes, classes)):
            return wanted
        rows = self.rows([v.TYPE])
        return distinct(self.subject[rows[self.nodes.marks(wanted)[self.object[rows]]]])

    def having(self, terms: Iterable[str]) -> Ints:
        """The nodes that have one of these predicates or classes, in order."""
        terms = tuple(terms)
        return distinct(np.concatenate([self.subject[self.rows(terms)], self.typed(terms)]))

    def about(self, nodes: Ints) -> tuple[Ints, Ints]:
        """Every row with one of these subjects: (index into `nodes`, row)."""
        # A node that a reader has added comes after all stored ones, and has no rows.
        return spans_of(self._subject_starts, np.minimum(nodes, self._node_count))

    def values(self, nodes: Ints, predicates: Iterable[str]) -> tuple[Ints, Ints]:
        """As `about`, for these predicates only."""
        rows = self.rows(predicates)
        owner, at = matches(self.subject[rows], nodes)
        return owner, rows[at]

    def value(self, nodes: Ints, predicates: Iterable[str]) -> Ints:
        """For each node one of its values under these predicates, or -1."""
        owner, rows = self.values(nodes, predicates)
        found = np.full(len(nodes), -1, dtype=np.int32)
        found[owner] = self.object[rows]
        return found

    def pointing_at(self, nodes: Ints) -> Ints:
        """The rows with one of these objects, in order."""
        return np.flatnonzero(self.nodes.marks(nodes)[self.object] if len(nodes) else ())

    @cached_property
    def _subject_starts(self) -> Ints:
        return range_starts(self.subject, self._node_count + 1)

    @cached_property
    def _by_predicate(self) -> tuple[Ints, Ints]:
        return range_starts(self.predicate, self._node_count), stable_order(self.predicate)


def fitting(numbers: Mapping[str, int], terms: Iterable[str]) -> Ints:
    """The numbers of those IRIs that one of `terms` stands for, in order."""
    terms = tuple(terms)
    found = [numbers[term] for term in terms if term in numbers]
    if patterns := as_expression(term for term in terms if "*" in term):
        fits = re.compile(patterns).fullmatch
        found += map(numbers.__getitem__, filter(fits, numbers))
    return distinct(np.array(found, dtype=np.int32))


def as_expression(terms: Iterable[str]) -> str:
    """A regular expression for the IRIs that these stand for."""
    return "|".join(re.escape(term).replace(r"\*", ".*") for term in terms)


def _by_text(nodes: Nodes, numbers: Ints) -> dict[str, int]:
    return dict(zip(nodes.texts(numbers), numbers.tolist(), strict=True))
