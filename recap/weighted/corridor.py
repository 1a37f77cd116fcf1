"""The cheapest simple routes within a small graph: Yen's method, with A* for the detours."""

import heapq
import math
from collections.abc import Callable, Collection, Iterator
from typing import TypeAlias

import numpy as np

from recap.model.arrays import Floats, Ints, distinct, spans

Chain: TypeAlias = tuple[int, ...]
"""The entities of a route, by number."""

_POCKET = 30


class Corridor:
    """Entities are numbered from 0 in the order that breaks ties. Links have no direction."""

    def __init__(
        self,
        shares: Floats,
        links: tuple[Ints, Ints],
        first: int,
        last: int,
        lengths: Floats | None = None,
    ) -> None:
        """A link costs the shares of its two entities, and its length if it has one."""
        size = len(shares)
        ones, others = links
        every = np.concatenate([ones * size + others, others * size + ones])
        self._keys = keys = distinct(every)
        self._lengths = np.zeros(len(keys))
        self._has_lengths = lengths is not None
        if lengths is not None:
            self._lengths[np.searchsorted(keys, every)] = np.tile(lengths, 2)
        self._neighbour = keys % size
        self._start = np.searchsorted(keys, np.arange(size + 1) * size)
        self._first, self._last = first, last
        self._tolls = 2 * shares
        self._tolls[[first, last]] /= 2
        self._to_go = self._costs_to_last()
        self._choices: dict[int, list[tuple[float, int, float]]] = {}

    def routes(self, below: float, stop: Callable[[], bool]) -> Iterator[tuple[float, Chain]]:
        """All that cost less than `below`, cheapest first, then in the order of their entities.

        The routes not yet given are kept as disjoint families: those that share a beginning, and
        do not go on to certain entities. A family is searched only when its estimate comes up.
        """
        paid = float(self._tolls[self._first])
        families: list[tuple[float, Chain, int, float, Chain]] = [(0, (self._first,), 1, paid, ())]
        while families and not stop():
            cost, chain, shared, paid, barred = heapq.heappop(families)
            if chain[-1] != self._last:
                if found := self._cheapest(chain, paid, barred, below, stop):
                    heapq.heappush(families, (*found, shared, paid, barred))
                continue
            yield cost, chain
            for place in range(shared, len(chain)):
                barred = (*barred, chain[place]) if place == shared else (chain[place],)
                choices = self._choices_at(chain[place - 1])
                behind = chain[max(0, place - 2)]
                rest = next((c[0] for c in choices if c[1] not in (*barred, behind)), math.inf)
                if paid + rest < below:
                    heapq.heappush(families, (paid + rest, chain[:place], place, paid, barred))
                paid += self._toll(chain[place - 1], chain[place])

    def _toll(self, start: int, end: int) -> float:
        toll = self._tolls[end]
        if self._has_lengths:
            toll += self._lengths[np.searchsorted(self._keys, start * len(self._tolls) + end)]
        return float(toll)

    def _cheapest(
        self, root: Chain, paid: float, barred: Chain, below: float, stop: Callable[[], bool]
    ) -> tuple[float, Chain] | None:
        """The best route that begins with `root` and does not go on to one of `barred`."""
        closed = set(root)
        if self._shut_in(root[-1], closed, barred):
            return None
        heap: list[tuple[float, Chain, float, int]] = []

        def offer(chain: Chain, paid: float, start: int) -> None:
            """Queue only the next best way on: a hub has thousands."""
            choices = self._choices_at(chain[-1])
            for place in range(start, len(choices)):
                rest, entity, _ = choices[place]
                if paid + rest >= below:
                    return
                if entity not in closed and not (len(chain) == len(root) and entity in barred):
                    heapq.heappush(heap, (paid + rest, (*chain, entity), paid, place))
                    return

        offer(root, paid, 0)
        while heap and not stop():
            cost, chain, paid, place = heapq.heappop(heap)
            if chain[-1] == self._last:
                return cost, chain
            if chain[-1] not in closed:
                closed.add(chain[-1])
                offer(chain, paid + self._choices_at(chain[-2])[place][2], 0)
            offer(chain[:-1], paid, place + 1)
        return None

    def _shut_in(self, fork: int, closed: Collection[int], barred: Chain) -> bool:
        """Whether the goal lies in a small pocket with no way in. A* would try everything first."""
        pocket = [self._last]
        for entity in pocket:
            around = self._neighbour[self._start[entity] : self._start[entity + 1]]
            if len(pocket) + len(around) > _POCKET:
                return False
            if entity not in barred and fork in around:
                return False
            pocket += [e for e in around.tolist() if e not in closed and e not in pocket]
        return True

    def _choices_at(self, entity: int) -> list[tuple[float, int, float]]:
        """(least cost from there on, neighbour, its toll), best first."""
        if entity not in self._choices:
            links = slice(self._start[entity], self._start[entity + 1])
            around, lengths = self._neighbour[links], self._lengths[links]
            rest, tolls = self._to_go[around] + lengths, self._tolls[around] + lengths
            order = np.argsort(rest, kind="stable")
            columns = (rest[order].tolist(), around[order].tolist(), tolls[order].tolist())
            self._choices[entity] = list(zip(*columns, strict=True))
        return self._choices[entity]

    def _costs_to_last(self) -> Floats:
        """From each entity, with its own toll, and never by way of the first."""
        costs = np.full(len(self._tolls), math.inf)
        costs[self._last] = self._tolls[self._last]
        changed: Ints = np.array([self._last])
        while len(changed):
            starts = self._start[changed]
            owner, links = spans(starts, self._start[changed + 1] - starts)
            ends = self._neighbour[links]
            offers = costs[changed][owner] + self._tolls[ends] + self._lengths[links]
            better = (offers < costs[ends]) & (ends != self._first)
            np.minimum.at(costs, ends[better], offers[better])
            changed = distinct(ends[better])
        return costs
