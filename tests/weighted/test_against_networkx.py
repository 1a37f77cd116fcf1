import math
import random
from collections import Counter
from itertools import islice

import networkx as nx
import pytest

import recap
from recap.weighted.territory import LocalTerritory, RemoteTerritory
from tests.weighted.support import cost, random_graph, weighted, write

SEEDS = range(24)
WEIGHTS = [({}, 0.0), ({"weight": "steps"}, 1.0), ({"mix": 0.7}, 0.7)]


@pytest.fixture(params=SEEDS)
def case(request, tmp_path, monkeypatch):
    """(the open graph, the same in networkx, a seeded generator)"""
    seed = request.param
    # Small batches, or these graphs would be read whole and no early stop be tried.
    monkeypatch.setattr(LocalTerritory, "first_batch", [1, 4, 256][seed % 3])
    monkeypatch.setattr(RemoteTerritory, "first_batch", [1, 4, 256][seed % 3])
    if seed >= len(SEEDS) // 2:  # Read as an endpoint is.
        monkeypatch.setattr(
            "recap.weighted.questions.territory_of",
            lambda source, run, budget, *_: RemoteTerritory(source, run, budget or 10**9),
        )
    peer = random_graph(seed)
    with recap.open_graph(write(peer, tmp_path / "g.nt", seed), cache=False) as graph:
        yield graph, peer, random.Random(seed)


def cheapest(peer, a, b, top):
    if not nx.has_path(peer, a, b):
        return []
    return [cost(peer, p) for p in islice(nx.shortest_simple_paths(peer, a, b, "weight"), top)]


def test_routes_cost_what_networkx_says(case):
    graph, peer, rng = case
    for options, mix in 2 * WEIGHTS:
        a, b = rng.sample(sorted(peer), 2)
        top = rng.choice([1, 3, 12])
        routes = graph.routes(a, b, top, **options)
        expected = cheapest(weighted(peer, mix), a, b, top)
        assert routes.complete
        assert [route.cost for route in routes] == pytest.approx(expected)
        assert [cost(peer, route.nodes) for route in routes] == pytest.approx(expected)
        assert len({route.nodes for route in routes}) == len(routes)
        for route in routes:
            assert (route.nodes[0], route.nodes[-1]) == (a, b)
            assert len(set(route.nodes)) == len(route.nodes)


def test_equal_routes_come_in_the_order_of_their_iris(case):
    graph, peer, rng = case
    a, b = rng.sample(sorted(peer), 2)
    routes = [route.nodes for route in graph.routes(a, b, 6, weight="steps")]
    longest = len(routes[-1]) - 1 if routes else None
    every = map(tuple, nx.all_simple_paths(peer, a, b, longest))
    assert routes == sorted(every, key=lambda nodes: (len(nodes), nodes))[:6]


def test_avoided_entities_still_count_as_neighbours(case):
    graph, peer, rng = case
    a, b, *avoid = rng.sample(sorted(peer), 4)
    rest = weighted(peer).subgraph(set(peer) - set(avoid))
    routes = graph.routes(a, b, 5, avoid=[*avoid, a])
    assert [route.cost for route in routes] == pytest.approx(cheapest(rest, a, b, 5))


def test_each_varied_route_is_the_cheapest_under_the_penalty_so_far(case):
    graph, peer, rng = case
    a, b = rng.sample(sorted(peer), 2)
    chosen, passed = [], Counter()
    for top in range(1, 1 + len(cheapest(weighted(peer), a, b, 4))):
        routes = graph.routes(a, b, top, diversity=0.8)
        costs = [cost(weighted(peer), route.nodes) for route in routes]
        assert [route.cost for route in routes] == pytest.approx(sorted(costs))
        (new,) = {route.nodes for route in routes} - set(chosen)
        for *ends, link in peer.edges(data=True):
            link["weight"] = sum(math.log(peer.degree[e]) * (1 + 0.8 * passed[e]) for e in ends)
        paths = nx.shortest_simple_paths(peer, a, b, "weight")
        best = next(path for path in paths if tuple(path) not in chosen)
        assert cost(peer, new) == pytest.approx(cost(peer, best))
        chosen.append(new)
        passed.update(new[1:-1])


def test_near_agrees_with_dijkstra(case):
    graph, peer, rng = case
    for options, mix in WEIGHTS:
        centre, top = rng.choice(sorted(peer)), rng.choice([1, 5, 100])
        distances = nx.single_source_dijkstra_path_length(weighted(peer, mix), centre)
        del distances[centre]
        near = graph.near(centre, top, **options)
        assert [n.distance for n in near] == pytest.approx(sorted(distances.values())[:top])
        for neighbour in near:
            assert neighbour.distance == pytest.approx(distances[neighbour.entity])
            assert neighbour.distance == pytest.approx(cost(peer, neighbour.route.nodes))
            assert near.tree[neighbour.entity] == neighbour.parent
        assert set(near.tree) == {neighbour.entity for neighbour in near}


def test_among_orders_the_named_and_puts_the_unreachable_last(case):
    graph, peer, rng = case
    centre, *others = rng.sample(sorted(peer), 5)
    distances = nx.single_source_dijkstra_path_length(weighted(peer), centre)
    near = graph.near(centre, among=[*others, centre])
    reachable = sorted(distances[e] for e in [*others, centre] if e in distances)
    assert [n.distance for n in near] == pytest.approx(reachable + [None] * (5 - len(reachable)))
    assert {n.entity: n.distance for n in near} == pytest.approx(
        {entity: distances.get(entity) for entity in [*others, centre]}
    )


def test_commute_time_is_resistance_times_volume(case):
    graph, peer, rng = case
    centre = rng.choice(sorted(peer))
    part = peer.subgraph(nx.node_connected_component(peer, centre))
    resistance = nx.resistance_distance(part, centre)
    expected = {e: 2 * part.number_of_edges() * r for e, r in resistance.items() if e != centre}
    near = graph.near(centre, 100, weight="commute")
    assert {n.entity: n.distance for n in near} == pytest.approx(expected)
    assert [n.distance for n in near] == sorted(n.distance for n in near)


def test_an_answer_under_a_budget_is_right_or_says_that_it_is_partial(case):
    graph, peer, rng = case
    a, b = rng.sample(sorted(peer), 2)
    weighted(peer)
    for budget in (1, 8, 20, 45):
        routes = graph.routes(a, b, 3, budget=budget)
        assert routes.links_read <= budget
        assert not routes.complete or routes.paths == graph.routes(a, b, 3).paths
        assert [r.cost for r in routes] == pytest.approx([cost(peer, r.nodes) for r in routes])
        for weight in ("degree", "commute"):
            near = graph.near(a, 6, weight=weight, budget=budget)
            assert near.links_read <= budget
            whole = graph.near(a, 6, weight=weight)
            assert not near.complete or near.neighbours == whole.neighbours
