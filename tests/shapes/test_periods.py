import random
from itertools import product

import numpy as np
import pytest

from recap import UsageError
from recap.model.periods import Moment, Period
from recap.model.timeline import Timeline


@pytest.mark.parametrize(
    ("text", "moment"),
    [
        ("1994", Moment(1994)),
        ("1994-05", Moment(1994, 5)),
        ("1994-05:00", Moment(1994)),
        ("1994-05-31+02:00", Moment(1994, 5, 31)),
        ("19940531", Moment(1994, 5, 31)),
        ("+1994-00-00T00:00:00Z", Moment(1994)),
        ("1994-05-31T00:00:00Z", Moment(1994, 5, 31)),
        ("1994-05-31 14:30:05.25+0100", Moment(1994, 5, 31, "14:30:05")),
        ("-0043-03-15", Moment(-43, 3, 15)),
        ("44 BC", Moment(-43)),
        ("-13798000000", Moment(-13798000000)),
        ("199X", Moment(1990, years=10)),
    ],
)
def test_dates_keep_their_precision(text, moment):
    assert Moment.read(text) == moment
    assert Moment.read(str(moment)) == moment


@pytest.mark.parametrize("text", ["", "soon", "1994-13", "1994-95", "5/6/1994", "1600000000", "١٢"])
def test_what_is_no_date_is_not_guessed(text):
    assert Moment.read(text) is None


@pytest.mark.parametrize(
    ("one", "other", "overlap"),
    [
        ("1990..1994", "1994-12-31..", True),
        ("1990..1994-06", "1994-07..", False),
        ("..1999", "2015..", False),
        ("..1999", "..1066", True),
        ("199X", "1999-12", True),
        ("100 BCE..44 BCE", "43 BCE..14", False),
        ("-13798000000..", "1994", True),
    ],
)
def test_overlap(one, other, overlap):
    one, other = Period.parse(one), Period.parse(other)
    assert one.may_overlap(other) == other.may_overlap(one) == overlap
    assert Period.parse(str(one)) == one and one.may_overlap(Period())


@pytest.mark.parametrize("text", ["", "..", "2010-2015", "2010..then", "2015..2010"])
def test_a_wrong_period_is_refused(text):
    with pytest.raises(UsageError, match="period"):
        Period.parse(text)


@pytest.mark.parametrize("seed", range(10))
def test_concurrency_agrees_with_trying_every_choice_of_facts(seed):
    rng = random.Random(seed)

    def period():
        year = rng.randint(-10, 20)
        ends = Moment(year), Moment(year + rng.randint(0, 6))
        return Period(*(end if rng.random() < 0.85 else None for end in ends))

    periods = [[period() for _ in range(rng.randint(0, 3))] for _ in range(25)]
    paths = [rng.sample(range(25), rng.randint(1, 4)) for _ in range(200)]
    expected = [
        any(
            all(a.may_overlap(b) for a in chosen for b in chosen)
            for chosen in product(*(periods[edge] or [Period()] for edge in path))
        )
        for path in paths
    ]
    timeline = Timeline.of(periods)
    padded = np.array([path + [-1] * (4 - len(path)) for path in paths])
    assert timeline.concurrent(padded).tolist() == expected
    assert set(expected) == {True, False}
    assert timeline.dated.tolist() == [any(p.dated for p in own) for own in periods]
