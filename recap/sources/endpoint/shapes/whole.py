"""Downloading a small endpoint in few large replies."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from recap.model.answer import Cause
from recap.model.facts import Edge
from recap.run import Run
from recap.sources.endpoint.client import Client
from recap.sources.endpoint.jobs import BATCH, Job, gather, in_shares
from recap.sources.endpoint.shapes.probing import ODD, Census
from recap.sources.endpoint.shapes.stored import Stored, labels_last, stored_in, token
from recap.sources.rules import EdgeRule
from recap.sources.sparql import checked, is_iri, values

_ROWS = 9_000
"""Asked for in one reply: a little below the usual cap."""
_PARTS = ["s", "p", "o"]
_STAGE = "Reading the whole graph"


def download(client: Client, census: Census, run: Run) -> list[Stored]:
    """The triples that `census` has counted. They are all there only if `run` stays whole."""
    if not all(map(is_iri, census.predicates)):
        run.gap(Cause.FAILURE, f"{client.url} has malformed predicates, which no query can name.")
        return []
    named = {p: count - census.odd.get(p, 0) for p, count in census.predicates.items()}
    jobs = [
        job
        for group in _groups(named)
        for job in _in_replies(_job(sorted(group), f"!({ODD})"), group)
    ]
    # Blank nodes come in one reply if they can, since their labels may hold for no longer.
    odd = replace(_job(sorted(census.odd), ODD), about="odd")
    found: dict[bool, list[Stored]] = {True: [], False: []}
    split = False
    for job, rows in gather(client, [odd, *jobs] if census.odd else jobs, run, _STAGE):
        found[bool(job.about)] += map(stored_in, rows)
        split |= bool(job.about) and job is not odd
    if split and not labels_last(client, found[True]):
        run.gap(Cause.ROW_CAP, f"{client.url} has more blank nodes than fit into one reply.")
    return found[False] + found[True]


def links(client: Client, census: Census, rule: EdgeRule, run: Run) -> list[Edge]:
    """Only the edges among those triples."""
    counts = {p: count for p, count in census.predicates.items() if rule.admits(p) and is_iri(p)}
    test = "isIRI(?s) && isIRI(?o)"
    jobs = [job for own in _groups(counts) for job in _in_replies(_job(sorted(own), test), own)]
    return [
        Edge(str(row["s"]), str(row["p"]), str(row["o"]))
        for _, rows in gather(client, jobs, run, _STAGE)
        for row in rows
        if row.keys() >= {"s", "o"}
    ]


def graphs_of(client: Client, census: Census, run: Run) -> dict[Stored, list[str]]:
    """The named graphs that hold each triple."""

    def write(items: Sequence[str]) -> str:
        return f"SELECT ?g ?s ?p ?o {{ {values('?p', items)} GRAPH ?g {{ ?s ?p ?o }} }}"

    jobs = [
        job
        for group in _groups(census.predicates)
        for job in _in_replies(Job(write, sorted(group), binds=["g", *_PARTS]), group)
    ]
    found = defaultdict(list)
    for _, rows in gather(client.with_graph_names(), jobs, run, _STAGE):
        for row in rows:
            if labels_last(client, [triple := stored_in(row)]):
                found[triple].append(token(row, "g"))
    return found


def _groups(counts: Mapping[str, int]) -> Iterator[dict[str, int]]:
    """Predicates whose triples fit one reply together, or else one predicate alone."""
    group: dict[str, int] = {}
    for count, predicate in sorted((count, p) for p, count in counts.items() if count):
        if group and (sum(group.values()) + count > _ROWS or len(group) == BATCH):
            yield group
            group = {}
        group[predicate] = count
    if group:
        yield group


def _in_replies(whole: Job, counts: Mapping[str, int]) -> Sequence[Job]:
    jobs, rows = [whole], sum(counts.values())
    while rows > _ROWS * len(jobs):
        jobs = [share for job in jobs for share in in_shares(job, ["?s", "?o"])]
    return jobs


def _job(predicates: Sequence[str], test: str) -> Job:
    return Job(
        lambda items: (
            f"SELECT ?s ?p ?o {{ {values('?p', items)} ?s ?p ?o FILTER({checked(test)}) }}"
        ),
        predicates,
        binds=_PARTS,
    )
