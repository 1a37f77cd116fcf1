"""The graph, the pairs and the endpoint that a benchmark runs on.

The options of `parser` are kept in the environment, so that child processes get them too.
"""

import argparse
import atexit
import csv
import gzip
import os
import random
import tempfile
from contextlib import contextmanager
from functools import cache
from itertools import pairwise
from pathlib import Path

import numpy as np

from benchmarks import generated
from scripts import virtuoso as virtuoso_script

RESULTS = Path(__file__).parent / "results"
_DRAWN_PAIRS = 40
_OPTIONS = {
    "--graph": ("RECAP_BENCHMARK_GRAPH", "an RDF file; by default a generated one"),
    "--pairs": ("RECAP_BENCHMARK_PAIRS", "a pair list; by default pairs drawn from the graph"),
    "--endpoint": (
        "RECAP_BENCHMARK_ENDPOINT",
        "a local server with that graph; else one is started",
    ),
}


def parser(description):
    class Keep(argparse.Action):
        def __call__(self, _parser, _namespace, value, option=None):
            os.environ[_OPTIONS[self.option_strings[0]][0]] = value

    made = argparse.ArgumentParser(description=description)
    for option, (_, text) in _OPTIONS.items():
        made.add_argument(option, action=Keep, help=text)
    return made


def _chosen(option):
    return os.environ.get(_OPTIONS[option][0])


def graph_file():
    if name := _chosen("--graph"):
        return Path(name).resolve()
    file = RESULTS / "generated.nt.gz"
    if not file.exists() or file.stat().st_mtime < Path(generated.__file__).stat().st_mtime:
        RESULTS.mkdir(exist_ok=True)
        generated.write_graph(unfinished := file.with_suffix(".part"))
        unfinished.replace(file)
    return file


@contextmanager
def opened(file):
    """(a stream, its syntax), for pyoxigraph."""
    import pyoxigraph

    extension = file.name.removesuffix(".gz").rpartition(".")[2]
    with (gzip.open if file.suffix == ".gz" else open)(file, "rb") as stream:
        yield stream, pyoxigraph.RdfFormat.from_extension(extension)


@cache
def virtuoso():
    """The URL of an endpoint that holds the graph."""
    if url := _chosen("--endpoint"):
        return url
    folder = tempfile.TemporaryDirectory()
    url = virtuoso_script.start(Path(folder.name), [graph_file()])
    atexit.register(lambda: (virtuoso_script.stop(Path(folder.name)), folder.cleanup()))
    return url


@cache
def _graph():
    import recap

    return recap.open_graph(graph_file(), cache=False)


@cache
def pairs():
    """(source, target, {k: number of paths}) for each pair.

    The numbers come from columns `k1`, `k2`… of a TSV list, and else are counted with igraph.
    """
    if not (name := _chosen("--pairs")):
        return [(*ends, _Counts(ends)) for ends in _drawn_pairs()]
    with open(name, encoding="utf-8-sig", errors="replace", newline="") as lines:
        counted = lines.readline().startswith("source\ttarget\tk1")
        rows = list(csv.reader(lines, delimiter="\t")) if counted else []
    if counted:
        return [(a, b, _Counts((a, b), enumerate(map(int, row), 1))) for a, b, *row in rows]
    listed = _graph().read_pairs(name).pairs
    named = (tuple(map(_graph().resolve, (pair.source, pair.target))) for pair in listed)
    return [(*ends, _Counts(ends)) for ends in named]


def heaviest_pair(k=4):
    """The pair with the most paths."""
    return max(pairs(), key=lambda pair: pair[2][k])[:2]


def _drawn_pairs():
    """The ends of short random walks. Walks start at a random link, so hubs get their share."""
    arrays, dice, found = _graph()._source.adjacency, random.Random(0), {}
    for _ in range(100 * _DRAWN_PAIRS):
        first = last = int(dice.choice(arrays.neighbour))
        for _ in range(dice.randint(1, 3)):
            last = int(dice.choice(arrays.neighbour[slice(*arrays.link_start[last : last + 2])]))
        if first != last:
            found[arrays.terms[first], arrays.terms[last]] = None
        if len(found) == _DRAWN_PAIRS:
            break
    return list(found)


class _Counts(dict):
    def __init__(self, ends, known=()):
        super().__init__(known)
        self._ends = ends

    def __missing__(self, k):
        arrays, peer = _counting_peer()
        ends = sorted(map(arrays.terms.find, self._ends), key=peer.degree)
        facts = np.diff(arrays.step_start)
        self[k] = sum(
            int(np.prod([facts[arrays.link(*hop)] for hop in pairwise(path)]))
            for path in peer.get_all_simple_paths(*ends, maxlen=k)
        )
        return self[k]


@cache
def _counting_peer():
    return _graph()._source.adjacency, as_igraph(_graph())


def as_igraph(graph):
    """The edges of an open RECAP graph, numbered alike, with parallel ones merged."""
    import igraph

    arrays = graph._source.adjacency
    subjects, _, objects = arrays.edge_table()
    return igraph.Graph(len(arrays.terms), np.column_stack([subjects, objects])).simplify()
