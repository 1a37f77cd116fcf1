"""Everything fetched for one question. Explanations are built from it with no further reads."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from recap.config import Reference
from recap.explanation.grouping import Bundle, bundles
from recap.model.arrays import Floats, Ints, distinct, group_rows
from recap.model.glossary import Glossary
from recap.model.ledger import Ledger
from recap.model.paths import PAD, PathSet
from recap.ranking.diversity import label_sets
from recap.ranking.patterns import PatternTable
from recap.ranking.pfitf import edge_scores_among, path_scores
from recap.wording.words import Words


@dataclass(frozen=True)
class Unread:
    """What is known of the chains that a quick search left unread, or read only in part."""

    cost: float
    """None costs less."""
    length: int
    """None has fewer links."""


@dataclass(frozen=True, eq=False)
class Evidence:
    """`degrees` and `types` cover all entities when details were asked for, else just enough.

    Arrays by term have one spare place at the end, so that `PAD` can index them.
    """

    entities: tuple[str, ...]
    k: int
    paths: PathSet
    edge_scores: Floats
    """pfitf for each row of `paths.edge_index`."""
    reference: Reference = "paths"
    degrees: dict[str, int] = field(default_factory=dict)
    types: dict[str, tuple[str, ...]] = field(default_factory=dict)
    glossary: Glossary = field(default_factory=Glossary)
    ledger: Ledger = field(default_factory=Ledger)
    together: Ints | None = None
    """`Timeline.together` for each path. None if no two facts of any path have dates."""
    details: bool = False
    """Whether all names, degrees and types were asked for. A partial answer may still lack some."""
    unread: Unread | None = None

    def among(self, rows: Ints) -> "Evidence":
        """As if only these paths had been found."""
        if len(rows) == len(self.paths):
            return self
        paths = self.paths.take(rows)
        scores = edge_scores_among(paths)
        if self.reference == "graph":
            used = self.paths.edge_index[1][rows]
            scores = self.edge_scores[distinct(used[used != PAD])]
        together = None if self.together is None else self.together[rows]
        return replace(self, paths=paths, edge_scores=scores, together=together)

    def concurrent(self) -> "Evidence":
        """As if only the paths had been found whose facts could have held at one time."""
        if self.together is None or (self.together >= 0).all():
            return self
        kept = self.among(np.flatnonzero(self.together >= 0))
        return replace(kept, paths=PathSet.joined([kept.paths]))

    def inner_entities(self, rows: Ints) -> list[str]:
        """Those between the ends of these paths."""
        inner = distinct(self.paths.inner[rows])
        return [self.iris[entity] for entity in inner[inner != PAD].tolist()]

    @cached_property
    def iris(self) -> list[str]:
        return self.paths.terms.iris(np.arange(len(self.paths.terms)))

    @cached_property
    def scores(self) -> Floats:
        return path_scores(self.paths, self.edge_scores)

    @cached_property
    def patterns(self) -> PatternTable:
        return PatternTable.of(self.paths)

    @cached_property
    def label_sets(self) -> Ints:
        return label_sets(self.paths)

    @cached_property
    def chain_of(self) -> Ints:
        """Paths over the same entities in the same order share a number."""
        return group_rows(np.column_stack([self.paths.lengths, self.paths.nodes]))[1]

    @property
    def route_of(self) -> Ints:
        """The released name of `chain_of`."""
        return self.chain_of

    @cached_property
    def last_nodes(self) -> Ints:
        return self.paths.nodes[np.arange(len(self.paths)), self.paths.lengths]

    @cached_property
    def links(self) -> Ints:
        """Sorted keys (see `link_keys`) of the pairs of entities that an edge joins."""
        edges, _ = self.paths.edge_index
        return distinct(self.link_keys(edges[:, 0], edges[:, 2]))

    def link_keys(self, ones: Ints, others: Ints) -> Ints:
        width = np.int64(len(self.paths.terms))
        keys: Ints = np.minimum(ones, others) * width + np.maximum(ones, others)
        return keys

    @cached_property
    def local_degree(self) -> Ints:
        """By term: neighbours among the paths, a lower bound on the degree."""
        width = len(self.paths.terms)
        return np.bincount(
            np.concatenate(np.divmod(self.links, max(width, 1))), minlength=width + 1
        )

    @cached_property
    def degree(self) -> Ints:
        """By term: the degree, or the lower bound where it was not fetched."""
        return self.degree_by(self.degrees)

    def degree_by(self, degrees: Mapping[str, int]) -> Ints:
        fetched = np.array([*(degrees.get(iri, PAD) for iri in self.iris), 0])
        return np.where(fetched == PAD, self.local_degree, fetched)

    @property
    def kinds(self) -> dict[str, str]:
        """The one type to show for each entity that has any."""
        return self.glossary.kinds

    @cached_property
    def words(self) -> Words:
        """For what predicates mean. It has no labels."""
        return Words({}, self.glossary)

    @cached_property
    def bundles(self) -> list[Bundle]:
        """The paths of each group of the summary."""
        return bundles(self.paths, len(self.entities), self.words)
