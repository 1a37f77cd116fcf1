"""The cheapest routes between two entities, from a ball around each.

A route with a link that neither ball has followed costs at least the sum of their radii. So the
balls grow until enough routes below that sum are known, and the rest of the graph is never read.
"""

import math
import sys
import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import NamedTuple

import numpy as np

from recap.model.answer import Cause
from recap.model.arrays import Ints
from recap.remedies import Remedy
from recap.run import Run
from recap.weighted.ball import Ball, without
from recap.weighted.corridor import Chain, Corridor
from recap.weighted.costs import Costs
from recap.weighted.territory import Territory
from recap.weighted.turns import next_turns, size_after, take_turns

MOST_REFUSED = 2_000
_MOST_FORESEEN = 100
_GRACE = 0.3
"""Seconds for drawing routes from what was read, once the search has been stopped."""


class Found(NamedTuple):
    cost: float
    chain: Chain


class RouteSearch:
    def __init__(
        self,
        territory: Territory,
        costs: Costs,
        run: Run,
        avoid: Sequence[int] = (),
        accept: Callable[[Chain], bool] | None = None,
    ) -> None:
        """Routes that are not `accept`ed are passed over, up to `MOST_REFUSED` of them."""
        self._accept = accept
        self.refused: set[Chain] = set()
        self._territory, self._costs, self._run = territory, costs, run
        self._avoid = list(avoid)
        self.over_budget = False
        self.proven = 0
        """How many routes had been found when the budget first stood in the way."""
        self._give_up = math.inf

    def cheapest(self, first: int, last: int, top: int) -> list[Found]:
        found = []
        for route in islice(self._in_order(first, last, self._costs, top), min(top, sys.maxsize)):
            found.append(route)
            self._count(len(found), top)
        return found

    def varied(self, first: int, last: int, top: int, penalty: float) -> list[Found]:
        """Each is the cheapest new one after those before it made their inner entities dearer."""
        chosen: dict[Chain, float] = {}
        passed: Counter[int] = Counter()
        while len(chosen) < top:
            factors = {entity: 1 + penalty * times for entity, times in passed.items()}
            routes = self._in_order(first, last, replace(self._costs, factors=factors), 1)
            chain = next((chain for _, chain in routes if chain not in chosen), None)
            if chain is None:
                break
            entities = np.array(chain)
            chosen[chain] = self._costs.total(entities, self._territory.degrees(entities))
            passed.update(chain[1:-1])
            self._count(len(chosen), top)
        return sorted((Found(cost, chain) for chain, cost in chosen.items()), key=lambda f: f.cost)

    def _count(self, found: int, top: int) -> None:
        if not self.over_budget:
            self.proven = found
        self._run.report("Finding routes", found, top, paths=found)

    def _in_order(self, first: int, last: int, costs: Costs, wanted: int) -> Iterator[Found]:
        if min(first, last) < 0:
            return
        walls = [first, last, *self._avoid]
        one, other = (Ball(self._territory, costs, end, walls) for end in (first, last))
        given: set[Chain] = set()
        for below in self._growing(one, other, wanted):
            for route in self._known_routes(one, other, below):
                if route.chain in given or route.chain in self.refused:
                    continue
                if not self._accept or self._accept(route.chain):
                    given.add(route.chain)
                    yield route
                elif len(self.refused) < MOST_REFUSED:
                    self.refused.add(route.chain)
                else:
                    self._run.gap(
                        Cause.BUDGET,
                        f"The search ended after {MOST_REFUSED:,} routes whose facts never held at "
                        "the same time; dearer ones were not tried.",
                        Remedy("name a period with {}", "during"),
                    )
                    return

    def _growing(self, one: Ball, other: Ball, wanted: int) -> Iterator[float]:
        """Grow the balls, and give each new cost below which all routes are known."""
        known, territory = 0.0, self._territory
        while True:
            for ball, opposite in ((one, other), (other, one)):
                if len(ball.open) == 1 and not len(ball.unaffordable):
                    # Every unknown route passes here, so the other side need not look beyond.
                    opposite.stop_at(int(ball.open[0]))
            below = one.radius + other.radius
            if below > known:
                yield (known := below)
            if below == math.inf:
                return
            if self._run.should_stop():
                break
            if not (len(one.open) or len(other.open)):
                self.over_budget = True
                break
            if territory.has_round_trips:
                take_turns(territory, one, other, self._goal(one, other, wanted))
            else:
                ball, batch = min(next_turns(one, other), key=partial(size_after, territory))
                ball.follow(batch)
        yield math.inf

    def _goal(self, one: Ball, other: Ball, wanted: int) -> float:
        """What the last of the wanted routes costs, of those that are known so far."""
        meeting = one.reached[other.arrivals(one.reached) < math.inf]
        meeting = without(meeting[self._territory.is_counted(meeting)], set(self._avoid))
        if not len(meeting):
            return math.inf
        routes = self._corridor(one, other, meeting)[1].routes(math.inf, self._out_of_time)
        costs = [cost for cost, _ in islice(routes, min(wanted, _MOST_FORESEEN))]
        return costs[-1] if len(costs) == wanted else math.inf

    def _known_routes(self, one: Ball, other: Ball, below: float) -> Iterator[Found]:
        meeting = one.reached[other.arrivals(one.reached) < below]
        meeting = meeting[one.departures(meeting) + other.arrivals(meeting) < below]
        meeting = without(meeting, set(self._avoid) - {one.centre, other.centre})
        self._territory.count(meeting)
        if not len(meeting := meeting[self._territory.degrees(meeting) > 0]):
            return
        entities, corridor = self._corridor(one, other, meeting)
        for cost, chain in corridor.routes(below, self._out_of_time):
            yield Found(cost, tuple(entities[list(chain)].tolist()))

    def _corridor(self, one: Ball, other: Ball, meeting: Ints) -> tuple[Ints, Corridor]:
        """What the balls have followed, without the fringe that leads nowhere yet."""
        starts, ends = (
            np.concatenate(both) for both in zip(one.links(), other.links(), strict=True)
        )
        inside = np.zeros(len(self._territory), dtype=np.bool_)
        inside[starts] = inside[meeting] = inside[[one.centre, other.centre]] = True
        entities = np.flatnonzero(inside)
        entities = entities[self._territory.by_iri(entities)]
        place = np.empty(len(inside), dtype=np.int64)
        place[entities] = np.arange(len(entities))
        kept = inside[ends]
        links = (place[starts[kept]], place[ends[kept]])
        first, last = place[[one.centre, other.centre]].tolist()
        own, others = one.lengths(), other.lengths()
        lengths = None if own is None or others is None else np.append(own, others)[kept]
        return entities, Corridor(one.shares(entities), links, first, last, lengths)

    def _out_of_time(self) -> bool:
        if self._give_up == math.inf and self._run.should_stop():
            self._give_up = time.monotonic() + _GRACE
        return time.monotonic() > self._give_up
