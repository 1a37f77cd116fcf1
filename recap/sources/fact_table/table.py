"""Looking up the facts of edges: in bulk for filters, and as objects for what is shown."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from recap.model.arrays import (
    Arrays,
    Ints,
    Mask,
    distinct,
    group_rows,
    matches,
    pair_keys,
    spans_of,
)
from recap.model.facts import (
    Edge,
    Evidence,
    Fact,
    Literal,
    Meaning,
    Qualifier,
    Standing,
    Term,
    Triple,
)
from recap.model.periods import FIRST_DAY, LAST_DAY, Moment, Period
from recap.model.timeline import Timeline
from recap.sources.fact_table.packing import Entries, index
from recap.sources.fact_table.records import ASSERTED, STANDINGS, Flag, Kind
from recap.sources.fact_table.values import moment_of
from recap.sources.rules import EdgeRule
from recap.sources.sparql import term

_QUALIFIER = ("kind", "predicate", "value")


class FactTable:
    """An entry is one fact, or one stored triple that backs the facts of its edge.

    Triples are given as rows of three numbers, and `values` gives the terms for numbers.
    Each of `places` is as a `Place`. `units` has `Evidence.unit` by document.
    """

    def __init__(
        self,
        arrays: Arrays,
        values: Callable[[Ints], list[Term]],
        places: Sequence[Sequence[str]],
        units: Mapping[str, str] | None = None,
    ) -> None:
        self._arrays = arrays
        self._values = values
        self._places = places
        self._units = units or {}

    @cached_property
    def dated(self) -> bool:
        """Whether any fact has a date."""
        return bool(
            (np.maximum(self._arrays["record.start"], self._arrays["record.end"]) >= 0).any()
        )

    @cached_property
    def qualified(self) -> bool:
        """Whether any fact `is_qualified`."""
        arrays = self._arrays
        unasserted, ended = arrays["fact.standing"] != ASSERTED, arrays["record.flags"] & Flag.ENDED
        return bool(self.dated or len(arrays["qualifier.kind"]) or unasserted.any() or ended.any())

    def entries(self, triples: Ints) -> tuple[Ints, Ints]:
        """Every entry of these triples: (which triple, entry)."""
        subjects, predicates, objects = triples.T
        owner, entries = matches(self._arrays["fact.key"], pair_keys(subjects, objects))
        same = self._arrays["fact.predicate"][entries] == predicates[owner]
        return owner[same], entries[same]

    def counts(self, entries: Ints, rule: EdgeRule) -> Mask:
        """Whether each is a fact that makes an edge under the rule."""
        counts = self._stands(entries, rule) & ~self._arrays["fact.backs"][entries]
        if rule.during or rule.dated_only:
            first, last = self._days(entries)
            during = rule.during or Period()
            counts &= (first <= during.last_day) & (last >= during.first_day)
            if rule.dated_only:
                counts &= (first != FIRST_DAY) | (last != LAST_DAY)
        return counts

    def unasserted(self, rule: EdgeRule) -> int:
        """How many facts make no edge because of their standing."""
        own = np.flatnonzero(~self._arrays["fact.backs"])
        return int(np.count_nonzero(~self._stands(own, rule)))

    def timeline(self, triples: Ints, rule: EdgeRule) -> Timeline:
        owner, entries = self.entries(triples)
        counts = self.counts(entries, rule)
        return Timeline(len(triples), owner[counts], *self._days(entries[counts]))

    def facts(self, triples: Ints, rule: EdgeRule) -> dict[Edge, tuple[Fact, ...]]:
        """The facts that count, for those of these triples that have any."""
        _, entries = self.entries(triples)
        wanted = self.counts(entries, rule) | self._arrays["fact.backs"][entries]
        entries = distinct(entries[wanted & self._stands(entries, rule)])
        entries = entries[np.argsort(self._arrays["fact.record"][entries], kind="stable")]
        stated: dict[tuple[Edge, Standing], list[Fact]] = defaultdict(list)
        plain: dict[tuple[Edge, Standing], list[Fact]] = defaultdict(list)
        backs = self._arrays["fact.backs"][entries].tolist()
        counting = set()
        for (fact, is_plain), backing in zip(self._decoded(entries), backs, strict=True):
            (plain if is_plain else stated)[fact.edge, fact.standing].append(fact)
            if not backing:
                counting.add((fact.edge, fact.standing))
        found = defaultdict(list)
        for key in counting:
            for fact in stated[key] or [Fact(key[0], standing=key[1])]:
                found[key[0]].append(_backed(fact, plain[key]))
        return {edge: in_order(facts) for edge, facts in found.items()}

    def naming(self, nodes: Ints, limit: int) -> list[Fact]:
        """Facts, of any standing, that have one of these nodes as the value of a qualifier."""
        qualifiers = np.flatnonzero(np.isin(self._arrays["qualifier.value"], nodes))
        records = np.searchsorted(self._arrays["qualifier.starts"], qualifiers, side="right") - 1
        entries = np.flatnonzero(np.isin(self._arrays["fact.record"], records))
        return [fact for fact, _ in self._decoded(entries[:limit])]

    def joined(self, standing_for: Ints) -> Arrays:
        """The arrays that change when each IRI gives way to the one that stands for it."""
        arrays = self._arrays
        keys, values = arrays["fact.key"], arrays["qualifier.value"].copy()
        entries = Entries(
            arrays["fact.record"],
            standing_for[keys >> 32],
            arrays["fact.predicate"],
            standing_for[keys.astype(np.int32)],
            arrays["fact.standing"],
        )
        iris = values < len(standing_for)
        values[iris] = standing_for[values[iris]]
        return index(entries, arrays["record.flags"]) | {"qualifier.value": values}

    def _stands(self, entries: Ints, rule: EdgeRule) -> Mask:
        counted = np.array([standing in rule.standings for standing in STANDINGS])
        stands: Mask = counted[self._arrays["fact.standing"][entries]]
        return stands

    def _days(self, entries: Ints) -> tuple[Ints, Ints]:
        records = self._arrays["fact.record"][entries]
        return (
            self._of_records("record.first_day", records, FIRST_DAY),
            self._of_records("record.last_day", records, LAST_DAY),
        )

    def _of_records(self, name: str, records: Ints, of_a_triple: int) -> Ints:
        column = np.full(len(records), of_a_triple, dtype=np.int32)
        column[records >= 0] = self._arrays[name][records[records >= 0]]
        return column

    def _decoded(self, entries: Ints) -> list[tuple[Fact, bool]]:
        """Each entry as a fact, and whether it is a plain one."""
        keys, records = self._arrays["fact.key"][entries], self._arrays["fact.record"][entries]
        ends = (keys >> 32, self._arrays["fact.predicate"][entries], keys.astype(np.int32))
        columns = zip(
            map(Edge._make, zip(*map(self._values, ends), strict=True)),
            self._of_records("record.flags", records, Flag.PLAIN).tolist(),
            self._moments(self._of_records("record.start", records, -1)),
            self._moments(self._of_records("record.end", records, -1)),
            self._qualifiers(records),
            self._evidence(records),
            self._arrays["fact.standing"][entries].tolist(),
            strict=True,
        )
        facts = []
        periods: dict[tuple[int, int, int], Period] = {}
        for edge, flags, start, end, qualifiers, evidence, standing in columns:
            if (period := periods.get(key := (id(start), id(end), flags))) is None:
                once, ended = bool(flags & Flag.ONCE and (start or end)), bool(flags & Flag.ENDED)
                period = periods[key] = Period(start, end, once, ended and not end)
            undirected = bool(flags & Flag.UNDIRECTED)
            fact = Fact(edge, period, qualifiers, evidence, STANDINGS[standing], undirected)
            facts.append((fact, bool(flags & Flag.PLAIN)))
        return facts

    def _moments(self, nodes: Ints) -> list[Moment | None]:
        used = distinct(nodes[nodes >= 0])
        read = {
            node: moment_of(value.text)
            for node, value in zip(used.tolist(), self._values(used), strict=True)
            if isinstance(value, Literal)
        }
        return list(map(read.get, nodes.tolist()))

    def _qualifiers(self, records: Ints) -> list[tuple[Qualifier, ...]]:
        owner, at = self._items("qualifier.starts", records)
        table = np.stack([self._arrays[f"qualifier.{part}"][at] for part in _QUALIFIER], axis=1)
        first, number = group_rows(table)
        kinds, predicates, values = table[first].T
        decoded = [
            Qualifier(Meaning[Kind(kind).name], str(predicate), value)
            for kind, predicate, value in zip(
                kinds.tolist(), self._terms(predicates), self._terms(values), strict=True
            )
        ]
        named = _sorted({q for q in decoded if not str(q.value).startswith("_:")})
        rank = {qualifier: place for place, qualifier in enumerate(named)}
        ranks = np.array([rank.get(qualifier, -1) for qualifier in decoded], dtype=np.int64)[number]
        found: list[list[Qualifier]] = [[] for _ in records]
        for key in distinct(pair_keys(owner[ranks >= 0], ranks[ranks >= 0])).tolist():
            found[key >> 32].append(named[key & 0xFFFFFFFF])
        return list(map(tuple, found))

    def _evidence(self, records: Ints) -> list[tuple[Evidence, ...]]:
        arrays = self._arrays
        owner, at = self._items("evidence.starts", records)
        own_rows = np.flatnonzero(records < 0)
        owner = np.concatenate([owner, own_rows])
        rows = np.concatenate([arrays["evidence.row"][at], ~records[own_rows]])
        places = np.zeros(len(rows), dtype=np.int32)
        if "stored.place" in arrays:
            which, at = spans_of(arrays["stored.place_starts"], rows)
            owner, rows, places = owner[which], rows[which], arrays["stored.place"][at]
        parts = (arrays[f"stored.{part}"][rows] for part in ("subject", "predicate", "object"))
        triples = map(Triple._make, zip(*map(self._terms, parts), strict=True))
        found: list[dict[Evidence, None]] = [{} for _ in records]
        for own, triple, place in zip(owner.tolist(), triples, places.tolist(), strict=True):
            document, graph, _ = self._places[place]
            found[own][Evidence(document, triple, graph)] = None
        numbers = self._of_records("record.row", records, 0)
        for own in np.flatnonzero(numbers).tolist():
            document, _, sheet = self._places[arrays["record.place"][records[own]]]
            row, unit = int(numbers[own]), self._units.get(document, "row")
            found[own][Evidence(document, sheet=sheet, row=row, unit=unit)] = None
        return list(map(tuple, found))

    def _items(self, starts: str, records: Ints) -> tuple[Ints, Ints]:
        real = np.flatnonzero(records >= 0)
        owner, at = spans_of(self._arrays[starts], records[real])
        return real[owner], at

    def _terms(self, nodes: Ints) -> list[Term]:
        """As `values`, with quoted triples spelt out."""
        terms, quoted = self._values(nodes), self._arrays["quoted"].reshape(-1, 4)
        places, rows = matches(self._quoted_nodes, nodes)
        parts = list(map(_written, self._terms(quoted[rows, 1:].ravel()))) if len(rows) else []
        for number, place in enumerate(places.tolist()):
            terms[place] = f"<<( {' '.join(parts[3 * number : 3 * number + 3])} )>>"
        return terms

    @cached_property
    def _quoted_nodes(self) -> Ints:
        return np.ascontiguousarray(self._arrays["quoted"][::4])


def in_order(facts: Iterable[Fact]) -> tuple[Fact, ...]:
    """Asserted ones first, then by date, with the undated last."""

    def rank(fact: Fact) -> tuple[object, ...]:
        period, rows = fact.period, [evidence.row for evidence in fact.evidence[:1]]
        dates = (not period.dated, period.first_day, period.last_day)
        said = "" if any(rows) else repr(fact.qualifiers)
        return STANDINGS.index(fact.standing), *dates, rows, said

    return tuple(sorted(facts, key=rank))


def _backed(fact: Fact, plain: Sequence[Fact]) -> Fact:
    if not plain:
        return fact
    every = [*plain, fact]
    return replace(
        fact,
        qualifiers=_sorted({qualifier for each in every for qualifier in each.qualifiers}),
        evidence=tuple(dict.fromkeys(evidence for each in every for evidence in each.evidence)),
    )


def _sorted(qualifiers: set[Qualifier]) -> tuple[Qualifier, ...]:
    order = list(Meaning).index
    return tuple(sorted(qualifiers, key=lambda q: (order(q.meaning), q.predicate, repr(q.value))))


def _written(value: Term) -> str:
    if isinstance(value, Literal):
        return term(value)
    return value if value.startswith(("_:", "<<")) else f"<{value}>"
