"""Getting one query answered: the cache, the limit on requests, retries, and when to give up."""

import http.client
import re
import socket
import ssl
import threading
import time
from dataclasses import dataclass, replace

import msgspec

from recap.model.answer import Cause
from recap.run import Run
from recap.sources.base import Row
from recap.sources.cache import Cache
from recap.sources.endpoint.replies import MARK, MOST_ROWS, Outcome, Reply, interpret
from recap.sources.endpoint.transport import AbandonedError, Login, RedirectError, Transport

_MOST_ATTEMPTS = 12
_FRUITLESS_ATTEMPTS = {Outcome.UNREACHABLE: 2, Outcome.SILENT: 3}
"""Tries of one query during which nothing else was answered either; 5 for other faults."""
_MOST_STRIKES = 24
"""Failures in a row, over all queries of a question."""
_REALLY_SLOW = 2.0
"""A timeout that came sooner than this is more likely a hiccup than a heavy query."""
_POLL_SECONDS = 0.05
_CAUSES = {Outcome.CAPPED: Cause.ROW_CAP, Outcome.TOO_SLOW: Cause.TIMEOUT}
_CACHED = {outcome.name: outcome for outcome in (Outcome.WHOLE, Outcome.CAPPED, Outcome.TOO_SLOW)}


@dataclass
class _Health:
    """How the endpoint has treated one question."""

    successes: int = 0
    strikes: int = 0
    slowest: float = 0.0
    hopeless: Reply | None = None


class Client:
    def __init__(
        self,
        url: str,
        cache: Cache,
        *,
        threads: int,
        request_timeout: float,
        default_graph: str = "",
        login: Login | None = None,
        contact: str = "",
    ) -> None:
        self.url = url
        self.threads = threads
        self.identity = "\n".join(
            [url, default_graph, *([login.kind, login.user] if login else [])]
        )
        self.transport = Transport(url, default_graph, login, contact)
        self._cache = cache
        self._request_timeout = request_timeout
        self._slots = threading.BoundedSemaphore(threads)
        self._quiet_until = 0.0
        self._must_sort = False

    def ask(self, query: str, run: Run, *, divisible: bool = False) -> Reply | None:
        """The best reply that retries could get, or None if the question was stopped first.

        With `divisible`, a slow query comes back early, for the caller to split. Nothing is
        recorded on `run` about a reply that is not whole: see `report`.
        """
        key = f"{self.identity}\n{query}"
        reply = _unpacked(self._cache.get(key))
        if reply is None or (reply.outcome is Outcome.TOO_SLOW and not divisible):
            reply = self._with_retries(query, run, divisible, key)
        if reply and (reply.rows or reply.outcome is Outcome.WHOLE):
            run.count(answers=1, rows=len(reply.rows))
        return reply

    def report(self, reply: Reply, run: Run) -> None:
        """Record that the answer lacks what this reply should have brought."""
        run.gap(_CAUSES.get(reply.outcome, Cause.FAILURE), f"{self.url} {reply.problem}.")

    def worth_splitting(self, run: Run) -> bool:
        return self._health(run).hopeless is None

    def _health(self, run: Run) -> _Health:
        return run.memo(self, _Health)

    def _with_retries(self, query: str, run: Run, divisible: bool, key: str) -> Reply | None:
        health = self._health(run)
        if health.hopeless and health.hopeless.outcome is not Outcome.TOO_SLOW:
            return health.hopeless
        # A query given up still burdens the server, so be patient with one that is slow at all.
        patience = max(1.0, (run.timeout or 120) / 8, 6 * health.slowest)
        patience = min(self._request_timeout, patience)
        failed: Reply | None = None
        fruitless, successes = 0, health.successes
        for attempt in range(_MOST_ATTEMPTS):
            if not (timed := self._in_turn(query, patience, run)):
                return self._stopped(failed, run)
            reply, seconds = timed
            if reply.outcome in (Outcome.WHOLE, Outcome.CAPPED):
                health.successes, health.strikes = health.successes + 1, 0
                health.slowest = max(health.slowest, seconds)
                self._cache.put(key, _packed(reply))
                return reply
            failed = replace(reply, rows=max(reply.rows, failed.rows if failed else [], key=len))
            health.strikes += 1
            fruitless = fruitless + 1 if successes == health.successes else 1
            successes = health.successes
            if _is_hopeless(reply, fruitless, health.strikes, run):
                health.hopeless = replace(reply, rows=[])
            if health.hopeless or reply.outcome is Outcome.REJECTED or reply.certain:
                break
            heavy = reply.outcome is Outcome.TOO_SLOW and seconds > _REALLY_SLOW
            if divisible and (heavy or (attempt and reply.outcome in _SLOW)):
                if heavy:  # Next time, split without waiting for the timeout again.
                    self._cache.put(key, _packed(replace(reply, rows=[])))
                break
            if reply.outcome is Outcome.SILENT:
                patience = min(self._request_timeout, 2 * patience)
            elif reply.retry_after is None:
                _sleep(min(2.0, 0.1 * 2 ** (fruitless - 1)), run)
        return failed

    def _stopped(self, failed: Reply | None, run: Run) -> Reply | None:
        run.should_stop()
        if failed is None and not run.cancelled and not self._health(run).successes:
            return Reply(Outcome.SILENT, problem="did not answer in time")
        return None if run.cancelled else failed

    def _in_turn(self, query: str, patience: float, run: Run) -> tuple[Reply, float] | None:
        """Wait for a free slot and for any pause the server asked for, then send."""
        while not self._slots.acquire(timeout=_POLL_SECONDS):
            if run.should_stop():
                return None
        try:
            while not run.should_stop():
                if (pause := self._quiet_until - time.monotonic()) <= 0:
                    started, sort = time.monotonic(), self._must_sort
                    reply = self._send(query, sort, patience, run)
                    if sort or not reply.unproven:
                        return reply, time.monotonic() - started
                    self._must_sort = True
                elif pause > run.seconds_left:
                    problem = f"asked for a pause of {pause:.0f} s (HTTP 429). Try again after that"
                    return Reply(Outcome.BUSY, problem=problem, retry_after=pause), 0.0
                _sleep(pause, run)
        except AbandonedError:
            pass
        finally:
            self._slots.release()
        return None

    def _send(self, query: str, sort: bool, patience: float, run: Run) -> Reply:
        limit = re.search(r"\bLIMIT\s+(\d+)(\s+OFFSET\s+\d+)?\s*$", query, re.IGNORECASE)
        marked = _between_marks(query, sort)
        try:
            response = self.transport.query(marked or query, patience, run)
        except RedirectError as error:
            return Reply(Outcome.DENIED, problem=f"{error}. Check the address")
        except (OSError, http.client.HTTPException) as error:
            return _network_fault(error)
        except ValueError:  # Its text could quote a header, and so a secret.
            problem = "cannot be asked with this address or kind of login. Check the settings"
            return Reply(Outcome.DENIED, problem=problem)
        reply = interpret(response, marked=bool(marked), own_limit=limit and int(limit[1]))
        if reply.retry_after is not None:
            if reply.retry_after < 0:  # Wikidata bans clients that come back within a minute.
                reply = replace(reply, retry_after=60.0 if "wikidata.org" in self.url else 2.0)
            self._quiet_until = max(self._quiet_until, time.monotonic() + (reply.retry_after or 0))
        return reply


