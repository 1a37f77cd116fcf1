"""The route that `explain` offers when there is no path within k."""

from dataclasses import replace

from recap.e4d.limits import PathLimits
from recap.explanation.explanation import Explanation
from recap.model.paths import Path
from recap.run import Run
from recap.sources.abilities import Ability
from recap.sources.base import Source
from recap.sources.ledgers import ledger_of
from recap.weighted.questions import find_routes, terms_of
from recap.wording.reading import read_glossary

_BUDGET = 300_000
"""Links: some hundredths of a second on arrays."""
_SECONDS = 0.5
"""For graphs of long chains, where few links take many rounds."""


def with_cheapest_route(
    answer: Explanation, source: Source, limits: PathLimits, run: Run
) -> Explanation:
    """Only if it is certainly the cheapest, and never at the price of a request or a gap."""
    if answer.found or len(answer.entities) != 2 or answer.left_out.unreachable or not run.complete:
        return answer
    if limits.via or limits.max_degree or not source.can(Ability.FREE_READS, run):
        return answer
    # A run of its own, since a share of an unlimited one would be unlimited too.
    extra = Run(min(_SECONDS, max(run.seconds_left / 2, 1e-6)))
    first, last = answer.entities
    routes = find_routes(
        source,
        (first, last),
        extra,
        top=1,
        avoid=limits.avoid,
        budget=_BUDGET,
        concurrent=answer.scope.concurrent,
    )
    if not routes and extra.complete:
        return replace(answer, left_out=replace(answer.left_out, unreachable=True))
    # A search guided by the schema can overlook a short path, which is no longer route.
    if not routes or len(routes[0]) <= limits.k:
        return answer
    labels, glossary = read_glossary(source, *terms_of(routes), extra, asked=answer.entities)
    if not extra.complete:
        return answer
    route = Path(routes[0].steps, routes[0].origins)
    ledger = ledger_of(source, lambda: [step.edge for step in route.steps], extra)
    labels |= answer.labels
    return replace(answer, cheapest_route=route, labels=labels, glossary=glossary, ledger=ledger)
