"""The ways a name may be spelt, and how close two spellings are."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import combinations, islice
from math import comb

from recap.model.text import readable
from recap.sources.folding import fold

_INVISIBLE = re.compile("[\x00-\x08\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff\ud800-\udfff]")
_KEYBOARD = str.maketrans("‘’ʼ´`“”–—_", "'''''\"\"-- ")
_SMALL_WORDS = frozenset(
    "a an and at by da de del della der di du for from in la le of on the to van von with".split()  # noqa: SIM905
)
_ALPHABETS = (
    *("áéíóúñ", "äöüß", "éèêçëïô", "ãáéíóçêõô", "åøæäö", "áéíčřšžěý", "łęąóśżńć"),
    *("áéíóöőü", "çğıöşü", "ćčšž", "àèìòù", "ăâîșț", "āōū"),
)
"""Letters that occur together in the names of one language, the commoner languages first."""
_MOST_ACCENTED = 300
_LONGEST_ACCENTED = 40
_PROPER_WORD = re.compile(r"(?<!\w)[^\W\da-z][^\W\dA-Z]{2,}(?!\w)")
_WORD_START = re.compile(r"(?<![^\s\-./\"])\w")


def tidy(text: str) -> str:
    """`text` without the differences that nobody can see."""
    return " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).split())


def distance(typed: str, stored: str) -> int | None:
    """0 for the same text; more if typography, case or accents differ; None for another name."""
    if fold(typed) != fold(stored):
        return None
    steps = (tidy, _plain, _caseless)
    return next((n for n, step in enumerate(steps) if step(typed) == step(stored)), len(steps))


def variants(name: str) -> list[str]:
    """Spellings that a graph is likely to hold, for stores that can only look up exact text."""
    plain = _plain(name)
    lower = plain.lower()
    cased = [
        plain,
        _titled(plain),
        _titled(lower),
        _WORD_START.sub(lambda start: start[0].upper(), lower),
        plain[:1].upper() + plain[1:],
        lower.capitalize(),
        lower,
        plain.upper(),
    ]
    typeset = [text.replace("'", "’") for text in cased]
    decomposed = [unicodedata.normalize("NFD", text) for text in cased[:3]]
    return distinct([tidy(name), *cased, *typeset, *decomposed])


def with_accents(name: str) -> list[str]:
    """`name` as a title, with up to three accents that a person may have left out."""
    title = _titled(_plain(name))
    if not title.isascii() or len(title) > _LONGEST_ACCENTED:
        return []
    groups = [(_changes(title, letters), count) for count in (1, 2, 3) for letters in _ALPHABETS]
    # The fewer spellings a group has, the likelier is each.
    groups.sort(key=lambda group: group[1] > 1 and comb(len(group[0]), group[1]))
    forms = (form for changes, count in groups for form in _changed(title, changes, count))
    return distinct(islice(forms, 3 * _MOST_ACCENTED))[:_MOST_ACCENTED]


def _changes(text: str, letters: str) -> list[tuple[int, int, str]]:
    """(start, end, the letter that may stand there), in order."""
    return sorted(
        (found.start(), found.end(), letter.upper() if found[0].isupper() else letter)
        for letter in letters
        for found in re.finditer(fold(letter), text, re.IGNORECASE)
    )


def _changed(text: str, changes: list[tuple[int, int, str]], count: int) -> Iterator[str]:
    for chosen in combinations(changes, count):
        form, untouched = text, len(text)
        for start, end, letter in reversed(chosen):
            if end > untouched:
                break
            form, untouched = form[:start] + letter + form[end:], start
        else:
            yield form


def local_names(name: str, *, predicate: bool) -> list[str]:
    """What the end of an IRI may be that is made from `name`."""
    plain = _plain(name)
    if predicate:
        words = plain.lower().split()
        camel_case = "".join([*words[:1], *map(str.capitalize, words[1:])])
        spelt = [camel_case, plain, plain.lower()]
    else:
        spelt = [plain, _titled(plain.lower())]
    return distinct(text.replace(" ", "_") for text in spelt)


def ends_in_code(iri: str) -> bool:
    """Whether the end of an IRI is no name: `Q42` and `c_1` are none, `Apollo_11` is one."""
    name = readable(iri)
    return len(name) < 3 or (any(map(str.isdigit, name)) and not _PROPER_WORD.search(name))


def distinct(texts: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(filter(None, texts)))


def _plain(text: str) -> str:
    return tidy(text.translate(_KEYBOARD))


def _caseless(text: str) -> str:
    return _plain(text).casefold()


def _titled(text: str) -> str:
    """As in "Thea von Harbou (screenwriter)"."""
    title, bracket, rest = text.partition("(")
    words = [
        word
        if place and word in _SMALL_WORDS
        else _WORD_START.sub(lambda start: start[0].upper(), word)
        for place, word in enumerate(title.split(" "))
    ]
    return " ".join(words) + bracket + rest
