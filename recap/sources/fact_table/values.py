"""What the values of qualifiers come to: the period of each record, and whether it is negated."""

import re
from typing import NamedTuple

import numpy as np

from recap.model.arrays import Ints, Mask, distinct
from recap.model.periods import FIRST_DAY, LAST_DAY, Moment
from recap.sources.fact_table.records import FIRST_DATE, Flag, Kind, Records
from recap.sources.nodes import LITERAL, Nodes

TRUTH = dict.fromkeys(["true", "t", "yes", "y", "1", "1.0", "not"], True)
TRUTH |= dict.fromkeys(["false", "f", "no", "n", "0", "0.0", ""], False)
_NUMBER = re.compile(rb'"[+-]?\d+"(?!\^\^<[^>]*#gYear>)')
_LIKELY_YEAR = re.compile(rb'"(1\d|2[01])\d\d(\d{4})?"')
_NEVER = Moment(9999).first_day
"""Databases write the year 9999 for a period that has not ended."""
_DAY = len("1994-05-31")
_BATCH = 100_000


class Periods(NamedTuple):
    """For each record. `start` and `end` are the nodes of those dates, or -1."""

    start: Ints
    end: Ints
    first_day: Ints
    last_day: Ints


def moment_of(text: str) -> Moment | None:
    return Moment.read(text) or Moment.read(_without_time(text))


def is_mere_number(values: Ints, nodes: Nodes) -> Mask:
    """True of whole numbers far from our own years, which only a vocabulary can call dates."""
    used = distinct(values)
    tokens = map(nodes.tokens.__getitem__, used.tolist())
    mere = [bool(_NUMBER.match(token)) and not _LIKELY_YEAR.match(token) for token in tokens]
    return np.isin(values, used[np.array(mere, dtype=np.bool_)])


def negated(records: Records, nodes: Nodes) -> tuple[Mask, Ints]:
    """(for each record whether it is negated, the qualifiers that this uses up)."""
    record, kind, _, value = records.qualifiers.whole()
    said = np.flatnonzero(kind == Kind.NEGATION)
    said = said[nodes.kinds[value[said]] == LITERAL]
    used, which = np.unique(value[said], return_inverse=True)
    truths = [TRUTH.get(text.strip().lower(), -1) for text in nodes.texts(used)]
    truth = np.array(truths, dtype=np.int8)[which]
    marks = np.zeros(records.count, dtype=np.bool_)
    marks[record[said[truth == 1]]] = True
    return marks, said[truth >= 0]


def periods(records: Records, nodes: Nodes) -> tuple[Periods, Ints]:
    """(the periods, the qualifiers that they use up). Of several dates, the widest count."""
    record, kind, _, value = records.qualifiers.whole()
    dates = np.flatnonzero(kind >= FIRST_DATE).astype(np.int32)
    first, last = days_of(value[dates], nodes)
    unending = dates[first >= _NEVER]
    over = dates[(first == FIRST_DAY) & (kind[dates] == Kind.END)]
    over = over[_are_true(value[over], nodes)]
    records.flag(record[over], Flag.ENDED)
    real = (first != FIRST_DAY) & (first < _NEVER)
    if not real.all():
        dates, first, last = dates[real], first[real], last[real]
    record, kind, value = record[dates], kind[dates], value[dates]

    lasting = np.zeros(records.count, dtype=np.bool_)
    lasting[record[kind <= Kind.END]] = True
    once = ~lasting[record]
    opens = (kind == Kind.START) | once & (kind != Kind.LATEST)
    closes = (kind == Kind.END) | once & (kind != Kind.EARLIEST)
    start, first_day = _least(records.count, record[opens], first[opens], value[opens])
    del first  # Here a large table needs the most memory.
    end, last_day = _least(records.count, record[closes], ~last[closes], value[closes])
    np.invert(last_day, out=last_day)

    backwards = first_day > last_day  # A slip in the data, from which nothing follows.
    start[backwards] = end[backwards] = -1
    first_day[backwards], last_day[backwards] = FIRST_DAY, LAST_DAY
    records.flag(record[once], Flag.ONCE)
    used = dates[opens & (start[record] == value) | closes & (end[record] == value)]
    return Periods(start, end, first_day, last_day), np.concatenate([used, unending, over])


def _are_true(values: Ints, nodes: Nodes) -> Mask:
    """As in "ended: true", which gives an end but no date."""
    used = distinct(values[nodes.kinds[values] == LITERAL])
    true = [text.strip().lower() in ("true", "yes") for text in nodes.texts(used)]
    return np.isin(values, used[np.array(true, dtype=np.bool_)])


def days_of(values: Ints, nodes: Nodes) -> tuple[Ints, Ints]:
    """The first and last day of each of these nodes; the open ends if it is no date."""
    days = np.empty((2, len(nodes)), dtype=np.int32)
    days[0], days[1] = FIRST_DAY, LAST_DAY
    used = distinct(values)
    used = used[nodes.kinds[used] == LITERAL]
    known: dict[str, tuple[int, int]] = {}
    for start in range(0, len(used), _BATCH):
        batch = used[start : start + _BATCH]
        texts = list(map(_without_time, nodes.texts(batch)))
        for text in set(texts) - known.keys():
            moment = Moment.read(text)
            known[text] = (moment.first_day, moment.last_day) if moment else (FIRST_DAY, LAST_DAY)
        days[:, batch] = np.array(list(map(known.__getitem__, texts))).T
    return days[0, values], days[1, values]


def _without_time(text: str) -> str:
    return text[:_DAY] if text[_DAY : _DAY + 1] in "T " and text[4:5] == "-" else text


def _least(count: int, records: Ints, days: Ints, values: Ints) -> tuple[Ints, Ints]:
    """For each record: (the value with the least day, that day); or (-1, FIRST_DAY)."""
    least = np.full(count, np.iinfo(np.int64).max)
    np.minimum.at(least, records, days.astype(np.int64) << 32 | values)
    chosen = least.astype(np.int32)
    return chosen, np.where(chosen < 0, FIRST_DAY, least >> 32).astype(np.int32)
