"""A set of paths inside saved work."""

import msgspec
import numpy as np

from recap.model.facts import Edge, Origin
from recap.model.paths import PAD, PathSet
from recap.model.steps import predicate_of
from recap.model.terms import Terms


class StoredPaths(msgspec.Struct):
    """`terms` are sorted. A row is `entity, step, entity, …`, by place in `terms`; a step is twice
    its predicate's place, plus one when it runs against the edge."""

    terms: list[str]
    rows: list[list[int]]
    origins: list[tuple[Edge, tuple[Origin, ...]]] = []

    @classmethod
    def of(cls, paths: PathSet) -> "StoredPaths":
        paths = PathSet.joined([paths])
        table = np.empty((len(paths), 2 * paths.steps.shape[1] + 1), dtype=np.int32)
        table[:, ::2], table[:, 1::2] = paths.nodes, paths.steps
        rows = [
            row[: 2 * length + 1]
            for row, length in zip(table.tolist(), paths.lengths.tolist(), strict=True)
        ]
        terms = paths.terms.iris(np.arange(len(paths.terms)))
        return cls(terms, rows, sorted(paths.origins.items()))

    def paths(self) -> PathSet:
        """Raises `ValueError` if the numbers do not fit together."""
        sizes = np.fromiter(map(len, self.rows), np.int64, len(self.rows))
        if (sizes < 3).any() or (sizes % 2 == 0).any() or (sizes > 99).any():
            raise ValueError("a path has a wrong length")
        if self.terms != sorted(set(self.terms)):
            raise ValueError("the terms are out of order")
        real = np.arange(sizes.max(initial=3)) < sizes[:, None]
        table = np.full(real.shape, PAD, dtype=np.int64)
        table[real] = [number for row in self.rows for number in row]
        nodes, steps = table[:, ::2], table[:, 1::2]
        highest = max(nodes.max(initial=PAD), predicate_of(steps).max(initial=PAD))
        if (table[real] < 0).any() or highest >= len(self.terms):
            raise ValueError("a path names a term that is not there")
        terms = Terms.of_sorted([iri.encode() for iri in self.terms])
        return PathSet(terms, nodes.astype(np.int32), steps.astype(np.int32), dict(self.origins))
