"""Named graphs: getting an endpoint to search them, and telling which of them holds a fact."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from recap.model.facts import Edge, Fact, Literal, Triple
from recap.run import Run
from recap.sources.base import Row
from recap.sources.endpoint.client import Client
from recap.sources.endpoint.engines import ENGINES, Dataset, graphs_as_dataset
from recap.sources.endpoint.jobs import Job, batched, gather
from recap.sources.endpoint.replies import Outcome
from recap.sources.names.addresses import is_well_formed
from recap.sources.own_queries import count_in
from recap.sources.sparql import term

MOST_GRAPHS = 100
"""That are named one by one in each request."""
MOST_PLACED = 5_000
"""Triples of one answer whose graphs are read."""
UNSEARCHED = (
    "keeps data in named graphs that could not be searched along with its default graph. "
    "List the graphs to search in the profile's setting 'default_graph'"
)
_SAMPLE = 50
_SHORT = 200


def widen(client: Client, run: Run) -> bool:
    """Make every later query see the named graphs too. False if no way to do so works."""
    sample = _rows(client, f"SELECT * {{ GRAPH ?g {{ ?s ?p ?o }} }} LIMIT {_SAMPLE}", (), run)
    patterns = sorted({_pattern(row) for row in sample})
    branches = (f"{{ SELECT ({n} AS ?seen) {{ {p} }} LIMIT 1 }}" for n, p in enumerate(patterns))
    query = f"SELECT ?seen {{ {' UNION '.join(branches)} }}"
    for dataset in _datasets(client, run) if patterns else ():
        if len({count_in(r, "seen") for r in _rows(client, query, dataset, run)}) == len(patterns):
            client.dataset = dataset
            return True
        if not run.complete:
            break
    return not patterns


def _datasets(client: Client, run: Run) -> Iterator[Dataset]:
    """What to try, in order. A proxy may hide the engine, so then each engine's way is tried."""
    yield ()
    engines = [client.engine] if client.engine_name else ENGINES.values()
    yield from (engine.all_graphs for engine in engines if engine.all_graphs)
    # The protocol has no name for the default graph, so a list of graphs would hide its triples.
    if not _rows(client, "SELECT ?s { ?s ?p ?o } LIMIT 1", (), run):
        query = f"SELECT DISTINCT ?g {{ GRAPH ?g {{ }} }} LIMIT {MOST_GRAPHS + 1}"
        graphs = sorted(
            g for row in _rows(client, query, (), run) if isinstance(g := row.get("g"), str)
        )
        if 0 < len(graphs) <= MOST_GRAPHS:
            yield graphs_as_dataset(graphs)


def _pattern(row: Row) -> str:
    """The triple, with a variable for each term that a query cannot or should not repeat."""

    def written(name: str) -> str:
        value = row.get(name, "")
        if isinstance(value, Literal):
            return term(value) if len(value.text) < _SHORT else f"?{name}"
        return term(value) if is_well_formed(value) else f"?{name}"

    return " ".join(map(written, "spo"))


def _rows(client: Client, query: str, dataset: Dataset, run: Run) -> list[Row]:
    """A refusal is an answer: the engine does not know that way of asking."""
    reply = client.ask_of(dataset, query, run)
    if reply and reply.outcome not in (Outcome.WHOLE, Outcome.CAPPED, Outcome.REJECTED):
        client.report(reply, run)
    return reply.rows if reply else []


def with_graphs(
    client: Client, facts: Mapping[Edge, tuple[Fact, ...]], run: Run
) -> dict[Edge, tuple[Fact, ...]]:
    """The same facts, with a piece of evidence for each named graph that holds a stored triple."""
    triples = {
        evidence.triple
        for own in facts.values()
        for fact in own
        for evidence in fact.evidence
        if evidence.triple and all(map(_is_nameable, evidence.triple))
    }
    asking = run.part(0.5, optional=True)
    holding = _graphs_holding(client, triples, asking) if len(triples) <= MOST_PLACED else {}
    if len(triples) > MOST_PLACED:
        run.note(f"The evidence names no graphs, as it has over {MOST_PLACED:,} triples.")
    elif not asking.complete:
        run.note(f"{client.url} did not tell for every fact which of its graphs holds it.")

    def placed(fact: Fact) -> Fact:
        evidence = tuple(
            replace(each, graph=graph)
            for each in fact.evidence
            for graph in sorted(holding.get(each.triple, ())) or [each.graph]
        )
        return replace(fact, evidence=evidence)

    return {edge: tuple(map(placed, own)) for edge, own in facts.items()}


def _is_nameable(value: str | Literal) -> bool:
    return isinstance(value, Literal) or is_well_formed(value)


def _graphs_holding(
    client: Client, triples: set[Triple], run: Run
) -> Mapping[Triple | None, set[str]]:
    def write(items: Sequence[str]) -> str:
        bound = f"VALUES (?s ?p ?o) {{ {' '.join(items)} }}"
        return f"SELECT DISTINCT ?g ?s ?p ?o {{ {bound} GRAPH ?g {{ ?s ?p ?o }} }}"

    job = Job(write, [f"({' '.join(map(term, t))})" for t in triples], binds=["g", "s", "p", "o"])
    holding: dict[Triple | None, set[str]] = defaultdict(set)
    for _, rows in gather(client.with_graph_names(), batched(job, 250), run, "Reading evidence"):
        for row in rows:
            if row.keys() >= set("gspo"):
                holding[Triple(str(row["s"]), str(row["p"]), row["o"])].add(str(row["g"]))
    return holding
