"""Testing every role of the group against its peers."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from math import comb
from typing import NamedTuple

from recap.model.facts import Role
from recap.notable.answer import Bucket, Characteristic, Computation, Kind
from recap.notable.distributions import cardinalities, instances
from recap.notable.facts import Facts
from recap.notable.multinomial import corrected, least_p_value, multinomial_test
from recap.notable.settings import Settings
from recap.run import Run

_MOST_CATEGORIES = 8
"""Among more values, a group that agrees on one is no less likely than one that is spread out,
so the test of the whole distribution would overlook it."""
_MOST_LISTED = 30


class _Outcome(NamedTuple):
    p_value: float
    floor: float
    """The least p-value that any group from this pool could have got."""
    computation: Computation


class _Split(NamedTuple):
    """One way to divide a value's holders between the group and its peers."""

    p_value: float
    chance: float
    """That a random group divides them so."""


@dataclass(frozen=True)
class Sizes:
    """How many entities are compared."""

    group: int
    peers: int

    def surprise(self, members: int, peers: int) -> float:
        """The p-value of so many of the group having what so many of the peers have."""
        return _splits(self, members + peers)[members].p_value

    def leans(self, members: int, peers: int) -> bool:
        """Whether that is a larger share of the group than of the peers."""
        return members * self.peers > peers * self.group


def characteristics(
    facts: Facts, group: Sequence[str], peers: int, settings: Settings, run: Run
) -> tuple[Characteristic, ...]:
    """Both tests of every role, lowest p-value first."""
    sizes, merged = Sizes(len(group), peers), settings.test == "pooled"
    tested = []
    for done, role in enumerate(sorted(facts.counts)):
        # Counts that arrived just before a timeout are worth the moment it takes to test them.
        if (run.cancelled or not merged) and run.should_stop():
            break
        run.report("Testing", done, len(facts.counts))
        if role in facts.values:
            buckets = instances(facts.values[role], group, peers, merged=merged)
            tested.append(_test(role, "instance", buckets, sizes, settings))
        buckets = cardinalities(facts.counts[role], group, peers, merged=merged)
        tested.append(_test(role, "cardinality", buckets, sizes, settings))
    adjusted = corrected([found.p_value for found, _ in tested], [floor for _, floor in tested])
    judged = (
        replace(found, p_corrected=p, notable=(p if merged else found.p_value) <= settings.alpha)
        for (found, _), p in zip(tested, adjusted, strict=True)
    )
    return tuple(sorted(judged, key=lambda found: found.p_value))


def _test(
    role: Role, kind: Kind, buckets: list[Bucket], sizes: Sizes, settings: Settings
) -> tuple[Characteristic, float]:
    observed = [len(bucket.members) for bucket in buckets]
    pool = tuple(len(bucket.members) + bucket.peers for bucket in buckets)
    single_valued = sum(pool) == sizes.group + sizes.peers
    if settings.test == "paper":
        p_value, exact = multinomial_test(observed, [b.peers for b in buckets], settings.seed)
        outcome = _Outcome(p_value, 0.0, "exact" if exact else "monte-carlo")
    elif kind == "cardinality" or (single_valued and len(buckets) <= _MOST_CATEGORIES):
        outcome = _against_pool(observed, pool, settings.seed)
    else:
        outcome = _each_value(buckets, sizes)
    listed = buckets if kind == "cardinality" else _worth_listing(buckets, sizes)
    found = Characteristic(
        predicate=role.predicate,
        inverse=role.inverse,
        kind=kind,
        buckets=tuple(listed),
        omitted=len(buckets) - len(listed),
        computation=outcome.computation,
        p_value=float(f"{outcome.p_value:.10g}"),
    )
    return found, outcome.floor


def _against_pool(observed: Sequence[int], pool: tuple[int, ...], seed: int) -> _Outcome:
    """If the group is like its peers, both together tell best what to expect of either.

    Expecting only what the peers have would make every value they happen to lack impossible.
    """
    p_value, exact = multinomial_test(observed, pool, seed)
    floor = least_p_value(sum(observed), tuple(sorted(pool)))
    return _Outcome(p_value, floor, "exact" if exact else "monte-carlo")


@lru_cache(maxsize=4096)
def _splits(sizes: Sizes, holders: int) -> dict[int, _Split]:
    """For each number of a value's holders that can be in the group."""
    others = sizes.group + sizes.peers - holders
    return {
        members: _Split(
            multinomial_test((members, sizes.group - members), (holders, others)).p_value,
            comb(holders, members)
            * comb(others, sizes.group - members)
            / comb(holders + others, sizes.group),
        )
        for members in range(max(0, sizes.group - others), min(sizes.group, holders) + 1)
    }


def _each_value(buckets: Sequence[Bucket], sizes: Sizes) -> _Outcome:
    """At most this often does a random group stand out as much in any one of the values.

    An actor's forty films are not forty independent draws, but having a film or not is one.
    """
    holders = Counter(len(bucket.members) + bucket.peers for bucket in buckets)
    splits = [(split, n) for size, n in holders.items() for split in _splits(sizes, size).values()]

    def chance_of(p_value: float) -> float:
        as_low = (n * split.chance for split, n in splits if split.p_value <= p_value * (1 + 1e-9))
        return min(1.0, sum(as_low))

    lowest = min(sizes.surprise(len(bucket.members), bucket.peers) for bucket in buckets)
    floor = chance_of(min(split.p_value for split, _ in splits)) * (1 - 1e-9)
    return _Outcome(chance_of(lowest), floor, "each-value")


def _worth_listing(buckets: Sequence[Bucket], sizes: Sizes) -> list[Bucket]:
    """Half for the most surprising values, the rest for the commonest, which come first."""
    places = range(len(buckets))
    by_surprise = sorted(
        places, key=lambda at: sizes.surprise(len(buckets[at].members), buckets[at].peers)
    )
    special = [at for at in places if buckets[at].kind in ("none", "unique")]
    wanted = dict.fromkeys([*special, *by_surprise[: _MOST_LISTED // 2], *places[:_MOST_LISTED]])
    return [buckets[at] for at in sorted(list(wanted)[:_MOST_LISTED])]
