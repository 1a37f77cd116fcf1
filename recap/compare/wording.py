"""A small query as a sentence."""

import re
from collections.abc import Iterable, Sequence

from recap.compare.facts import Facts, is_type
from recap.compare.query import Atom, Query, X, atom
from recap.compare.verbs import leads_to_person, plural_verb, verb, with_article
from recap.explanation.kinds import main_types
from recap.explanation.phrases import filled, merged
from recap.model.facts import Literal, Role, Term
from recap.model.text import listed, readable
from recap.run import Run
from recap.sources.base import Source

_LONGEST_VALUE = 60
_IS = "is {}"
_VAGUE = ("thing", "agent", "resource", "named individual", "work", "populated place")
_BIOLOGY = ("animal", "eukaryote", "species")
"""DBpedia's superclasses of people."""


class Wording:
    """Holds the names that have been read."""

    def __init__(self, source: Source, facts: Facts, run: Run) -> None:
        self.labels: dict[str, str] = {}
        self._source = source
        self._facts = facts
        self._run = run

    def learn(self, terms: Iterable[Term]) -> None:
        if missing := sorted({t for t in terms if isinstance(t, str)} - self.labels.keys()):
            self.labels.update(self._source.labels(missing, self._run))

    def learn_queries(self, queries: Iterable[Query], more: Iterable[Term] = ()) -> None:
        terms = set(more)
        for query in queries:
            terms.update(query.constants, query.predicates)
            terms.update(filter(None, (self.kind(query, variable) for variable in query.links)))
        self.learn(terms)

    def name(self, term: Term) -> str:
        if isinstance(term, str):
            return self.labels.get(term) or readable(term)
        text = " ".join(term.text.split())
        text = text if len(text) <= _LONGEST_VALUE else text[: _LONGEST_VALUE - 1] + "…"
        return text if term.datatype else f"“{text}”"

    def names(self, terms: Iterable[Term], word: str = "and") -> str:
        return listed(list(dict.fromkeys(map(self.name, terms))), word)

    def verb(self, role: Role) -> str:
        return _IS if is_type(role) else verb(self.name(role.predicate), role.inverse)

    def kind(self, query: Query, variable: int) -> str | None:
        """A type of everything that the variable stands for."""
        first, *rest = map(self._facts.types, query.witnesses[variable])
        return main_types({"": sorted(first.intersection(*rest))}).get("")

    def noun(self, kind: str) -> str:
        """A class's name as it stands within a sentence."""
        name = self.name(kind)
        if name == readable(kind):
            return re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", name).lower()
        return name

    def is_vague(self, kind: Term) -> bool:
        return isinstance(kind, str) and self.noun(kind).lower() in _VAGUE + _BIOLOGY

    def is_person(self, kind: Term) -> bool:
        return isinstance(kind, str) and self.noun(kind).lower() in ("person", "human")

    def similarity(self, query: Query) -> str:
        size = len(query.witnesses[X])
        claims, several = _Telling(self, query, "them").claims(size > 1)
        subject = "Each" if not several else "Both" if size == 2 else "All"
        return _ended(f"{subject} {claims}")

    def difference(self, query: Query, unlike: Sequence[str]) -> str:
        group = query.witnesses[X]
        subject = self.names(group)
        telling = _Telling(self, query, "them" if len(group) > 1 else subject)
        claims, several = telling.claims(len(group) > 1)
        if len(group) > 1 and not several:
            subject = f"each of {subject}"
        return _ended(f"Unlike {self.names(unlike)}, {subject} {claims}")


class _Telling:
    """Walks a query from X, and says each atom once."""

    def __init__(self, wording: Wording, query: Query, pronoun: str) -> None:
        self._wording = wording
        self._query = query
        self._said: set[Atom] = set()
        self._met = {X: pronoun}

    def claims(self, several: bool) -> tuple[str, bool]:
        """(what is said of X, whether its verbs are plural)."""
        clauses = self._clauses(X)
        plurals = [None if text == _IS else plural_verb(text) for text, _ in clauses]
        if several and all(plurals):
            clauses = [(str(text), end) for text, (_, end) in zip(plurals, clauses, strict=True)]
        more = ", among others" if self._query.more else ""
        return _joined(clauses) + more, several and all(plurals)

    def _clauses(self, variable: int) -> list[tuple[str, str]]:
        """(verb phrase, object); those with the longest tails come last."""
        wording = self._wording
        values: dict[str, dict[str, None]] = {}
        for role, other in self._query.links[variable]:
            if isinstance(other, int):
                continue
            kind = is_type(role) and isinstance(other, str)
            name = with_article(wording.noun(str(other))) if kind else wording.name(other)
            values.setdefault(wording.verb(role), {})[name] = None
        verbs: dict[str, list[str]] = {}
        for text, names in values.items():
            verbs.setdefault(listed(list(names)), []).append(text)
        clauses = [(text, end) for end, texts in verbs.items() for text in merged(texts)]
        # One at a time, so that a ring is told once round: "a film written by their spouse".
        for _, other in self._query.links[variable]:
            if isinstance(other, int) and (roles := self._unsaid(variable, other)):
                clauses += self._about(other, {wording.verb(role): role for role in roles})
        return clauses

    def _about(self, variable: int, verbs: dict[str, Role]) -> list[tuple[str, str]]:
        *firsts, last = merged(list(verbs))
        if variable in self._met:
            return [(text, self._met[variable]) for text in verbs]
        wording = self._wording
        kind = wording.kind(self._query, variable)
        noun = wording.noun(kind) if kind and not wording.is_vague(kind) else ""
        person = wording.is_person(kind) if kind and noun else any(map(leads_to_person, verbs))
        self._met[variable] = f"that {'person' if person else noun or 'thing'}"
        head = "someone" if person else with_article(noun) if noun else "something"
        if tail := _joined(self._clauses(variable)):
            passive = re.match(r"was (\S+ed|written|shot|made) by ", tail) and " and " not in tail
            relative = tail[4:] if passive else f"{'who' if person else 'that'} {tail}"
            head = f"{head} {relative}"
        elif not (firsts or noun or person) and re.fullmatch(r"has \{\} as .+", last):
            return [("has {}", with_article(last.removeprefix("has {} as ")))]
        elif tail == "" and all(isinstance(w, Literal) for w in self._query.witnesses[variable]):
            return [("has {}", f"a value for {wording.names(r.predicate for r in verbs.values())}")]
        if all(text.endswith(" {}") for text in firsts):
            return [*((text, "") for text in firsts), (last, head)]
        return [(last, head), *((text, self._met[variable]) for text in firsts)]

    def _unsaid(self, variable: int, other: int) -> list[Role]:
        fresh = []
        for role, node in self._query.links[variable]:
            if node == other and atom(variable, role, other) not in self._said:
                self._said.add(atom(variable, role, other))
                fresh.append(role)
        return fresh


def _joined(clauses: Sequence[tuple[str, str]]) -> str:
    """An empty object is that of the next clause: "directed and wrote a film"."""
    parts = []
    for place, (text, end) in enumerate(clauses):
        noun = re.fullmatch(r"(has|have) \{\} as (.+)", text)
        if noun and re.search(r" (that|who|by) ", end):
            text = f"{noun[1]} as {noun[2]} {{}}"
        repeated = place + 1 < len(clauses) and clauses[place + 1][1] == end
        parts.append(filled(text, "" if repeated and text.endswith(" {}") else end).strip())
    return listed(parts)


def _ended(text: str) -> str:
    return text if text.endswith(".") else text + "."
