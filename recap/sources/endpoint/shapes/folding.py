"""A large endpoint with shapes: each read fetches what it needs, and folds that as a file is."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace
from typing import TypeVar

from recap.model.adjacency import edges_as_text
from recap.model.answer import Cause
from recap.model.facts import Edge, Fact, Role, Triple, is_blank
from recap.run import Run
from recap.sources.abilities import Ability, Detail
from recap.sources.base import MOST_NEIGHBOURS, Source
from recap.sources.endpoint.dataset import with_graphs
from recap.sources.endpoint.shapes import nearness
from recap.sources.endpoint.shapes.marks import Signs
from recap.sources.endpoint.shapes.patches import Patches, unkept
from recap.sources.endpoint.shapes.whole import download
from recap.sources.endpoint.source import EndpointSource
from recap.sources.files.source import LocalSource
from recap.sources.names.sightings import Sightings
from recap.sources.threads import side_by_side
from recap.vocabulary.public import is_item

T = TypeVar("T")

_MOST_RECOUNTED = 3_000
"""Only folding shows how many neighbours an entity has. One count may fetch this many links."""
_AROUND_ENDS = 5_000
"""Triples. An entity with more is no statement or membership."""
_MOST_CONFIRMED = 5_000


class FoldingEndpoint(EndpointSource):
    abilities = Ability.NONE

    def __init__(self, stored: EndpointSource, signs: Signs) -> None:
        vars(self).update(vars(stored))
        self._stored, self.signs = stored, signs
        # Each link of a Wikibase has its statement, with qualifiers and references.
        self.triples_per_link = 15 if "wikibase" in signs else 1

    @property
    def identity(self) -> str:
        return f"{self._stored.identity}\nfolded {sorted(self.signs.shapes)}"

    @property
    def stored(self) -> EndpointSource:
        """The same triples, as they are."""
        return self._stored.under(replace(self.rule, dated_only=False))

    def settled(self, run: Run, *, alone: bool = True) -> Source:
        return self

    def about(self, entities: Collection[str], run: Run) -> Source:
        return Source.about(self, entities, run)

    @property
    def provisional(self) -> Source | None:
        return None if self.rule.dated_only else self.stored.provisional

    def for_paths(self, ends: Sequence[str], k: int, run: Run) -> Source:
        if self.rule.dated_only:
            return self
        matter = nearness.shapes_matter(self.stored, self.signs, ends, k, run)
        return self if matter else self.stored

    def queries_miss_facts(self, run: Run) -> bool:
        return True

    def classes_among(self, entities: Collection[str], run: Run) -> set[str]:
        return self.stored.classes_among(_named(entities), run)

    def set_aside_among(self, entities: Collection[str], run: Run) -> set[str]:
        looking = run.part(0.25, optional=True)
        found = self._patches(looking).around(entities, _AROUND_ENDS)
        return {iri for patch, own in found.read for iri in patch.set_aside_among(own, run)}

    def edges(self, entities: Collection[str], run: Run, limit: int | None = None) -> list[Edge]:
        patches = self._patches(run)
        found = patches.around(entities, limit and _room_for(limit))
        edges = [e for patch, own in found.read for e in patches.edges(patch, own)]
        if found.crowded:
            met = sorted(found.met)[: limit or _MOST_CONFIRMED]
            edges += self.between(found.crowded, met, run)
            if limit is None or len(set(edges)) < limit:
                self._report_crowded(run)
        return list(dict.fromkeys(edges))[:limit]

    def between(self, some: Collection[str], others: Collection[str], run: Run) -> list[Edge]:
        patches, some, others = self._patches(run), set(some), set(others)
        # What has been read whole answers for itself, so only the rest takes a request.
        unread = [patches.unread(side) for side in (some, others)]
        if not unread[0] or not unread[1]:
            read = patches.around(others if unread[0] else some).read
        else:
            read = patches.around((some | others) - unread[0] - unread[1]).read
            read += patches.between(*unread)
        edges: list[Edge] = []
        for patch, own in read:
            edges += patches.edges(
                patch,
                own,
                lambda e: (e[0] in some and e[2] in others) or (e[2] in some and e[0] in others),
            )
        return list(dict.fromkeys(edges))

    def all_edges(self, small: int, run: Run) -> list[Edge] | None:
        return edges_of(self.whole(small, run))

    def whole(self, small: int, run: Run) -> LocalSource | None:
        """If it has no more than `small` triples."""
        triples = download(self.client, self.settling.census(self, small, run), run)
        return unkept(triples, self.stored).under(self.rule) if run.complete else None

    def predicate_counts(self, run: Run) -> dict[str, int]:
        run.note(f"The predicates of {self.name} were counted over its triples as they are stored.")
        return self.stored.predicate_counts(run)

    def triples(
        self,
        run: Run,
        *,
        subjects: Collection[str] | None = None,
        predicates: Collection[str] | None = None,
        objects: Collection[str] | None = None,
        limit: int | None = None,
    ) -> list[Triple]:
        entities = objects if subjects is None else subjects
        if entities is None:
            return self.stored.triples(run, predicates=predicates, limit=limit)

        def of(source: Source, own: Collection[str]) -> list[Triple]:
            given = (None, own) if subjects is None else (own, objects)
            return source.triples(
                run, subjects=given[0], predicates=predicates, objects=given[1], limit=limit
            )

        patches = self._patches(run)
        if self._are_as_stored(predicates, entities):
            found = of(self.stored, _named(entities))
            read = patches.around(set(filter(is_blank, entities))).read
        else:
            said = patches.said_of(entities, limit and _room_for(limit), inward=subjects is None)
            found, read = [], said.read
            if said.crowded:
                found = self._confirmed(of(self.stored, said.crowded), run)
                if limit is None or len(found) < limit:
                    self._report_crowded(run)
        found += [triple for patch, own in read for triple in of(patch, own)]
        return list(dict.fromkeys(found))[:limit]

    def detail(self, run: Run) -> Detail:
        return Detail.QUALIFIED if self.signs.may_qualify else Detail.TRACED

    def facts(self, edges: Collection[Edge], run: Run) -> dict[Edge, tuple[Fact, ...]]:
        patches = self._patches(run)
        if unread := [edge for edge in edges if not patches.holding(edge)]:
            self.between({e.subject for e in unread}, {e.object for e in unread}, run)
        by_patch: dict[LocalSource | None, list[Edge]] = defaultdict(list)
        for edge in edges:
            by_patch[patches.holding(edge)].append(edge)
        facts: dict[Edge, tuple[Fact, ...]] = {}
        for patch, own in by_patch.items():
            facts |= (
                patch.under(self.rule).facts(own, run) if patch else Source.facts(self, own, run)
            )
        return with_graphs(self.client, facts, run) if self.outline.traced else facts

    def facts_naming(self, entities: Collection[str], run: Run, limit: int) -> list[Fact]:
        read = self._patches(run).said_of(entities, _AROUND_ENDS, inward=True).read
        return [fact for patch, own in read for fact in patch.facts_naming(own, run, limit)][:limit]

    def degree_estimates(self, entities: Collection[str], run: Run) -> dict[str, int]:
        patches = self._patches(run)
        unread = patches.unread(entities)
        found = self.stored.degrees(unread, run)
        for patch, own in patches.around(set(entities) - unread).read:
            found |= patch.degrees(own, run)
        return found

    def degrees(self, entities: Collection[str], run: Run) -> dict[str, int]:
        return self._recounted(entities, lambda source, own: source.degrees(own, run), run)

    def role_counts(self, entities: Collection[str], run: Run) -> dict[str, dict[Role, int]]:
        return self._recounted(entities, lambda source, own: source.role_counts(own, run), run)

    def known(self, iris: Collection[str], run: Run) -> set[str]:
        read = self._patches(run).around(set(filter(is_blank, iris))).read
        return self.stored.known(_named(iris), run).union(*(own for _, own in read))

    def survey(
        self, names: Sequence[str], iris: Collection[str], run: Run, *, respelt: bool = False
    ) -> Sightings:
        found = self.stored.survey(names, _named(iris), run, respelt=respelt)
        for patch, own in self._patches(run).around(set(filter(is_blank, iris))).read:
            found |= patch.survey((), own, run)
        return found

    def texts(self, iris: Collection[str], predicates: Sequence[str], run: Run) -> list[Triple]:
        found = self.stored.texts(_named(iris), predicates, run)
        for patch, own in self._patches(run).around(set(filter(is_blank, iris))).read:
            found += patch.texts(own, predicates, run)
        return found

    def at_hand(self, entities: Collection[str], run: Run) -> set[str]:
        """Those whose edges the question has read."""
        return set(entities) - self._patches(run).unread(entities)

    def _patches(self, run: Run) -> Patches:
        return Patches(self.stored, self.rule, self.signs, run)

    def _are_as_stored(self, predicates: Collection[str] | None, entities: Iterable[str]) -> bool:
        """Whether these only name, type or describe, which no shape has a part in."""
        if predicates is None:
            return False
        vocabulary = self.vocabulary
        typing = "wikibase" in self.signs and not all(map(is_item, entities))
        if typing and not set(predicates).isdisjoint(vocabulary.giving("type")):
            return False
        naming = {*vocabulary.giving("name"), *vocabulary.giving("alias")}
        return all(iri in naming or not self.rule.admits(iri) for iri in predicates)

    def _confirmed(self, triples: Sequence[Triple], run: Run) -> list[Triple]:
        """Less the links that a shape folds away, dates otherwise or denies."""
        links = [t for t in triples if isinstance(t.object, str) and self.rule.admits(t.predicate)]
        doubtful, links = set(links), links[:_MOST_CONFIRMED]
        edges = self.between({t.subject for t in links}, {str(t.object) for t in links}, run)
        doubtful.difference_update(map(Triple._make, edges))
        return [triple for triple in triples if triple not in doubtful]

    def _recounted(
        self,
        entities: Collection[str],
        count: Callable[[Source, Collection[str]], dict[str, T]],
        run: Run,
    ) -> dict[str, T]:
        """Exact for as many as can be afforded, the smallest first."""
        patches = self._patches(run.part(0.5, optional=True))
        unread = patches.unread(entities)
        with side_by_side(self, 1, run) as pool:
            shaped = pool.submit(nearness.shaped_links, self.stored, self.signs, unread, run)
            stored = self.stored.degrees(unread, run)
        touched = {iri: size for iri, size in shaped.result().items() if size}
        room, chosen = _MOST_RECOUNTED, set(entities) - unread
        # No count shows who is quoted.
        doubtful = stored.keys() if "rdf-star" in self.signs else stored.keys() & touched
        for iri in sorted(doubtful, key=lambda iri: (stored[iri], iri)):
            if (cost := stored[iri] + touched.get(iri, 0)) <= room:
                room -= cost
                chosen.add(iri)
        found: dict[str, T] = {}
        for patch, own in patches.around(chosen, _room_for(_MOST_RECOUNTED), exact=True).read:
            found |= count(patch, own)
        rest = set(entities) - found.keys()
        for iri in rest & doubtful:
            if stored.get(iri, 0) < MOST_NEIGHBOURS:
                run.remark(iri, "has too many facts to read them all, so its counts are estimates.")
        estimates = count(_Estimates(self.stored, touched), rest)
        return estimates | found

    def _report_crowded(self, run: Run) -> None:
        run.gap(
            Cause.BUDGET,
            f"An entity of {self.name} has too many facts to read them all, so some are missing.",
        )


class _Estimates(EndpointSource):
    """An organisation whose members all have blank memberships has no link as stored."""

    def __init__(self, stored: EndpointSource, shaped: dict[str, int]) -> None:
        vars(self).update(vars(stored))
        self._shaped = shaped

    def degrees(self, entities: Collection[str], run: Run) -> dict[str, int]:
        found = super().degrees(entities, run)
        return {iri: max(degree, self._shaped.get(iri, 0)) for iri, degree in found.items()}


def edges_of(whole: LocalSource | None) -> list[Edge] | None:
    return edges_as_text(whole.adjacency.terms, *whole.adjacency.edge_table()) if whole else None


def _named(iris: Iterable[str]) -> list[str]:
    return [iri for iri in iris if not is_blank(iri)]


def _room_for(limit: int) -> int:
    """A fact may take several triples at its entity."""
    return 4 * limit + 1_000
