"""The read interface over the arrays of local files."""

import threading
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from recap.errors import StoppedError
from recap.model.adjacency import Adjacency
from recap.model.answer import Cause, Completeness, Gap
from recap.model.arrays import Ints
from recap.model.facts import Edge, Role, Triple
from recap.run import Run
from recap.sources.base import Row, Source
from recap.sources.files.edges import Adjacencies
from recap.sources.files.index import Index
from recap.sources.files.names import Names
from recap.sources.files.naming import index_names
from recap.sources.files.storage import Bundle
from recap.sources.files.table import TripleTable

if TYPE_CHECKING:
    from recap.sources.files.query import Engine


@dataclass
class _OnDemand:
    """Made at first use, and shared by all views of a source."""

    names: Names | None = None
    engine: "Engine | None" = None
    lock: threading.Lock = field(default_factory=threading.Lock)


class LocalSource(Source):
    """A graph that is wholly at hand. `open_files` makes one."""

    def __init__(self, index: Index, graph: Bundle, name: str, lang: str) -> None:
        super().__init__(name, lang)
        self.prefixes = dict(graph.facts["prefixes"])
        gaps = tuple(Gap(Cause.SKIPPED, message) for message in graph.facts["skipped"])
        self.loading = Completeness(gaps, tuple(graph.facts["notes"]))
        self._index = index
        self._table = TripleTable(graph.arrays)
        self._adjacencies = Adjacencies(self._table, graph.arrays)
        self._on_demand = _OnDemand()

    @property
    def identity(self) -> str:
        return f"files:{self._index.stamp}"

    @property
    def adjacency(self) -> Adjacency:
        return self._adjacencies.under(self.rule)

    def triples(
        self,
        run: Run,
        *,
        subjects: Collection[str] | None = None,
        predicates: Collection[str] | None = None,
        objects: Collection[str] | None = None,
        limit: int | None = None,
    ) -> list[Triple]:
        return self._table.triples(self._table.rows(subjects, predicates, objects)[:limit])

    def edges(self, entities: Collection[str], run: Run, limit: int | None = None) -> list[Edge]:
        adjacency, numbers = self.adjacency, self._table.numbers(entities)
        owner, steps, ends = adjacency.walk(numbers)
        # An edge between two of the entities is met from both ends.
        once = np.flatnonzero((steps & 1 == 0) | ~np.isin(ends, numbers))[:limit]
        return adjacency.edges(numbers[owner[once]], steps[once], ends[once])

    def degrees(self, entities: Collection[str], run: Run) -> dict[str, int]:
        iris, numbers = self._find(entities)
        found = zip(iris, self.adjacency.degrees(numbers).tolist(), strict=True)
        return dict.fromkeys(entities, 0) | dict(found)

    def role_counts(self, entities: Collection[str], run: Run) -> dict[str, dict[Role, int]]:
        iris, numbers = self._find(entities)
        owner, steps, _ = self.adjacency.walk(numbers)
        keys, counts = np.unique(owner << 32 | steps, return_counts=True)
        used, which = np.unique(keys & 0xFFFFFFFF, return_inverse=True)
        roles = list(map(Role, self._table.iris.at(used >> 1), (used & 1 == 1).tolist()))
        found: dict[str, dict[Role, int]] = {entity: {} for entity in entities}
        for entity, role, count in np.stack([keys >> 32, which, counts], axis=1).tolist():
            found[iris[entity]][roles[role]] = count
        return found

    def predicate_counts(self, run: Run) -> dict[str, int]:
        predicates, counts = self.adjacency.predicate_counts
        return dict(zip(self._table.iris.at(predicates), counts.tolist(), strict=True))

    def known(self, iris: Collection[str], run: Run) -> set[str]:
        return set(self._table.iris.find(iris))

    def named(self, name: str, run: Run) -> list[str]:
        names = self._names(run)
        return self._table.iris.at(names.exactly(name)) if names else []

    def suggest(self, text: str, limit: int, run: Run) -> list[str]:
        names = self._names(run)
        return self._table.iris.at(names.resembling(text, limit)) if names else []

    def select(self, query: str, run: Run) -> list[Row]:
        from recap.sources.files.query import Engine

        with self._on_demand.lock:
            engine = self._on_demand.engine = self._on_demand.engine or Engine(self._table)
        return engine.select(query, run)

    def close(self) -> None:
        self._on_demand.names = self._on_demand.engine = None

    def _find(self, entities: Collection[str]) -> tuple[list[str], Ints]:
        found = self._table.iris.find(entities)
        return list(found), np.fromiter(found.values(), np.int64, len(found))

    def _names(self, run: Run) -> Names | None:
        """None if the run ended before they were indexed, which it then records."""
        made = self._on_demand
        with made.lock, suppress(StoppedError):
            if made.names is None:
                edges = self._adjacencies.default
                part = self._index.part(
                    "names", lambda: index_names(self._table, edges, run.part())
                )
                made.names = Names(part.arrays)
        return made.names
