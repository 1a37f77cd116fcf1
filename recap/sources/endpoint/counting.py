"""Counting on an endpoint. Every count stops at a limit, so that no hub makes it run for long."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from recap.model.answer import Cause
from recap.model.facts import Role
from recap.run import Run
from recap.sources.base import MOST_NEIGHBOURS, Row
from recap.sources.endpoint.client import Client
from recap.sources.endpoint.jobs import Job, batched, batches, gather
from recap.sources.own_queries import beyond, count_in
from recap.sources.rules import EdgeRule
from recap.sources.sparql import admitted, term, values_to_group

MOST_TRIPLES = 5_000_000
"""Of a larger graph, the predicates are not counted."""

_READ_AT_LEAST, _READ_FOR_EACH = 50_000, 500
"""Triples that one query reads for a batch of entities, at first."""
_READ_OF_HUB = 250_000
_LARGE = 10_000
"""Triples from which an entity is counted by a query of its own."""
_PROBES_AT_ONCE = 40
_SMALL_AT_ONCE = 100
_OUT, _IN = "{entity} ?p ?n", "?n ?p {entity}"


@dataclass(frozen=True)
class Counting:
    """An entity is left out of a result only if its count failed, which is then a gap.

    `large` is what earlier counts found to be so, and is added to.
    """

    client: Client
    rule: EdgeRule
    large: set[str]

    def degrees(self, entities: Sequence[str], run: Run, *, inward: bool = False) -> dict[str, int]:
        """Distinct neighbours; with `inward`, only those that point at the entity."""
        ways, stage = ((_IN,) if inward else (_OUT, _IN)), "Counting neighbours"
        rows, large = self._tally(entities, ways, "", run, stage)
        found = {iri: sum(count_in(row, "count") for row in some) for iri, some in rows.items()}
        probes = [self._capped_degree(entity, ways) for entity in sorted(large)]
        for job, answer in gather(self.client, probes, run, stage):
            found[job.about] = count_in(answer[0], "count")
        for entity, degree in found.items():
            if degree >= MOST_NEIGHBOURS:
                found[entity] = MOST_NEIGHBOURS
                run.remark(
                    entity, f"has {MOST_NEIGHBOURS:,} neighbours or more; counting stops there."
                )
        return found

    def roles(self, entities: Sequence[str], run: Run) -> dict[str, dict[Role, int]]:
        ways, by, stage = (_OUT, _IN), "?p ?back", "Counting facts"
        rows, large = self._tally(entities, ways, by, run, stage)
        alone = [self._grouped([entity], ways, by, _READ_OF_HUB) for entity in sorted(large)]
        read, cut = self._read(alone, run, stage)
        if cut:
            run.gap(
                Cause.BUDGET,
                f"An entity of {self.client.url} has too many facts to count: about "
                f"{_READ_OF_HUB:,} or more.",
            )
        return {
            entity: {
                Role(str(row["p"]), count_in(row, "back") == 1): count_in(row, "count")
                for row in some
            }
            for entity, some in (rows | read).items()
        }

    def predicates(self, run: Run) -> dict[str, int]:
        """The edges of each predicate. For too large a graph: nothing, and a gap."""
        stage = "Counting predicates"
        probe = Job(lambda _: beyond("?s ?p ?o", MOST_TRIPLES, "?more"), binds=["more"])
        sizing = run.part()
        if any(gather(self.client, [probe], sizing, stage)):
            sizing.gap(
                Cause.BUDGET,
                f"{self.client.url} holds over {MOST_TRIPLES:,} triples, too many to count its "
                "predicates.",
            )
        if not sizing.complete:
            return {}
        query = (
            f"SELECT ?p (COUNT(*) AS ?count) {{ {{ SELECT ?s ?p ?o {{ ?s ?p ?o }} "
            f"LIMIT {MOST_TRIPLES} }} FILTER(isIRI(?s) && isIRI(?o) && ?s != ?o) }} GROUP BY ?p"
        )
        job = Job(lambda _: query, binds=["count"], counts=True)
        return {
            predicate: count_in(row, "count")
            for _, rows in gather(self.client, [job], run, stage)
            for row in rows
            if isinstance(predicate := row.get("p"), str) and self.rule.admits(predicate)
        }

    def _tally(
        self, entities: Sequence[str], ways: Sequence[str], by: str, run: Run, stage: str
    ) -> tuple[dict[str, list[Row]], set[str]]:
        """(the whole counts of the small entities, the large entities).

        A batch that reaches its limit holds a hub. Cheap probes then find it, and the rest of
        the batch is counted again.
        """
        large = self.large.intersection(entities)
        jobs = [
            self._grouped(some, ways, by, _READ_AT_LEAST + _READ_FOR_EACH * len(some))
            for some in batches(set(entities) - large)
        ]
        rows, cut = self._read(jobs, run, stage)
        if not cut:
            return rows, large
        probing = run.part()
        found = self._larger_among(cut, probing, stage)
        self.large.update(found)
        small = batches(cut - found, _SMALL_AT_ONCE) if probing.complete else []
        jobs = [self._grouped(some, ways, by, 2 * _LARGE * len(some)) for some in small]
        again, still_cut = self._read(jobs, run, stage)
        whole = {iri: rows[iri] for iri in rows.keys() - cut}
        whole |= {iri: again[iri] for iri in again.keys() - still_cut}
        return whole, large | found | still_cut

    def _read(self, jobs: list[Job], run: Run, stage: str) -> tuple[dict[str, list[Row]], set[str]]:
        """(the rows that count edges, by entity; the entities whose batch reached its limit)."""
        reading = run.part()
        answers: dict[tuple[int, tuple[str, ...]], list[Row]] = defaultdict(list)
        for job, rows in gather(self.client, jobs, reading, stage):
            answers[int(job.about), tuple(job.items)] += rows
        # No row means no edge, but only in a whole answer.
        asked = [entity for job in jobs for entity in job.items] if reading.complete else []
        found: dict[str, list[Row]] = {entity: [] for entity in asked}
        cut: set[str] = set()
        for (limit, entities), rows in answers.items():
            # A little below the limit too: an answer that came in shares need not add up exactly.
            if sum(count_in(row, "read") for row in rows) >= 0.95 * limit:
                cut.update(entities)
            found |= {entity: [] for entity in entities}
            for row in rows:
                if count_in(row, "edge") and row.get("e") in found:
                    found[str(row["e"])].append(row)
        return found, cut

    def _grouped(self, entities: Sequence[str], ways: Sequence[str], by: str, limit: int) -> Job:
        """The limit is on triples of any kind, or a class would be read to its last member."""

        def write(items: Sequence[str]) -> str:
            sides = (
                f"{{ SELECT ?e ?p ?n ({int(way == _IN)} AS ?back) "
                f"{{ {values_to_group('?e', items)} {way.format(entity='?e')} }} LIMIT {limit} }}"
                for way in ways
            )
            return (
                f"SELECT ?e {by} ?edge (COUNT(*) AS ?read) (COUNT(DISTINCT ?n) AS ?count) "
                f"{{ {{ {' UNION '.join(sides)} }} "
                f"BIND(IF({self._is_edge('?e')}, 1, 0) AS ?edge) }} GROUP BY ?e {by} ?edge"
            )

        def binds(row: Row, _: Sequence[str]) -> list[str]:
            # Some engines answer an empty grouping with one row of zeros.
            grouped = ["e", "edge", *by.replace("?", "").split()]
            return ["read", "count", *grouped] if count_in(row, "read") or "e" in row else []

        return Job(write, entities, binds=binds, counts=True, about=str(limit))

    def _larger_among(self, entities: Collection[str], run: Run, stage: str) -> set[str]:
        def write(items: Sequence[str]) -> str:
            probes = (
                f"{{ SELECT ({iri} AS ?e) {{ {_around(iri, (_OUT, _IN))} }} "
                f"LIMIT 1 OFFSET {_LARGE} }}"
                for iri in map(term, items)
            )
            return f"SELECT ?e {{ {' UNION '.join(probes)} }}"

        if len(entities) == 1:
            return set(entities)
        jobs = batched(Job(write, list(entities), binds=["e"]), _PROBES_AT_ONCE)
        answers = gather(self.client, jobs, run, stage)
        return {str(row.get("e")) for _, rows in answers for row in rows} & set(entities)

    def _capped_degree(self, entity: str, ways: Sequence[str]) -> Job:
        """One query for each hub, so that the next question finds it in the cache."""
        iri = term(entity)
        query = (
            f"SELECT (COUNT(*) AS ?count) {{ SELECT DISTINCT ?n {{ {_around(iri, ways)} "
            f"FILTER({self._is_edge(iri)}) }} LIMIT {MOST_NEIGHBOURS} }}"
        )
        return Job(lambda _: query, binds=["count"], counts=True, about=entity)

    def _is_edge(self, entity: str) -> str:
        return f"isIRI(?n) && ?n != {entity} && {admitted('?p', self.rule)}"


def _around(entity: str, ways: Sequence[str]) -> str:
    return " UNION ".join(f"{{ {way.format(entity=entity)} }}" for way in ways)
