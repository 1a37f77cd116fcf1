"""What a large endpoint has of its shapes, so that no read asks for what cannot be there."""

from collections.abc import Sequence
from dataclasses import replace

from recap.run import Run
from recap.sources.endpoint.client import Client
from recap.sources.endpoint.jobs import Job, batched, gather
from recap.sources.endpoint.shapes.marks import Signs
from recap.sources.sparql import term, values
from recap.vocabulary import RDF, SAME_AS, TYPE

MOST_LISTED = 9_000
"""Triples. Of more, the nodes are asked about as they are met."""
_AT_ONCE = 50
_STAGE = "Finding out how facts are stored"


def inventoried(client: Client, signs: Signs, run: Run) -> Signs:
    """Two round trips, which the cache keeps. If one fails, the reads only ask for more."""

    def write(items: Sequence[str]) -> str:
        uses = (f"{{ SELECT ({p} AS ?p) {{ ?s {p} ?o }} LIMIT 1 }}" for p in map(term, items))
        return f"SELECT ?p {{ {' UNION '.join(uses)} }}"

    asking, possible = run.part(0.25, optional=True), signs.linking.predicates
    jobs = batched(Job(write, possible, binds=["p"]), _AT_ONCE)
    used = {row.get("p") for _, rows in gather(client, jobs, asking, _STAGE) for row in rows}
    signs = replace(signs, absent=frozenset(set(possible) - used)) if asking.complete else signs

    joining = [SAME_AS, *signs.vocabulary.giving("redirect")]
    marks = [*signs.examined.predicates, *[RDF + "_1"] * ("lists" in signs)]
    marked = [f"{values('?p', marks)} ?s ?p ?n"] if marks else []
    marked += [f"?s {term(TYPE)} {term(kind)}" for kind in signs.examined.classes]
    patterns = {"joined": [f"{values('?p', joining)} ?s ?p ?o"]}
    if marked and "wikibase" not in signs:
        patterns["marked"] = marked
    rows = dict.fromkeys(patterns, 0)
    nodes: dict[str, set[str]] = {name: set() for name in patterns}
    for job, answer in gather(
        client, [_listing(*each) for each in patterns.items()], asking, _STAGE
    ):
        rows[job.about] += len(answer)
        nodes[job.about].update(n for row in answer for n in row.values() if isinstance(n, str))
    listed = {
        name: frozenset(nodes[name])
        for name in patterns
        if asking.complete and rows[name] < 0.95 * MOST_LISTED
    }
    return replace(signs, joined=listed.get("joined"), marked=listed.get("marked"))


def _listing(name: str, patterns: Sequence[str]) -> Job:
    anywhere = " UNION ".join(f"{{ {pattern} }}" for pattern in patterns)
    shown = "?s ?o" if name == "joined" else "?s"
    query = f"SELECT {shown} {{ {anywhere} }} LIMIT {MOST_LISTED}"
    return Job(lambda _: query, about=name)
