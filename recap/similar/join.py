"""Joining conditions over arrays, a bounded number of rows at a time."""

from collections.abc import Callable, Collection, Iterator, Mapping
from functools import cached_property
from typing import TypeAlias

import numpy as np

from recap.model.adjacency import Adjacency
from recap.model.arrays import Ints, Mask, pair_keys, spans
from recap.model.facts import Edge
from recap.similar.pattern import Conditions

Table: TypeAlias = dict[str, Ints]
"""A column for each bound variable, and `ROW`."""

ROW = "row"
"""The column that tells which of the first rows each row grew from."""

_ROWS_AT_ONCE = 100_000


class Relation:
    """The edges of one predicate, sorted by subject and object."""

    def __init__(self, subjects: Ints, objects: Ints) -> None:
        self.subjects, self.objects = subjects, objects

    def where(self, mask: Mask) -> "Relation":
        return self if mask.all() else Relation(self.subjects[mask], self.objects[mask])

    def holds(self, subjects: Ints, objects: Ints) -> Mask:
        wanted = pair_keys(subjects, objects)
        found: Mask = self._keys[np.searchsorted(self._keys, wanted)] == wanted
        return found

    def sides(self, forward: bool) -> tuple[Ints, Ints]:
        """(the ends to start from, sorted; the other end of each)."""
        return (self.subjects, self.objects) if forward else self._backward

    @cached_property
    def _keys(self) -> Ints:
        return np.append(pair_keys(self.subjects, self.objects), np.iinfo(np.int64).max)

    @cached_property
    def _backward(self) -> tuple[Ints, Ints]:
        return key_pairs(np.sort(pair_keys(self.objects, self.subjects)))


def key_pairs(keys: Ints) -> tuple[Ints, Ints]:
    return keys >> 32, keys & 0xFFFFFFFF


def relations_of(adjacency: Adjacency, predicates: Collection[str]) -> dict[str, Relation]:
    found = {}
    for predicate in predicates:
        steps = np.flatnonzero(adjacency.step == 2 * adjacency.terms.find(predicate))
        links = np.searchsorted(adjacency.step_start, steps, side="right") - 1
        subjects = np.searchsorted(adjacency.link_start, links, side="right") - 1
        found[predicate] = Relation(subjects, adjacency.neighbour[links].astype(np.int64))
    return found


def narrowed(relations: Mapping[Edge, Relation], size: int) -> dict[Edge, Relation]:
    """Without edges at an entity that another condition on the same variable rules out."""
    current = dict(relations)
    for _ in range(3):
        allowed: dict[str, Mask] = {}
        for (subject, _, object_), relation in current.items():
            for variable, entities in ((subject, relation.subjects), (object_, relation.objects)):
                seen = np.zeros(size, dtype=np.bool_)
                seen[entities] = True
                allowed[variable] = seen & allowed[variable] if variable in allowed else seen
        current = {
            c: edges.where(allowed[c.subject][edges.subjects] & allowed[c.object][edges.objects])
            for c, edges in current.items()
        }
    return current


class Join:
    """`spend(rows)` is told of all work; once it says no, nothing more is found."""

    def __init__(self, relations: Mapping[Edge, Relation], spend: Callable[[int], bool]) -> None:
        self._relations = relations
        self._spend = spend

    def solutions(
        self, conditions: Conditions, table: Table, settled: Mask | None = None
    ) -> Iterator[Table]:
        """The rows, extended in every way, with a different entity for each variable.

        The caller may mark first rows as `settled` meanwhile, and they are followed no further.
        """
        if settled is not None:
            table = _take(table, ~settled[table[ROW]])
        for c in conditions:
            if c.subject in table and c.object in table:
                table = _take(table, self._relations[c].holds(table[c.subject], table[c.object]))
        left = tuple(c for c in conditions if not (c.subject in table and c.object in table))
        if not len(table[ROW]):
            return
        if not left:
            yield table
            return
        for condition, grown in self._grown(left, table):
            yield from self.solutions(tuple(c for c in left if c != condition), grown, settled)

    def first(self, conditions: Conditions, table: Table) -> Iterator[Table]:
        """One solution for each row that has any."""
        settled = np.zeros(len(table[ROW]), dtype=np.bool_)
        for found in self.solutions(conditions, table, settled):
            rows, first = np.unique(found[ROW], return_index=True)
            settled[rows] = True
            yield _take(found, first)

    def _grown(self, conditions: Conditions, table: Table) -> Iterator[tuple[Edge, Table]]:
        """Each row takes the condition that multiplies it least, and so goes round a hub."""
        ways = []
        for c in conditions:
            if c.subject in table or c.object in table:
                old, new = c[::2] if c.subject in table else c[::-2]
                starts, ends = self._relations[c].sides(forward=c.subject in table)
                low, high = (np.searchsorted(starts, table[old], s) for s in ("left", "right"))
                ways.append((c, new, ends, low, high - low))
        choice = np.argmin([counts for *_, counts in ways], axis=0)
        for place, (condition, new, ends, low, counts) in enumerate(ways):
            for rows in _portions(np.flatnonzero((choice == place) & (counts > 0)), counts):
                if not self._spend(int(counts[rows].sum())):
                    return
                owner, position = spans(low[rows], counts[rows])
                grown, values = _take(table, rows[owner]), ends[position]
                fresh = np.all([grown[name] != values for name in grown if name != ROW], axis=0)
                yield condition, _take(grown | {new: values}, fresh)


def table_of(columns: Mapping[str, Ints]) -> Table:
    return {**columns, ROW: np.arange(len(next(iter(columns.values()))))}


def _take(table: Table, rows: Ints | Mask) -> Table:
    return {name: column[rows] for name, column in table.items()}


def _portions(rows: Ints, counts: Ints) -> list[Ints]:
    portion = np.cumsum(counts[rows]) // _ROWS_AT_ONCE
    return np.split(rows, np.flatnonzero(np.diff(portion)) + 1) if len(rows) else []
