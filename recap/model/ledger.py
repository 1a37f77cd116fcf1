"""The facts behind the edges of one answer."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import filterfalse
from typing import Any, NamedTuple, TypeAlias

from msgspec import Struct

from recap.model.facts import Edge, Fact, Standing

Facts: TypeAlias = tuple[Fact, ...]
_Days: TypeAlias = list[tuple[float, float]]


class Unread(NamedTuple):
    """Facts that cost nothing until they are shown: the edges, and how to read and name them."""

    edges: Callable[[], Iterable[Edge]]
    facts: Callable[[Sequence[Edge]], Mapping[Edge, Facts]]
    labels: Callable[[set[str]], Mapping[str, str]]


class StoredLedger(Struct, omit_defaults=True):
    """A ledger inside saved work."""

    document: str = ""
    facts: list[Fact] = []
    labels: dict[str, str] = {}


class Ledger:
    """Holds only what is more than a bare triple of `document`. Threads may share it.

    Unless it is `qualified`, its facts differ from bare triples only in their evidence.
    """

    def __init__(
        self, document: str = "", *, qualified: bool = False, unread: Unread | None = None
    ) -> None:
        self.document = document
        self.qualified = qualified
        self.labels: dict[str, str] = {}
        """Names for the qualifiers."""
        self._facts: dict[Edge, Facts] = {}
        self._days: dict[Edge, _Days] = {}
        self._unread = unread
        self._read: set[Edge] = set()

    def __bool__(self) -> bool:
        return bool(self._facts or self._unread)

    def __getstate__(self) -> dict[str, Any]:
        return {"stored": self.stored()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(vars(Ledger()))
        self.restore(state["stored"])

    def add(self, facts: Mapping[Edge, Facts]) -> None:
        for edge, own in facts.items():
            if own and own != (Fact.plain(edge, self.document),):
                self._facts[edge] = own

    def read(self, edges: Iterable[Edge]) -> None:
        """Saves time before many calls of `of`."""
        if self._unread and (fresh := list(filterfalse(self._read.__contains__, set(edges)))):
            self.add(self._unread.facts(fresh))
            if unnamed := self.terms(fresh) - self.labels.keys():
                self.labels.update(self._unread.labels(unnamed))
            self._read.update(fresh)

    def of(self, edge: Edge) -> Facts:
        """Those that make the edge, by date, then any that deny it."""
        self.read([edge])
        if edge in self._facts or not self.document:
            return self._facts.get(edge) or (Fact(edge),)
        return (Fact.plain(edge, self.document),)

    def is_plain(self, edge: Edge) -> bool:
        self.read([edge])
        return edge not in self._facts

    def qualifying(self, edge: Edge) -> Facts:
        """For words and pictures: none if there is nothing to say of the edge."""
        return self.of(edge) if self.qualified and not self.is_plain(edge) else ()

    def terms(self, edges: Iterable[Edge] | None = None) -> set[str]:
        """The IRIs in the qualifiers of these edges, or of all, as far as they have been read."""
        return {
            term
            for edge in (self._facts if edges is None else edges)
            for fact in self._facts.get(edge, ())
            for qualifier in fact.qualifiers
            for term in qualifier[1:]
            if isinstance(term, str)
        }

    def concurrent(self, edges: Sequence[Edge]) -> bool | None:
        """Whether all could have held on one day. None unless two of them are dated throughout."""
        dated = [days for edge in edges if (days := self._days_of(edge))] if self.qualified else []
        if len(dated) < 2:
            return None
        common = dated[0]
        for days in dated[1:]:
            common = _common(common, days)
        return bool(common)

    def stored(self) -> StoredLedger:
        if self._unread:
            self.read(self._unread.edges())
        facts = [fact for _, own in sorted(self._facts.items()) for fact in own]
        return StoredLedger(self.document, facts, dict(sorted(self.labels.items())))

    def restore(self, stored: StoredLedger) -> None:
        by_edge = defaultdict(list)
        for fact in stored.facts:
            by_edge[fact.edge].append(fact)
        self.document, self.labels = stored.document, stored.labels
        self.qualified = any(fact.is_qualified for fact in stored.facts)
        self.add({edge: tuple(own) for edge, own in by_edge.items()})

    def extended(self, more: StoredLedger) -> "Ledger":
        """A copy that also has the facts of other edges."""
        other = Ledger()
        other.restore(more)
        both = Ledger(
            self.document, qualified=self.qualified or other.qualified, unread=self._unread
        )
        both.labels, both._read = other.labels | self.labels, self._read | other._facts.keys()
        both.add(other._facts | self._facts)
        return both

    def _days_of(self, edge: Edge) -> _Days:
        """Sorted spans that do not touch; none if it may have held at any time."""
        if edge not in self._days:
            periods = [fact.period for fact in affirmed(self.qualifying(edge))]
            spans = sorted((period.first_day, period.last_day) for period in periods)
            days: _Days = []
            for first, last in spans if all(period.dated for period in periods) else ():
                if days and first <= days[-1][1]:
                    days[-1] = (days[-1][0], max(last, days[-1][1]))
                else:
                    days.append((first, last))
            self._days[edge] = days
        return self._days[edge]


def affirmed(facts: Iterable[Fact]) -> list[Fact]:
    return [fact for fact in facts if fact.standing is not Standing.NEGATED]


def _common(some: _Days, others: _Days) -> _Days:
    common: _Days = []
    reach = -math.inf
    for first, last in sorted(some + others):
        if first <= reach:
            common.append((first, min(last, reach)))
        reach = max(reach, last)
    return common
