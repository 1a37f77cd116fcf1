"""The graph as a search sees it: numbered entities, whose links are read when they are needed."""

import math
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Sequence
from itertools import chain

import numpy as np

from recap.model.adjacency import Adjacency
from recap.model.answer import Cause
from recap.model.arrays import Ints, Mask
from recap.model.facts import Edge
from recap.model.steps import role_of
from recap.remedies import Remedy
from recap.run import Run
from recap.sources.abilities import Ability
from recap.sources.base import MOST_NEIGHBOURS, Source, report_uncounted

ENDPOINT_BUDGET = 20_000
"""Links that one question may read from an endpoint."""


class Territory(ABC):
    """Keeps count of the links read, each entity's once, against `budget`."""

    first_batch: int
    """Links worth reading in one go, however few are needed."""

    def __init__(self, budget: float) -> None:
        self.budget = budget
        self.links_read = 0
        self._read = np.zeros(0, dtype=np.bool_)

    @abstractmethod
    def __len__(self) -> int:
        """How many numbers are in use. It may grow with each read."""

    @abstractmethod
    def numbers(self, iris: Sequence[str]) -> list[int]:
        """-1 for an entity of which nothing can be known."""

    @abstractmethod
    def iris(self, entities: Ints) -> list[str]: ...

    @abstractmethod
    def by_iri(self, entities: Ints) -> Ints:
        """The order that sorts them by IRI, to break ties alike on every source."""

    @abstractmethod
    def degrees(self, entities: Ints) -> Ints: ...

    @abstractmethod
    def facts(self, one: int, other: int) -> list[Edge]:
        """The edges of a link that has been read."""

    @abstractmethod
    def _links(self, entities: Ints) -> tuple[Ints, Ints]: ...

    def links(self, entities: Ints) -> tuple[Ints, Ints]:
        """(index into `entities`, neighbour). The entities must be distinct."""
        self.links_read += int(self.prices(entities).sum())
        self._read[entities] = True
        return self._links(entities)

    def last_links(self, entities: Ints) -> tuple[Ints, Ints]:
        """Like `links`, for a search that ends here: neighbours not yet met may be left out."""
        return self.links(entities)

    def prices(self, entities: Ints) -> Ints:
        """What reading each would take from the budget."""
        if len(self._read) < len(self):
            before, self._read = self._read, np.zeros(len(self), dtype=np.bool_)
            self._read[: len(before)] = before
        return np.where(self._read[entities], 0, self.degrees(entities))

    def affordable(self, entities: Ints) -> Mask:
        """Which can be read, first come first served."""
        left = self.budget - self.links_read
        prices = self.prices(entities)
        fits = prices <= left
        paid: Mask = (prices == 0) | (fits & (np.cumsum(prices * fits) <= left))
        return paid


class LocalTerritory(Territory):
    first_batch = 1_000

    def __init__(self, graph: Adjacency, budget: float) -> None:
        super().__init__(budget)
        self._graph = graph
        # Indexing a memory-mapped array is slower than indexing a plain view of it.
        self._start, self._neighbour = np.asarray(graph.link_start), np.asarray(graph.neighbour)

    def __len__(self) -> int:
        return len(self._graph.terms)

    def numbers(self, iris: Sequence[str]) -> list[int]:
        return [self._graph.terms.find(iri) for iri in iris]

    def iris(self, entities: Ints) -> list[str]:
        return self._graph.terms.iris(entities)

    def by_iri(self, entities: Ints) -> Ints:
        return np.argsort(entities)

    def degrees(self, entities: Ints) -> Ints:
        return self._start[entities + 1] - self._start[entities]

    def facts(self, one: int, other: int) -> list[Edge]:
        graph, terms = self._graph, self._graph.terms
        link = graph.link(one, other)
        steps = graph.step[graph.step_start[link] : graph.step_start[link + 1]].tolist()
        here, there = terms[one], terms[other]
        roles = (role_of(step, terms) for step in steps)
        return [Edge(there, p, here) if inverse else Edge(here, p, there) for p, inverse in roles]

    def _links(self, entities: Ints) -> tuple[Ints, Ints]:
        owner, links = self._graph.links(entities)
        return owner, self._neighbour[links]


