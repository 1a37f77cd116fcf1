"""`budget` is the most that a question reads, in every question that has such a limit."""

from recap.api.session import require_counts
from recap.errors import UsageError


def budget_given(budget: int | None, **other_name: int | None) -> int | None:
    """The budget, under its own name or the other one that the question takes."""
    require_counts(budget=budget, **other_name)
    ((name, other),) = other_name.items()
    if budget and other and budget != other:
        raise UsageError(f"{name} is another name for budget. Give one of them.")
    return budget or other
