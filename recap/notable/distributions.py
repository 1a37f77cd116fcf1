"""Sorting the group and its peers into buckets, by their values or by how many they have.

These are the instance and cardinality distributions of Mottin et al., section 3.2.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence

from recap.model.facts import Literal, Term
from recap.notable.answer import Bucket


def instances(
    values: Mapping[str, Collection[Term]], group: Sequence[str], peers: int, *, merged: bool
) -> list[Bucket]:
    """A bucket for "none" and for each value. An entity with several values is in several.

    If `merged`, the values that only one entity has share a bucket: having a birthplace of one's
    own is no surprise when half of the peers do.
    """
    holders: dict[tuple[bool, str], set[str]] = defaultdict(set)
    for entity, each in values.items():
        for value in each:
            holders[(True, value.text) if isinstance(value, Literal) else (False, value)].add(
                entity
            )

    def split(entities: Collection[str]) -> tuple[tuple[str, ...], int]:
        members = tuple(member for member in group if member in entities)
        return members, len(entities) - len(members)

    lone = [key for key, entities in holders.items() if len(entities) == 1] if merged else []
    unique = set().union(*map(holders.pop, lone)) if len(lone) > 1 else set()
    buckets = [_none(values, group, peers)]
    for (literal, text), entities in sorted(holders.items(), key=lambda h: (-len(h[1]), h[0])):
        members, others = split(entities)
        buckets.append(
            Bucket(
                kind="literal" if literal else "entity", value=text, members=members, peers=others
            )
        )
    if unique:
        members, others = split(unique)
        buckets.append(Bucket(kind="unique", members=members, peers=others))
    return buckets


def cardinalities(
    counts: Mapping[str, int], group: Sequence[str], peers: int, *, merged: bool
) -> list[Bucket]:
    """A bucket for "none" and for each number of values that occurs, in ascending order.

    If `merged`, the buckets are 1, 2, 3–4, 5–8 and so on: 37 films are no surprise beside 36.
    """
    holders: dict[tuple[int, int], set[str]] = defaultdict(set)
    for entity, count in counts.items():
        top = 1 << (count - 1).bit_length()
        holders[(top // 2 + 1, top) if merged else (count, count)].add(entity)
    buckets = [_none(counts, group, peers)]
    for (least, most), entities in sorted(holders.items()):
        members = tuple(member for member in group if member in entities)
        span = str(least) if least == most else f"{least}–{most}"
        others = len(entities) - len(members)
        buckets.append(Bucket(kind="count", value=span, members=members, peers=others))
    return buckets


def _none(holders: Collection[str], group: Sequence[str], peers: int) -> Bucket:
    members = tuple(member for member in group if member not in holders)
    holding_peers = len(holders) - (len(group) - len(members))
    return Bucket(kind="none", members=members, peers=peers - holding_peers)
