"""A large endpoint in which owl:sameAs and redirects join entities: a union of one graph."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Self, cast

from recap.model.facts import Edge, Fact
from recap.model.paths import PathSet
from recap.run import Run
from recap.sources.base import Row, Source
from recap.sources.endpoint.shapes.folding import FoldingEndpoint, edges_of
from recap.sources.endpoint.shapes.nearness import is_used
from recap.sources.files.joined import joined
from recap.sources.rules import EdgeRule
from recap.sources.sparql import checked_among
from recap.sources.union.mixed import MixedUnion
from recap.sources.union.remote import EndpointMember
from recap.sources.union.source import Held

_FEW, _MOST_RECOUNTED = 20, 100
"""Neighbours of an entity that is read only to count them; and such entities in one count."""


class _Alone(EndpointMember):
    def _same_as(self) -> list[str]:
        """Most links lead out of the graph, to IRIs of which it says nothing else."""
        naming = (
            f"?n ?use ?far FILTER({checked_among('?use', self.source.vocabulary.giving('name'))})"
        )
        uses = [*is_used("?n", "?e", self.source), naming]
        return [f"{link} {use}" for link in super()._same_as() for use in uses]

    def favoured(self, iris: Collection[str], run: Run) -> list[set[str]]:
        """As in a file: one that has a name, and facts."""
        naming = self.source.vocabulary.giving("name")
        named = {t.subject for t in self.source.triples(run, subjects=iris, predicates=naming)}
        return [named, self.described(set(iris) - named, run)]


class JoinedEndpoint(MixedUnion):
    added_up = "Large counts of facts were added up over the IRIs that stand for one entity."

    def __init__(self, apart: FoldingEndpoint) -> None:
        super().__init__([_Alone(apart)], apart.rule)
        self._apart, self.triples_per_link = apart, apart.triples_per_link

    def under(self, rule: EdgeRule) -> Self:
        return super().under(rule) if rule.joins else cast(Self, self._apart.under(rule))

    def settled(self, run: Run, *, alone: bool = True) -> Source:
        return self

    @property
    def provisional(self) -> Source | None:
        return self._apart.under(self.rule).provisional

    def for_paths(self, ends: Sequence[str], k: int, run: Run) -> Source:
        apart = self._apart.under(self.rule)
        found = apart.for_paths(ends, k, run)
        return self if found is apart else found

    def degree_estimates(self, entities: Collection[str], run: Run) -> dict[str, int]:
        return self._apart.under(self.rule).degree_estimates(entities, run)

    def degrees(self, entities: Collection[str], run: Run) -> dict[str, int]:
        """Two neighbours may be one entity, which only the edges show."""
        sizes, apart = self.degree_bounds(entities, run), self._apart.under(self.rule)
        few = {iri for iri, size in sizes.items() if size <= _FEW}
        cheap = few if apart.signs.joined is None else few | apart.at_hand(sizes, run)
        return sizes | self.exact_degrees(
            sorted(cheap, key=lambda e: (sizes[e], e))[:_MOST_RECOUNTED], run
        )

    def all_edges(self, small: int, run: Run) -> list[Edge] | None:
        whole = self._apart.under(self.rule).whole(small, run)
        return edges_of(whole and joined(whole, Run()))

    def predicate_counts(self, run: Run) -> dict[str, int]:
        return self._apart.under(self.rule).predicate_counts(run)

    def linked_among(self, entities: Collection[str], run: Run) -> set[str]:
        """An alias is left out, since another IRI stands for it."""
        own = [iri for iri, standing in self.canonical(entities, run).items() if iri == standing]
        return self._apart.under(self.rule).linked_among(own, run)

    @property
    def parts(self) -> Sequence[Source]:
        return ()

    def queries_miss_facts(self, run: Run) -> bool:
        return True

    def origins(self, edges: Collection[Edge], run: Run) -> Held:
        return {}

    def with_origins(self, paths: PathSet, run: Run) -> PathSet:
        return paths

    def facts(self, edges: Collection[Edge], run: Run) -> dict[Edge, tuple[Fact, ...]]:
        return self._facts_of(edges, super().origins(edges, run), run)

    def _held(self, run: Run) -> Held:
        """An edge is held by the same triples, whether or not its denials are asked for too."""
        return run.memo((self.identity, replace(self.rule, unasserted=False), "held"), dict)

    def suggest_more(self, text: str, limit: int, run: Run) -> list[str]:
        found = self._apart.suggest_more(text, limit, run)
        return list(dict.fromkeys(self.canonical(found, run).values()))

    def index_names(self, run: Run, *, fresh: bool) -> int:
        return self._apart.index_names(run, fresh=fresh)

    def select(self, query: str, run: Run) -> list[Row]:
        return self._apart.select(query, run)
