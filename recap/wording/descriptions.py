"""What is true of an entity, and of unnamed things around it: "directed a film that stars Ann"."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from recap.model.facts import Literal
from recap.model.text import listed
from recap.wording import phrases

IS = "is {}"

_IS_A = re.compile(r"(is|was|has been)( a)? \{\}")
_LONGEST_VALUE = 60


@dataclass
class Said:
    """Each of `verbs` holds of each of `names`, or else of the `thing`."""

    verbs: Sequence[str]
    names: Sequence[str] = ()
    thing: "Thing | None" = None


@dataclass
class Thing:
    noun: str = ""
    person: bool = False
    said: list[Said] = field(default_factory=list)

    @property
    def again(self) -> str:
        return f"that {'person' if self.person else self.noun or 'thing'}"


def value_text(value: Literal) -> str:
    text = " ".join(value.text.split())
    text = text if len(text) <= _LONGEST_VALUE else text[: _LONGEST_VALUE - 1] + "…"
    return text if value.datatype else f"“{text}”"


def can_be_plural(said: Sequence[Said]) -> bool:
    """Not "Both are a film director"."""
    return not any(_IS_A.fullmatch(verb) for each in said for verb in each.verbs)


def claims(said: Sequence[Said], *, several: bool = False) -> str:
    """The predicate of a sentence."""
    parts = []
    for each in said:
        verbs = [phrases.plural(verb) if several else verb for verb in phrases.merged(each.verbs)]
        if each.thing:
            parts += _about(verbs, each.thing)
        elif phrases.share_an_object(*verbs):
            parts += [verb.removesuffix(" {}") for verb in verbs[:-1]]
            parts.append(phrases.filled_with(verbs[-1], each.names))
        else:
            parts += [phrases.filled_with(verb, each.names) for verb in verbs]
    # After a relative clause, a comma shows that the next verb is the subject's again.
    if any(each.thing and each.thing.said for each in said[:-1]):
        return ", and ".join(parts)
    return listed(parts)


def _about(verbs: Sequence[str], thing: Thing) -> list[str]:
    shared = len(verbs) > 1 and phrases.share_an_object(*verbs)
    first, *others = [verbs[-1], *verbs[:-1]] if shared else verbs
    head = "someone" if thing.person else thing.noun and phrases.with_article(thing.noun)
    again = thing.again
    if noun := phrases.owned_noun(first):
        first, head = f"{first.partition(' ')[0]} {{}}", phrases.with_article(noun)
    if not thing.said:
        told = phrases.filled(first, head or "something")
    else:
        relative = _relative(thing)
        if first.endswith("{}"):
            told = phrases.filled(first, f"{head or 'something'} {relative}")
        else:  # A long description would part the two halves of the phrase.
            told = f"{phrases.filled(first, head or 'something')}, and {again} {claims(thing.said)}"
    if shared:
        return [*(verb.removesuffix(" {}") for verb in others), told]
    return [told, *(phrases.filled(verb, again) for verb in others)]


def _relative(thing: Thing) -> str:
    text = claims(thing.said)
    first, *more = thing.said
    verbs = phrases.merged(first.verbs)
    if not more and len(verbs) == 1:
        if phrases.is_passive(verbs[0]):
            return text.partition(" ")[2]
        if phrases.is_contrived(verbs[0]):
            return text.removeprefix("is one ")
    return f"{'who' if thing.person else 'that'} {text}"
