import json

import pytest

import recap
from recap.export.writing import rendered
from recap.score import ground, walks
from recap.weighted import related
from tests.score.support import opened, score
from tests.support.graphs import EX, random_edges, write_graph


@pytest.mark.parametrize("seed", range(3))
def test_the_most_related_are_those_that_scoring_everything_finds(tmp_path, monkeypatch, seed):
    monkeypatch.setattr(related, "LEAST_CANDIDATES", 1)
    edges = random_edges(seed, entities=50, edges=90)
    graph, centre = recap.open_graph(write_graph(tmp_path / "g.nt", edges)), edges[0].subject
    others = {entity for edge in edges for entity in edge[::2]} - {centre}
    scores = {other: graph.score(centre, other, top=1) for other in others}
    best = sorted(others, key=lambda other: (-scores[other].score, other))[:6]
    near = graph.near(centre, 6, weight="relatedness")
    assert [(n.entity, n.score, n.route.steps) for n in near] == [
        (other, scores[other].score, scores[other].paths[0].steps) for other in best
    ]
    assert all(n.distance == pytest.approx(1 - n.score) for n in near)


def test_a_sparse_graph_is_searched_as_far_as_scores_reach(tmp_path):
    graph = opened(tmp_path, ", ".join(f"n{n} next n{n + 1}" for n in range(9)))
    near = graph.near(EX + "n0", weight="relatedness")
    assert [n.entity for n in near] == [f"{EX}n{n}" for n in range(1, 7)]
    assert "All that can be reached" not in b"".join(rendered(near, "text")).decode()


def test_among_scores_each_and_keeps_the_unconnected(tmp_path):
    graph = opened(tmp_path, "a p b, b p c, x q y")
    near = graph.near(EX + "a", among=[EX + name for name in "xcab"], weight="relatedness")
    assert [(n.entity, n.score) for n in near] == [(EX + e, score(graph, "a", e)) for e in "abcx"]
    assert "x (0.00, no close connection)" in b"".join(rendered(near, "text")).decode()
    data = json.loads(b"".join(rendered(near, "json")))
    assert (data["neighbours"][-1]["score"], data["neighbours"][-1]["distance"]) == (0, 1)
    recap.save(near, tmp_path / "near.recap")
    assert recap.load(tmp_path / "near.recap").neighbours == near.neighbours


def test_a_hub_has_nearest_entities_if_the_budget_covers_it(tmp_path, monkeypatch):
    for module in (ground, walks):
        monkeypatch.setattr(module, "MOST_NEIGHBOURS", 5)
    graph = opened(tmp_path, ", ".join(f"n{n} in hub" for n in range(9)))
    whole = graph.near(EX + "hub", weight="relatedness")
    assert len(whole) == 9
    assert graph.near(EX + "hub", weight="relatedness", budget=99).neighbours == whole.neighbours
    cut = graph.near(EX + "hub", weight="relatedness", budget=7)
    assert not cut.neighbours and not cut.complete


def test_routes_point_to_the_score(tmp_path):
    with pytest.raises(recap.UsageError, match=r"Graph\.score"):
        opened(tmp_path, "a p b").routes(EX + "a", EX + "b", weight="relatedness")
