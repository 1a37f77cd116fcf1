"""A path as one plain sentence."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

from recap.explanation.phrases import filled, is_makeshift, merged, phrase, plural
from recap.model.facts import Edge, Role
from recap.model.text import listed

BETWEEN_HOPS = " · "

_MOST_FACTS = 3
_MOST_MAKESHIFTS = 2
"""Of one link, in a sentence. The merged graph keeps all."""
_REMEMBERED = 50_000


class _Clause(NamedTuple):
    subject: str
    claims: tuple[tuple[str, str], ...]
    """(verb phrase, object)"""
    partner: str = ""
    """A second subject, of which the same is true."""


class Teller:
    """Words many paths. They share most of their links, so each is worded once."""

    def __init__(self, label: Callable[[str], str]) -> None:
        self._clause = lru_cache(_REMEMBERED)(partial(_clause, label=label))
        self._in_words = lru_cache(_REMEMBERED)(partial(_in_words, label=label))

    def sentence(self, links: Iterable[Sequence[Edge]]) -> str:
        """`links` are the hops of a path, each with its parallel facts, the main one first."""
        clauses: list[_Clause] = []
        for facts in links:
            clause = self._clause(tuple(facts))
            last = clauses[-1] if clauses and not clauses[-1].partner else None
            if last and last.subject == clause.subject:
                clauses[-1] = _Clause(last.subject, last.claims + clause.claims)
            elif last and last.claims == clause.claims and all(plural(p) for p, _ in last.claims):
                clauses[-1] = _Clause(last.subject, last.claims, clause.subject)
            else:
                clauses.append(clause)
        simple = len(clauses) == 2 and all(len(clause.claims) == 1 for clause in clauses)
        text = (", and " if simple else "; ").join(map(self._in_words, clauses))
        return text if text.endswith(".") else text + "."


def sentence(links: Iterable[Sequence[Edge]], label: Callable[[str], str]) -> str:
    return Teller(label).sentence(links)


def pattern_text(pattern: Sequence[Role], label: Callable[[str], str]) -> str:
    """Such as "← director · writer →"."""
    return BETWEEN_HOPS.join(
        f"← {label(predicate)}" if inverse else f"{label(predicate)} →"
        for predicate, inverse in pattern
    )


def _clause(facts: Sequence[Edge], label: Callable[[str], str]) -> _Clause:
    """One link, told from one side, in proper verbs if it has any."""
    worded = [(fact, phrase(label(fact.predicate))) for fact in facts]
    worded = [entry for entry in worded if not is_makeshift(entry[1])] or worded
    subject, _, other = worded[0][0]
    texts: dict[str, str] = {}
    for fact, text in worded:
        if fact.subject == subject:
            texts.setdefault(text.lower().replace(" ", "").removesuffix("s"), text)  # Twins.
    told = [*texts.values()][: _MOST_MAKESHIFTS if is_makeshift(worded[0][1]) else _MOST_FACTS]
    return _Clause(subject, tuple((text, other) for text in merged(told)))


def _in_words(clause: _Clause, label: Callable[[str], str]) -> str:
    objects: dict[str, list[str]] = {}
    for text, entity in clause.claims:
        objects.setdefault((clause.partner and plural(text)) or text, []).append(label(entity))
    parts, previous = [], ""
    for text, names in objects.items():
        # "was directed by A and written by B"
        shortened = text.removeprefix("was ") if _passive(text) and _passive(previous) else text
        parts.append(filled(shortened, ("both " if len(names) == 2 else "") + listed(names)))
        previous = text
    claims = listed(parts)
    if not clause.partner:
        return f"{label(clause.subject)} {claims}"
    verb, _, rest = claims.partition(" ")
    both = f"{verb} both {rest}" if verb in ("were", "are") else f"both {claims}"
    return f"{label(clause.subject)} and {label(clause.partner)} {both}"


def _passive(text: str) -> bool:
    return text.startswith("was ") and text.endswith(" by {}")
