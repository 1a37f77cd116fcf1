"""What a response means. Status 200 alone proves nothing."""

import re
import socket
import ssl
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from email.utils import parsedate_to_datetime
from enum import Enum, auto
from typing import TypeAlias

import httpx

from recap.sources.base import Row
from recap.sources.endpoint.complaints import complaint, excerpt, is_too_much
from recap.sources.endpoint.exchange import Response
from recap.sources.endpoint.results import UNNAMED, bindings_in, row_of
from recap.sources.own_queries import left_unbound

MARK = "recap_mark"
"""The variable of two rows that we ask for around the real ones, so that a silent cut shows."""
MOST_ROWS = 50_000
"""Our own cap, for servers that have none."""

CONTACT_REMEDY = (
    "Public services turn away clients that give no contact: put your e-mail address in the "
    "setting 'endpoints.contact'"
)

Binds: TypeAlias = Callable[[Row], Iterable[str]]
"""The variables that a row must have."""

_PROLOGUE = re.compile(r"(?i)(\s*(PREFIX\s+[^\s:]*:|BASE)\s*<[^<>]*>)*\s*")


class Outcome(Enum):
    WHOLE = auto()
    CAPPED = auto()
    """True rows, but the server's row cap hid others."""
    TOO_SLOW = auto()
    """The server gave up, or said the query is too much. Its rows are true; its counts are not."""
    SILENT = auto()
    """Nothing came in time."""
    BUSY = auto()
    """A fault that may pass."""
    UNREACHABLE = auto()
    REJECTED = auto()
    """This query will never be accepted."""
    DENIED = auto()
    """No query will be accepted."""


@dataclass(frozen=True)
class Reply:
    """`problem` continues a sentence that starts with the endpoint's name."""

    outcome: Outcome
    rows: list[Row] = field(default_factory=list)
    problem: str = ""
    retry_after: float | None = None
    certain: bool = False
    """Asking the same again is pointless."""
    unproven: bool = False
    """The marks came before the rows, so they do not show that the rows are all there."""
    status: int = 0
    """Of HTTP, if the endpoint sent one."""
    ended_at: int = 0
    """It ended early after this many rows, which a row cap and a timeout may both explain."""

    @classmethod
    def capped(cls, rows: list[Row], at: int) -> "Reply":
        return cls(Outcome.CAPPED, rows, f"cut an answer at {at:,} rows, its cap")


SILENCE = Reply(Outcome.SILENT, problem="did not answer in time (timeout). Try again later")


def between_marks(query: str, sort: bool) -> str | None:
    """The query between two marked rows, unless wrapping could change its meaning.

    Most engines answer a UNION in order, one way or the other. With `sort`, the marks come last
    on any engine, but the server can no longer stream.
    """
    start = found.end() if (found := _PROLOGUE.match(query)) else 0
    prologue, select = query[:start], query[start:]
    if not select.startswith("SELECT") or re.search(r"(?i)\bORDER\s+BY\b|\sFROM\s", _bare(select)):
        return None
    first, last = (f"{{ BIND({number} AS ?{MARK}) }}" for number in (1, 2))
    if sort:
        select = f"SELECT * {{ {{ {select}\n}} }} LIMIT {MOST_ROWS}"
    end = f"ORDER BY ?{MARK}" if sort else f"LIMIT {MOST_ROWS}"
    return f"{prologue}SELECT * {{ {first} UNION {{ {select}\n}} UNION {last} }} {end}"


def interpret(response: Response, query: str, own_limit: int | None) -> Reply:
    """`query` is as it was sent; `own_limit` is its LIMIT without the marks."""
    if response.status not in (200, 206):
        return _refusal(response, query)
    if response.body.lstrip()[:1] == b"<":
        return Reply(
            Outcome.BUSY,
            problem="answered with an HTML or XML page, not with SPARQL results "
            f"({excerpt(complaint(response.body, query))}). "
            "Check that this is the address of the query service",
        )
    bindings, intact = bindings_in(response.body)
    marks = [place for place, binding in enumerate(bindings) if MARK in binding]
    rows = [row_of(binding) for binding in bindings if MARK not in binding]
    # RDF4J ends a reply that timed out before it has written a byte.
    empty = not response.body and "sparql-results" in response.headers.get("Content-Type", "")
    if not (intact or bindings or empty or b'"head"' in response.body[:200]):
        words = complaint(response.body, query)
        if is_too_much(words, query):
            return Reply(Outcome.TOO_SLOW, problem=f"gave up on a query ({excerpt(words)})")
        problem = f"answered with something that is not SPARQL results ({excerpt(words)})"
        return Reply(Outcome.BUSY, problem=problem)
    if not intact or response.broken:
        return Reply(Outcome.TOO_SLOW, rows, "cut its answer off midway, as it does on a timeout")
    if response.status == 206 or response.headers.get("X-SQL-State") == "S1TAT":
        return Reply(Outcome.TOO_SLOW, rows, "timed out and sent only a partial answer")
    if len(rows) == own_limit:
        return Reply(Outcome.WHOLE, rows)
    marked = f"?{MARK}" in query
    if marked and len(marks) == 2 and len(rows) < MOST_ROWS:
        return Reply(Outcome.WHOLE, rows, unproven=marks[-1] != len(bindings) - 1)
    if len(rows) == MOST_ROWS or _looks_capped(response, len(bindings)):
        return Reply.capped(rows, len(bindings))
    if not marked:
        return Reply(Outcome.WHOLE, rows)
    problem = "ended an answer early without a reason, as some servers do on a timeout"
    return Reply(Outcome.TOO_SLOW, rows, problem, ended_at=len(bindings) if rows else 0)


