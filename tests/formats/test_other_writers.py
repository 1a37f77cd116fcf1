"""Random graphs come back edge for edge from the files that other libraries write."""

import json
import random
from collections import Counter

import networkx as nx
import pytest

from recap.model.facts import Meaning
from recap.run import Run
from tests.formats.support import _edges, opened

NAMES = ["Ada", "Ben & Co", 'Cy "the Fox"', "Zoë <Z>", "李明", "a]b", "#5", "Di"]


def as_json(convert):
    return lambda graph, file: file.write_text(json.dumps(convert(graph)))


WRITERS = {
    "graphml": nx.write_graphml,
    "gexf": nx.write_gexf,
    "gml": nx.write_gml,
    "node-link": as_json(lambda graph: nx.node_link_data(graph, edges="links")),
    "cytoscape": as_json(nx.cytoscape_data),
    "memory": None,
}


def random_graph(rng):
    graph = rng.choice([nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])()
    numbered = rng.random() < 0.5
    for number, name in enumerate(rng.sample(NAMES, len(NAMES)), 1):
        graph.add_node(number, name=name) if numbered else graph.add_node(name)
    for _ in range(rng.randint(1, 25)):
        relation, weight = rng.choice(["pays", "knows"]), rng.choice([2, 0.25, 3e-7, -4])
        graph.add_edge(*rng.sample(list(graph), 2), relation=relation, weight=float(weight))
    return graph


@pytest.mark.parametrize("writer", WRITERS)
def test_every_edge_keeps_its_ends_direction_and_weight(writer, tmp_path):
    rng = random.Random(writer)
    for _ in range(12):
        graph = given = random_graph(rng)
        if WRITERS[writer]:
            WRITERS[writer](graph, given := tmp_path / "graph")
        ends = tuple if graph.is_directed() else frozenset
        wanted = Counter(
            (ends(graph.nodes[n].get("name", n) for n in pair), own["relation"], own["weight"])
            for *pair, own in graph.edges(data=True)
        )
        source = opened(given)._source
        edges = _edges(source)
        name = source.labels({iri for edge in edges for iri in edge}, Run())
        found = [fact for own in source.facts(edges, Run()).values() for fact in own]
        assert {fact.undirected for fact in found} == {not graph.is_directed()}
        assert wanted == Counter(
            (
                ends(name[end] for end in fact.edge[::2]),
                name[fact.edge.predicate],
                float(fact.values(Meaning.WEIGHT)[0].text),
            )
            for fact in found
        )
