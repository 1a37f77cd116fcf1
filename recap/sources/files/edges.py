"""The adjacency of one triple table under each edge rule."""

import threading
from functools import cached_property, lru_cache

import numpy as np

from recap.model.adjacency import Adjacency
from recap.sources.files.storage import Arrays
from recap.sources.files.table import TripleTable
from recap.sources.rules import EdgeRule

_FIELDS = ("link_start", "neighbour", "step_start", "step")
_KEPT = 4
"""Each is as large as the graph."""


class Adjacencies:
    """Rules that leave out the same predicates of this graph share one adjacency."""

    def __init__(self, table: TripleTable, arrays: Arrays) -> None:
        self._table = table
        self.default = Adjacency(table.terms, *(arrays[f"edges.{field}"] for field in _FIELDS))
        self._left_out = lru_cache(256)(lambda rule: _left_out(self._predicates, rule))
        self._without = lru_cache(_KEPT)(lambda left_out: _without(table, left_out))
        self._lock = threading.Lock()

    @staticmethod
    def pack(table: TripleTable) -> Arrays:
        """The arrays of the adjacency for the default rule."""
        built = _without(table, _left_out(_predicates(table), EdgeRule()))
        return {f"edges.{field}": getattr(built, field) for field in _FIELDS}

    def under(self, rule: EdgeRule) -> Adjacency:
        left_out = self._left_out(rule)
        if left_out == self._left_out_by_default:
            return self.default
        with self._lock:
            return self._without(left_out)

    @cached_property
    def _predicates(self) -> dict[str, int]:
        return _predicates(self._table)

    @cached_property
    def _left_out_by_default(self) -> bytes:
        return self._left_out(EdgeRule())


def _predicates(table: TripleTable) -> dict[str, int]:
    return dict(zip(table.iris.at(table.predicates), table.predicates.tolist(), strict=True))


def _left_out(predicates: dict[str, int], rule: EdgeRule) -> bytes:
    """Their numbers as bytes, which are quick to hash and compare."""
    numbers = [number for iri, number in predicates.items() if not rule.admits(iri)]
    return np.array(numbers, dtype=np.int32).tobytes()


def _without(table: TripleTable, left_out: bytes) -> Adjacency:
    admitted = np.ones(len(table.iris), dtype=np.bool_)
    admitted[np.frombuffer(left_out, dtype=np.int32)] = False
    kept = admitted[table.predicate] & (table.object < len(table.iris))
    return Adjacency.build(
        table.terms, table.subject[kept], table.predicate[kept], table.object[kept]
    )
