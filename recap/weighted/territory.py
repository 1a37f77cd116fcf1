"""The graph as a search sees it: numbered entities, whose links are read when they are needed."""

import math
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Sequence
from itertools import chain

import numpy as np

from recap.model.adjacency import Adjacency
from recap.model.answer import Cause
from recap.model.arrays import Ints, Mask, distinct
from recap.model.facts import Edge
from recap.model.steps import role_of
from recap.remedies import Remedy
from recap.run import Run
from recap.sources.abilities import Ability
from recap.sources.base import MOST_NEIGHBOURS, Source, report_uncounted
from recap.sources.by_size import edges_by_size
from recap.sources.threads import side_by_side

ENDPOINT_BUDGET = 20_000
"""Links that one question may read from an endpoint."""
_UNCOUNTED = 2
"""The least degree of an entity inside a route."""


class Territory(ABC):
    """Keeps count of the links read, each entity's once, against `budget`."""

    first_batch: int
    """Links worth reading in one go, however few are needed."""
    growth: float
    """A batch reads this share of the links followed so far: few rounds, little read in vain."""
    has_round_trips = False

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
    def degrees(self, entities: Ints) -> Ints:
        """0 if the count failed, and 2 for an entity that has not been counted yet."""

    @abstractmethod
    def facts(self, one: int, other: int) -> list[Edge]:
        """The edges of a link that has been read."""

    @abstractmethod
    def _links(self, entities: Ints) -> tuple[Ints, Ints]: ...

    def links(self, entities: Ints) -> tuple[Ints, Ints]:
        """(index into `entities`, neighbour). The entities must be distinct, and counted."""
        return self.uncounted_links(entities)

    def uncounted_links(self, entities: Ints) -> tuple[Ints, Ints]:
        """Like `links`, but the neighbours need not be counted, which is most of the work."""
        self.links_read += int(self.prices(entities).sum())
        self._read[entities] = True
        return self._links(entities)

    def is_counted(self, entities: Ints) -> Mask:
        return np.ones(len(entities), dtype=np.bool_)

    def count(self, entities: Ints) -> None:  # noqa: B027
        """Make their `degrees` true."""

    def read_ahead(self, entities: Ints) -> None:  # noqa: B027
        """In one round trip, count those that are not counted, and fetch the links of the rest."""

    def batch_size(self, followed: int, least: int | None = None) -> float:
        """Smaller as the budget runs out, so that little of it goes on links not needed."""
        return max(least or self.first_batch, min(self.growth * followed, self.left / 2))

    @property
    def left(self) -> float:
        return self.budget - self.links_read

    def prices(self, entities: Ints) -> Ints:
        """What reading each would take from the budget."""
        if len(self._read) < len(self):
            before, self._read = self._read, np.zeros(len(self), dtype=np.bool_)
            self._read[: len(before)] = before
        return np.where(self._read[entities], 0, self.degrees(entities))

    def affordable(self, entities: Ints) -> Mask:
        """Which can be read, first come first served."""
        left = self.left
        prices = self.prices(entities)
        fits = prices <= left
        paid: Mask = (prices == 0) | (fits & (np.cumsum(prices * fits) <= left))
        return paid


