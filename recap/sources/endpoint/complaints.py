"""What a server's error page says, without the parts that only repeat our query."""

import html
import json
import re

from recap.model.text import printable

_TOO_MUCH = re.compile(
    r"TimeoutException|\btimed?[ -]?out\b|took too long|deadline exceeded|query (was )?cancell?ed"
    r"|TimeLimitExceeded|S1T00|S1TAT|estimated execution time"
    r"|MemoryLimitExceeded|out ?of ?memory|tried to allocate|insufficient (free )?(heap|memory)"
    r"|QueryLimitExce|QueryTooLarge|StackOverflowError",
    re.IGNORECASE,
)
_TERM = re.compile(r'"(?:[^"\\\n]|\\.)*"|<[A-Za-z][\w+.-]*:[^<>\s]*>')
_ECHO_FOLLOWS = re.compile(r"SPARQL query:")
_ECHO_LEADS = re.compile(
    r"(?s)^\s*SPARQL-QUERY: queryStr=.*?(?=^(\w+\.)+\w*(Exception|Error)|\Z)", re.M
)
_THROWN = re.compile(
    r"(?m)^(?:Caused by: )?((?:[a-z]\w*\.)+[A-Z][\w$]*(?:Exception|Error|Memory)\b.*)"
)
_PACKAGE = re.compile(r"\b(?:[a-z]\w*\.){2,}(?=[A-Z])")
_JSON_FIELDS = ("code", "exception", "detailedMessage", "message", "error", "error_description")
_LONGEST_READ = 2_000_000


def complaint(body: bytes, query: str = "") -> str:
    """The server's own words on one line; of a stack trace, its first cause."""
    text = _from_json(body) or body[:_LONGEST_READ].decode(errors="replace")
    for echo in filter(None, (query, html.escape(query), html.escape(query, quote=False))):
        text = text.replace(echo, "\n")
    text = _ECHO_LEADS.sub("", _ECHO_FOLLOWS.split(text)[0])
    if thrown := _THROWN.findall(text):
        # A wrapper may know that time ran out where the first cause only says "interrupted".
        cause = next(filter(_TOO_MUCH.search, map(_without_terms, thrown)), thrown[-1])
        text = _PACKAGE.sub("", cause)
    elif re.search(r"(?i)<(html|body|h1|title)\b", text):
        markup = r"(?is)<(script|style).*?</\1>|<[!?/]?[a-z][a-z0-9]*(\s[^>]*)?/?>"
        text = html.unescape(re.sub(markup, " ", text[:20_000]))
    return " ".join(printable(text[:4000]).split())


def excerpt(words: str) -> str:
    return (words if len(words) <= 160 else words[:159] + "…") or "empty"


def is_too_much(words: str, query: str) -> bool:
    """Whether the server says that time or memory ran out. A name such as "Time Out" does not."""
    for quoted in set(_TERM.findall(query)):
        if _TOO_MUCH.search(name := quoted[1:-1]):
            words = re.sub(rf"(?<!\w){re.escape(name)}(?!\w)", " ", words)
    return _TOO_MUCH.search(_without_terms(words)) is not None


def _without_terms(words: str) -> str:
    return _TERM.sub("…", words)


def _from_json(body: bytes) -> str:
    try:
        fields = json.loads(body[:_LONGEST_READ])
        said = [str(fields[name]) for name in _JSON_FIELDS if fields.get(name)]
    except (ValueError, AttributeError, RecursionError):
        return ""
    return ": ".join(said) or str({name: fields[name] for name in fields if name != "query"})
