"""Predicates are related when they occur together with the same other predicates."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar, Literal, TypeAlias, get_args

import msgspec
import numpy as np

from recap.e4s.rows import SparseRows
from recap.e4s.usage import Usage
from recap.model.answer import Answer

if TYPE_CHECKING:
    from scipy.sparse import csr_array

Formula: TypeAlias = Literal["roles", "paper"]
FORMULAS: tuple[Formula, ...] = get_args(Formula)

_DIGITS = 6
"""Rounding keeps ties in one order, whatever order the sums were made in."""


@dataclass(frozen=True)
class RelatedPredicate:
    """A predicate's IRI, and how related it is, from 0 to 1."""

    predicate: str
    score: float


@dataclass(frozen=True, kw_only=True)
class RelatedPredicates(Answer):
    """The predicates most related to one.

    Attributes:
        predicate: The one asked about.
        related: Best first, each with its `predicate` and a `score` from 0 to 1.
        sampled: Whether the scores come from a sample of the graph.

    Example:
        >>> best, second = graph.predicates("director", top=2).related
        >>> 1 >= best.score >= second.score > 0
        True
    """

    kind: ClassVar[str] = "predicates"

    predicate: str
    related: tuple[RelatedPredicate, ...]
    sampled: bool = False


class Relatedness(msgspec.Struct, frozen=True):
    counts: dict[str, int]
    """Edges of each predicate, in the order of `weights`."""
    weights: SparseRows
    """Weighted co-occurrences; each row has length 1."""
    sampled: bool

    @classmethod
    def of(cls, usage: Usage) -> "Relatedness":
        """Pirrò's Equations 1 to 3, counting shared subjects and objects, not pairs."""
        subjects, objects = usage.plays[:, 0::2], usage.plays[:, 1::2]
        together = (subjects.T @ subjects + objects.T @ objects).tocsr()
        # One more than there are, or in a small graph every weight could be log 1.
        return cls._weighted(together, len(usage.predicates) + 1, usage)

    @classmethod
    def by_the_paper(cls, usage: Usage, links: "csr_array[np.float64]") -> "Relatedness":
        """Equations 1 to 3 as they stand. `links` has pairs of entities by predicates."""
        return cls._weighted((links.T @ links).tocsr(), len(usage.predicates), usage)

    @classmethod
    def _weighted(cls, together: "csr_array[np.float64]", size: int, usage: Usage) -> "Relatedness":
        partners = np.diff(together.indptr)
        rarity = np.log(size / np.maximum(partners, 1))
        weights = np.log1p(together.data) * rarity[together.indices]
        rows = np.repeat(np.arange(len(partners)), partners)
        lengths = np.sqrt(np.bincount(rows, weights**2))[rows]
        together.data = weights / np.where(lengths > 0, lengths, 1)
        counts = dict(zip(usage.predicates, usage.counts.tolist(), strict=True))
        return cls(counts, SparseRows.of(together), usage.sampled)

    def to(self, predicate: str) -> dict[str, float]:
        """The cosine of every other predicate that has one above 0, best first.

        This is Pirrò's Equation 4.
        """
        if predicate not in self.counts:
            return {}
        predicates = list(self.counts)
        own = predicates.index(predicate)
        scores = self.weights.products_with(own).round(_DIGITS)
        scores[own] = 0
        order = np.argsort(-scores, kind="stable")[: np.count_nonzero(scores)]
        return {predicates[other]: float(scores[other]) for other in order.tolist()}
