"""E4S against E4D on Virtuoso, and predicate relatedness against the paper's Table 1.

python -m benchmarks.e4s [--every N] [-k K…] [--file | --sample]

Each search opens the endpoint anew and has no cache, so E4S pays for learning the schema each time.
"""

import sys
from collections import Counter
from contextlib import suppress
from unittest import mock

import recap
from benchmarks import workload
from benchmarks.common import empty_cache, target, timed
from benchmarks.workload import graph_file, pairs, virtuoso
from recap.e4d.limits import PathLimits
from recap.e4d.search import find_paths
from recap.e4s.schema import Schema
from recap.model.text import readable
from recap.run import Run
from tests.support.namespaces import DBO
from tests.support.servers import Relay

DELAY = 0.1
TABLE_1 = {
    "director": "writer producer musicComposer executiveProducer starring",
    "writer": "producer director musicComposer composer author",
    "spouse": "child relative parent relation starring",
    "influenced": "influencedBy author notableWork spouse child",
    "birthPlace": "deathPlace residence country restingPlace hometown",
}


def search(relay, algorithm, a, b, k):
    """(costs, paths) of the search alone: names and degrees are read for both algorithms after."""
    graph, run = recap.open_graph(relay.url, cache=False), Run(120)
    find = graph._guided((), None, 5, run).find_paths if algorithm == "e4s" else find_paths
    relay.stats()
    seconds, paths = timed(find, graph._view([a, b], {}, run), a, b, PathLimits(k), run)
    graph.close()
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
        f"{costs['seconds']:>9.1f}{costs['answered']:>10}{costs['partial']:>9}",
        flush=True,
    )


def compare(relay, chosen, k):
    totals, both, strays = {"e4d": Counter(), "e4s": Counter()}, 0, 0
    for a, b, _ in chosen:
        found, cut = {}, totals["e4d"]["partial"]
        for algorithm, total in totals.items():
            costs, found[algorithm] = search(relay, algorithm, a, b, k)
            total.update(costs)
            line(f"  {algorithm} {readable(a)[:9]}", costs)
        both += bool(len(found["e4d"]) and len(found["e4s"]))
        strays += len(set(found["e4s"]) - set(found["e4d"])) * (totals["e4d"]["partial"] == cut)
    for algorithm, total in totals.items():
        line(f"{algorithm} k={k}", total)
    answered, share = totals["e4d"]["answered"], totals["e4s"]["seconds"] / totals["e4d"]["seconds"]
    results = [
        (f"pairs answered, k={k}", f"{both} of E4D's {answered}", both >= 0.9 * answered),
        (f"paths that E4D does not find, k={k}", strays, not strays),
    ]
    return results + [("time against E4D, k=4", f"{share:.1%}", share <= 1 / 3)] * (k == 4)


def table_1(name, related):
    print(name)
    shared = 0
    for predicate, theirs in TABLE_1.items():
        ours = [iri.removeprefix(DBO) for iri in related(DBO + predicate)]
        shared += len(set(ours) & set(theirs.split()))
        print(f"  {predicate}: {' '.join(ours)}")
    print(f"  {shared} of the 25 in Table 1")


def by_recap(graph, formula="roles"):
    def related(predicate):
        answer = graph.predicates(predicate, top=5, formula=formula, allow=["dbo:"])
        return [one.predicate for one in answer.related]

    return related


def changed_by_the_schema(graph, chosen, ontology):
    def paths():
        answers = (graph.explain(a, b, algorithm="e4s", ontology=ontology) for a, b, _ in chosen)
        return [list(answer.evidence.paths) for answer in answers]

    with_schema = paths()
    with mock.patch.object(Schema, "allows", lambda *_: True):
        return sum(one != other for one, other in zip(with_schema, paths(), strict=True))


def on_the_file(chosen, ontology):
    with recap.open_graph(graph_file()) as local:
        changed = changed_by_the_schema(local, chosen, ontology)
        print(f"With the schema switched off, the paths of {changed} of {len(chosen)} pairs change")
        with suppress(recap.RecapError):  # Only DBpedia has these predicates.
            table_1("roles, on the file", by_recap(local))
            table_1("paper, on the file", by_recap(local, "paper"))


def main():
    parser = workload.parser(__doc__)
    parser.add_argument("--every", type=int, default=1, help="take every Nth pair")
    parser.add_argument("-k", type=int, nargs="+", default=[3, 4])
    parser.add_argument("--file", action="store_true", help="only the measures on the file")
    parser.add_argument("--sample", action="store_true", help="only Table 1 on the endpoint")
    parser.add_argument("--ontology", help="a schema for the file")
    options = parser.parse_args()
    chosen, results = pairs()[:: options.every], []
    with empty_cache():
        if options.file:
            on_the_file(chosen, options.ontology)
        elif options.sample:
            table_1("roles, on a sample of the endpoint", by_recap(recap.open_graph(virtuoso())))
        else:
            print(f"{'':<16} requests      rows       MB  seconds  answered  partial")
            with Relay(virtuoso(), "--delay", DELAY) as relay:
                results = [result for k in options.k for result in compare(relay, chosen, k)]
    met = [target(*result) for result in results]
    return all(met)


if __name__ == "__main__":
    sys.exit(not main())
