"""Similar, routes, near, compare and notable on a graph twenty times the size, 100 ms away.

Each is asked in a fresh process with an empty cache, of this code and of an earlier checkout.
`--graph` names the graph before it is grown, and `--endpoint` a server that holds it grown.
"""

import json
import os
import subprocess
import sys
from pathlib import Path
from statistics import median

from benchmarks import workload
from benchmarks.common import empty_cache, target
from benchmarks.growing import grown_endpoint
from benchmarks.grown import DELAY, remembered
from recap.model.text import readable
from tests.support.servers import Relay

HERE = Path(__file__).parents[1]
COMPARED = ("similar", "routes", "near", "compare", "notable")
FASTER, ROUND_TRIPS = 3, 30
ASKING = """
import json, sys, time
import recap

url, question, *ends = sys.argv[1:]
essence = {
    "similar": lambda answer: [pair.score for pair in answer.pairs],
    "routes": lambda answer: [route.cost for route in answer.paths],
    "near": lambda answer: [neighbour.distance for neighbour in answer.neighbours],
    "compare": lambda answer: [*answer.similarity.sentences, answer.similarity.match_count],
    "notable": lambda answer: answer.context,
    "score": lambda answer: [answer.score],
}[question]
with recap.open_graph(url) as graph:
    started = time.perf_counter()
    answer = getattr(graph, question)(*ends[: 1 if question == "near" else 2])
    seconds = time.perf_counter() - started
print(json.dumps({"seconds": seconds, "complete": answer.complete, "found": essence(answer)}))
"""
"""Runs in the earlier checkout too, so it uses nothing new."""


def asked(relay, checkout, question, ends):
    relay.stats()
    with empty_cache():
        done = subprocess.run(
            [sys.executable, "-c", ASKING, relay.url, question, *ends],
            cwd=checkout,
            env=os.environ | {"PYTHONPATH": str(checkout)},
            stdout=subprocess.PIPE,
            check=True,
        )
    return json.loads(done.stdout) | relay.stats()


def told(result):
    return (
        f"{result['seconds']:5.1f} s, {result['requests']:3} requests, "
        f"{result['bytes'] / 1e6:4.1f} MB{'' if result['complete'] else ', partial'}"
    )


def in_common(ours, earlier):
    left = list(earlier["found"])
    for each in ours["found"]:
        if each in left:
            left.remove(each)
    return len(earlier["found"]) - len(left)


def is_quick(ours, earlier):
    return ours["seconds"] < ROUND_TRIPS * DELAY or FASTER * ours["seconds"] <= earlier["seconds"]


def is_as_good(question, ours, earlier):
    """A whole answer stays whole and the same. Of compare's, the wording may differ."""
    same = ours["found"] == earlier["found"]
    if question == "compare":
        same = ours["found"][-1] == earlier["found"][-1]
    return not earlier["complete"] or (ours["complete"] and same)


def targets(question, results):
    ours, earlier = ([result["seconds"] for result in side] for side in zip(*results, strict=True))
    quick = sum(is_quick(*pair) for pair in results)
    good = sum(is_as_good(question, *pair) for pair in results)
    whole = [sum(result["complete"] for result in side) for side in zip(*results, strict=True)]
    return [
        target(
            f"{question}, {FASTER}× faster or under {ROUND_TRIPS} round trips",
            f"{quick} of {len(results)}",
            quick == len(results),
            f"{sum(earlier) / sum(ours):.1f}× in total; a median of {median(ours):.1f} s against "
            f"{median(earlier):.1f} s",
        ),
        target(
            f"{question}, whole answers kept",
            f"{good} of {len(results)}",
            good == len(results),
            "{} are whole, against {}".format(*whole),
        ),
    ]


def main():
    parser = workload.parser(__doc__)
    parser.add_argument("--before", type=Path, help="the checkout to compare with")
    parser.add_argument("--question", action="append", choices=[*COMPARED, "score"])
    parser.add_argument("--every", type=int, default=16, metavar="N", help="take each Nth pair")
    parser.add_argument("--pair", nargs=2, action="append", help="two IRIs, in place of the list")
    parser.add_argument("--keep", type=Path, help="a file of earlier answers, to read and add to")
    options = parser.parse_args()
    pairs = options.pair or [pair[:2] for pair in workload.pairs()][:: options.every]
    met = []
    with Relay(grown_endpoint(), "--delay", DELAY) as relay:
        for question in options.question or [*COMPARED, "score"]:
            results = []
            for ends in pairs:
                ours = asked(relay, HERE, question, ends)
                line = f"{question:8}{' – '.join(map(readable, ends))[:32]:33}{told(ours)}"
                if options.before and question in COMPARED:
                    earlier = remembered(
                        options.keep,
                        " ".join([question, *ends]),
                        lambda q=question, e=ends: asked(relay, options.before.resolve(), q, e),
                    )
                    results.append((ours, earlier))
                    same = f"{in_common(ours, earlier)} of {len(earlier['found'])} the same"
                    line += f"; before {told(earlier)}; {same}"
                print(line, flush=True)
            met += targets(question, results) if results else []
    return all(met)


if __name__ == "__main__":
    raise SystemExit(0 if main() else 1)
