"""The part of the graph that walks may use: all of a file, or what a budget buys of an endpoint."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, count

import numpy as np

from recap.model.adjacency import Adjacency
from recap.model.answer import Cause
from recap.model.arrays import Mask
from recap.model.facts import Edge
from recap.notable.settings import ENDPOINT_BUDGET
from recap.remedies import Remedy
from recap.run import Run
from recap.sources.abilities import Ability
from recap.sources.base import Source
from recap.sources.by_size import READS_AT_ONCE, batches_by_size
from recap.sources.threads import side_by_side
from recap.sources.whole import whole_if_small

_FACTS_PER_ENTITY = 25
"""Of the budget, for each entity whose degree is asked."""
_LEAST_ASKED = 500
_FAR_SHARE = 0.2
"""Of the budget, for a ring past the second that does not fit. More hardly changes the peers."""


@dataclass(frozen=True, eq=False)
class Region:
    """`whole` marks the entities of which all edges are known. `cost` is in facts fetched."""

    adjacency: Adjacency
    whole: Mask
    cost: int = 0


def region_around(
    source: Source, group: Sequence[str], depth: int, budget: int, run: Run, *, beyond: bool = False
) -> Region:
    """All edges within `depth` steps; with `beyond` also further, as long as they all fit.

    When a ring of entities does not fit, those that walks visit most for their size are read.
    A budget well above the usual one that covers the whole graph buys that.
    """
    if source.can(Ability.ARRAYS, run):
        adjacency = source.adjacency
        return Region(adjacency, np.ones(len(adjacency.terms), dtype=np.bool_))
    if budget > ENDPOINT_BUDGET and (small := whole_if_small(source, budget, run, group)):
        return Region(small, np.ones(len(small.terms), dtype=np.bool_))
    edges: set[Edge] = set()
    read: set[str] = set()
    visits = dict.fromkeys(group, 1.0)
    cut = False
    for ring in count(1):
        if not visits or run.should_stop():
            break
        left = budget - len(edges)
        allowance = left if ring == 1 or ring >= depth else left // 2
        if ring > 2 and not beyond:
            allowance = min(allowance, int(_FAR_SHARE * budget))
            if cut or len(visits) > _most_asked(left):
                left = allowance
        chosen = _affordable(source, visits, left, allowance, run)
        found = _edges(source, chosen, budget + 1, run)
        cut = cut or len(chosen) < len(visits) or len(found) > budget
        edges.update(found)
        read.update(chosen)
        if ring >= depth and (cut or not beyond):
            break
        visits = _spread({entity: visits[entity] for entity in chosen}, found, read)
    if cut and run.complete:
        run.gap(
            Cause.BUDGET,
            f"The peers were chosen from the {len(edges):,} nearest facts that the budget allowed.",
            Remedy("raise it with {} to choose among more", "budget"),
        )
    adjacency = Adjacency.of_edges(edges, group)
    whole = np.zeros(len(adjacency.terms), dtype=np.bool_)
    whole[adjacency.terms.numbers(read)] = True
    return Region(adjacency, whole, len(edges))


def _affordable(
    source: Source, visits: Mapping[str, float], left: int, allowance: int, run: Run
) -> dict[str, int]:
    """The entities to read, with their degrees."""
    likeliest = sorted(visits, key=lambda entity: (-visits[entity], entity))
    degrees = source.degrees(likeliest[: _most_asked(left)], run)
    if len(degrees) == len(visits) and sum(degrees.values()) <= left:
        return {entity: degrees[entity] for entity in likeliest}
    chosen = {}
    for entity in sorted(degrees, key=lambda e: (-visits[e] / (degrees[e] + 10), e)):
        if degrees[entity] <= allowance:
            allowance -= degrees[entity]
            chosen[entity] = degrees[entity]
    return chosen


def _most_asked(facts: int) -> int:
    return max(_LEAST_ASKED, facts // _FACTS_PER_ENTITY)


def _edges(source: Source, degrees: Mapping[str, int], limit: int, run: Run) -> set[Edge]:
    with side_by_side(source, READS_AT_ONCE, run) as pool:
        return set(
            chain(*pool.map(lambda b: source.edges(b, run, limit), batches_by_size(degrees)))
        )


def _spread(
    visits: Mapping[str, float], edges: Collection[Edge], read: Collection[str]
) -> dict[str, float]:
    """Where walks from these entities are one step later, apart from what is read already."""
    around = defaultdict(list)
    for subject, _, other in sorted(edges):
        around[subject].append(other)
        around[other].append(subject)
    arriving: dict[str, float] = defaultdict(float)
    for entity, share in visits.items():
        for neighbour in around[entity]:
            if neighbour not in read:
                arriving[neighbour] += share / len(around[entity])
    return arriving
