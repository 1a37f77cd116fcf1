"""Paths and explanations on Virtuoso 100 ms away, against the paper's 2^k queries."""

import itertools
import json
import ssl
from concurrent.futures import ThreadPoolExecutor
from statistics import median

import httpx
from SPARQLWrapper import JSON, SPARQLWrapper
from SPARQLWrapper.SPARQLExceptions import EndPointInternalError

import recap
from benchmarks import workload
from benchmarks.common import empty_cache, record, target, timed
from benchmarks.tls import secured
from benchmarks.workload import pairs, virtuoso
from recap.config import Config, Profile
from tests.support.servers import Relay

DELAY = 0.1


def baseline_queries(first, last, k):
    """One for each length and choice of directions, with the least filter that keeps to edges."""
    for length in range(1, k + 1):
        nodes = [f"<{first}>", *(f"?n{i}" for i in range(1, length)), f"<{last}>"]
        tests = [f"?p{i} != rdf:type" for i in range(length)]
        tests += [f"isIRI({n}) && {n} != {nodes[0]} && {n} != {nodes[-1]}" for n in nodes[1:-1]]
        tests += [f"{a} != {b}" for a, b in itertools.combinations(nodes[1:-1], 2)]
        for way in itertools.product((0, 1), repeat=length):
            hops = (f"{nodes[i + b]} ?p{i} {nodes[i + 1 - b]} ." for i, b in enumerate(way))
            yield f"SELECT DISTINCT * {{ {' '.join(hops)} FILTER({' && '.join(tests)}) }}"


def baseline(url, first, last, k):
    """The number of paths that the baseline gets."""

    def ask(query):
        wrapper = SPARQLWrapper(url, returnFormat=JSON)
        wrapper.setQuery(query)
        try:
            return len(json.load(wrapper.query().response)["results"]["bindings"])
        except EndPointInternalError:  # Virtuoso gives up on a query after a minute.
            return 0

    with ThreadPoolExecutor(4) as pool:
        return sum(pool.map(ask, baseline_queries(first, last, k)))


class Trial:
    """One question for each pair, on an empty cache, and then again."""

    def __init__(self, relay):
        self.relay = relay
        self.seconds, self.requests, self.repeated, self.peak, self.exact = [], [], 0, 0, 0

    def add(self, question, count):
        with empty_cache(), recap.open_graph(self.relay.url, timeout=600) as graph:
            self.relay.stats()
            seconds, (found, complete) = timed(question, graph)
            seen = self.relay.stats()
            question(graph)
        self.seconds.append(seconds)
        self.requests.append(seen["requests"])
        self.peak = max(self.peak, seen["peak"])
        self.repeated += self.relay.stats()["requests"]
        self.exact += complete and found == count


def measure(relay, k):
    paths, explanations, peer, peer_exact = Trial(relay), Trial(relay), [], 0
    for first, last, counts in pairs():

        def find(graph, ends=(first, last)):
            answer = graph.paths(*ends, k=k)
            return len(answer), answer.complete

        def explain(graph, ends=(first, last)):
            answer = graph.explain(*ends, k=k)
            assert len(answer.sentences) == answer.chosen
            return answer.found, answer.complete

        seconds, found = timed(baseline, relay.url, first, last, k)
        peer.append(seconds)
        peer_exact += found == counts[k]
        paths.add(find, counts[k])
        if k == 3:
            explanations.add(explain, counts[k])
    record(f"endpoint-k{k}", paths.seconds, peer)
    detail = f"the baseline is exact for {peer_exact}"
    target(f"paths, k={k}, exact", f"{paths.exact} pairs", paths.exact == len(peer), detail)
    target(f"paths, k={k}, requests at once", paths.peak, paths.peak <= 4)
    repeated = paths.repeated + explanations.repeated
    target(f"k={k}, requests for the same question again", repeated, repeated == 0)
    return paths, explanations, peer


