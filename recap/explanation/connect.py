"""`best` for three or more entities: a small tree that prefers shared connectors."""

import numpy as np

from recap.explanation.chains import LINK, Chains, priced, strength
from recap.explanation.evidence import Evidence
from recap.explanation.reasons import SPECIFIC
from recap.explanation.selection import Novelty, Selection
from recap.model.arrays import Floats, Ints, Mask, group_rows
from recap.model.paths import PAD

_Pick = tuple[int, float, Novelty]
_COMMON_AGAIN = 0.9
"""Of a common entity's cost once it is drawn: enough to prefer it to another as common."""
_SAME_PAIR = 1.5


def connecting_paths(evidence: Evidence, rows: Ints, liking: Floats, top: int = 0) -> Selection:
    """A tree, and then further chains until there are `top`.

    If the entities fall into several groups, only the largest is kept.
    """
    chains = priced(evidence, rows, liking)
    nodes = evidence.paths.nodes[chains.rows]
    hops = np.where(nodes[:, 1:] == PAD, PAD, evidence.link_keys(nodes[:, :-1], nodes[:, 1:]))
    tree, within = _tree(evidence, chains, hops)
    picks = sorted(tree, key=lambda pick: -pick[1])
    picks += _further(evidence, chains, hops, within, [pick for pick, _, _ in picks], top)
    return Selection.folded([(int(chains.rows[pick]), score, new) for pick, score, new in picks])


def _tree(evidence: Evidence, chains: Chains, hops: Ints) -> tuple[list[_Pick], Mask]:
    """Kruskal's method, where a specific entity or its link costs nothing again once it is drawn.

    A common entity is beside many by chance, so it gains next to nothing by serving several.
    Also gives the chains that lie within the group that the tree joins.
    """
    nodes = evidence.paths.nodes[chains.rows]
    firsts, lasts = nodes[:, 0], evidence.last_nodes[chains.rows]
    common = evidence.degree[chains.inner] > SPECIFIC
    shared = chains.entity_costs / _served(evidence, chains, firsts, lasts)[chains.inner]
    at_first = np.where(common, chains.entity_costs, shared)
    again = np.where(common, _COMMON_AGAIN * chains.entity_costs, 0)
    group = np.arange(len(evidence.iris))
    shown = np.zeros(len(evidence.iris) + 1, dtype=np.bool_)
    drawn: list[int] = []
    picks = []
    while (joins := group[firsts] != group[lasts]).any():
        cost = chains.other_costs + np.where(shown[chains.inner], again, at_first).sum(axis=1)
        cost -= LINK * np.isin(hops, drawn).sum(axis=1) * ~common.any(axis=1)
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
    within = group[firsts] == max(asked, key=asked.count, default=PAD)
    return [pick for pick in picks if within[pick[0]]], within


def _further(
    evidence: Evidence, chains: Chains, hops: Ints, within: Mask, tree: list[int], top: int
) -> list[_Pick]:
    """The cheapest chains that draw a new link. A pair of ends gets dearer with each of its own."""
    pairs = evidence.link_keys(
        evidence.paths.nodes[chains.rows, 0], evidence.last_nodes[chains.rows]
    )
    alone = chains.other_costs + chains.entity_costs.sum(axis=1)
    taken, picks = list(tree), []
    turns = np.sum(pairs[:, None] == pairs[taken], axis=1)
    while len(taken) < top:
        adding = within & ~np.isin(hops, [PAD, *hops[taken].ravel()]).all(axis=1)
        if not adding.any():
            break
        pick = int(np.argmin(np.where(adding, (alone + _SAME_PAIR * turns).round(9), np.inf)))
        inner = chains.inner[pick][chains.inner[pick] != PAD]
        reused = int(np.isin(inner, chains.inner[taken]).sum())
        picks.append((pick, strength(alone[pick]), Novelty(bool(chains.detour[pick]), 0, reused)))
        taken.append(pick)
        turns += pairs == pairs[pick]
    return picks


def _served(evidence: Evidence, chains: Chains, firsts: Ints, lasts: Ints) -> Ints:
    """By term: among how many connections an entity's cost can be shared, at least 1."""
    lengths = evidence.paths.lengths[chains.rows]
    long = lengths > 1
    beside_last = evidence.paths.nodes[chains.rows, lengths - 1]
    beside = np.concatenate([evidence.paths.nodes[chains.rows, 1][long], beside_last[long]])
    ends = np.concatenate([firsts[long], lasts[long]])
    once, _ = group_rows(np.column_stack([beside, ends]))
    return np.maximum(np.bincount(beside[once], minlength=len(evidence.iris) + 1) - 1, 1)
