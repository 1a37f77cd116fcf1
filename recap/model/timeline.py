"""The periods of many edges as arrays, to tell which paths could have held at one time."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from recap.model.arrays import Ints, Mask
from recap.model.periods import FIRST_DAY, LAST_DAY, Period


@dataclass(frozen=True, eq=False)
class Timeline:
    """One entry for each fact of `edges` numbered edges. An edge with no entry is undated."""

    edges: int
    edge: Ints
    first_day: Ints
    last_day: Ints

    @classmethod
    def of(cls, periods: Sequence[Iterable[Period]]) -> "Timeline":
        """From the periods of each edge."""
        rows = [(edge, p.first_day, p.last_day) for edge, own in enumerate(periods) for p in own]
        return cls(len(periods), *np.array(rows, dtype=np.int64).reshape(-1, 3).T)

    @classmethod
    def undated(cls, edges: int) -> "Timeline":
        return cls(edges, *np.zeros((3, 0), dtype=np.int64))

    @property
    def dated(self) -> Mask:
        """For each edge, whether any of its facts has a date."""
        return np.bincount(self.edge[self._has_date], minlength=self.edges) > 0

    def dated_only(self) -> "Timeline":
        """Without the undated facts, which fit any time."""
        kept = self._has_date
        return Timeline(self.edges, self.edge[kept], self.first_day[kept], self.last_day[kept])

    def together(self, edge_of: Ints) -> Ints:
        """For each row of edges: -1 if they never held on one day, 1 if two or more have dates
        that show that they did, and 0 if the dates do not tell."""
        dated = self.dated_only()
        did = np.count_nonzero(np.append(self.dated, False)[edge_of], axis=1) > 1
        together = np.zeros(len(edge_of), dtype=np.int8)
        together[did] = dated.concurrent(edge_of[did])
        doubtful = np.flatnonzero(did & (together == 0))
        together[doubtful[~self.concurrent(edge_of[doubtful])]] = -1
        return together

    def concurrent(self, edge_of: Ints) -> Mask:
        """For each row of edges, padded with -1: could they all have held on one day?

        A row's day starts at the dawn of time, and moves on to the next day on which each edge
        holds, until all agree or one edge has no later period.
        """
        possible = np.ones(len(edge_of), dtype=np.bool_)
        # The last place answers for the padding.
        listed = np.append(np.bincount(self.edge, minlength=self.edges) > 0, False)
        waiting = np.flatnonzero(np.count_nonzero(listed[edge_of], axis=1) > 1)
        if not len(waiting):
            return possible
        ends, starts = self._by_end()
        day = np.full(len(edge_of), FIRST_DAY, dtype=np.int64)
        while len(waiting):
            before = day[waiting]
            for column in edge_of.T:
                rows = waiting[listed[column[waiting]]]
                edges = column[rows].astype(np.int64)
                found = np.searchsorted(ends, _key(edges, day[rows]))
                possible[rows] &= ends[found] >> 32 == edges
                day[rows] = np.maximum(day[rows], starts[found])
            waiting = waiting[possible[waiting] & (day[waiting] != before)]
        return possible

    @property
    def _has_date(self) -> Mask:
        has_date: Mask = (self.first_day != FIRST_DAY) | (self.last_day != LAST_DAY)
        return has_date

    def _by_end(self) -> tuple[Ints, Ints]:
        """(keys of the last days in order, the first start of the edge's periods from there on)."""
        edge = np.append(self.edge, self.edges).astype(np.int64)  # An entry past all others.
        ends = _key(edge, np.append(self.last_day, LAST_DAY))
        order = np.argsort(ends)
        starts = _key(edge, np.append(self.first_day, FIRST_DAY))[order]
        soonest = np.minimum.accumulate(starts[::-1])[::-1]
        return ends[order], (soonest & 0xFFFFFFFF) + FIRST_DAY


def _key(edges: Ints, days: Ints) -> Ints:
    return edges << 32 | (days.astype(np.int64) - FIRST_DAY)
