"""A quick answer claims nothing that the full search, and networkx, would contradict."""

from collections import Counter

import pytest

import recap
from recap.quick import server
from recap.sources.union import unite
from tests.quick.support import check_against, questions, skewed_edges
from tests.sources.test_new_source import Listed, graph_of
from tests.support.graphs import edge_lists, networkx_paths, write_graph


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
        stops += stops_on(graph, local, edges, seed, 12 if kind == "union" else 30)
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
