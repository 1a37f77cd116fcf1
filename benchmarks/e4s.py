"""E4S against E4D on Virtuoso, and predicate relatedness against the paper's Table 1.

python -m benchmarks.e4s [--every N]
"""

import sys
from collections import Counter

import numpy as np

import recap
from benchmarks import workload
from benchmarks.common import empty_cache, target, timed
from benchmarks.workload import graph_file, pairs, virtuoso
from recap.e4d.limits import PathLimits
from recap.e4d.search import find_paths
from recap.run import Run
from tests.support.namespaces import DBO
from tests.support.servers import Relay

TABLE_1 = {
    "director": "writer producer musicComposer executiveProducer starring",
    "writer": "producer director musicComposer composer author",
    "spouse": "child relative parent relation starring",
    "influenced": "influencedBy author notableWork spouse child",
    "birthPlace": "deathPlace residence country restingPlace hometown",
}


def search(graph, relay, algorithm, a, b, k):
    """(costs, paths) of the search alone: names and degrees are read for both algorithms after."""
    run = Run(300)
    find = graph._guided((), None, 5, run).find_paths if algorithm == "e4s" else find_paths
    relay.stats()
    seconds, paths = timed(find, graph._view([a, b], {}, run), a, b, PathLimits(k), run)
    sent = relay.stats()
    costs = Counter(
        requests=sent["requests"],
        rows=run.traffic.rows,
        bytes=sent["bytes"],
        seconds=seconds,
        answered=bool(len(paths)),
        partial=not run.complete,
    )
    return costs, paths


def line(name, costs):
    print(
        f"{name:<16}{costs['requests']:>9,}{costs['rows']:>10,}{costs['bytes'] / 1e6:>9.2f}"
        f"{costs['seconds']:>9.1f}{costs['answered']:>10}{costs['partial']:>9}"
    )


def compare(graph, relay, chosen, k):
    totals, both, strays = {"e4d": Counter(), "e4s": Counter()}, 0, 0
    for a, b, _ in chosen:
        found = {}
        for algorithm, total in totals.items():
            costs, found[algorithm] = search(graph, relay, algorithm, a, b, k)
            total.update(costs)
        both += bool(len(found["e4d"]) and len(found["e4s"]))
        strays += len(set(found["e4s"]) - set(found["e4d"]))
    for algorithm, total in totals.items():
        line(f"{algorithm} k={k}", total)
    answered, share = totals["e4d"]["answered"], totals["e4s"]["bytes"] / totals["e4d"]["bytes"]
    results = [
        (f"pairs answered, k={k}", f"{both} of E4D's {answered}", both >= 0.9 * answered),
        (f"paths that E4D does not find, k={k}", strays, not strays),
    ]
    return results + [("bytes against E4D, k=4", f"{share:.1%}", share <= 0.1)] * (k == 4)


def by_the_papers_formula(graph):
    """related(p): the top five, counting the (subject, object) pairs that two predicates share."""
    from scipy.sparse import csr_array

    source = graph._source
    edges = source.under(source.rule.changed(allow=[DBO + "*"])).adjacency
    subjects, predicates, objects = edges.edge_table()
    used, columns = np.unique(predicates, return_inverse=True)
    _, rows = np.unique(subjects.astype(np.int64) << 32 | objects, return_inverse=True)
    links = csr_array((np.ones(len(rows)), (rows, columns)))
    shared = (links.T @ links).toarray()
    weights = np.log1p(shared) * np.log(len(used) / (shared > 0).sum(axis=0))
    weights /= np.linalg.norm(weights, axis=1, keepdims=True)
    iris = edges.terms.iris(used)

    def related(predicate):
        order = np.argsort(-(weights @ weights[iris.index(predicate)]), kind="stable")
        return [iris[other] for other in order if iris[other] != predicate][:5]

    return related


def table_1(name, related):
    print(name)
    shared = 0
    for predicate, theirs in TABLE_1.items():
        ours = [iri.removeprefix(DBO) for iri in related(DBO + predicate)]
        shared += len(set(ours) & set(theirs.split()))
        print(f"  {predicate}: {' '.join(ours)}")
    print(f"  {shared} of the 25 in Table 1")


def by_recap(graph):
    return lambda p: [one.predicate for one in graph.predicates(p, top=5, allow=["dbo:"]).related]


def main():
    parser = workload.parser(__doc__)
    parser.add_argument("--every", type=int, default=1, help="take every Nth pair")
    chosen = pairs()[:: parser.parse_args().every]
    # Without the disk cache no reply is used twice, while the open graph keeps its schema.
    with (
        empty_cache(),
        Relay(virtuoso()) as relay,
        recap.open_graph(relay.url, cache=False) as remote,
        recap.open_graph(graph_file()) as local,
    ):
        print(f"{'':<16} requests      rows       MB  seconds  answered  partial")
        line("schema, once", search(remote, relay, "e4s", *chosen[0][:2], 1)[0])
        results = [result for k in (3, 4) for result in compare(remote, relay, chosen, k)]
        table_1("RECAP, on the file", by_recap(local))
        table_1("RECAP, on a sample of the endpoint", by_recap(remote))
        table_1("The paper's formula, on the file", by_the_papers_formula(local))
    met = [target(*result) for result in results]
    return all(met)


if __name__ == "__main__":
    sys.exit(not main())
