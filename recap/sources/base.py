"""The read interface that files, endpoints and their union share."""

from abc import ABC, abstractmethod
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import replace
from typing import Any, Self, TypeAlias, TypeVar

from recap import vocabulary as v
from recap.model.adjacency import Adjacency, edges_as_text
from recap.model.answer import Cause, Completeness
from recap.model.facts import Edge, Fact, Literal, Origin, Role, Term, Triple
from recap.model.paths import PathSet
from recap.model.text import readable
from recap.model.timeline import Timeline
from recap.run import Run
from recap.sources.abilities import Ability, Detail, Server
from recap.sources.folding import fold
from recap.sources.names.sightings import PAGE_TOPICS, POINTERS, Sighting, Sightings
from recap.sources.names.spellings import ends_in_code
from recap.sources.reports import DocumentReport
from recap.sources.rules import EdgeRule
from recap.sources.stock import Stock
from recap.vocabulary import BUILT_IN, OWL

T = TypeVar("T")
Row: TypeAlias = dict[str, Term]
"""One solution of a query. Unbound variables and blank nodes are left out."""

MOST_NEIGHBOURS = 25_000
"""On an endpoint, an entity with more is given this degree."""

_EQUIVALENT = OWL + "equivalentClass"


class Source(ABC):
    """Batch reads from a graph. Safe to use from several threads.

    A read never raises because an answer was cut, slow or refused: it returns what it got and
    records the gap on `run`. Stopping at a `limit` that the caller set is not a gap.

    The abstract reads are enough for every question. Override others where the source has a
    quicker way, and declare `abilities` to let questions take theirs.
    """

    abilities = Ability.NONE
    default_timeout: float | None = None
    """Seconds a question may take when the user set no budget."""
    triples_per_link = 1
    """About how many must be fetched to read one link."""
    renames_entities = False
    """Whether an IRI must be resolved before use, because another may stand for it here."""

    def __init__(self, name: str, lang: str = "en") -> None:
        self.name = name
        """For messages and saved work. Never holds a secret."""
        self.lang = lang
        self.rule = EdgeRule()
        self.vocabulary = BUILT_IN
        """What terms mean here: the built-in files, then those of the config and the profile."""
        self.remembered: dict[str, Any] = {}
        """What questions have learnt about the graph. It lasts while the graph is open."""
        self.as_stored = False
        """Whether every triple is taken as it is, with no reader of shapes and no joining."""
        self.prefixes: dict[str, str] = {}
        """Prefixes that the source itself declares."""
        self.ontology = ""
        """A schema file that the profile names, for graphs that do not hold their own."""
        self.loading = Completeness()
        """What was lost while opening it; every answer passes this on."""
        self.documents: tuple[DocumentReport, ...] = ()
        """How each of its files was read."""

    def under(self, rule: EdgeRule) -> Self:
        """The same data and connections, with another idea of what an edge is."""
        view = copy(self)
        view.rule = rule
        return view

    def settled(self, run: Run, *, alone: bool = True) -> "Source":
        """The source to put questions to, once it is known how the graph stores its facts.

        Finding out may take requests. Unless it stands `alone`, a union joins its entities.
        """
        return self

    @property
    def is_unexplored(self) -> bool:
        """Whether `settled` would take a request, which a search need not wait for."""
        return False

    def expect(self, ends: Collection[str], run: Run) -> None:  # noqa: B027
        """Let a first request ask about the entities of a question too."""

    def about(self, entities: Collection[str], run: Run) -> "Source":
        """Under the rule for a question about these entities."""
        rule = self.rule.about(entities, self.vocabulary)
        if entities and not self.as_stored:
            if self.classes_among(entities, run).issuperset(entities):
                rule = rule.changed(follow=[*self.vocabulary.giving("superclass"), _EQUIVALENT])
            rule = replace(rule, named=frozenset(self.under(rule).set_aside_among(entities, run)))
        return self.under(rule)

    def classes_among(self, entities: Collection[str], run: Run) -> set[str]:
        """Those that are declared as classes, or have a subclass or a superclass."""
        return set()

    def linked_among(self, entities: Collection[str], run: Run) -> set[str]:
        """Those that are known to have an edge."""
        return {entity for entity, degree in self.degrees(entities, run).items() if degree}

    def set_aside_among(self, entities: Collection[str], run: Run) -> set[str]:
        """Those whose links a reader has folded into facts or taken for bookkeeping."""
        return set()

    @property
    @abstractmethod
    def identity(self) -> str:
        """Changes when the data may have changed: a key for whatever is derived and cached."""

    def can(self, ability: Ability, run: Run) -> bool:
        """A source that has to find out overrides this, and may send requests on `run`."""
        return ability in self.abilities

    def using(self, ability: Ability, attempt: Callable[[Run], T], run: Run) -> T | None:
        """What `attempt` gives. None if the ability is lacking, or has proved to be meanwhile."""
        if not self.can(ability, run):
            return None
        part = run.part(optional=True)
        result = attempt(part)
        if not self.can(ability, run):
            return None
        run.absorb(part.completeness)
        return result

    @property
    def provisional(self) -> "Source | None":
        """One to search with before typed IRIs have been looked up, if that is worth it.

        The search stands if this source then has the same identity, and gives the same rule.
        """
        return None if self.renames_entities else self

    def for_paths(self, ends: Sequence[str], k: int, run: Run) -> "Source":
        """One that has the same paths of `k` links between `ends`, and may find them sooner."""
        return self

    def doubt_no_path(self, ends: Sequence[str], k: int | None, run: Run) -> None:
        """Record a gap if `k` links from `ends` may pass something that reads leave out."""
        for part in self.parts:
            part.doubt_no_path(ends, k, run)

    def queries_miss_facts(self, run: Run) -> bool:
        """Whether `select` sees only stored triples, where some facts are stored otherwise."""
        return any(part.queries_miss_facts(run) for part in self.parts)

    @property
    def adjacency(self) -> Adjacency:
        """For a source that declares `Ability.ARRAYS`."""
        raise NotImplementedError

    @property
    def server(self) -> Server:
        """For a source that declares `Ability.WALKS`."""
        raise NotImplementedError

    @property
    def parts(self) -> "Sequence[Source]":
        """The graphs that it is made of, if no one query or array spans them."""
        return ()

    @abstractmethod
    def triples(
        self,
        run: Run,
        *,
        subjects: Collection[str] | None = None,
        predicates: Collection[str] | None = None,
        objects: Collection[str] | None = None,
        limit: int | None = None,
    ) -> list[Triple]:
        """Distinct triples of facts that hold under the rule, whatever their predicate.

        None matches anything."""

    @abstractmethod
    def edges(self, entities: Collection[str], run: Run, limit: int | None = None) -> list[Edge]:
        """Distinct edges at these entities, in either direction. `limit` is on the total."""

    def all_edges(self, small: int, run: Run) -> list[Edge] | None:
        """Of a graph with no more than `small` triples. None if they cannot be had."""
        if self.queries_miss_facts(run):
            return None
        most = 10 * small  # A union may hold several small graphs.
        triples, admits = self.triples(run, limit=most), self.rule.admits
        edges = [Edge(s, p, o) for s, p, o in triples if isinstance(o, str) and admits(p)]
        return edges if len(triples) < most else None

    def between(self, some: Collection[str], others: Collection[str], run: Run) -> list[Edge]:
        """Distinct edges from one set to the other, in either direction."""
        if not (some and others):
            return []
        sizes = self.degree_bounds({*some, *others}, run.part(0.5, optional=True))

        def cost(side: set[str]) -> int:
            return sum(sizes.get(entity, MOST_NEIGHBOURS) for entity in side)

        read, wanted = sorted((set(some), set(others)), key=cost)
        return [
            edge
            for edge in self.edges(read, run)
            if (edge.subject in read and edge.object in wanted)
            or (edge.object in read and edge.subject in wanted)
        ]

    @abstractmethod
    def degrees(self, entities: Collection[str], run: Run) -> dict[str, int]:
        """Distinct neighbours over edges. An entity is left out only if its count failed.

        An endpoint stops counting at a hub, and leaves a remark on `run` about it.
        """

    def degree_bounds(self, entities: Collection[str], run: Run) -> dict[str, int]:
        """Like `degrees`, but perhaps too high, where that is cheaper."""
        return self.degrees(entities, run)

    def degree_estimates(self, entities: Collection[str], run: Run) -> dict[str, int]:
        """Like `degrees`, but only good enough to plan by."""
        return self.degree_bounds(entities, run)

    def exact_degrees(self, entities: Collection[str], run: Run) -> dict[str, int]:
        """Like `degrees`, but never too high, whatever that costs."""
        return self.degrees(entities, run)

    def in_degrees(self, entities: Collection[str], run: Run) -> dict[str, int]:
        """Distinct neighbours that point at each entity."""
        pointing = {(edge.subject, edge.object) for edge in self.edges(entities, run)}
        counts = Counter(target for _, target in pointing)
        return {entity: counts[entity] for entity in entities}

    @abstractmethod
    def role_counts(self, entities: Collection[str], run: Run) -> dict[str, dict[Role, int]]:
        """For each entity, its number of edges by predicate and direction."""

    @abstractmethod
    def predicate_counts(self, run: Run) -> dict[str, int]:
        """The number of edges of each predicate in the whole graph."""

    @abstractmethod
    def known(self, iris: Collection[str], run: Run) -> set[str]:
        """Those that occur in any triple, in any position."""

    @abstractmethod
    def named(self, name: str, run: Run) -> list[str]:
        """Entities with this label or alias, overlooking case, accents and spacing if possible."""

    def survey(
        self, names: Sequence[str], iris: Collection[str], run: Run, *, respelt: bool = False
    ) -> Sightings:
        """The things with one of `names`, and those of `iris` that exist.

        `respelt` is a second try, for the spellings that a first one may have passed over.
        """
        found = {iri: Sighting(iri) for iri in self.known(iris, run)} if iris else {}
        if not respelt:  # `named` has overlooked the spelling already.
            for name in names:
                for iri in self.named(name, run):
                    found.setdefault(iri, Sighting(iri)).keys.add(fold(name))
        self.inspect(found, run, also=(v.TYPE, *POINTERS))
        for sighting in found.values():
            if not sighting.is_predicate:
                sighting.used = bool(self.triples(run, predicates=[sighting.iri], limit=1))
        return found

    def inspect(self, found: Sightings, run: Run, also: Sequence[str] = ()) -> None:
        """Add to `found` their names and aliases, and what the predicates in `also` state."""
        if not found:
            return
        predicates = (*self.vocabulary.giving("name"), *self.vocabulary.giving("alias"), *also)
        about: dict[str, list[Sighting]] = {}
        for iri, standing in self.canonical(found, run).items():
            about.setdefault(standing, []).append(found[iri])
        # What a wiki's page is about is no link, but it does tell what a name means.
        view = self.under(self.rule.changed(follow=PAGE_TOPICS))
        for subject, predicate, value in view.triples(run, subjects=about, predicates=predicates):
            for sighting in about.get(subject, ()):
                sighting.learn(predicate, value)

    @abstractmethod
    def suggest(self, text: str, limit: int, run: Run) -> list[str]:
        """Entities whose name starts with, holds or resembles `text`, likeliest first."""

    def suggest_more(self, text: str, limit: int, run: Run) -> list[str]:
        """`suggest`, when something has this very name. A slow search may give way to a note."""
        return self.suggest(text, limit, run)

    def index_names(self, run: Run, *, fresh: bool) -> int:
        """Copy the names that only requests can reach, for `suggest`. Gives their number."""
        return sum(part.index_names(run, fresh=fresh) for part in self.parts)

    @abstractmethod
    def select(self, query: str, run: Run) -> list[Row]:
        """The solutions of a SPARQL SELECT query. A malformed query is a `UsageError`."""

    @property
    def document(self) -> str:
        """What the evidence of a plain triple names."""
        return self.name

    def detail(self, run: Run) -> Detail:
        """The less there is, the less questions read. Too much is safe, and too little is not."""
        return Detail.PLAIN if type(self).facts is Source.facts else Detail.QUALIFIED

    def facts(self, edges: Collection[Edge], run: Run) -> dict[Edge, tuple[Fact, ...]]:
        """For each of these edges of this source, the facts that count under the rule, by date."""
        return {e: (Fact.plain(e, self.document),) for e in edges}

    def stock(self, graph: Adjacency, run: Run) -> Stock:
        """`graph` has all the edges of this source, which is small unless it has arrays."""
        edges = edges_as_text(graph.terms, *graph.edge_table())
        linked = {end for edge in edges for end in edge[::2]}
        typing = self.triples(run, predicates=self.vocabulary.giving("type"))
        typed = {(s, kind) for s, _, kind in typing if s in linked and isinstance(kind, str)}
        facts = sum(map(len, self.facts(edges, run).values()))
        return Stock(facts, 0, Counter(kind for _, kind in typed))

    def facts_naming(self, entities: Collection[str], run: Run, limit: int) -> list[Fact]:
        """Facts that have one of these as a qualifier, such as their role or their source."""
        return []

    def timeline(self, paths: PathSet, run: Run) -> Timeline:
        """The periods of the edges in `paths.edge_index`."""
        edges = paths.distinct_edges()
        facts = self.facts(edges, run)
        return Timeline.of([[fact.period for fact in facts.get(edge, ())] for edge in edges])

    def canonical(self, iris: Collection[str], run: Run) -> dict[str, str]:
        """For every one of `iris`, the IRI that stands for it here. Only joining renames."""
        return {iri: iri for iri in iris}

    def origins(self, edges: Collection[Edge], run: Run) -> dict[Edge, tuple[Origin, ...]]:
        """Which graphs hold each edge. Empty unless this is a union."""
        return {}

    def with_origins(self, paths: PathSet, run: Run) -> PathSet:
        """The same paths; in a union, knowing which graphs hold each edge."""
        return paths

    def conclude(self, run: Run) -> None:
        """End a question. If nothing was ever answered, that is a failure, not a partial answer."""
        if run.traffic.requests and not run.traffic.answers and not run.cancelled:
            run.require_complete()

    def labels(self, iris: Collection[str], run: Run) -> dict[str, str]:
        """A name for every one of `iris`, made from the IRI if the graph has none."""
        english = self.lang.lower().partition("-")[0] == "en"
        asked = [iri for iri in iris if not (english and self._is_mislabelled(iri))]
        naming = self.vocabulary.giving("name")
        texts = self.texts(asked, naming, run)
        found = self.best_texts(texts, naming)
        # A name in any language says more than a code.
        foreign = [
            text for text in texts if text.subject not in found and ends_in_code(text.subject)
        ]
        found |= self.best_texts(foreign, naming, any_language=True)
        return {iri: found.get(iri) or readable(iri) for iri in iris}

    def _is_mislabelled(self, iri: str) -> bool:
        """Whether it is a predicate that reads better by its IRI than by its English label."""
        return self.vocabulary.has_mark(iri, "mislabelled") and iri.rpartition("/")[2][:1].islower()

    def descriptions(self, iris: Collection[str], run: Run) -> dict[str, str]:
        return self.best_texts(self.texts(iris, v.DESCRIPTIONS, run), v.DESCRIPTIONS)

    def types(self, entities: Collection[str], run: Run) -> dict[str, tuple[str, ...]]:
        """The stated types of those entities that have any, sorted."""
        found = defaultdict(set)
        for entity, _, kind in self.triples(run, subjects=entities, predicates=v.TYPES):
            if isinstance(kind, str):
                found[entity].add(kind)
        return {entity: tuple(sorted(kinds)) for entity, kinds in found.items()}

    def texts(self, iris: Collection[str], predicates: Sequence[str], run: Run) -> list[Triple]:
        """Text about these IRIs, in at least the languages that `best_texts` would choose."""
        found = self.triples(run, subjects=iris, predicates=predicates)
        # Wikibase keeps a predicate's text on a property entity that points to it.
        described = {triple.subject for triple in found}
        if bare := [iri for iri in iris if iri not in described]:
            claims = self.triples(run, predicates=self.vocabulary.giving("claim"), objects=bare)
            stands_for = {claim.subject: str(claim.object) for claim in claims}
            found += [
                triple._replace(subject=stands_for[triple.subject])
                for triple in self.triples(run, subjects=stands_for, predicates=predicates)
            ]
        return found

    @property
    def languages(self) -> tuple[str, ...]:
        """Language tags in order of preference; the empty one is untagged text."""
        chosen = self.lang.lower()
        return tuple(dict.fromkeys([chosen, chosen.partition("-")[0], "mul", "en", ""]))

    def best_texts(
        self, triples: Iterable[Triple], predicates: Sequence[str], *, any_language: bool = False
    ) -> dict[str, str]:
        """One text for each subject: by language first, then by the order of `predicates`."""
        rank: Mapping[str, int] = {tag: place for place, tag in enumerate(self.languages)}
        best: dict[str, tuple[int, bool, int, str]] = {}
        for subject, predicate, value in triples:
            if not isinstance(value, Literal) or not value.text.strip():
                continue
            # "en-GB" serves for "en", after a plain "en".
            place = rank.get(value.lang, rank.get(value.lang.partition("-")[0]))
            if place is not None or any_language:
                entry = (
                    place or 0,
                    value.lang not in rank,
                    predicates.index(predicate),
                    value.text,
                )
                best[subject] = min(entry, best.get(subject, entry))
        return {subject: entry[-1].strip() for subject, entry in best.items()}

    def close(self) -> None:  # noqa: B027
        """Release threads and files."""


def report_uncounted(source: Source, run: Run) -> None:
    """For a search that cannot pass entities which `degrees` left out without saying why."""
    run.gap(
        Cause.SKIPPED,
        f"The links of some entities of {source.name} cannot be counted; "
        "they and what lies beyond them were left out.",
    )
