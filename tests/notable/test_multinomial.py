import random
from collections import Counter
from fractions import Fraction
from itertools import combinations, product
from math import prod

import pytest
from scipy.stats import binomtest

from recap.notable import multinomial
from recap.notable.multinomial import corrected, least_p_value, multinomial_test


def brute_force(observed, weights):
    """Every sequence of draws, in exact fractions."""
    chances = Counter()
    for draws in product(range(len(weights)), repeat=sum(observed)):
        outcome = tuple(draws.count(category) for category in range(len(weights)))
        chances[outcome] += Fraction(prod(weights[d] for d in draws), sum(weights) ** len(draws))
    return float(sum(c for c in chances.values() if c <= chances[tuple(observed)]))


@pytest.mark.parametrize("seed", range(60))
def test_exact_p_values_equal_brute_force(seed):
    draw = random.Random(seed)
    weights = [draw.choice([0, 1, 1, 2, 5, 5, 40]) for _ in range(draw.randint(0, 4))] + [5]
    picks = draw.choices(range(len(weights)), k=draw.randint(1, 5))
    observed = [picks.count(category) for category in range(len(weights))]
    p_value, exact = multinomial_test(observed, weights)
    assert exact
    assert p_value == pytest.approx(brute_force(observed, weights), rel=1e-9)


@pytest.mark.parametrize("hits", range(11))
def test_two_categories_make_the_binomial_test(hits):
    expected = binomtest(hits, 10, 0.17).pvalue
    assert multinomial_test([hits, 10 - hits], [17, 83]).p_value == pytest.approx(expected)


@pytest.mark.parametrize("observed", [[1] * 10 + [0, 0], [0, 0, 0, 0, 0, 1, 1, 0, 2, 1, 1, 4]])
def test_monte_carlo_is_seeded_and_near_the_exact_value(observed, monkeypatch):
    weights = list(range(1, 13))
    sampled = multinomial_test(observed, weights, seed=1)
    assert not sampled.exact
    assert sampled != multinomial_test(observed, weights, seed=2)
    multinomial._tested.cache_clear()
    assert sampled == multinomial_test(observed, weights, seed=1)
    monkeypatch.setattr(multinomial, "MOST_OUTCOMES", 10**6)
    exact = multinomial_test(observed, weights, seed=3)
    assert exact.exact
    assert sampled.p_value == pytest.approx(exact.p_value, rel=0.1)


def test_monte_carlo_never_claims_zero():
    assert 0 < multinomial_test([10] + [0] * 11, [1] + [50] * 11).p_value < 1e-4


@pytest.mark.parametrize("pool", [(1, 11), (2, 3, 7), (4, 4, 4), (1, 1, 2, 8)])
@pytest.mark.parametrize("draws", [1, 2, 4])
def test_every_possible_group_respects_the_floor_and_the_level(pool, draws):
    entities = [category for category, size in enumerate(pool) for _ in range(size)]
    p_values = [
        multinomial_test([group.count(c) for c in range(len(pool))], pool).p_value
        for group in combinations(entities, draws)
    ]
    assert 0 < least_p_value(draws, pool) <= min(p_values)
    for level in (0.01, 0.05, 0.1):
        assert sum(p <= level for p in p_values) <= level * len(p_values)


def test_without_floors_the_correction_is_holms():
    assert corrected([0.04, 0.001, 0.03, 0.5], [0] * 4) == pytest.approx([0.09, 0.004, 0.09, 0.5])


def test_tests_that_could_never_be_as_low_cost_nothing():
    assert corrected([0.01, 0.9, 0.8, 0.7], [0.001, 0.005, 0.2, 0.2])[0] == pytest.approx(0.02)
