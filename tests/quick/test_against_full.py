"""A quick answer claims nothing that the full search, and networkx, would contradict."""

from collections import Counter
from itertools import pairwise

import pytest

import recap
from recap.explanation.chains import least_cost, strength
from recap.quick import server
from recap.sources.union import unite
from tests.quick.support import PREFIXES, check_against, questions, skewed_edges, years
from tests.sources.test_new_source import Listed, graph_of
from tests.support.graphs import EX, edge_lists, networkx_paths, write_graph


def stops_on(graph, local, edges, seed, count):
    return Counter(
        check_against(graph.explain(*ends, quick=True, **choices), local.explain(*ends, **choices))
        for ends, choices in questions(edges, seed, count)
    )


@pytest.mark.parametrize("kind", ["file", "plain reads", "union"])
def test_each_source_keeps_its_promises(kind, small_budgets, tmp_path):
    stops = Counter()
    for seed in range(2):
        edges = skewed_edges(seed)
        file = write_graph(tmp_path / f"{seed}.nt", edges)
        graph = local = recap.open_graph(file)
        if kind == "plain reads":
            graph = graph_of(Listed(file))
        elif kind == "union":
            halves = [Listed(write_graph(tmp_path / f"h{n}.nt", edges[n::2])) for n in (0, 1)]
            graph = graph_of(unite(halves, halves[0].rule))
        stops += stops_on(graph, local, edges, seed, 8 if kind == "union" else 16)
    assert stops.keys() == {None, "settled", "budget"}


def test_an_endpoint_keeps_its_promises(serve, small_budgets, tmp_path):
    edges = skewed_edges(2)
    file = write_graph(tmp_path / "g.nt", edges)
    with recap.open_graph(serve(file)) as graph:
        stops = stops_on(graph, recap.open_graph(file), edges, 2, 14)
    assert stops.keys() == {None, "settled", "budget"}


def test_each_engine_gives_all_of_a_few_paths(engine, tmp_path, monkeypatch):
    """Between two small ends, and between a small one and a hub, which is not expanded."""
    monkeypatch.setattr(server, "FIRST", server.FIRST._replace(first_hops=20))
    monkeypatch.setattr(server, "SECOND", server.SECOND._replace(first_hops=20))
    edges = skewed_edges(3)
    links = Counter(entity for edge in edges for entity in edge[::2])
    (hub, _), *others = links.most_common()
    small = [entity for entity, count in others if count < 20]
    assert links[hub] > 20
    with recap.open_graph(engine.serve(write_graph(tmp_path / "g.nt", edges))) as graph:
        for ends in (small[:2], (hub, small[0])):
            answer = graph.explain(*ends, quick=True, top=100)
            assert (answer.stopped, answer.complete) == (None, True)
            assert set(edge_lists(answer.evidence.paths)) == networkx_paths(edges, *ends, 3)


def test_several_entities_are_joined_as_in_the_full_search(small_budgets, tmp_path):
    edges = skewed_edges(4, edges=100)
    graph = recap.open_graph(write_graph(tmp_path / "g.nt", edges))
    entities, stops, alone = sorted({e for edge in edges for e in edge[::2]}), set(), 0
    for start in range(0, 40, 4):
        some = entities[start : start + 4]
        quick, full = (graph.explain(*some, k=3, top=1, quick=q) for q in (True, False))
        assert quick.unconnected == full.unconnected
        assert quick.stopped or quick.found == full.found
        stops.add(quick.stopped)
        alone += bool(full.unconnected)
    assert alone and "budget" in stops and "settled" not in stops


@pytest.mark.parametrize("length", [2, 3])
@pytest.mark.parametrize("dated", [False, True])
def test_the_best_chain_there_can_be_has_the_least_cost(length, dated, tmp_path):
    """Each link has several most telling facts, and each entity no other link."""
    names = [f"{EX}e{place}" for place in range(length + 1)]
    telling = [
        f"http://dbpedia.org/ontology/{p}" for p in ("director", "spouse", "father", "author")
    ]
    edges = [(one, p, other) for one, other in pairwise(names) for p in telling]
    dates = "".join(
        f"[] a rdf:Statement; rdf:subject <{s}>; rdf:predicate <{p}>; rdf:object <{o}>; "
        f"{years(1990, 1999)} ."
        for s, p, o in edges * dated
    )
    graph = recap.open_graph(write_graph(tmp_path / "g.ttl", edges, PREFIXES + dates))
    (path,) = graph.explain(names[0], names[-1]).paths
    assert path.score == strength(least_cost(length, dated=dated))
