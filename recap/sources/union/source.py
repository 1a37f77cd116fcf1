"""The read interface over several graphs."""

from abc import abstractmethod
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace
from itertools import chain, zip_longest
from typing import Self, TypeAlias, TypeVar

from recap.model.answer import Completeness
from recap.model.facts import Edge, Fact, Origin, Triple
from recap.model.paths import PathSet
from recap.run import Run
from recap.sources.abilities import Detail
from recap.sources.base import Row, Source
from recap.sources.fact_table.table import in_order
from recap.sources.folding import fold
from recap.sources.names.sightings import Sighting, Sightings
from recap.sources.rules import EdgeRule
from recap.sources.union.aliases import Aliases, Entity, asked_as
from recap.sources.union.asking import AnyMember, ask_each, putting_off, record_put_off
from recap.sources.union.members import FileMember
from recap.sources.union.query import Queries
from recap.vocabulary import SAME_AS

T = TypeVar("T")
F = TypeVar("F", Edge, Triple)
_Among: TypeAlias = Callable[[Source, set[str], Run], set[str]]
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
            self.vocabulary = self.vocabulary.also_meaning(source.vocabulary.meant)
        for given in ("name", "alias"):
            own = [iri for source in sources for iri in source.vocabulary.giving(given)]
            self.vocabulary = self.vocabulary.also_giving(given, first=own)
        self.as_stored = sources[0].as_stored
        self.default_timeout = max(source.default_timeout or 0 for source in sources) or None
        self.loading = Completeness(
            tuple(gap for source in sources for gap in source.loading.gaps),
            tuple(note for source in sources for note in source.loading.notes),
            {note: parts for s in sources for note, parts in s.loading.note_parts.items()},
        )
        self.documents = tuple(report for source in sources for report in source.documents)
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
        return self._aliases(run).entities(iris, run)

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

        linking = {SAME_AS, *(iri for member in self.members for iri in member.redirecting)}

        def join(stored: list[Triple]) -> Iterable[Triple]:
            used = {part for triple in stored for part in triple[::2] if isinstance(part, str)}
            entity = self.entities(used, run)
            for s, p, o in stored:
                triple = Triple(entity[s].iri, p, entity[o].iri if isinstance(o, str) else o)
                if not (p in linking and triple.subject == triple.object):
                    yield triple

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
        texts = [
            (s, Triple(iri, p, text)) for s, p, text in chain(*found) for iri in asked.get(s, ())
        ]
        # A redirect's name serves only an entity that has no other.
        redirected = self._aliases(run).redirected(asked, run)
        named = {text.subject for alias, text in texts if alias not in redirected}
        return [
            text for alias, text in texts if alias not in redirected or text.subject not in named
        ]

    def detail(self, run: Run) -> Detail:
        details = [member.source.detail(run) for member in self.members]
        return Detail.QUALIFIED if Detail.QUALIFIED in details else Detail.TRACED

    def facts(self, edges: Collection[Edge], run: Run) -> dict[Edge, tuple[Fact, ...]]:
        return self._facts_of(edges, self.origins(edges, run), run)

    def _facts_of(
        self, edges: Collection[Edge], held: Held, run: Run
    ) -> dict[Edge, tuple[Fact, ...]]:
        def own(member: AnyMember, run: Run) -> dict[Edge, tuple[Fact, ...]]:
            stored = {o.stored for each in held.values() for o in each if o.graph == member.name}
            return member.source.facts(stored, run)

        answers = {member.name: facts for member, facts in ask_each(self.members, own, run)}
        return {
            edge: _together(
                edge,
                [f for o in held.get(edge, ()) for f in answers.get(o.graph, {}).get(o.stored, ())],
            )
            for edge in edges
        }

    def facts_naming(self, entities: Collection[str], run: Run, limit: int) -> list[Fact]:
        aliases = self.aliases(entities, run)
        found = list(chain(*self._each(lambda s, run: s.facts_naming(aliases, run, limit), run)))
        edges = self.joined({fact.edge for fact in found}, run)
        return [replace(f, edge=edges[f.edge]) for f in found if f.edge in edges][:limit]

    def classes_among(self, entities: Collection[str], run: Run) -> set[str]:
        classes = self._having(entities, lambda own, iris, run: own.classes_among(iris, run), run)
        found = self.entities(entities, run) if classes else {}
        return {iri for iri, entity in found.items() if not classes.isdisjoint(entity.aliases)}

    def set_aside_among(self, entities: Collection[str], run: Run) -> set[str]:
        return self._having(entities, lambda own, iris, run: own.set_aside_among(iris, run), run)

    def known(self, iris: Collection[str], run: Run) -> set[str]:
        return set(chain(*self._look_up(lambda source, run: source.known(iris, run), run)))

    def named(self, name: str, run: Run) -> list[str]:
        found = list(chain(*self._look_up(lambda source, run: source.named(name, run), run)))
        return list(dict.fromkeys(self.canonical(found, run).values()))

    def survey(
        self, names: Sequence[str], iris: Collection[str], run: Run, *, respelt: bool = False
    ) -> Sightings:
        """Each graph's own, so that an endpoint still needs one round trip."""
        found: Sightings = {}
        for sightings in self._look_up(
            lambda source, run: source.survey(names, iris, run, respelt=respelt), run
        ):
            found |= {iri: _both(found.get(iri, seen), seen) for iri, seen in sightings.items()}
        # One graph may redirect what another names.
        redirected = self._aliases(run).redirected(found, run)
        for iri, target in self.canonical(redirected, run).items():
            found[iri].targets = {target} - {iri}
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
        for member in self.members:
            member.report_doubts(run)

    def close(self) -> None:
        self._queries.close()
        for member in self._opened:
            member.source.close()

    def _aliases(self, run: Run) -> Aliases:
        return run.memo(self._opened, lambda: Aliases(self._opened))

    def _having(self, entities: Collection[str], among: _Among, run: Run) -> set[str]:
        """The aliases that any graph picks out."""
        aliases = self.aliases(entities, run)
        return set(chain(*self._each(lambda source, run: among(source, aliases, run), run)))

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


def _together(edge: Edge, facts: Sequence[Fact]) -> tuple[Fact, ...]:
    """The facts of all graphs. What several state as a bare triple is one fact."""
    bare: list[Fact] = []
    others: list[Fact] = []
    for fact in facts:
        is_bare = fact == Fact(fact.edge, evidence=fact.evidence)
        (bare if is_bare and all(e.triple for e in fact.evidence) else others).append(fact)
    if bare or not others:
        others.append(Fact(edge, evidence=tuple(e for fact in bare for e in fact.evidence)))
    return in_order(replace(fact, edge=edge) for fact in others)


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
        topics=one.topics | other.topics,
    )
