"""The relatedness score: how well it agrees with people's ratings, and what it costs."""

import csv
import itertools
import statistics
import sys
import time
from contextlib import closing
from unittest.mock import patch

import numpy as np
from scipy.sparse import csr_array
from scipy.stats import mannwhitneyu, spearmanr

import recap
from benchmarks import workload
from benchmarks.common import empty_cache, target
from benchmarks.workload import graph_file
from recap.run import Run
from recap.score import connection, walks
from recap.score.measure import Scorer
from tests.support.proxy import Proxy

GRID = {"decay": (0.25, 0.5, 0.75), "reach": (1_000, 10_000, 100_000)}
LIKENESS = (0.0, 0.001, 0.003, 0.01, 0.03)
FOLDS, SHUFFLES = 5, 20
RELATED = 6
"""A rating from which a pair counts as related."""


def rated_pairs(graph, file, prefix):
    """(pairs of IRIs, ratings) for those that the graph holds."""
    with open(file, encoding="utf-8", newline="") as lines:
        rows = list(csv.DictReader(lines))
    rated = {
        (prefix + row["srcWikiTitle"], prefix + row["dstWikiTitle"]): float(row["relatedness"])
        for row in rows
    }
    known = graph._source.known({entity for pair in rated for entity in pair}, Run())
    pairs = [pair for pair in rated if known.issuperset(pair)]
    return pairs, np.array([rated[pair] for pair in pairs])


def baselines(graph, source, pairs):
    def route(pair, weight):
        found = graph.routes(*pair, 1, weight=weight)
        return -found[0].cost if found else -np.inf

    arrays, size = source.adjacency, len(source.adjacency.terms)
    degrees = np.diff(arrays.link_start)
    chances = np.repeat(1 / np.maximum(degrees, 1), degrees)
    step = csr_array((chances, arrays.neighbour, arrays.link_start), shape=(size, size))

    def cosine(pair):
        start = csr_array(([1.0, 1.0], ([0, 1], arrays.terms.numbers(pair))), shape=(2, size))
        visits = start + start @ step + start @ step @ step
        products = (visits @ csr_array(visits / np.maximum(degrees, 1)).T).toarray()
        return products[0, 1] / np.sqrt(products[0, 0] * products[1, 1])

    return {
        "cheapest route": [route(pair, "degree") for pair in pairs],
        "fewest steps": [route(pair, "steps") for pair in pairs],
        "cosine of two-step walks": [cosine(pair) for pair in pairs],
    }


def evidence_by_setting(source, pairs):
    """A row for each choice of the three parameters."""
    rows = []
    for decay, reach in itertools.product(*GRID.values()):
        with (
            patch.multiple(walks, DECAY=decay, REACH=reach),
            patch.object(connection, "DECAY", decay),
        ):
            measures = (Scorer(source, (a, b), None, Run()).measures(a, [b])[b] for a, b in pairs)
            paths, alike = np.array([(each.strength, each.likeness) for each in measures]).T
        rows += [paths + weight * alike for weight in LIKENESS]
    return np.array(rows)


def cross_validated(settings, ratings):
    """Each fold is ranked by the setting that does best on the others: the mean over folds."""
    results = []
    for seed in range(SHUFFLES):
        fold_of = np.random.default_rng(seed).permutation(len(ratings)) % FOLDS
        for fold in range(FOLDS):
            held = fold_of == fold
            best = max(settings, key=lambda row: spearmanr(row[~held], ratings[~held])[0])
            results.append(spearmanr(best[held], ratings[held])[0])
    return statistics.mean(results)


def interval(values, ratings, against=None):
    """95% of resampled lists give a Spearman in here, or with `against` such a lead."""
    draws = np.random.default_rng(0).integers(len(ratings), size=(1000, len(ratings)))

    def figure(rows):
        behind = 0 if against is None else spearmanr(np.array(against)[rows], ratings[rows])[0]
        return spearmanr(values[rows], ratings[rows])[0] - behind

    return "{:.2f} to {:.2f}".format(*np.percentile([figure(rows) for rows in draws], [2.5, 97.5]))


