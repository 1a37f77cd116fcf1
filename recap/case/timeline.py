"""The dated facts of a board, as stretches of an axis of years."""

from math import ceil, floor
from typing import NamedTuple

from recap.case.board import Board
from recap.model.facts import Fact
from recap.model.ledger import affirmed
from recap.model.periods import Moment, Period

_MONTHS_UP_TO = 6
"""A timeline of more years than this is narrowed by whole years."""


class Span(NamedTuple):
    """From `first` to `last`, in years with a fraction. `lane` keeps it clear of others."""

    first: float
    last: float
    lane: int
    fact: Fact


class Timeline(NamedTuple):
    """An open end reaches the end of the axis, which runs from `first` to `last`."""

    spans: list[Span]
    first: int
    last: int
    undated: int

    def period(self, one: float, other: float) -> str:
        """The whole years, or on a short axis months, that hold both points."""
        first, last = (min(max(at, self.first), self.last - 1e-6) for at in sorted((one, other)))
        return str(Period(self._moment(first), self._moment(last)))

    def stretch(self, period: Period) -> tuple[float, float]:
        first = _start(period.start) if period.start else self.first
        return first, _end(period.end) if period.end else self.last

    def _moment(self, at: float) -> Moment:
        by_month = self.last - self.first <= _MONTHS_UP_TO
        return Moment(floor(at), int(at % 1 * 12) + 1 if by_month else 0)


def timeline_of(board: Board, lanes: int) -> Timeline:
    facts = [fact for each in board.edges for fact in affirmed(each.facts)]
    dated = sorted((f for f in facts if f.period.dated), key=lambda fact: fact.period.first_day)
    moments = [m for fact in dated for m in (fact.period.start, fact.period.end) if m]
    first = floor(min(map(_start, moments), default=0))
    last = max(ceil(max(map(_end, moments), default=1)), first + 1)
    timeline = Timeline([], first, last, len(facts) - len(dated))
    reach, gap = [float("-inf")] * (lanes - 1), (last - first) / 80
    for fact in dated:
        start, end = timeline.stretch(fact.period)
        free = (lane for lane, taken in enumerate(reach) if taken + gap <= start)
        # The last lane is kept for events, which long periods would otherwise bury.
        lane = lanes - 1 if fact.period.once else next(free, reach.index(min(reach)))
        if not fact.period.once:
            reach[lane] = max(reach[lane], end)
        timeline.spans.append(Span(start, end, lane, fact))
    return timeline


def _start(moment: Moment) -> float:
    return moment.year + ((moment.month or 1) - 1 + ((moment.day or 1) - 1) / 31) / 12


def _end(moment: Moment) -> float:
    return (
        moment.year + moment.years - 1 + ((moment.month or 12) - 1 + (moment.day or 31) / 31) / 12
    )
