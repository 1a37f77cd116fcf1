"""Verb phrases, in which `{}` stands for the other entity: turned round, plural, past, joined."""

import re
from collections.abc import Sequence
from functools import lru_cache

from recap.model.glossary import Phrase
from recap.model.text import listed
from recap.wording.lexicon import Verb, plural_noun, verb_of, words

_ONE_THAT = "is one that {} "
_VOWEL_SOUND = re.compile(r"(?i:(?!uni|eu|us[eu]|ut[ei]|one\b)[aeiou]|hono|hour|heir)|[FHLMNRSX]\b")
_IS_NOUN = re.compile(r"(is|was) (an? |the |one of the )(.+?) (of|by|in|to|for) \{\}")
_HAS_NOUN = re.compile(r"(has|have|had) the (?!same )(.+) \{\}")
_DETERMINERS = ("the ", "a ", "an ", "that ", "both", "itself")
_JOINABLE = (
    re.compile(r"((?:was|is) )(\S+)( by \{\})"),
    re.compile(r"(is the )(.+)( of \{\})"),
    re.compile(r"()(was born|lived|died)( in \{\})"),
)
_PLURAL = {"is": "are", "was": "were", "has": "have", "does": "do"}
_PAST = {"is": "was", "has": "had", "does": "did", "can": "could"}
_PARTICIPLES = {"is": "been", "was": "been", "has": "had", "had": "had"}
_MODALS = ("can", "cannot", "could", "may", "might", "must", "should", "will", "would")


def filled(phrase: str, name: str) -> str:
    if phrase in ("is a {}", "are a {}"):
        return f"{phrase.split()[0]} {with_article(name)}"
    if name.startswith(_DETERMINERS) and (owned := _HAS_NOUN.fullmatch(phrase)):
        if name == with_article(owned[2]):
            return f"{owned[1]} {name}"
        return f"{owned[1]} {name} as {'their' if owned[1] == 'have' else 'its'} {owned[2]}"
    return phrase.replace("{}", name, 1)


def filled_with(phrase: str, names: Sequence[str], word: str = "") -> str:
    """`word` comes before the list of names, as "both" does."""
    if phrase == "is a {}":
        phrase, names = "is {}", [with_article(name) for name in names]
    elif len(names) > 1:
        word = "" if _HAS_NOUN.fullmatch(phrase) else word
        phrase = for_several(phrase)
    return filled(phrase, f"{word} {listed(names)}".removeprefix(" "))


def for_several(phrase: str) -> str:
    """For several entities in the gap."""
    if inner := re.fullmatch(r"(.* ones? that \{\} )(.+)", phrase):
        return inner[1] + plural(inner[2])
    if owned := _HAS_NOUN.fullmatch(phrase):
        return f"{owned[1]} the {plural_of(owned[2])} {{}}"
    return re.sub(r"\{\} was ", "{} were ", phrase)


def share_an_object(*phrases: str) -> bool:
    """Whether all can end in one object: "directed and starred in {}"."""
    open_ended = all(text.endswith(" {}") and text != "is a {}" for text in phrases)
    return open_ended and not any(_HAS_NOUN.fullmatch(text) for text in phrases)


def infinitive(phrase: str) -> str:
    """After "said to": "have directed {}"."""
    start, first, rest, forms = _finite(phrase)
    plain = {"is": "be", "are": "be", "was": "have been", "were": "have been", "has": "have"}
    if first not in plain and forms:
        plain[first] = f"have {forms.participle}" if first == forms.past else forms.base
    return start + plain.get(first, first) + rest


def with_article(noun: str) -> str:
    return f"{'an' if _VOWEL_SOUND.match(noun) else 'a'} {noun}"


def plural_of(noun: str) -> str:
    """Of one word or several: "places of birth"."""
    head, of, tail = noun.partition(" of ")
    start, space, last = head.rpartition(" ")
    return start + space + plural_noun(last) + of + tail


def noun_of(phrase: Phrase) -> str:
    """Such as "capital"; empty if the phrase has none."""
    found = _IS_NOUN.fullmatch(f"is {phrase.noun}")
    return found[3] if found and found[4] == "of" else ""


def owned_noun(phrase: str) -> str:
    """Such as "genre" of "has the genre {}"; empty for any other kind of phrase."""
    found = _HAS_NOUN.fullmatch(phrase)
    return found[2] if found else ""


def stated(phrase: Phrase, inverse: bool) -> str:
    """What the subject does, or the object if `inverse`. Empty if the phrase does not say."""
    if inverse:
        return phrase.backward or (phrase.noun and f"is {phrase.noun}")
    return phrase.forward


def verb(phrase: Phrase, inverse: bool) -> str:
    """Like `stated`, but made from the other side's words where need be."""
    return stated(phrase, inverse) or turned(stated(phrase, not inverse))


def is_contrived(phrase: str) -> bool:
    return phrase.startswith(_ONE_THAT)


