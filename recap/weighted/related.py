"""The nearest entities by `score`. A distance is one minus the score."""

from recap.run import Run
from recap.score.candidates import candidates_for
from recap.score.links import with_origins
from recap.score.measure import Scorer
from recap.score.question import contributions
from recap.score.scale import DIGITS
from recap.sources.base import Source
from recap.weighted.answers import Nearest, Neighbour, Route

LEAST_CANDIDATES = 50
CANDIDATES_PER_RESULT = 3


def most_related(
    source: Source, entity: str, run: Run, *, top: int, among: tuple[str, ...], budget: int | None
) -> Nearest:
    """Each route is the path that contributes most."""
    scoring = run.part()
    scorer = Scorer(source, [entity, *among], budget, scoring)
    wanted = max(LEAST_CANDIDATES, CANDIDATES_PER_RESULT * top)
    others = among or candidates_for(scorer.ground, entity, wanted, source.vocabulary, scoring)
    measures = scorer.measures(entity, [other for other in others if other != entity])
    scores = {
        other: measure.score
        for other, measure in measures.items()
        if measure.score is not None and (among or measure.strength)
    }
    scores |= {entity: 1.0} if entity in among else {}
    best = sorted(scores, key=lambda other: (-scores[other], other))[:top]
    distances = {other: round(1 - scores[other], DIGITS) for other in best}
    routes = [
        Route(path.steps, cost=distances[other], links=path.links)
        for other in best
        if other != entity
        for path in contributions(source, measures[other], entity, 1)
    ]
    route_to = {route.nodes[-1]: route for route in with_origins(source, routes, run)}
    neighbours = [Neighbour(e, distances[e], route_to.get(e), scores[e]) for e in best]
    neighbours += [Neighbour(other, None) for other in among if other not in scores]
    on_routes = sorted({node for route in routes for node in route.nodes})
    return Nearest(
        entity=entity,
        top=top,
        among=among,
        weight="relatedness",
        mix=0.0,
        neighbours=tuple(neighbours[:top]),
        degrees=dict(sorted(source.degrees(on_routes, run).items())),
        links_read=scorer.ground.links_read,
    )
