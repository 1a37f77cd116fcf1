"""The answer: a group, its peers, and how each of their predicates is distributed."""

import typing
from dataclasses import dataclass
from typing import ClassVar, TypeAlias

from recap.model.answer import Answer
from recap.model.facts import Role, Triple
from recap.wording.words import Words

Method: TypeAlias = typing.Literal["metapaths", "pagerank"]
Test: TypeAlias = typing.Literal["pooled", "paper"]
Kind: TypeAlias = typing.Literal["instance", "cardinality"]
Computation: TypeAlias = typing.Literal["exact", "monte-carlo", "each-value"]


@dataclass(frozen=True, kw_only=True)
class Bucket:
    """One pair of bars: how many of the group and how many of the peers fall into it.

    `value` is an IRI for "entity", the text for "literal", and a number or range for "count".
    "unique" holds the entities with a value that no other has; "none" those with no value.
    """

    kind: typing.Literal["none", "entity", "literal", "unique", "count"]
    value: str = ""
    members: tuple[str, ...]
    """Those of the group."""
    peers: int


@dataclass(frozen=True, kw_only=True)
class Characteristic:
    """One test: of the values of a predicate ("instance"), or of their number ("cardinality")."""

    predicate: str
    inverse: bool
    kind: Kind
    buckets: tuple[Bucket, ...]
    omitted: int = 0
    """Values that were tested, but are too many and too unremarkable to list."""
    computation: Computation
    p_value: float
    p_corrected: float = 1.0
    notable: bool = False
    sentence: str = ""

    @property
    def role(self) -> Role:
        return Role(self.predicate, self.inverse)


@dataclass(frozen=True, kw_only=True)
class Metapath:
    """A sequence of predicates that leads from the group to peers, and its share of the score."""

    steps: tuple[Role, ...]
    weight: float


@dataclass(frozen=True, kw_only=True)
class Notable(Answer):
    """How `entities` differ from their peers, the `context`. Characteristics come by p-value."""

    kind: ClassVar[str] = "notable"

    entities: tuple[str, ...]
    context: tuple[str, ...]
    method: Method | typing.Literal["given"]
    metapaths: tuple[Metapath, ...] = ()
    test: Test = "pooled"
    alpha: float = 0.05
    characteristics: tuple[Characteristic, ...] = ()
    facts: tuple[Triple, ...] = ()
    """The group's own facts behind the findings and hints."""

    @property
    def findings(self) -> tuple[Characteristic, ...]:
        """The notable characteristics, with only the stronger test of each predicate."""
        return tuple(found for found in self._strongest() if found.notable)

    @property
    def hints(self) -> tuple[Characteristic, ...]:
        """Those that would be notable if no other test had been made. Chance gives some."""
        return tuple(c for c in self._strongest() if not c.notable and c.p_value <= self.alpha)

    def _strongest(self) -> list[Characteristic]:
        same_role = Words.of(self).same_role
        best: dict[Role, Characteristic] = {}
        for characteristic in self.characteristics:
            best.setdefault(same_role(characteristic.role), characteristic)
        return list(best.values())
