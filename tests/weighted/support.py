"""Random graphs, and their weights worked out apart from the code under test."""

import math
import random
from itertools import pairwise

import networkx as nx

import recap

EX = "http://example.org/"


def random_graph(seed, prefix=""):
    """Hubs, chains, leaves and islands, by turns."""
    rng = random.Random(seed)
    size = rng.randint(6, 40)
    shape = [
        lambda: nx.gnm_random_graph(size, rng.randint(size // 2, 2 * size), seed),
        lambda: nx.barabasi_albert_graph(size, 2, seed),
        lambda: nx.compose(
            nx.barabasi_albert_graph(size, 1, seed), nx.gnm_random_graph(size, 3, seed)
        ),
        lambda: nx.convert_node_labels_to_integers(nx.grid_2d_graph(3, size // 4 + 1)),
    ][seed % 4]()
    shape.remove_nodes_from(list(nx.isolates(shape)))
    names = rng.sample(range(100), len(shape))
    return nx.relabel_nodes(
        shape, {n: f"{EX}{prefix}n{m}" for n, m in zip(shape, names, strict=True)}
    )


def write(graph, path, seed=0):
    """With parallel edges in both directions, and loops: none of them may change a cost."""
    rng = random.Random(seed)
    lines = []
    for link in graph.edges:
        for predicate in rng.sample("pqr", rng.choice([1, 1, 2, 3])):
            one, other = rng.sample(link, 2)
            lines.append(f"<{one}> <{EX}{predicate}> <{other}> .\n")
    lines += [f"<{node}> <{EX}p> <{node}> .\n" for node in list(graph)[::5]]
    path.write_text("".join(lines), encoding="utf-8")
    return path


def weighted(graph, mix=0.0):
    for one, other, link in graph.edges(data=True):
        degrees = math.log(graph.degree[one]) + math.log(graph.degree[other])
        link["weight"] = mix + (1 - mix) * degrees
    return graph


def cost(graph, nodes):
    return sum(graph.edges[hop]["weight"] for hop in pairwise(nodes))


def opened(folder, links):
    """The graph of these links, each "subject object" or "subject predicate object"."""
    triples = [(words[0], [*words[1:-1], "p"][0], words[-1]) for words in map(str.split, links)]
    file = folder / "links.nt"
    file.write_text("".join(f"<{EX}{s}> <{EX}{p}> <{EX}{o}> .\n" for s, p, o in triples))
    return recap.open_graph(file, cache=False)
