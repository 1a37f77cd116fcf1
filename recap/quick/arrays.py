"""A quick search on arrays: list each length through ever less specific entities."""

from dataclasses import replace

from recap.e4d.join import join_paths, paths_by_length
from recap.explanation.chains import LEAST_DEGREE, degree_surcharge
from recap.model.paths import PathSet
from recap.quick.goal import ALL_READ, Findings, Goal

MOST_PATHS = 30_000
"""In one listing."""
MANY_PATHS = 2_000
"""With so many, one more link gives too many to be worth trying."""
FIRST_RUNG = 8
"""The highest degree in the first listing of a length."""
_RUNG_STEP = 4


def on_arrays(goal: Goal) -> Findings:
    paths, whole_to = _short_paths(goal)
    unread = ALL_READ
    for length in range(whole_to + 1, goal.limits.k + 1):
        paths, least = _specific_paths(goal, paths, length)
        unread = min(unread, least)
    return Findings(paths, unread, whole_to)


def _short_paths(goal: Goal) -> tuple[PathSet, int]:
    """(all paths up to some length, that length)"""
    limits, trying = goal.limits, goal.run.part(optional=True)
    few = replace(limits, max_paths=MOST_PATHS)
    paths, whole_to = PathSet.of([]), 0
    for length, listed in enumerate(
        paths_by_length(goal.source.adjacency, *goal.ends, few, trying), 1
    ):
        if not trying.complete:
            return paths, whole_to
        if len(listed) > len(paths) and length < limits.k:
            goal.tell(listed)
        paths, whole_to = listed, length
        if len(paths) > MANY_PATHS:
            return paths, whole_to
    return paths, limits.k


def _specific_paths(goal: Goal, shorter: PathSet, length: int) -> tuple[PathSet, float]:
    """(`shorter` and those of this length that may matter, the least cost of the others)"""
    allowed = goal.limits.max_degree or len(goal.source.adjacency.terms)
    paths, read_to, to_beat = shorter, LEAST_DEGREE - 1, None
    while read_to < allowed:
        least = goal.least_cost(length) + degree_surcharge(read_to + 1)
        to_beat = goal.to_beat(paths, goal.run) if to_beat is None else to_beat
        if least >= to_beat or goal.run.should_stop():
            return paths, least
        rung = min(allowed, max(FIRST_RUNG, _RUNG_STEP * read_to))
        trying = goal.run.part(optional=True)
        limits = replace(goal.limits, k=length, max_degree=rung, max_paths=MOST_PATHS)
        listed = join_paths(goal.source.adjacency, *goal.ends, limits, trying)
        own = listed.take(listed.lengths == length)
        # A cut listing is in the order of IRIs, and so no match for the whole one before it.
        if len(own) > len(paths) - len(shorter) and (trying.complete or to_beat == ALL_READ):
            paths, to_beat = PathSet.joined([shorter, own]), None
        if not trying.complete:
            return paths, least
        read_to = rung
    return paths, ALL_READ
