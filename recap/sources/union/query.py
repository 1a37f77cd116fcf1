"""SPARQL over a union."""

import threading
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING

from recap.errors import StoppedError
from recap.model.answer import Cause
from recap.run import Run
from recap.sources.base import Row
from recap.sources.files.table import TripleTable
from recap.sources.renaming import constants, renamed
from recap.sources.union.aliases import Entity
from recap.sources.union.asking import AnyMember, ask_each
from recap.sources.union.tables import Numbering

if TYPE_CHECKING:
    from recap.sources.files.query import Engine

MOST_COPIED = 20_000
"""An endpoint with no more triples than this is copied, so that a query can span it."""


@dataclass(frozen=True)
class _Joined:
    numbering: Numbering
    table: TripleTable
    engine: "Engine"

    def chosen(self, iri: str) -> str:
        terms = self.numbering.terms
        number = terms.find(iri)
        if number < 0 or number in self.table.predicates:
            return iri
        return terms[int(self.numbering.canonical[number])]


class Queries:
    """Shared by all views of a union."""

    def __init__(
        self,
        members: Sequence[AnyMember],
        entities: Callable[[Collection[str], Run], dict[str, Entity]],
    ) -> None:
        self._members, self._entities = members, entities
        self._joined: _Joined | None = None
        self._too_large: list[str] = []
        self._lock = threading.Lock()

    def select(self, query: str, run: Run) -> list[Row]:
        with suppress(StoppedError):
            if joined := self._join(run):
                return joined.engine.select(renamed(query, joined.chosen), run)
            return self._one_by_one(query, run)
        return []

    def close(self) -> None:
        self._joined = None

    def _join(self, run: Run) -> _Joined | None:
        from recap.sources.files.query import Engine

        with self._lock:
            if self._joined or self._too_large:
                return self._joined
            reading = run.part()
            copies = ask_each(self._members, lambda m, run: m.whole(MOST_COPIED, run), reading)
            self._too_large = [member.name for member, table in copies if table is None]
            if self._too_large or not copies:
                return None
            numbering = Numbering(
                [(table, member.redirecting) for member, table in copies if table]
            )
            table = numbering.joined_table(run.part())
            joined = _Joined(numbering, table, Engine(table))
            self._joined = joined if reading.complete else None
            return joined

    def _one_by_one(self, query: str, run: Run) -> list[Row]:
        if self._too_large:
            run.gap(
                Cause.BUDGET,
                f"A SPARQL query cannot span {' and '.join(self._too_large)} and another graph. "
                "Each graph was asked by itself: matches that need facts from several are "
                "missing, and counts, order, limits and negations hold for one graph only.",
            )
        entities = self._entities(constants(query), run)
        joined = {iri: e.aliases for iri, e in entities.items() if len(e.aliases) > 1}

        def ask(member: AnyMember, run: Run) -> list[Row]:
            described = member.described({a for each in joined.values() for a in each}, run)
            own = {
                iri: min(described.intersection(aliases), default=iri)
                for iri, aliases in joined.items()
                if iri not in described
            }
            return member.source.select(renamed(query, lambda iri: own.get(iri, iri)), run)

        answers = [rows for _, rows in ask_each(self._members, ask, run)]
        used = {v for rows in answers for row in rows for v in row.values() if isinstance(v, str)}
        chosen = self._entities(used, run)
        merged: list[Row] = []
        for rows in answers:
            earlier = {frozenset(row.items()) for row in merged}
            named = (
                {name: chosen[v].iri if isinstance(v, str) else v for name, v in row.items()}
                for row in rows
            )
            merged += [row for row in named if frozenset(row.items()) not in earlier]
        return merged
