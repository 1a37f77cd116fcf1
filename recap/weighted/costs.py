"""What a link costs. Each of its two entities pays a share, which depends on that entity alone.

Without a mix, the two shares make w(u, v) of Moore, Steinke and Tresp, section 2.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from recap.model.arrays import Floats, Ints
from recap.weighted.lengths import Lengths

_GRAIN = 2.0**-34
"""Shares are multiples of this, so sums are exact in any order, and ties are real ties."""


@dataclass(frozen=True)
class Costs:
    """A link costs `mix + (1 - mix) * (log deg(u) + log deg(v))`."""

    mix: float = 0.0
    factors: Mapping[int, float] = field(default_factory=dict)
    """Multiply the shares of single entities."""
    lengths: Lengths | None = None
    """With these there are no shares, and `factors` multiply each entity's half of a length."""

    def shares(self, entities: Ints, degrees: Ints) -> Floats:
        if self.lengths:
            return np.zeros(len(entities))
        shares = self.mix / 2 + (1 - self.mix) * np.log(np.maximum(degrees, 1))
        if self.factors:
            shares *= self._factors(entities)
        exact: Floats = np.rint(shares / _GRAIN) * _GRAIN
        return exact

    def links_around(self, entities: Ints, starts: Ints, ends: Ints) -> Floats | None:
        """The lengths of all links of these entities, which have these starts and ends."""
        if not self.lengths:
            return None
        return self.lengths.around(entities) * (self._factors(starts) + self._factors(ends)) / 2

    def total(self, entities: Ints, degrees: Ints) -> float:
        """Of the route through these entities."""
        if self.lengths:
            return float(self.lengths.along(entities).sum())
        shares = self.shares(entities, degrees)
        return float((shares[:-1] + shares[1:]).sum())

    @property
    def least_share(self) -> float:
        one = np.ones(1, dtype=np.int64)
        return 0.0 if self.lengths else float(Costs(self.mix).shares(one, one)[0])

    def _factors(self, entities: Ints) -> Floats:
        factors = np.ones(len(entities))
        dearer = np.flatnonzero(np.isin(entities, list(self.factors), kind="sort"))
        factors[dearer] = [self.factors[entity] for entity in entities[dearer].tolist()]
        return factors
