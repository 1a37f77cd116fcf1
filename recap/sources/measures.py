"""The numbers that facts have under some qualifier, such as a table's column of distances."""

import math
from collections.abc import Sequence

import numpy as np

from recap.model.arrays import Floats, Ints, distinct, spans_of
from recap.model.facts import Edge, Literal, Term
from recap.run import Run
from recap.sources.base import Source
from recap.sources.files import LocalSource
from recap.sources.union.source import UnionSource

_SAMPLE = 100


def qualifiers_with_numbers(source: Source) -> list[str]:
    """Judging by the first values of each. Only files are asked."""
    found = set()
    for file in _files(source):
        predicates, values = file.arrays["qualifier.predicate"], file.arrays["qualifier.value"]
        for number in distinct(predicates).tolist():
            some = values[np.flatnonzero(predicates == number)[:_SAMPLE]]
            if not np.isnan(_numbers(file.table.values(some))).all():
                found.update(file.table.iris.at(np.array([number])))
    return sorted(found)


class Measures:
    """Of one qualifier, in a source that has `Ability.ARRAYS`."""

    def __init__(self, source: Source, qualifier: str, run: Run) -> None:
        self._source, self._qualifier, self._run = source, qualifier, run
        tables = [_values(file, qualifier) for file in _files(source)]
        self.least = min((float(np.fmin.reduce(numbers, initial=0)) for _, numbers in tables))
        """0 unless some are negative."""
        self._nodes, self._numbers = tables[0]

    def of(self, triples: Ints) -> tuple[Ints, Floats]:
        """(which of these edges, a number) for each fact that counts under the rule and has one.

        The edges are rows of three numbers of the source's adjacency.
        """
        source = self._source
        if isinstance(source, LocalSource):
            owner, numbers = self._from_arrays(source, triples)
        else:
            owner, numbers = self._from_facts(triples)
        return owner[~np.isnan(numbers)], numbers[~np.isnan(numbers)]

    def _from_arrays(self, file: LocalSource, triples: Ints) -> tuple[Ints, Floats]:
        assert file.fact_table
        arrays = file.arrays
        owner, entries = file.fact_table.entries(triples)
        records = arrays["fact.record"][entries]
        counting = file.fact_table.counts(entries, file.rule) & (records >= 0)
        which, at = spans_of(arrays["qualifier.starts"], records[counting])
        own = np.isin(arrays["qualifier.predicate"][at], file.table.numbers([self._qualifier]))
        values = arrays["qualifier.value"][at[own]]
        return owner[counting][which[own]], self._numbers[np.searchsorted(self._nodes, values)]

    def _from_facts(self, triples: Ints) -> tuple[Ints, Floats]:
        iris = self._source.adjacency.terms.iris
        edges = list(map(Edge, *(iris(column) for column in triples.T)))
        facts = self._source.facts(edges, self._run)
        found = [
            (place, qualifier.value)
            for place, edge in enumerate(edges)
            for fact in facts.get(edge, ())
            for qualifier in fact.qualifiers
            if qualifier.predicate == self._qualifier
        ]
        places = np.array([place for place, _ in found], dtype=np.int64)
        return places, _numbers([value for _, value in found])


def _files(source: Source) -> list[LocalSource]:
    sources = [m.source for m in source.members] if isinstance(source, UnionSource) else [source]
    return [each for each in sources if isinstance(each, LocalSource) and each.fact_table]


def _values(file: LocalSource, qualifier: str) -> tuple[Ints, Floats]:
    """(the nodes that are its values, in order; the number that each is, or NaN)."""
    own = np.isin(file.arrays["qualifier.predicate"], file.table.numbers([qualifier]))
    nodes = distinct(file.arrays["qualifier.value"][own])
    return nodes, _numbers(file.table.values(nodes))


def _numbers(values: Sequence[Term]) -> Floats:
    return np.fromiter(map(_number, values), np.float64, len(values))


def _number(value: Term) -> float:
    """Text that a table's reader left as text, such as an unsettled 1.200, is none."""
    if not isinstance(value, Literal) or not (value.datatype or value.text.isdecimal()):
        return math.nan
    try:
        number = float(value.text)
    except ValueError:
        return math.nan
    return number if math.isfinite(number) else math.nan
