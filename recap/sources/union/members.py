"""What a union asks of one graph beyond the read interface, under that graph's own IRIs."""

from collections.abc import Collection
from copy import copy
from dataclasses import replace
from functools import cached_property
from typing import Generic, Self, TypeVar

import numpy as np

from recap.model.arrays import Mask
from recap.model.facts import Edge
from recap.run import Run
from recap.sources.base import Source
from recap.sources.files import LocalSource, joining
from recap.sources.files.table import TripleTable
from recap.sources.rules import EdgeRule
from recap.sources.union.tables import table_of
from recap.vocabulary import SAME_AS

S = TypeVar("S", bound=Source, covariant=True)


class Member(Generic[S]):
    """Built on the read interface. Files and endpoints have quicker ways."""

    def __init__(self, source: S) -> None:
        self.source = source
        self.name = source.name
        self._own = source.rule

    def under(self, rule: EdgeRule, usual: EdgeRule) -> Self:
        """With the union's `rule` on top of its own. `usual` is the union's rule as opened."""
        own = self._own
        view = copy(self)
        view.source = self.source.under(
            replace(
                rule,
                noise=rule.noise.plus(own.noise.entries - usual.noise.entries),
                followed=rule.followed.plus(own.followed.entries - usual.followed.entries),
                ignored=rule.ignored.plus(own.ignored.entries - usual.ignored.entries),
                allowed=own.allowed if rule.allowed == usual.allowed else rule.allowed,
            )
        )
        return view

    @property
    def redirecting(self) -> tuple[str, ...]:
        """The predicates, besides owl:sameAs, that join its entities."""
        return ()

    def redirected(self, iris: Collection[str], run: Run) -> set[str]:
        """Those that only lead to another IRI, which is then the one to go by."""
        return set()

    def links(self, iris: Collection[str], run: Run) -> list[tuple[str, str]]:
        """The owl:sameAs links and the redirects at these IRIs, in either direction."""
        found = self.source.triples(run, subjects=iris, predicates=[SAME_AS])
        found += self.source.triples(run, predicates=[SAME_AS], objects=iris)
        return [(one, other) for one, _, other in found if isinstance(other, str)]

    def described(self, iris: Collection[str], run: Run) -> set[str]:
        """Those that are the subject or object of something other than owl:sameAs."""
        subjects = {s for s, p, _ in self.source.triples(run, subjects=iris) if p != SAME_AS}
        pointing = self.source.triples(run, objects=set(iris) - subjects)
        return subjects | {str(o) for _, p, o in pointing if p != SAME_AS}

    def favoured(self, iris: Collection[str], run: Run) -> list[set[str]]:
        """Those that an entity may go by: its IRI comes from the first set that has one."""
        return [self.described(iris, run)]

    def between(self, some: Collection[str], others: Collection[str], run: Run) -> list[Edge]:
        """The edges from one set to the other, in either direction."""
        return self.source.between(some, others, run)

    def whole(self, most: int, run: Run) -> TripleTable | None:
        """All its triples, unless that means downloading more than `most`."""
        triples = self.source.triples(run, limit=most + 1)
        return table_of(triples) if len(triples) <= most else None

    def report_doubts(self, run: Run) -> None:
        """At the end of a question, record what it has come to know that it lacks."""


class FileMember(Member[LocalSource]):
    def __init__(self, source: LocalSource) -> None:
        super().__init__(source)
        self.table = source.table
        self._described = joining.described_in(self.table)

    @property
    def redirecting(self) -> tuple[str, ...]:
        return () if self.source.as_stored else self.source.vocabulary.giving("redirect")

    def redirected(self, iris: Collection[str], run: Run) -> set[str]:
        return {iri for iri, at in self.table.iris.find(iris).items() if self._redirected[at]}

    def links(self, iris: Collection[str], run: Run) -> list[tuple[str, str]]:
        table, linking = self.table, [SAME_AS, *self.redirecting]
        rows = np.concatenate([table.rows(iris, linking), table.rows(None, linking, iris)])
        sure = self._redirected[table.subject[rows]].tolist()
        return [
            (s, o)
            for (s, p, o), redirects in zip(table.triples(rows), sure, strict=True)
            if isinstance(o, str) and (redirects or p == SAME_AS)
        ]

    def described(self, iris: Collection[str], run: Run) -> set[str]:
        return {iri for iri, at in self.table.iris.find(iris).items() if self._described[at]}

    def between(self, some: Collection[str], others: Collection[str], run: Run) -> list[Edge]:
        graph = self.source.adjacency
        scanned, wanted = sorted(
            map(self.table.numbers, (some, others)), key=lambda side: int(graph.degrees(side).sum())
        )
        owner, steps, ends = graph.walk(scanned)
        hit = np.isin(ends, wanted)
        return graph.edges(scanned[owner[hit]], steps[hit], ends[hit])

    def whole(self, most: int, run: Run) -> TripleTable:
        return self.table

    @cached_property
    def _redirected(self) -> Mask:
        marks = np.zeros(len(self.table.iris), dtype=np.bool_)
        marks[joining.redirects(self.table, self.redirecting)[0]] = True
        return marks
