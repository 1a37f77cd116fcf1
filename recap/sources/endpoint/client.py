"""Getting one query answered: the cache, the turn to ask, retries, and when to give up."""

import math
import re
import time
from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from functools import partial
from urllib.parse import parse_qs, quote, urlencode, urlsplit

import httpx
import msgspec

from recap.config import EndpointSettings, Profile
from recap.model.answer import Cause
from recap.run import Run
from recap.sources.base import Row
from recap.sources.cache import Cache
from recap.sources.endpoint import engines
from recap.sources.endpoint.engines import Dataset
from recap.sources.endpoint.exchange import POLL_SECONDS, AbandonedError, Response, sleep
from recap.sources.endpoint.load import load_on
from recap.sources.endpoint.logins import Access, LoginError
from recap.sources.endpoint.replies import (
    CONTACT_REMEDY,
    SILENCE,
    Binds,
    Outcome,
    Reply,
    between_marks,
    interpret,
    network_fault,
    with_all_bound,
)
from recap.sources.endpoint.transport import RedirectError, Transport
from recap.sources.own_queries import count_in

_MOST_ATTEMPTS = 12
_FRUITLESS_ATTEMPTS = {Outcome.UNREACHABLE: 2, Outcome.SILENT: 3}
"""Tries of one query during which nothing else was answered either; 5 for other faults."""
_MOST_STRIKES = 24
"""Failures in a row, over all queries of a question."""
_REALLY_SLOW = 2.0
"""A timeout that came sooner than this is more likely a hiccup than a heavy query."""
_GRACE = 2.0
"""Seconds for a server that was told a time limit to say that it has reached it."""
_LINGER = 10.0
"""Seconds beyond `request_timeout` after which a silent server is taken to have stopped."""
_EARLY_SHARE = 0.5
_PART = "recap_part"
_SLOW = (Outcome.TOO_SLOW, Outcome.SILENT)
_CAUSES = {Outcome.CAPPED: Cause.ROW_CAP, Outcome.TOO_SLOW: Cause.TIMEOUT}
_CACHED = {outcome.name: outcome for outcome in (Outcome.WHOLE, Outcome.CAPPED, Outcome.TOO_SLOW)}
_OWN_LIMIT = re.compile(r"\bLIMIT\s+(\d+)(\s+OFFSET\s+\d+)?\s*$", re.IGNORECASE)


@dataclass
class _Health:
    """How the endpoint has treated one question."""

    successes: int = 0
    strikes: int = 0
    slowest: float = 0.0
    hopeless: Reply | None = None
    cuts: set[int] = field(default_factory=set)
    """The lengths of answers that ended early with no reason given."""
    stalled: set[Run] = field(default_factory=set)
    """Stages that left a query running. They leave a turn free, for naming what was found."""


