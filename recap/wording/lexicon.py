"""The parts of speech and the forms of English words.

The tables are LemmInflect's. They are sorted, and searched as they lie: its own loader takes twenty
times as long, and imports spaCy where that is installed.
"""

import gzip
import re
import tomllib
from bisect import bisect_left
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

_PREFIX = re.compile(r"(?:co|up|down|de|re|un|over|under|inter|trans|sub|pre|out)-?(?=\w{4})")
_LEARNED_VERB = re.compile(r"(\w{3,}(?:yl|ul|in)at|\w{4,}(?:iz|yz))(?:es|ed)")
"""Such as "phosphorylates": the sciences make verbs faster than a lexicon lists them."""


class Verb(NamedTuple):
    base: str
    present: str
    past: str
    participle: str


@cache
def words(group: str) -> tuple[str, ...]:
    """One of the lists in words.toml."""
    return tuple(_lists()[group].split())


def is_a(word: str, part: str) -> bool:
    """Whether `word` can be a "noun", "verb", "adj" or "adv"."""
    return part in _rows("lemma_lu", word) or part in _rows("infl_lu", word)


def verb_of(word: str) -> Verb | None:
    """The verb of which `word` is a form."""
    if lemmas := _rows("lemma_lu", word).get("verb"):
        base = lemmas[0].split("/")[0]
        if forms := _rows("infl_lu", base).get("verb"):
            past, participle, _, present = (form.split("/") for form in forms[:4])
            participle = participle if participle[0] else past
            own = (word if word in each else each[0] for each in (present, past, participle))
            return Verb(base, *own)
    if _rows("lemma_lu", word):
        return None
    if (prefix := _PREFIX.match(word)) and (plain := verb_of(word[prefix.end() :])):
        return Verb(*(prefix[0] + form for form in plain))
    if learned := _LEARNED_VERB.fullmatch(word):
        return Verb(*(learned[1] + ending for ending in ("e", "es", "ed", "ed")))
    return None


def is_plural(noun: str) -> bool:
    lemmas = _rows("lemma_lu", noun).get("noun")
    return bool(lemmas and lemmas[0].split("/")[0] != noun)


def plural_noun(noun: str) -> str:
    """Of one word."""
    if noun == "person":
        return "people"
    if is_plural(noun):
        return noun
    if forms := _rows("infl_lu", noun).get("noun"):
        return forms[0].split("/")[0]
    if re.search(r"[^aeiou]y$", noun):
        return noun[:-1] + "ies"
    return noun + ("es" if noun.endswith(("s", "x", "ch", "sh")) else "s")


@lru_cache(maxsize=10_000)
def _rows(table: str, word: str) -> dict[str, list[str]]:
    """The columns of each line about `word`, by part of speech."""
    if not (word.isascii() and word.replace("-", "").isalpha()):
        return {}
    text, start, rows = _table(table), f"\n{word},".encode(), {}

    def word_after(place: int) -> bytes:
        line = text.index(b"\n", place) + 1
        return text[line : text.find(b",", line)] or b"\xff"

    at = text.index(b"\n", bisect_left(range(len(text) - 1), word.encode(), key=word_after))
    while text.startswith(start, at):
        end = text.index(b"\n", at + 1)
        _, part, *columns = text[at + 1 : end].decode().strip().split(",")
        rows[part], at = columns, end
    return rows


@cache
def _table(name: str) -> bytes:
    package = find_spec("lemminflect")
    if package is None or package.origin is None:
        raise ModuleNotFoundError("RECAP needs the package lemminflect. Install RECAP again.")
    file = Path(package.origin).parent / "resources" / f"{name}.csv.gz"
    return b"\n" + gzip.decompress(file.read_bytes()).rstrip() + b"\n"


@cache
def _lists() -> dict[str, str]:
    return tomllib.loads(Path(__file__).with_name("words.toml").read_text("utf-8"))
