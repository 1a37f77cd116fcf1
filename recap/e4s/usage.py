"""Which entities play which roles: all of them in a file, a sample on a large endpoint."""

from collections import Counter
from collections.abc import Collection, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from recap.model.adjacency import Adjacency
from recap.model.answer import Cause
from recap.model.arrays import Ints, distinct
from recap.model.facts import Edge, Literal
from recap.run import Run
from recap.sources.base import Source
from recap.sources.sparql import admitted, is_iri, term

if TYPE_CHECKING:
    from scipy.sparse import csr_array

SAMPLE = 30_000
"""Edges read from an endpoint, unless the caller says otherwise."""

_CENSUS_ROWS = 1_000_000
_MOST_PREDICATES = 400
_PREDICATES_AT_ONCE = 25
_EXAMPLES = 4
_EXAMPLES_IF_ASKED_FOR = 40
_HUB = 100


@dataclass(frozen=True, eq=False)
class Usage:
    """Role `2 * p` is being the subject of predicate number `p`, and `2 * p + 1` its object."""

    predicates: list[str]
    counts: Ints
    """Edges of each predicate; in a sample, as far as they were counted."""
    entities: list[str]
    plays: "csr_array[np.float64]"
    """Entities by roles."""
    sampled_edges: int = 0
    """0 when the whole graph was read."""


def read_usage(source: Source, run: Run, budget: int, wanted: Collection[str] = ()) -> Usage:
    """A sample holds about `budget` edges, with some of each `wanted` predicate among them."""
    if (graph := source.adjacency) is not None:
        return _usage(graph)
    census, whole = _census(source, run)
    if not (whole and census.total() <= budget):
        return _sample(source, census, wanted, budget, run)
    edges = [Edge(s, p, o) for s, p, o in source.triples(run, predicates=census) if type(o) is str]
    return _usage(Adjacency.of_edges(edges))


def _usage(graph: Adjacency, entities: Ints | None = None, sampled_edges: int = 0) -> Usage:
    from scipy.sparse import csr_array

    if entities is None:
        entities = np.flatnonzero(np.diff(graph.link_start))
    predicates, counts = graph.predicate_counts
    owner, steps, _ = graph.walk(entities)
    pairs = distinct(owner.astype(np.int64) << 32 | steps)
    steps = pairs & 0xFFFFFFFF
    roles = 2 * np.searchsorted(predicates, steps >> 1) + (steps & 1)
    shape = (len(entities), 2 * len(predicates))
    plays = csr_array((np.ones(len(pairs)), (pairs >> 32, roles)), shape=shape)
    iris = graph.terms.iris
    return Usage(iris(predicates), counts, iris(entities), plays, sampled_edges)


def _census(source: Source, run: Run) -> tuple[Counter[str], bool]:
    """The predicates of the first million edges, and whether those were all."""
    edges = f"?s ?p ?o FILTER(isIRI(?s) && isIRI(?o) && {admitted('?p', source.rule)})"
    first = f"SELECT ?p {{ {edges} }} LIMIT {_CENSUS_ROWS}"
    # A server that caps the rows gives fewer predicates: a smaller sample, but no failure.
    listing = run.part(0.5, optional=True)
    rows = source.select(f"SELECT ?p (COUNT(*) AS ?n) {{ {first} }} GROUP BY ?p", listing)
    census: Counter[str] = Counter()
    for row in rows:
        if isinstance(p := row.get("p"), str) and isinstance(n := row.get("n"), Literal):
            census[p] += int(n.text) if n.text.isdecimal() else 1
    if not rows or any(gap.cause is not Cause.ROW_CAP for gap in listing.completeness.gaps):
        run.absorb(listing.completeness)
    return census, listing.complete and census.total() < _CENSUS_ROWS


def _sample(
    source: Source, census: Counter[str], wanted: Collection[str], budget: int, run: Run
) -> Usage:
    """All edges of a few entities for each frequent predicate.

    A server lists edges in the order of its index, so the census of a huge graph meets few
    predicates. A second round takes those that the first round's entities turned out to have.
    """
    edges: set[Edge] = set()
    entities: set[str] = set()
    asked: set[str] = set()

    def read(predicates: list[str], examples: int, room: int) -> None:
        asked.update(predicates)
        found = _examples(source, predicates, examples, run)
        fresh = [entity for entity in dict.fromkeys(found) if entity not in entities]
        chosen = _affordable(fresh, source.degrees(fresh, run), room)
        entities.update(chosen)
        edges.update(source.edges(chosen, run))

    known = census
    for _ in range(2):
        frequent = sorted(known.keys() - asked, key=lambda p: (-known[p], p))
        if frequent := frequent[: _MOST_PREDICATES - len(asked)]:
            examples = max(_EXAMPLES, budget // (20 * len(frequent)))
            read(frequent, min(examples, 100), budget - len(edges))
        known = Counter(edge.predicate for edge in edges)
    if wanted:
        read(sorted(wanted), _EXAMPLES_IF_ASKED_FOR, budget // 10)
    graph = Adjacency.of_edges(edges)
    usage = _usage(graph, graph.terms.numbers(sorted(entities)), max(1, len(edges)))
    np.maximum(usage.counts, [census[p] for p in usage.predicates], out=usage.counts)
    return usage


def _examples(source: Source, predicates: list[str], each: int, run: Run) -> list[str]:
    """Ends of a few edges of each predicate: everyone's first example, then the second…"""

    def ask(some: list[str]) -> list[tuple[int, str, str, str]]:
        probes = (
            f"{{ SELECT ({iri} AS ?p) ?s ?o {{ ?s {iri} ?o FILTER(isIRI(?s) && isIRI(?o)) }} "
            f"LIMIT {each} }}"
            for iri in map(term, some)
        )
        seen: Counter[str] = Counter()
        ranked = []
        for row in source.select(f"SELECT * {{ {' UNION '.join(probes)} }}", run):
            p, s, o = (str(row.get(name, "")) for name in "pso")
            seen[p] += 1
            ranked.append((seen[p], p, s, o))
        return ranked

    usable = list(filter(is_iri, predicates))
    size = max(1, min(_PREDICATES_AT_ONCE, 500 // each))
    batches = [usable[at : at + size] for at in range(0, len(usable), size)]
    run.report("Sampling predicates")
    with ThreadPoolExecutor(4, thread_name_prefix="recap-sample") as pool:
        examples = sorted(example for found in pool.map(ask, batches) for example in found)
    return [end for example in examples for end in example[2:] if is_iri(end)]


def _affordable(entities: Iterable[str], degrees: dict[str, int], room: int) -> list[str]:
    chosen = []
    for entity in entities:
        if (degree := degrees.get(entity, _HUB + 1)) <= min(_HUB, room):
            chosen.append(entity)
            room -= degree
    return chosen
