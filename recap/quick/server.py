"""The start of a quick search on a server: paths of up to three links, with limits on each query.

Most pairs have few, and get them all in the first round trip. The others get a second.
"""

from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import NamedTuple

from recap.e4d.queries import WalkQueries, edges_in, walk_binds
from recap.model.facts import Edge, Literal
from recap.quick.fetched import Fetched
from recap.quick.goal import STAGE
from recap.quick.queries import ShortQueries
from recap.run import Run
from recap.sources.base import Row
from recap.sources.endpoint.jobs import Job
from recap.sources.own_queries import count_in


class Allowance(NamedTuple):
    """For one half of the paths of three links."""

    rows: int
    first_hops: int
    """Edges of an end that it may go through."""


FIRST = Allowance(150, 2_500)
SECOND = Allowance(1_500, 6_000)
MOST_SHORT = (1_000, 3_000)
"""Rows for the paths of one link, and of two."""

_LONG_SHOT = 1.2
"""A chain gets this near to the least cost only if its facts and entities are all at their best."""
_HEAD_START = 0.01
"""Seconds, so that the shortest paths get the first free turn."""


class _Read(NamedTuple):
    rows: list[Row]
    edges: list[Edge]
    answered: bool
    in_shares: bool

    def has_all(self, length: int, limit: int) -> bool:
        """Shares of one query may each have been cut elsewhere, and so add up to less."""
        walks = {frozenset(row.items()) for row in self.rows if _length(row) == length}
        return self.answered and len(walks) * (2 if self.in_shares else 1) < limit


def read_short_paths(fetched: Fetched, run: Run) -> bool:
    """Fills `fetched`. False if longer paths are too unlikely to matter to be worth their price."""
    with ThreadPoolExecutor(4, thread_name_prefix="recap-quick") as pool:
        opening = _Opening(fetched, pool, run)
        try:
            return opening.read()
        finally:
            opening.abandon()


class _Opening:
    def __init__(self, fetched: Fetched, pool: ThreadPoolExecutor, run: Run) -> None:
        self.fetched, self.goal, self.pool, self.run = fetched, fetched.goal, pool, run
        self.ends, self.k = self.goal.ends, self.goal.limits.k
        barred = (*self.ends, *self.goal.limits.avoid)
        self.queries = ShortQueries(WalkQueries(self.goal.source.rule, barred))
        self._sent: dict[Future[_Read], Run] = {}

    def read(self) -> bool:
        limits = MOST_SHORT[: self.k]
        counted = SECOND.first_hops if self.k > 2 else 0
        asking = self._send(self.queries.opening(self.ends, limits, counted), *self.ends)
        wait([asking], _HEAD_START)
        early = [self._half(end, end, FIRST) for end in (0, 1) if self.k > 2]
        short = self._result(asking)
        self.fetched.add(short.edges)
        for length, limit in enumerate(limits, 1):
            if not short.has_all(length, limit):
                return not self._is_enough()
            self.fetched.whole_to = length
        sizes = [_size(short.rows, end, counted) for end in (0, 1)]
        return self.k > 2 and self._read_three_links(early, sizes)

    def abandon(self) -> None:
        for run in self._sent.values():
            run.abandon()

    def _read_three_links(self, early: Sequence[Future[_Read]], sizes: Sequence[int]) -> bool:
        covered = [end for end in (0, 1) if sizes[end] < FIRST.first_hops]
        if len(covered) < 2 and self._is_enough():
            return False
        if min(sizes) >= SECOND.first_hops:  # Between two hubs, no second round could read all.
            self.fetched.sample.update(e for asked in early for e in self._result(asked).edges)
            return True
        late = {end: self._second_half(end, sizes) for end in (0, 1) if end not in covered}
        reads = {end: self._result(early[end]) for end in covered}
        cut = [end for end in covered if not reads[end].has_all(3, FIRST.rows)]
        if cut and self._is_enough():
            return False
        late |= {end: self._second_half(end, sizes) for end in cut}
        reads |= {end: self._result(asked) for end, asked in late.items()}
        edges = [edge for read in reads.values() for edge in read.edges]
        if all(read.has_all(3, SECOND.rows) for read in reads.values()):
            self.fetched.whole_to = 3
            self.fetched.add(edges)
        else:
            self.fetched.sample.update(edges)
        return True

    def _is_enough(self) -> bool:
        to_beat = self.goal.to_beat(self.fetched.paths, self.run)
        return to_beat <= self.goal.least_cost(3) + _LONG_SHOT

    def _second_half(self, end: int, sizes: Sequence[int]) -> Future[_Read]:
        """From the other end, if this one is a hub and that one is not."""
        turn = sizes[1 - end] < SECOND.first_hops <= sizes[end]
        return self._half(end, 1 - end if turn else end, SECOND)

    def _half(self, end: int, start: int, allowance: Allowance) -> Future[_Read]:
        near, far = self.ends[start], self.ends[1 - start]
        query = self.queries.three_links(
            near, far, allowance.first_hops, allowance.rows, inward=start != end
        )
        return self._send(query, near, far)

    def _send(self, query: str, near: str, far: str) -> Future[_Read]:
        source, run = self.goal.source, self.run.part(optional=True)
        job = Job(
            lambda _: query,
            binds=lambda row, _: ["size"] if "end" in row else walk_binds(row, 1),
        )

        def read() -> _Read:
            answers = list(source.server.gather([job], run, STAGE))
            rows = [row for _, some in answers for row in some]
            edges = [edge for row in rows for edge in edges_in(row, near, far, source.rule)]
            return _Read(rows, edges, run.complete, any(part.quarters for part, _ in answers))

        self._sent[sent := self.pool.submit(read)] = run
        return sent

    def _result(self, sent: Future[_Read]) -> _Read:
        """Only the faults of a query that was waited for are faults of the search."""
        read = sent.result()
        self.run.absorb(self._sent[sent].completeness)
        return read


def _length(row: Row) -> int:
    return len(way.text) if isinstance(way := row.get("way"), Literal) else 0


def _size(rows: Sequence[Row], end: int, most: int) -> int:
    """An engine that leaves the row out has not shown that the end is small."""
    own = [row for row in rows if "end" in row and count_in(row, "end") == end]
    return count_in(own[0], "size") if own else most
