"""A characteristic as pairs of bars, for any kind of chart."""

from typing import NamedTuple

from recap.model.text import printable
from recap.notable.answer import Characteristic, Notable
from recap.notable.significance import Sizes
from recap.notable.texts import bucket_name

_MOST_NUMBERS = 20
GROUP_INK, PEERS_INK = 1, 0
"""Places in the palette of series."""


class Bar(NamedTuple):
    number: int
    total: int

    @property
    def share(self) -> float:
        return self.number / max(self.total, 1)

    @property
    def text(self) -> str:
        return f"{self.number:,} of {self.total:,}"


class Pair(NamedTuple):
    name: str
    group: Bar
    peers: Bar


def pairs_of(found: Characteristic, answer: Notable, most: int) -> tuple[list[Pair], int]:
    """(pairs, the number of values left out). Numbers of values stay in order."""
    sizes = Sizes(len(answer.entities), len(answer.context))
    buckets = list(found.buckets)
    if found.kind == "instance":
        none, *values = buckets
        values.sort(key=lambda b: (sizes.surprise(len(b.members), b.peers), -b.peers))
        # What sets the group apart, beside what is usual among the peers.
        usual = sorted(values, key=lambda bucket: -bucket.peers)
        shown = list(dict.fromkeys([*values[: most // 2], *usual]))[: most - 1]
        buckets = [none, *sorted(shown, key=lambda b: (-len(b.members), -b.peers))]
    elif len(buckets) > _MOST_NUMBERS:
        kept = set(sorted(buckets, key=lambda b: (-len(b.members), -b.peers))[:_MOST_NUMBERS])
        buckets = [bucket for bucket in buckets if bucket in kept]
    pairs = [
        Pair(
            printable(bucket_name(bucket, answer)),
            Bar(len(bucket.members), sizes.group),
            Bar(bucket.peers, sizes.peers),
        )
        for bucket in buckets
    ]
    return pairs, found.omitted + len(found.buckets) - len(pairs)
