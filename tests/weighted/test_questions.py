import math
import threading

import networkx as nx
import pytest

import recap
from recap.model.answer import Cause
from recap.weighted import commute, offer
from tests.weighted.support import EX, opened, random_graph, write

# a and b share a hub of 32 neighbours, and a quiet chain; y and z are an island.
TOWN = ["a hub", "hub b", "a q1", "q1 q2", "q2 b", "y z", *(f"hub leaf{n}" for n in range(30))]
A, B = EX + "a", EX + "b"


@pytest.fixture
def town(tmp_path):
    with opened(tmp_path, TOWN) as graph:
        yield graph


def stops(route):
    return [node.removeprefix(EX) for node in route.nodes[1:-1]]


def causes(answer):
    return {gap.cause for gap in answer.completeness.gaps}


def test_a_quiet_chain_beats_a_hub_until_steps_count(town):
    routes = town.routes(A, B)
    assert [stops(route) for route in routes] == [["q1", "q2"], ["hub"]]
    assert [route.cost for route in routes] == pytest.approx([math.log(2**6), math.log(64**2)])
    assert stops(town.routes(A, B, mix=0.5)[0]) == ["q1", "q2"]
    assert stops(town.routes(A, B, mix=0.9)[0]) == ["hub"]
    assert [route.cost for route in town.routes(A, B, weight="steps")] == [2, 3]


def test_two_entities_with_no_other_neighbour_are_at_distance_zero(town):
    assert [route.cost for route in town.routes(EX + "y", EX + "z")] == [0]
    assert [(n.entity, n.distance) for n in town.near(EX + "y")] == [(EX + "z", 0)]


def test_routes_have_no_length_cap(tmp_path):
    with opened(tmp_path, [f"n{n} n{n + 1}" for n in range(200)]) as graph:
        assert [len(route) for route in graph.routes(EX + "n0", EX + "n200")] == [200]


def test_parallel_edges_are_one_link_and_each_fact_is_as_stored(tmp_path):
    file = write(random_graph(1), tmp_path / "g.nt")
    stored = {tuple(term[1:-1] for term in line.split()[:3]) for line in file.open()}
    with recap.open_graph(file) as graph:
        routes = graph.routes(*sorted(random_graph(1))[:2], 10)
    assert any(len(facts) > 1 for route in routes for facts in route.links)
    for route in routes:
        for step, facts in zip(route.steps, route.links, strict=True):
            assert step.edge == facts[0]
            assert set(facts) == {e for e in stored if {e[0], e[2]} == {step.start, step.end}}


def test_the_hub_is_not_read_unless_it_has_to_be(town):
    assert town.near(A, 2).links_read < 32
    between_leaves = town.routes(EX + "leaf1", EX + "leaf2", budget=2)
    assert between_leaves.complete
    assert [stops(route) for route in between_leaves] == [["hub"]]


def test_a_budget_tells_how_many_routes_are_sure(tmp_path):
    hubs = [f"{hub} {hub}{n}" for hub in "gh" for n in range(30)]
    with opened(tmp_path, ["a b", "a g", "g h", "h b", *hubs]) as graph:
        routes = graph.routes(A, B, budget=10)
    assert (len(routes), causes(routes)) == (1, {Cause.BUDGET})
    assert "after route 1" in routes.warnings[0]


def test_the_edge_rule_changes_degrees_too(tmp_path):
    with opened(tmp_path, ["a b", "a noise c", "b noise c"]) as graph:
        assert len(graph.routes(A, B)) == 2
        assert [route.cost for route in graph.routes(A, B, ignore=[EX + "noise"])] == [0]


def test_commute_time_is_taken_within_the_vicinity(tmp_path, monkeypatch):
    monkeypatch.setattr("recap.weighted.questions.VICINITY", 4)
    with opened(tmp_path, [f"n{n} n{n + 1}" for n in range(9)]) as graph:
        near = graph.near(EX + "n0", 3, weight="commute")
        far = graph.near(EX + "n0", among=[EX + "n6", EX + "n1"], weight="commute")
        monkeypatch.setattr(commute, "_MOST_ENTITIES", 5)
        with pytest.raises(recap.UsageError, match="Ask for fewer"):
            graph.near(EX + "n0", among=[EX + "n6"], weight="commute")
    # On a chain of m links, k steps away is 2 m k.
    assert [n.distance for n in near] == [6, 12, 18]
    assert [n.distance for n in far] == [12, 72]


def test_cancelling_keeps_the_routes_found(tmp_path):
    cancel = threading.Event()
    links = [f"n{a} n{b}" for a, b in nx.complete_graph(14).edges]
    with opened(tmp_path, links) as graph:
        routes = graph.routes(
            EX + "n0",
            EX + "n1",
            10**9,
            cancel=cancel,
            on_progress=lambda progress: progress.paths == 3 and cancel.set(),
        )
    assert causes(routes) == {Cause.CANCELLED}
    assert len(routes) >= 3


@pytest.mark.parametrize(
    "options",
    [
        {"top": 0},
        {"top": 1.5},
        {"budget": 0},
        {"weight": "hops"},
        {"weight": "commute"},
        {"mix": math.nan},
        {"mix": 0.5, "weight": "steps"},
        {"diversity": -1},
        {"diversity": math.inf},
    ],
)
def test_bad_options_are_refused(town, options):
    with pytest.raises(recap.UsageError):
        town.routes(A, B, **options)


def test_a_route_needs_two_entities(town):
    with pytest.raises(recap.UsageError, match="twice"):
        town.routes(A, A)


def test_explain_offers_the_cheapest_route_when_it_finds_no_path(town):
    explanation = town.explain(A, B, k=1)
    assert explanation.complete
    assert not explanation.found
    assert stops(explanation.cheapest_route) == ["q1", "q2"]
    assert {EX + "q1", EX + "p"} <= explanation.labels.keys()
    assert stops(town.explain(A, B, k=1, avoid=[EX + "q2"]).cheapest_route) == ["hub"]


def test_explain_offers_nothing_that_was_not_asked_for(town):
    assert town.explain(A, B, k=2).cheapest_route is None
    assert town.explain(A, EX + "y").cheapest_route is None
    assert town.explain(A, B, k=1, via=EX + "hub").cheapest_route is None
    assert town.explain(A, B, k=1, max_degree=1).cheapest_route is None
    assert town.explain(A, B, k=1, ignore=[EX + "p"]).cheapest_route is None


@pytest.mark.parametrize(("limit", "value"), [("_BUDGET", 1), ("_SECONDS", 1e-9)])
def test_an_offer_that_costs_too_much_leaves_the_explanation_whole(town, monkeypatch, limit, value):
    monkeypatch.setattr(offer, limit, value)
    explanation = town.explain(A, B, k=1)
    assert explanation.cheapest_route is None
    assert explanation.complete
