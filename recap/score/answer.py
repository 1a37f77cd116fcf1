"""The answer to "how related are they?". Its field names are the saved format."""

from dataclasses import dataclass, field
from typing import ClassVar

from recap.model.answer import Answer
from recap.model.paths import LinkedPath
from recap.score.scale import reading_of
from recap.wording.paths import Teller
from recap.wording.words import Words


@dataclass(frozen=True, slots=True, kw_only=True)
class Contribution(LinkedPath):
    """A path that adds to a score.

    Attributes:
        share: Its part of all the evidence, from 0 to 1.
    """

    share: float


@dataclass(frozen=True, kw_only=True)
class Score(Answer):
    """How related two entities are, and what that rests on.

    Attributes:
        entities: The two.
        score: From 0 to 1, and the same either way round. It compares with other pairs of the same
            graph. None if the search was cut short before it found a connection.
        estimate: Whether some of the graph around them could not be read. The score is then more
            likely too low than too high.
        paths: Those that contribute most, each with its `share` of the evidence.
        likeness_share: The share that comes from their being alike, and not from paths.
        shared_types: The types that both have.
        shared_roles: How many kinds of link both have, such as "directed something".
        kinds: The one type to show for each entity. Filled only with `details`.

    Example:
        >>> answer = graph.score("Fritz Lang", "Thea von Harbou")
        >>> answer.reading, "married" in answer.sentences[0]
        ('very closely related', True)
    """

    kind: ClassVar[str] = "score"

    entities: tuple[str, str]
    score: float | None
    estimate: bool = False
    paths: tuple[Contribution, ...] = ()
    likeness_share: float = 0.0
    shared_types: tuple[str, ...] = ()
    shared_roles: int = 0
    kinds: dict[str, str] = field(default_factory=dict, repr=False)

    @property
    def reading(self) -> str:
        """The score in a few words, such as "closely related"."""
        if self.entities[0] == self.entities[1]:
            return "the same entity"
        return reading_of(self.score, connected=bool(self.paths))

    @property
    def sentences(self) -> list[str]:
        """One for each of `paths`."""
        return [
            Teller(Words.of(self)).sentence(p.links, 3 if len(p) <= 2 else 1) for p in self.paths
        ]
