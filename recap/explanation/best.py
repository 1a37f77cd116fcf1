"""`best`: short paths through specific entities, each chosen for what it adds."""

import numpy as np

from recap.explanation.chains import LINK, priced, shortlist, strength
from recap.explanation.evidence import Evidence
from recap.explanation.filters import affinity
from recap.explanation.selection import Novelty, Selection
from recap.explanation.view import View
from recap.model.arrays import Floats, Ints, group_rows
from recap.model.paths import PAD

_SAME_KIND = 1.6
_SAME_ENTITY = 2.0


def entities_to_price(evidence: Evidence, view: View, rows: Ints | None = None) -> list[str]:
    """Those whose degrees the strategy needs to choose among `rows`, by default all."""
    rows = np.arange(len(evidence.paths)) if rows is None else rows
    if view.strategy != "best" or not len(rows):
        return []
    return evidence.inner_entities(rows[shortlist(evidence, rows, affinity(evidence, view, rows))])


def best_paths(evidence: Evidence, rows: Ints, liking: Floats, top: int) -> Selection:
    """Greedy: take the cheapest chain, then make those that resemble it dearer."""
    chains = priced(evidence, rows, liking)
    cost = chains.other_costs + chains.entity_costs.sum(axis=1)
    direct = evidence.paths.lengths[chains.rows] == 1
    cost = np.where(direct, -np.inf, cost)
    _, entity_set = group_rows(np.column_stack([direct, np.sort(chains.inner, axis=1)]))
    shown = np.zeros(len(evidence.iris) + 1, dtype=np.int64)
    sizes = chains.words.sum(axis=1)
    told = np.zeros(len(chains.rows))
    same_kind = np.zeros(len(chains.rows), dtype=np.int64)
    picks = []
    for _ in range(min(top, len(cost))):
        now = cost + _SAME_KIND * told + _SAME_ENTITY * shown[chains.inner].sum(axis=1)
        pick = int(np.argmin(now.round(9)))
        if now[pick] == np.inf:
            break
        inner = chains.inner[pick][chains.inner[pick] != PAD]
        reused = int(np.count_nonzero(shown[inner]))
        novelty = Novelty(bool(chains.detour[pick]), int(same_kind[pick]), reused)
        picks.append((int(chains.rows[pick]), strength(max(LINK, now[pick])), novelty))
        shown[inner] += 1
        cost[entity_set == entity_set[pick]] = np.inf
        if not direct[pick]:
            shared = chains.words[:, chains.words[pick]].sum(axis=1)
            likeness = shared / (sizes + sizes[pick] - shared)
            told += likeness
            same_kind += likeness > 0.5
    return Selection.folded(picks)
