"""Small array routines shared by the joins and the scores."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Ints: TypeAlias = NDArray[np.signedinteger[Any]]
Floats: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
Arrays: TypeAlias = dict[str, NDArray[Any]]


def spans(starts: Ints, counts: Ints) -> tuple[Ints, Ints]:
    """Lay the ranges `start .. start + count` end to end: (which range, position) for each item."""
    owner = np.arange(len(counts)).repeat(counts)
    positions = (starts + counts - counts.cumsum()).take(owner)
    positions += np.arange(len(owner))
    return owner, positions


def spans_of(starts: Ints, chosen: Ints) -> tuple[Ints, Ints]:
    """`spans` for the `chosen` ones of ranges that each end where the next starts."""
    return spans(starts[chosen], starts[chosen + 1] - starts[chosen])


def range_starts(owners: Ints, count: int) -> Ints:
    """Where the items of each of `count` owners would start if sorted by owner, and their end."""
    starts = np.zeros(count + 1, dtype=np.int32)
    np.cumsum(np.bincount(owners, minlength=count)[:count], out=starts[1:])
    return starts


def matches(ordered: Ints, wanted: Ints) -> tuple[Ints, Ints]:
    """Every pair of equal values: (index into `wanted`, index into `ordered`)."""
    first = np.searchsorted(ordered, wanted)
    return spans(first, np.searchsorted(ordered, wanted, side="right") - first)


def stable_order(column: Ints) -> Ints:
    """As a stable `argsort`, which is several times slower than sorting plain numbers."""
    keys = pair_keys(column, np.arange(len(column)))
    keys.sort()
    return keys.astype(np.int32)


def pair_keys(high: Ints, low: Ints) -> Ints:
    """One integer for each pair of 32-bit numbers >= 0, that sorts as the pair does."""
    keys = high.astype(np.int64)
    keys <<= 32
    keys |= low
    return keys


def run_starts(ordered: Ints) -> Mask:
    """True at the first of each run of equal values."""
    first = np.ones(len(ordered), dtype=np.bool_)
    np.not_equal(ordered[1:], ordered[:-1], out=first[1:])
    return first


def distinct(values: Ints) -> Ints:
    """Sorted distinct values. On integers this is several times faster than `np.unique`."""
    ordered = np.sort(values, axis=None)
    return ordered[run_starts(ordered)]


def row_keys(rows: Ints) -> Ints:
    """One integer for each row of values >= -1, that sorts and compares as the row does."""
    keys = np.zeros(len(rows), dtype=np.int64)
    span = 1
    for column in rows.T:
        width = int(column.max(initial=0)) + 2
        if span * width >= 2**63:
            seen, keys = np.unique(keys, return_inverse=True)
            span = len(seen)
        keys *= width
        keys += column
        keys += 1
        span *= width
    return keys


def group_rows(rows: Ints) -> tuple[Ints, Ints]:
    """Number equal rows alike, in row order: (first row of each group, group of each row)."""
    _, first, group = np.unique(row_keys(rows), return_index=True, return_inverse=True)
    return first, group


def row_counts(marks: Mask) -> Ints:
    """The marks in each row. Of a few columns, this is several times faster than `sum`."""
    counts = np.zeros(len(marks), dtype=np.int32)
    for column in marks.T:
        counts += column
    return counts


def least_of_each(group: Ints, values: Floats) -> Ints:
    """The place of each group's least value, the first if several tie; in order of group."""
    least = np.full(group.max(initial=-1) + 1, np.inf)
    np.minimum.at(least, group, values)
    ties = np.flatnonzero(values == least[group])
    first = np.full(len(least), len(group))
    np.minimum.at(first, group[ties], ties)
    return first[first < len(group)]
