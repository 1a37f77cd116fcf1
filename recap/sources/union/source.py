"""The read interface over several graphs."""

from abc import abstractmethod
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace
from itertools import chain, zip_longest
from typing import Self, TypeAlias, TypeVar

from recap.model.answer import Completeness
from recap.model.facts import Edge, Origin, Triple
from recap.model.paths import PathSet
from recap.run import Run
from recap.sources import vocabulary as v
from recap.sources.base import Row, Source
from recap.sources.folding import fold
from recap.sources.names.sightings import Sighting, Sightings, survey
from recap.sources.rules import EdgeRule
from recap.sources.union.aliases import Aliases, Entity, asked_as
from recap.sources.union.asking import AnyMember, ask_each, putting_off, record_put_off
from recap.sources.union.members import FileMember
from recap.sources.union.query import Queries

T = TypeVar("T")
F = TypeVar("F", Edge, Triple)
Held: TypeAlias = dict[Edge, tuple[Origin, ...]]
"""Edges of the union, each with the graphs that hold it."""


class UnionSource(Source):
    """Reads take any IRI of an entity, and facts come back under the one that stands for it."""

    renames_entities = True

    def __init__(self, members: Sequence[AnyMember], rule: EdgeRule) -> None:
        sources = [member.source for member in members]
        super().__init__(" + ".join(source.name for source in sources), sources[0].lang)
        self.members = self._opened = tuple(members)
        self.rule = self._usual = rule
        for source in reversed(sources):
            self.prefixes |= source.prefixes
            self.ontology = source.ontology or self.ontology
            self.vocabulary = self.vocabulary.plus(file.path for file in source.vocabulary.files)
        self.default_timeout = max(source.default_timeout or 0 for source in sources) or None
        self.loading = Completeness(
            tuple(gap for source in sources for gap in source.loading.gaps),
            tuple(note for source in sources for note in source.loading.notes),
        )
        self._queries = Queries(self.members, self.entities)

    def under(self, rule: EdgeRule) -> Self:
        view = super().under(rule)
        view.members = tuple(member.under(rule, self._usual) for member in self._opened)
        return view

    @property
    def identity(self) -> str:
        # What a profile ignores is not in the union's own rule, yet changes its edges.
        return "\n".join(
            " ".join(["union", member.source.identity, *sorted(member.source.rule.ignored.entries)])
            for member in self._opened
        )

    def entities(self, iris: Collection[str], run: Run) -> dict[str, Entity]:
        return run.memo(self._opened, lambda: Aliases(self._opened)).entities(iris, run)

    def aliases(self, iris: Collection[str], run: Run) -> set[str]:
        return {alias for entity in self.entities(iris, run).values() for alias in entity.aliases}

    def canonical(self, iris: Collection[str], run: Run) -> dict[str, str]:
        with putting_off(run) as asking:
            entities = self.entities(iris, asking)
        kept = _predicates_seen(run)
        return {iri: iri if iri in kept else entity.iri for iri, entity in entities.items()}

    def triples(
        self,
        run: Run,
        *,
        subjects: Collection[str] | None = None,
        predicates: Collection[str] | None = None,
        objects: Collection[str] | None = None,
        limit: int | None = None,
    ) -> list[Triple]:
        starts, ends = (
            None if iris is None else self.aliases(iris, run) for iris in (subjects, objects)
        )

        def join(stored: list[Triple]) -> Iterable[Triple]:
            used = {part for triple in stored for part in triple[::2] if isinstance(part, str)}
            entity = self.entities(used, run)
            for s, p, o in stored:
                if p != v.SAME_AS or not isinstance(o, str):
                    yield Triple(entity[s].iri, p, entity[o].iri if isinstance(o, str) else o)

        return self._up_to(
            limit,
            lambda source, run, limit: source.triples(
                run, subjects=starts, predicates=predicates, objects=ends, limit=limit
            ),
            join,
            run,
        )

    def edges(self, entities: Collection[str], run: Run, limit: int | None = None) -> list[Edge]:
        aliases = self.aliases(entities, run)
        return self._up_to(
            limit,
            lambda source, run, limit: source.edges(aliases, run, limit),
            lambda stored: self.joined(stored, run).values(),
            run,
        )

    def joined(self, stored: Collection[Edge], run: Run) -> dict[Edge, Edge]:
        """What each stored edge is in the union. One between two aliases is none."""
        entity = self.entities({iri for edge in stored for iri in edge[::2]}, run)
        renamed = ((e, Edge(entity[e.subject].iri, e[1], entity[e.object].iri)) for e in stored)
        return {own: edge for own, edge in renamed if edge.subject != edge.object}

    @abstractmethod
    def origins(self, edges: Collection[Edge], run: Run) -> Held:
        """By the order of the graphs, then of the stored triples."""

    def with_origins(self, paths: PathSet, run: Run) -> PathSet:
        return replace(paths, origins=self.origins(paths.distinct_edges(), run))

    def texts(self, iris: Collection[str], predicates: Sequence[str], run: Run) -> list[Triple]:
        asked = asked_as(self.entities(iris, run))
        found = self._each(lambda source, run: source.texts(list(asked), predicates, run), run)
        return [Triple(iri, p, text) for s, p, text in chain(*found) for iri in asked.get(s, ())]

    def known(self, iris: Collection[str], run: Run) -> set[str]:
        return set(chain(*self._look_up(lambda source, run: source.known(iris, run), run)))

    def named(self, name: str, run: Run) -> list[str]:
        found = list(chain(*self._look_up(lambda source, run: source.named(name, run), run)))
        return list(dict.fromkeys(self.canonical(found, run).values()))

    def survey(
        self, names: Sequence[str], iris: Collection[str], run: Run, *, respelt: bool
    ) -> Sightings:
        """Each graph's own, so that an endpoint still needs one round trip."""
        found: Sightings = {}
        for sightings in self._look_up(
            lambda source, run: survey(source, names, iris, run, respelt=respelt), run
        ):
            found |= {iri: _both(found.get(iri, seen), seen) for iri, seen in sightings.items()}
        _predicates_seen(run).update(iri for iri, seen in found.items() if seen.used)
        return found

    def suggest(self, text: str, limit: int, run: Run) -> list[str]:
        answers = self._each(lambda source, run: source.suggest(text, limit, run), run)
        in_turn = [iri for rank in zip_longest(*answers) for iri in rank if iri]
        found = list(dict.fromkeys(self.canonical(in_turn, run).values()))
        # One graph's best guess must not come before a plain match in another.
        labels, start = self.labels(found, run.part(optional=True)), fold(text)
        return sorted(found, key=lambda iri: not fold(labels[iri]).startswith(start))[:limit]

    def select(self, query: str, run: Run) -> list[Row]:
        return self._queries.select(query, run)

    def conclude(self, run: Run) -> None:
        record_put_off(run)
        if not any(isinstance(member, FileMember) for member in self.members):
            super().conclude(run)

    def close(self) -> None:
        self._queries.close()
        for member in self._opened:
            member.source.close()

    def _each(self, read: Callable[[Source, Run], T], run: Run) -> list[T]:
        answers = ask_each(self.members, lambda member, run: read(member.source, run), run)
        return [answer for _, answer in answers]

    def _look_up(self, read: Callable[[Source, Run], T], run: Run) -> list[T]:
        """What one graph knows stands although another is down. "Nobody knows it" does not."""
        with putting_off(run) as asking:
            answers = self._each(read, asking)
        if not any(answers):
            run.absorb(asking.completeness)
        return answers

    def _up_to(
        self,
        limit: int | None,
        read: Callable[[Source, Run, int | None], list[F]],
        join: Callable[[list[F]], Iterable[F]],
        run: Run,
    ) -> list[F]:
        """Joining makes fewer facts, but fewer than `limit` must mean that there are no more."""
        each = limit
        while True:
            answers = self._each(lambda source, run: read(source, run, each), run)  # noqa: B023
            facts = list(dict.fromkeys(join(list(chain(*answers)))))
            if not (limit and each) or len(facts) >= limit or all(len(a) < each for a in answers):
                return facts[:limit]
            each *= 4


def _predicates_seen(run: Run) -> set[str]:
    """Facts keep their predicate, so a name must not resolve to another that is "the same"."""
    return run.memo(_predicates_seen, set)


def _both(one: Sighting, other: Sighting) -> Sighting:
    return Sighting(
        one.iri,
        names=one.names | other.names,
        keys=one.keys | other.keys,
        labelled=one.labelled or other.labelled,
        used=one.used or other.used,
        declared=one.declared or other.declared,
        claim=one.claim or other.claim,
        targets=one.targets | other.targets,
    )