def with_all_bound(reply: Reply, binds: Binds) -> Reply:
    """A variable that must be bound and is not shows that the engine misread the query."""
    if reply.outcome in (Outcome.WHOLE, Outcome.CAPPED):
        for row in reply.rows:
            for name in binds(row):
                if name not in row and UNNAMED + name not in row:
                    return Reply(Outcome.REJECTED, problem=left_unbound(name))
    return reply


def network_fault(error: Exception) -> Reply:
    """Never in the error's own words, which could quote a header, and so a secret."""
    causes = list(_causes(error))
    if isinstance(error, TimeoutError | httpx.ReadTimeout | httpx.WriteTimeout):
        return SILENCE
    for cause in causes:
        if isinstance(cause, ssl.SSLCertVerificationError):
            return Reply(
                Outcome.DENIED,
                problem=f"has a certificate that is not trusted here ({cause.verify_message}). "
                "If your organisation issued it, name its authority in the setting 'ca_bundle'",
            )
        if isinstance(cause, ssl.SSLError) and re.search("ALERT.*(CERT|_CA)", cause.reason or ""):
            problem = "wants a client certificate that it trusts. Check the setting 'client_cert'"
            return Reply(Outcome.DENIED, problem=problem)
    if isinstance(error, httpx.ReadError | httpx.WriteError | httpx.RemoteProtocolError) or any(
        isinstance(cause, ConnectionResetError | ssl.SSLEOFError) for cause in causes
    ):
        problem = "closed the connection without an answer. Try again later"
        return Reply(Outcome.BUSY, problem=problem)
    if not isinstance(error, OSError | httpx.TransportError):
        problem = "cannot be asked with this address or kind of login. Check the settings"
        return Reply(Outcome.DENIED, problem=problem)
    detail = getattr(causes[-1], "strerror", None) or type(error).__name__
    if any(isinstance(cause, socket.gaierror) for cause in causes):
        detail = "no such host"
    problem = f"cannot be reached ({detail}). Check the address and your connection"
    return Reply(Outcome.UNREACHABLE, problem=problem)


def retry_after(response: Response) -> float | None:
    value = response.headers.get("Retry-After", "").strip()
    if re.fullmatch(r"\d+(\.\d+)?", value):
        return float(value)
    try:
        return max(0.0, parsedate_to_datetime(value).timestamp() - time.time())
    except ValueError:
        return None


def _bare(query: str) -> str:
    """Without its literals, since "Far from Heaven" has no FROM clause."""
    return re.sub(r'"(?:[^"\\\n]|\\.)*"', '""', query)


def _causes(error: BaseException | None) -> Iterator[BaseException]:
    while error:
        yield error
        error = error.__cause__ or error.__context__


def _looks_capped(response: Response, rows: int) -> bool:
    """By the header, or by a suspiciously round count."""
    cap = response.headers.get("X-SPARQL-MaxRows", "")
    return rows >= int(cap) if cap.isdecimal() else rows > 0 and rows % 100 == 0


def _refusal(response: Response, query: str) -> Reply:
    status, words = response.status, complaint(response.body, query)
    said = f"HTTP {status}: {excerpt(words)}" if words else f"HTTP {status}"
    if status in (401, 403, 407):
        problem = f"refused access ({said}). Check the login in the profile's settings"
        return Reply(Outcome.DENIED, problem=problem)
    if status in (404, 405, 406, 410):
        problem = f"is not a SPARQL query service ({said}). Check the address"
        return Reply(Outcome.DENIED, problem=problem)
    if status in (413, 414, 431):
        return Reply(Outcome.TOO_SLOW, problem=f"found a query too long ({said})", certain=True)
    if status in (408, 504) or is_too_much(words, query):
        # QLever reports a timeout as 429, where waiting would not help.
        problem = f"timed out or ran out of memory ({said})"
        return Reply(Outcome.TOO_SLOW, problem=problem, certain=status in (400, 429))
    if status == 429:
        problem = f"is refusing more requests for now ({said}). Try again later"
        return Reply(Outcome.BUSY, problem=problem, retry_after=retry_after(response))
    if status < 500 or words.startswith("Virtuoso 37000"):  # Its compiler errors.
        return Reply(Outcome.REJECTED, problem=f"rejected a query ({said})")
    problem = f"is failing or unavailable ({said}). Try again later"
    return Reply(Outcome.BUSY, problem=problem, retry_after=retry_after(response))
