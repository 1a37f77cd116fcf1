"""What a union asks of one graph beyond the read interface, under that graph's own IRIs."""

from abc import ABC, abstractmethod
from collections.abc import Collection
from copy import copy
from typing import Generic, Self, TypeVar

import numpy as np

from recap.model.arrays import Mask
from recap.model.facts import Edge
from recap.run import Run
from recap.sources import vocabulary as v
from recap.sources.base import Source
from recap.sources.files import LocalSource
from recap.sources.files.table import TripleTable
from recap.sources.rules import EdgeRule

S = TypeVar("S", bound=Source, covariant=True)


class Member(ABC, Generic[S]):
    def __init__(self, source: S) -> None:
        self.source = source
        self.name = source.name
        self._own = source.rule

    def under(self, rule: EdgeRule, usual: EdgeRule) -> Self:
        """With the union's `rule` on top of its own. `usual` is the union's rule as opened."""
        own = self._own
        view = copy(self)
        view.source = self.source.under(
            EdgeRule(
                rule.noise.plus(own.noise.entries - usual.noise.entries),
                rule.followed.plus(own.followed.entries - usual.followed.entries),
                rule.ignored.plus(own.ignored.entries - usual.ignored.entries),
                own.allowed if rule.allowed == usual.allowed else rule.allowed,
            )
        )
        return view

    @abstractmethod
    def links(self, iris: Collection[str], run: Run) -> list[tuple[str, str]]:
        """The owl:sameAs links at these IRIs, in either direction."""

    @abstractmethod
    def described(self, iris: Collection[str], run: Run) -> set[str]:
        """Those that are the subject or object of something other than owl:sameAs."""

    @abstractmethod
    def between(self, some: Collection[str], others: Collection[str], run: Run) -> list[Edge]:
        """The edges from one set to the other, in either direction."""

    @abstractmethod
    def whole(self, most: int, run: Run) -> TripleTable | None:
        """All its triples, unless that means downloading more than `most`."""


class FileMember(Member[LocalSource]):
    def __init__(self, source: LocalSource) -> None:
        super().__init__(source)
        self.table = source._table
        self._described = described_in(self.table)

    def links(self, iris: Collection[str], run: Run) -> list[tuple[str, str]]:
        table, same = self.table, [v.SAME_AS]
        rows = np.concatenate([table.rows(iris, same), table.rows(None, same, iris)])
        return [(s, o) for s, _, o in table.triples(rows) if isinstance(o, str)]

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


def described_in(table: TripleTable) -> Mask:
    """For each IRI, whether it is the subject or object of something other than owl:sameAs."""
    same = table.iris.find([v.SAME_AS]).get(v.SAME_AS, -1)
    marks = np.zeros(len(table.iris) + 1, dtype=np.bool_)
    for rows in ((table.subject, table.predicate, table.object), table.blank_rows.T):
        stated = rows[1] != same
        for nodes in (rows[0], rows[2]):
            marks[np.minimum(nodes[stated], len(table.iris))] = True
    return marks[:-1]