@lru_cache(maxsize=10_000)
def turned(phrase: str) -> str:
    """The same fact, told of the other entity."""
    passive = re.fullmatch(r"(is|was) (\S+) by \{\}", phrase)
    if passive and (forms := verb_of(passive[2])):
        return f"{forms.present if passive[1] == 'is' else forms.past} {{}}"
    active = re.fullmatch(r"(\w+ly )?(\S+) \{\}", phrase)
    if (
        active
        and active[2] not in (*words("auxiliaries"), *words("no_passive"))
        and (forms := verb_of(active[2]))
    ):
        copula = "is" if active[2] == forms.present else "was"
        return f"{copula} {active[1] or ''}{forms.participle} by {{}}"
    if (noun := _IS_NOUN.fullmatch(phrase)) and noun[4] == "of":
        have = "has" if noun[1] == "is" else "had"
        if noun[2] == "one of the ":
            return f"{have} {{}} among its {noun[3]}"
        return f"{have} the {noun[3]} {{}}"
    if phrase in ("is part of {}", "is a {}"):
        return "includes {}"
    if (title := re.fullmatch(r"is (\w+) of \{\}", phrase)) and title[1].lower() in words("bare"):
        return f"has the {title[1]} {{}}"
    if (owned := re.fullmatch(r"has the (.+) \{\}", phrase)) and " of " not in owned[1]:
        return f"is {with_article(owned[1])} of {{}}"
    return _ONE_THAT + without_gap(phrase)


def without_gap(phrase: str) -> str:
    """For a relative clause: "a film that Ann [starred in]"."""
    if owned := _HAS_NOUN.fullmatch(phrase):
        return f"{owned[1]} as {owned[2]}"
    return " ".join(phrase.removesuffix(naming_end(phrase)).replace("{}", "").split())


def naming_end(phrase: str) -> str:
    """The words that only say what the object is: " the album {}" of "is on the album {}"."""
    named = re.search(r" (?:the (?:\S+ )*?(\S+)|a) \{\}$", phrase)
    return named[0] if named and named[1] not in words("prepositions") else ""


@lru_cache(maxsize=10_000)
def plural(phrase: str) -> str:
    """For several subjects."""
    if is_contrived(phrase):
        return phrase.replace("is one", "are ones", 1)
    if been := re.fullmatch(r"has been (an? |the )(.+) of \{\}", phrase):
        return f"have been {plural_of(been[2])} of {{}}"
    if noun := _IS_NOUN.fullmatch(phrase):
        if noun[2] == "one of the ":
            return f"{_PLURAL[noun[1]]} among the {noun[3]} {noun[4]} {{}}"
        nouns = " and ".join(map(plural_of, noun[3].split(" and ")))
        return f"{_PLURAL[noun[1]]} {nouns} {noun[4]} {{}}"
    start, first, rest, forms = _finite(phrase)
    first = _PLURAL.get(first) or (forms.base if forms and first == forms.present else first)
    return start + first + rest.replace(" its ", " their ")


def past(phrase: str) -> str:
    """For a fact that has ended."""
    if is_contrived(phrase):
        return _ONE_THAT + past(phrase.removeprefix(_ONE_THAT))
    start, first, rest, forms = _finite(phrase)
    if is_perfect(first + rest):
        done, _, rest = rest.strip().partition(" ")
        forms = None if done == "been" else verb_of(done)
        return f"{start}{forms.past if forms else 'was'} {rest}"
    first = _PAST.get(first) or (forms.past if forms and first == forms.present else first)
    return start + first + rest


def perfect(phrase: str) -> str:
    """True of a fact whether it has ended or not: "has been director of {}"."""
    if is_contrived(phrase):
        return _ONE_THAT + perfect(phrase.removeprefix(_ONE_THAT))
    start, first, rest, forms = _finite(phrase)
    done = _PARTICIPLES.get(first) or (forms.participle if forms else "")
    if is_perfect(first + rest) or first in _MODALS or not done:
        return phrase
    if first in ("does", "did") and rest.startswith(" not "):
        return perfect(rest.strip())
    return f"has {start}{done}{rest}"


def is_past(phrase: str) -> bool:
    _, first, _, forms = _finite(phrase.removeprefix(_ONE_THAT))
    return first in _PAST.values() or bool(forms and first == forms.past != forms.present)


def is_perfect(phrase: str) -> bool:
    """Such as "has lived in {}"."""
    first, _, rest = phrase.partition(" ")
    second = rest.partition(" ")[0]
    forms = verb_of(second)
    done = second == "been" or bool(forms and second == forms.participle != forms.base)
    return first in ("has", "have") and done


def _finite(phrase: str) -> tuple[str, str, str, Verb | None]:
    """(the adverbs before the verb, the verb, the rest, the verb's forms)."""
    parts = re.fullmatch(r"((?:(?:\w+ly|also|not|never|often) )*)(\S*)(.*)", phrase, re.DOTALL)
    start, first, rest = parts.groups() if parts else ("", phrase, "")
    return start, first, rest, verb_of(first)


def is_passive(phrase: str) -> bool:
    return re.fullmatch(r"(?:was|is) \S+(?: out|,? .*and \S+)? by \{\}", phrase) is not None


def merged(phrases: Sequence[str]) -> list[str]:
    """Phrases about one entity, joined where they can be: "was directed and written by {}"."""
    groups: dict[tuple[str, str], list[str]] = {}
    for text in dict.fromkeys(phrases):
        parts = next(filter(None, (form.fullmatch(text) for form in _JOINABLE)), None)
        start, middle, end = parts.groups() if parts else (text, "", "")
        groups.setdefault((start, end), []).append(middle)
    return [
        start + listed(sorted(middles, key="was born".__ne__)) + end
        for (start, end), middles in groups.items()
    ]
