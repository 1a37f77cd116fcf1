"""The read interface over the arrays of local files."""

import threading
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from recap.errors import StoppedError
from recap.model.adjacency import Adjacency
from recap.model.arrays import Arrays, Ints, distinct, matches
from recap.model.facts import Edge, Fact, Role, Triple
from recap.model.paths import PathSet
from recap.model.steps import is_backward, predicate_of
from recap.model.timeline import Timeline
from recap.run import Run
from recap.sources.abilities import Ability, Detail
from recap.sources.base import Row, Source
from recap.sources.files.findings import Findings
from recap.sources.files.index import Index
from recap.sources.files.names import Names
from recap.sources.files.naming import index_names
from recap.sources.files.stock import stock_of
from recap.sources.files.storage import Bundle
from recap.sources.files.table import TripleTable
from recap.sources.files.views import Views
from recap.sources.stock import Stock
from recap.vocabulary import CLASSES, TYPE

if TYPE_CHECKING:
    from recap.sources.fact_table.table import FactTable
    from recap.sources.files.query import Engine


@dataclass
class OnDemand:
    """Made at first use, and shared by all views of a source."""

    names: Names | None = None
    classes: Ints | None = None
    engine: "Engine | None" = None
    lock: threading.Lock = field(default_factory=threading.Lock)


