"""PageRank over a graph's edges."""

import numpy as np

from recap.model.adjacency import Adjacency
from recap.model.arrays import Floats, Ints
from recap.model.steps import is_backward

_TOLERANCE = 1e-10
"""On the summed change of all ranks in one round."""
_MOST_ROUNDS = 1000


def pagerank(
    adjacency: Adjacency,
    *,
    damping: float = 0.85,
    restart: Ints | None = None,
    both_ways: bool = False,
    weights: Floats | None = None,
) -> Floats:
    """The rank of every term, by its number. Ranks sum to 1; a term without edges has none.

    The walk goes from subject to object, or with `both_ways` also back, which suits a measure of
    closeness. Parallel edges count once. It starts again, also from a dead end, at any entity,
    or at one of `restart`: personalised PageRank.

    `weights` has one for each link of `adjacency`, the same from both its ends. A walk then takes
    a link in proportion to its weight.
    """
    from scipy.sparse import csr_array

    size = len(adjacency.terms)
    start = np.zeros(size)
    start[np.diff(adjacency.link_start) > 0 if restart is None else restart] = 1.0
    if not start.any():
        return start
    start /= start.sum()

    starts, sources = adjacency.link_start, adjacency.neighbour
    weights = np.ones(len(sources)) if weights is None else weights
    if not both_ways and len(sources):
        incoming = np.logical_or.reduceat(is_backward(adjacency.step), adjacency.step_start[:-1])
        starts, sources = np.append(0, np.cumsum(incoming))[starts], sources[incoming]
        weights = weights[incoming]
    shares = damping * weights / np.bincount(sources, weights, size)[sources]
    inflow = csr_array((shares, sources, starts), shape=(size, size))

    ranks: Floats = start
    for _ in range(_MOST_ROUNDS):
        before, ranks = ranks, np.asarray(inflow @ ranks)
        ranks += (1.0 - ranks.sum()) * start
        if np.abs(ranks - before).sum() < _TOLERANCE:
            break
    return ranks
