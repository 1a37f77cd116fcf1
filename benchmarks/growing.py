"""The workload's graph, grown as real graphs grow: more small entities around the same hubs."""

import atexit
import gzip
import os
import random
import tempfile
from collections import defaultdict
from functools import cache
from pathlib import Path

import numpy as np
import pyoxigraph as ox

import recap
from benchmarks import workload
from benchmarks.generated import RDF_TYPE
from recap.run import Run
from scripts import virtuoso

FACTOR = 20
SHARED_FROM = 50
"""An entity with so many neighbours is not copied, so its degree grows with the graph."""
_HUB_PAIRS = 10


def grow(source: Path, target: Path, factor: int = FACTOR) -> None:
    """Copy 3 of `…/Ada`, labelled "Ada", is `…/Ada_c3`, labelled "Ada c3"."""
    with workload.opened(source) as (stream, syntax):
        triples = [quad.triple for quad in ox.parse(stream, syntax, lenient=True)]
    neighbours = defaultdict(set)
    for subject, predicate, value in triples:
        if isinstance(value, ox.NamedNode) and str(predicate) != RDF_TYPE:
            neighbours[subject].add(value)
            neighbours[value].add(subject)
    small = {
        entity
        for entity, others in neighbours.items()
        if isinstance(entity, ox.NamedNode) and len(others) < SHARED_FROM
    }

    def around_the_number(term):
        """Its text in a copy, with a carriage return where the copy's number goes."""
        text = str(term)
        if isinstance(term, ox.Literal):
            end = text.rindex('"')
            is_text = "^^" not in text[end:]
            return f"{text[:end]} c\r{text[end:]}" if is_text else text
        return f"{text[:-1]}_c\r>" if term in small else text

    copy = "".join(
        f"{around_the_number(s)} {p} {around_the_number(o)} .\n"
        for s, p, o in triples
        if s in small or o in small
    )
    with gzip.open(target, "wt", compresslevel=1, encoding="utf-8") as out:
        out.writelines(f"{triple} .\n" for triple in triples)
        out.writelines(copy.replace("\r", str(number)) for number in range(1, factor))


def grown_file():
    source = workload.graph_file()
    file = workload.RESULTS / f"grown-{source.name.partition('.')[0]}.nt.gz"
    if not file.exists() or file.stat().st_mtime < source.stat().st_mtime:
        workload.RESULTS.mkdir(exist_ok=True)
        grow(source, unfinished := file.with_suffix(".part"))
        unfinished.replace(file)
    return file


@cache
def grown_endpoint():
    """The URL of a server that holds the grown graph: that of `--endpoint`, or a new one."""
    if url := os.environ.get("RECAP_BENCHMARK_ENDPOINT"):
        return url
    folder = tempfile.TemporaryDirectory()
    url = virtuoso.start(Path(folder.name), [grown_file()])
    atexit.register(lambda: (virtuoso.stop(Path(folder.name)), folder.cleanup()))
    return url


def hub_pairs():
    """The twenty entities with the most neighbours, paired at random."""
    with recap.open_graph(workload.graph_file(), cache=False) as graph:
        arrays = graph._source.about([workload.pairs()[0][0]], Run()).adjacency
        largest = np.argsort(-np.diff(arrays.link_start), kind="stable")[: 2 * _HUB_PAIRS]
        hubs = arrays.terms.iris(largest)
    random.Random(0).shuffle(hubs)
    return list(zip(hubs[::2], hubs[1::2], strict=True))
