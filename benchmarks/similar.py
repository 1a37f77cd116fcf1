"""Query by example: how often it helps, whether it is true, and what hubs cost."""

import statistics
import sys
import tracemalloc
from itertools import islice

import numpy as np
import pyoxigraph as ox

import recap
from benchmarks import workload
from benchmarks.common import empty_cache, target, timed
from benchmarks.workload import graph_file, pairs
from recap.model.facts import Role

WANTED = 5
LISTED = 500_000
"""Answers of a hub pattern that the peer lists. It would need all of them to rank."""


def is_answer(store, query, pair):
    ends = {
        ox.Variable(n): ox.NamedNode(e) for n, e in zip(("source", "target"), pair, strict=True)
    }
    return any(True for _ in store.query(query, substitutions=ends))


def coverage(graph, store, where):
    examples = [(a, b) for a, b, counts in pairs() if counts[2]]
    seconds, answers = zip(*(timed(graph.similar, a, b, k=2) for a, b in examples), strict=True)
    helped = sum(len(answer.pairs) == WANTED for answer in answers)
    checks = [is_answer(store, a.query, pair.entities) for a in answers for pair in a.pairs]
    detail = (
        f"{sum(bool(a.pattern.dropped) for a in answers)} relaxed, "
        f"{sum(not a.complete for a in answers)} partial; "
        f"median {statistics.median(seconds):.2f} s, worst {max(seconds):.2f} s"
    )
    share = f"{helped} of {len(examples)}"
    return [
        target(f"five suggestions for 90%, {where}", share, helped >= 0.9 * len(examples), detail),
        target(
            f"all answer the shown query in Oxigraph, {where}",
            f"{sum(checks)} of {len(checks)}",
            all(checks),
        ),
    ]


def hubs(graph, count=5):
    """(predicate, two of its subjects, matches) for those with the most `?a p ?x . ?b p ?x`."""
    adjacency = graph._source.adjacency
    subjects, predicates, objects = adjacency.edge_table()
    keys, sizes = np.unique(predicates.astype(np.int64) << 32 | objects, return_counts=True)
    matches = np.bincount(keys >> 32, sizes * (sizes - 1.0))
    for predicate in np.argsort(-matches)[:count]:
        hub = keys[np.argmax(sizes * (keys >> 32 == predicate))] & 0xFFFFFFFF
        example = subjects[(predicates == predicate) & (objects == hub)][:2]
        yield adjacency.terms[predicate], adjacency.terms.iris(example), int(matches[predicate])


def hub_patterns(graph, store):
    met = []
    for predicate, example, matches in hubs(graph):
        explanation = graph.explain(*example, k=2)
        shared = [(Role(predicate, False), Role(predicate, True))]
        seconds, answer = timed(graph.similar, explanation, patterns=shared)
        tracemalloc.start()
        graph.similar(explanation, patterns=shared)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        peer, _ = timed(lambda q=answer.query: sum(1 for _ in islice(store.query(q), LISTED)))
        table = 8 * matches  # Two 32-bit numbers for each match.
        met.append(
            target(
                f"{predicate}, {matches:,} matches, ranked exactly",
                f"{seconds / peer:.3f} of the time Oxigraph takes to list {LISTED:,}, "
                f"{peak / table:.2f} of the memory that a table of all would take",
                answer.complete and len(answer.pairs) == WANTED and seconds < peer and peak < table,
                f"{seconds:.2f} s, {peak / 1e6:.0f} MB",
            )
        )
    return met


def main():
    workload.parser(__doc__).parse_args()
    store, file = ox.Store(), graph_file()
    with workload.opened(file) as (stream, syntax):
        store.load(stream, syntax, lenient=True)
    with empty_cache():
        with recap.open_graph(file) as graph:
            met = coverage(graph, store, "file") + hub_patterns(graph, store)
        with recap.open_graph(workload.virtuoso()) as graph:
            met += coverage(graph, store, "Virtuoso")
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
