"""One comparison, from the first read to the last sentence."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from recap.compare.comparison import Comparison, Difference, Finding, NoDifference, Similarity
from recap.compare.core import core
from recap.compare.describing import Describer
from recap.compare.differences import Contrast, is_relevant
from recap.compare.digest import digest
from recap.compare.facts import Facts, is_type
from recap.compare.matching import MOST_LISTED, answers
from recap.compare.product import product
from recap.compare.query import MOST_PLANNED, Query
from recap.compare.reading import Reader
from recap.compare.shortfalls import Limits, Shortfalls
from recap.compare.sparql import sparql
from recap.compare.table import aspects
from recap.compare.telling import claims, outwards, ranked, trimmed
from recap.model.answer import Cause
from recap.model.facts import Role, is_blank
from recap.run import Run
from recap.sources.base import Source

_MOST_MATCHES = 100
_TRIMMED = 0.4
"""Of `max_patterns`. A query that is an approximation anyway had better be a short one."""
_AFTER_STOP = 1_000
"""Atoms that can still be put into words in no time."""
_MOST_COUNTED = 2_000
_LARGE = 3_000
"""Atoms from which the core takes seconds."""

_Group = tuple[str, ...]


class _Common(NamedTuple):
    """A group's most specific query; if not `whole`, only one that they all answer."""

    query: Query
    whole: bool
    minimal: bool


def compare(
    source: Source, entities: _Group, unlike: _Group, limits: Limits, search: Run, run: Run
) -> Comparison:
    """Names are read on `run`, so that there is time for them when `search` has run out."""
    return _Comparer(source, limits, search, run).compare(entities, unlike)


