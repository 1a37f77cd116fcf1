"""Which rows of one triple table each edge rule lets through, and the adjacency that they make."""

import threading
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

import numpy as np

from recap.model.adjacency import Adjacency
from recap.model.arrays import Arrays, Ints, Mask
from recap.model.facts import Standing
from recap.model.periods import Period
from recap.sources.files.table import TripleTable
from recap.sources.rules import EdgeRule, PredicateSet
from recap.sources.shapes.state import State

if TYPE_CHECKING:
    from recap.sources.fact_table.table import FactTable

_FIELDS = ("link_start", "neighbour", "step_start", "step")
_KEPT = 4
"""Each is as large as the graph."""


@dataclass(frozen=True)
class _Effect:
    """What a rule comes to in this graph. Numbers are bytes, which are quick to compare."""

    rule: EdgeRule = field(compare=False)
    left_out: bytes
    followed_aside: bytes
    named: bytes
    during: Period | None
    dated_only: bool
    standings: frozenset[Standing]


class Views:
    """Rules with the same effect on this graph share their arrays."""

    def __init__(self, table: TripleTable, facts: "FactTable | None", arrays: Arrays) -> None:
        self._table, self._facts, self._arrays = table, facts, arrays
        self._effect = lru_cache(256)(self._effect_of)
        self._shown = lru_cache(_KEPT)(self._rows_shown)
        self._adjacency = lru_cache(_KEPT)(self._built)
        self._lock = threading.Lock()

    def pack(self) -> Arrays:
        """The arrays of the adjacency for the default rule."""
        built = self._built(self._usual)
        return {f"edges.{name}": getattr(built, name) for name in _FIELDS}

    @cached_property
    def default(self) -> Adjacency:
        return Adjacency(self._table.terms, *(self._arrays[f"edges.{name}"] for name in _FIELDS))

    def adjacency(self, rule: EdgeRule) -> Adjacency:
        if (effect := self._effect(rule)) == self._usual:
            return self.default
        with self._lock:
            return self._adjacency(effect)

    def shown(self, rule: EdgeRule) -> Mask | None:
        """The rows that hold under the rule, whatever their predicate. None for all."""
        if self._facts is None and not rule.dated_only:
            return self._table.shown
        return self._shown(self._effect(rule))

    def set_aside(self, iris: Collection[str]) -> set[str]:
        """Those with links that count only when the user asks about them."""
        table = self._table
        if table.state is None:
            return set()
        return {
            iri
            for iri, number in table.iris.find(iris).items()
            if (table.folded[number] or not self.default.degrees(np.array([number]))[0])
            if len(self._opened(np.array([number])))
        }

    def _effect_of(self, rule: EdgeRule) -> _Effect:
        predicates, facts = self._predicates, self._facts
        return _Effect(
            rule,
            _as_bytes([number for iri, number in predicates.items() if not rule.admits(iri)]),
            _as_bytes([n for iri, n in self._aside_predicates.items() if iri in rule.followed]),
            _as_bytes(self._table.numbers(rule.named).tolist()),
            rule.during if rule.during and facts and facts.dated else None,
            rule.dated_only,
            rule.standings if facts else EdgeRule().standings,
        )

    def _rows_shown(self, effect: _Effect) -> Mask | None:
        table = self._table
        if replace(effect, left_out=self._usual.left_out) == self._usual:
            return table.shown
        shown = np.ones(len(table.subject), np.bool_) if table.shown is None else table.shown.copy()
        if effect.followed_aside:
            followed = np.isin(table.predicate, _as_numbers(effect.followed_aside))
            shown |= followed & (table.state == State.ASIDE)
        shown[self._opened(_as_numbers(effect.named))] = True
        if effect.dated_only:
            shown &= ~self._are_edges(effect)
        if self._facts and (effect.during or effect.dated_only or len(effect.standings) > 1):
            rows = np.flatnonzero(table.object < len(table.iris))
            if table.state is not None:
                rows = rows[np.isin(table.state[rows], [State.SHOWN, State.UNASSERTED])]
            owner, entries = self._facts.entries(np.stack([c[rows] for c in table.columns]).T)
            # An undated type or label stays, since only links are asked to have dates.
            lenient = replace(effect.rule, dated_only=False)
            shown[rows[owner]] = False
            counts = self._facts.counts(entries, lenient) & ~self._are_edges(effect)[rows[owner]]
            shown[rows[owner[counts | self._facts.counts(entries, effect.rule)]]] = True
        return shown

    def _built(self, effect: _Effect) -> Adjacency:
        table, kept = self._table, self._are_edges(effect)
        if (shown := self._shown(effect)) is not None:
            kept &= shown
        if effect.named and not effect.dated_only:
            # The way into a statement may be noise anywhere else.
            opened = self._opened(_as_numbers(effect.named))
            lenient = replace(effect.rule, noise=PredicateSet())
            predicates = table.iris.at(table.predicate[opened])
            kept[opened] = [lenient.admits(predicate) for predicate in predicates]
        return Adjacency.build(
            table.terms, table.subject[kept], table.predicate[kept], table.object[kept]
        )

    def _are_edges(self, effect: _Effect) -> Mask:
        """By their predicate and object alone."""
        table = self._table
        admitted = np.ones(len(table.iris), dtype=np.bool_)
        admitted[_as_numbers(effect.left_out)] = False
        return admitted[table.predicate] & (table.object < len(table.iris))

    def _opened(self, named: Ints) -> Ints:
        """The links of a folded node, and the bookkeeping that points at anything else."""
        table = self._table
        if table.state is None or not len(named):
            return named[:0]
        folded = named[table.folded[named]]
        own = np.concatenate([table.rows_at("subject", folded), table.rows_at("object", folded)])
        own = own[np.isin(table.state[own], [State.FOLDED, State.ASIDE])]
        pointing = table.rows_at("object", named)
        rows = np.concatenate([own, pointing[table.state[pointing] == State.ASIDE]])
        return np.extract(table.object[rows] < len(table.iris), rows)

    @cached_property
    def _usual(self) -> _Effect:
        return self._effect(EdgeRule())

    @cached_property
    def _predicates(self) -> dict[str, int]:
        return self._by_iri(self._table.predicates)

    @cached_property
    def _aside_predicates(self) -> dict[str, int]:
        return self._by_iri(self._table.aside_predicates)

    def _by_iri(self, numbers: Ints) -> dict[str, int]:
        return dict(zip(self._table.iris.at(numbers), numbers.tolist(), strict=True))


def _as_bytes(numbers: list[int]) -> bytes:
    return np.array(numbers, dtype=np.int32).tobytes()


def _as_numbers(packed: bytes) -> Ints:
    return np.frombuffer(packed, dtype=np.int32)
