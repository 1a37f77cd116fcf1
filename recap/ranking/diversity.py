"""Diversity of two paths: one minus the Jaccard similarity of their predicates.

Pirrò's Definition 19 gives the similarity itself, as Equation 11.
"""

from itertools import combinations
from math import comb

import numpy as np

from recap.model.arrays import Floats, Ints, Mask, group_rows, row_counts
from recap.model.paths import PAD, PathSet
from recap.model.steps import predicate_of

_MOST_STARTS = 16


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


def most_different(paths: PathSet, count: int) -> Ints:
    """The places of `count` paths whose least diversity from each other is high.

    The best such choice is NP-hard to find. Taking the farthest path again and again gets at least
    half of it, and is tried from several starts. `paths` come best first, which breaks ties.
    """
    if len(paths) <= count:
        return np.arange(len(paths))
    labels = label_sets(paths)
    first, group = group_rows(labels)
    reach = _greatest_diversity(labels[first]).round(9)
    starts = first[np.lexsort((first, -reach))[:_MOST_STARTS]]
    best, widest = starts[:1], -1.0
    for start in starts.tolist():
        chosen, spread = _farthest_first(paths, labels[first], group, start, count)
        if spread > widest:
            best, widest = chosen, spread
        if widest >= reach.max():
            break
    return best


def _farthest_first(
    paths: PathSet, sets: Ints, set_of: Ints, start: int, count: int
) -> tuple[Ints, float]:
    """(places, their least diversity). Of equally far paths, one with new entities is taken."""
    chosen, spread = [start], 1.0
    distance = np.ones(len(sets))
    sizes = row_counts(sets != PAD)
    shown = np.zeros(len(paths.terms) + 1, dtype=np.bool_)
    while len(chosen) < count:
        own = sets[set_of[chosen[-1]]]
        own = own[own != PAD]
        shared = row_counts(np.isin(sets, own))
        distance = np.minimum(distance, (1 - shared / (sizes + len(own) - shared)).round(9))
        inner = paths.inner[chosen[-1]]
        shown[inner[inner != PAD]] = True
        by_path = distance[set_of]
        by_path[chosen] = -1
        farthest = np.flatnonzero(by_path == by_path.max())
        chosen.append(int(farthest[np.argmin(row_counts(shown[paths.inner[farthest]]))]))
        spread = float(by_path.max())
    return np.array(chosen), spread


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
