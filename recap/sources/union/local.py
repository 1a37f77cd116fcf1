"""A union of files, which answers from one adjacency."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from recap.model.adjacency import Adjacency
from recap.model.facts import Edge, Origin, Role
from recap.model.paths import PathSet
from recap.model.steps import role_of
from recap.model.timeline import Timeline
from recap.run import Run
from recap.sources.abilities import Ability
from recap.sources.rules import EdgeRule
from recap.sources.stock import Stock
from recap.sources.union.joined import JoinedFiles
from recap.sources.union.members import FileMember
from recap.sources.union.source import Held, UnionSource


class FileUnion(UnionSource):
    abilities = Ability.ARRAYS | Ability.FREE_READS

    def __init__(self, members: Sequence[FileMember], rule: EdgeRule) -> None:
        super().__init__(members, rule)
        self._joined = JoinedFiles(members)

    @property
    def adjacency(self) -> Adjacency:
        return self._joined.adjacency(self._graphs)

    @property
    def _graphs(self) -> tuple[Adjacency, ...]:
        return tuple(member.source.adjacency for member in self.members)

    def degrees(self, entities: Collection[str], run: Run) -> dict[str, int]:
        graph = self.adjacency
        iris, numbers = self._joined.find(entities)
        found = zip(iris, graph.degrees(numbers).tolist(), strict=True)
        return dict.fromkeys(entities, 0) | dict(found)

    def role_counts(self, entities: Collection[str], run: Run) -> dict[str, dict[Role, int]]:
        graph = self.adjacency
        iris, numbers = self._joined.find(entities)
        owner, steps, _ = graph.walk(numbers)
        role = {step: role_of(step, graph.terms) for step in set(steps.tolist())}
        found: dict[str, dict[Role, int]] = {entity: {} for entity in entities}
        for (at, step), count in Counter(zip(owner.tolist(), steps.tolist(), strict=True)).items():
            found[iris[at]][role[step]] = count
        return found

    def predicate_counts(self, run: Run) -> dict[str, int]:
        graph = self.adjacency
        predicates, counts = graph.predicate_counts
        return dict(zip(graph.terms.iris(predicates), counts.tolist(), strict=True))

    def stock(self, graph: Adjacency, run: Run) -> Stock:
        own = [member.source.stock(member.source.adjacency, run) for member in self.members]
        whole, *parts = (np.count_nonzero(np.diff(g.link_start)) for g in (graph, *self._graphs))
        return Stock(
            sum(each.facts for each in own),
            sum(each.unasserted for each in own),
            sum((each.types for each in own), Counter[str]()),
            overlapping=bool(whole != sum(parts)),
        )

    def origins(self, edges: Collection[Edge], run: Run) -> Held:
        terms = self.adjacency.terms
        number = {iri: terms.find(iri) for iri in {iri for edge in edges for iri in edge}}
        rows = np.array([[number[iri] for iri in edge] for edge in set(edges)], dtype=np.int64)
        rows = rows.reshape(-1, 3)
        return self._joined.origins(self._graphs, rows[(rows >= 0).all(axis=1)])

    def timeline(self, paths: PathSet, run: Run) -> Timeline:
        rows, _ = paths.edge_index
        files = [m.source for m in self.members if isinstance(m, FileMember)]
        if not (len(rows) and any(file.fact_table and file.fact_table.dated for file in files)):
            return Timeline.undated(len(rows))
        if paths.terms is not self.adjacency.terms:
            return super().timeline(paths, run)
        return self._joined.timeline(files, rows)

    def with_origins(self, paths: PathSet, run: Run) -> PathSet:
        if not len(paths) or paths.terms is not self.adjacency.terms:
            return super().with_origins(paths, run)
        graphs = self._graphs
        origins = _OnDemand(lambda: self._joined.origins(graphs, paths.edge_index[0]))
        return replace(paths, origins=origins)


class _OnDemand(Mapping[Edge, tuple[Origin, ...]]):
    """Never empty. Counting or ranking paths does not pay for their origins."""

    def __init__(self, make: Callable[[], Held]) -> None:
        self._make = make

    @cached_property
    def _held(self) -> Held:
        return self._make()

    def __getitem__(self, edge: Edge) -> tuple[Origin, ...]:
        return self._held[edge]

    def __iter__(self) -> Iterator[Edge]:
        return iter(self._held)

    def __len__(self) -> int:
        return len(self._held)

    def __bool__(self) -> bool:
        return True
