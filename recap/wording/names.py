"""Names for entities that have none, and for those that share one."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from urllib.parse import unquote

from recap.model.text import readable
from recap.wording.grammar import plain
from recap.wording.phrases import with_article

_HASH = re.compile(r"(?i)(?:[a-z]{1,6}[ :-]?)??(?=.*\d[ -]?[a-f])[\da-f][\da-f -]{5,}|\W*:.+")
_HELPER = re.compile(r"(.+?)  (?:(.+)  )?(\d+)")
"""Such as "Brad Pitt  PersonFunction  1"."""
_TITLE_OF_WORK = re.compile(r".*[ (](?:film|series|album|song|novel|play|musical|video game)\)")
_NUMBERED = re.compile(r"[A-Za-z]{0,12}[ -]?\d+")
_TAKES_THE = re.compile(
    r"""(?:United\ (?:States|Kingdom|Nations|Arab\ Emirates)|Soviet\ Union|European\ Union
        |Netherlands$|Philippines$|Bahamas$|Maldives$
        |(?:[A-Z][\w']+\ ){0,3}(?:University|Republic|Kingdom|Duchy|Battle|Siege|House|Order|Church
            |Institute|Academy|Province|Ministry|Department|Parliament|Gulf|Isle)\ of\ ).*
    |[A-Z][^(),]*\ (?:Prize|Award)\ (?:for|in)\ .*
    |[A-Z][^(),]*\ (?:Party|River|Sea|Ocean|Islands|Empire|Republic|Army|Navy|Air\ Force|League
        |War|Prize|Award|Medal|Society|language|dynasty|people)(?:\ \((?:United\ States|UK)\))?""",
    re.VERBOSE,
)
_UNKNOWN = "unnamed entity"


def may_be_code(iri: str, label: str, noun: str, linking: bool) -> bool:
    """Whether the label, if the graph did not give it, says nothing that the type does not.

    "TP53" is a name, but "prod1" is none if its type is one that only serves for `linking` others.
    """
    typed = (linking and _NUMBERED.fullmatch(label)) or label.casefold() == noun.casefold()
    return bool(typed or label.isdecimal() or _HASH.fullmatch(label)) and label == readable(iri)


def sort_in_title(name: str) -> str:
    """Wikipedia's titles tell a work from its namesakes: "Minority Report (film)"."""
    return "work" if name.endswith(")") and _TITLE_OF_WORK.fullmatch(name) else ""


def helper_name(label: str) -> str:
    parts = _HELPER.fullmatch(label)
    return f"{parts[1]} ({plain(parts[2] or 'record')} {parts[3]})" if parts else label


def names_for(
    labels: Mapping[str, str],
    nouns: Mapping[str, str],
    codes: Collection[str],
    asked: Collection[str],
) -> tuple[dict[str, str], frozenset[str]]:
    """(a name for each of `labels`, the entities whose name is only a noun).

    `nouns` are those of the entities' types. The labels of `codes` are only ends of their IRIs.
    """
    names, unnamed = dict(labels), set()
    for iri in codes:
        hashed = _HASH.fullmatch(labels[iri])
        if (iri in nouns and (hashed or iri not in asked)) or (hashed and iri not in asked):
            names[iri] = nouns.get(iri, _UNKNOWN)
            unnamed.add(iri)
        elif labels[iri].isdecimal() and (folders := _segments(iri)[1:-1]):
            names[iri] = f"{folders[-1]} {labels[iri]}"
    namesakes = defaultdict(list)
    for iri in sorted(names):
        namesakes[names[iri]].append(iri)
    for name, iris in namesakes.items():
        if len(iris) > 1:
            ways: Iterable[list[str]] = _ways_to_tell(iris, name, nouns)
            if unnamed.intersection(iris):
                numbered = all(labels[iri].isdecimal() for iri in iris)
                ways = [[f"#{labels[iri]}" for iri in iris]] if numbered else []
            numbers = [f"#{number}" for number in range(1, len(iris) + 1)]
            marks = next((way for way in ways if len(set(way)) == len(iris)), numbers)
            names |= {iri: f"{name} ({m})" for iri, m in zip(iris, marks, strict=True) if m}
    return names, frozenset(unnamed)


def in_sentence(name: str, sort: str) -> str:
    """With "the" where English wants one. Titles and people's names have their own."""
    bare = sort in ("work", "person", "group") or name.startswith("The ")
    return f"the {name}" if not bare and _TAKES_THE.fullmatch(name) else name


class Mentions:
    """Names within one sentence: an unnamed entity is "an ownership", then "that ownership"."""

    def __init__(self, name: Callable[[str], str], unnamed: Collection[str]) -> None:
        self._name = name
        self._unnamed = unnamed
        self._met: set[str] = set()

    def __call__(self, entity: str) -> str:
        name = self._name(entity)
        if entity not in self._unnamed:
            return name
        if entity in self._met:
            return f"that {name}"
        self._met.add(entity)
        return with_article(name)


def _ways_to_tell(iris: Sequence[str], name: str, nouns: Mapping[str, str]) -> Iterator[list[str]]:
    """By type, else by a part of the IRI, from its end."""
    yield [nouns.get(iri, "") for iri in iris]
    parts = [_segments(iri)[::-1] for iri in iris]
    for column in zip(*parts, strict=False):
        if not any(map(_HASH.fullmatch, column)):
            yield [part.removeprefix(name).strip(" (),") for part in column]


def _segments(iri: str) -> list[str]:
    parts = re.split("[/#]", iri.partition("://")[2]) if "://" in iri else iri.split(":")
    return [unquote(part).replace("_", " ") for part in parts if part]