_SLOW = (Outcome.TOO_SLOW, Outcome.SILENT)


def _is_hopeless(reply: Reply, fruitless: int, strikes: int, run: Run) -> bool:
    return (
        reply.outcome is Outcome.DENIED
        or strikes >= _MOST_STRIKES
        or fruitless >= _FRUITLESS_ATTEMPTS.get(reply.outcome, 5)
        or (reply.retry_after or 0) > run.seconds_left
    )


def _between_marks(query: str, sort: bool) -> str | None:
    """The query between two marked rows, unless wrapping could change its meaning.

    Most engines answer a UNION in order, one way or the other. With `sort`, the marks come last
    on any engine, but the server can no longer stream.
    """
    if not query.startswith("SELECT") or re.search(r"(?i)\bORDER\s+BY\b|\sFROM\s", query):
        return None
    first, last = (f"{{ BIND({number} AS ?{MARK}) }}" for number in (1, 2))
    if not sort:
        return f"SELECT * {{ {first} UNION {{ {query}\n}} UNION {last} }} LIMIT {MOST_ROWS}"
    bounded = f"SELECT * {{ {{ {query}\n}} }} LIMIT {MOST_ROWS}"
    return f"SELECT * {{ {first} UNION {{ {bounded} }} UNION {last} }} ORDER BY ?{MARK}"


def _network_fault(error: Exception) -> Reply:
    reason = getattr(error, "reason", None)
    cause = reason if isinstance(reason, Exception) else error
    if isinstance(cause, TimeoutError):
        return Reply(Outcome.SILENT, problem="did not answer in time (timeout). Try again later")
    detail = getattr(cause, "strerror", None) or type(cause).__name__
    if isinstance(cause, ConnectionError | http.client.HTTPException | ssl.SSLEOFError) and (
        not isinstance(cause, ConnectionRefusedError | http.client.InvalidURL)
    ):
        problem = "closed the connection without an answer. Try again later"
        return Reply(Outcome.BUSY, problem=problem)
    if isinstance(cause, socket.gaierror):
        detail = "no such host"
    problem = f"cannot be reached ({detail}). Check the address and your connection"
    return Reply(Outcome.UNREACHABLE, problem=problem)


def _sleep(seconds: float, run: Run) -> None:
    until = time.monotonic() + min(seconds, run.seconds_left)
    while not run.cancelled and (left := until - time.monotonic()) > 0:
        time.sleep(min(left, _POLL_SECONDS))


def _packed(reply: Reply) -> bytes:
    return msgspec.msgpack.encode((reply.outcome.name, reply.problem, reply.rows))


def _unpacked(stored: bytes | None) -> Reply | None:
    try:
        name, problem, rows = msgspec.msgpack.decode(stored or b"", type=tuple[str, str, list[Row]])
        return Reply(_CACHED[name], rows, problem)
    except (msgspec.DecodeError, KeyError):
        return None
