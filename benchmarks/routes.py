"""Routes and nearest entities, against networkx on the same weights."""

import heapq
import math
import random
import statistics
import sys
from itertools import islice, pairwise

import networkx as nx

import recap
from benchmarks import workload
from benchmarks.common import empty_cache, target, timed
from benchmarks.workload import graph_file, pairs

ROUTES = 8
NEAREST = 20


def weighted_peer(graph):
    adjacency = graph._source.adjacency
    subjects, _, objects = adjacency.edge_table()
    peer = nx.Graph(zip(subjects.tolist(), objects.tolist(), strict=True))
    share = {node: math.log(degree) for node, degree in peer.degree}
    for one, other, link in peer.edges(data=True):
        link["weight"] = share[one] + share[other]
    return peer, adjacency.terms.find


def peer_costs(peer, a, b):
    if not (a in peer and b in peer and nx.has_path(peer, a, b)):
        return []
    paths = islice(nx.shortest_simple_paths(peer, a, b, "weight"), ROUTES)
    return [sum(peer.edges[hop]["weight"] for hop in pairwise(path)) for path in paths]


def textbook_nearest(peer, centre):
    """Dijkstra's search, stopped at the last entity wanted: (distances, links it read)."""
    heap, settled, read = [(0.0, centre)], {}, 0
    while heap:
        distance, node = heapq.heappop(heap)
        if node in settled:
            continue
        settled[node] = distance
        if len(settled) > NEAREST:
            break
        read += len(peer[node])
        for other, link in peer[node].items():
            heapq.heappush(heap, (distance + link["weight"], other))
    return list(settled.values())[1:], read


def same(ours, theirs):
    return len(ours) == len(theirs) and all(
        math.isclose(a, b, abs_tol=1e-6) for a, b in zip(ours, theirs, strict=True)
    )


def routes(graph, peer, number, chosen):
    ours, theirs, agreeing = [], [], 0
    for a, b, _ in chosen:
        seconds, answer = timed(graph.routes, a, b, ROUTES)
        peer_seconds, expected = timed(peer_costs, peer, number(a), number(b))
        ours.append(seconds)
        theirs.append(peer_seconds)
        agreeing += answer.complete and same([route.cost for route in answer], expected)
    ratio = sum(theirs) / sum(ours)
    detail = f"{sum(ours):.2f} s against {sum(theirs):.1f} s; our slowest {max(ours) * 1e3:.0f} ms"
    return [
        target("route costs equal networkx's", f"{agreeing} of {len(ours)}", agreeing == len(ours)),
        target(
            f"top {ROUTES} routes, 20x shortest_simple_paths", f"{ratio:.0f}x", ratio >= 20, detail
        ),
    ]


def near(graph, peer, number):
    entities = sorted({e for a, b, _ in pairs() for e in (a, b) if number(e) in peer})
    times, reads, needs, agreeing = [], [], [], 0
    for entity in entities:
        seconds, answer = timed(graph.near, entity, NEAREST)
        expected, needed = textbook_nearest(peer, number(entity))
        agreeing += same([neighbour.distance for neighbour in answer], expected)
        times.append(seconds)
        reads.append(answer.links_read)
        needs.append(needed)
    ratio = sum(reads) / sum(needs)
    detail = (
        f"median {statistics.median(reads):.0f} and at most {max(reads):,} of "
        f"{2 * peer.number_of_edges():,} links; median {statistics.median(times) * 1e3:.1f} ms"
    )
    return [
        target("distances equal Dijkstra's", f"{agreeing} of {len(times)}", agreeing == len(times)),
        target(
            "near reads no more links than Dijkstra stopped early",
            f"{ratio:.2f}x",
            ratio <= 1,
            detail,
        ),
    ]


def main():
    parser = workload.parser(__doc__)
    parser.add_argument("--sample", type=int, help="take so many of the pairs, at random")
    arguments = parser.parse_args()
    chosen = pairs()
    if arguments.sample:
        chosen = random.Random(0).sample(chosen, min(arguments.sample, len(chosen)))
    with empty_cache(), recap.open_graph(graph_file()) as graph:
        peer, number = weighted_peer(graph)
        return all(routes(graph, peer, number, chosen) + near(graph, peer, number))


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
