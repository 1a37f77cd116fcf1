"""The patterns that E4S takes from the schema."""

from dataclasses import dataclass

from recap.model.facts import Role


@dataclass(frozen=True)
class SchemaPattern:
    """A way in which the schema lets two entities be joined: Pirrò's Definition 11.

    Attributes:
        ends: The two entities.
        roles: The predicate and direction of each step.
        types: The class of each entity on the way, the ends included. None where the schema
            names no class, or an entity has none.
        score: The mean relatedness of its predicates to the seeds, from 0 to 1.
        count: The paths that follow it. With none, it is not `verified`.

    Example:
        >>> answer = graph.explain("Fritz Lang", "Thea von Harbou", algorithm="e4s")
        >>> sum(pattern.count for pattern in answer.schema_patterns) == answer.found
        True
    """

    ends: tuple[str, str]
    roles: tuple[Role, ...]
    types: tuple[str | None, ...]
    score: float
    count: int

    @property
    def verified(self) -> bool:
        """Whether the data has a path that follows it."""
        return self.count > 0

    @property
    def terms(self) -> list[str]:
        """The IRIs of its predicates and classes."""
        return [*(role.predicate for role in self.roles), *filter(None, self.types)]
