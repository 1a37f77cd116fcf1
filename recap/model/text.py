"""Turning IRIs, numbers and lists into words."""

import re
from collections.abc import Sequence
from functools import lru_cache
from urllib.parse import unquote

_CAMEL_HUMP = re.compile(r"(?<=[a-zß-ÿ])[A-ZÀ-Þ](?=[a-zß-ÿ])")
_ITSELF = re.compile(
    r"(?<=[^/])(?:\.(?:rdf|ttl|html))?(?:/(?:profile/)?(?:card|foaf))?/?#(?:me|i|this|it|id)$"
)
"""The thing that a page is about is called after the page."""
# Control characters move a terminal's cursor; direction overrides reorder what follows them.
_UNPRINTABLE = re.compile(
    "[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)
RIGHT_TO_LEFT_LETTERS = "\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc"
_RIGHT_TO_LEFT = re.compile(f"[{RIGHT_TO_LEFT_LETTERS}]")
_BETWEEN_NAMES = re.compile(r"[→←·;”]|(?<= )<?-(?=\S)|->?(?= )|[,:](?= )| – | \((?=\d)")
_LEFT_TO_RIGHT_MARK = "\u200e"


@lru_cache(maxsize=20_000)
def readable(iri: str) -> str:
    """The last part of an IRI as words: `birthPlace` gives "birth place"."""
    if "/resource/" in iri:  # A page's title may hold a slash, and its case is meant.
        return unquote(iri.partition("/resource/")[2]).replace("_", " ") or iri
    trimmed = _ITSELF.sub("", iri.rstrip("/#"))
    name = unquote(re.split("[/#]" if "/" in trimmed else "[:#]", trimmed)[-1])
    # Outside an ontology, a capital starts a name such as McDonald, which must stay whole.
    if (name[:1].islower() or "/ontology/" in iri) and "_" not in name:
        name = _CAMEL_HUMP.sub(lambda hump: " " + hump[0].lower(), name)
    return name.replace("_", " ").strip() or iri


def printable(text: str) -> str:
    """`text` on one line, without characters that a terminal or XML would act on or refuse."""
    return _UNPRINTABLE.sub(lambda found: " " if found[0].isspace() else "\ufffd", text)


def left_to_right(text: str) -> str:
    """For showing a line in which names may be Arabic or Hebrew.

    Two such names with only an arrow or a comma between them would swap places, and so turn the
    fact round. Invisible marks keep the line's order, and each name its own direction.
    """
    if not (
        _RIGHT_TO_LEFT.search(text) and (_BETWEEN_NAMES.search(text) or re.search("[a-z]", text))
    ):
        return text
    marked = _BETWEEN_NAMES.sub(_LEFT_TO_RIGHT_MARK + r"\g<0>", text)
    return "\n".join(_LEFT_TO_RIGHT_MARK + line for line in marked.split("\n"))


def counted(number: int, noun: str, plural: str = "") -> str:
    """Such as "1 path" and "1,200 paths"."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def listed(items: Sequence[str], word: str = "and") -> str:
    """Such as "a, b and c"."""
    if len(items) < 2:
        return "".join(items)
    return f"{', '.join(items[:-1])} {word} {items[-1]}"
