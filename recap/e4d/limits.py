"""What a path search may and may not return."""

from dataclasses import dataclass

from recap.config import LONGEST_PATH, SearchSettings
from recap.errors import UsageError
from recap.remedies import Remedy


@dataclass(frozen=True)
class PathLimits:
    """`avoid`, `via` and `max_degree` speak of inner entities, never of the two ends."""

    k: int = SearchSettings().k
    max_paths: int = SearchSettings().max_paths
    max_degree: int | None = None
    avoid: tuple[str, ...] = ()
    via: str | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.k, int) or not 1 <= self.k <= LONGEST_PATH:
            raise UsageError(
                f"k must be a whole number from 1 to {LONGEST_PATH}, not {self.k!r}.",
                Remedy("for longer connections, use {}", question="routes"),
            )
        for name, value in (("max_paths", self.max_paths), ("max_degree", self.max_degree)):
            if value is not None and value < 1:
                raise UsageError(f"{name} must be at least 1, not {value}.")
