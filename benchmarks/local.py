"""Paths on an open file, against igraph, and on a graph twenty times larger."""

from statistics import median

import recap
from benchmarks import workload
from benchmarks.common import empty_cache, igraph_listing, record, target, timed
from benchmarks.workload import graph_file, pairs

ROUNDS = 3
COPIES = 20
SMALL = 100
"""A question with at most so many paths at k=3."""


def best(work, *arguments):
    return min(timed(work, *arguments)[0] for _ in range(ROUNDS))


def faster(name, ours, peer, wanted):
    ratio = sum(peer) / sum(ours)
    usual = median(theirs / mine for mine, theirs in zip(ours, peer, strict=True))
    detail = f"{sum(ours):.3f} s against {sum(peer):.2f} s; median pair {usual:.1f}×"
    met = wanted is None or ratio >= wanted
    target(name, f"{ratio:,.1f}× faster", met, f"{detail}; target {wanted}×" if wanted else detail)


def against_igraph(graph):
    """Counting reads the length of the answer; listing makes a `Path` of each."""
    listing = igraph_listing(graph)
    for k, for_counting, for_listing in ((3, 40, None), (4, 200, 25)):
        counted, listed, peer = [], [], []
        for first, last, counts in pairs():
            paths = graph.paths(first, last, k)
            assert paths.complete and len(paths) == counts[k], (first, last, k)
            counted.append(best(lambda *ends, k=k: len(graph.paths(*ends, k)), first, last))
            listed.append(best(lambda *ends, k=k: list(graph.paths(*ends, k)), first, last))
            peer.append(min(listing(first, last, k) for _ in range(ROUNDS)))
        faster(f"counting, k={k}", counted, peer, for_counting)
        faster(f"listing, k={k}", listed, peer, for_listing)
        record(f"file-k{k}", listed, peer)


def write_copies(graph, file, copies):
    """The edges, and copies of them that touch nothing of the first."""
    arrays = graph._source.adjacency
    iris = [arrays.terms[number] for number in range(len(arrays.terms))]
    rows = list(zip(*(column.tolist() for column in arrays.edge_table()), strict=True))
    with open(file, "w", encoding="utf-8") as out:
        for suffix in ["", *(f"_copy{number}" for number in range(1, copies))]:
            out.writelines(
                f"<{iris[s]}{suffix}> <{iris[p]}> <{iris[o]}{suffix}> .\n" for s, p, o in rows
            )
    return file


def on_a_larger_graph(graph, folder):
    small = [(first, last) for first, last, counts in pairs() if counts[3] <= SMALL]
    seconds = []
    for copies in (1, COPIES):
        with recap.open_graph(write_copies(graph, folder / f"{copies}.nt", copies)) as copied:
            seconds.append([best(copied.paths, *ends, 3) for ends in small])
    ratios = [large / usual for usual, large in zip(*seconds, strict=True)]
    ratio = sum(seconds[1]) / sum(seconds[0])
    detail = f"{len(small)} pairs; worst {max(ratios):.2f}×; target 2×"
    target(
        f"small questions, {COPIES} times the graph", f"{ratio:.2f}× the time", ratio <= 2, detail
    )


def main():
    parser = workload.parser(__doc__)
    parser.add_argument("--quick", action="store_true", help="leave out the larger graph")
    options = parser.parse_args()
    with empty_cache() as folder, recap.open_graph(graph_file()) as graph:
        against_igraph(graph)
        if not options.quick:
            on_a_larger_graph(graph, folder)


if __name__ == "__main__":
    main()
