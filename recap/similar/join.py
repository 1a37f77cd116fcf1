"""Joining conditions over arrays, a bounded number of rows at a time."""

from collections.abc import Callable, Collection, Iterator, Mapping
from functools import cached_property
from typing import TypeAlias

import numpy as np

from recap.model.adjacency import Adjacency
from recap.model.arrays import Ints, Mask, pair_keys, spans
from recap.model.facts import Edge
from recap.model.steps import step_of
from recap.similar.pattern import Conditions

Solutions: TypeAlias = dict[str, Ints]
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
        steps = np.flatnonzero(adjacency.step == step_of(adjacency.terms.find(predicate)))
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
        self, conditions: Conditions, bound: Solutions, settled: Mask | None = None
    ) -> Iterator[Solutions]:
        """The rows, extended in every way, with a different entity for each variable.

        The caller may mark first rows as `settled` meanwhile, and they are followed no further.
        """
        if settled is not None:
            bound = _take(bound, ~settled[bound[ROW]])
        for c in conditions:
            if c.subject in bound and c.object in bound:
                bound = _take(bound, self._relations[c].holds(bound[c.subject], bound[c.object]))
        left = tuple(c for c in conditions if not (c.subject in bound and c.object in bound))
        if not len(bound[ROW]):
            return
        if not left:
            yield bound
            return
        for condition, grown in self._grown(left, bound):
            yield from self.solutions(tuple(c for c in left if c != condition), grown, settled)

    def first(self, conditions: Conditions, bound: Solutions) -> Iterator[Solutions]:
        """One solution for each row that has any."""
        settled = np.zeros(len(bound[ROW]), dtype=np.bool_)
        for found in self.solutions(conditions, bound, settled):
            rows, first = np.unique(found[ROW], return_index=True)
            settled[rows] = True
            yield _take(found, first)

    def _grown(self, conditions: Conditions, bound: Solutions) -> Iterator[tuple[Edge, Solutions]]:
        """Each row takes the condition that multiplies it least, and so goes round a hub."""
        ways = []
        for c in conditions:
            if c.subject in bound or c.object in bound:
                forward = c.subject in bound
                old, new = (c.subject, c.object) if forward else (c.object, c.subject)
                starts, ends = self._relations[c].sides(forward)
                low, high = (np.searchsorted(starts, bound[old], s) for s in ("left", "right"))
                ways.append((c, new, ends, low, high - low))
        choice = np.argmin([counts for *_, counts in ways], axis=0)
        for place, (condition, new, ends, low, counts) in enumerate(ways):
            for rows in _portions(np.flatnonzero((choice == place) & (counts > 0)), counts):
                if not self._spend(int(counts[rows].sum())):
                    return
                owner, position = spans(low[rows], counts[rows])
                grown, values = _take(bound, rows[owner]), ends[position]
                fresh = np.all([grown[name] != values for name in grown if name != ROW], axis=0)
                yield condition, _take(grown | {new: values}, fresh)


def solutions_of(columns: Mapping[str, Ints]) -> Solutions:
    return {**columns, ROW: np.arange(len(next(iter(columns.values()))))}


def _take(bound: Solutions, rows: Ints | Mask) -> Solutions:
    return {name: column[rows] for name, column in bound.items()}


def _portions(rows: Ints, counts: Ints) -> list[Ints]:
    portion = np.cumsum(counts[rows]) // _ROWS_AT_ONCE
    return np.split(rows, np.flatnonzero(np.diff(portion)) + 1) if len(rows) else []
