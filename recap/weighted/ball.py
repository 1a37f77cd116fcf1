"""Dijkstra's search in batches, which suit both arrays and endpoints."""

import math
from collections.abc import Collection

import numpy as np

from recap.model.arrays import Floats, Ints, distinct
from recap.weighted.costs import Costs
from recap.weighted.territory import Territory

_WORTH_COUNTING = 0.05
"""With less than this share of the budget left, no more entities are counted."""


class Ball:
    """The entities around `centre`, cheapest first.

    `arrival` is the cost of getting to an entity without its own share. Going on from it costs
    its share twice, so a hub waits long before its links are read. An entity that is reached more
    cheaply after its links were followed is opened again.
    """

    def __init__(
        self, territory: Territory, costs: Costs, centre: int, walls: Collection[int] = ()
    ) -> None:
        """`walls` are reached but never opened, and nor are entities with one neighbour."""
        self._territory, self._costs, self.centre = territory, costs, centre
        self._arrival = np.full(len(territory), math.inf)
        self._arrival[centre] = -self.shares(np.array([centre]))[0]
        self._walls = self._lasting_walls = set(walls) - {centre}
        self._followed: list[tuple[Ints, Ints]] = []
        self._lengths: list[Floats] = []
        self.parent: dict[int, int] = {}
        """From where each entity was reached most cheaply, if links have lengths."""
        self._reached: list[Ints] = [np.array([centre])]
        self.open: Ints = np.array([centre])
        """Reached, and still to be followed. Sorted."""
        self.unaffordable: Ints = np.zeros(0, dtype=np.int64)
        self.work = 0

    def shares(self, entities: Ints) -> Floats:
        return self._costs.shares(entities, self._territory.degrees(entities))

    def arrivals(self, entities: Ints) -> Floats:
        if missing := len(self._territory) - len(self._arrival):
            self._arrival = np.append(self._arrival, np.full(missing, math.inf))
        return self._arrival[entities]

    def distances(self, entities: Ints) -> Floats:
        return self.arrivals(entities) + self.shares(entities)

    def departures(self, entities: Ints) -> Floats:
        return self.arrivals(entities) + 2 * self.shares(entities)

    @property
    def reached(self) -> Ints:
        """The centre first."""
        self._reached = [np.concatenate(self._reached)]
        return self._reached[0]

    @property
    def radius(self) -> float:
        """Every entity that can be left more cheaply has had its links followed."""
        waiting = np.concatenate([self.open, self.unaffordable])
        return float(self.departures(waiting).min(initial=math.inf))

    def links(self) -> tuple[Ints, Ints]:
        """Those followed, as (from, to). Some may come twice."""
        nothing = np.zeros(0, dtype=np.int64)
        starts, ends = zip((nothing, nothing), *self._followed, strict=True)
        return np.concatenate(starts), np.concatenate(ends)

    def lengths(self) -> Floats | None:
        """Of `links`, if they have any."""
        return np.concatenate([np.zeros(0), *self._lengths]) if self._costs.lengths else None

    def stop_at(self, entity: int) -> None:
        """One more wall, in place of the last one given here."""
        self._walls = self._lasting_walls | ({entity} - {self.centre})
        self.open = without(self.open, self._walls)
        self.unaffordable = without(self.unaffordable, self._walls)

    def batch(self, limit: float = math.inf, least: int | None = None) -> Ints:
        """The open entities to follow next: the cheapest to leave, and none above `limit`."""
        departures = self.departures(self.open)
        territory = self._territory
        size = territory.batch_size(self.work, least)
        places = np.flatnonzero(departures <= limit)
        if len(places) > size:
            places = places[np.argpartition(departures[places], int(size))[: int(size) + 1]]
        cheapest = self.open[places[np.argsort(departures[places], kind="stable")]]
        volume = np.cumsum(self._territory.degrees(cheapest))
        return cheapest[: max(1, int(np.searchsorted(volume, size, side="right")))]

    def follow(self, batch: Ints, *, counting: bool = True) -> None:
        """Read the links of these open entities, as far as the budget goes.

        Without `counting`, what is reached may have too low a share until it has been counted.
        """
        territory = self._territory
        still_open = np.delete(self.open, np.searchsorted(self.open, batch))
        fits = self._territory.affordable(batch)
        self.unaffordable, batch = np.append(self.unaffordable, batch[~fits]), batch[fits]
        owner, ends = territory.links(batch) if counting else territory.uncounted_links(batch)
        starts, offers = batch[owner], self.departures(batch)[owner]
        self.work += len(ends)
        if (lengths := self._costs.links_around(batch, starts, ends)) is not None:
            usable = lengths < math.inf
            starts, ends, offers = starts[usable], ends[usable], (offers + lengths)[usable]
            self._lengths.append(lengths[usable])
        self._followed.append((starts, ends))
        before = self.arrivals(ends)
        better = offers < before
        np.minimum.at(self._arrival, ends[better], offers[better])
        if lengths is not None:
            best = np.flatnonzero(better & (offers == self._arrival[ends]))[::-1]
            self.parent.update(zip(ends[best].tolist(), starts[best].tolist(), strict=True))
        self._reached.append(distinct(ends[before == math.inf]))
        opened = np.concatenate([still_open, without(ends[better], self._walls)])
        self.open = distinct(opened[territory.degrees(opened) > 1])
        if not fits.all():
            # Set aside all that cannot be paid for at once, rather than batch by batch.
            dear = territory.prices(self.open) > territory.left
            if territory.left < _WORTH_COUNTING * territory.budget:
                dear |= ~territory.is_counted(self.open)
            self.unaffordable = distinct(np.append(self.unaffordable, self.open[dear]))
            self.open = self.open[~dear]


def without(entities: Ints, few: set[int]) -> Ints:
    """Several times quicker than `np.isin`, which would build a table."""
    for entity in few:
        entities = entities[entities != entity]
    return entities
