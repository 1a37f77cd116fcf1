"""The answer: a group, its peers, and how each of their predicates is distributed."""

import typing
from dataclasses import dataclass, field
from typing import ClassVar, TypeAlias

from recap.model.answer import Answer
from recap.model.facts import Role, Triple
from recap.wording.words import Words

Method: TypeAlias = typing.Literal["metapaths", "pagerank", "weighted-pagerank"]
Ranking: TypeAlias = typing.Literal["alike", "paper"]
FoundBy: TypeAlias = typing.Literal[Method, "type", "role", "given", "added"]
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
    """One test of the group against its peers.

    Attributes:
        predicate, inverse: What was tested; `inverse` if the entities are its objects.
        kind: "instance" tests its values, and "cardinality" their number.
        buckets: The two distributions.
        omitted: Values that were tested, but are too many and too unremarkable to list.
        computation: "exact", "monte-carlo", or "each-value" if values were tested one by one.
        p_value: Of this test alone.
        p_corrected: Allowing for all the tests that were made.
        notable: Whether that is at most `alpha`. Under the "paper" test, whether `p_value` is.
        sentence: The outcome in words.
    """

    predicate: str
    inverse: bool
    kind: Kind
    buckets: tuple[Bucket, ...]
    omitted: int = 0
    computation: Computation
    p_value: float
    p_corrected: float = 1.0
    notable: bool = False
    sentence: str = ""

    @property
    def role(self) -> Role:
        """Its predicate and direction."""
        return Role(self.predicate, self.inverse)


@dataclass(frozen=True, kw_only=True)
class Metapath:
    """A sequence of predicates that leads from the group to peers, and its share of the score."""

    steps: tuple[Role, ...]
    weight: float


@dataclass(frozen=True, kw_only=True)
class Notable(Answer):
    """How a group differs from its peers.

    Attributes:
        entities: The group.
        context: The peers.
        method: How they were searched for, or "given".
        ranking: As it was asked for.
        found_by: For each peer: the method; "type" or "role" if it was filled in because the
            method found too few; "given" or "added". Empty in saved work that did not record it.
        metapaths: Those that led to them.
        test, alpha: As they were asked for.
        characteristics: Every test that was made, by p-value. `findings` has the notable ones.
        facts: The group's own facts behind the findings and hints.

    Example:
        >>> answer = graph.notable("Marie Curie", context=["Pierre Curie", "Albert Einstein"])
        >>> answer.method, answer.findings  # Two peers are too few to rule out chance.
        ('given', ())
    """

    kind: ClassVar[str] = "notable"

    entities: tuple[str, ...]
    context: tuple[str, ...]
    method: Method | typing.Literal["given"]
    ranking: Ranking = "alike"
    found_by: dict[str, FoundBy] = field(default_factory=dict, repr=False)
    metapaths: tuple[Metapath, ...] = ()
    test: Test = "pooled"
    alpha: float = 0.05
    characteristics: tuple[Characteristic, ...] = ()
    facts: tuple[Triple, ...] = ()

    @property
    def findings(self) -> tuple[Characteristic, ...]:
        """The notable characteristics, with only the stronger test of each predicate."""
        return tuple(found for found in self._strongest() if found.notable)

    @property
    def hints(self) -> tuple[Characteristic, ...]:
        """Those that would be notable if no other test had been made. Chance gives some."""
        return tuple(c for c in self._strongest() if not c.notable and c.p_value <= self.alpha)

    def _strongest(self) -> list[Characteristic]:
        """Of a role's two tests the stronger counts, as in Equation 3 of Mottin et al."""
        same_role = Words.of(self).same_role
        best: dict[Role, Characteristic] = {}
        for characteristic in self.characteristics:
            best.setdefault(same_role(characteristic.role), characteristic)
        return list(best.values())
