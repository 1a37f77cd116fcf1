"""A list of pairs to explain."""

from dataclasses import dataclass
from typing import NamedTuple


class Pair(NamedTuple):
    """Two names as they were typed. `row` is the number that a spreadsheet shows."""

    row: int
    source: str
    target: str


@dataclass(frozen=True)
class PairList:
    """`notes` tell the user what was guessed while reading it."""

    pairs: tuple[Pair, ...]
    notes: tuple[str, ...] = ()
