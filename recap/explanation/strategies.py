"""Choosing paths: the paper's seven strategies, `top-diverse`, and the way to `best`.

The seven are those of Table 2, in Pirrò's section 5.4.
"""

from dataclasses import replace

import numpy as np

from recap.explanation.best import best_paths
from recap.explanation.connect import connecting_paths
from recap.explanation.evidence import Evidence
from recap.explanation.filters import affinity
from recap.explanation.selection import Basis, Selection
from recap.explanation.view import View
from recap.model.arrays import Floats, Ints, Mask, distinct, run_starts
from recap.ranking.diversity import diverse_paths, most_different


def choose(basis: Basis, view: View, rows: Ints) -> Selection:
    """`select` within the basis. Rows, given and returned, are among all found paths."""
    chosen = select(basis.evidence, view, basis.places(rows))
    return replace(chosen, rows=basis.rows[chosen.rows])


def select(evidence: Evidence, view: View, rows: Ints) -> Selection:
    """Apply the view's strategy to these rows. Ties keep the canonical order of the paths."""
    if not len(rows):
        return Selection(rows, np.zeros(0))
    liking = affinity(evidence, view, rows)
    if view.strategy == "best":
        if len(evidence.entities) > 2:
            return connecting_paths(evidence, rows, liking, view.top * view.beyond_tree)
        return best_paths(evidence, rows, liking, view.top)
    boost = 2 * liking * max(float(evidence.scores.max()), 1.0)
    order = np.argsort(-(evidence.scores[rows] + boost), kind="stable")
    rows, liking = rows[order], liking[order]
    pair = evidence.link_keys(evidence.paths.nodes[rows, 0], evidence.last_nodes[rows])
    keep = np.zeros(len(rows), dtype=np.bool_)
    for key in distinct(pair):
        own = pair == key
        keep[own] = _kept(evidence, view, rows[own], liking[own])
    return Selection(rows[keep], evidence.scores[rows[keep]])


def _kept(evidence: Evidence, view: View, ranked: Ints, liking: Floats) -> Mask:
    """Of one pair's paths, given best first, those that the strategy merges."""
    keep = np.full(len(ranked), view.strategy in ("all", "list"))
    if view.strategy in ("top-paths", "paths-diverse"):
        keep[: view.top] = True
    if view.strategy in ("top-patterns", "patterns-diverse"):
        keep |= _in_top_patterns(evidence, ranked, liking, view.top)
    if view.strategy == "top-diverse":
        keep[most_different(evidence.paths.take(ranked), view.top)] = True
    if view.strategy in ("diverse", "paths-diverse", "patterns-diverse"):
        keep |= diverse_paths(evidence.paths.take(ranked), view.diversity)
    return keep


def _in_top_patterns(evidence: Evidence, ranked: Ints, liking: Floats, top: int) -> Mask:
    """Many patterns are equally rare; of those, the ones with the best path win."""
    pattern = evidence.patterns.of_path[ranked]
    order = np.argsort(pattern, kind="stable")
    best = np.sort(order[run_starts(pattern[order])])
    merit = evidence.patterns.informativeness[pattern[best]] + 10 * liking[best]
    return np.isin(pattern, pattern[best[np.argsort(-merit, kind="stable")[:top]]])
