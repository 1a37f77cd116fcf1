"""Predicate frequency times inverse triple frequency.

These are Pirrò's Definitions 14 to 16: pf is Equations 5 and 6, and itf Equation 7.
"""

import numpy as np

from recap.model.arrays import Floats, Ints, group_rows
from recap.model.facts import Role
from recap.model.paths import PAD, PathSet
from recap.run import Run
from recap.sources.base import Source


def edge_scores_among(paths: PathSet) -> Floats:
    """A score for each row of `paths.edge_index`, counted over those edges alone."""
    edges, _ = paths.edge_index

    def alike(*columns: int) -> Ints:
        _, group = group_rows(edges[:, columns])
        return np.bincount(group)[group]

    return _pfitf(alike(0, 1) / alike(0), alike(2, 1) / alike(2), len(edges) / alike(1))


def edge_scores_in(source: Source, paths: PathSet, run: Run) -> Floats | None:
    """The same, counted over the whole graph. None if the counts could not all be had."""
    counting = run.part()
    totals = source.predicate_counts(counting)
    entities = paths.terms.iris(paths.entities) if counting.complete else []
    roles = source.role_counts(entities, counting)
    if not counting.complete:
        return None
    everything = sum(totals.values())
    sides = {
        (entity, inverse): sum(n for role, n in counts.items() if role.inverse == inverse)
        for entity, counts in roles.items()
        for inverse in (False, True)
    }

    def share(entity: str, role: Role) -> float:
        return roles.get(entity, {}).get(role, 1) / max(1, sides.get((entity, role.inverse), 1))

    table = [
        (share(s, Role(p, False)), share(o, Role(p, True)), max(1, everything / totals.get(p, 1)))
        for s, p, o in paths.distinct_edges()
    ]
    return _pfitf(*np.array(table, dtype=np.float64).reshape(-1, 3).T)


def path_scores(paths: PathSet, edge_scores: Floats) -> Floats:
    """The mean over each path's edges, rounded so that equal scores tie exactly.

    This is the informativeness of Pirrò's Definition 17, Equation 9.
    """
    _, edge_of = paths.edge_index
    sums = np.where(edge_of == PAD, 0.0, edge_scores[edge_of]).sum(axis=1)
    scores: Floats = np.round(sums / paths.lengths, 12)
    return scores


def _pfitf(outgoing: Floats, incoming: Floats, rarity: Floats) -> Floats:
    """Pirrò's Equation 8: the mean of the subject's and the object's pfitf."""
    return (outgoing + incoming) * np.log(rarity) / 2
