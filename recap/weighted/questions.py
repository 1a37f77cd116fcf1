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
from recap.weighted.answers import Nearest, Neighbour, Route, Routes, Weight
from recap.weighted.commute import COMMUTE_BUDGET, VICINITY, by_commute
from recap.weighted.corridor import Chain
from recap.weighted.costs import Costs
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
    weight: Weight = "degree",
    mix: float = 0.0,
    diversity: float = 0.0,
    avoid: tuple[str, ...] = (),
    concurrent: bool = False,
    budget: int | None = None,
) -> Routes:
    territory = territory_of(source, run, budget)
    first, last, *avoided = territory.numbers([*ends, *avoid])
    together = (
        Together(source, run) if concurrent and source.detail(run) is Detail.QUALIFIED else None
    )

    def could_hold(chain: Chain) -> bool:
        links = [_link(source, territory, hop) for hop in pairwise(chain)]
        return not together or together.choice(links) is not None

    search = RouteSearch(
        territory, _costs(weight, mix), run, avoided, could_hold if together else None
    )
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
        paths=tuple(_routes(source, territory, found, run, together)),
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
    weight: Weight = "degree",
    mix: float = 0.0,
    budget: int | None = None,
) -> Nearest:
    if weight == "relatedness":
        return most_related(source, entity, run, top=top, among=among, budget=budget)
    territory = territory_of(source, run, budget, usual_budget(weight))
    centre, *others = territory.numbers([entity, *among])
    if centre < 0:
        found = []
    elif weight == "commute":
        times = by_commute(territory, centre, max(VICINITY, top + 1), others, run)
        found = [times[e] for e in others or times.keys() - {centre} if e in times]
        found = found if among else _without_helpers(source, territory, found)
    elif among:
        found = list(nearest_among(territory, _costs(weight, mix), centre, others, run).values())
    else:
        found = _nearest_entities(source, territory, _costs(weight, mix), centre, top, run)
    iris = territory.iris(np.array([chain[-1] for _, chain in found], dtype=np.int64))
    named = sorted(zip(iris, found, strict=True), key=lambda pair: (pair[1].cost, pair[0]))[:top]
    found = [one for _, one in named]
    routes = _routes(source, territory, [one for one in found if len(one.chain) > 1], run)
    route_to = {route.nodes[-1]: route for route in routes}
    neighbours = [Neighbour(iri, round(f.cost, _DIGITS), route_to.get(iri)) for iri, f in named]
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


def usual_budget(weight: Weight) -> int:
    """On an endpoint."""
    return {"commute": COMMUTE_BUDGET, "relatedness": SCORE_BUDGET}.get(weight, ENDPOINT_BUDGET)


def terms_of(routes: Iterable[Route]) -> tuple[set[str], set[str]]:
    """(entities, predicates) that need words for these to be shown."""
    facts = {fact for route in routes for link in route.links for fact in link}
    return {end for fact in facts for end in fact[::2]}, {fact.predicate for fact in facts}


def _costs(weight: Weight, mix: float) -> Costs:
    return Costs(1.0 if weight == "steps" else mix)


def _degrees(territory: Territory, found: Sequence[Found]) -> dict[str, int]:
    entities = np.array(list({e for _, chain in found for e in chain}), dtype=np.int64)
    degrees = territory.degrees(entities).tolist()
    return dict(sorted(zip(territory.iris(entities), degrees, strict=True)))


def _link(source: Source, territory: Territory, hop: tuple[int, int]) -> tuple[Edge, ...]:
    return plainest_first(territory.facts(*hop), source.vocabulary)


def _routes(
    source: Source,
    territory: Territory,
    found: Sequence[Found],
    run: Run,
    together: Together | None = None,
) -> list[Route]:
    hops = {hop for _, chain in found for hop in pairwise(chain)}
    link_at = {hop: _link(source, territory, hop) for hop in hops}
    routes = []
    for cost, chain in found:
        links = [link_at[hop] for hop in pairwise(chain)]
        if together and (chosen := together.choice(links)):
            links = [
                tuple(dict.fromkeys([e, *link])) for e, link in zip(chosen, links, strict=True)
            ]
        steps = steps_along(territory.iris(np.array(chain)), links)
        routes.append(Route(steps, cost=round(cost, _DIGITS), links=tuple(links)))
    return with_origins(source, routes, run)
