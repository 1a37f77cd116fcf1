"""Typed text as regular expressions and free-text queries. Only letters and digits get in."""

import re
import unicodedata
from collections import defaultdict
from functools import cache

from recap.sources.folding import fold

_MOST_WORDS = 6
_MOST_LETTERS = 60
_BETWEEN = "[^a-z0-9]*"
_MARKS = "[\u0300-\u036f]*"
WILDCARD_AFTER = 4
"""Virtuoso refuses a wildcard after fewer letters."""


def words(text: str) -> list[str]:
    kept = (c if unicodedata.category(c)[0] in "LMN" else " " for c in text)
    return "".join(kept).split()


def whole(text: str) -> str:
    """Matches `text` in any case, with or without accents, and with any punctuation."""
    return start(text) + ("" if len(fold(text)) > _MOST_LETTERS else _BETWEEN + "$")


def start(text: str) -> str:
    return "^" + _BETWEEN + _loosely(fold(text)[:_MOST_LETTERS])


def each_word(text: str) -> list[str]:
    return [_loosely(word[:_MOST_LETTERS]) for word in words(fold(text))[:_MOST_WORDS]]


def one_half(text: str) -> str | None:
    """Matches names one typo away, which leaves their start or their end as it is."""
    key = " ".join(words(fold(text)))[:_MOST_LETTERS]
    if len(key) < 4:
        return None
    middle = len(key) // 2
    rest = len(key) - middle
    opening, other = ("^", ".") if " " in key else ("(^| )", "[^ ]")
    kept_start = f"{_loosely(key[:middle])}{other}{{{rest - 2},{rest + 2}}}"
    kept_end = f"{other}{{{middle - 1},{middle + 3}}}{_loosely(key[middle + 1 :])}"
    return f"{opening}({kept_start}|{kept_end})($|,| [(])"


def iri_end(text: str) -> str:
    """Matches IRIs whose last part starts with `text`. Accents may be percent-encoded there."""
    pieces = re.findall(r"[a-z0-9]+", text.lower()[:_MOST_LETTERS])
    return "[/#:][^a-z0-9/#]*" + ".{0,18}".join(pieces) if text.isascii() else _any_accent(text)


def free_text(text: str) -> str:
    """For `bif:contains`: all the words, the last one perhaps unfinished."""
    *first, last = (word[:_MOST_LETTERS] for word in words(text)[:_MOST_WORDS])
    last += "*" if len(last) >= WILDCARD_AFTER else ""
    return " AND ".join(f'"{word}"' for word in [*first, last])


def lucene(text: str) -> str:
    """The same in Lucene's syntax, where lower case keeps a word from being an operator."""
    return " AND ".join(word[:_MOST_LETTERS] for word in words(text.lower())[:_MOST_WORDS]) + "*"


def index_queries(key: str) -> list[str]:
    """For SQLite's full-text search: the words, then their starts, then one of them misspelt."""
    some = [word[:_MOST_LETTERS] for word in words(key)[:_MOST_WORDS]]
    whole, begun = ([f'"{word}"{end}' for word in some] for end in ("", "*"))
    misspelt = (
        " ".join([*whole[:place], *whole[place + 1 :], f'"{word[: max(1, len(word) // 2)]}"*'])
        for place, word in enumerate(some)
    )
    one_left_out = (" ".join(whole[:place] + whole[place + 1 :]) for place in range(len(some)))
    loose = [misspelt, one_left_out] if len(some) > 1 else [misspelt]
    return [" ".join(begun), *(" OR ".join(f"({each})" for each in kind) for kind in loose)]


def _any_accent(text: str) -> str:
    letters = "".join(words(text.lower()))[:_MOST_LETTERS]
    return "[/#:]" + "_?".join(c if c.isascii() else f"({c}|(%..)+)" for c in letters)


def _loosely(key: str) -> str:
    accented = _accented()
    pairs = "|".join(plain for plain in accented if len(plain) == 2)

    def letter(plain: str) -> str:
        forms = accented.get(plain, "")
        if len(plain) == 2:
            return f"({letter(plain[0])}{letter(plain[1])}|[{forms}])"
        return f"[{plain}{forms}]{_MARKS}" if forms else plain

    return _BETWEEN.join("".join(map(letter, re.findall(pairs + "|.", w))) for w in words(key))


@cache
def _accented() -> dict[str, str]:
    """For each plain letter, and for ss, ae, oe and th, the letters that fold to it."""
    forms: dict[str, str] = defaultdict(str)
    for code in (*range(0xC0, 0x250), *range(0x370, 0x460), *range(0x1EA0, 0x1F00)):
        letter, plain = chr(code), fold(chr(code))
        single = len(plain) == 1 and plain.isalpha()
        if letter.isalpha() and plain != letter and (single or plain in ("ss", "ae", "oe", "th")):
            forms[plain] += letter
    return dict(forms)
