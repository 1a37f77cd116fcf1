"""Patterns: paths with their entities left out."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from recap.model.arrays import Floats, Ints, group_rows
from recap.model.paths import PathSet


@dataclass(frozen=True)
class PatternTable:
    """Patterns are numbered shortest first, then by predicate."""

    of_path: Ints
    first_path: Ints
    counts: Ints

    @classmethod
    def of(cls, paths: PathSet) -> "PatternTable":
        first, group = group_rows(np.column_stack([paths.lengths, paths.steps]))
        return cls(group, first, np.bincount(group))

    @cached_property
    def informativeness(self) -> Floats:
        """log(patterns / paths with this pattern). Negative for a very common pattern.

        This is Pirrò's Definition 18, Equation 10.
        """
        return np.log(len(self.counts) / self.counts)
