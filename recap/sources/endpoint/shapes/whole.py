"""Downloading a small endpoint in few large replies."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from recap.model.answer import Cause
from recap.model.facts import Edge
from recap.run import Run
from recap.sources.base import Row
from recap.sources.endpoint.client import Client
from recap.sources.endpoint.jobs import BATCH, Job, gather, in_shares
from recap.sources.endpoint.shapes.probing import LINK, ODD, Census
from recap.sources.endpoint.shapes.starts import only
from recap.sources.endpoint.shapes.stored import Stored, labels_last, stored_in, token
from recap.sources.rules import EdgeRule
from recap.sources.sparql import is_iri, term, values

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
    # Blank nodes come in one reply if they can, since their labels may hold for no longer.
    apart = census.odd and not client.engine.keeps_labels
    odd = [replace(_job(sorted(census.odd), ODD), about=ODD)] if apart else []
    wanted = named if odd else census.predicates
    triples, others = _read(client, census, wanted, f"!({ODD})", odd, run)
    blank = [stored_in(row) for _, rows in others for row in rows]
    if any(job not in odd for job, _ in others) and not labels_last(client, blank):
        run.gap(Cause.ROW_CAP, f"{client.url} has more blank nodes than fit into one reply.")
    return [*triples, *blank]


def links(client: Client, census: Census, rule: EdgeRule, run: Run) -> list[Edge]:
    """Only the edges among those triples."""
    counts = {p: count for p, count in census.links.items() if rule.admits(p) and is_iri(p)}
    triples, _ = _read(client, census, counts, LINK, [], run)
    return [Edge(s[1:-1], p[1:-1], o[1:-1]) for s, p, o in triples if s[0] == o[0] == "<"]


def graphs_of(client: Client, census: Census, run: Run) -> dict[Stored, list[str]]:
    """The named graphs that hold each triple."""

    def write(items: Sequence[str]) -> str:
        return f"SELECT ?g ?s ?p ?o {{ {values('?p', items)} GRAPH ?g {{ ?s ?p ?o }} }}"

    jobs = [
        share
        for group in _groups(census.predicates)
        for share in _shares(Job(write, sorted(group), binds=["g", *_PARTS]), sum(group.values()))
    ]
    found = defaultdict(list)
    for _, rows in gather(client.with_graph_names(), jobs, run, _STAGE):
        for row in rows:
            if labels_last(client, [triple := stored_in(row)]):
                found[triple].append(token(row, "g"))
    return found


def _read(
    client: Client, census: Census, counts: Mapping[str, int], test: str, more: list[Job], run: Run
) -> tuple[list[Stored], list[tuple[Job, list[Row]]]]:
    """(the triples that pass `test`, of which there are `counts`; the answers to `more`).

    A server need not keep the order of its rows, so pages stand only if they add up to the count.
    Shares by hash always do, but cost the server a reading of all rows for each.
    """
    tests = {p: test * (count != census.predicates[p]) for p, count in counts.items()}
    jobs = list(more)
    for group in _groups(counts):
        first, own = min(group), max(tests[predicate] for predicate in group)
        paged = group[first] > _ROWS
        jobs += _pages(first, own, group[first]) if paged else [_job(sorted(group), own)]
    found: dict[str, set[Stored]] = defaultdict(set)
    others = []
    for job, rows in gather(client, jobs, run, _STAGE):
        if job.about == ODD:
            others.append((job, rows))
        else:
            found[job.about].update(map(stored_in, rows))
    short = [p for p, count in counts.items() if count > _ROWS and len(found[p]) != count]
    again = [job for p in short for job in _shares(_job([p], tests[p]), counts[p])]
    for _, rows in gather(client, again if run.complete else [], run, _STAGE):
        found[""].update(map(stored_in, rows))
    return sorted(set().union(*found.values())), others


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


def _pages(predicate: str, test: str, rows: int) -> list[Job]:
    def page(start: int) -> Job:
        pattern = f"?s {term(predicate)} ?o {only(test)}"
        query = (
            f"SELECT ?s ({term(predicate)} AS ?p) ?o {{ {pattern} }} OFFSET {start} LIMIT {_ROWS}"
        )
        return Job(lambda _: query, binds=_PARTS, about=predicate)

    return [page(start) for start in range(0, rows, _ROWS)]


def _shares(whole: Job, rows: int) -> Sequence[Job]:
    jobs = [whole]
    while rows > _ROWS * len(jobs):
        jobs = [share for job in jobs for share in in_shares(job, ["?s", "?o"])]
    return jobs


def _job(predicates: Sequence[str], test: str) -> Job:
    return Job(
        lambda items: f"SELECT ?s ?p ?o {{ {values('?p', items)} ?s ?p ?o {only(test)} }}",
        predicates,
        binds=_PARTS,
    )
