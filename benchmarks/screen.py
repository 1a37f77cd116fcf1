"""Screening against a loop of `paths`: time on a file, and requests on an endpoint.

    python -m benchmarks.screen [--graph FILE] [--endpoint URL] [--names 1000]

The loop would take hours, so it is run on a random sample of the pairs, where it must agree with
the screening, and its time is scaled up. So is the time for wording the hits.
"""

import random
import time
from itertools import islice

import numpy as np

import recap
from benchmarks import workload
from benchmarks.common import empty_cache, target

K = 3
WORDED = 20_000
SAMPLE = 1_500


def processor_time(work):
    started = time.process_time()
    result = work()
    return time.process_time() - started, result


def two_lists(graph, size, least):
    """Drawn at random from the entities with at least so many neighbours."""
    adjacency = graph._source.adjacency
    pool = adjacency.terms.iris(np.flatnonzero(np.diff(adjacency.link_start) >= least))
    drawn = random.Random(least).sample(pool, min(2 * size, len(pool)))
    return drawn[::2], drawn[1::2]


def on_a_file(graph, size, least):
    names, against = two_lists(graph, size, least)
    graph.screen(names[:2], against[:2])
    ours, answer = processor_time(lambda: graph.screen(names, against, k=K))
    wording, worded = processor_time(lambda: len(list(islice(answer, WORDED))))
    wording *= len(answer) / max(1, worded)
    dice = random.Random(0)
    sample = {(dice.choice(names), dice.choice(against)) for _ in range(SAMPLE)}
    loop, joined = processor_time(lambda: {p for p in sample if len(graph.paths(*p, k=K))})
    loop *= len(names) * len(against) / len(sample)
    assert answer.complete and joined == sample.intersection(answer.pairs)
    return target(
        f"{len(names):,} against {len(against):,} of degree {least} or more",
        f"{loop / ours:,.0f}× the loop; {loop / (ours + wording):,.0f}× with every sentence",
        loop / ours >= 50,
        f"{len(answer):,} hits in {ours:.1f} s, worded in {wording:.1f} s; loop {loop:,.0f} s",
    )


def requests_of(url, names, against):
    seen = []
    with recap.open_graph(url, cache=False) as remote:
        answer = remote.screen(names, against, k=K, on_progress=seen.append, timeout=900)
    return max(progress.requests for progress in seen), answer


def on_an_endpoint(graph, url, size):
    names, against = two_lists(graph, size, 1)
    counts = {}
    for part in (size // 16, size // 4):
        counts[part], answer = requests_of(url, names[:part], against[:part])
        local = graph.screen(names[:part], against[:part], k=K)
        assert answer.complete and set(answer.pairs) == set(local.pairs)
    few, many = counts.values()
    detail = ", ".join(f"{part} against {part}: {count}" for part, count in counts.items())
    return target("requests for lists 4× as long", f"{many / few:.1f}×", many <= 5 * few, detail)


def main():
    parser = workload.parser(__doc__)
    parser.add_argument("--names", type=int, default=1000, help="on each side")
    size = parser.parse_args().names
    with empty_cache(), recap.open_graph(workload.graph_file()) as graph:
        met = [on_a_file(graph, size, least) for least in (1, 10)]
        met.append(on_an_endpoint(graph, workload.virtuoso(), size))
    raise SystemExit(not all(met))


if __name__ == "__main__":
    main()