class RemoteTerritory(Territory):
    """An entity gets a number once its degree is known, so no hub is ever read unawares."""

    first_batch = 200

    def __init__(self, source: Source, run: Run, budget: float) -> None:
        super().__init__(budget)
        self._source, self._run = source, run
        self._number: dict[str, int] = {}
        self._growing = True
        self._iris: list[str] = []
        self._degrees: Ints = np.zeros(0, dtype=np.int64)
        self._around: dict[int, list[int]] = {}
        self._facts: dict[frozenset[int], set[Edge]] = defaultdict(set)

    def __len__(self) -> int:
        return len(self._iris)

    def numbers(self, iris: Sequence[str]) -> list[int]:
        if self._growing and (new := sorted(set(iris) - self._number.keys())):
            counting = self._run.part()
            degrees = self._source.degrees(new, counting)
            if len(degrees) < len(new) and counting.complete:
                report_uncounted(self._source, self._run)
            self._number.update((iri, number) for number, iri in enumerate(degrees, len(self)))
            self._iris += degrees
            self._degrees = np.append(self._degrees, np.fromiter(degrees.values(), np.int64))
        return [self._number.get(iri, -1) for iri in iris]

    def iris(self, entities: Ints) -> list[str]:
        return [self._iris[entity] for entity in entities.tolist()]

    def by_iri(self, entities: Ints) -> Ints:
        iris = self.iris(entities)
        return np.array(sorted(range(len(iris)), key=iris.__getitem__), dtype=np.int64)

    def degrees(self, entities: Ints) -> Ints:
        return self._degrees[entities]

    def facts(self, one: int, other: int) -> list[Edge]:
        return list(self._facts[frozenset((one, other))])

    def last_links(self, entities: Ints) -> tuple[Ints, Ints]:
        self._growing = False  # Counting the links of new neighbours is most of the work.
        return self.links(entities)

    def _links(self, entities: Ints) -> tuple[Ints, Ints]:
        wanted = entities.tolist()
        if new := [entity for entity in wanted if entity not in self._around]:
            self._fetch(new)
        lists = [self._around[entity] for entity in wanted]
        owner = np.repeat(np.arange(len(lists)), np.fromiter(map(len, lists), np.int64))
        return owner, np.fromiter(chain.from_iterable(lists), np.int64)

    def _fetch(self, entities: list[int]) -> None:
        edges = self._within_budget(entities)
        ends = self.numbers([iri for edge in edges for iri in edge[::2]])
        around: dict[int, set[int]] = defaultdict(set)
        for edge, one, other in zip(edges, ends[::2], ends[1::2], strict=True):
            if min(one, other) >= 0:
                self._facts[frozenset((one, other))].add(edge)
                around[one].add(other)
                around[other].add(one)
        self._around.update((entity, sorted(around[entity])) for entity in entities)

    def _within_budget(self, entities: list[int]) -> list[Edge]:
        """A hub was paid for by a count that stopped early, so it may cost far more."""
        hubs = [entity for entity in entities if self._degrees[entity] >= MOST_NEIGHBOURS]
        edges = self._source.edges([self._iris[e] for e in entities if e not in hubs], self._run)
        for hub in hubs:
            paid = int(self._degrees[hub])
            room = int(self.budget - self.links_read) + paid
            around = self._source.edges([self._iris[hub]], self._run, room + 1)
            self.links_read += min(len(around), room) - paid
            if len(around) > room:
                report_budget(self, self._run, "the links of a hub were left out")
            else:
                edges += around
        return edges


def territory_of(
    source: Source, run: Run, budget: int | None, usual: int = ENDPOINT_BUDGET
) -> Territory:
    """Without a `budget`, arrays have none and an endpoint has the `usual` one."""
    if source.can(Ability.ARRAYS, run):
        return LocalTerritory(source.adjacency, budget or math.inf)
    return RemoteTerritory(source, run, budget or usual)


def report_budget(territory: Territory, run: Run, consequence: str) -> None:
    run.gap(
        Cause.BUDGET,
        f"The search needs more than its budget of {territory.budget:,.0f} links, so "
        f"{consequence}.",
        Remedy("allow more with {}", "budget"),
    )
