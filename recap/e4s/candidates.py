"""Candidate patterns, best first.

There are millions at k=4, and few of them hold. So they are never listed: a *batch* names the
roles that each hop may have, and stands for all their combinations.

They stand for the explanation patterns of Pirrò's Definition 11, which Algorithm 1 lists. Unlike
there, they start from the predicates that the two ends have, not from their types (Definition 10).
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, pairwise, product
from typing import TypeAlias

from recap.e4s.relatedness import Relatedness
from recap.e4s.schema import Schema
from recap.model.facts import Role

Pattern: TypeAlias = tuple[Role, ...]

_SEEDS = 6
_RINGS_IF_GIVEN = (0, 5)
_RINGS_IF_CHOSEN = (0, 10, None)
"""How many related predicates of each seed are added, ring after ring. None: every predicate."""
_LAST_RESORT = 25


@dataclass(frozen=True)
class Batch:
    hops: tuple[frozenset[Role] | None, ...]
    """None: any role."""

    def __len__(self) -> int:
        return len(self.hops)

    def __contains__(self, pattern: Pattern) -> bool:
        return len(pattern) == len(self) and all(
            hop is None or role in hop for role, hop in zip(pattern, self.hops, strict=True)
        )


def choose_seeds(
    first: Collection[Role], last: Collection[Role], relatedness: Relatedness
) -> list[str]:
    """The rarest predicates that both ends have; if those are few, the rarest of each too."""

    def rarest(predicates: set[str]) -> list[str]:
        return sorted(predicates, key=lambda p: (relatedness.counts.get(p, 0), p))

    ones, others = ({role.predicate for role in roles} for roles in (first, last))
    shared = rarest(ones & others)[:_SEEDS]
    each = (_SEEDS - len(shared)) // 2
    return [*shared, *rarest(ones - others)[:each], *rarest(others - ones)[:each]]


class Candidates:
    """Patterns between two entities that play the roles `first` and `last`."""

    def __init__(
        self,
        first: Collection[Role],
        last: Collection[Role],
        given: Sequence[str],
        relatedness: Relatedness,
        schema: Schema,
    ) -> None:
        self.seeds = list(given) or choose_seeds(first, last, relatedness)
        self._given = bool(given)
        self._schema = schema
        self._opening = frozenset(first)
        self._closing = frozenset(Role(role.predicate, not role.inverse) for role in last)
        self._related = [relatedness.to(seed) for seed in self.seeds]

    def batches(self, k: int, *, wider: bool = False) -> Iterator[Batch]:
        """Short patterns and closely related predicates first. A batch may repeat patterns.

        Given seeds say what the user cares for, so one more link costs as much as one more
        ring. Chosen seeds are a guess, and must not push a shorter connection aside.
        `wider` gives the batches that are left for when none of the others holds.
        """
        rings: Sequence[int | None] = _RINGS_IF_GIVEN if self._given else _RINGS_IF_CHOSEN
        if wider:
            rings = [_LAST_RESORT] if self._given else []
        places = list(product(range(1, k + 1), range(len(rings))))
        if self._given:
            places.sort(key=lambda place: (sum(place), place[1]))
        seen = set()
        for length, ring in places:
            batch = self._batch(length, rings[ring])
            if batch not in seen and frozenset() not in batch.hops:
                seen.add(batch)
                yield batch

    def ranked(self, batch: Batch, patterns: Iterable[Pattern]) -> Iterator[Pattern]:
        """Those of `patterns` that are candidates in `batch`, by mean relatedness to the seeds."""
        # A sample cannot show that no untyped entity joins two roles, so the last ring trusts
        # the data.
        lenient = self._schema.sampled and not any(batch.hops)
        for pattern in sorted(patterns, key=lambda pattern: (-self._score(pattern), pattern)):
            if pattern in batch and (
                lenient or all(self._schema.allows(*hops) for hops in pairwise(pattern))
            ):
                yield pattern

    def _score(self, pattern: Pattern) -> float:
        return round(sum(self._weight(role.predicate) for role in pattern) / len(pattern), 9)

    def _weight(self, predicate: str) -> float:
        if predicate in self.seeds:
            return 1.0
        return max(related.get(predicate, 0.0) for related in self._related)

    def _batch(self, length: int, width: int | None) -> Batch:
        """Walk the schema graph from each end, keeping the roles that both walks can use."""
        if width is None:
            return Batch((None,) * length)
        ring = {*self.seeds, *(p for related in self._related for p in islice(related, width))}
        hops = [frozenset(map(Role._make, product(ring, (False, True))))] * length
        hops[0] &= self._opening
        hops[-1] &= self._closing
        allows = self._schema.allows
        for at in range(1, length):
            hops[at] = frozenset(b for b in hops[at] if any(allows(a, b) for a in hops[at - 1]))
        for at in reversed(range(length - 1)):
            hops[at] = frozenset(a for a in hops[at] if any(allows(a, b) for b in hops[at + 1]))
        return Batch(tuple(hops))
