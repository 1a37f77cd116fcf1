"""Small seeded graphs, and the slow, obvious way to get their paths."""

import random

import networkx as nx

from recap.model.facts import Edge

EX = "http://example.org/"


def random_edges(seed, entities=9, edges=26, predicates=3):
    """With parallel edges, edges in both directions, and names outside ASCII."""
    dice = random.Random(seed)
    names = [f"{EX}{'én'[number % 2]}{number}" for number in range(entities)]
    found = set()
    while len(found) < edges:
        one, other = dice.sample(names, 2)
        found.add(Edge(one, f"{EX}p{dice.randrange(predicates)}", other))
    return sorted(found)


def ends_of(edges):
    entities = sorted({entity for edge in edges for entity in edge[::2]})
    return entities[0], entities[-1]


def write_graph(path, edges, extra=""):
    lines = "".join(f"<{s}> <{p}> <{o}> .\n" for s, p, o in edges)
    path.write_text(lines + extra, encoding="utf-8")
    return path


def parse_edges(text):
    """`"a knows b, b likes c"` as edges."""
    return [Edge(*(EX + word for word in fact.split())) for fact in text.split(",")]


def multigraph(edges):
    return nx.MultiGraph([(edge.subject, edge.object, edge, {}) for edge in edges])


def networkx_paths(edges, first, last, k):
    """A set of tuples of edges."""
    found = nx.all_simple_edge_paths(multigraph(edges), first, last, cutoff=k)
    return {tuple(edge for _, _, edge in path) for path in found}


def edge_lists(paths):
    return [path.edges for path in paths]
