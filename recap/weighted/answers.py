"""The answers to `routes` and `near`. Their field names are the saved format."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Annotated, ClassVar, Literal, TypeAlias, get_args

from msgspec import Meta

from recap.model.answer import Answer
from recap.model.paths import LinkedPath
from recap.wording.paths import Teller
from recap.wording.words import Words

Weight: TypeAlias = Literal["degree", "steps", "commute", "relatedness"]
LENGTH, STRENGTH = "column:", "strength:"
"""The starts of the weights that name a column."""
_ANY_WEIGHT = rf"(?s)^({'|'.join(get_args(Weight))}|{LENGTH}.+|{STRENGTH}.+)$"


def column_of(weight: str) -> str:
    """Empty for a weight that names none."""
    return weight.partition(":")[2].strip() if weight.startswith((LENGTH, STRENGTH)) else ""


@dataclass(frozen=True, slots=True, kw_only=True)
class Route(LinkedPath):
    """A path with a cost.

    Attributes:
        cost: That of all its links.
    """

    cost: float


@dataclass(frozen=True, kw_only=True)
class _Weighted(Answer):
    weight: Annotated[str, Meta(pattern=_ANY_WEIGHT)]
    mix: float
    degrees: dict[str, int] = field(repr=False)
    links_read: int = field(compare=False)
    kinds: dict[str, str] = field(default_factory=dict, repr=False)

    def sentence(self, route: Route) -> str:
        """A route in words. Parallel facts are told only if it is short.

        Args:
            route: One of this answer.

        Example:
            >>> answer = graph.routes("Fritz Lang", "Thea von Harbou", weight="steps")
            >>> "married" in answer.sentence(answer[0])
            True
        """
        return Teller(Words.of(self)).sentence(route.links, most=3 if len(route) <= 2 else 1)


@dataclass(frozen=True, kw_only=True)
class Routes(_Weighted):
    """The cheapest routes between two entities. Count, index or iterate to get each `Route`.

    Attributes:
        entities: The two ends.
        top, diversity, avoid: As they were asked for.
        paths: The routes, cheapest first.
        weight, mix: How links were priced.
        degrees: Of every entity on a route.
        links_read: How much of the graph the search looked at, in the unit of `budget`.
        kinds: The one type to show for each entity. Filled only with `details`.

    Example:
        >>> first, second = graph.routes("Fritz Lang", "Marie Curie", top=2)
        >>> first.cost <= second.cost
        True
    """

    kind: ClassVar[str] = "routes"

    entities: tuple[str, str]
    top: int
    diversity: float
    avoid: tuple[str, ...]
    paths: tuple[Route, ...]

    def __len__(self) -> int:
        return len(self.paths)

    def __iter__(self) -> Iterator[Route]:
        return iter(self.paths)

    def __getitem__(self, place: int) -> Route:
        return self.paths[place]

    @property
    def sentences(self) -> list[str]:
        """One for each route."""
        return [self.sentence(route) for route in self.paths]


@dataclass(frozen=True)
class Neighbour:
    """`distance` is None if no route was found. Nor has the entity asked about a `route`."""

    entity: str
    distance: float | None
    route: Route | None = None
    score: float | None = None
    """Only under the weight "relatedness", where the distance is one minus this."""

    @property
    def parent(self) -> str | None:
        """The entity before it in the shortest-path tree."""
        return self.route.steps[-1].start if self.route else None


@dataclass(frozen=True, kw_only=True)
class Nearest(_Weighted):
    """The entities nearest to one. Count, index or iterate to get each `Neighbour`.

    Attributes:
        entity: The one asked about.
        top, among: As they were asked for.
        neighbours: Nearest first, each with its `entity`, `distance` and `route`. The routes form a
            tree, except under "relatedness": there each is the path that adds most to its `score`.
        weight, mix: How links were priced.
        degrees: Of every entity on a route.
        links_read: How much of the graph the search looked at, in the unit of `budget`.
        kinds: The one type to show for each entity. Filled only with `details`.

    Example:
        >>> [each.distance for each in graph.near("Fritz Lang", top=2, weight="steps")]
        [1.0, 1.0]
    """

    kind: ClassVar[str] = "near"

    entity: str
    top: int
    among: tuple[str, ...]
    neighbours: tuple[Neighbour, ...]

    def __len__(self) -> int:
        return len(self.neighbours)

    def __iter__(self) -> Iterator[Neighbour]:
        return iter(self.neighbours)

    def __getitem__(self, place: int) -> Neighbour:
        return self.neighbours[place]

    @property
    def tree(self) -> dict[str, str]:
        """The parent of every entity on a route."""
        routes = (neighbour.route for neighbour in self.neighbours if neighbour.route)
        return {step.end: step.start for route in routes for step in route.steps}
