"""Diversity of two paths: one minus the Jaccard similarity of their predicates.

Pirrò's Definition 19 gives the similarity itself, as Equation 11.
"""

from itertools import combinations
from math import comb

import numpy as np

from recap.model.arrays import Floats, Ints, Mask, group_rows
from recap.model.paths import PAD, PathSet
from recap.model.steps import predicate_of


def label_sets(paths: PathSet) -> Ints:
    """Each path's distinct predicates, largest first, padded."""
    labels = -np.sort(-predicate_of(paths.steps), axis=1)
    labels[:, 1:][labels[:, 1:] == labels[:, :-1]] = PAD
    return -np.sort(-labels, axis=1)


def diverse_paths(paths: PathSet, spread: float) -> Mask:
    """The paths of every pair whose diversity is within `spread` of the greatest."""
    if not len(paths):
        return np.zeros(0, dtype=np.bool_)
    labels = label_sets(paths)
    first, group = group_rows(labels)
    greatest = _greatest_diversity(labels[first])
    return np.greater_equal(greatest[group], float(greatest.max()) - spread - 1e-9)


def _greatest_diversity(sets: Ints) -> Floats:
    """For each label set, its diversity from the set least like it, without comparing pairs.

    Diversity depends only on the two sizes and the size of the overlap. Counting the sets that
    contain each subset gives, by inclusion and exclusion, how many overlap in exactly i labels.
    """
    sizes = np.count_nonzero(sets != PAD, axis=1)
    widest = int(sizes.max())
    # containing[j][s, t]: over the j-subsets of set s, the sets of size t that contain them.
    containing = [np.broadcast_to(np.bincount(sizes), (len(sets), widest + 1))]
    containing += [_containing(sets, sizes, j) for j in range(1, widest + 1)]
    greatest = np.zeros(len(sets))
    for i in range(widest + 1):
        exactly = sum((-1) ** (j - i) * comb(j, i) * containing[j] for j in range(i, widest + 1))
        union = np.maximum(sizes[:, None] + np.arange(widest + 1) - i, 1)
        greatest = np.maximum(greatest, np.where(exactly > 0, 1 - i / union, 0).max(axis=1))
    return greatest


def _containing(sets: Ints, sizes: Ints, j: int) -> Ints:
    widest = int(sizes.max())
    choices = list(combinations(range(widest), j))
    owners = [np.flatnonzero(sizes > columns[-1]) for columns in choices]
    owner = np.concatenate(owners)
    _, subset = group_rows(
        np.concatenate([sets[rows][:, c] for rows, c in zip(owners, choices, strict=True)])
    )
    counts = np.zeros((len(sets), widest + 1), dtype=np.int64)
    for size in range(j, widest + 1):
        holders = np.bincount(subset[sizes[owner] == size], minlength=len(subset))
        counts[:, size] = np.bincount(owner, weights=holders[subset], minlength=len(sets))
    return counts
