"""Candidate patterns, best first: those of Pirrò's Definition 11, which Algorithm 1 lists.

There are millions at k=4, and few of them hold. So they are never listed: a *batch* names the
roles that each hop may have, and stands for all their combinations.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from heapq import nsmallest
from itertools import islice, pairwise, product
from typing import NamedTuple, TypeAlias

from recap.e4s.relatedness import Relatedness
from recap.e4s.schema import Schema
from recap.model.facts import Role

Pattern: TypeAlias = tuple[Role, ...]
Places: TypeAlias = list[tuple[Role | None, Role | None]]

RELATED_IF_GIVEN, RELATED_IF_CHOSEN = 5, 10
"""Predicates that each seed brings along, unless the caller says otherwise."""
_SEEDS = 6
_LAST_RESORT = 25
_ALWAYS_TRIED = 2
"""With chosen seeds, patterns of up to so many links may have any predicates."""
_BEAM = 40


class End(NamedTuple):
    roles: Collection[Role]
    types: frozenset[str]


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


def places(pattern: Pattern) -> Places:
    """For each entity on the way, the step that reaches it and the one that leaves it."""
    return list(pairwise([None, *pattern, None]))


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
    """Patterns that lead from the types of `first` to those of `last`, as in Definition 10."""

    def __init__(
        self,
        first: End,
        last: End,
        given: Sequence[str],
        related: int | None,
        relatedness: Relatedness,
        schema: Schema,
    ) -> None:
        self.seeds = list(given) or choose_seeds(first.roles, last.roles, relatedness)
        self.schema = schema
        self._first, self._last, self._given = first, last, bool(given)
        usual = RELATED_IF_GIVEN if given else RELATED_IF_CHOSEN
        self._width = usual if related is None else related
        self._widens = related is None or not given
        self._related = [relatedness.to(seed) for seed in self.seeds]

    @property
    def predicates(self) -> set[str]:
        """All that a batch may name, and those that an open one is likely to meet."""
        own = {role.predicate for end in (self._first, self._last) for role in end.roles}
        return own | self._ring(max(self._width, _LAST_RESORT))

    def batches(self, k: int, *, wider: bool = False) -> Iterator[Batch]:
        """Short patterns and closely related predicates first. A batch may repeat patterns.

        Given seeds say what the user cares for, so one more link costs as much as adding the
        related predicates. Chosen seeds are a guess, and must not hide a close connection.
        `wider` gives the batches that are left for when none of the others holds.
        """
        lengths = range(1, k + 1)
        sizes: list[tuple[int, int | None]]
        if wider and self._given:
            sizes = [(length, _LAST_RESORT) for length in lengths if self._widens]
        elif wider:
            sizes = [(length, None) for length in lengths if length > _ALWAYS_TRIED]
        elif self._given:
            order = sorted(product(lengths, (0, 1)), key=lambda place: (sum(place), place[1]))
            sizes = [(length, ring * self._width) for length, ring in order]
        else:
            sizes = [(n, self._width if n > _ALWAYS_TRIED else None) for n in lengths]
        seen = set()
        for size in sizes:
            batch = self._batch(*size)
            if batch not in seen and frozenset() not in batch.hops:
                seen.add(batch)
                yield batch

    def ranked(self, batch: Batch, patterns: Iterable[Pattern]) -> Iterator[Pattern]:
        """Those of `patterns` that are candidates in `batch`, by mean relatedness to the seeds."""
        # Where it is not known which entities lack a type, the open batch leaves it to them.
        lenient = not (self.schema.knows_the_data or any(batch.hops))
        for pattern in sorted(patterns, key=self._order):
            joins = lenient or all(self.schema.allows(*hops) for hops in pairwise(pattern))
            if pattern in batch and joins and self._opens(pattern[0]) and self._closes(pattern[-1]):
                yield pattern

    def best_of(self, batch: Batch) -> list[Pattern]:
        """A few of its best candidates, whether they hold or not."""
        partial: list[Pattern] = [()]
        for hop in (batch if all(batch.hops) else self._batch(len(batch), self._width)).hops:
            longer = (
                (*start, role)
                for start in partial
                for role in hop or ()
                if not start or self.schema.allows(start[-1], role)
            )
            partial = nsmallest(_BEAM, longer, key=self._order)
        return partial

    def score(self, pattern: Pattern) -> float:
        return round(sum(self._weight(role.predicate) for role in pattern) / len(pattern), 9)

    def classes(self, pattern: Pattern) -> tuple[str | None, ...]:
        """Those that the schema expects along it."""
        types = [self._first.types, *[None] * (len(pattern) - 1), self._last.types]
        at = zip(places(pattern), types, strict=True)
        return tuple(self.schema.class_at(*roles, kinds) for roles, kinds in at)

    def _order(self, pattern: Pattern) -> tuple[float, Pattern]:
        return -self.score(pattern), pattern

    def _opens(self, role: Role) -> bool:
        return self.schema.allows(None, role, self._first.types)

    def _closes(self, role: Role) -> bool:
        return self.schema.allows(role, None, self._last.types)

    def _weight(self, predicate: str) -> float:
        if predicate in self.seeds:
            return 1.0
        return max(related.get(predicate, 0.0) for related in self._related)

    def _ring(self, width: int) -> set[str]:
        return {*self.seeds, *(p for related in self._related for p in islice(related, width))}

    def _batch(self, length: int, width: int | None) -> Batch:
        """Walk the schema graph from each end, keeping the roles that both walks can use."""
        if width is None:
            return Batch((None,) * length)
        hops = [frozenset(map(Role._make, product(self._ring(width), (False, True))))] * length
        # A pattern cannot hold if it starts or ends with a role that the entity does not play.
        arriving = {Role(role.predicate, not role.inverse) for role in self._last.roles}
        hops[0] = frozenset(filter(self._opens, hops[0].intersection(self._first.roles)))
        hops[-1] = frozenset(filter(self._closes, hops[-1] & arriving))
        allows = self.schema.allows
        for at in range(1, length):
            hops[at] = frozenset(b for b in hops[at] if any(allows(a, b) for a in hops[at - 1]))
        for at in reversed(range(length - 1)):
            hops[at] = frozenset(a for a in hops[at] if any(allows(a, b) for b in hops[at + 1]))
        return Batch(tuple(hops))
