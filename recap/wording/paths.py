"""A path as one plain sentence."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from recap.model.facts import Edge, Role
from recap.model.glossary import USUAL_TELLING, Phrase
from recap.model.paths import Path
from recap.model.text import listed
from recap.wording import phrases
from recap.wording.names import Mentions
from recap.wording.qualifiers import NEVER_TOGETHER, circumstances
from recap.wording.tenses import tense_of
from recap.wording.words import Words

_MOST_FACTS = 3
"""Of one link, in a sentence. The merged graph keeps all."""
_MOST_UNSURE = 2
_INCLUDE = {"is": "include", "was": "included", "has been": "have included"}
_REMEMBERED = 50_000
_NOT_ALL_TOGETHER = "Some of these facts never held at the same time."


class Claim(NamedTuple):
    """What a clause says of its subject: `phrase`, with `other` in its gap, and then `tail`."""

    phrase: str
    other: str
    tail: str = ""


class Clause(NamedTuple):
    subject: str
    claims: tuple[Claim, ...]
    noun_first: bool = False
    """Alone, it reads "the capital of France is Paris" and not "Paris is the capital of France"."""
    partner: str = ""
    """A second subject, of which the same is true."""


class Teller:
    """Words many paths. They share most of their links, so each is worded once."""

    def __init__(self, words: Words) -> None:
        self._words = words
        self._clause = lru_cache(_REMEMBERED)(self._clause_of)
        self._works = lru_cache(_REMEMBERED)(self._works_in)
        self._named = lru_cache(_REMEMBERED)(lambda clause: _in_words(clause, words.mentions()))

    def sentence(self, links: Iterable[Sequence[Edge]], most: int = _MOST_FACTS) -> str:
        """`links` are the hops of a path: its own edge, then parallel ones. `most` are told."""
        hops = [tuple(facts) for facts in links]
        concurrent = self._words.ledger.concurrent([hop[0] for hop in hops])
        timed = concurrent is not None or self._words.scope.concurrent
        # What has a director is a work, although the graph may not say so.
        works = [work for hop in hops for work in self._works(hop)]
        clauses = _joined(
            [
                self._clause(h, most, timed, h[0].subject in works, h[0].object in works)
                for h in hops
            ]
        )
        unnamed = self._words.glossary.unnamed
        if unnamed and any(unnamed.intersection(_entities(clause)) for clause in clauses):
            texts = self._around_unnamed(clauses)
        else:
            texts = [self._named(clause) for clause in clauses]
        simple = len(texts) == 2 and all(len(clause.claims) == 1 for clause in clauses)
        text = (", and " if simple else "; ").join(texts)
        # "iPod" keeps its small letter.
        if text[0].islower() and not text.startswith(self._words.label(clauses[0].subject) + " "):
            text = text[0].upper() + text[1:]
        if concurrent is not False:
            return ended(text)
        two = len(hops) == 2 and all(len(self._words.distinct(hop)) == 1 for hop in hops)
        return f"{ended(text)} {NEVER_TOGETHER if two else _NOT_ALL_TOGETHER}"

    def path(self, path: Path) -> str:
        return self.sentence([step.edge] for step in path.steps)

    def _works_in(self, facts: tuple[Edge, ...]) -> list[str]:
        sort_in = self._words.sort_in
        return [subject for subject, p, _ in facts if sort_in(Role(p, False)) == "work"]

    def _told(self, facts: Sequence[Edge], sort: dict[str, str]) -> list[tuple[Edge, Phrase]]:
        """Those of a link's parallel facts that are worth telling, the most telling first."""
        words = self._words
        distinct = words.distinct(facts) if len(facts) > 1 else facts
        worded = [(f, words.phrase(f.predicate, sort[f.subject], sort[f.object])) for f in distinct]
        if len(worded) == 1:
            return worded
        worded = [entry for entry in worded if not entry[1].unsure] or worded[:_MOST_UNSURE]
        senses = [words.sense(fact.predicate) for fact, _ in worded]
        broader = (f._replace(predicate=words.sense(f.predicate).broader) for f, _ in worded)
        implied = {words.same_fact(fact) for fact in broader if fact.predicate}
        kept = [
            (fact, phrase)
            for (fact, phrase), sense in zip(worded, senses, strict=True)
            if sense.telling >= min(senses[0].telling, USUAL_TELLING)
            and words.same_fact(fact) not in implied
        ]
        return kept or worded

    def _clause_of(self, facts: tuple[Edge, ...], most: int, timed: bool, *works: bool) -> Clause:
        """One link, told of the end that its most telling fact prefers.

        If the path is `timed`, judged by its dates, its own fact must be among those told.
        """
        ends = zip(facts[0][::2], works, strict=True)
        sorts = {end: self._words.sort(end) or ("work" if work else "") for end, work in ends}
        told = self._told(facts, sorts)[:most]
        same = self._words.same_fact
        if timed and same(facts[0]) not in (same(fact) for fact, _ in told):
            told = [*self._told(facts[:1], sorts), *told][:most]
        first, words = told[0]
        subject, other = first[::2] if words.forward else first[::-2]
        by_tail: dict[str, list[str]] = {}
        for fact, phrase in told:
            symmetric = self._words.sense(fact.predicate).symmetric
            inverse = not phrase.forward if symmetric else fact.subject != subject
            text = phrases.verb(phrase, inverse)
            makeshift = phrases.is_contrived(text) or phrases.owned_noun(text)
            if makeshift and fact != first and not phrases.stated(phrase, inverse):
                continue
            tail, marking = "", self._words.scope.marks_undated
            if (behind := self._words.facts(fact, facts)) or marking:
                text = tense_of([behind]).of(text, phrase.past if symmetric or not inverse else "")
                since = not phrases.is_past(text)
                tail = circumstances(behind, self._words.name, since=since, mark_undated=marking)
            by_tail.setdefault(tail, []).append(text)
        claims = tuple(
            Claim(text, other, tail)
            for tail, texts in by_tail.items()
            for text in phrases.merged(texts)
        )
        return Clause(subject, claims, not words.forward and not words.backward)

    def _around_unnamed(self, clauses: Sequence[Clause]) -> list[str]:
        """Such as "Ann bought a painting made by Bob": what has no name is told of in passing."""
        if len(clauses) > 1 and all(_leads_to(two, one) for one, two in pairwise(clauses)):
            clauses = clauses[::-1]
        mention, unnamed = self._words.mentions(), self._words.glossary.unnamed
        texts: list[str] = []
        for last, clause in zip([None, *clauses], clauses, strict=False):
            if last and _leads_to(last, clause) and clause.subject in unnamed:
                texts[-1] += f" {_relative(clause, mention)}"
            elif clause.subject in unnamed and (holder := _holder(clause)):
                rest = clause._replace(claims=tuple(c for c in clause.claims if c != holder))
                owner, thing = mention(holder.other), mention(clause.subject)
                start = f"{owner} {phrases.filled(phrases.turned(holder.phrase), thing)}"
                texts.append(f"{start} {_relative(rest, mention)}")
            else:
                texts.append(_in_words(clause, mention))
        return texts


