"""The part of a graph that walks may use: all of it on arrays, else what has been read."""

from collections.abc import Collection, Sequence

import numpy as np

from recap.model.adjacency import Adjacency
from recap.model.answer import Cause
from recap.model.arrays import Ints, Mask, distinct
from recap.model.facts import Edge
from recap.remedies import Remedy
from recap.run import Run
from recap.sources.base import MOST_NEIGHBOURS, Source, report_uncounted

SCORE_BUDGET = 100_000
"""Links. The walks of any one pair need fewer."""


class Ground:
    """A graph that is wholly at hand."""

    links_read = 0
    """Against a budget."""

    def __init__(self, graph: Adjacency) -> None:
        self.graph = graph

    def degrees(self, entities: Ints) -> Ints:
        """They stop at `MOST_NEIGHBOURS`, as an endpoint's do. 0 where the count failed."""
        return np.minimum(self.graph.degrees(entities), MOST_NEIGHBOURS)

    def has_links(self, entities: Ints) -> Mask:
        """Whether `graph` holds every edge of each."""
        return np.ones(len(entities), dtype=np.bool_)

    def edges_between(self, one: int, other: int) -> list[Edge]:
        graph = self.graph
        start, stop = graph.link_start[one : one + 2]
        link = start + graph.neighbour[start:stop].searchsorted(other)
        _, steps = graph.steps(np.array([link]))
        return graph.edges(np.full(len(steps), one), steps, np.full(len(steps), other))


class FetchedGround(Ground):
    """Each `read` numbers the entities anew, in the order of their IRIs.

    Sums and ties therefore come out exactly as on a file.
    """

    def __init__(self, source: Source, entities: Collection[str], budget: int, run: Run) -> None:
        super().__init__(Adjacency.of_edges((), entities))
        self._source, self._asked, self._run = source, entities, run
        self._budget = budget
        self._edges: set[Edge] = set()
        self._degree: dict[str, int] = {}
        self._tried: set[str] = set()
        self._whole: set[str] = set()

    def degrees(self, entities: Ints) -> Ints:
        each = distinct(entities)
        iris = self.graph.terms.iris(each)
        self._count(iris)
        counts = np.array([self._degree[iri] for iri in iris], dtype=np.int64)
        return counts[each.searchsorted(entities)]

    def has_links(self, entities: Ints) -> Mask:
        each = distinct(entities)
        whole = np.array([iri in self._whole for iri in self.graph.terms.iris(each)], np.bool_)
        return whole[each.searchsorted(entities)]

    def read(self, entities: Sequence[str]) -> None:
        """Fetch the edges of these, first come first served. Leaving one out is a gap."""
        new = [entity for entity in dict.fromkeys(entities) if entity not in self._tried]
        self._tried.update(new)
        self._count(new)
        wanted = [entity for entity in new if self._degree[entity]]
        paid = [entity for entity in wanted if self._pay(self._degree[entity])]
        if len(paid) < len(wanted):
            report_budget(self._run)
        if not paid:
            return
        reading = self._run.part()
        hubs = [entity for entity in paid if self._degree[entity] >= MOST_NEIGHBOURS]
        small = [entity for entity in paid if entity not in hubs]
        self._edges.update(self._source.edges(small, reading))
        hubs = [hub for hub in hubs if self._read_hub(hub)]
        self.graph = Adjacency.of_edges(self._edges, self._asked)
        self._whole.update(hubs, small if reading.complete else filter(self._has_arrived, small))

    def _has_arrived(self, entity: str) -> bool:
        """Walks over some of an entity's links would each get too great a chance."""
        number = self.graph.terms.numbers([entity])
        return int(self.graph.degrees(number).sum()) == self._degree[entity]

    def _read_hub(self, hub: str) -> bool:
        """It was paid for by a count that stopped early, so it may cost far more."""
        reading, room = self._run.part(), self._budget - self.links_read + MOST_NEIGHBOURS
        edges = self._source.edges([hub], reading, room + 1)
        self.links_read += min(len(edges), room) - MOST_NEIGHBOURS
        if len(edges) > room:
            report_budget(self._run)
            return False
        self._edges.update(edges)
        return reading.complete

    def _pay(self, links: int) -> bool:
        affordable = self.links_read + links <= self._budget
        self.links_read += links if affordable else 0
        return affordable

    def _count(self, entities: Sequence[str]) -> None:
        if new := [entity for entity in entities if entity not in self._degree]:
            counting = self._run.part()
            counts = self._source.degrees(new, counting)
            if len(counts) < len(new) and counting.complete:
                report_uncounted(self._source, self._run)
            self._degree |= {e: min(counts.get(e, 0), MOST_NEIGHBOURS) for e in new}


def report_budget(run: Run) -> None:
    run.gap(
        Cause.BUDGET,
        "Scoring needs more links than its budget allows, so some paths were not counted.",
        Remedy("allow more with {}", "budget"),
    )
