"""What a response means. Status 200 alone proves nothing."""

import json
import re
import time
from dataclasses import dataclass, field
from email.utils import parsedate_to_datetime
from enum import Enum, auto
from typing import Any

import msgspec

from recap.model.facts import Literal, Term
from recap.model.text import printable
from recap.sources.base import Row
from recap.sources.endpoint.transport import Response
from recap.sources.sparql import escaped_iri, is_iri, is_language
from recap.sources.vocabulary import RDF, XSD

MARK = "recap_mark"
"""The variable of two rows that we ask for around the real ones, so that a silent cut shows."""
MOST_ROWS = 50_000
"""Our own cap, for servers that have none."""

_TIMED_OUT = re.compile(
    rb"TimeoutException|timed? ?out|Query cancelled|S1T00|S1TAT|estimated execution time"
    rb"|tried to allocate|out of memory",
    re.IGNORECASE,
)
_UNTYPED = (XSD + "string", RDF + "langString")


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


def interpret(response: Response, *, marked: bool, own_limit: int | None) -> Reply:
    """`marked` says whether the query asked for the two marks; `own_limit` is the query's LIMIT."""
    if response.status not in (200, 206):
        return _refusal(response)
    if response.body.lstrip()[:1] == b"<":
        return Reply(
            Outcome.BUSY,
            problem="answered with an HTML or XML page, not with SPARQL results "
            f"({_excerpt(response.body)}). Check that this is the address of the query service",
        )
    bindings, intact = _bindings(response.body)
    marks = [place for place, binding in enumerate(bindings) if MARK in binding]
    rows = [_row(binding) for binding in bindings if MARK not in binding]
    if not intact and not bindings and b'"head"' not in response.body[:200]:
        problem = f"answered with something that is not SPARQL results ({_excerpt(response.body)})"
        return Reply(Outcome.BUSY, problem=problem)
    if not intact or response.broken:
        return Reply(Outcome.TOO_SLOW, rows, "cut its answer off midway, as it does on a timeout")
    if response.status == 206 or response.headers.get("X-SQL-State") == "S1TAT":
        return Reply(Outcome.TOO_SLOW, rows, "timed out and sent only a partial answer")
    if len(rows) == own_limit:
        return Reply(Outcome.WHOLE, rows)
    if len(rows) == MOST_ROWS or (len(marks) < 2 if marked else _looks_capped(response, len(rows))):
        return Reply(Outcome.CAPPED, rows, f"cut an answer at {len(bindings):,} rows, its cap")
    return Reply(Outcome.WHOLE, rows, unproven=marked and marks[-1] != len(bindings) - 1)


def _looks_capped(response: Response, rows: int) -> bool:
    """Without marks, all we have is the header and a suspiciously round count."""
    cap = response.headers.get("X-SPARQL-MaxRows", "")
    return rows >= int(cap) if cap.isdecimal() else rows > 0 and rows % 100 == 0


def _refusal(response: Response) -> Reply:
    status, body = response.status, response.body
    said = f"HTTP {status}: {_excerpt(body)}" if body.strip() else f"HTTP {status}"
    # Servers echo the query, whose own words must not be taken for theirs.
    own_words = re.split(rb"SPARQL query:|\"query\"", body)[0]
    timed_out = _TIMED_OUT.search(own_words)
    if status in (401, 403, 407):
        problem = f"refused access ({said}). Check the login in the profile's settings"
        return Reply(Outcome.DENIED, problem=problem)
    if status in (404, 405, 406, 410):
        problem = f"is not a SPARQL query service ({said}). Check the address"
        return Reply(Outcome.DENIED, problem=problem)
    if status in (413, 414):
        return Reply(Outcome.TOO_SLOW, problem=f"found a query too long ({said})", certain=True)
    if timed_out or status in (408, 504):
        # QLever reports a timeout as 429, where waiting would not help.
        return Reply(Outcome.TOO_SLOW, problem=f"timed out ({said})", certain=status in (400, 429))
    if status == 429:
        wait = _retry_after(response)
        problem = f"is refusing more requests for now ({said}). Try again later"
        return Reply(Outcome.BUSY, problem=problem, retry_after=-1 if wait is None else wait)
    if status < 500 or body.startswith(b"Virtuoso 37000"):  # Its compiler errors.
        return Reply(Outcome.REJECTED, problem=f"rejected a query ({said})")
    problem = f"is failing or unavailable ({said}). Try again later"
    return Reply(Outcome.BUSY, problem=problem, retry_after=_retry_after(response))


def _retry_after(response: Response) -> float | None:
    value = response.headers.get("Retry-After", "").strip()
    if re.fullmatch(r"\d+(\.\d+)?", value):
        return float(value)
    try:
        return max(0.0, parsedate_to_datetime(value).timestamp() - time.time())
    except ValueError:
        return None


def _excerpt(body: bytes) -> str:
    text = body[:4000].decode(errors="replace")
    text = re.sub(r"(?is)<(script|style).*?</\1>|</?[a-z!?][^>]*>", " ", text)
    words = " ".join(printable(text.partition("SPARQL query:")[0]).split())
    return (words if len(words) <= 160 else words[:159] + "…") or "empty"


def _bindings(body: bytes) -> tuple[list[dict[str, Any]], bool]:
    """The rows of a JSON result, and whether it was intact. A cut one yields its whole rows."""
    try:
        bindings = msgspec.json.decode(body)["results"]["bindings"]
        return [binding for binding in bindings if isinstance(binding, dict)], True
    except (ValueError, KeyError, TypeError, RecursionError):
        pass
    # Virtuoso writes characters beyond the basic plane as \UXXXXXXXX, which is not JSON.
    text = re.sub(
        r"\\\\|\\U(000[0-9A-Fa-f]{5})",
        lambda escape: chr(int(escape[1], 16)) if escape[1] else escape[0],
        body.decode("utf-8-sig", errors="replace"),
    )
    opening = re.search(r'"bindings"\s*:\s*\[', text)
    if not opening:
        return [], False
    decoder, separator = json.JSONDecoder(strict=False), re.compile(r"[\s,]*")
    rows, position = [], opening.end()
    while (gap := separator.match(text, position)) and text.startswith("{", gap.end()):
        try:
            row, position = decoder.raw_decode(text, gap.end())
        except (ValueError, RecursionError):
            break
        rows.append(row)
    return rows, re.fullmatch(r"\s*\]\s*\}\s*\}\s*", text[position:]) is not None


def _row(binding: dict[str, Any]) -> Row:
    return {name: value for name, cell in binding.items() if (value := _term(cell)) is not None}


def _term(cell: Any) -> Term | None:
    if not isinstance(cell, dict) or not isinstance(value := cell.get("value"), str):
        return None
    if not value.isascii():
        value = value.encode(errors="replace").decode()
    kind = cell.get("type")
    if kind == "uri":
        return None if value.startswith("nodeID://") else value
    if kind in ("literal", "typed-literal"):
        datatype = str(cell.get("datatype", ""))
        language = str(cell.get("xml:lang", "")).lower().replace("_", "-")
        # Lenient stores hold tags and datatypes that no later query or export could write.
        if language and not is_language(language):
            language = "und"
        if datatype and not is_iri(datatype):
            datatype = escaped_iri(datatype)
        return Literal(value, language, "" if datatype in _UNTYPED else datatype)
    return None
