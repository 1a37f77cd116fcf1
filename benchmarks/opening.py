"""How fast graph files open, and in how much memory: `python -m benchmarks.opening`.

Every figure comes from a fresh process, and leaves out the time to import RECAP.
"""

import argparse
import gzip
import json
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, islice
from pathlib import Path

from benchmarks import workload
from benchmarks.common import empty_cache, target
from benchmarks.workload import graph_file, opened, pairs

TIMES_LARGER = 10
HUB_EDGES = 500_000
HUB, SPOKE = "http://example.org/hub", "http://example.org/spoke"
AT_ONCE_SECONDS = 1.0

Figures = dict[str, float]


def beside_hub() -> tuple[str, str]:
    """Copies of the first pair's entities."""
    first, last, _ = pairs()[0]
    return f"{first}_0", f"{last}_1"


def generate(sample: Path, file: Path) -> None:
    """Write interlinked copies of `sample`, with a hub: ten times its triples in all."""
    import pyoxigraph

    with opened(sample) as (stream, syntax):
        triples = [tuple(map(str, quad.triple)) for quad in pyoxigraph.parse(stream, syntax)]
    terms = {p for _, p, _ in triples} | {o for _, p, o in triples if p.endswith("#type>")}
    entities = {end for s, _, o in triples for end in (s, o) if end[0] == "<"} - terms

    def renamed(term: str, copy: int) -> str:
        if term in entities:
            return f"{term[:-1]}_{copy}>"
        return f'"{copy} {term[1:]}' if term[0] == '"' and '"^^' not in term else term

    def copied(copy: int) -> Iterator[str]:
        for number, (s, p, o) in enumerate(triples):
            yield f"{renamed(s, copy)} {p} {renamed(o, (copy + number) % TIMES_LARGER)} .\n"

    ends = [f"<{end}>" for end in beside_hub()]
    members = (renamed(e, copy) for copy in range(TIMES_LARGER) for e in sorted(entities))
    spokes = islice(chain(ends, (m for m in members if m not in ends)), HUB_EDGES)
    hub = (f"{spoke} <{SPOKE}> <{HUB}> .\n" for spoke in spokes)
    text = islice(chain(hub, *map(copied, range(TIMES_LARGER))), TIMES_LARGER * len(triples))
    with gzip.open(file, "wb", compresslevel=6) as out:
        while batch := "".join(islice(text, 100_000)):
            out.write(batch.encode())


def timed_with_memory(work: Callable[[], object], clock: Callable[[], float]) -> Figures:
    started = clock()
    work()
    seconds = clock() - started
    # Unlike getrusage, this peak does not start from that of the parent process.
    status = Path("/proc/self/status").read_text()
    return {"seconds": seconds, "mb": int(status.split("VmHWM:")[1].split()[0]) * 1024 / 1e6}


def _task(task: str, file: Path) -> Callable[[], object]:
    """What to time, with everything it needs imported or opened."""
    if task == "parse":
        import pyoxigraph

        def parse() -> None:
            with opened(file) as (stream, syntax):
                for _ in pyoxigraph.parse(stream, syntax):
                    pass

        return parse

    from recap import open_graph

    if task == "open":
        return lambda: open_graph(file)
    graph = open_graph(file)
    if task == "pairs":
        ends = [pair[:2] for pair in pairs()]
        return lambda: [len(graph.paths(*pair, k=3)) for pair in ends * 5]

    pair = beside_hub()

    def ask() -> None:
        answer = getattr(graph, task)(*pair, k=3)
        if not answer.complete or not (len(answer) if task == "paths" else answer.found):
            sys.exit(f"{task} gave no whole answer beside the hub: {answer.warnings}")

    return ask


def measure(task: str, file: Path, cpu: bool, checkout: Path | None = None) -> Figures:
    """In a process of its own, with the RECAP of `checkout` if one is given."""
    command = [sys.executable, "-m", "benchmarks.opening", "--child", task, str(file)]
    command += ["--cpu"] * cpu + (["--checkout", str(checkout)] if checkout else [])
    return json.loads(subprocess.check_output(command))


def median(runs: Sequence[Figures]) -> Figures:
    return {key: statistics.median(run[key] for run in runs) for key in runs[0]}


def ratio(name: str, ours: Figures, peer: Figures, key: str, most: float) -> bool:
    times, unit = ours[key] / peer[key], {"seconds": "s", "mb": "MB"}[key]
    detail = f"{ours[key]:.4g} against {peer[key]:.4g} {unit}; at most {most:g}x"
    return target(name, f"{times:.2f}x", times <= most, detail)


def _memory(name: str, figures: Figures, most: int) -> bool:
    return target(name, f"{figures['mb']:.0f} MB", figures["mb"] < most, f"under {most} MB")


def _targets(rounds: int, cpu: bool, large: bool) -> Iterator[bool]:
    runs = []
    for _ in range(rounds):
        with empty_cache():
            runs.append([measure(task, graph_file(), cpu) for task in ("parse", "open", "open")])
    parse, first, later = map(median, zip(*runs, strict=True))
    yield ratio("first open, against a bare parse", first, parse, "seconds", 3)
    yield _memory("first open, memory", first, 700)
    faster = first["seconds"] / later["seconds"]
    detail = f"{later['seconds'] * 1000:.0f} ms; at least 20x"
    yield target("later open", f"{faster:.0f}x faster", faster >= 20, detail)
    yield _memory("later open, memory", later, 300)
    if large:
        yield from _large_targets(first, cpu)


def _large_targets(first: Figures, cpu: bool) -> Iterator[bool]:
    with empty_cache() as folder:
        file = folder / "large.nt.gz"
        generate(graph_file(), file)
        large = measure("open", file, cpu)
        yield ratio("ten times the graph, time", large, first, "seconds", 12)
        yield ratio("ten times the graph, memory", large, first, "mb", 10)
        for task in ("paths", "explain"):
            seconds = measure(task, file, cpu)["seconds"]
            figure, met = f"{seconds * 1000:.0f} ms", seconds < AT_ONCE_SECONDS
            yield target(f"{task} beside the hub, k=3", figure, met, f"under {AT_ONCE_SECONDS:g} s")


def main() -> int:
    parser = workload.parser(__doc__)
    parser.add_argument("--rounds", type=int, default=3, help="take the median of so many")
    parser.add_argument("--cpu", action="store_true", help="CPU time, for a busy machine")
    parser.add_argument("--quick", action="store_true", help="leave out the large graph")
    parser.add_argument("--child", nargs=2, help=argparse.SUPPRESS)
    parser.add_argument("--checkout", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.checkout:
        sys.path.insert(0, options.checkout)
    if options.child:
        task, file = options.child
        clock = time.process_time if options.cpu else time.perf_counter
        print(json.dumps(timed_with_memory(_task(task, Path(file)), clock)))
        return 0
    results = list(_targets(options.rounds, options.cpu, not options.quick))
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
