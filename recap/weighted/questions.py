"""From IRIs to answers: run a search, and put facts to the links it found."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from recap.model.facts import Edge
from recap.model.scope import Scope
from recap.run import Run
from recap.score.ground import SCORE_BUDGET
from recap.score.links import plainest_first, steps_along, with_origins
from recap.sources.abilities import Detail
from recap.sources.base import Source
from recap.weighted.answers import Nearest, Neighbour, Route, Routes, column_of
from recap.weighted.commute import COMMUTE_BUDGET, VICINITY, by_commute
from recap.weighted.corridor import Chain
from recap.weighted.costs import Costs
from recap.weighted.lengths import Lengths
from recap.weighted.nearest import nearest, nearest_among
from recap.weighted.related import most_related
from recap.weighted.search import Found, RouteSearch
from recap.weighted.territory import ENDPOINT_BUDGET, Territory, report_budget, territory_of
from recap.weighted.together import Together

_DIGITS = 9


def find_routes(
    source: Source,
    ends: tuple[str, str],
    run: Run,
    *,
    top: int,
    weight: str = "degree",
    mix: float = 0.0,
    diversity: float = 0.0,
    avoid: tuple[str, ...] = (),
    concurrent: bool = False,
    budget: int | None = None,
) -> Routes:
    territory = territory_of(source, run, budget)
    costs = _costs(source, weight, mix, run)
    first, last, *avoided = territory.numbers([*ends, *avoid])
    together = (
        Together(source, run) if concurrent and source.detail(run) is Detail.QUALIFIED else None
    )

    def could_hold(chain: Chain) -> bool:
        links = [_link(source, territory, costs, hop) for hop in pairwise(chain)]
        return not together or together.choice(links) is not None

    search = RouteSearch(territory, costs, run, avoided, could_hold if together else None)
    if diversity:
        found = search.varied(first, last, top, diversity)
    else:
        found = search.cheapest(first, last, top)
    if search.over_budget:
        sure = search.proven if run.complete and not diversity else 0
        beyond = f" after route {sure}" if sure else ""
        report_budget(territory, run, f"{'cheaper ' if found else ''}routes may be missing{beyond}")
    return Routes(
        entities=ends,
        top=top,
        weight=weight,
        mix=mix,
        diversity=diversity,
        avoid=avoid,
        paths=tuple(_routes(source, territory, costs, found, run, together)),
        scope=Scope(concurrent=concurrent),
        degrees=_degrees(territory, found),
        links_read=territory.links_read,
    )


def find_nearest(
    source: Source,
    entity: str,
    run: Run,
    *,
    top: int,
    among: tuple[str, ...] = (),
    weight: str = "degree",
    mix: float = 0.0,
    budget: int | None = None,
) -> Nearest:
    if weight == "relatedness":
        return most_related(source, entity, run, top=top, among=among, budget=budget)
    territory = territory_of(source, run, budget, usual_budget(weight))
    costs = _costs(source, weight, mix, run)
    centre, *others = territory.numbers([entity, *among])
    if centre < 0:
        found = []
    elif weight == "commute":
        times = by_commute(territory, centre, max(VICINITY, top + 1), others, run)
        found = [times[e] for e in others or times.keys() - {centre} if e in times]
        found = found if among else _without_helpers(source, territory, found)
    elif among:
        found = list(nearest_among(territory, costs, centre, others, run).values())
    else:
        found = _nearest_entities(source, territory, costs, centre, top, run)
    iris = territory.iris(np.array([chain[-1] for _, chain in found], dtype=np.int64))
    named = sorted(zip(iris, found, strict=True), key=lambda pair: (pair[1].cost, pair[0]))[:top]
    found = [one for _, one in named]
    routes = _routes(source, territory, costs, [one for one in found if len(one.chain) > 1], run)
    route_to = {route.nodes[-1]: route for route in routes}
    neighbours = [Neighbour(iri, _rounded(f.cost), route_to.get(iri)) for iri, f in named]
    neighbours += [Neighbour(iri, None) for iri in among if iri not in iris]
    return Nearest(
        entity=entity,
        top=top,
        among=among,
        weight=weight,
        mix=mix,
        neighbours=tuple(neighbours[:top]),
        degrees=_degrees(territory, found),
        links_read=territory.links_read,
    )


def _nearest_entities(
    source: Source, territory: Territory, costs: Costs, centre: int, top: int, run: Run
) -> list[Found]:
    """Helper nodes may lie on a route, but are not worth finding. Each is made up for."""
    wanted = top
    while True:
        found = nearest(territory, costs, centre, wanted, run)
        kept = _without_helpers(source, territory, found)
        if len(kept) >= top or len(found) < wanted or not run.complete:
            return kept
        wanted += max(top - len(kept), wanted - top)


def _without_helpers(source: Source, territory: Territory, found: Sequence[Found]) -> list[Found]:
    iris = territory.iris(np.array([chain[-1] for _, chain in found], dtype=np.int64))
    marked = (source.vocabulary.has_mark(iri, "helper") for iri in iris)
    return [one for one, helper in zip(found, marked, strict=True) if not helper]


def usual_budget(weight: str) -> int:
    """On an endpoint."""
    return {"commute": COMMUTE_BUDGET, "relatedness": SCORE_BUDGET}.get(weight, ENDPOINT_BUDGET)


def terms_of(routes: Iterable[Route]) -> tuple[set[str], set[str]]:
    """(entities, predicates) that need words for these to be shown."""
    facts = {fact for route in routes for link in route.links for fact in link}
    return {end for fact in facts for end in fact[::2]}, {fact.predicate for fact in facts}


def _rounded(cost: float) -> float:
    """One over a large sum has all its digits far behind the point."""
    return round(cost, _DIGITS) if cost > 1e-3 else float(f"{cost:.{_DIGITS}g}")


def _costs(source: Source, weight: str, mix: float, run: Run) -> Costs:
    if column_of(weight):
        return Costs(lengths=Lengths(source, weight, run))
    return Costs(1.0 if weight == "steps" else mix)


def _degrees(territory: Territory, found: Sequence[Found]) -> dict[str, int]:
    entities = np.array(list({e for _, chain in found for e in chain}), dtype=np.int64)
    degrees = territory.degrees(entities).tolist()
    return dict(sorted(zip(territory.iris(entities), degrees, strict=True)))


def _link(
    source: Source, territory: Territory, costs: Costs, hop: tuple[int, int]
) -> tuple[Edge, ...]:
    edges = territory.facts(*hop)
    return plainest_first(
        costs.lengths.paid_for(edges) if costs.lengths else edges, source.vocabulary
    )


def _routes(
    source: Source,
    territory: Territory,
    costs: Costs,
    found: Sequence[Found],
    run: Run,
    together: Together | None = None,
) -> list[Route]:
    hops = {hop for _, chain in found for hop in pairwise(chain)}
    link_at = {hop: _link(source, territory, costs, hop) for hop in hops}
    routes = []
    for cost, chain in found:
        links = [link_at[hop] for hop in pairwise(chain)]
        if together and (chosen := together.choice(links)):
            links = [
                tuple(dict.fromkeys([e, *link])) for e, link in zip(chosen, links, strict=True)
            ]
        steps = steps_along(territory.iris(np.array(chain)), links)
        routes.append(Route(steps, cost=_rounded(cost), links=tuple(links)))
    return with_origins(source, routes, run)