def quality(graph, pairs, ratings):
    source = graph._source.about(pairs[0], Run())
    scores = np.array([graph.score(*pair).score for pair in pairs])
    print(f"        as shipped: {spearmanr(scores, ratings)[0]:.3f} ({interval(scores, ratings)})")
    for name, values in baselines(graph, source, pairs).items():
        folded, lead = (
            cross_validated([np.array(values)], ratings),
            interval(scores, ratings, values),
        )
        print(
            f"        {name}: {spearmanr(values, ratings)[0]:.3f}; {folded:.3f} in the same "
            f"folds; the score leads by {lead}"
        )
    linked = np.flatnonzero(np.diff(source.adjacency.link_start))
    drawn = np.random.default_rng(0).choice(linked, (400, 2))
    chance = [graph.score(*source.adjacency.terms.iris(pair)).score for pair in drawn]
    related = scores[ratings >= RELATED]
    above = mannwhitneyu(related, chance).statistic / (len(related) * len(chance))
    print(f"        a pair rated {RELATED} or more outscores a random pair: {above:.0%}")
    print(f"        pairs with no evidence, which score 0: {(scores == 0).sum()}")
    figure = cross_validated(evidence_by_setting(source, pairs), ratings)
    name = f"Spearman of 0.62 on {len(pairs)} pairs, cross-validated"
    return [target(name, f"{figure:.3f}", figure >= 0.62)]


def cpu_seconds(work, *arguments, **keywords):
    """The best of three."""
    times = []
    for _ in range(3):
        started = time.process_time()
        work(*arguments, **keywords)
        times.append(time.process_time() - started)
    return min(times)


def cost(graph, pairs):
    scoring, listing, with_it, without = np.array(
        [
            (
                cpu_seconds(graph.score, *pair),
                cpu_seconds(graph.paths, *pair, 3),
                cpu_seconds(graph.explain, *pair),
                cpu_seconds(graph.explain, *pair, score=False),
            )
            for pair in pairs
        ]
    ).T
    ratios = scoring / listing
    print(
        f"        explain, median: {np.median(with_it) * 1e3:.1f} ms with the score, "
        f"{np.median(without) * 1e3:.1f} ms without"
    )
    detail = f"median {np.median(ratios):.1f}x, {np.median(scoring) * 1e3:.1f} ms"
    name = "at most 50x paths at k=3, worst pair"
    return [target(name, f"{ratios.max():.1f}x", ratios.max() <= 50, detail)]


def endpoint(graph, url, pairs):
    same, requests = 0, []
    for pair in pairs:
        with closing(Proxy(url)) as front, recap.open_graph(front.url, cache=False) as remote:
            answer = remote.score(*pair)
            requests.append(len(front.requests))
        same += answer.complete and answer.score == graph.score(*pair).score
    detail = f"requests: median {statistics.median(requests):.0f}, at most {max(requests)}"
    return [
        target(
            "the endpoint's score is the file's",
            f"{same} of {len(pairs)}",
            same == len(pairs),
            detail,
        )
    ]


def main():
    parser = workload.parser(__doc__)
    parser.add_argument(
        "--ratings", help="a CSV file with the columns srcWikiTitle, dstWikiTitle and relatedness"
    )
    parser.add_argument("--prefix", default="http://dbpedia.org/resource/", help="before each name")
    arguments = parser.parse_args()
    with empty_cache(), recap.open_graph(graph_file()) as graph:
        if arguments.ratings:
            pairs, ratings = rated_pairs(graph, arguments.ratings, arguments.prefix)
            results = quality(graph, pairs, ratings)
        else:
            print("        Agreement with people is not measured: give --ratings.")
            pairs, results = [pair[:2] for pair in workload.pairs()], []
        return all(results + cost(graph, pairs) + endpoint(graph, workload.virtuoso(), pairs[::4]))


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
