"""A predicate's own words as a phrase, told apart by grammar alone.

No word is given a meaning, and the subject stays the one that the words are about.
"""

import re
from collections.abc import Sequence
from functools import lru_cache

from recap.model.glossary import Phrase
from recap.wording.lexicon import is_a, is_plural, verb_of, words
from recap.wording.phrases import with_article

_PREFIX = re.compile(r"^[A-Za-z][\w.-]*:(?=\w)|^[~:<]|>$|^(?:/\w+)+/(?=\w+$)")
_BOUND = re.compile(r"(?i)^(co|sub|up|down|re) (?=\w{4})")
_CODE = re.compile(r"^[A-Z]{1,3}\d+(?:\.\d+)?[a-z]?[ _]+(?=[^\W\d])")
"""Such as "P108i" in CIDOC-CRM's "P108i was produced by"."""
_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_ARTICLES = ("a", "an", "the")
_MOST_WORDS = 10


def without_code(label: str) -> str:
    return _CODE.sub("", _PREFIX.sub("", label.strip())) or label


def plain(label: str) -> str:
    """A label without its prefix and code, as words: "biolink:part_of" gives "part of"."""
    text = without_code(label).replace("_", " ").strip()
    if " " not in text:
        text = re.sub(r"-(?=[a-z])", " ", _HUMP.sub(" ", text))
        text = _BOUND.sub(r"\1-", text).replace("sub-", "sub")
    shouted = text.isupper() and (" " in text or is_english(text.lower()))
    parts = (w if w.isupper() and len(w) > 1 and not shouted else w.lower() for w in text.split())
    return " ".join(parts) or label


def is_english(word: str) -> bool:
    return (
        word in (*words("prepositions"), *words("auxiliaries"), *_ARTICLES, "and", "or", "not")
        or any(is_a(word, part) for part in ("noun", "adj", "adv"))
        or verb_of(word) is not None
    )


def quoted(label: str) -> Phrase:
    """The form that needs no grammar, and cannot be read backwards."""
    name = " ".join(label.replace("{}", "{ }").split())
    link = f"has {with_article(name).partition(' ')[0]} “{name}” link"
    return Phrase(forward=f"{link} to {{}}", backward=f"{link} from {{}}", unsure=True)


@lru_cache(maxsize=10_000)
def phrase_of(label: str) -> Phrase:
    """Such as "treats {}" for "treats", and "the anthem of {}" for "anthem"."""
    text = plain(label)
    parts = text.split()
    readable = 0 < len(parts) <= _MOST_WORDS and re.fullmatch(r"[A-Za-z0-9 ,/'-]+", text)
    found = _read(parts) if readable else None
    return found or quoted(text if readable and all(map(is_english, parts)) else _short(label))


def as_noun(label: str) -> Phrase | None:
    """For a vocabulary that is known to name its predicates by English nouns."""
    parts = plain(label).split()
    if not parts or not all(word.isalpha() for word in parts):
        return None
    verbal = _ends_open(parts[-1]) or _is_participle(parts[-1])
    return None if verbal else Phrase(noun=f"the {' '.join(parts)} of {{}}")


def _short(label: str) -> str:
    return without_code(label).replace("_", " ").strip() or label


def _read(parts: Sequence[str]) -> Phrase | None:
    if list(parts) in (["isa"], ["is", "a"], ["is", "an"]):
        return Phrase(forward="is a {}")
    if list(parts) == ["starring"]:  # The one verb that serves both sides.
        return Phrase(forward="stars {}", backward="stars in {}")
    lead = 0
    while lead < len(parts) - 1 and _is_adverb(parts[lead]) and verb_of(parts[lead + 1]):
        lead += 1
    adverbs, first, rest = parts[:lead], parts[lead], parts[lead + 1 :]
    if first in words("auxiliaries"):
        return _after_auxiliary(parts)
    if verb := _as_verb(first, rest):
        auxiliary, _, main = verb.rpartition(" ")
        return _verb_phrase([auxiliary, *adverbs, main], rest)
    if parts[-1] in words("prepositions"):
        return _before_preposition(parts)
    return _as_noun(parts)


def _is_adverb(word: str) -> bool:
    return word in ("also", "not", "never", "often") or (word.endswith("ly") and is_a(word, "adv"))


def _as_verb(word: str, rest: Sequence[str]) -> str | None:
    """The finite verb that the label starts with, with "is" or "was" if it is passive."""
    if not (verb := verb_of(word)):
        return None
    following = rest[0] if rest and rest[0] in words("prepositions") else ""
    if len(rest) == 2 and rest[1] == "by" and _ends_open(rest[0]):  # "carried out by"
        following = "by"
    if word == verb.participle and following and (word != verb.base or word in words("passive")):
        if following == "by" or word in words("passive") or word != verb.past:
            return f"{'was' if word in words('events') else 'is'} {word}"
        return word
    if word == verb.present:
        if not is_a(word, "noun"):
            return word
        # "awards", "uses of" and "controls received" are nouns; "results in" is not.
        listed = verb.base in words("nouns_first") and not following
        noun = listed or following == "of" or (len(rest) == 1 and _is_participle(rest[0]))
        return None if noun else word
    if word == verb.base:
        if following:
            sure = not (is_a(word, "noun") or is_a(word, "adj")) or word in words("verbs_first")
            return verb.present if sure and (following != "of" or not is_a(word, "noun")) else None
        # Before a noun it may be one too: "act score".
        return None if rest or _is_noun(word) or is_a(word, "adj") else verb.present
    if word == verb.past:
        # "educated" alone may be passive, and "related work" is a noun.
        if rest and not _ends_open(rest[-1]):
            doubtful = word in words("passive") or is_a(word, "adj")
        else:
            doubtful = not rest and word in words("states")
        return None if doubtful else word
    if word in words("ongoing") and not rest:
        return verb.present
    return f"is {word}" if following and word.endswith("ing") and following != "of" else None


