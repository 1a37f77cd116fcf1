"""The edges between two sets of entities, without reading the other edges of either."""

from collections.abc import Sequence

from recap.model.facts import Edge, Literal
from recap.run import Run
from recap.sources.endpoint.client import Client
from recap.sources.endpoint.jobs import Job, batched, batches, gather
from recap.sources.sparql import among, term, values

_IN_A_FILTER = 250


def links_between(
    client: Client, some: Sequence[str], others: Sequence[str], run: Run
) -> list[Edge]:
    """Whatever their predicate. One may come twice."""
    few, many = sorted((some, others), key=len)
    jobs = [job for part in batches(few, _IN_A_FILTER) for job in batched(_job(many, part))]
    return [
        Edge(other, p, one) if row.get("way") == Literal("in") else Edge(one, p, other)
        for job, rows in gather(client, jobs, run, "Finding paths")
        for row in rows
        if isinstance(one := row.get("e"), str)
        if isinstance(other := row.get("n", job.about), str)
        if one != other and isinstance(p := row.get("p"), str)
    ]


def _job(many: Sequence[str], few: Sequence[str]) -> Job:
    # Virtuoso fails on a filter that names a single IRI, so that one goes into the pattern.
    other = term(few[0]) if len(few) == 1 else "?n"
    test = "" if len(few) == 1 else f"FILTER({among('?n', few)})"
    binds = ["e", "p", "way", *(["n"] if test else [])]

    def write(items: Sequence[str]) -> str:
        bound = values("?e", items)
        return (
            f"SELECT DISTINCT ?{' ?'.join(binds)} "
            f'{{ {{ {bound} ?e ?p {other} BIND("out" AS ?way) }} '
            f'UNION {{ {bound} {other} ?p ?e BIND("in" AS ?way) }} {test} }}'
        )

    return Job(write, many, binds=binds, about=few[0])
