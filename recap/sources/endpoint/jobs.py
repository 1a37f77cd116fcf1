"""Running many queries on a bounded pool, and splitting those that do not fit."""

import heapq
import itertools
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, replace
from functools import partial

from recap.run import Run
from recap.sources.base import Row
from recap.sources.endpoint.client import Client
from recap.sources.endpoint.replies import Outcome, Reply
from recap.sources.endpoint.results import UNNAMED

BATCH = 500
"""IRIs in one VALUES block. Virtuoso fails at a few thousand."""

_QUARTERS = ("[0-3]", "[4-7]", "[89ab]", "[c-f]")
_MOST_SPLITS = 10


@dataclass(frozen=True, eq=False)
class Job:
    """A query that knows how to become several smaller ones.

    `write(items)` gives its text. A job that is too much is halved by `items`. With one item left,
    a capped one is divided by a hash of its rows, which needs no ordering from the server, and a
    slow one is replaced by what `simplify` returns.
    """

    write: Callable[[Sequence[str]], str]
    items: Sequence[str] = ()
    simplify: "Callable[[Job], Sequence[Job] | None] | None" = None
    then: "Callable[[], Sequence[Job]]" = tuple
    """Jobs that can be planned once this one's rows have been read. For one that never splits."""
    binds: Sequence[str] | Callable[[Row, Sequence[str]], Iterable[str]] = ()
    """What each row must bind, perhaps by the row and `items`. Else the answer is a failure."""
    counts: bool = False
    """Its rows are aggregates, which are wrong when the server stopped early."""
    priority: int = 0
    about: str = ""
    """Whatever the caller needs to read the rows."""
    quarters: tuple[str, ...] = ()
    """Its share of the rows: a class for each leading digit of their hash."""
    hashed: Sequence[str] = ()
    """The variables of that hash. All shares of one query must use the same."""

    @property
    def text(self) -> str:
        query = self.write(self.items)
        if not self.quarters:
            return query
        # The LIMIT keeps the server from moving the filter into the joins, which on Virtuoso
        # ruins the plan and loses rows. COALESCE gives rows with a blank node a share too.
        bounded = query if re.search(r"LIMIT \d+$", query) else f"{query} LIMIT 1000000000"
        row = ", ".join(f'COALESCE(STR({variable}), "")' for variable in self.hashed)
        test = f'REGEX(MD5(CONCAT({row}, "")), "^{"".join(self.quarters)}")'
        return f"SELECT * {{ {{ {bounded} }} FILTER({test}) }}"

    @property
    def splits_on(self) -> frozenset[Outcome]:
        when = {
            Outcome.TOO_SLOW: len(self.items) > 1 or self.simplify is not None,
            Outcome.CAPPED: len(self.quarters) < _MOST_SPLITS,
        }
        return frozenset(outcome for outcome, splits in when.items() if splits)

    def required_in(self, row: Row) -> Iterable[str]:
        return self.binds(row, self.items) if callable(self.binds) else self.binds

    def parts(self, reply: Reply) -> "Sequence[Job] | None":
        """Jobs that together stand for this one, or None if there are none."""
        if reply.outcome in (Outcome.BUSY, Outcome.UNREACHABLE, Outcome.DENIED):
            return None
        if len(self.items) > 1:
            middle = len(self.items) // 2
            return [
                replace(self, items=half) for half in (self.items[:middle], self.items[middle:])
            ]
        if reply.outcome is not Outcome.CAPPED:
            return self.simplify(self) if self.simplify else None
        if not reply.rows or len(self.quarters) == _MOST_SPLITS:
            return None
        names = {name.removeprefix(UNNAMED) for row in reply.rows for name in row}
        seen = sorted(f"?{name}" for name in names if name.isidentifier())
        return in_shares(self, self.hashed if self.quarters else seen)


def in_shares(job: Job, hashed: Sequence[str]) -> list[Job]:
    """Four jobs that divide its rows by a hash of these variables."""
    return [replace(job, hashed=hashed, quarters=(*job.quarters, q)) for q in _QUARTERS]


def batches(items: Iterable[str], size: int = BATCH) -> list[list[str]]:
    """Sorted, so that a repeat hits the cache."""
    ordered = sorted(items)
    return [ordered[at : at + size] for at in range(0, len(ordered), size)]


def batched(job: Job, size: int = BATCH) -> list[Job]:
    """The job once for each `size` of its items."""
    return [replace(job, items=items) for items in batches(job.items, size)]


def gather(
    client: Client, jobs: Iterable[Job], run: Run, stage: str
) -> Iterator[tuple[Job, list[Row]]]:
    """Rows as they arrive, lowest priority first. Rows of a split job may come twice.

    Whatever cannot be had becomes a gap on `run`. Closing the iterator drops the jobs not begun.
    """
    order = itertools.count()
    waiting = [(job.priority, next(order), job) for job in jobs]
    heapq.heapify(waiting)
    running: dict[Future[Reply | None], Job] = {}
    done = 0
    pool = ThreadPoolExecutor(client.threads, thread_name_prefix="recap-query")
    try:
        while running or (waiting and not run.should_stop()):
            while waiting and len(running) < client.threads:
                job = heapq.heappop(waiting)[2]
                ask = partial(client.ask, splits_on=job.splits_on, binds=job.required_in)
                running[pool.submit(ask, job.text, run)] = job
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                job, reply = running.pop(future), future.result()
                if reply is None:
                    continue
                if reply.rows and (reply.outcome is Outcome.WHOLE or not job.counts):
                    yield job, reply.rows
                for part in (*_what_remains(client, job, reply, run), *job.then()):
                    heapq.heappush(waiting, (part.priority, next(order), part))
                done += 1
                run.report(stage, done, done + len(waiting) + len(running))
            if waiting and run.should_stop():
                waiting.clear()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def _what_remains(client: Client, job: Job, reply: Reply, run: Run) -> Sequence[Job]:
    if reply.outcome is Outcome.WHOLE:
        return ()
    splitting = client.worth_splitting(run) and not run.should_stop()
    parts = job.parts(reply) if splitting else None
    if parts is None:
        client.report(reply, run)
    return parts or ()