def _is_noun(word: str) -> bool:
    return is_a(word, "noun") or word in words("nouns_first")


def _is_participle(word: str) -> bool:
    verb = verb_of(word)
    return bool(verb and word == verb.participle != verb.base)


def _verb_phrase(start: Sequence[str], rest: Sequence[str]) -> Phrase | None:
    """A noun at the end says what the object is: "plays the instrument {}"."""
    rest = list(rest)
    if rest and not _ends_open(rest[-1]):
        begins = max((at + 1 for at, w in enumerate(rest) if w in words("prepositions")), default=0)
        if not is_a(rest[-1], "noun"):
            return None
        if rest[begins] not in _ARTICLES:
            rest.insert(begins, "the")
    return Phrase(forward=" ".join(filter(None, [*start, *rest, "{}"])))


def _ends_open(word: str) -> bool:
    return word in (*words("prepositions"), "out", "up", "down")


def _after_auxiliary(parts: Sequence[str]) -> Phrase | None:
    first, *rest = parts
    first = {"are": "is", "were": "was", "have": "has"}.get(first, first)
    if not rest:
        return Phrase(forward=f"{first} {{}}")
    if first in ("is", "was"):
        if rest[-1] in words("prepositions"):
            return _before_preposition(rest, first)
        verb = verb_of(rest[-1])
        if verb and rest[-1].endswith("ing"):
            return Phrase(forward=" ".join([first, *rest, "{}"]))
        inner = any(word in words("prepositions") for word in rest)
        return _verb_phrase([first], rest) if inner else None
    if first in ("has", "had"):
        if _ends_open(rest[-1]) or (len(rest) == 1 and _is_participle(rest[0])):
            return Phrase(forward=" ".join([first, *rest, "{}"]))
        if _is_participle(rest[0]) and rest[0] not in words("passive"):
            return _verb_phrase([first, rest[0]], rest[1:])
        if rest[0] in words("prepositions"):  # "has as symbol"
            return Phrase(forward=" ".join([first, "{}", *rest]))
        noun = " ".join(rest[rest[0] in _ARTICLES :])
        if not noun or (is_a(rest[-1], "adj") and not is_a(rest[-1], "noun")):
            return None
        return Phrase(forward=f"{first} the {noun} {{}}")
    verb_at = 1 if rest[0] in ("not", "be") and len(rest) > 1 else 0
    return _verb_phrase([first, *rest[: verb_at + 1]], rest[verb_at + 1 :])


def _before_preposition(parts: Sequence[str], copula: str = "") -> Phrase | None:
    """Such as "part of", "adjacent to" and "before"."""
    *head, preposition = parts
    text = " ".join(parts)
    if not copula and head and not is_english(head[-1]) and preposition != "of":
        return None
    last = head[-1] if head else ""
    if head[:1] == ["same"] and len(head) > 1 and not copula:
        return Phrase(forward=f"has the {text} {{}}")
    inner = any(word in (*words("prepositions"), *_ARTICLES) for word in head)
    adjective = is_a(last, "adj") and preposition != "of" and last not in words("nouns_first")
    if is_a(last, "noun") and not (inner or adjective or _is_participle(last)):
        if preposition == "by" and not copula:
            return Phrase(forward=f"has {text} {{}}")
        if last in words("unique"):
            text = f"the {text}"
        elif is_plural(last):
            text = text if preposition == "with" else f"one of the {text}"
        elif not (last in words("bare") and (len(head) == 1 or last != "part")):
            text = with_article(text)
    elif not copula and len(head) > 1 and _is_participle(last) and is_a(head[0], "noun"):
        return None if not is_a(head[0], "adj") else Phrase(forward=f"is {text} {{}}")
    return Phrase(forward=f"{copula or 'is'} {text} {{}}")


def _as_noun(parts: Sequence[str]) -> Phrase | None:
    text = " ".join(parts)
    inner = [at for at, word in enumerate(parts) if word in words("prepositions")]
    if inner[:1] == [0]:  # "in country"
        return _verb_phrase(["is"], parts) if len(parts) == 2 else None
    head = parts[inner[0] - 1] if inner else parts[-1]
    if inner and not (parts[inner[0]] == "of" and head.removesuffix("s") in words("attributes")):
        # "member of parliament" names a value, as "member of party" does not.
        if head not in ("member", "part", "instance") or parts[-1] in ("parliament", "congress"):
            return None
        start = _before_preposition(parts[: inner[0] + 1])
        return start and _verb_phrase([start.forward.removesuffix(" {}")], parts[inner[0] + 1 :])
    if len(parts) > 1 and head in ("served", "received", "won", "held", "played", "spoken"):
        return Phrase(noun=f"the {text} by {{}}")
    if not (_is_noun(head) or head.lower() in words("bare")) or _is_participle(head):
        return None
    if head not in words("nouns_first") and len(parts) == 1:
        doubtful = head in (*words("verb_or_noun"), *words("prepositions"))
        if doubtful or (head.endswith("ing") and verb_of(head)):
            return None
    return Phrase(noun=f"{'one of ' if is_plural(head) else ''}the {text} of {{}}")
