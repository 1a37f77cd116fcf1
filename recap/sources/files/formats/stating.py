"""Handing triples and facts to the collector, for readers that meet them one at a time."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple
from urllib.parse import quote

import numpy as np
import pyoxigraph as ox

from recap.model.facts import Literal, Term
from recap.sources.collector import Collector
from recap.sources.fact_table.records import Kind
from recap.sources.sparql import escaped_iri, term

_BATCH = 5_000
_PLAIN = re.compile(r"[\w.~:-]*", re.ASCII)


class Detail(NamedTuple):
    """One qualifier of a fact."""

    kind: Kind
    predicate: str
    value: Term


class _Fact(NamedTuple):
    triple: tuple[str, str, str]
    row: int
    details: Sequence[Detail]


class Stating:
    """Takes valid IRIs only. Call `flush` at the end of each document."""

    def __init__(self, collector: Collector, sheet: str = "") -> None:
        self.count = 0
        self._collector = collector
        self._sheet = sheet
        self._tokens: list[bytes] = []
        self._facts: list[_Fact] = []

    def triple(self, subject: str, predicate: str, value: Term) -> None:
        last = f"<{value}>" if isinstance(value, str) else term(value)
        self._tokens += f"<{subject}>".encode(), f"<{predicate}>".encode(), last.encode()
        self.count += 1
        if len(self._tokens) > 3 * _BATCH:
            self.flush()

    def texts(self, subject: str, predicate: str, values: Iterable[object]) -> None:
        """A triple for each value that is a number, a truth value or text that is not blank."""
        for value in values:
            if text := text_of(value):
                self.triple(subject, predicate, Literal(text))

    def fact(
        self, subject: str, predicate: str, object_: str, row: int, details: Sequence[Detail] = ()
    ) -> None:
        self._facts.append(_Fact((subject, predicate, object_), row, details))
        self.count += 1
        if len(self._facts) > _BATCH:
            self.flush()

    def flush(self) -> None:
        collector, facts = self._collector, self._facts
        nodes, records = collector.nodes, collector.records
        collector.add_tokens(self._tokens)
        self._tokens, self._facts = [], []
        if not facts:
            return
        numbers = records.count + np.arange(len(facts), dtype=np.int32)
        triples = nodes.add(iri for fact in facts for iri in fact.triple).reshape(-1, 3)
        collector.add_facts(triples, np.array([fact.row for fact in facts]), sheet=self._sheet)
        if details := [detail for fact in facts for detail in fact.details]:
            kinds, predicates, values = zip(*details, strict=True)
            owners = np.repeat(numbers, [len(fact.details) for fact in facts])
            records.qualify(owners, np.array(kinds), nodes.add(predicates), nodes.add(values))


def iri_in(namespace: str, name: str) -> str:
    """A valid IRI, whatever the name holds."""
    if _PLAIN.fullmatch(name):
        return namespace + name
    return namespace + quote(name, safe=":", errors="replace")


@lru_cache(maxsize=10_000)
def as_iri(address: str) -> str | None:
    """The address, escaped if it must be. None if even that makes no IRI of it."""
    for spelling in (address, escaped_iri(address)):
        try:
            return ox.NamedNode(spelling).value
        except ValueError:
            continue
    return None


def text_of(value: object) -> str:
    """Empty for what is missing, and for a list or a mapping."""
    if isinstance(value, str):
        return value.strip()
    if isinstance(value, bool):
        return str(value).lower()
    return str(value) if isinstance(value, int | float) and value == value else ""


def several(value: object) -> list[object]:
    """Writers give one value bare, and several in a list."""
    return value if isinstance(value, list) else [] if value is None else [value]
