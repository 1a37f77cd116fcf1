"""Seeded diagrams that look like explanations."""

import random
from itertools import pairwise

from recap.export.diagram import diagram_of
from recap.model.facts import Edge

NAMES = [
    "Paris",
    "Fritz Lang",
    "Thea von Harbou",
    "Metropolis (1927 film)",
    "California Institute of Technology",
    "Speaker of the United States House of Representatives",
    "Weimar Republic",
    "東京大学",
]
PREDICATES = ["director", "spouse", "birth place", "starring", "alma mater", "associated band"]
KINDS = ["Person", "Film", "City", "Company", ""]


def chained(chains, ends=("a", "b"), extra=(), **options):
    """A diagram with one fact for each step of `chains` and of `extra`, pointing along it."""
    edges = [Edge(s, "p", o) for chain in [*chains, *extra] for s, o in pairwise(chain)]
    return diagram_of(edges, ends=ends, label=str, chains=chains, **options)


def random_diagram(seed, paths=5, k=4, pool=14):
    """`paths` paths of up to `k` links from "a" to "b", which often share nodes."""
    rng = random.Random(seed)
    stops = [f"n{number}" for number in range(pool)]
    chains = {}
    while len(chains) < paths:
        length = rng.choice([*range(1, k + 1), k, k])
        chains["a", *rng.sample(stops, length - 1), "b"] = None
    edges = []
    for chain in chains:
        for pair in pairwise(chain):
            for _ in range(rng.choice([1, 1, 1, 2])):
                subject, object_ = rng.sample(pair, 2)
                edges.append(Edge(subject, rng.choice(PREDICATES), object_))
    names = {node: rng.choice(NAMES) for node in ["a", "b", *stops]}
    kinds = {node: rng.choice(KINDS) for node in names}
    return diagram_of(
        edges, ends=["a", "b"], label=lambda id_: names.get(id_, id_), kinds=kinds, chains=chains
    )
