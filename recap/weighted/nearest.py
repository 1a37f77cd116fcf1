"""The entities nearest to one, each with the route that leads to it."""

import math
from collections.abc import Sequence

import numpy as np

from recap.model.arrays import Floats, Ints, distinct
from recap.run import Run
from recap.weighted.ball import Ball
from recap.weighted.costs import Costs
from recap.weighted.search import Found, RouteSearch
from recap.weighted.territory import Territory, report_budget


def nearest(territory: Territory, costs: Costs, centre: int, top: int, run: Run) -> list[Found]:
    """Nearest first, then by IRI."""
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
    order = np.argsort(ball.distances(close), kind="stable")
    chosen = close[order[:top]]
    return _by_parents(ball, chosen) if costs.lengths else _with_routes(territory, ball, chosen)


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


def _farthest(distances: Floats, top: int) -> float:
    return float(np.partition(distances, top - 1)[top - 1]) if len(distances) >= top else math.inf


def _by_parents(ball: Ball, chosen: Ints) -> list[Found]:
    """A link may have no length, so a route may pass an entity that is no nearer than its end."""
    found = []
    for entity, distance in zip(chosen.tolist(), ball.distances(chosen).tolist(), strict=True):
        chain = [entity]
        while chain[-1] != ball.centre:
            chain.append(ball.parent[chain[-1]])
        found.append(Found(distance, tuple(reversed(chain))))
    return found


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
