"""Notable characteristics: time and memory beside networkx's PageRank, and false alarms."""

import random
import statistics
import subprocess
import sys
from collections import Counter

import networkx as nx

import recap
from benchmarks import workload
from benchmarks.common import empty_cache, target, timed
from benchmarks.workload import graph_file
from recap.run import Run
from recap.vocabulary import TYPES
from recap.wording.kinds import main_types

CLASSES = 5
SIZES = [1, 2, 5, 10]
ROUNDS = 10

# The child's own high-water mark: getrusage would pass on the parent's.
_PEAK = """
import pathlib, sys, recap
recap.open_graph(sys.argv[1], cache=False).notable(*sys.argv[2:], walks=1_000_000)
print(pathlib.Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
"""


def speed(graph, group):
    subjects, _, objects = graph._source.adjacency.edge_table()
    peer = nx.DiGraph(zip(subjects.tolist(), objects.tolist(), strict=True))
    theirs = statistics.median(timed(nx.pagerank, peer)[0] for _ in range(3))
    met = True
    for method in ("metapaths", "pagerank"):
        ours = statistics.median(
            timed(graph.notable, *group, method=method, walks=1_000_000, seed=seed)[0]
            for seed in range(3)
        )
        met &= target(
            f"whole question by {method}, within 5x one networkx PageRank",
            f"{ours / theirs:.2f}x",
            ours <= 5 * theirs,
            f"{ours:.2f} s against {theirs:.2f} s",
        )
    return met


def memory(group):
    command = [sys.executable, "-c", _PEAK, graph_file(), *group]
    peak = int(subprocess.run(command, capture_output=True, check=True).stdout) * 1024 / 1e6
    return target("peak memory under 1 GB", f"{peak:.0f} MB", peak < 1000, "parsing included")


def peers(graph, group):
    """How many play the rarest role that all of the group play, such as starring in something."""
    source, run = graph._source, Run()
    shared = set.intersection(*map(set, source.role_counts(group, run).values()))
    if not shared:
        sys.exit("The group's members play no role in common. Name a group of one kind.")
    totals = source.predicate_counts(run)
    role = min(shared, key=lambda role: (totals[role.predicate], role))
    met = True
    for method in ("metapaths", "pagerank"):
        context = graph.notable(*group, method=method).context
        alike = sum(role in roles for roles in source.role_counts(context, run).values())
        met &= target(f"peers by {method} with the role {role}", alike, alike > len(context) / 2)
    return met


def well_linked(graph, population):
    """The five that play its commonest role most often."""
    roles = graph._source.role_counts(population, Run())
    ((commonest, _),) = Counter(role for own in roles.values() for role in own).most_common(1)
    return sorted(roles, key=lambda entity: roles[entity].get(commonest, 0))[-5:]


def populations(graph):
    """The members of the commonest classes that say something, largest first."""
    typed = graph._source.triples(Run(), predicates=TYPES)
    kinds = {}
    for fact in typed:
        kinds.setdefault(fact.subject, []).append(fact.object)
    main = main_types(kinds)
    commonest = Counter(main.values()).most_common(CLASSES)
    return [sorted(entity for entity in main if main[entity] == kind) for kind, _ in commonest]


def false_alarms(graph, classes):
    """Groups drawn at random from one class have nothing in common but the class."""
    draw = random.Random(0)
    alarms = {(way, size): [] for way in ("drawn", "paper", "found") for size in SIZES}
    for population in classes:
        for size in SIZES * ROUNDS:
            sample = draw.sample(population, size + 100)
            group, peers = sample[:size], sample[size:]
            answers = {
                "drawn": graph.notable(*group, context=peers),
                "paper": graph.notable(*group, context=peers, test="paper"),
                "found": graph.notable(*group, walks=100_000),
            }
            for way, answer in answers.items():
                alarms[way, size].append(answer)
    met = True
    for way, name in [
        ("drawn", "peers drawn from the class too"),
        ("found", "peers found by metapaths"),
        ("paper", "the paper's test, peers drawn"),
    ]:
        answers = [answer for size in SIZES for answer in alarms[way, size]]
        share = statistics.mean(bool(answer.findings) for answer in answers)
        raw = statistics.mean(c.p_value <= 0.05 for a in answers for c in a.characteristics)
        each = ", ".join(
            f"{sum(bool(a.findings) for a in alarms[way, n])} of size {n}" for n in SIZES
        )
        name = f"of {len(answers)} random groups, those with a finding, {name}"
        detail = f"{each}; raw p <= 0.05 in {raw:.1%} of tests"
        if way == "paper":
            print(f"        {name}: {share:.1%}  ({detail})")
        else:
            met &= target(name, f"{share:.1%}", share <= 0.05, detail)
    return met


def main():
    parser = workload.parser(__doc__)
    parser.add_argument(
        "--group", nargs="+", help="by default five well-linked entities of a class"
    )
    names = parser.parse_args().group
    with empty_cache(), recap.open_graph(graph_file()) as graph:
        classes = populations(graph)
        group = list(map(graph.resolve, names or well_linked(graph, classes[0])))
        checks = speed(graph, group), memory(group), peers(graph, group)
        return all([*checks, false_alarms(graph, classes)])


if __name__ == "__main__":
    sys.exit(not main())
