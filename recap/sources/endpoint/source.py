"""The read interface, written as SPARQL."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from copy import copy
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import Self, TypeVar, cast

from recap.config import Config, Profile
from recap.errors import UsageError
from recap.model.answer import Cause, Completeness
from recap.model.facts import Edge, Fact, Role, Triple
from recap.run import Run
from recap.sources.abilities import Ability, Detail, Server
from recap.sources.base import Row, Source
from recap.sources.cache import Cache
from recap.sources.endpoint import lookup, texts
from recap.sources.endpoint.between import links_between
from recap.sources.endpoint.client import Client
from recap.sources.endpoint.counting import Counting
from recap.sources.endpoint.dataset import with_graphs
from recap.sources.endpoint.held_names import Naming, held_names
from recap.sources.endpoint.jobs import Job, batched, gather
from recap.sources.endpoint.logins import access_to
from recap.sources.endpoint.name_index import NameIndex
from recap.sources.endpoint.outline import Outline
from recap.sources.endpoint.replies import Outcome
from recap.sources.endpoint.results import UNNAMED
from recap.sources.endpoint.shapes import nearness, whole
from recap.sources.endpoint.shapes.probing import first_queries
from recap.sources.endpoint.shapes.settling import Settling
from recap.sources.endpoint.suggestions import Suggester
from recap.sources.names.sightings import Sightings
from recap.sources.own_queries import CORRECT_IT, count_in
from recap.sources.rules import EdgeRule
from recap.sources.sparql import admitted, among, checked, checked_among, is_iri, term, values
from recap.vocabulary import Vocabulary

T = TypeVar("T")

_FILTERED_AT_ONCE = 100


def open_endpoint(
    name: str, profile: Profile, config: Config, cache: Cache, secret: str = ""
) -> "EndpointSource":
    """Nothing is sent yet. `secret` stands in for the stored one."""
    client = Client(profile, config.endpoints, access_to(name, profile, secret), cache)
    return EndpointSource(name, config.lang, client, profile, Settling(config, cache))


class EndpointSource(Source):
    abilities = Ability.WALKS
    default_timeout = 120.0

    def __init__(
        self, name: str, lang: str, client: Client, profile: Profile, settling: Settling
    ) -> None:
        self.outline = Outline(client, profile)
        client.around = self.outline.ask
        super().__init__(name, lang)
        self.client = client
        self.profile = profile
        self.settling = settling
        self.loading = Completeness(notes=(profile.note,) if profile.note else ())
        self.suggester = Suggester(client, profile, self.outline)
        self._looks_at_ends = True

    @property
    def identity(self) -> str:
        return self.client.identity

    def settled(self, run: Run, *, alone: bool = True) -> Source:
        return self if self.as_stored else self.settling.settled(self, run, alone=alone)

    @property
    def is_unexplored(self) -> bool:
        return self.settling.takes_request(self)

    def expect(self, ends: Collection[str], run: Run) -> None:
        if not (along := self.outline.along(run)):
            along += first_queries(self.vocabulary)
            along += [nearness.ends_query(self, sorted(ends))] if ends else []

    def under(self, rule: EdgeRule) -> Self:
        """Only folding can tell which facts have dates."""
        if rule.dated_only and Ability.WALKS in self.abilities:
            return cast(Self, self.settling.folding(self).under(rule))
        return super().under(rule)

    def about(self, entities: Collection[str], run: Run) -> Source:
        """No probe can rule out blank nodes in a large graph, so they are looked for here."""
        looks = entities and self._looks_at_ends and self.settling.may_have_blanks
        if looks and not nearness.ends_of(self, entities, run).at_blanks.isdisjoint(entities):
            return self.settling.folding(self).about(entities, run)
        return super().about(entities, run)

    def classes_among(self, entities: Collection[str], run: Run) -> set[str]:
        if not (self._looks_at_ends and self.settling.may_have_classes(self.vocabulary)):
            return set()
        return nearness.ends_of(self, entities, run).classes.intersection(entities)

    def doubt_no_path(self, ends: Sequence[str], k: int | None, run: Run) -> None:
        """Up to three links, a blank node on a path is next to an end, where `about` sees it."""
        unread = Ability.WALKS in self.abilities and self.settling.may_have_blanks
        if unread and (k is None or k > 3) and nearness.passes_blanks(self, ends, run):
            run.gap(
                Cause.SKIPPED,
                f"Blank nodes near these entities of {self.name} were not followed. To follow "
                "them, add \"blank-nodes\" to the setting 'shapes' of a profile.",
            )

    def linked_among(self, entities: Collection[str], run: Run) -> set[str]:
        return nearness.ends_of(self, entities, run).linked.intersection(entities)

    @property
    def provisional(self) -> Source | None:
        hasty = copy(self)
        hasty._looks_at_ends = False
        return hasty

    @property
    def vocabulary(self) -> Vocabulary:
        """It grows by the kinds of name that the endpoint declares."""
        return self.outline.naming.vocabulary

    @vocabulary.setter
    def vocabulary(self, vocabulary: Vocabulary) -> None:
        self.outline.naming = replace(self.outline.naming, vocabulary=vocabulary)

    @property
    def naming(self) -> Naming:
        return Naming(self.vocabulary) if self.as_stored else self.outline.naming

    @property
    def server(self) -> Server:
        return self

    def gather(self, jobs: Iterable[Job], run: Run, stage: str) -> Iterator[tuple[Job, list[Row]]]:
        return gather(self.client, jobs, run, stage)

    def rows(self, jobs: Sequence[Job], run: Run, stage: str) -> Iterator[Row]:
        for _, rows in self.gather(jobs, run, stage):
            yield from rows

    def triples(
        self,
        run: Run,
        *,
        subjects: Collection[str] | None = None,
        predicates: Collection[str] | None = None,
        objects: Collection[str] | None = None,
        limit: int | None = None,
    ) -> list[Triple]:
        given = {
            variable: self.nameable(iris, run)
            for variable, iris in (("?s", subjects), ("?o", objects), ("?p", predicates))
            if iris is not None
        }
        if not all(given.values()):
            return []
        # The first given position drives the lookup. A second VALUES block would make some
        # engines scan the whole predicate, so the others only filter, and only if they are few.
        leading, others = next(iter(given), ""), list(given)[1:]
        # A subject has few facts, but an object may be a hub, where a predicate's index helps.
        within = checked_among if leading == "?s" else among
        fixed = leading == "?o" and len(given.get("?p", ())) == 1
        predicate = term(given["?p"][0]) if fixed else "?p"
        sent = [o for o in others if len(given[o]) <= _FILTERED_AT_ONCE]
        tests = [within(other, given[other]) for other in sent if not fixed]
        unsent = {other[1]: set(given[other]) for other in others if other not in sent}
        cap = "" if limit is None or unsent else f" LIMIT {limit}"
        shown = f"?s ({predicate} AS ?p) ?o" if fixed else "?s ?p ?o"

        def write(items: Sequence[str]) -> str:
            bound = values(leading, items) if leading else ""
            test = " && ".join([checked("isIRI(?s) && !isBlank(?o)"), *tests])
            return f"SELECT DISTINCT {shown} {{ {bound} ?s {predicate} ?o FILTER({test}) }}{cap}"

        job = Job(write, given.get(leading, ()), binds=["s", "p", "o"])
        found = (
            Triple(s, p, row["o"])
            for row in self.rows(batched(job) if leading else [job], run, "Reading facts")
            if isinstance(s := row.get("s"), str) and isinstance(p := row.get("p"), str)
            if "o" in row and all(row[name] in wanted for name, wanted in unsent.items())
        )
        return _first_distinct(found, limit)

    def edges(self, entities: Collection[str], run: Run, limit: int | None = None) -> list[Edge]:
        cap = "" if limit is None else f" LIMIT {limit}"

        def write(items: Sequence[str]) -> str:
            bound = values("?e", items)
            return (
                f"SELECT DISTINCT ?e ?p ?n ?back {{ {{ {bound} ?e ?p ?n BIND(0 AS ?back) }} UNION "
                f"{{ {bound} ?n ?p ?e BIND(1 AS ?back) }} "
                f"FILTER({checked('isIRI(?n) && ?n != ?e')}) "
                f"FILTER({checked(admitted('?p', self.rule))}) }}{cap}"
            )

        job = Job(write, self.nameable(entities, run), binds=["e", "p", "n", "back"])
        found = (
            Edge(other, p, entity) if count_in(row, "back") else Edge(entity, p, other)
            for row in self.rows(batched(job), run, "Reading neighbours")
            if isinstance(entity := row.get("e"), str) and isinstance(other := row.get("n"), str)
            if isinstance(p := row.get("p"), str)
        )
        return _first_distinct(found, limit)

    def all_edges(self, small: int, run: Run) -> list[Edge] | None:
        return whole.links(self.client, self.settling.census(self, small, run), self.rule, run)

    def between(self, some: Collection[str], others: Collection[str], run: Run) -> list[Edge]:
        found = links_between(
            self.client, self.nameable(some, run), self.nameable(others, run), run
        )
        return [edge for edge in dict.fromkeys(found) if self.rule.admits(edge.predicate)]

    def degrees(self, entities: Collection[str], run: Run) -> dict[str, int]:
        known: dict[str, int] = run.memo((self.identity, self.rule, "degrees"), dict)
        wanted = [entity for entity in entities if entity not in known and is_iri(entity)]
        known.update(self._counting.degrees(wanted, run))
        return {entity: known[entity] for entity in entities if entity in known}

    def in_degrees(self, entities: Collection[str], run: Run) -> dict[str, int]:
        return self._counting.degrees(list(filter(is_iri, entities)), run, inward=True)

    def role_counts(self, entities: Collection[str], run: Run) -> dict[str, dict[Role, int]]:
        return self._counting.roles(self.nameable(entities, run), run)

    def predicate_counts(self, run: Run) -> dict[str, int]:
        return self._counting.predicates(run)

    @property
    def _counting(self) -> Counting:
        return Counting(self.client, self.rule)

    def known(self, iris: Collection[str], run: Run) -> set[str]:
        return lookup.known(self.client, iris, run)

    def detail(self, run: Run) -> Detail:
        return Detail.TRACED if self.outline.traced else Detail.PLAIN

    def facts(self, edges: Collection[Edge], run: Run) -> dict[Edge, tuple[Fact, ...]]:
        facts = super().facts(edges, run)
        return with_graphs(self.client, facts, run) if self.outline.traced else facts

    def labels(self, iris: Collection[str], run: Run) -> dict[str, str]:
        return self.outline.with_names(partial(super().labels, iris, run))

    def texts(self, iris: Collection[str], predicates: Sequence[str], run: Run) -> list[Triple]:
        return texts.read(self.client, self.naming, self.languages, iris, predicates, run)

    def named(self, name: str, run: Run) -> list[str]:
        found = self.survey([name], (), run, respelt=True)
        return sorted({*found, *(sighting.claim for sighting in found.values() if sighting.claim)})

    def survey(
        self, names: Sequence[str], iris: Collection[str], run: Run, *, respelt: bool = False
    ) -> Sightings:
        ask = partial(lookup.survey, names=names, iris=iris, run=run, respelt=respelt)
        return self.outline.with_names(lambda: ask(self.client, self.naming, self.languages))

    def inspect(self, found: Sightings, run: Run, also: Sequence[str] = ()) -> None:
        super().inspect(found, run, also)
        for entity, predicate, text in held_names(self.client, self.naming, found, run):
            found[entity].learn(predicate, text)

    def suggest(self, text: str, limit: int, run: Run) -> list[str]:
        return self.suggester.suggest(text, self.lang, self.naming, limit, run)

    def suggest_more(self, text: str, limit: int, run: Run) -> list[str]:
        return self.suggester.suggest(text, self.lang, self.naming, limit, run, needed=False)

    def index_names(self, run: Run, *, fresh: bool) -> int:
        if not self.client.keeps_answers:
            raise UsageError("The index of names is kept in the cache, which is off. Turn it on.")
        self.outline.settle(run)
        return NameIndex(self.client, self.naming).build(run, fresh=fresh) if run.complete else 0

    def select(self, query: str, run: Run) -> list[Row]:
        reply = self.client.ask(query, run)
        if reply is None:
            return []
        if reply.outcome is Outcome.REJECTED:
            raise UsageError(f"{self.name} {reply.problem}.{CORRECT_IT}")
        if reply.outcome is not Outcome.WHOLE:
            self.client.report(reply, run)
        return [
            {name: value for name, value in row.items() if not name.startswith(UNNAMED)}
            for row in reply.rows
        ]

    def close(self) -> None:
        self.client.transport.close()

    def nameable(self, iris: Collection[str], run: Run) -> list[str]:
        good = sorted(iri for iri in set(iris) if is_iri(iri))
        if len(good) < len(set(iris)):
            run.gap(
                Cause.SKIPPED,
                f"{self.name} holds malformed IRIs, which no query can name; "
                "facts beyond them may be missing.",
            )
        return good


def _first_distinct(items: Iterator[T], limit: int | None) -> list[T]:
    seen: set[T] = set()

    def fresh() -> Iterator[T]:
        for item in items:
            if item not in seen:
                seen.add(item)
                yield item

    return list(islice(fresh(), limit))
