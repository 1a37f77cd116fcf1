"""An entity's facts under a heading for each predicate."""

from collections.abc import Sized
from typing import NamedTuple

from recap.model.entities import FactGroup, Neighbourhood
from recap.model.facts import Literal, Role
from recap.wording.words import Words

_LONGEST_VALUE = 300


class Aspect(NamedTuple):
    """Twins share one. `total` is more than the number of `lines` if not all values were read."""

    heading: str
    lines: list[str]
    total: int
    predicates: list[str]
    """Those of its links; none for an attribute."""


def aspects_of(answer: Neighbourhood) -> list[Aspect]:
    """The most telling links first, then the attributes."""
    words, entity = Words.of(answer), answer.about.entity
    answer.ledger.read(edge for group in answer.groups for edge in group.edges(entity))
    links: dict[Role, list[FactGroup]] = {}
    attributes: dict[str, list[FactGroup]] = {}
    for group in sorted(answer.groups, key=lambda group: words.precedence(group.predicate)):
        if not group.attribute:
            role = words.same_role(Role(group.predicate, group.inverse))
            links.setdefault(role, []).append(group)
    for group in answer.groups:
        if group.attribute:
            attributes.setdefault(words.label(group.predicate), []).append(group)
    return [
        *(_links(entity, groups, words) for groups in links.values()),
        *(_values(heading, groups, words) for heading, groups in attributes.items()),
    ]


def _links(entity: str, groups: list[FactGroup], words: Words) -> Aspect:
    verb = words.verb(Role(groups[0].predicate, groups[0].inverse), words.sort(entity))
    lines: dict[object, str] = {}
    for group in groups:
        for other, edge in zip(group.values, group.edges(entity), strict=True):
            name, remark = words.label(str(other)), words.remark(edge)
            if remark or other not in lines:
                lines[other] = f"{name} ({remark})" if remark else name
    heading = verb.removesuffix(" {}").replace("{}", "…")
    return Aspect(
        heading, list(lines.values()), _total(groups, lines), [g.predicate for g in groups]
    )


def _values(heading: str, groups: list[FactGroup], words: Words) -> Aspect:
    values = (value for group in groups for value in group.values)
    texts = (" ".join(v.text.split()) if isinstance(v, Literal) else words.label(v) for v in values)
    lines = {t: t if len(t) <= _LONGEST_VALUE else t[: _LONGEST_VALUE - 1] + "…" for t in texts}
    return Aspect(heading, list(lines.values()), _total(groups, lines), [])


def _total(groups: list[FactGroup], lines: Sized) -> int:
    """At least this many: the unread values of twins may or may not be the same."""
    return max([len(lines), *(group.count for group in groups if group.count > len(group.values))])