class LocalSource(Source):
    """A graph that is wholly at hand. `open_files` makes one."""

    abilities = Ability.ARRAYS | Ability.FREE_READS

    def __init__(self, index: Index, graph: Bundle, name: str, lang: str) -> None:
        super().__init__(name, lang)
        findings = Findings.restored(graph.facts)
        self.prefixes, self.loading = findings.prefixes, findings.completeness
        self.documents = tuple(findings.documents)
        """How each of its files was read."""
        self.meant = findings.meant
        self.index = index
        self._places = findings.places
        self._on_demand = OnDemand()
        self._use(graph.arrays)

    def _use(self, arrays: Arrays) -> None:
        self.arrays = arrays
        self.table = TripleTable(arrays)
        self.fact_table: FactTable | None = None
        """None if every edge is just a triple of one document."""
        if "fact.key" in arrays:
            from recap.sources.fact_table import table
            from recap.sources.files.formats.units import UNITS

            units = {each.document: UNITS.get(each.format, "row") for each in self.documents}
            self.fact_table = table.FactTable(arrays, self.table.values, self._places, units)
        self._views = Views(self.table, self.fact_table, arrays)

    @property
    def identity(self) -> str:
        return f"files:{self.index.stamp}"

    @property
    def adjacency(self) -> Adjacency:
        return self._views.adjacency(self.rule)

    def triples(
        self,
        run: Run,
        *,
        subjects: Collection[str] | None = None,
        predicates: Collection[str] | None = None,
        objects: Collection[str] | None = None,
        limit: int | None = None,
    ) -> list[Triple]:
        given = (subjects, predicates, objects)
        rows = self.table.matching(
            *(None if iris is None else self._numbers(iris) for iris in given)
        )
        if (shown := self._views.shown(self.rule)) is not None:
            rows = rows[shown[rows]]
        return self.table.triples(rows[:limit])

    def edges(self, entities: Collection[str], run: Run, limit: int | None = None) -> list[Edge]:
        adjacency, numbers = self.adjacency, self._numbers(entities)
        owner, steps, ends = adjacency.walk(numbers)
        # An edge between two of the entities is met from both ends.
        once = np.flatnonzero(~is_backward(steps) | ~np.isin(ends, numbers))[:limit]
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
        roles = list(map(Role, self.table.iris.at(predicate_of(used)), is_backward(used).tolist()))
        found: dict[str, dict[Role, int]] = {entity: {} for entity in entities}
        for entity, role, count in np.stack([keys >> 32, which, counts], axis=1).tolist():
            found[iris[entity]][roles[role]] = count
        return found

    def predicate_counts(self, run: Run) -> dict[str, int]:
        predicates, counts = self.adjacency.predicate_counts
        return dict(zip(self.table.iris.at(predicates), counts.tolist(), strict=True))

    @property
    def document(self) -> str:
        return str(self._places[0][0]) if len(self._places) == 1 else self.name

    def detail(self, run: Run) -> Detail:
        if not self.fact_table:
            return Detail.PLAIN
        return Detail.QUALIFIED if self.fact_table.qualified else Detail.TRACED

    def facts(self, edges: Collection[Edge], run: Run) -> dict[Edge, tuple[Fact, ...]]:
        found = {}
        if self.fact_table:
            rows = self._edge_rows(edges)
            found = self.fact_table.facts(rows[(rows >= 0).all(axis=1)], self.rule)
        return {edge: found.get(edge) or (Fact.plain(edge, self.document),) for edge in edges}

    def stock(self, graph: Adjacency, run: Run) -> Stock:
        return stock_of(self.table, self.fact_table, graph, self.rule, self.vocabulary)

    def facts_naming(self, entities: Collection[str], run: Run, limit: int) -> list[Fact]:
        return self.fact_table.naming(self._numbers(entities), limit) if self.fact_table else []

    def timeline(self, paths: PathSet, run: Run) -> Timeline:
        rows, _ = paths.edge_index
        if not (self.fact_table and self.fact_table.dated):
            return Timeline.undated(len(rows))
        if paths.terms is not self.table.terms:
            rows = self._edge_rows(paths.distinct_edges())
        return self.fact_table.timeline(rows, self.rule)

    def classes_among(self, entities: Collection[str], run: Run) -> set[str]:
        made = self._on_demand
        if made.classes is None:
            table, above = self.table, self.vocabulary.giving("superclass")
            rows, typing = table.rows(predicates=above), table.rows(None, [TYPE], CLASSES)
            ends = [table.subject[rows], table.object[rows], table.subject[typing]]
            made.classes = distinct(np.concatenate(ends))
        if not len(made.classes):
            return set()
        iris, numbers = self._find(entities)
        return {iris[place] for place in matches(made.classes, numbers)[0].tolist()}

    def set_aside_among(self, entities: Collection[str], run: Run) -> set[str]:
        return self._views.set_aside(entities)

    def known(self, iris: Collection[str], run: Run) -> set[str]:
        return set(self.table.iris.find(iris))

    def named(self, name: str, run: Run) -> list[str]:
        names = self._names(run)
        return self.table.iris.at(names.exactly(name)) if names else []

    def suggest(self, text: str, limit: int, run: Run) -> list[str]:
        names = self._names(run)
        return self.table.iris.at(names.resembling(text, limit)) if names else []

    def select(self, query: str, run: Run) -> list[Row]:
        from recap.sources.files.query import Engine

        with self._on_demand.lock:
            engine = self._on_demand.engine = self._on_demand.engine or Engine(self.table)
        return engine.select(query, run)

    def close(self) -> None:
        self._on_demand.names = self._on_demand.engine = None

    def _numbered(self, iris: Collection[str]) -> dict[str, int]:
        return self.table.iris.find(iris)

    def _find(self, entities: Collection[str]) -> tuple[list[str], Ints]:
        found = self._numbered(entities)
        return list(found), np.fromiter(found.values(), np.int64, len(found))

    def _numbers(self, iris: Collection[str]) -> Ints:
        return distinct(self._find(iris)[1])

    def _edge_rows(self, edges: Collection[Edge]) -> Ints:
        number = self.table.iris.find({iri for edge in edges for iri in edge})
        flat = [number.get(iri, -1) for edge in edges for iri in edge]
        return np.array(flat, dtype=np.int64).reshape(-1, 3)

    def _names(self, run: Run) -> Names | None:
        """None if the run ended before they were indexed, which it then records."""
        made = self._on_demand
        with made.lock, suppress(StoppedError):
            if made.names is None:
                edges, vocabulary = self._views.default, self.vocabulary
                part = self.index.part(
                    "names",
                    lambda: index_names(self.table, edges, vocabulary, run.part()),
                    vocabulary.giving("name"),
                    vocabulary.giving("alias"),
                )
                made.names = Names(part.arrays)
        return made.names
