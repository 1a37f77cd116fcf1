"""An endpoint as a member of a union."""

from collections.abc import Callable, Collection, Iterator, Sequence

from recap import vocabulary as v
from recap.model.facts import Edge, Literal
from recap.run import Run
from recap.sources.base import Row
from recap.sources.endpoint.jobs import Job, batched, gather
from recap.sources.endpoint.source import EndpointSource
from recap.sources.files.table import TripleTable
from recap.sources.own_queries import count_in
from recap.sources.sparql import among, is_iri, term, values
from recap.sources.union.members import Member
from recap.sources.union.tables import table_of

_SAME = term(v.SAME_AS)
_STAGE = "Joining the graphs"
_IN_A_FILTER = 250


class EndpointMember(Member[EndpointSource]):
    def links(self, iris: Collection[str], run: Run) -> list[tuple[str, str]]:
        def write(items: Sequence[str]) -> str:
            bound = values("?e", items)
            return (
                f"SELECT DISTINCT ?e ?n {{ {{ {bound} ?e {_SAME} ?n }} UNION "
                f"{{ {bound} ?n {_SAME} ?e }} FILTER(isIRI(?n)) }}"
            )

        return [
            (one, other)
            for row in self._about(iris, write, run, ["e", "n"])
            if isinstance(one := row.get("e"), str) and isinstance(other := row.get("n"), str)
        ]

    def described(self, iris: Collection[str], run: Run) -> set[str]:
        def having(pattern: str, among: Collection[str]) -> set[str]:
            def write(items: Sequence[str]) -> str:
                return (
                    f"SELECT DISTINCT ?e {{ {values('?e', items)} {pattern} "
                    f"FILTER(?p != {_SAME}) }}"
                )

            return {str(row.get("e")) for row in self._about(among, write, run, ["e"])}

        # A hub has few facts of its own, so asking for those first spares a scan of the rest.
        subjects = having("?e ?p ?n", iris)
        return subjects | having("?n ?p ?e", set(iris) - subjects)

    def between(self, some: Collection[str], others: Collection[str], run: Run) -> list[Edge]:
        few, many = sorted((self.source.nameable(side, run) for side in (some, others)), key=len)
        jobs = [
            job
            for at in range(0, len(few), _IN_A_FILTER)
            for job in batched(_between(many, few[at : at + _IN_A_FILTER]))
        ]
        return [
            Edge(other, p, one) if row.get("way") == Literal("in") else Edge(one, p, other)
            for job, rows in gather(self.source.client, jobs, run, "Finding paths")
            for row in rows
            if isinstance(one := row.get("e"), str)
            if isinstance(other := row.get("n", job.about), str)
            if one != other and isinstance(p := row.get("p"), str)
            if self.source.rule.admits(p)
        ]

    def whole(self, most: int, run: Run) -> TripleTable | None:
        query = f"SELECT (COUNT(*) AS ?size) {{ SELECT ?s {{ ?s ?p ?o }} LIMIT {most + 1} }}"
        for row in self.source.rows(
            [Job(lambda _: query, binds=["size"], counts=True)], run, _STAGE
        ):
            if count_in(row, "size") > most:
                return None
        return table_of(self.source.triples(run, limit=most))

    def _about(
        self,
        iris: Collection[str],
        write: Callable[[Sequence[str]], str],
        run: Run,
        binds: Sequence[str],
    ) -> Iterator[Row]:
        # Real graphs link to malformed IRIs in plenty. Reading facts at one records the gap.
        named = Job(write, [iri for iri in iris if is_iri(iri)], binds=binds)
        return self.source.rows(batched(named), run, _STAGE)


def _between(many: Sequence[str], few: Sequence[str]) -> Job:
    # Virtuoso fails on a filter that names a single IRI, so that one goes into the pattern.
    other = term(few[0]) if len(few) == 1 else "?n"
    test = "" if len(few) == 1 else f"FILTER({among('?n', few)})"

    def write(items: Sequence[str]) -> str:
        bound = values("?e", items)
        return (
            f'SELECT DISTINCT * {{ {{ {bound} ?e ?p {other} BIND("out" AS ?way) }} '
            f'UNION {{ {bound} {other} ?p ?e BIND("in" AS ?way) }} {test} }}'
        )

    binds = ["e", "p", "way", *(["n"] if test else [])]
    return Job(write, many, binds=binds, about=few[0])
