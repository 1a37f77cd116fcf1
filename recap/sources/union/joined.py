"""One adjacency for several files, and the way back from its edges to the stored triples."""

import threading
from collections.abc import Collection, Sequence
from functools import cached_property, lru_cache

import numpy as np

from recap.model.adjacency import Adjacency, edges_as_text
from recap.model.arrays import Ints, distinct, row_keys
from recap.model.facts import Edge, Origin
from recap.model.periods import FIRST_DAY, LAST_DAY
from recap.model.steps import is_backward, predicate_of
from recap.model.timeline import Timeline
from recap.sources.files import LocalSource
from recap.sources.union.members import FileMember
from recap.sources.union.tables import Numbering

_KEPT = 3
"""Each is as large as the union."""


class JoinedFiles:
    """Shared by all views of a union. `graphs` are the members' adjacencies under one view."""

    def __init__(self, members: Sequence[FileMember]) -> None:
        self._members = members
        self._adjacency = lru_cache(_KEPT)(self._build)
        self._lock = threading.Lock()

    @cached_property
    def numbering(self) -> Numbering:
        return Numbering([(member.table, member.redirecting) for member in self._members])

    def adjacency(self, graphs: tuple[Adjacency, ...]) -> Adjacency:
        with self._lock:
            return self._adjacency(graphs)

    def find(self, iris: Collection[str]) -> tuple[list[str], Ints]:
        """Those of `iris` that any file has, and the numbers of their entities."""
        found: dict[str, int] = {}
        for member, numbers in zip(self._members, self.numbering.numbers, strict=True):
            own = member.table.iris.find(iris)
            found.update(zip(own, numbers[list(own.values())].tolist(), strict=True))
        return list(found), self.numbering.canonical[list(found.values())]

    def _build(self, graphs: tuple[Adjacency, ...]) -> Adjacency:
        parts = [self._renamed(place, *graph.edge_table()) for place, graph in enumerate(graphs)]
        subjects, predicates, objects = np.concatenate(parts, axis=1)
        return Adjacency.build(self.numbering.terms, subjects, predicates, objects)

    def origins(self, graphs: Sequence[Adjacency], rows: Ints) -> dict[Edge, tuple[Origin, ...]]:
        """For distinct edges, given as rows of numbers in the joined adjacency."""
        held: list[tuple[Origin, ...]] = [()] * len(rows)
        used = distinct(rows)
        iri = dict(zip(used.tolist(), self.numbering.terms.iris(used), strict=True))
        edges = [Edge(iri[s], iri[p], iri[o]) for s, p, o in rows.tolist()]
        for place, (member, graph) in enumerate(zip(self._members, graphs, strict=True)):
            which, (subjects, predicates, objects) = self._stored(place, graph, rows)
            stored = edges_as_text(graph.terms, subjects, predicates, objects)
            for row, edge in zip(which.tolist(), stored, strict=True):
                held[row] += (Origin(member.name, edges[row] if edge == edges[row] else edge),)
        return {edge: origins for edge, origins in zip(edges, held, strict=True) if origins}

    def timeline(self, sources: Sequence[LocalSource], rows: Ints) -> Timeline:
        """For distinct edges, given as rows of numbers in the joined adjacency."""
        parts = []
        for place, source in enumerate(sources):
            which, own = self._stored(place, source.adjacency, rows)
            if source.fact_table:
                held = source.fact_table.timeline(own.T, source.rule)
                parts.append([which[held.edge], held.first_day, held.last_day])
            else:
                parts.append([which, *(np.full(len(which), day) for day in (FIRST_DAY, LAST_DAY))])
        return Timeline(len(rows), *np.concatenate(parts, axis=1))

    def _stored(self, place: int, graph: Adjacency, rows: Ints) -> tuple[Ints, Ints]:
        """(index into `rows`, columns of own numbers) for the edges of one member among them."""
        entity = self.numbering.canonical[self.numbering.numbers[place]]
        starts = np.flatnonzero(np.isin(entity, rows[:, 0]))
        owner, steps, ends = graph.walk(starts)
        near = ~is_backward(steps) & np.isin(entity[ends], rows[:, 2])
        own = np.stack([starts[owner[near]], predicate_of(steps[near]), ends[near]])
        keys = row_keys(np.concatenate([rows, self._renamed(place, *own).T]))
        wanted, found = keys[: len(rows)], keys[len(rows) :]
        order = np.argsort(wanted)
        which = order[np.minimum(np.searchsorted(wanted[order], found), len(rows) - 1)]
        hit = wanted[which] == found
        return which[hit], own[:, hit]

    def _renamed(self, place: int, subjects: Ints, predicates: Ints, objects: Ints) -> Ints:
        numbers = self.numbering.numbers[place]
        entity = self.numbering.canonical[numbers]
        return np.stack([entity[subjects], numbers[predicates], entity[objects]])
