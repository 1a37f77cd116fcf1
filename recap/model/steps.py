"""A step as one integer: the number of its predicate, and whether it goes against its edge.

Each function takes one step or an array of them. Steps sort by predicate, forwards first, and
`predicate_of(PAD)` is `PAD`. Saved work holds this code, so it must not change.
"""

from collections.abc import Mapping, Sequence
from typing import TypeVar, overload

import numpy as np

from recap.model.arrays import Ints, Mask
from recap.model.facts import Role
from recap.model.terms import Terms

Steps = TypeVar("Steps", int, Ints)


@overload
def step_of(predicate: int, backward: bool = False) -> int: ...
@overload
def step_of(predicate: Ints, backward: bool | Mask = False) -> Ints: ...
def step_of(predicate: int | Ints, backward: bool | Mask = False) -> int | Ints:
    return 2 * predicate + backward


def predicate_of(step: Steps) -> Steps:
    return step >> 1


@overload
def is_backward(step: int) -> bool: ...
@overload
def is_backward(step: Ints) -> Mask: ...
def is_backward(step: int | Ints) -> bool | Mask:
    return step & 1 == 1


def turned(step: Steps) -> Steps:
    """The same edge, walked from its other end."""
    return step ^ 1


def role_of(step: int, iris: Terms | Sequence[str] | Mapping[int, str]) -> Role:
    """The role of the entity that the step leaves. `iris` gives predicates by number."""
    return Role(iris[predicate_of(step)], is_backward(step))


def as_triples(starts: Ints, steps: Ints, ends: Ints) -> tuple[Ints, Ints, Ints]:
    """(subjects, predicates, objects) of the edges that these steps walk."""
    back = is_backward(steps)
    return np.where(back, ends, starts), predicate_of(steps), np.where(back, starts, ends)
