"""Every path on the scale of `best`."""

import numpy as np

from recap.explanation.chains import LINK, entity_cost, priced, strength
from recap.explanation.evidence import Evidence
from recap.explanation.selection import Selection
from recap.model.arrays import Floats, Ints
from recap.model.paths import PAD


def strengths(evidence: Evidence, rows: Ints, chosen: Selection) -> Floats:
    """From 0 to 1 for each of `rows`: what its chain scores in `chosen`, or else would alone.

    A chain that `best` did not shortlist is priced by its length and its entities only.
    """
    if not len(rows):
        return np.zeros(0)
    inner, lengths = evidence.paths.inner[rows], evidence.paths.lengths[rows]
    plain = np.where(inner == PAD, 0.0, entity_cost(evidence.degree[inner])).sum(axis=1)
    chain_of, chains = evidence.chain_of, priced(evidence, rows, np.zeros(len(rows)))
    costs = np.zeros(len(chain_of))
    costs[chain_of[rows]] = LINK * lengths + plain
    costs[chain_of[chains.rows]] = chains.other_costs + chains.entity_costs.sum(axis=1)
    costs[chain_of[rows[lengths == 1]]] = LINK
    distinct, places = np.unique(costs.round(6), return_inverse=True)
    scores: Floats = np.array([strength(cost) for cost in distinct.tolist()])[places]
    scores[chain_of[chosen.rows]] = chosen.scores
    return scores[chain_of[rows]]
