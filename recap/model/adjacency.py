"""A graph's edges as arrays."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from recap.model.arrays import Ints, distinct, group_rows, run_starts, spans
from recap.model.facts import Edge
from recap.model.steps import as_triples, is_backward, predicate_of, step_of
from recap.model.terms import Terms


@dataclass(frozen=True, eq=False)
class Adjacency:
    """Two levels of CSR: an entity has links to its neighbours, and a link has steps.

    A link stands for all edges between two entities, and is stored from both ends. The links of
    entity `u` are `link_start[u] : link_start[u + 1]`, sorted by `neighbour`. The steps of link
    `l` are `step_start[l] : step_start[l + 1]`, sorted. Each is coded as in `model.steps`.
    """

    terms: Terms
    link_start: Ints
    neighbour: Ints
    step_start: Ints
    step: Ints

    @classmethod
    def build(cls, terms: Terms, subjects: Ints, predicates: Ints, objects: Ints) -> "Adjacency":
        """From numbered triples. Repeats and loops are dropped."""
        if not (proper := subjects != objects).all():
            subjects, predicates, objects = subjects[proper], predicates[proper], objects[proper]
        columns = [
            np.concatenate([subjects, objects]),
            np.concatenate([objects, subjects]),
            np.concatenate([step_of(predicates), step_of(predicates, True)]),
        ]
        del subjects, predicates, objects, proper  # Here a large graph needs the most memory.
        starts, ends, steps = distinct_rows(columns, few=2)
        del columns
        first = np.append(run_starts(starts) | run_starts(ends), True)
        starts = starts[first[:-1]]
        link_start = np.searchsorted(starts, np.arange(len(terms) + 1, dtype=np.int32))
        del starts
        ends = ends[first[:-1]]
        return cls(terms, link_start, ends, np.flatnonzero(first), steps)

    @classmethod
    def of_edges(cls, edges: Collection[Edge], also: Collection[str] = ()) -> "Adjacency":
        """From edges as text. `also` names entities to number even if they have no edge."""
        flat = [iri for edge in edges for iri in edge]
        terms, number = Terms.numbering([*flat, *also])
        table = np.fromiter(map(number.__getitem__, flat), np.int32, len(flat)).reshape(-1, 3)
        return cls.build(terms, table[:, 0], table[:, 1], table[:, 2])

    def degrees(self, entities: Ints) -> Ints:
        return self.link_start[entities + 1] - self.link_start[entities]

    def links(self, entities: Ints) -> tuple[Ints, Ints]:
        """Every link of these entities: (index into `entities`, link)."""
        return spans(self.link_start[entities], self.degrees(entities))

    def link(self, one: int, other: int) -> int:
        """That between two neighbours."""
        start, stop = self.link_start[one : one + 2]
        return int(start + self.neighbour[start:stop].searchsorted(other))

    def steps(self, links: Ints) -> tuple[Ints, Ints]:
        """Every step of these links: (index into `links`, step)."""
        starts = self.step_start[links]
        owner, position = spans(starts, self.step_start[links + 1] - starts)
        return owner, self.step[position]

    def walk(self, entities: Ints) -> tuple[Ints, Ints, Ints]:
        """Every edge at these entities: (index into `entities`, step, neighbour)."""
        owner, links = self.links(entities)
        of_link, steps = self.steps(links)
        return owner[of_link], steps, self.neighbour[links[of_link]]

    def edge_table(self) -> tuple[Ints, Ints, Ints]:
        """Every edge once: (subjects, predicates, objects)."""
        starts, steps, ends = self.walk(np.arange(len(self.terms)))
        forward = ~is_backward(steps)
        return starts[forward], predicate_of(steps[forward]), ends[forward]

    def mirrored(self, predicates: Collection[str]) -> "Adjacency":
        """With each edge of these predicates stored both ways."""
        if not predicates:
            return self
        subjects, own, objects = self.edge_table()
        turn = np.isin(own, self.terms.numbers(predicates))
        columns = ((subjects, objects), (own, own), (objects, subjects))
        return self.build(self.terms, *(np.append(all_, some[turn]) for all_, some in columns))

    def without_direction(self, predicates: Collection[str]) -> "Adjacency":
        """For walks: an edge of these predicates is a step forward from both its ends."""
        if not predicates:
            return self
        own = predicate_of(self.step)
        level = np.isin(own, self.terms.numbers(predicates))
        return replace(self, step=np.where(level, step_of(own), self.step))

    def edges(self, starts: Ints, steps: Ints, ends: Ints) -> list[Edge]:
        """These steps as text, each turned the way it is stored."""
        return edges_as_text(self.terms, *as_triples(starts, steps, ends))

    @cached_property
    def predicate_counts(self) -> tuple[Ints, Ints]:
        """(predicates, number of edges with each)."""
        counts = np.bincount(predicate_of(self.step)) // 2
        predicates = np.flatnonzero(counts)
        return predicates, counts[predicates]


def edges_as_text(terms: Terms, subjects: Ints, predicates: Ints, objects: Ints) -> list[Edge]:
    used = distinct(np.concatenate([subjects, predicates, objects]))
    iri = dict(zip(used.tolist(), terms.iris(used), strict=True))
    rows = zip(subjects.tolist(), predicates.tolist(), objects.tolist(), strict=True)
    return [Edge(iri[s], iri[p], iri[o]) for s, p, o in rows]


def distinct_rows(columns: list[Ints], few: int) -> list[Ints]:
    """The distinct rows in order, as 32-bit columns. This uses the list up.

    Column `few` is replaced by ranks, so that a row nearly always fits one integer. Sorting such
    integers in place is much quicker, and takes less memory, than sorting an order.
    """
    present = np.zeros(int(columns[few].max(initial=0)) + 1, dtype=np.bool_)
    present[columns[few]] = True
    columns[few] = (np.cumsum(present, dtype=np.int32) - 1)[columns[few]]
    widths = [int(column.max(initial=0)).bit_length() for column in columns]
    if sum(widths) < 64:
        keys = np.zeros(len(columns[0]), dtype=np.int64)
        for width in widths:
            keys <<= width
            keys |= columns.pop(0)
        keys.sort()
        if not (first := run_starts(keys)).all():
            keys = keys[first]
        for width in reversed(widths):
            columns.insert(0, keys.astype(np.int32))
            columns[0] &= (1 << width) - 1
            keys >>= width
        del keys, first
    else:
        rows, _ = group_rows(np.stack(columns).T)
        columns = [column[rows].astype(np.int32) for column in columns]
    columns[few] = np.flatnonzero(present).astype(np.int32)[columns[few]]
    return columns
