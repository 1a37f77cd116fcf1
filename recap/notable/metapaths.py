"""Mining the metapaths that hold a group together, and following them to other entities.

The score is σ of Mottin et al., section 3.1. Unlike there, walks start at the group.
"""

from collections import Counter
from typing import NamedTuple, TypeAlias

import numpy as np

from recap.model.arrays import Floats, Ints, Mask, group_rows
from recap.notable.region import Region
from recap.run import Run

Steps: TypeAlias = tuple[int, ...]

_AT_ONCE = 50_000
_USED = 20
_TRIED = 200
_HOMECOMING = 0.25
"""The weight of walks that return to their start, beside 1 for those that reach another member."""
_FLUKE = 0.001
"""If only this share of the walks reaches another member, they weigh half."""


class _Edges(NamedTuple):
    """Those of entity `u` are `first[u] : first[u + 1]`."""

    first: Ints
    step: Ints
    end: Ints

    @classmethod
    def of(cls, region: Region) -> "_Edges":
        graph = region.adjacency
        ends = np.repeat(graph.neighbour, np.diff(graph.step_start))
        return cls(graph.step_start[graph.link_start], graph.step, ends)


def mine(
    region: Region, group: Ints, walks: int, length: int, seed: int, run: Run
) -> dict[Steps, float]:
    """A weight for each sequence of steps by which a random walk from the group met it again."""
    edges = _Edges.of(region)
    usable = region.whole & (np.diff(edges.first) > 0)
    starts = group[usable[group]]
    member = np.zeros(len(usable), dtype=np.bool_)
    member[group] = True
    random = np.random.default_rng(seed)
    linking: Counter[Steps] = Counter()
    returning: Counter[Steps] = Counter()
    for done in range(0, walks if len(starts) else 0, _AT_ONCE):
        if run.should_stop():
            break
        run.report("Walking", done, walks)
        origins = np.resize(starts, min(_AT_ONCE, walks - done))
        steps, ends = _walk(edges, usable, member, origins, length, random)
        linking.update(_tally(steps[member[ends] & (ends != origins)]))
        returning.update(_tally(steps[ends == origins]))
    weights: dict[Steps, float] = {}
    trust = linking.total() / (linking.total() + _FLUKE * walks)
    for counts, share in ((linking, trust), (returning, _HOMECOMING)):
        total = counts.total()
        for metapath, count in counts.items():
            weights[metapath] = weights.get(metapath, 0.0) + share * count / total
    return weights


def _walk(
    edges: _Edges,
    usable: Mask,
    member: Mask,
    origins: Ints,
    length: int,
    random: np.random.Generator,
) -> tuple[Ints, Ints]:
    """All walks at once, each until it meets a member: (steps, padded with -1; last entity)."""
    steps = np.full((len(origins), length), -1, dtype=np.int32)
    ends = origins.copy()
    going = np.arange(len(origins))
    at = origins
    for place in range(length):
        first = edges.first[at]
        taken = first + (random.random(len(at)) * (edges.first[at + 1] - first)).astype(np.int64)
        steps[going, place] = edges.step[taken]
        ends[going] = at = edges.end[taken]
        onward = usable[at] & ~member[at]
        going, at = going[onward], at[onward]
    return steps, ends


def _tally(steps: Ints) -> dict[Steps, int]:
    first, group = group_rows(steps)
    rows = (tuple(step for step in row if step >= 0) for row in steps[first].tolist())
    return dict(zip(rows, np.bincount(group).tolist(), strict=True))


def follow(
    region: Region, group: Ints, weights: dict[Steps, float], run: Run
) -> tuple[Floats, dict[Steps, float]]:
    """Every entity's score, and the metapaths that gave it, with weights that sum to 1.

    From each member, a metapath's weight is shared among its paths that end outside the group.
    """
    paths = _Paths(region)
    scores = np.zeros(len(region.whole))
    used: dict[Steps, float] = {}
    for metapath in sorted(weights, key=lambda steps: (-weights[steps], steps))[:_TRIED]:
        for member in group.tolist():
            ends, counts = paths.ends(member, metapath)
            outside = ~np.isin(ends, group)
            if outside.any():
                scores[ends[outside]] += weights[metapath] * counts[outside] / counts[outside].sum()
                used[metapath] = weights[metapath]
        # One metapath is followed even so, or the walks made before a timeout would be lost.
        if len(used) == _USED or (used and run.should_stop()):
            break
    total = sum(used.values())
    return scores / (total or 1), {metapath: weight / total for metapath, weight in used.items()}


class _Paths:
    """Counts paths along metapaths, with the edges of each step picked out once."""

    def __init__(self, region: Region) -> None:
        self._edges = _Edges.of(region)
        self._whole = region.whole
        self._by_step: dict[int, tuple[Ints, Ints]] = {}

    def ends(self, start: int, metapath: Steps) -> tuple[Ints, Floats]:
        """(entities, number of paths to each)"""
        counts = np.zeros(len(self._whole))
        counts[start] = 1
        for step in metapath:
            starts, ends = self._with(step)
            counts = np.bincount(ends, counts[starts], len(counts)).astype(float, copy=False)
        reached = np.flatnonzero(counts > 0)
        return reached, counts[reached]

    def _with(self, step: int) -> tuple[Ints, Ints]:
        if step not in self._by_step:
            places = np.flatnonzero(self._edges.step == step)
            starts = np.searchsorted(self._edges.first, places, side="right") - 1
            known = self._whole[starts]
            self._by_step[step] = starts[known], self._edges.end[places[known]]
        return self._by_step[step]
