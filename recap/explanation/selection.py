"""What a strategy returns."""

from dataclasses import dataclass

import numpy as np

from recap.explanation.evidence import Evidence
from recap.model.arrays import Floats, Ints


@dataclass(frozen=True)
class Novelty:
    """What `best` saw in a path when it chose it."""

    detour: bool = False
    same_kind: int = 0
    """Earlier paths that tell the same kind of story."""
    reused: int = 0
    """Its inner entities that earlier paths show already."""


@dataclass(frozen=True, eq=False)
class Basis:
    """What scores count over: the found paths that pass the filters, as if there were no others."""

    evidence: Evidence
    rows: Ints
    """For each of its paths, the row among all that were found."""

    @classmethod
    def whole(cls, evidence: Evidence) -> "Basis":
        return cls(evidence, np.arange(len(evidence.paths)))

    def places(self, rows: Ints) -> Ints:
        """Where these of the found paths are in its own evidence."""
        return np.searchsorted(self.rows, rows)


@dataclass(frozen=True)
class Selection:
    """Rows of the evidence, best first. `novelty` is given by the strategies that fold facts."""

    rows: Ints
    scores: Floats
    novelty: tuple[Novelty, ...] | None = None

    @classmethod
    def folded(cls, picks: list[tuple[int, float, Novelty]]) -> "Selection":
        rows = np.array([pick[0] for pick in picks], dtype=np.int64)
        return cls(rows, np.array([pick[1] for pick in picks]), tuple(pick[2] for pick in picks))
