"""Queries that one group of entities answers and another does not.

None is given out before each of the others is known not to answer it.

They are the difference explanations of Petrova's Definition 4, for sets of entities. The relevant
ones follow Definition 5, counting predicates as well as constants.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from recap.compare.describing import Describer
from recap.compare.facts import in_order, is_type
from recap.compare.matching import Matcher, decide
from recap.compare.product import shared_roles
from recap.compare.query import MOST_PLANNED, Atom, Query, Step, X, atom
from recap.compare.reading import Reader
from recap.compare.telling import outwards, ranked, with_way
from recap.model.facts import Literal, Role, Term, is_blank

_VALUES_TRIED = 50
_VALUES_TOLD = 3
_MOST_COUNTED = 1_000
_DEEP_TRIED = 100
_DEEP_TOLD = 2
_MOST_TO_SHRINK = 400


def is_relevant(query: Query, similarity: Query) -> bool:
    return all(
        role.predicate in similarity.predicates or other in similarity.constants
        for _, role, other in query.atoms
    )


@dataclass
class Contrast:
    """`common` is the most specific query of the group; `similarity` decides what is relevant."""

    common: Query
    others: Sequence[str]
    similarity: Query
    reader: Reader
    describer: Describer

    def simple(self) -> list[Query]:
        """Differences that one fact or one short chain makes, the relevant ones first."""
        group = self.common.witnesses[X]
        deep = list(self._chains(group[0]) if len(group) == 1 else self._parts())
        direct = self._excluding(list(self._direct()))
        values = [value for query in (*deep, *direct) for value in query.constants]
        self.reader.count_neighbours(values[:_MOST_COUNTED])
        found = [*self._by_role(direct), *_varied(self._excluding(deep))]
        return sorted(found, key=self._standing)

    def combined(self, most: int) -> tuple[Query | None, bool]:
        """(a difference that takes several facts together, whether one of the others has all)."""
        common = self.common
        if len(common.links) > MOST_PLANNED:
            common = common.part(outwards(common, self.reader.facts)[:MOST_PLANNED])
        verdicts = decide([(common, other) for other in self.others], self.reader)
        if set(verdicts) != {False}:
            return None, True in verdicts and common is self.common
        parts = sorted(map(common.part, _independent_parts(common)), key=len)
        needed = (next((p for p in parts if self._misses(p, [o])), common) for o in self.others)
        query = common.part(each for part in needed for each in part.atoms)
        if len(query) <= _MOST_TO_SHRINK:
            for each in reversed(ranked(query, self.reader.facts)):
                smaller = query.part(a for a in query.atoms if a != each)
                if len(smaller) < len(query) and self._misses(smaller, self.others):
                    query = smaller
        return (query if len(query) <= most else None), False

    def _misses(self, query: Query, others: Sequence[str]) -> bool:
        matcher = Matcher(self.reader.facts, self.reader.run, 20_000)
        return all(matcher.answers(query, other) is False for other in others)

    def _excluding(self, queries: list[Query]) -> list[Query]:
        """Those that none of the others answers."""
        queries = [query for query in queries if not self.describer.has_helper(query)]
        size = len(self.others)
        verdicts = decide([(q, other) for q in queries for other in self.others], self.reader)
        return [
            query
            for place, query in enumerate(queries)
            if set(verdicts[place * size : (place + 1) * size]) == {False}
        ]

    def _direct(self) -> Iterator[Query]:
        facts = self.reader.facts
        values: dict[Role, list[Term]] = {}
        for role, value in self.common.links[X]:
            if isinstance(value, int) or (is_type(role) and self.describer.is_vague(value)):
                continue
            if not any(value in facts.values(other, role) for other in self.others):
                values.setdefault(role, []).append(value)
        for role, found in values.items():
            for value in sorted(found, key=self._prominence)[:_VALUES_TRIED]:
                yield Query([Atom(X, role, value)], self.common.witnesses)

    def _chains(self, entity: Term) -> Iterator[Query]:
        """What several of one entity's neighbours share: "directed a film of genre G"."""
        facts = self.reader.facts
        named = {entity, *self.others}
        uses: Counter[tuple[Role, Role, str]] = Counter()
        witness = {}
        if not self._is_deep:
            return
        for role in shared_roles(sorted(named, key=str), facts):
            if self.reader.run.should_stop():
                return
            if is_type(role) or facts.is_echo(role):
                continue
            for near in in_order(facts.values(entity, role)):
                for onward, ends in facts.around(near).items():
                    if not (onward.inverse or is_type(onward)):
                        chains = [(role, onward, e) for e in ends - named if isinstance(e, str)]
                        uses.update(chains)
                        witness.update(dict.fromkeys(chains, near))
        # A blank node can only be told by what it leads to, so there one is enough.
        telling = (chain for chain in uses if uses[chain] > 1 or is_blank(witness[chain]))
        best = sorted(telling, key=lambda c: (-uses[c], c))
        for role, onward, end in best[:_DEEP_TRIED]:
            witnesses = {X: (entity,), 1: (witness[role, onward, end],)}
            yield Query([Atom(X, role, 1), Atom(1, onward, end)], witnesses)

    @property
    def _is_deep(self) -> bool:
        return any(variable != X for variable, _, _ in self.similarity.atoms)

    def _parts(self) -> Iterator[Query]:
        common = self.common
        order = ranked(common, self.reader.facts)
        for each in [a for a in order if a.variable == X and isinstance(a.other, int)][
            :_DEEP_TRIED
        ]:
            yield common.part([each])
        for each in [a for a in order if a.variable != X][:_DEEP_TRIED]:
            yield common.part(with_way(common, each))

    def _by_role(self, direct: list[Query]) -> Iterator[Query]:
        """One query for each role, with its best known values."""
        groups: dict[Role, dict[Term, Atom]] = {}
        for query in direct:
            (value,) = query.constants
            (each,) = query.atoms
            groups.setdefault(each.role, {}).setdefault(value, each)
        told: set[frozenset[Term]] = set()
        for atoms in sorted(groups.values(), key=len, reverse=True):
            # "Unlike Bob, Ann married Bob" is told only for want of anything else.
            values = [value for value in atoms if value not in self.others] or list(atoms)
            best = sorted(values, key=self._prominence)[:_VALUES_TOLD]
            atoms = {value: atoms[value] for value in values}
            if frozenset(best) not in told:
                told.add(frozenset(best))
                more = len(atoms) > len(best)
                yield Query((atoms[value] for value in best), self.common.witnesses, more)

    def _prominence(self, value: Term) -> tuple[bool, bool, int, int, str]:
        facts = self.reader.facts
        members = sum(
            len(of) for role, of in facts.around(value).items() if is_type(role) and role.inverse
        )
        degree = facts.degrees.get(value, 0) if isinstance(value, str) else 0
        named = value in self.others
        return named, value not in self.similarity.constants, members, -degree, str(value)

    def _standing(self, query: Query) -> tuple[bool, bool, bool, bool, bool]:
        """Relevant first; of those, one about something that the similarity names too."""
        direct = {other for _, other in self.similarity.links[X]}
        return (
            not is_relevant(query, self.similarity),
            query.constants <= set(self.others),
            not query.constants & direct,
            len(query.links) > 1,
            all(isinstance(value, Literal) for value in query.constants),
        )


def _varied(queries: list[Query]) -> list[Query]:
    """The first few, no two of which start by the same role or name the same thing."""
    told: set[object] = set()
    kept: list[Query] = []
    for query in queries:
        news = {*(role for role, _ in query.links[X]), *query.constants}
        if not news & told and len(kept) < _DEEP_TOLD:
            told |= news
            kept.append(query)
    return kept


def _independent_parts(query: Query) -> Iterator[list[Atom]]:
    def atoms(step: Step) -> list[Atom]:
        own = [atom(step.variable, role, other) for role, other in step.links]
        return own + [each for branch in step.branches for each in atoms(branch)]

    yield from ([atom(X, role, other)] for role, other in query.plan.links)
    yield from map(atoms, query.plan.branches)
