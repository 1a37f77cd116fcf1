"""The entities nearest to one, each with the route that leads to it."""

import math
from collections.abc import Sequence

import numpy as np

from recap.model.arrays import Floats, Ints, distinct
from recap.run import Run
from recap.weighted.ball import Ball
from recap.weighted.corridor import Chain
from recap.weighted.costs import Costs
from recap.weighted.search import Found, RouteSearch
from recap.weighted.territory import Territory, report_budget

COMMUTE_ENTITIES = 1_000
"""The commute time is worked out among this many entities, as in the paper."""

_STEPS = Costs(mix=1.0)


def nearest(
    territory: Territory, costs: Costs, centre: int, top: int, run: Run, *, by_degree: bool = False
) -> list[Found]:
    """Nearest first. Ties go by IRI, or with `by_degree` first to the one with fewer links."""
    ball = Ball(territory, costs, centre)
    while True:
        # Nothing that is left at a higher cost can lead to one of the nearest.
        limit = _farthest(ball.distances(ball.reached[1:]), top) - costs.least_share
        batch = ball.batch(limit, least=min(3 * top, territory.first_batch))
        if not len(batch) or run.should_stop():
            break
        ball.follow(batch)
        run.report("Finding the nearest", min(top, len(ball.reached) - 1), top)
    if (ball.departures(ball.unaffordable) <= limit).any():
        report_budget(territory, run, "nearer entities may be missing")
    reached = ball.reached[1:]
    distances = ball.distances(reached)
    close = reached[distances <= _farthest(distances, top)]
    close = close[territory.by_iri(close)]
    order = np.lexsort((territory.degrees(close) * by_degree, ball.distances(close)))
    return _with_routes(territory, ball, close[order[:top]])


def nearest_among(
    territory: Territory, costs: Costs, centre: int, others: Sequence[int], run: Run
) -> dict[int, Found]:
    """Those of `others` that can be reached. Two small balls each cost less than a large one."""
    search = RouteSearch(territory, costs, run)
    found = {}
    for done, other in enumerate(others):
        routes = [Found(0.0, (centre,))] if other == centre else search.cheapest(centre, other, 1)
        if routes:
            found[other] = routes[0]
        run.report("Measuring distances", done + 1, len(others))
    if search.over_budget:
        report_budget(territory, run, "some distances may be too long or missing")
    return found


def by_commute(
    territory: Territory, centre: int, size: int, others: Sequence[int], run: Run
) -> dict[int, Found]:
    """Commute times within the `size` entities fewest steps away, and the routes to `others`."""
    named = nearest_among(territory, _STEPS, centre, others, run)
    around = nearest(territory, _STEPS, centre, size - 1, run, by_degree=True)
    chains: dict[int, Chain] = {centre: (centre,)}
    for _, chain in (*around, *named.values()):
        for place, entity in enumerate(chain, 1):
            chains.setdefault(entity, chain[:place])
    times = _commute_times(_link_matrix(territory, chains, run))
    return {
        entity: Found(round(time, 6), chain)
        for (entity, chain), time in zip(chains.items(), times.tolist(), strict=True)
    }


def _farthest(distances: Floats, top: int) -> float:
    return float(np.partition(distances, top - 1)[top - 1]) if len(distances) >= top else math.inf


def _with_routes(territory: Territory, ball: Ball, chosen: Ints) -> list[Found]:
    """Of equally cheap routes the first by IRI, which makes them a tree."""
    starts, ends = ball.links()
    # Not only equal: in a search that was cut, a start may have got cheaper since it was followed.
    tight = np.isin(ends, chosen) & (ball.departures(starts) <= ball.arrivals(ends))
    parents: dict[int, list[int]] = {}
    for start, end in zip(starts[tight].tolist(), ends[tight].tolist(), strict=True):
        parents.setdefault(end, []).append(start)
    entities = distinct(np.append(chosen, ball.centre))
    rank = {e: place for place, e in enumerate(entities[territory.by_iri(entities)].tolist())}
    share = dict(zip(entities.tolist(), ball.shares(entities).tolist(), strict=True))
    found = {ball.centre: Found(0.0, (ball.centre,))}
    for entity in chosen.tolist():
        options = [
            Found(found[p].cost + share[p] + share[entity], (*found[p].chain, entity))
            for p in parents[entity]
        ]
        found[entity] = min(options, key=lambda one: (one.cost, [rank[e] for e in one.chain]))
    return list(found.values())[1:]


def _link_matrix(territory: Territory, chains: dict[int, Chain], run: Run) -> Floats:
    """1 where two of the entities are linked. A link is known if either of its ends is read."""
    entities = np.array(list(chains))
    cheap_first = entities[np.argsort(territory.degrees(entities), kind="stable")][:-1]
    read = cheap_first[territory.affordable(cheap_first)]
    if len(read) < len(cheap_first):
        report_budget(territory, run, "links between hubs are missing from the commute times")
    owner, ends = territory.links(read)
    place = np.full(len(territory), -1)
    place[entities] = np.arange(len(entities))
    inside = place[ends] >= 0
    matrix = np.zeros((len(entities), len(entities)))
    matrix[place[read[owner[inside]]], place[ends[inside]]] = 1
    # Whatever could not be read, the routes keep it connected.
    matrix[np.arange(1, len(entities)), place[[c[-2] for c in list(chains.values())[1:]]]] = 1
    both_ways: Floats = np.maximum(matrix, matrix.T)
    return both_ways


def _commute_times(links: Floats) -> Floats:
    """From the first entity: twice the number of links, times the effective resistance.

    With that entity grounded the Laplacian has a true inverse, whose diagonal is the resistance.
    """
    laplacian = np.diag(links.sum(axis=1)) - links
    times: Floats = links.sum() * np.append(0.0, np.linalg.inv(laplacian[1:, 1:]).diagonal())
    return times
