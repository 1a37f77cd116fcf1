"""The quick explanation against the full one, on a graph twenty times the size, 100 ms away.

`--graph` names the graph before it is grown, and `--endpoint` a server that holds it grown.
"""

import gc
import json
import time
from pathlib import Path
from statistics import median

import recap
from benchmarks import workload
from benchmarks.common import empty_cache, target, timed
from benchmarks.growing import grown_endpoint, grown_file, hub_pairs
from recap.model.text import readable
from tests.support.servers import Relay

DELAY = 0.1
DEAR = 10.0
"""Seconds from which a full search is worth replacing."""


def outcome(graph, ends, **choices):
    firsts, started = [], time.perf_counter()

    def seen(preview):
        if preview.found:
            firsts.append(time.perf_counter() - started)

    seconds, answer = timed(graph.explain, *ends, on_preview=seen, **choices)
    return {
        "seconds": seconds,
        "first": min(firsts, default=seconds),
        "complete": answer.complete,
        "stopped": answer.stopped,
        "chains": [list(path.nodes) for path in answer.paths],
    }


def on_endpoint(relay, ends, **choices):
    """One question on an empty cache."""
    gc.collect()  # While an earlier graph lives, this one shares its allowance of server time.
    with empty_cache(), recap.open_graph(relay.url) as graph:
        relay.stats()
        return outcome(graph, ends, **choices) | relay.stats()


def remembered(file, key, measure):
    """From `file` if it is there, since all the full searches take some ten minutes."""
    results = json.loads(file.read_text()) if file and file.exists() else {}
    if key not in results:
        results[key] = measure()
        if file:
            file.write_text(json.dumps(results))
    return results[key]


def agrees(quick, full):
    """All but one of the full search's chains: four of five."""
    missing = [chain for chain in full["chains"] if chain not in quick["chains"]]
    return len(missing) <= len(full["chains"]) // 5


def show(ends, quick, full):
    sizes = (
        f", {quick['bytes'] / 1e6:.2f} of {full['bytes'] / 1e6:.2f} MB" if "bytes" in full else ""
    )
    same = sum(chain in quick["chains"] for chain in full["chains"])
    print(
        f"{' – '.join(map(readable, ends))[:40]:40} {quick['seconds']:6.2f} s against "
        f"{full['seconds']:6.2f} s{sizes}, first after {quick['first']:.2f} s, "
        f"{same} of {len(full['chains'])} the same, {quick['stopped'] or 'all read'}"
        f"{'' if full['complete'] else '; the full search is partial'}",
        flush=True,
    )
    return quick, full


def ratios(results, measure):
    """(of the totals, of the worst pair)"""
    total = sum(full[measure] for _, full in results) / sum(q[measure] for q, _ in results)
    return total, min(full[measure] / quick[measure] for quick, full in results)


def endpoint_targets(results):
    met = []
    if dear := [(quick, full) for quick, full in results if full["seconds"] > DEAR]:
        for name, measure, goal in (("faster", "seconds", 10), ("fewer bytes", "bytes", 20)):
            total, worst = ratios(dear, measure)
            figure = f"{worst:.1f}× on the worst of {len(dear)} dear pairs"
            met.append(target(f"{goal}× {name}", figure, worst >= goal, f"{total:.1f}× in total"))
    losses = [quick["seconds"] - full["seconds"] for quick, full in results]
    slower = sum(loss > 0 for loss in losses)
    detail = f"{sum(loss > DELAY for loss in losses)} by more than a round trip"
    met.append(target("on no pair slower", f"{slower} of {len(losses)} are", not slower, detail))
    near = [q["first"] / DELAY for q, full in results if any(len(c) <= 3 for c in full["chains"])]
    if near:
        figure = f"{sum(trips <= 3 for trips in near)} of {len(near)} pairs"
        detail = f"the time of {median(near):.1f} as a median, {max(near):.1f} at most"
        met.append(target("a short path within three round trips", figure, max(near) <= 3, detail))
    return met


def agreement(results):
    same = sum(agrees(quick, full) for quick, full in results)
    figure = f"{same} of {len(results)} pairs"
    return target("four of five chains on 90% of pairs", figure, same >= 0.9 * len(results))


def main():
    parser = workload.parser(__doc__)
    parser.add_argument("-k", type=int, default=3)
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take each Nth pair")
    parser.add_argument("--keep", type=Path, help="a file of full searches, to read and add to")
    parser.add_argument(
        "--file", nargs="?", const="", help="ask the grown file, or this one, and no endpoint"
    )
    options = parser.parse_args()
    k = options.k
    pairs = [*(pair[:2] for pair in workload.pairs()), *hub_pairs()][:: options.every]
    results = []
    if options.file is not None:
        with recap.open_graph(options.file or grown_file()) as graph:
            for ends in pairs:
                graph.explain(*ends, k=k, quick=True)  # Neither should pay for paging the index in.
                quick, full = (outcome(graph, ends, k=k, quick=q) for q in (True, False))
                results.append(show(ends, quick, full))
        print(
            "{:.1f}× faster in total, {:.2f}× on the worst pair".format(*ratios(results, "seconds"))
        )
        return agreement(results)
    with Relay(grown_endpoint(), "--delay", DELAY) as relay:
        for ends in pairs:
            quick = on_endpoint(relay, ends, k=k, quick=True)
            key = " ".join([*ends, str(k)])
            full = remembered(options.keep, key, lambda e=ends: on_endpoint(relay, e, k=k))
            results.append(show(ends, quick, full))
    return all([*endpoint_targets(results), agreement(results)])


if __name__ == "__main__":
    raise SystemExit(0 if main() else 1)