class LocalTerritory(Territory):
    first_batch = 1_000
    growth = 0.3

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
    """An entity is counted before its links are fetched, so no hub is ever read unawares."""

    first_batch = 400
    growth = 1.0
    has_round_trips = True

    def __init__(self, source: Source, run: Run, budget: float) -> None:
        super().__init__(budget)
        self._source, self._run = source, run
        self._number: dict[str, int] = {}
        self._iris: list[str] = []
        self._degrees: Ints = np.zeros(0, dtype=np.int64)
        self._counted: Mask = np.zeros(0, dtype=np.bool_)
        self._lost: set[int] = set()
        self._around: dict[int, list[int]] = {}
        self._facts: dict[frozenset[int], set[Edge]] = defaultdict(set)

    def __len__(self) -> int:
        return len(self._iris)

    def numbers(self, iris: Sequence[str]) -> list[int]:
        numbers = self._numbered(iris)
        self.count(np.array(numbers, dtype=np.int64))
        return [-1 if number in self._lost else number for number in numbers]

    def iris(self, entities: Ints) -> list[str]:
        return [self._iris[entity] for entity in entities.tolist()]

    def by_iri(self, entities: Ints) -> Ints:
        iris = self.iris(entities)
        return np.array(sorted(range(len(iris)), key=iris.__getitem__), dtype=np.int64)

    def degrees(self, entities: Ints) -> Ints:
        return self._degrees[entities]

    def facts(self, one: int, other: int) -> list[Edge]:
        return list(self._facts[frozenset((one, other))])

    def links(self, entities: Ints) -> tuple[Ints, Ints]:
        owner, ends = self.uncounted_links(entities)
        self.count(ends)
        known = self._degrees[ends] > 0
        return owner[known], ends[known]

    def is_counted(self, entities: Ints) -> Mask:
        return self._counted[entities]

    def count(self, entities: Ints) -> None:
        if not len(new := distinct(entities[~self._counted[entities]])):
            return
        iris, counting = self.iris(new), self._run.part()
        degrees = self._source.degrees(sorted(iris), counting)
        if len(degrees) < len(new) and counting.complete:
            report_uncounted(self._source, self._run)
        self._degrees[new], self._counted[new] = [degrees.get(iri, 0) for iri in iris], True
        self._lost.update(self._number[iri] for iri in iris if iri not in degrees)

    def read_ahead(self, entities: Ints) -> None:
        ready = np.array([*dict.fromkeys(entities[self._counted[entities]].tolist())], np.int64)
        ready = ready[self._degrees[ready] > 0]
        paid = ready[self.affordable(ready) & (self._degrees[ready] < MOST_NEIGHBOURS)]
        new = [entity for entity in paid.tolist() if entity not in self._around]
        with side_by_side(self._source, 1, self._run) as pool:
            reading = pool.submit(self._edges, new)
            self.count(entities)
        self._keep(new, reading.result())

    def _links(self, entities: Ints) -> tuple[Ints, Ints]:
        wanted = entities.tolist()
        if new := [entity for entity in wanted if entity not in self._around]:
            hubs = [entity for entity in new if self._degrees[entity] >= MOST_NEIGHBOURS]
            edges = self._edges([entity for entity in new if entity not in hubs])
            self._keep(new, [*edges, *(edge for hub in hubs for edge in self._of_hub(hub))])
        lists = [self._around[entity] for entity in wanted]
        owner = np.repeat(np.arange(len(lists)), np.fromiter(map(len, lists), np.int64))
        return owner, np.fromiter(chain.from_iterable(lists), np.int64)

    def _numbered(self, iris: Sequence[str]) -> list[int]:
        new = sorted(set(iris) - self._number.keys())
        self._number.update((iri, number) for number, iri in enumerate(new, len(self)))
        self._iris += new
        self._degrees = np.append(self._degrees, np.full(len(new), _UNCOUNTED))
        self._counted = np.append(self._counted, np.zeros(len(new), dtype=np.bool_))
        return [self._number[iri] for iri in iris]

    def _keep(self, entities: list[int], edges: list[Edge]) -> None:
        ends = self._numbered([iri for edge in edges for iri in edge[::2]])
        around: dict[int, set[int]] = defaultdict(set)
        for edge, one, other in zip(edges, ends[::2], ends[1::2], strict=True):
            self._facts[frozenset((one, other))].add(edge)
            around[one].add(other)
            around[other].add(one)
        self._around.update((entity, sorted(around[entity])) for entity in entities)

    def _edges(self, entities: list[int]) -> list[Edge]:
        degrees = {self._iris[entity]: int(self._degrees[entity]) for entity in entities}
        return edges_by_size(self._source, degrees, self._run)

    def _of_hub(self, hub: int) -> list[Edge]:
        """It was paid for by a count that stopped early, so it may cost far more."""
        paid = int(self._degrees[hub])
        room = int(self.left) + paid
        around = self._source.edges([self._iris[hub]], self._run, room + 1)
        self.links_read += min(len(around), room) - paid
        if len(around) > room:
            report_budget(self, self._run, "the links of a hub were left out")
            return []
        return around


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
