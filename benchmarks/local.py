"""Paths and explanations on an open file, against igraph and networkx."""

import argparse

import networkx as nx

import recap
from benchmarks.common import DBPEDIA, empty_cache, igraph_listing, pairs, record, target, timed
from recap.config import STRATEGIES

SHOWN = 200
"""Paths that the text output words. The diverse strategies choose up to 155,000."""


def times(work):
    return [timed(work, first, last)[0] for first, last, _ in pairs()]


def exact_paths(graph, k):
    seconds = []
    for first, last, counts in pairs():
        took, paths = timed(graph.paths, first, last, k=k)
        assert paths.complete and len(paths) == counts[k], (first, last, k)
        seconds.append(took)
    return seconds


def networkx_listing(graph):
    adjacency = graph._source.adjacency
    subjects, _, objects = adjacency.edge_table()
    peer = nx.MultiGraph(list(zip(subjects.tolist(), objects.tolist(), strict=True)))
    number = adjacency.terms.find
    return lambda a, b: list(nx.all_simple_edge_paths(peer, number(a), number(b), cutoff=3))


def whole_explanation(graph, strategy):
    def explain(first, last):
        answer = graph.explain(first, last, k=4, strategy=strategy)
        return list(answer.ranked(0, SHOWN)), answer.patterns, answer.graph

    return explain


def faster(name, ours, peer, wanted):
    ratio = sum(peer) / sum(ours)
    detail = f"{sum(ours):.3f} s against {sum(peer):.1f} s; target {wanted}×"
    target(name, f"{ratio:,.0f}× faster", ratio >= wanted, detail)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--skip-networkx", action="store_true", help="It takes minutes.")
    options = parser.parse_args()
    with empty_cache(), recap.open_graph(DBPEDIA) as graph:
        listing = igraph_listing(graph)
        ours = {k: exact_paths(graph, k) for k in (3, 4)}
        igraph = {k: times(lambda a, b, k=k: listing(a, b, k)) for k in (3, 4)}
        for k, wanted in ((3, 30), (4, 200)):
            faster(f"paths, k={k}, against igraph", ours[k], igraph[k], wanted)
            record(f"file-k{k}", ours[k], igraph[k])
        for strategy in STRATEGIES:
            if strategy not in ("all", "list"):
                seconds = times(whole_explanation(graph, strategy))
                faster(f"explain {strategy}, k=4, against igraph's listing", seconds, igraph[4], 10)
        seconds = times(lambda a, b: graph.explain(a, b, k=4, strategy="diverse").sentences)
        print(
            f"        with every sentence of diverse: {sum(igraph[4]) / sum(seconds):.1f}× faster"
        )
        if not options.skip_networkx:
            faster("paths, k=3, against networkx", ours[3], times(networkx_listing(graph)), 500)


if __name__ == "__main__":
    main()
