"""`best`: short paths through specific entities, each chosen for what it adds."""

import numpy as np

from recap.explanation.evidence import Evidence
from recap.explanation.routes import LINK, priced, strength
from recap.explanation.selection import Novelty, Selection
from recap.model.arrays import Floats, Ints, group_rows
from recap.model.paths import PAD

_SAME_KIND = 1.6
_SAME_ENTITY = 2.0


def best_paths(evidence: Evidence, rows: Ints, liking: Floats, top: int) -> Selection:
    """Greedy: take the cheapest route, then make those that resemble it dearer."""
    routes = priced(evidence, rows, liking)
    cost = routes.other_costs + routes.entity_costs.sum(axis=1)
    direct = evidence.paths.lengths[routes.rows] == 1
    cost = np.where(direct, -np.inf, cost)
    _, entity_set = group_rows(np.column_stack([direct, np.sort(routes.inner, axis=1)]))
    shown = np.zeros(len(evidence.iris) + 1, dtype=np.int64)
    sizes = routes.words.sum(axis=1)
    told = np.zeros(len(routes.rows))
    same_kind = np.zeros(len(routes.rows), dtype=np.int64)
    picks = []
    for _ in range(min(top, len(cost))):
        now = cost + _SAME_KIND * told + _SAME_ENTITY * shown[routes.inner].sum(axis=1)
        pick = int(np.argmin(now.round(9)))
        if now[pick] == np.inf:
            break
        inner = routes.inner[pick][routes.inner[pick] != PAD]
        reused = int(np.count_nonzero(shown[inner]))
        novelty = Novelty(bool(routes.detour[pick]), int(same_kind[pick]), reused)
        picks.append((int(routes.rows[pick]), strength(max(LINK, now[pick])), novelty))
        shown[inner] += 1
        cost[entity_set == entity_set[pick]] = np.inf
        if not direct[pick]:
            shared = routes.words[:, routes.words[pick]].sum(axis=1)
            likeness = shared / (sizes + sizes[pick] - shared)
            told += likeness
            same_kind += likeness > 0.5
    return Selection.folded(picks)
