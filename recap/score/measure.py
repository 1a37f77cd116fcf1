"""Reading what a score needs, and adding up the evidence."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from recap.config import SearchSettings
from recap.run import Run
from recap.score.connection import Meeting, Strand, ThroughHubs
from recap.score.ground import SCORE_BUDGET, FetchedGround, Ground
from recap.score.likeness import Traits, likeness_of, read_traits
from recap.score.scale import LIKENESS, score_of
from recap.score.walks import Walks, read_ahead, walks_from
from recap.sources.abilities import Ability
from recap.sources.base import Source

SURE_LENGTH = 3
"""If a path of at most this many links joins two entities, they are found to be connected."""

_PATHS_FOR_BUDGET = 5
"""A path through hubs has three links, and two entities whose neighbours must be counted."""


@dataclass(frozen=True, eq=False)
class Measure:
    """The evidence for one pair."""

    connection: Meeting | ThroughHubs | None
    likeness: float
    shared: Traits
    whole: bool
    """Whether all that it needs could be read."""

    @cached_property
    def strength(self) -> float:
        return self.connection.strength if self.connection else 0.0

    @property
    def evidence(self) -> float:
        return self.strength + LIKENESS * self.likeness

    @property
    def score(self) -> float | None:
        """None if no connection was found in a part of the graph, which proves nothing."""
        return score_of(self.evidence) if self.whole or self.strength else None

    def strands(self, most: int) -> list[Strand]:
        return self.connection.strands(most) if self.connection else []


class Scorer:
    """Scores one entity against others. `run` is its own: a gap there makes them estimates."""

    def __init__(
        self, source: Source, entities: Sequence[str], budget: int | None, run: Run
    ) -> None:
        self._source, self._run = source, run
        self._most_paths = SearchSettings().max_paths
        if budget is None and source.can(Ability.ARRAYS, run):
            self.ground = Ground(source.adjacency)
        else:
            budget = budget or SCORE_BUDGET
            self.ground = FetchedGround(source, entities, budget, run)
            self._most_paths = max(1, budget // _PATHS_FOR_BUDGET)

    def measures(self, entity: str, others: Sequence[str]) -> dict[str, Measure]:
        """One for each of `others`, unless time runs out."""
        read_ahead(self.ground, [entity, *others], self._run)
        reading = self._run.part()
        traits = read_traits(self._source, self.ground, [entity, *others], reading)
        own = self._walks(entity)
        measures: dict[str, Measure] = {}
        for other in others:
            if measures and self._run.should_stop():
                break
            self._run.report("Scoring", len(measures), len(others))
            pair = (traits[entity], traits[other]) if reading.complete else (frozenset(),) * 2
            connection = self._connection((entity, other), own, self._walks(other))
            shared = pair[0] & pair[1]
            measures[other] = Measure(connection, likeness_of(*pair), shared, self._run.complete)
        return measures

    def _walks(self, entity: str) -> Walks | None:
        number = self.ground.graph.terms.find(entity)
        return walks_from(self.ground, number) if number >= 0 else None

    def _connection(
        self, ends: tuple[str, str], one: Walks | None, other: Walks | None
    ) -> Meeting | ThroughHubs | None:
        if not (one and other):
            return None
        if (meeting := Meeting(self.ground, one, other)).strength:
            return meeting
        # Walks that have left both ends would have met on any path of two links.
        shortest = 3 if min(len(one.nodes), len(other.nodes)) > 1 else 2
        lengths = range(shortest, SURE_LENGTH + 1)
        return ThroughHubs.find(self._source, ends, lengths, self._most_paths, self._run)
