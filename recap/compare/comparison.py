"""The answer: plain data, whose field names are the saved format."""

from dataclasses import dataclass, field
from typing import ClassVar

from recap.model.answer import Answer
from recap.model.facts import Literal, Term, Triple


@dataclass(frozen=True, kw_only=True)
class Finding:
    """One sentence and the query behind it. In `patterns`, a variable is text such as "?x"."""

    sentence: str
    query: str
    patterns: tuple[Triple, ...]


@dataclass(frozen=True, kw_only=True)
class Similarity:
    """`query` is None if nothing was found in common. `findings` are its most telling parts."""

    entities: tuple[str, ...]
    query: str | None = None
    patterns: tuple[Triple, ...] = ()
    findings: tuple[Finding, ...] = ()
    exact: bool = True
    """False for an approximation: true of all `entities`, but maybe not the most specific."""
    matches: tuple[str, ...] = ()
    """Other entities that answer `query`, the best connected first; at most 100."""
    match_count: int = 0
    all_matches: bool = True
    """False if there may be more than `match_count`."""

    @property
    def sentences(self) -> tuple[str, ...]:
        """One for each of `findings`."""
        return tuple(finding.sentence for finding in self.findings)


@dataclass(frozen=True, kw_only=True)
class Difference(Finding):
    """All of `entities` answer the query, and none of `unlike` does."""

    entities: tuple[str, ...]
    unlike: tuple[str, ...]
    relevant: bool
    """Each of its patterns has a predicate or a value that the similarity query has too."""


@dataclass(frozen=True, kw_only=True)
class NoDifference:
    """No query was found that sets `entities` apart. Only if `proven` is there none."""

    entities: tuple[str, ...]
    unlike: tuple[str, ...]
    proven: bool
    sentence: str


@dataclass(frozen=True, kw_only=True)
class Cell:
    """The first few of one entity's values, shared ones first. Unless `whole`, it may have more."""

    values: tuple[Term, ...]
    count: int
    whole: bool
    remarks: tuple[str, ...] = ()
    """The dates and the like of each value, if any has some."""


@dataclass(frozen=True, kw_only=True)
class Aspect:
    """One row of the side-by-side table, with a cell for each entity named."""

    predicate: str
    inverse: bool
    cells: tuple[Cell, ...]
    shared: int
    """How many values all of them have."""


@dataclass(frozen=True, kw_only=True)
class Comparison(Answer):
    """What entities have in common, and what tells them apart.

    Attributes:
        entities: Those compared.
        unlike: The second group, if there is one.
        depth: How many links the queries reach out.
        similarity: The most specific query that all of them answer, and its most telling parts.
        differences: Queries that one entity or group answers and the others do not.
        no_difference: For each that nothing was found to set apart, whether that is proven.
        aspects: Their facts side by side, a row for each predicate and direction.
        evidence: Stored facts by which the entities answer the queries.

    Example:
        >>> difference = graph.compare("Marie Curie", "Pierre Curie", depth=1).differences[0]
        >>> difference.sentence.startswith("Unlike"), "?x" in difference.query
        (True, True)
    """

    kind: ClassVar[str] = "compare"

    entities: tuple[str, ...]
    unlike: tuple[str, ...]
    depth: int
    similarity: Similarity
    differences: tuple[Difference, ...]
    no_difference: tuple[NoDifference, ...]
    aspects: tuple[Aspect, ...] = field(repr=False)
    evidence: tuple[Triple, ...] = field(repr=False)

    def text(self, value: Term) -> str:
        """What to show for a value.

        Args:
            value: An IRI or a literal, such as one in a cell of `aspects`.

        Example:
            >>> answer = graph.compare("Marie Curie", "Pierre Curie", depth=1)
            >>> answer.text(answer.entities[0])
            'Marie Curie'
        """
        return value.text if isinstance(value, Literal) else self.label(value)
