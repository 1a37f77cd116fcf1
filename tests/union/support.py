"""Seeded graphs, split over files and renamed, with the whole graph as the known answer."""

import random
from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

import networkx as nx

from recap import vocabulary as v

EX = "http://example.org/"


@dataclass
class Split:
    files: list
    iris: dict
    """The IRI that must stand for each entity."""
    graph: nx.MultiGraph
    """Its edge keys are the triples under those IRIs."""
    origins: dict

    def paths(self, first, last, k):
        found = nx.all_simple_edge_paths(self.graph, first, last, cutoff=k)
        return {tuple(edge for _, _, edge in path) for path in found}


def split_graph(folder, seed, entities=14, facts=32, graphs=3):
    rng = random.Random(seed)
    lines = [[] for _ in range(graphs)]
    aliases = {}
    for entity in range(entities):
        names = [
            f"{EX}{seed}/{letter}{entity}" for letter in rng.sample("aébcd", rng.randint(1, 5))
        ]
        aliases[entity] = names
        for link in pairwise(names):
            one, other = rng.sample(link, 2)
            rng.choice(lines).append((one, v.SAME_AS, other))
    stated, used = [], defaultdict(set)
    for _ in range(facts):
        s, p, o = rng.randrange(entities), EX + rng.choice("pqr"), rng.randrange(entities)
        for place in rng.choices(range(graphs), k=rng.choice([1, 1, 2])):
            stored = (rng.choice(aliases[s]), p, rng.choice(aliases[o]))
            lines[place].append(stored)
            stated.append((s, p, o, place, stored))
            used[s].add((place, stored[0]))
            used[o].add((place, stored[2]))
    iris = {entity: min(uses)[1] for entity, uses in used.items()}
    graph, origins = nx.MultiGraph(), defaultdict(set)
    graph.add_nodes_from(iris.values())
    for s, p, o, place, stored in stated:
        if s != o:
            graph.add_edge(iris[s], iris[o], key=(iris[s], p, iris[o]))
            origins[iris[s], p, iris[o]].add((place, stored))
    files = [folder / f"{seed}-{place}.nt" for place in range(graphs)]
    for file, triples in zip(files, lines, strict=True):
        file.write_text("".join(f"<{s}> <{p}> <{o}> .\n" for s, p, o in triples), encoding="utf-8")
    every = {alias: iris[entity] for entity in iris for alias in aliases[entity]}
    return Split(files, every, graph, origins)


def turtle(file, text):
    file.parent.mkdir(exist_ok=True)
    head = f"@prefix : <{EX}> . @prefix owl: <{v.OWL}> . @prefix rdfs: <{v.RDFS}> .\n"
    file.write_text(head + text, encoding="utf-8")
    return str(file)