class Client:
    def __init__(
        self, profile: Profile, settings: EndpointSettings, access: Access, cache: Cache
    ) -> None:
        self.url = quote(profile.url, safe="%/:?#[]@!$&'()*+,;=")
        self.threads = profile.threads or settings.threads
        self.identity = "\n".join([self.url, *profile.default_graphs, *access.identity])
        longest_wait = settings.request_timeout + _LINGER
        self.transport = Transport(self.url, access, settings.contact, longest_wait)
        self.dataset = engines.graphs_as_dataset(profile.default_graphs)
        """The graphs that queries see. With none chosen, `around` may add the named ones."""
        in_address = parse_qs(urlsplit(self.url).query).keys()
        self.names_graphs = bool(self.dataset) or engines.DEFAULT_GRAPH in in_address
        self.around: Callable[[Callable[[], Reply | None], Run], Reply | None] = _just_send
        pace = profile.seconds_per_minute or settings.seconds_per_minute
        self._load = load_on(self.url, self.threads, pace)
        self._cache = cache
        self.keeps_answers = cache.settings.enabled
        self._profile = profile
        self._request_timeout = settings.request_timeout
        self._must_sort = cache.get(f"{self.url}\nmust sort") is not None
        self.has_answered = False
        remembered = (cache.get(f"{self.url}\nengine") or b"").decode()
        self.engine_name = profile.engine or remembered or engines.name_by_address(self.url)
        """Empty until the profile, the address or an answer has shown it."""

    @property
    def engine(self) -> engines.Engine:
        return engines.ENGINES.get(self.engine_name, engines.UNKNOWN)

    def with_graph_names(self) -> "Client":
        """For GRAPH patterns, from which asking for the union may hide the graphs."""
        client = copy(self)
        client.dataset = engines.graphs_as_dataset(self._profile.default_graphs)
        return client

    def ask(
        self,
        query: str,
        run: Run,
        *,
        splits_on: frozenset[Outcome] = frozenset(),
        binds: Binds = lambda _: (),
    ) -> Reply | None:
        """The best reply that retries could get, or None if the question was stopped first.

        After an outcome in `splits_on`, the caller asks smaller queries instead. Only such a cut
        reply comes back early, or from the cache: it saves a wait there, and settles nothing.
        Nothing is recorded on `run` about a reply that is not whole: see `report`.
        """
        send = partial(self.ask_of, query=query, run=run, splits_on=splits_on, binds=binds)
        return self.around(lambda: send(self.dataset), run)

    def ask_of(
        self,
        dataset: Dataset,
        query: str,
        run: Run,
        *,
        splits_on: frozenset[Outcome] = frozenset(),
        binds: Binds = lambda _: (),
        keep: bool = True,
    ) -> Reply | None:
        """`ask`, of just these graphs. Without `keep`, the reply is not put in the cache."""
        key = self._key(dataset, query)
        reply = _unpacked(self._cache.get(key))
        if reply is None and (early := self._answered_early(run).get(key)):
            reply = with_all_bound(early, binds)
            if keep and reply.outcome is Outcome.WHOLE:
                self._cache.put(key, _packed(reply))
        if reply is None or reply.outcome not in {Outcome.WHOLE, *splits_on}:
            reply = self._with_retries(dataset, query, run, splits_on, binds, key if keep else "")
        if reply and (reply.rows or reply.outcome is Outcome.WHOLE):
            run.count(answers=1, rows=len(reply.rows))
        return reply

    def ask_early(self, queries: Sequence[str], run: Run) -> None:
        """Put small queries into one request. If it fails, `ask` sends each by itself."""
        new = [
            query for query in queries if self._cache.get(self._key(self.dataset, query)) is None
        ]
        if len(new) < 2:
            return
        parts = (f"{{ {{ {query} }} BIND({n} AS ?{_PART}) }}" for n, query in enumerate(new))
        reply = self.ask_of(
            dataset := self.dataset,
            f"SELECT * {{ {' UNION '.join(parts)} }}",
            run.part(_EARLY_SHARE, optional=True),
            splits_on=frozenset([Outcome.TOO_SLOW, Outcome.CAPPED]),
            binds=lambda _: [_PART],
            keep=False,
        )
        if reply and reply.outcome is Outcome.WHOLE:
            answers = {n: Reply(Outcome.WHOLE) for n in range(len(new))}
            for row in reply.rows:
                answers[count_in(row, _PART)].rows.append(row)
                del row[_PART]
            keys = (self._key(dataset, query) for query in new)
            self._answered_early(run).update(zip(keys, answers.values(), strict=True))

    def _key(self, dataset: Dataset, query: str) -> str:
        return f"{self.identity}\n{urlencode(dataset)}\n{query}"

    def _answered_early(self, run: Run) -> dict[str, Reply]:
        return run.memo((self.identity, "early"), dict)

    def ask_once(self, query: str, patience: float, run: Run) -> Reply | None:
        """With no cache and no retry, for finding out how the endpoint behaves."""
        timed = self._in_turn(self.dataset, query, patience, run)
        return timed[0] if timed else None

    def report(self, reply: Reply, run: Run) -> None:
        """Record that the answer lacks what this reply should have brought."""
        run.gap(_CAUSES.get(reply.outcome, Cause.FAILURE), f"{self.url} {reply.problem}.")

    def worth_splitting(self, run: Run) -> bool:
        return self._health(run).hopeless is None

    def _health(self, run: Run) -> _Health:
        return run.memo(self, _Health)

    def _with_retries(
        self,
        dataset: Dataset,
        query: str,
        run: Run,
        splits_on: frozenset[Outcome],
        binds: Binds,
        key: str,
    ) -> Reply | None:
        health = self._health(run)
        if health.hopeless and health.hopeless.outcome is not Outcome.TOO_SLOW:
            return health.hopeless
        # A query given up still burdens the server, so be patient with one that is slow at all.
        patience = max(1.0, (run.timeout or 120) / 8, 6 * health.slowest)
        patience = min(self._request_timeout, patience)
        failed: Reply | None = None
        fruitless, successes = 0, health.successes
        for attempt in range(_MOST_ATTEMPTS):
            if not (timed := self._in_turn(dataset, query, patience, run)):
                return self._stopped(failed, run)
            reply, seconds = with_all_bound(_judged(timed[0], health), binds), timed[1]
            if reply.outcome in (Outcome.WHOLE, Outcome.CAPPED):
                health.successes, health.strikes = health.successes + 1, 0
                health.slowest = max(health.slowest, seconds)
                if key and reply.outcome in {Outcome.WHOLE, *splits_on}:
                    self._cache.put(key, _packed(reply))
                return reply
            failed = replace(reply, rows=max(reply.rows, failed.rows if failed else [], key=len))
            health.strikes += 1
            fruitless = fruitless + 1 if successes == health.successes else 1
            successes = health.successes
            if _is_hopeless(reply, fruitless, health.strikes, run):
                health.hopeless = replace(reply, rows=[])
            final = reply.outcome is Outcome.REJECTED or (reply.certain and seconds < patience)
            if health.hopeless or final:
                break
            slow = reply.outcome in _SLOW
            heavy = slow and seconds > _REALLY_SLOW
            declared = heavy and reply.outcome is Outcome.TOO_SLOW
            if Outcome.TOO_SLOW in splits_on and (declared or (attempt and slow)):
                if key and declared and run.seconds_left:  # Next time, split without the wait.
                    self._cache.put(key, _packed(replace(reply, rows=[])))
                break
            if heavy and attempt:
                break
            if slow and seconds >= patience:
                patience = min(self._request_timeout, 4 * patience)
            elif reply.retry_after is None:
                sleep(min(2.0, 0.1 * 2 ** (fruitless - 1)), run)
        return failed

    def _stopped(self, failed: Reply | None, run: Run) -> Reply | None:
        run.should_stop()
        if run.cancelled:
            return None
        if self._load.overdrawn:
            run.gap(
                Cause.BUDGET,
                f"{self.url} was given no more than {self._load.seconds_per_minute:g} seconds of "
                "work a minute. If it is your own server, raise the setting 'seconds_per_minute'.",
            )
        elif failed is None and not self._health(run).successes:
            return SILENCE
        return failed

    def _in_turn(
        self, dataset: Dataset, query: str, patience: float, run: Run
    ) -> tuple[Reply, float] | None:
        """Wait until the server may be asked again, then send."""
        stalled = self._health(run).stalled
        while not run.should_stop():
            if (pause := self._load.pause) > run.seconds_left:
                problem = f"asked for a pause of {pause:.0f} s (HTTP 429). Try again after that"
                return self._with_remedy(Reply(Outcome.BUSY, [], problem, pause, status=429)), 0.0
            if not self._load.try_start(POLL_SECONDS, not_the_last=run in stalled):
                if self._load.overdrawn:
                    run.report("Pausing, to stay within the server's limits")
                continue
            started, sort = time.monotonic(), self._must_sort or self.engine.mixes_unions
            try:
                reply = self._send(dataset, query, sort, patience, run)
            except AbandonedError:
                break
            if reply.outcome is Outcome.SILENT:
                stalled.add(run)
            if sort or not reply.unproven:
                return reply, time.monotonic() - started
            self._must_sort = True
            self._cache.put(f"{self.url}\nmust sort", b"")
        return None

    def _send(self, dataset: Dataset, query: str, sort: bool, patience: float, run: Run) -> Reply:
        """This ends the turn that the caller took."""
        engine, started = self.engine, time.monotonic()
        marked = between_marks(query, sort)
        limit = max(1, math.ceil(min(patience, run.seconds_left)))

        def too_long(silence: float) -> bool:
            if engine.takes_limit:
                return silence > limit + _GRACE
            # Without a turn in which to ask again, this answer is still the quickest to be had.
            return silence > (patience if self._load.has_spare else self._request_timeout)

        try:
            response = self.transport.query(
                marked or query,
                too_long,
                run,
                dataset=dataset,
                parameters=engine.limit_parameters(limit),
                headers=engine.limit_headers(limit),
                on_end=self._load.finish,
            )
        except RedirectError as error:
            return Reply(Outcome.DENIED, problem=f"{error}. Check the address")
        except LoginError as error:
            return Reply(Outcome.DENIED, problem=str(error))
        except (OSError, ValueError, httpx.HTTPError, httpx.InvalidURL) as error:
            return network_fault(error)
        self._recognise(response)
        own_limit = _OWN_LIMIT.search(query)
        reply = interpret(response, marked or query, own_limit and int(own_limit[1]))
        at_limit = engine.stops_silently and time.monotonic() - started >= limit
        if at_limit and reply.outcome in (Outcome.WHOLE, Outcome.CAPPED):
            return Reply(Outcome.TOO_SLOW, reply.rows, "timed out, and may have left rows out")
        if response.status == 429 and reply.outcome is Outcome.BUSY and reply.retry_after is None:
            reply = replace(reply, retry_after=self._profile.pause_after_429 or 2.0)
        self._load.keep_quiet(reply.retry_after or 0)
        return self._with_remedy(replace(reply, status=response.status))

    def _recognise(self, response: Response) -> None:
        self.has_answered = True
        if not self._profile.engine:
            name = engines.name_by_response(response)
            if name and name != self.engine_name:
                self.engine_name = name
                self._cache.put(f"{self.url}\nengine", name.encode())

    def _with_remedy(self, reply: Reply) -> Reply:
        turned_away = reply.status in (403, 429) and reply.outcome is not Outcome.TOO_SLOW
        if turned_away and self.transport.anonymous:
            return replace(reply, problem=f"{reply.problem}. {CONTACT_REMEDY}")
        return reply


def _just_send(send: Callable[[], Reply | None], _: Run) -> Reply | None:
    return send()


def _judged(reply: Reply, health: _Health) -> Reply:
    """An answer that ends early met a row cap if all such end at the same length."""
    if not reply.ended_at:
        return reply
    repeated = health.cuts == {reply.ended_at}
    health.cuts.add(reply.ended_at)
    return Reply.capped(reply.rows, reply.ended_at) if repeated else reply


def _is_hopeless(reply: Reply, fruitless: int, strikes: int, run: Run) -> bool:
    return (
        reply.outcome is Outcome.DENIED
        or strikes >= _MOST_STRIKES
        or fruitless >= _FRUITLESS_ATTEMPTS.get(reply.outcome, 5)
        or (reply.retry_after or 0) > run.seconds_left
    )


def _packed(reply: Reply) -> bytes:
    return msgspec.msgpack.encode((reply.outcome.name, reply.problem, reply.rows))


def _unpacked(stored: bytes | None) -> Reply | None:
    try:
        name, problem, rows = msgspec.msgpack.decode(stored or b"", type=tuple[str, str, list[Row]])
        return Reply(_CACHED[name], rows, problem)
    except (msgspec.DecodeError, KeyError):
        return None