def three_links(relay):
    paths, explanations, peer = measure(relay, 3)
    ours, theirs = median(paths.seconds), median(peer)
    detail = f"{ours:.3f} s against {theirs:.3f} s; target 3.5×"
    target("paths, k=3, median", f"{theirs / ours:.2f}× faster", theirs / ours >= 3.5, detail)
    worst = max(mine / other for mine, other in zip(paths.seconds, peer, strict=True))
    target("paths, k=3, worst pair", f"{worst:.2f}× the time", worst <= 1.5, "target 1.5×")
    whole = median(explanations.seconds)
    detail = f"{whole:.3f} s; target 1.25×"
    target(
        "explain, k=3, median", f"{whole / theirs:.2f}× the time", whole / theirs <= 1.25, detail
    )
    most, usual = max(explanations.requests), median(explanations.requests)
    target("explain, k=3, most requests", most, most <= 12, f"median {usual}; target 12")


def once_known(relay):
    """The cache holds what a first question finds out about the endpoint, but no pair's paths."""
    ours, peer = [], []
    with empty_cache():
        with recap.open_graph(relay.url) as graph:
            graph.paths(*pairs()[0][:2], k=1)
        for first, last, counts in pairs():
            with recap.open_graph(relay.url, timeout=600) as graph:
                seconds, paths = timed(graph.paths, first, last, k=3)
            assert len(paths) == counts[3]
            ours.append(seconds)
            peer.append(timed(baseline, relay.url, first, last, 3)[0])
    ratio, detail = (
        median(peer) / median(ours),
        f"{median(ours):.3f} s against {median(peer):.3f} s",
    )
    target("paths, k=3, median, endpoint known", f"{ratio:.2f}× faster", ratio >= 3.5, detail)


def over_tls(relay):
    """Both keep their connections. Each pair is timed on new ones, and again on open ones."""
    seconds = {(side, warm): [] for side in ("ours", "peer") for warm in (False, True)}
    with secured(relay.url, DELAY) as (url, authority), empty_cache():
        config = Config(profiles={"secure": Profile(url=url, ca_bundle=authority)})
        trust = ssl.create_default_context(cafile=authority)
        for first, last, counts in pairs():
            graph = recap.open_graph("secure", config=config, cache=False)
            with graph, httpx.Client(verify=trust, timeout=120) as peer:
                for warm in (False, True):
                    taken, paths = timed(graph.paths, first, last, k=3)
                    assert len(paths) == counts[3]
                    seconds["ours", warm].append(taken)
                    seconds["peer", warm].append(timed(kept_baseline, peer, url, first, last)[0])
    for warm, name in ((False, "new"), (True, "open")):
        ours, theirs = (median(seconds[side, warm]) for side in ("ours", "peer"))
        print(
            f"        paths, k=3, over TLS on {name} connections: {theirs / ours:.2f}× faster",
            end="",
        )
        print(f"  ({ours:.3f} s against {theirs:.3f} s)")


def kept_baseline(http, url, first, last):
    def ask(query):
        accept = {"Accept": "application/sparql-results+json"}
        return http.get(url, params={"query": query}, headers=accept).json()

    with ThreadPoolExecutor(4) as pool:
        return list(pool.map(ask, baseline_queries(first, last, 3)))


def four_links(relay):
    paths, _, peer = measure(relay, 4)
    ours, theirs = sum(paths.seconds), sum(peer)
    detail = f"{ours:.1f} s against {theirs:.1f} s; target 3×"
    target("paths, k=4, total", f"{theirs / ours:.1f}× faster", theirs / ours >= 3, detail)


def main():
    parser = workload.parser(__doc__)
    parser.add_argument("-k", type=int, choices=(3, 4), help="Only this length; 4 takes minutes.")
    k = parser.parse_args().k
    with Relay(virtuoso(), "--delay", DELAY) as relay:
        if k != 4:
            three_links(relay)
            once_known(relay)
            over_tls(relay)
        if k != 3:
            four_links(relay)


if __name__ == "__main__":
    main()