def _holder(clause: Clause) -> Claim | None:
    """The claim by which to bring in an unnamed subject: "Ann holds an ownership of Lake Ltd"."""
    if len(clause.claims) < 2 or clause.partner:
        return None
    turned = ((claim, phrases.turned(claim.phrase)) for claim in clause.claims if not claim.tail)
    return next(
        (
            c
            for c, text in turned
            if text.endswith("{}")
            and not phrases.is_contrived(text)
            and not phrases.is_passive(text)
        ),
        None,
    )


def _relative(clause: Clause, mention: Mentions) -> str:
    claims = _claims(clause, mention)
    first, *more = clause.claims
    short = phrases.is_passive(first.phrase) or re.fullmatch(r"is (of|in|with) \{\}", first.phrase)
    return claims.partition(" ")[2] if short and not more else f"that {claims}"


def ended(text: str) -> str:
    return text if text.endswith(".") else text + "."


def _entities(clause: Clause) -> set[str]:
    return {clause.subject, clause.partner, *(claim.other for claim in clause.claims)} - {""}


def _leads_to(one: Clause, two: Clause) -> bool:
    """Whether the last word of `one` is the subject of `two`."""
    last = one.claims[-1]
    plain = len(one.claims) == 1 and not (one.noun_first or last.tail or two.partner)
    return plain and last.other == two.subject and last.phrase.endswith("{}")


