"""`best` for three or more entities: a small tree that prefers shared connectors."""

import numpy as np

from recap.explanation.chains import LINK, Chains, priced, strength
from recap.explanation.evidence import Evidence
from recap.explanation.selection import Novelty, Selection
from recap.model.arrays import Floats, Ints, group_rows
from recap.model.paths import PAD


def connecting_paths(evidence: Evidence, rows: Ints, liking: Floats) -> Selection:
    """Kruskal's method over chains, where what is already drawn costs nothing again.

    If the entities fall into several groups, only the largest is kept.
    """
    chains = priced(evidence, rows, liking)
    nodes = evidence.paths.nodes[chains.rows]
    firsts, lasts = nodes[:, 0], evidence.last_nodes[chains.rows]
    hops = np.where(nodes[:, 1:] == PAD, PAD, evidence.link_keys(nodes[:, :-1], nodes[:, 1:]))
    shared_costs = chains.entity_costs / _served(evidence, chains, firsts, lasts)[chains.inner]
    group = np.arange(len(evidence.iris))
    shown = np.zeros(len(evidence.iris) + 1, dtype=np.bool_)
    drawn: list[int] = []
    picks = []
    while (joins := group[firsts] != group[lasts]).any():
        cost = chains.other_costs + (shared_costs * ~shown[chains.inner]).sum(axis=1)
        cost -= LINK * np.isin(hops, drawn).sum(axis=1)
        pick = int(np.argmin(np.where(joins, cost.round(9), np.inf)))
        inner = chains.inner[pick][chains.inner[pick] != PAD]
        alone = chains.other_costs[pick] + chains.entity_costs[pick].sum()
        novelty = Novelty(bool(chains.detour[pick]), 0, int(shown[inner].sum()))
        picks.append((pick, strength(alone), novelty))
        shown[inner] = True
        drawn += hops[pick][hops[pick] != PAD].tolist()
        # Inner entities join too: a path through a drawn one connects everything on it.
        on_path = nodes[pick][nodes[pick] != PAD]
        group[np.isin(group, group[on_path])] = group[firsts[pick]]
    asked = group[evidence.paths.terms.numbers(evidence.entities)].tolist()
    largest = max(asked, key=asked.count, default=PAD)
    kept = [
        (int(chains.rows[pick]), score, novelty)
        for pick, score, novelty in picks
        if group[firsts[pick]] == largest
    ]
    return Selection.folded(sorted(kept, key=lambda pick: -pick[1]))


def _served(evidence: Evidence, chains: Chains, firsts: Ints, lasts: Ints) -> Ints:
    """By term: among how many connections an entity's cost can be shared, at least 1."""
    lengths = evidence.paths.lengths[chains.rows]
    long = lengths > 1
    beside_last = evidence.paths.nodes[chains.rows, lengths - 1]
    beside = np.concatenate([evidence.paths.nodes[chains.rows, 1][long], beside_last[long]])
    ends = np.concatenate([firsts[long], lasts[long]])
    once, _ = group_rows(np.column_stack([beside, ends]))
    return np.maximum(np.bincount(beside[once], minlength=len(evidence.iris) + 1) - 1, 1)
