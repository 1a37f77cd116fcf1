import random

import networkx as nx
import pytest

import recap
from recap.model.answer import Cause
from recap.weighted.territory import RemoteTerritory
from tests.weighted.support import random_graph, write

FAR = ("Beverly Hills", "Thea von Harbou")


def test_an_endpoint_answers_as_the_file_does(tmp_path, serve, monkeypatch):
    monkeypatch.setattr(RemoteTerritory, "first_batch", 10)
    parts = [random_graph(seed, f"g{seed}") for seed in range(4)]
    file = write(nx.compose_all(parts), tmp_path / "g.nt")
    rng = random.Random(0)
    with recap.open_graph(file) as local, recap.open_graph(serve(file)) as remote:
        for part in parts:
            a, b, c = rng.sample(sorted(part), 3)
            for options in ({}, {"weight": "steps"}, {"diversity": 1, "avoid": [c]}):
                routes = remote.routes(a, b, **options)
                assert routes.complete
                assert routes.paths == local.routes(a, b, **options).paths
            for options in ({}, {"weight": "steps"}, {"weight": "commute"}, {"among": [b, c]}):
                near = remote.near(a, 7, **options)
                assert near.complete
                assert near.neighbours == local.near(a, 7, **options).neighbours


def test_virtuoso_answers_as_the_file_does(virtuoso, dbpedia, pairs):
    with recap.open_graph(virtuoso) as remote:
        for a, b, _ in pairs[:1]:
            assert remote.routes(a, b).paths == dbpedia.routes(a, b).paths
            assert remote.near(a).neighbours == dbpedia.near(a).neighbours


def test_a_hub_beyond_the_budget_is_never_fetched(demo_endpoint, monkeypatch):
    with recap.open_graph(demo_endpoint) as graph:
        monkeypatch.setattr(type(graph._source), "edges", lambda *_: pytest.fail("It was read."))
        near = graph.near("Fritz Lang", budget=5)
    assert not near.neighbours
    assert [gap.cause for gap in near.completeness.gaps] == [Cause.BUDGET]


@pytest.mark.parametrize("read", ["edges", "degrees"])
@pytest.mark.parametrize("answered", [0, 1])
def test_a_failed_read_is_never_taken_for_no_route(demo_endpoint, monkeypatch, read, answered):
    with recap.open_graph(demo_endpoint) as graph:
        real, calls = getattr(type(graph._source), read), []

        def failing(source, entities, run):
            calls.append(entities)
            if len(calls) <= answered:
                return real(source, entities, run)
            run.gap(Cause.FAILURE, "The server went away.")
            return {}

        monkeypatch.setattr(type(graph._source), read, failing)
        for ask in (
            lambda: graph.routes(*FAR),
            lambda: graph.near(FAR[0]),
            lambda: graph.near(FAR[0], weight="commute"),
            lambda: graph.near(FAR[0], among=FAR[1:]),
        ):
            calls.clear()
            assert ask().warnings == ("The server went away.",)


def test_explain_spends_no_request_on_a_route(demo_endpoint):
    with recap.open_graph(demo_endpoint) as graph:
        explanation = graph.explain(*FAR, k=1)
    assert explanation.complete
    assert explanation.cheapest_route is None
