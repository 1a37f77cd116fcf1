"""The multinomial test, and the correction for making many of them.

The test is that of Mottin et al., section 3.2. The correction is Holm's, with Tarone's refinement.
"""

from bisect import bisect_right, insort
from collections.abc import Sequence
from functools import lru_cache
from math import comb, exp, lgamma, log
from typing import NamedTuple

import numpy as np

from recap.model.arrays import Floats, Ints, spans

MOST_OUTCOMES = 100_000
"""With more possible outcomes than this, they are sampled instead of listed."""
_MOST_SAMPLES = 200_000
_MOST_CELLS = 20_000_000
"""Samples times categories, which bounds the time of one test."""
_ENOUGH_HITS = 1000
_TIE = 1e-9
"""Outcomes whose log probabilities differ by less are equally likely."""


class Significance(NamedTuple):
    p_value: float
    exact: bool


def multinomial_test(
    observed: Sequence[int], weights: Sequence[int], seed: int = 0
) -> Significance:
    """The chance of an outcome no likelier than `observed`, if draws follow `weights`."""
    cells = sorted(zip(weights, observed, strict=True))
    if any(count and not weight for weight, count in cells):
        return Significance(0.0, exact=True)
    return _tested(tuple(cell for cell in cells if cell[0]), seed)


@lru_cache(maxsize=4096)
def _tested(cells: tuple[tuple[int, int], ...], seed: int) -> Significance:
    draws = sum(count for _, count in cells)
    if not draws:
        return Significance(1.0, exact=True)
    weights, observed = np.array(cells).T
    shares = weights / weights.sum()
    factorials = np.array([lgamma(n + 1) for n in range(draws + 1)])
    bound = float(observed @ np.log(shares) - factorials[observed].sum()) + _TIE
    if comb(draws + len(cells) - 1, draws) <= MOST_OUTCOMES:
        return Significance(_listed(shares, factorials, bound), exact=True)
    return Significance(_sampled(shares, factorials, bound, seed), exact=False)


def _listed(shares: Floats, factorials: Floats, bound: float) -> float:
    """Build all outcomes at once, one category after another."""
    left: Ints = np.array([len(factorials) - 1])
    logs = np.zeros(1)
    finished = []
    for share in shares[:-1]:
        owner, taken = spans(np.zeros_like(left), left + 1)
        left, logs = left[owner] - taken, logs[owner] + taken * log(share) - factorials[taken]
        finished.append(logs[left == 0])
        left, logs = left[left > 0], logs[left > 0]
    logs = np.concatenate([*finished, logs + left * log(shares[-1]) - factorials[left]])
    return min(1.0, float(np.exp(logs[logs <= bound] + factorials[-1]).sum()))


def _sampled(shares: Floats, factorials: Floats, bound: float, seed: int) -> float:
    """Sample until the estimate is good. Counting the observation in keeps it above zero."""
    random = np.random.default_rng(seed)
    most = max(100, min(_MOST_SAMPLES, _MOST_CELLS // len(shares)))
    hits = samples = 0
    while hits < _ENOUGH_HITS and samples < most:
        outcomes = random.multinomial(len(factorials) - 1, shares, most // 50)
        logs = outcomes @ np.log(shares) - factorials[outcomes].sum(axis=1)
        hits += int((logs <= bound).sum())
        samples += len(logs)
    return (hits + 1) / (samples + 1)


@lru_cache(maxsize=4096)
def least_p_value(draws: int, pool: tuple[int, ...]) -> float:
    """No choice of `draws` entities from a pool with these counts tests lower against it."""
    total = sum(pool)
    least = {0: 0.0}
    for size in filter(None, pool):
        earlier, least = least, {}
        for drawn, so_far in earlier.items():
            for taken in range(min(size, draws - drawn) + 1):
                value = so_far + taken * log(size / total) - lgamma(taken + 1)
                least[drawn + taken] = min(value, least.get(drawn + taken, value))
    return exp(least[draws] + lgamma(draws + 1) - _TIE)


def corrected(p_values: Sequence[float], floors: Sequence[float]) -> list[float]:
    """Holm's correction, counting only the tests that could have come out as low (Tarone's).

    `floors` holds the least p-value that each test could have given.
    """
    order = sorted(range(len(p_values)), key=p_values.__getitem__)
    rivals: list[float] = []
    result = [1.0] * len(order)
    for test in reversed(order):
        insort(rivals, min(floors[test], p_values[test]))
        result[test] = min(1.0, p_values[test] * bisect_right(rivals, p_values[test]))
    highest = 0.0
    for test in order:
        highest = result[test] = max(highest, result[test])
    return result