class _Comparer:
    def __init__(self, source: Source, limits: Limits, search: Run, run: Run) -> None:
        self._source = source
        self._limits = limits
        self._run = search
        self._shortfalls = Shortfalls(limits, search)
        self._facts = Facts()
        self._describer = Describer(source, self._facts, run)
        self._reader = self._fresh_reader(0.6)
        self._commons: dict[_Group, _Common] = {}

    def compare(self, entities: _Group, unlike: _Group) -> Comparison:
        everyone = (*entities, *unlike)
        alike = entities if len(entities) > 1 else everyone
        self._run.report("Reading the entities")
        self._reader.read_named(everyone)
        self._run.report("Finding what they share")
        common = self._common(alike)
        shown, parts, exact = self._shown(common)

        self._run.report("Finding what tells them apart")
        contrasts = [
            (group, others, *self._differences(group, others, shown))
            for group, others in _sides(entities, unlike)
        ]
        table = aspects(everyone, self._facts, self._describer.says_nothing)
        patterns = shown.patterns(self._facts, outwards(shown, self._facts))
        self._run.report("Finding other entities that match")
        matches, all_matches = self._matches(shown, alike)
        self._shortfalls.conclude()

        queries = [shown, *parts, *(query for _, _, found, _ in contrasts for query in found)]
        self._describer.learn(everyone, queries, matches[:_MOST_MATCHES], table)
        differences = [
            self._difference(query, group, others, shown)
            for group, others, found, _ in contrasts
            for query in found
        ]
        return Comparison(
            entities=entities,
            unlike=unlike,
            depth=self._limits.depth,
            similarity=Similarity(
                entities=alike,
                query=sparql(shown, self._facts.twins.stored_as) if shown else None,
                patterns=patterns,
                findings=tuple({f.sentence: f for f in map(self._finding, parts)}.values()),
                exact=exact,
                matches=tuple(matches[:_MOST_MATCHES]),
                match_count=len(matches),
                all_matches=all_matches,
            ),
            differences=tuple(sorted(differences, key=lambda found: not found.relevant)),
            no_difference=tuple(
                self._no_difference(group, others, proven)
                for group, others, found, proven in contrasts
                if not found
            ),
            aspects=tuple(self._describer.with_remarks(row, everyone) for row in table),
            evidence=tuple(
                dict.fromkeys(t for query in queries for t in query.evidence(self._facts))
            ),
            labels=self._describer.labels,
            glossary=self._describer.words.glossary,
            ledger=self._describer.words.ledger,
        )

    def _fresh_reader(self, share: float) -> Reader:
        """Each stage has its own budget of facts and share of the time that is left."""
        limits = self._limits
        return Reader(
            self._source, self._facts, limits.budget, self._run.part(share), limits.inward
        )

    def _common(self, group: _Group) -> _Common:
        if group not in self._commons:
            reader = self._fresh_reader(0.5) if self._commons else self._reader
            # One entity's own facts are the most that can be said of it, at any depth.
            made = product(group, self._limits.depth if len(group) > 1 else 1, reader)
            self._shortfalls.of_product(made, alone=len(group) == 1)
            query = made.query
            whole = not (made.own_cut or made.unread or made.sampled)
            if len(query) > _AFTER_STOP and self._run.should_stop():
                query, whole = query.part(query.atoms[:_AFTER_STOP]), False
            query, whole, minimal = self._reduced(query, whole)
            whole = whole and self._source.loading.complete
            self._commons[group] = _Common(query.one_way(self._facts), whole, minimal)
        return self._commons[group]

    def _reduced(self, query: Query, whole: bool) -> _Common:
        """The core, or that of its digest where the most specific query cannot be shown anyway."""
        if len(query.links) == 1:
            return _Common(query, whole, True)
        if len(query) > _LARGE and not (whole and self._limits.strict):
            small, minimal = core(digest(query), self._facts, self._run.part(0.5))
            if not whole or len(small.one_way(self._facts)) > self._limits.max_patterns:
                return _Common(small, False, minimal)
        query, minimal = core(query, self._facts, self._run.part(0.5))
        return _Common(query, whole, minimal)

    def _shown(self, common: _Common) -> tuple[Query, list[Query], bool]:
        """(the similarity query to print, its parts to tell, whether it is exact)."""
        query, most = common.query, self._limits.max_patterns
        named = (a for a in query.atoms if not is_type(a.role))
        nearest = dict.fromkeys(each.other for each in named if not isinstance(each.other, int))
        self._fresh_reader(0.3).count_neighbours(islice(nearest, _MOST_COUNTED))
        order = ranked(query, self._facts)
        parts = list(islice(claims(query, order, self._describer), self._limits.top))
        minimal = common.minimal
        if len(query) > most or len(query.links) > MOST_PLANNED:
            small = trimmed(query, order, parts, max(min(most, 10), int(most * _TRIMMED)))
            query, minimal = core(small, self._facts, Run())
            self._shortfalls.trimmed(len(query), len(common.query))
        elif not minimal:
            self._shortfalls.not_minimal()
        return query, parts, common.whole and minimal and query is common.query

    def _differences(self, group: _Group, others: _Group, shown: Query) -> tuple[list[Query], bool]:
        """(the differences, whether it is known that there are none)."""
        common = self._common(group)
        if not common.query:
            return [], common.whole
        contrast = Contrast(common.query, others, shown, self._fresh_reader(0.4), self._describer)
        if found := contrast.simple():
            return found[: self._limits.top], False
        query, matched = contrast.combined(self._limits.max_patterns)
        if query and not self._describer.has_helper(query):
            return [query], False
        if query:  # Only helper nodes differ.
            return [], False
        if not (matched and common.whole) and self._run.complete:
            self._run.gap(Cause.BUDGET, "It could not be settled whether a difference exists.")
        return [], matched and common.whole

    def _matches(self, query: Query, alike: _Group) -> tuple[list[str], bool]:
        if not query:
            return [], True
        reader = self._fresh_reader(1.0)
        forms = _forms(query, self._facts)
        found, whole = answers(query, reader)
        # Reading may have met another twin, which the query then names too.
        if whole and _forms(query, self._facts) != forms:
            found, whole = answers(query, reader)
        if not whole and len(found) >= MOST_LISTED:
            self._shortfalls.matches_uncounted(MOST_LISTED)
        elif not whole and reader.run.complete:
            self._shortfalls.matches_unchecked()
        found = [e for e in found if not (is_blank(e) and self._describer.is_helper(e))]
        reader.count_neighbours(found[:_MOST_COUNTED])
        degrees = self._facts.degrees
        return sorted(set(found) - set(alike), key=lambda e: (-degrees.get(e, 0), e)), whole

    def _finding(self, query: Query) -> Finding:
        sentence = self._describer.similarity(query)
        text = sparql(query, self._facts.twins.stored_as)
        return Finding(sentence=sentence, query=text, patterns=query.patterns(self._facts))

    def _difference(self, query: Query, group: _Group, others: _Group, shown: Query) -> Difference:
        used = {fact.predicate for fact in query.evidence(self._facts)}

        def forms(role: Role) -> list[Role]:
            """The group's own: the others were not checked against twins met later."""
            return [form for form in self._facts.twins.stored_as(role) if form.predicate in used]

        return Difference(
            sentence=self._describer.difference(query, others),
            query=sparql(query, forms, without_blanks=True),
            patterns=query.patterns(self._facts),
            entities=group,
            unlike=others,
            relevant=is_relevant(query, shown),
        )

    def _no_difference(self, group: _Group, others: _Group, proven: bool) -> NoDifference:
        these, those = self._describer.names(group), self._describer.names(others)
        either = those if len(others) == 1 else f"one of {those}"
        ledger = self._describer.words.ledger
        aside = " Dates and other qualifiers are not compared." * ledger.qualified
        if not proven:
            text = (
                f"Nothing was found that sets {these} apart from {those}. There may be something."
            )
        elif len(group) == 1:
            text = f"Nothing sets {these} apart: all that is said of it is also said of {either}."
        else:
            text = (
                f"Nothing sets {these} apart at depth {self._limits.depth}: "
                f"all that they share is also true of {either}."
            )
        return NoDifference(entities=group, unlike=others, proven=proven, sentence=text + aside)


def _forms(query: Query, facts: Facts) -> list[list[Role]]:
    return [facts.twins.stored_as(each.role) for each in query.atoms]


def _sides(entities: _Group, unlike: _Group) -> Iterator[tuple[_Group, _Group]]:
    if unlike:
        yield from ((entities, unlike), (unlike, entities))
    else:
        yield from (((one,), tuple(e for e in entities if e != one)) for one in entities)
