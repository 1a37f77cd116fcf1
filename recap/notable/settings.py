"""What the user can choose, and its limits."""

from dataclasses import dataclass
from typing import get_args

from recap.errors import UsageError
from recap.model.text import listed
from recap.notable.answer import Method, Ranking, Test

METHODS: tuple[Method, ...] = get_args(Method)
RANKINGS: tuple[Ranking, ...] = get_args(Ranking)
TESTS: tuple[Test, ...] = get_args(Test)
MOST_ENTITIES = 10
MOST_PEERS = 2000
LONGEST_METAPATH = 6
ENDPOINT_BUDGET = 100_000
FILE_BUDGET = 2_000_000
"""Only values count against it: walks over a file's arrays cost nothing."""


@dataclass(frozen=True, kw_only=True)
class Settings:
    method: Method = "metapaths"
    ranking: Ranking = "alike"
    size: int = 100
    walks: int = 1_000_000
    length: int = 4
    seed: int = 0
    test: Test = "pooled"
    alpha: float = 0.05
    budget: int | None = None

    def __post_init__(self) -> None:
        if self.method not in METHODS:
            raise UsageError(f"There is no method {self.method!r}. Use {listed(METHODS, 'or')}.")
        if self.ranking not in RANKINGS:
            raise UsageError(f"There is no ranking {self.ranking!r}. Use alike or paper.")
        if self.test not in TESTS:
            raise UsageError(f"There is no test {self.test!r}. Use pooled or paper.")
        if not 0 < self.alpha < 1:
            raise UsageError(f"alpha must lie between 0 and 1, such as 0.05, not {self.alpha}.")
        _check_whole("size", self.size, 1, MOST_PEERS)
        _check_whole("walks", self.walks, 1)
        _check_whole("length", self.length, 2, LONGEST_METAPATH)
        _check_whole("seed", self.seed, 0)
        if self.budget is not None:
            _check_whole("budget", self.budget, 1)


def _check_whole(name: str, value: object, least: int, most: int | None = None) -> None:
    if not isinstance(value, int) or value < least or (most and value > most):
        span = f"from {least} to {most:,}" if most else f"of at least {least}"
        raise UsageError(f"{name} must be a whole number {span}, not {value!r}.")
