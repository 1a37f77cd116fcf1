"""What query by example needs from a graph, be it in arrays or behind an endpoint."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Literal, NamedTuple, Protocol, TypeAlias

from recap.run import Run
from recap.similar.pattern import Bindings, Conditions, Pair

Ranking: TypeAlias = Literal["pagerank", "published", "estimate"]


class Ranked(NamedTuple):
    """Pairs with their scores, best first."""

    pairs: list[tuple[Pair, float]]
    ranking: Ranking = "pagerank"


class Matcher(Protocol):
    """For one pattern. A pair is never the example, and comes in one order only."""

    def some(self, conditions: Conditions, wanted: int, run: Run) -> list[Pair]:
        """Any `wanted` pairs that meet the conditions, or all if they are fewer."""

    def best(self, conditions: Conditions, top: int, run: Run) -> Ranked: ...

    def rank(self, pairs: Collection[Pair], top: int, run: Run) -> Ranked: ...

    def extend(
        self, tasks: Sequence[tuple[Conditions, Bindings]], run: Run
    ) -> list[Bindings | None]:
        """For each task, entities for its other variables that meet its conditions, if any do."""


def other_pairs(pairs: Iterable[Pair], example: Sequence[str]) -> list[Pair]:
    """Those of two different entities that are not the example."""
    return [pair for pair in pairs if pair[0] != pair[1] and set(pair) != set(example)]


def standing(pair: Pair, rank: Mapping[str, float]) -> tuple[float, float, str, str, bool]:
    """By the mean rank of the two. Ties, and the order within a pair, go by the higher entity."""
    high, low = sorted(pair, key=lambda entity: (-rank[entity], entity))
    return -(rank[high] + rank[low]) / 2, -rank[high], high, low, high != pair[0]


def by_score(pairs: Iterable[Pair], rank: Mapping[str, float]) -> list[tuple[Pair, float]]:
    """A pair's score is the mean rank of its two entities, as in Pirrò's section 6.2.1."""
    once: dict[frozenset[str], tuple[Pair, float]] = {}
    for pair in sorted(pairs, key=lambda pair: standing(pair, rank)):
        once.setdefault(frozenset(pair), (pair, (rank[pair[0]] + rank[pair[1]]) / 2))
    return list(once.values())