def _joined(links: Sequence[Clause]) -> list[Clause]:
    clauses: list[Clause] = []
    for clause in links:
        last = clauses[-1] if clauses and not clauses[-1].partner else None
        if last and last.subject == clause.subject:
            clauses[-1] = Clause(last.subject, last.claims + clause.claims)
        elif last and last.claims == clause.claims and _can_share(last.claims):
            clauses[-1] = Clause(last.subject, last.claims, partner=clause.subject)
        else:
            clauses.append(clause)
    return clauses


def _can_share(claims: Sequence[Claim]) -> bool:
    """Whether the plural is sure: it changes only the first verb of a phrase."""
    return not any(claim.phrase == "is a {}" or " and is " in claim.phrase for claim in claims)


def _in_words(clause: Clause, mention: Mentions) -> str:
    if clause.noun_first and len(clause.claims) == 1:
        phrase, other, tail = clause.claims[0]
        if found := re.fullmatch(r"(is|was|has been) (one of )?(the .+ \{\})", phrase):
            verb, one_of, noun = found.groups()
            verb = _INCLUDE[verb] if one_of else verb
            return f"{phrases.filled(noun, mention(other))} {verb} {mention(clause.subject)}{tail}"
    subject = mention(clause.subject)
    if not clause.partner:
        return f"{subject} {_claims(clause, mention)}"
    partner, claims = mention(clause.partner), _claims(clause, mention)
    verb, _, rest = claims.partition(" ")
    auxiliary = verb in ("were", "are") or (verb == "have" and phrases.is_perfect(claims))
    both = f"{verb} both {rest}" if auxiliary else f"both {claims}"
    return f"{subject} and {partner} {both}"


def _claims(clause: Clause, mention: Mentions) -> str:
    others: dict[tuple[str, str], list[str]] = {}
    for phrase, other, tail in clause.claims:
        others.setdefault((phrase, tail), []).append(other)
    # Verbs with one object are a run: "directed and starred in F".
    runs: list[tuple[list[str], list[str], str]] = []
    for (phrase, tail), entities in others.items():
        if (
            runs
            and runs[-1][1:] == (entities, tail)
            and phrases.share_an_object(*runs[-1][0], phrase)
        ):
            runs[-1][0].append(phrase)
        else:
            runs.append(([phrase], entities, tail))
    parts, previous = [], ""
    for verbs, entities, tail in runs:
        texts = [phrases.plural(verb) if clause.partner else verb for verb in verbs]
        # "was directed by A and written by B"
        if (
            phrases.is_passive(previous)
            and phrases.is_passive(verbs[0])
            and previous[0] == verbs[0][0]
        ):
            texts[0] = texts[0].partition(" ")[2]
        previous = verbs[-1]
        names = [mention(entity) for entity in entities]
        last = phrases.filled_with(texts[-1], names, "both" if len(names) == 2 else "")
        parts.append(listed([*(text.removesuffix(" {}") for text in texts[:-1]), last + tail]))
    return ", and ".join(parts) if any(len(verbs) > 1 for verbs, _, _ in runs) else listed(parts)
