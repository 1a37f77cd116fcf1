"""What a link costs. Each of its two entities pays a share, which depends on that entity alone.

Without a mix, the two shares make w(u, v) of Moore, Steinke and Tresp, section 2.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from recap.model.arrays import Floats, Ints

_GRAIN = 2.0**-34
"""Shares are multiples of this, so sums are exact in any order, and ties are real ties."""


@dataclass(frozen=True)
class Costs:
    """A link costs `mix + (1 - mix) * (log deg(u) + log deg(v))`."""

    mix: float = 0.0
    factors: Mapping[int, float] = field(default_factory=dict)
    """Multiply the shares of single entities."""

    def shares(self, entities: Ints, degrees: Ints) -> Floats:
        shares = self.mix / 2 + (1 - self.mix) * np.log(np.maximum(degrees, 1))
        if self.factors:
            dearer = np.flatnonzero(np.isin(entities, list(self.factors), kind="sort"))
            shares[dearer] *= [self.factors[entity] for entity in entities[dearer].tolist()]
        exact: Floats = np.rint(shares / _GRAIN) * _GRAIN
        return exact

    def total(self, entities: Ints, degrees: Ints) -> float:
        """Of the route through these entities."""
        shares = self.shares(entities, degrees)
        return float((shares[:-1] + shares[1:]).sum())

    @property
    def least_share(self) -> float:
        one = np.ones(1, dtype=np.int64)
        return float(Costs(self.mix).shares(one, one)[0])
