"""The read interface, written as SPARQL."""

from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import islice
from typing import TypeVar

from recap.config import Profile
from recap.errors import UsageError
from recap.model.answer import Cause
from recap.model.facts import Edge, Literal, Role, Triple
from recap.run import Run
from recap.sources import vocabulary as v
from recap.sources.base import Row, Source
from recap.sources.endpoint import lookup
from recap.sources.endpoint.client import Client
from recap.sources.endpoint.jobs import Job, batched, gather
from recap.sources.endpoint.replies import Outcome
from recap.sources.endpoint.suggestions import Suggester
from recap.sources.names.sightings import Sightings
from recap.sources.sparql import admitted, among, checked_among, is_iri, term, values

T = TypeVar("T")

_KNOWN_AT_ONCE = 20


class EndpointSource(Source):
    default_timeout = 120.0

    def __init__(self, name: str, lang: str, client: Client, profile: Profile) -> None:
        super().__init__(name, lang)
        self.client = client
        self.profile = profile
        self._suggester = Suggester(client, profile)

    @property
    def identity(self) -> str:
        return self.client.identity

    def rows(self, jobs: Sequence[Job], run: Run, stage: str) -> Iterator[Row]:
        for _, rows in gather(self.client, jobs, run, stage):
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
        leading, *others = given or [""]
        # A subject has few facts, but an object may be a hub, where a predicate's index helps.
        within = checked_among if leading == "?s" else among
        tests = [within(other, given[other]) for other in others if len(given[other]) <= 100]
        unsent = {other[1]: set(given[other]) for other in others if len(given[other]) > 100}
        cap = "" if limit is None or unsent else f" LIMIT {limit}"

        def write(items: Sequence[str]) -> str:
            bound = values(leading, items) if leading else ""
            test = " && ".join(["isIRI(?s)", "!isBlank(?o)", *tests])
            return f"SELECT DISTINCT ?s ?p ?o {{ {bound} ?s ?p ?o FILTER({test}) }}{cap}"

        job = Job(write, given.get(leading, ()))
        found = (
            Triple(s, p, row["o"])
            for row in self.rows(batched(job) if leading else [job], run, "Reading facts")
            if isinstance(s := row.get("s"), str) and isinstance(p := row.get("p"), str)
            if "o" in row and all(row[name] in wanted for name, wanted in unsent.items())
        )
        return _first_distinct(found, limit)

    def edges(self, entities: Collection[str], run: Run, limit: int | None = None) -> list[Edge]:
        cap = "" if limit is None else f" LIMIT {limit}"
        found = (
            Edge(other, p, entity) if _is_one(row.get("back")) else Edge(entity, p, other)
            for row in self._around(
                entities,
                lambda where: f"SELECT DISTINCT ?e ?p ?n ?back {{ {where} }}{cap}",
                run,
                "Reading neighbours",
            )
            if isinstance(entity := row.get("e"), str) and isinstance(other := row.get("n"), str)
            if isinstance(p := row.get("p"), str)
        )
        return _first_distinct(found, limit)

    def degrees(self, entities: Collection[str], run: Run) -> dict[str, int]:
        known: dict[str, int] = run.memo((self.identity, self.rule, "degrees"), dict)
        wanted = [entity for entity in entities if entity not in known and is_iri(entity)]
        reading = run.part()
        counted = {
            str(row.get("e")): _number(row, "count")
            for row in self._around(
                wanted,
                lambda where: f"SELECT ?e (COUNT(DISTINCT ?n) AS ?count) {{ {where} }} GROUP BY ?e",
                reading,
                "Counting neighbours",
                counts=True,
            )
        }
        # No row means no edge, but only in a whole answer.
        known.update((dict.fromkeys(wanted, 0) if reading.complete else {}) | counted)
        return {entity: known[entity] for entity in entities if entity in known}

    def role_counts(self, entities: Collection[str], run: Run) -> dict[str, dict[Role, int]]:
        reading = run.part()
        found: dict[str, dict[Role, int]] = {}
        for row in self._around(
            entities,
            lambda where: (
                f"SELECT ?e ?p ?back (COUNT(DISTINCT ?n) AS ?count) {{ {where} }} "
                "GROUP BY ?e ?p ?back"
            ),
            reading,
            "Counting facts",
            counts=True,
        ):
            if "e" in row and "p" in row:
                role = Role(str(row["p"]), _is_one(row.get("back")))
                found.setdefault(str(row["e"]), {})[role] = _number(row, "count")
        return ({entity: {} for entity in entities} if reading.complete else {}) | found

    def predicate_counts(self, run: Run) -> dict[str, int]:
        where = "?s ?p ?o FILTER(isIRI(?s) && isIRI(?o) && ?s != ?o)"
        query = f"SELECT ?p (COUNT(*) AS ?count) {{ {where} }} GROUP BY ?p"
        rows = self.rows([Job(lambda _: query, counts=True)], run, "Counting predicates")
        counts = {str(row["p"]): _number(row, "count") for row in rows if "p" in row}
        return {predicate: n for predicate, n in counts.items() if self.rule.admits(predicate)}

    def known(self, iris: Collection[str], run: Run) -> set[str]:
        def write(items: Sequence[str]) -> str:
            probes = (
                f"{{ SELECT ({iri} AS ?e) {{ {{ {iri} ?p ?o }} UNION {{ ?s ?p {iri} }} "
                f"UNION {{ ?s {iri} ?o }} }} LIMIT 1 }}"
                for iri in map(term, items)
            )
            return f"SELECT ?e {{ {' UNION '.join(probes)} }}"

        jobs = batched(Job(write, [iri for iri in set(iris) if is_iri(iri)]), _KNOWN_AT_ONCE)
        return {str(row.get("e")) for row in self.rows(jobs, run, "Looking up names")} & set(iris)

    def texts(self, iris: Collection[str], predicates: Sequence[str], run: Run) -> list[Triple]:
        languages = " || ".join(
            f"LANGMATCHES(LANG(?text), {term(Literal(tag))})" if tag else 'LANG(?text) = ""'
            for tag in self.languages
        )

        def write(items: Sequence[str]) -> str:
            bound = values("?e", items)
            return (
                f"SELECT DISTINCT ?e ?p ?text {{ {{ {bound} ?e ?p ?text }} UNION "
                f"{{ {bound} ?property {term(v.DIRECT_CLAIM)} ?e . ?property ?p ?text }} "
                f"FILTER({checked_among('?p', predicates)} && ({languages})) }}"
            )

        job = Job(write, [iri for iri in set(iris) if is_iri(iri)])
        return [
            Triple(str(row["e"]), str(row["p"]), row["text"])
            for row in self.rows(batched(job, 1000), run, "Reading names")
            if "e" in row and row.get("p") in predicates and "text" in row
        ]

    def named(self, name: str, run: Run) -> list[str]:
        return lookup.named(self.client, self.languages, name, run)

    def survey(
        self, names: Sequence[str], iris: Collection[str], run: Run, *, respelt: bool
    ) -> Sightings:
        return lookup.survey(self.client, self.languages, names, iris, run, respelt=respelt)

    def suggest(self, text: str, limit: int, run: Run) -> list[str]:
        return self._suggester.suggest(text, self.lang, limit, run)

    def select(self, query: str, run: Run) -> list[Row]:
        reply = self.client.ask(query, run)
        if reply is None:
            return []
        if reply.outcome is Outcome.REJECTED:
            raise UsageError(f"{self.name} {reply.problem}. Correct the query.")
        if reply.outcome is not Outcome.WHOLE:
            self.client.report(reply, run)
        return reply.rows

    def _around(
        self,
        entities: Collection[str],
        query: Callable[[str], str],
        run: Run,
        stage: str,
        *,
        counts: bool = False,
    ) -> Iterator[Row]:
        """Run `query` over the edges `?e ?p ?n` at these entities; `?back` is 1 if inward."""

        def write(items: Sequence[str]) -> str:
            bound = values("?e", items)
            return query(
                f"{{ {bound} ?e ?p ?n BIND(0 AS ?back) }} UNION "
                f"{{ {bound} ?n ?p ?e BIND(1 AS ?back) }} "
                f"FILTER(isIRI(?n) && ?n != ?e && {admitted('?p', self.rule)})"
            )

        job = Job(write, self.nameable(entities, run), counts=counts)
        return self.rows(batched(job), run, stage)

    def nameable(self, iris: Collection[str], run: Run) -> list[str]:
        """Those of `iris` that a query can name. Leaving one out is a gap."""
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


def _is_one(value: object) -> bool:
    return isinstance(value, Literal) and value.text == "1"


def _number(row: Row, name: str) -> int:
    value = row.get(name)
    return int(value.text) if isinstance(value, Literal) and value.text.isdecimal() else 0
