"""Choices that can change without a new search."""

from dataclasses import dataclass

from recap.config import STRATEGIES, ExplainSettings, Strategy
from recap.errors import UsageError
from recap.model.paths import Step


@dataclass(frozen=True, kw_only=True)
class View:
    """Which of the found paths to show. Saved work stores these fields by name."""

    strategy: Strategy = ExplainSettings().strategy
    top: int = ExplainSettings().top
    beyond_tree: bool = False
    """Whether `best` adds paths up to `top` to the tree that joins three or more entities."""
    diversity: float = ExplainSettings().diversity
    max_length: int | None = None
    max_degree: int | None = None
    hidden_predicates: frozenset[str] = frozenset()
    required_predicates: frozenset[str] = frozenset()
    """If there are any, a path must use at least one of them."""
    hidden_types: frozenset[str] = frozenset()
    """Hides inner entities whose main type is one of these; "" stands for having none."""
    hidden_entities: frozenset[str] = frozenset()
    hidden_graphs: frozenset[str] = frozenset()
    group: int | None = None
    """Keeps only the paths of this group of the summary, counted from 0."""
    liked: tuple[tuple[Step, ...], ...] = ()
    """Paths like these move up."""
    disliked: tuple[tuple[Step, ...], ...] = ()

    def __post_init__(self) -> None:
        if self.strategy not in STRATEGIES:
            raise UsageError(
                f"There is no strategy {self.strategy!r}. Use one of: {', '.join(STRATEGIES)}."
            )
        if self.top < 1:
            raise UsageError(f"top must be at least 1, not {self.top}.")
        if not 0 <= self.diversity <= 1:
            raise UsageError(f"diversity must be from 0 to 1, not {self.diversity}.")
