"""A small query as a description, which `recap.wording` puts into words."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import filterfalse

from recap.compare.comparison import Aspect
from recap.compare.facts import Facts, is_type, reverse
from recap.compare.query import Atom, Query, X, atom, triple
from recap.model.facts import Edge, Fact, Literal, Role, Term, is_blank
from recap.model.glossary import USUAL_TELLING, Glossary
from recap.model.ledger import Ledger
from recap.model.text import listed
from recap.run import Run
from recap.sources.base import Source
from recap.sources.ledgers import ledger_of, scope_of
from recap.wording.descriptions import IS, Said, Thing, can_be_plural, claims, value_text
from recap.wording.kinds import main_types, nouns_of, sorts_of
from recap.wording.paths import ended
from recap.wording.phrases import with_article
from recap.wording.qualifiers import each_in_brief
from recap.wording.reading import read_declared, senses_of, with_entities
from recap.wording.senses import sense_of
from recap.wording.tenses import tense_of
from recap.wording.words import Words


class Describer:
    """Holds the names that have been read. Nothing that is found depends on their words."""

    def __init__(self, source: Source, facts: Facts, run: Run) -> None:
        self.labels: dict[str, str] = {}
        self.words = Words(self.labels, Glossary())
        self._source = source
        self._facts = facts
        self._run = run

    def learn(
        self,
        asked: Sequence[str],
        queries: Sequence[Query],
        values: Iterable[Term],
        table: Sequence[Aspect],
    ) -> None:
        """Read the words and the facts for these queries and this table, and names for `values`."""
        source, facts = self._source, self._facts
        ledger = self._ledger(asked, queries, table)
        values = [*values, *(v for row in table for cell in row.cells for v in cell.values)]
        roles = [facts.twins.standing_for(row.predicate) for row in table]
        terms = {*asked, *values, *(constant for query in queries for constant in query.constants)}
        named = {term for term in terms if isinstance(term, str)}
        roles = [*roles, *(each.role for query in queries for each in query.atoms)]
        forms = {form.predicate for role in roles for form in facts.twins.stored_as(role)}
        types = {entity: kinds for entity in named if (kinds := facts.types(entity))}
        kinds = {kind for query in queries for v in query.links if (kind := self._kind(query, v))}
        kinds.update(main_types(types, source.vocabulary).values())
        self.labels.update(source.labels(sorted(named | forms | kinds | ledger.terms()), self._run))
        met = facts.twins.predicates
        senses = senses_of(source, met, self.labels, read_declared(source, met, self._run))
        classes = {term for term in named if facts.is_class(term)}
        glossary = with_entities(
            Glossary(senses=senses), source, named - classes, asked, self.labels, types, self._run
        )
        nouns = {k: nouns_of(k, self.labels[k], source.vocabulary) for k in sorted(kinds | classes)}
        self.words = Words(self.labels, replace(glossary, nouns=nouns), ledger, scope_of(source))

    def _ledger(
        self, asked: Sequence[str], queries: Sequence[Query], table: Sequence[Aspect]
    ) -> Ledger:
        def edges() -> set[Edge]:
            said = [triple for query in queries for triple in query.evidence(self._facts)]
            said += [
                triple(entity, Role(row.predicate, row.inverse), value)
                for row in table
                for entity, cell in zip(asked, row.cells, strict=True)
                for value in cell.values
            ]
            return {edge for s, p, o in said for edge in self._link(s, self._standing(p), o)}

        ledger = ledger_of(self._source, edges, self._run)
        if ledger.qualified:
            ledger.read(edges())
        return ledger

    def _standing(self, predicate: str) -> Role:
        return self._facts.twins.standing_for(predicate)

    def _link(self, near: Term, role: Role, far: Term) -> list[Edge]:
        """The edges that state it."""
        stored = (triple(near, form, far) for form in self._facts.forms(near, role, far))
        entities = isinstance(near, str) and isinstance(far, str)
        return [Edge(s, p, str(o)) for s, p, o in stored] if entities else []

    def _behind(self, near: Term, role: Role, far: Term) -> Sequence[Fact]:
        link = self._link(near, role, far) if self.words.ledger.qualified else []
        return self.words.facts(link[0], link) if link else ()

    def with_remarks(self, row: Aspect, asked: Sequence[str]) -> Aspect:
        """With the dates of its values."""
        role = self._standing(row.predicate)
        role = reverse(role) if row.inverse else role
        cells = []
        for entity, cell in zip(asked, row.cells, strict=True):
            links = (self._link(entity, role, value) for value in cell.values)
            remarks = tuple(self._remark(role, link) for link in links)
            cells.append(replace(cell, remarks=remarks) if any(remarks) else cell)
        return replace(row, cells=tuple(cells))

    def _remark(self, role: Role, link: Sequence[Edge]) -> str:
        untimed = not link or (is_type(role) and not self.words.facts(link[0]))
        return "" if untimed else self.words.remark(link[0], link)

    def is_vague(self, kind: Term) -> bool:
        return isinstance(kind, str) and self._source.vocabulary.has_mark(kind, "vague")

    def is_person(self, kind: Term) -> bool:
        """Whether it says no more than that its members are people."""
        noun = isinstance(kind, str) and nouns_of(kind, "", self._source.vocabulary)[0]
        return noun in ("person", "human")

    def has_helper(self, query: Query) -> bool:
        """Whether it is about a node that only holds other facts together."""
        inner = (w for variable in query.links if variable != X for w in query.witnesses[variable])
        # A blank node cannot be named, but what lies behind it is what the entity has.
        return any(map(self.is_helper, (*query.constants, *filterfalse(is_blank, inner))))

    def says_nothing(self, term: Term) -> bool:
        return self.is_helper(term) or (self._facts.is_class(term) and self.is_vague(term))

    def is_weak(self, role: Role) -> bool:
        return sense_of(role.predicate, "", self._source.vocabulary).telling < USUAL_TELLING

    def is_helper(self, term: Term) -> bool:
        return isinstance(term, str) and self._source.vocabulary.has_mark(term, "helper")

    def names(self, entities: Iterable[str]) -> str:
        return listed(list(map(self.words.mentions(), entities)))

    def similarity(self, query: Query) -> str:
        said, size = self._said(query, ()), len(query.witnesses[X])
        several = size > 1 and can_be_plural(said)
        everyone = "Both" if size == 2 else "All"
        subject = everyone if several else "Each"
        return ended(f"{subject} {claims(said, several=several)}{_more(query)}")

    def difference(self, query: Query, unlike: Sequence[str]) -> str:
        group = [str(entity) for entity in query.witnesses[X]]
        said, subject = self._said(query, unlike), self.names(group)
        several = len(group) > 1 and can_be_plural(said)
        if len(group) > 1 and not several:
            subject = f"each of {subject}"
        told = claims(said, several=several)
        return ended(f"Unlike {self.names(unlike)}, {subject} {told}{_more(query)}")

    def _said(self, query: Query, unlike: Sequence[str]) -> list[Said]:
        """Each variable is brought in by the one nearer to X, so no clause leads back to X."""
        things = {variable: self._thing(query, variable) for variable in query.parents}
        told: set[Atom] = set()
        met: set[int] = set()

        def describe(variable: int) -> None:
            met.add(variable)
            values: dict[str, list[str]] = {}
            onward: dict[int, list[str]] = {}
            for role, other in query.links[variable]:
                if (each := atom(variable, role, other)) in told:
                    continue
                if isinstance(other, int) and other not in met and query.parents[other] != variable:
                    continue
                told.add(each)
                verb = self._verb(query, variable, role, other, unlike)
                if isinstance(other, int):
                    onward.setdefault(other, []).append(verb)
                else:
                    values.setdefault(verb, []).append(self._value(query, variable, role, other))
            verbs: dict[tuple[str, ...], list[str]] = {}
            for verb, names in values.items():
                verbs.setdefault(tuple(dict.fromkeys(names)), []).append(verb)
            said = things[variable].said
            said += [Said(own, names) for names, own in verbs.items()]
            for other, own in onward.items():
                if other in met:
                    said.append(Said(own, ["itself" if other == variable else things[other].again]))
                else:
                    said.append(Said(own, thing=things[other]))
                    describe(other)

        describe(X)
        return things[X].said

    def _value(self, query: Query, variable: int, role: Role, value: Term) -> str:
        if isinstance(value, Literal):
            return value_text(value)
        words, near = self.words, query.witnesses[variable]
        name = with_article(words.nouns(value)[0]) if is_type(role) else words.mentions()(value)
        if not (words.ledger.qualified or words.scope.marks_undated):
            return name
        links = [self._link(one, role, value) for one in near]
        if variable != X:  # It stands for someone else each time, who has no name here.
            alike = {self._remark(role, link) for link in links}
            return name + (each_in_brief({"": alike.pop()}, apart=False) if len(alike) == 1 else "")
        whose = map(str, query.witnesses[X])
        remarks = {words.label(e): self._remark(role, k) for e, k in zip(whose, links, strict=True)}
        apart = words.ledger.concurrent([link[0] for link in links if link]) is False
        return name + each_in_brief(remarks, apart)

    def _verb(
        self, query: Query, variable: int, role: Role, other: int | Term, unlike: Sequence[str]
    ) -> str:
        words, facts = self.words, self._facts
        near = query.witnesses[variable]
        far = query.witnesses[other] if isinstance(other, int) else [other] * len(near)
        tense = tense_of(self._behind(one, role, two) for one, two in zip(near, far, strict=True))
        if is_type(role) and isinstance(other, str):
            return tense.of(IS)
        best = [
            min(facts.forms(one, role, two), key=lambda form: words.precedence(form.predicate))
            for one, two in zip(near, far, strict=True)
        ]
        # The words must be true of each, so one whose fact says less decides.
        form = max(best, key=lambda form: words.says_less(form.predicate))
        sense = words.sense(form.predicate)
        # Under a raw key, a number is often a count: "children 3".
        if isinstance(far[0], Literal) and (sense.phrase.unsure or (sense.raw and far[0].datatype)):
            return words.value_verb(form.predicate)
        sort = self._sort(near)
        titled = words.sort(other) if isinstance(other, str) else ""
        verb = words.verb(form, sort, self._sort(far) or titled)
        rivals = {r for o in unlike for r in facts.roles(o)} if variable == X else facts.all_roles()
        alike = [r for r in rivals if unlike and r != role and words.verb(r, sort) == verb]
        alike = [r for r in alike if words.same_role(r) != words.same_role(role)]
        return tense.of(words.verb_unlike(form, alike) if alike else verb)

    def _thing(self, query: Query, variable: int) -> Thing:
        witnesses = query.witnesses[variable]
        if all(isinstance(witness, Literal) for witness in witnesses):
            return Thing("value")
        kind = self._kind(query, variable)
        noun = self.words.nouns(kind)[0] if kind and not self.words.lacks_noun(kind) else ""
        implied = (self.words.sort_in(role) for role, _ in query.links[variable])
        sort = self._sort(witnesses) or next(filter(None, implied), "")
        return Thing(noun or sort, person=sort == "person" or noun == "person")

    def _kind(self, query: Query, variable: int) -> str | None:
        """A type of everything that the variable stands for."""
        first, *rest = map(self._facts.types, query.witnesses[variable])
        return main_types({"": first.intersection(*rest)}, self._source.vocabulary).get("")

    def _sort(self, terms: Sequence[Term]) -> str:
        types = {str(place): self._facts.types(term) for place, term in enumerate(terms)}
        sorts = sorts_of(types, self._source.vocabulary)
        return sorts["0"] if len(sorts) == len(terms) and len({*sorts.values()}) == 1 else ""


def _more(query: Query) -> str:
    return ", among others" if query.more else ""
