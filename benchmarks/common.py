"""What the benchmarks share: the data, the servers, the clock, and one line for each target."""

import json
import os
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from tests.support.servers import SHARED

DBPEDIA = SHARED / "data" / "dbpedia.nt.gz"
RESULTS = Path(__file__).parent / "results"


def pairs():
    """(source, target, {k: number of paths}) for each row of pairs.tsv."""
    lines = (SHARED / "data" / "pairs.tsv").read_text(encoding="utf-8").splitlines()[1:]
    rows = [line.split("\t") for line in lines]
    return [(a, b, dict(enumerate(map(int, counts), 1))) for a, b, *counts in rows]


def virtuoso():
    if url := os.environ.get("RECAP_TEST_VIRTUOSO"):
        return url
    raise SystemExit("Start Virtuoso and set RECAP_TEST_VIRTUOSO: see docs/performance.md.")


@contextmanager
def empty_cache():
    """An empty cache and default settings, whatever the user's are."""
    before = dict(os.environ)
    with tempfile.TemporaryDirectory() as folder:
        config = Path(folder, "config.toml")
        config.touch()
        os.environ.update(RECAP_CACHE_DIR=folder, RECAP_CONFIG=str(config))
        try:
            yield Path(folder)
        finally:
            os.environ.clear()
            os.environ.update(before)


def timed(work, *arguments, **keywords):
    """(seconds, result)"""
    started = time.perf_counter()
    result = work(*arguments, **keywords)
    return time.perf_counter() - started, result


def igraph_listing(graph):
    """list(a, b, k): igraph's simple paths over the edges of an open RECAP graph.

    igraph lists sequences of entities, so it is spared the parallel edges.
    """
    import igraph
    import numpy as np

    adjacency = graph._source.adjacency
    subjects, _, objects = adjacency.edge_table()
    peer = igraph.Graph(len(adjacency.terms), np.column_stack([subjects, objects])).simplify()
    number = adjacency.terms.find
    return lambda a, b, k: peer.get_all_simple_paths(number(a), number(b), maxlen=k)


def target(name, figure, met, detail=""):
    """Print one result, and return whether the target was met."""
    print(f"{'met   ' if met else 'MISSED'}  {name}: {figure}{f'  ({detail})' if detail else ''}")
    return met


def record(name, ours, peer):
    """Keep the seconds of each pair, for benchmarks.plot."""
    RESULTS.mkdir(exist_ok=True)
    (RESULTS / f"{name}.json").write_text(json.dumps({"ours": ours, "peer": peer}))
