"""How fast tables open beside pandas and networkx: `python -m benchmarks.tables`.

Every figure comes from a fresh process, and leaves out the time to import. RECAP's includes
writing its index.
"""

import argparse
import gc
import json
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

from benchmarks.common import empty_cache
from benchmarks.opening import Figures, median, ratio, timed_with_memory

EDGES = 5_000_000
EDGES_FOR_EACH_NODE = 10
RELATIONS = ("owns", "paid", "director of", "supplies", "lent to", "advises", "sued", "founded")
SHAPES = {"plain": 3, "qualified": 5}
"""The columns of the edge table. A qualified edge has a date and an amount."""
PEERS = ("MultiDiGraph", "DiGraph")
"""The first keeps repeated rows apart, as RECAP does. The second is the leaner."""


def generate(folder: Path, edges: int, columns: int) -> None:
    """Some nodes are hubs, and the rows are in no order."""
    folder.mkdir()
    chance, nodes = np.random.default_rng(edges), edges // EDGES_FOR_EACH_NODE
    kinds = ("Person", "Company", "Trust")
    with (folder / "nodes.csv").open("w") as out:
        out.write("id,name,type\n")
        out.writelines(f"n{n},{kinds[n % 3]} number {n},{kinds[n % 3]}\n" for n in range(nodes))
    with (folder / "edges.csv").open("w") as out:
        out.write(",".join(["source", "target", "relation", "date", "amount"][:columns]) + "\n")
        for start in range(0, edges, 100_000):
            size = min(100_000, edges - start)
            cells = (
                (f"n{n}" for n in chance.integers(nodes, size=size).tolist()),
                (f"n{n}" for n in (nodes * chance.random(size) ** 3).astype(int).tolist()),
                map(RELATIONS.__getitem__, chance.integers(len(RELATIONS), size=size).tolist()),
                (np.datetime64("1995-01-01") + chance.integers(10_000, size=size)).astype(str),
                map(str, chance.integers(1, nodes // 5, size=size).tolist()),
            )
            out.writelines(",".join(row) + "\n" for row in zip(*cells[:columns], strict=True))


def _peer(kind: str, folder: Path) -> Callable[[], object]:
    """Quicker and leaner than `from_pandas_edgelist`: each text is one object, and no GC runs."""
    import networkx
    import pandas

    def cells(column: pandas.Series) -> Iterator[object]:
        codes, values = pandas.factorize(column)
        return map(values.tolist().__getitem__, codes.data)

    def load() -> object:
        gc.disable()
        graph = getattr(networkx, kind)()
        nodes = pandas.read_csv(folder / "nodes.csv", engine="pyarrow")
        described = zip(nodes["name"].tolist(), cells(nodes["type"]), strict=True)
        attributes = ({"name": name, "type": own} for name, own in described)
        graph.add_nodes_from(zip(nodes["id"].tolist(), attributes, strict=True))
        edges = pandas.read_csv(folder / "edges.csv", engine="pyarrow")
        keys, (sources, targets, *others) = edges.columns[2:], [cells(edges[c]) for c in edges]
        del nodes, edges
        keys, pyarrow_pool = list(keys), sys.modules["pyarrow"].default_memory_pool()
        pyarrow_pool.release_unused()
        data = (dict(zip(keys, row, strict=True)) for row in zip(*others, strict=True))
        rows = zip(sources, targets, data, strict=True)
        if graph.is_multigraph():
            for source, target, own in rows:
                graph.add_edge(source, target, **own)
        else:
            graph.add_edges_from(rows)
        _KEPT.append(graph)  # Freeing it is no part of loading it.

    return load


_KEPT: list[object] = []


def _task(task: str, folder: Path) -> Callable[[], object]:
    if task in PEERS:
        return _peer(task, folder)
    import recap.sources.files.loading

    return lambda: recap.open_graph(folder)


def measure(task: str, folder: Path, cpu: bool) -> Figures:
    command = [sys.executable, "-m", "benchmarks.tables", "--child", task, str(folder)]
    with empty_cache():
        return json.loads(subprocess.check_output(command + ["--cpu"] * cpu))


def _targets(shapes: list[str], rounds: int, cpu: bool, edges: int) -> Iterator[bool]:
    for shape in shapes:
        columns = SHAPES[shape]
        with empty_cache() as scratch:
            whole, tenth = scratch / "whole", scratch / "tenth"
            generate(whole, edges, columns)
            generate(tenth, edges // 10, columns)
            tasks = [("open", tenth), ("open", whole), *((peer, whole) for peer in PEERS)]
            runs = [[measure(*task, cpu) for task in tasks] for _ in range(rounds)]
        small, ours, *peers = map(median, zip(*runs, strict=True))
        for kind, peer in zip(PEERS, peers, strict=True):
            yield ratio(f"{shape}, time against a {kind}", ours, peer, "seconds", 1)
            yield ratio(f"{shape}, memory against a {kind}", ours, peer, "mb", 0.5)
        yield ratio(f"{shape}, ten times the rows", ours, small, "seconds", 12)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=3, help="take the median of so many")
    parser.add_argument("--cpu", action="store_true", help="CPU time, for a busy machine")
    parser.add_argument("--edges", type=int, default=EDGES)
    parser.add_argument("--shape", choices=SHAPES, help="only this one")
    parser.add_argument("--child", nargs=2, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.child:
        task, folder = options.child
        clock = time.process_time if options.cpu else time.perf_counter
        print(json.dumps(timed_with_memory(_task(task, Path(folder)), clock)))
        return 0
    shapes = [options.shape] if options.shape else list(SHAPES)
    return 0 if all(list(_targets(shapes, options.rounds, options.cpu, options.edges))) else 1


if __name__ == "__main__":
    sys.exit(main())
