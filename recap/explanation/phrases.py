"""A predicate's label as a verb phrase, with `{}` where the object goes."""

import re
from collections.abc import Sequence
from functools import lru_cache

from recap.model.text import listed

_BY_PHRASE = {
    "was directed by": "director, directed by",
    "was written by": "writer, writers, author, screenwriter, screenplay, written by",
    "was produced by": "producer, producers, production company, produced by",
    "was executive-produced by": "executive producer",
    "was edited by": "editing, editor, film editor",
    "was shot by": "cinematography, director of photography",
    "was narrated by": "narrator",
    "was distributed by": "distributor, distributed by",
    "was published by": "publisher",
    "was created by": "creator, creators",
    "was designed by": "designer, designed by",
    "was developed by": "developer",
    "was made by": "manufacturer",
    "was founded by": "founder, founders, founded by",
    "is owned by": "owner, owned by",
    "was influenced by": "influenced by, influences",
    "was succeeded by": "successor, after, followed by",
    "was preceded by": "predecessor, before, follows",
    "was performed by": "musical artist, musical band, performer",
    "has music by": "music composer, composer, music",
    "stars": "starring",
    "features": "cast member",
    "influenced": "influenced",
    "was married to": "spouse",
    "is related to": "relative, relatives, relation, relations",
    "is a parent of": "child, children, issue",
    "is a child of": "father, mother",
    "is a sibling of": "sibling",
    "was a friend of": "friend",
    "was born in": "birth place, place of birth",
    "died in": "death place, place of death",
    "is buried in": "resting place, place of burial",
    "lived in": "residence",
    "comes from": "hometown, origin, country of origin",
    "was a citizen of": "citizenship, country of citizenship",
    "studied at": "alma mater, educated at",
    "studied under": "doctoral advisor, academic advisor",
    "taught": "doctoral student, doctoral students, notable student, notable students",
    "worked at": "employer, institution, work institution, work institutions, workplaces",
    "works in the field of": "field, fields, field of work",
    "received": "award, awards, award received, prizes",
    "is known for": "known for, notable work, notable works",
    "belongs to": "party, member of political party",
    "played for": "former team, member of sports team",
    "recorded for": "record label",
    "is a member of": "member of",
    "is associated with": "associated band, associated musical artist, associated acts",
    "is located in": "location, locations, location city, location country",
    "has its headquarters in": "headquarter, headquarters, headquarters location",
    "is programmed in": "programming language",
    "speaks": "languages spoken written or signed",
    "has diplomatic relations with": "diplomatic relation",
    "worked with": "collaborators",
}
_PHRASES = {
    label.replace(" ", ""): phrase + " {}"
    for phrase, labels in _BY_PHRASE.items()
    for label in labels.split(", ")
}
_PREPOSITIONS = ("by", "of", "in", "on", "for", "to", "with", "at", "from", "after", "under")
_VERBS: tuple[str, ...] = (
    "is",
    "was",
    "has",
    "had",
    "are",
    "were",
    "knows",
    "portrays",
    "owns",
    "likes",
    "cites",
)
_VERBS += ("contains", "depicts", "uses", "manages", "employs", "wrote", "won", "met", "leads")
_JOINABLE = [
    re.compile(r"(was )(\S+)( by \{\})"),
    re.compile(r"(has \{\} as )(.+)()"),
    re.compile(r"()(was born|lived|died)( in \{\})"),
]
_PLURALS = {"was": "were", "is": "are", "has": "have", "stars": "star", "features": "feature"}
_PLURALS |= {"comes": "come", "works": "work", "belongs": "belong", "speaks": "speak"}


@lru_cache(maxsize=10_000)
def phrase(label: str) -> str:
    """Such as "was directed by {}" for "director"; "has {} as genre" when nothing fits better."""
    label = " ".join(label.replace("{}", "{ }").split())
    if known := _PHRASES.get(re.sub(r"\W", "", label.lower())):
        return known
    first, *_, last = 2 * (label.lower().split() or [""])
    if first in ("has", "had") and last not in (*_PREPOSITIONS, first):
        return f"has {{}} as {label.partition(' ')[2]}"
    if first in _VERBS:
        return f"{label} {{}}"
    if last in _PREPOSITIONS and last != first:
        active = first.endswith("s") or first in ("worked", "lived", "died", "played", "acted")
        return f"{label} {{}}" if active else f"is {label} {{}}"
    return f"has {{}} as {label}"


def filled(verb_phrase: str, value: str) -> str:
    return verb_phrase.replace("{}", value, 1)


def plural(verb_phrase: str) -> str | None:
    """The phrase after "both", or None if it cannot be told safely."""
    verb, _, rest = verb_phrase.partition(" ")
    if one_of := re.fullmatch(r"is a (\w+) (of \{\})", verb_phrase):
        return f"are {'children' if one_of[1] == 'child' else one_of[1] + 's'} {one_of[2]}"
    if rest.startswith(("a ", "its ")) or " was " in verb_phrase:
        return None
    if verb in _PLURALS:
        return f"{_PLURALS[verb]} {rest}"
    return None if verb.endswith("s") else verb_phrase


def is_makeshift(verb_phrase: str) -> bool:
    """Whether the phrase only repeats the label, for want of a verb."""
    return verb_phrase.startswith("has {} as ")


def merged(verb_phrases: Sequence[str]) -> list[str]:
    """Phrases about one object, joined where they can be: "was directed and written by {}"."""
    groups: dict[tuple[str, str], list[str]] = {}
    for text in dict.fromkeys(verb_phrases):
        parts = next(filter(None, (form.fullmatch(text) for form in _JOINABLE)), None)
        start, middle, end = parts.groups() if parts else (text, "", "")
        groups.setdefault((start, end), []).append(middle)
    return [
        start + listed(sorted(middles, key="was born".__ne__)) + end
        for (start, end), middles in groups.items()
    ]
