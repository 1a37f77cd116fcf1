"""Commute time: the mean length of a random walk to an entity and back.

This is C(u, v) of Moore, Steinke and Tresp, section 3.1.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from recap.errors import UsageError
from recap.model.arrays import Floats, Ints
from recap.run import Run
from recap.weighted.corridor import Chain
from recap.weighted.costs import Costs
from recap.weighted.nearest import nearest_among
from recap.weighted.search import Found
from recap.weighted.territory import Territory, report_budget

VICINITY = 1_000
"""It is worked out among this many entities, as in the paper."""
COMMUTE_BUDGET = 100_000
"""In place of the usual budget on an endpoint, since it needs the links of all of them."""
_MOST_ENTITIES = 3_000
"""The work grows with the cube of their number."""


def by_commute(
    territory: Territory, centre: int, size: int, others: Sequence[int], run: Run
) -> dict[int, Found]:
    """Commute times within the `size` entities fewest steps away, and the routes to `others`."""
    named = nearest_among(territory, Costs(mix=1.0), centre, others, run)
    chains = _vicinity(territory, centre, size, run)
    for _, chain in named.values():
        for before, entity in pairwise(chain):
            chains.setdefault(entity, (*chains[before], entity))
    if len(chains) > _MOST_ENTITIES:
        raise UsageError(
            f"Commute time can be worked out among {_MOST_ENTITIES:,} entities at most, and this "
            f"question needs {len(chains):,}. Ask for fewer, or use another weight."
        )
    run.report("Working out commute times")
    times = _commute_times(_link_matrix(territory, chains, run))
    return {
        entity: Found(round(time, 6), chain)
        for (entity, chain), time in zip(chains.items(), times.tolist(), strict=True)
    }


def _vicinity(territory: Territory, centre: int, size: int, run: Run) -> dict[int, Chain]:
    """Breadth first. Within a step, the neighbours of the less busy entities come first."""
    chains: dict[int, Chain] = {centre: (centre,)}
    waiting: Ints = np.array([centre])
    done = 1
    while len(chains) < size and not run.should_stop():
        if not len(waiting):
            waiting = _quiet_first(territory, np.array(list(chains)[done:], dtype=np.int64))
            done = len(chains)
            if not len(waiting):
                break
        volume = np.cumsum(territory.degrees(waiting))
        count = 1 + int(np.searchsorted(volume, max(size - len(chains), territory.first_batch)))
        batch, waiting = _affordable(territory, waiting[:count], run), waiting[count:]
        owner, ends = territory.links(batch)
        order = territory.by_iri(ends)
        order = order[np.lexsort((territory.degrees(ends[order]), owner[order]))]
        for start, end in zip(batch[owner[order]].tolist(), ends[order].tolist(), strict=True):
            if end not in chains and len(chains) < size:
                chains[end] = (*chains[start], end)
        run.report("Reading the vicinity", len(chains), size)
    return chains


def _quiet_first(territory: Territory, entities: Ints) -> Ints:
    entities = entities[territory.by_iri(entities)]
    return entities[np.argsort(territory.degrees(entities), kind="stable")]


def _affordable(territory: Territory, entities: Ints, run: Run) -> Ints:
    fits = territory.affordable(entities)
    if not fits.all():
        report_budget(territory, run, "the commute times overlook some links")
    return entities[fits]


def _link_matrix(territory: Territory, chains: dict[int, Chain], run: Run) -> Floats:
    """1 where two of the entities are linked."""
    entities = np.array(list(chains))
    place = np.full(len(territory), -1)
    place[entities] = np.arange(len(entities))
    # A link is known from either end, so the busiest entity need not be read.
    read = _affordable(territory, _quiet_first(territory, entities)[:-1], run)
    owner, ends = territory.uncounted_links(read)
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
