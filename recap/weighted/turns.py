"""Growing two balls where a read takes a round trip: both at once, and no further than needed."""

import math
from typing import TypeAlias

import numpy as np

from recap.model.arrays import Floats, Ints
from recap.weighted.ball import Ball
from recap.weighted.territory import Territory

Turn: TypeAlias = tuple[Ball, Ints]
"""A ball, and some of its open entities."""

_LINKS_FOR_A_COUNT = 3
"""As many take as long to fetch as one entity takes to count."""


def take_turns(territory: Territory, one: Ball, other: Ball, goal: float) -> None:
    """One round trip. The search ends when the radii add up to more than `goal`.

    An entity is counted only when it might be the cheapest to leave, and opened a round later.
    """
    turns = _towards(goal, territory, one, other) or _in_step(territory, one, other)
    # The other ball may have found since that an entity cannot be counted.
    ready = [b[territory.is_counted(b) & (territory.degrees(b) > 0)] for _, b in turns]
    territory.read_ahead(np.concatenate([batch for _, batch in turns]))
    for (ball, batch), counted in zip(turns, ready, strict=True):
        ball.follow(counted, counting=False)
        ball.work += len(batch) - len(counted)


def next_turns(one: Ball, other: Ball) -> list[Turn]:
    return [(ball, ball.batch()) for ball in (one, other) if len(ball.open)]


def size_after(territory: Territory, turn: Turn) -> int:
    ball, batch = turn
    return ball.work + int(territory.degrees(batch).sum())


def _in_step(territory: Territory, one: Ball, other: Ball) -> list[Turn]:
    """The smaller ball, and the other too if it stays about as small."""
    turns = next_turns(one, other)
    sizes = [size_after(territory, turn) for turn in turns]
    most = 2 * min(sizes) + territory.first_batch
    return [turn for turn, size in zip(turns, sizes, strict=True) if size <= most]


def _towards(goal: float, territory: Territory, one: Ball, other: Ball) -> list[Turn]:
    """Share `goal` between the two radii so that the least is read. Nothing if it is too far."""
    if goal == math.inf:
        return []
    (radii, work), (other_radii, other_work) = (_outlook(territory, b) for b in (one, other))
    rest = goal - radii
    total = work + other_work[np.searchsorted(other_radii[:-1], rest, side="right")]
    if not (reaches := rest < other_radii[-1]).any():
        return []
    best = int(np.argmin(np.where(reaches, total, np.inf)))
    turns = (
        (one, one.batch(radii[best - 1] if best else -math.inf)),
        (other, other.batch(rest[best])),
    )
    return [turn for turn in turns if len(turn[1])]


def _outlook(territory: Territory, ball: Ball) -> tuple[Floats, Ints]:
    """(each radius that the ball can have as far as is known, the work that it takes)"""
    furthest = ball.departures(ball.unaffordable).min(initial=math.inf)
    waiting = ball.open[ball.departures(ball.open) < furthest]
    waiting = waiting[np.argsort(ball.departures(waiting), kind="stable")]
    work = np.where(territory.is_counted(waiting), territory.degrees(waiting), _LINKS_FOR_A_COUNT)
    return np.append(ball.departures(waiting), furthest), np.append(0, np.cumsum(work))
