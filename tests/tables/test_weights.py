"""Links that cost what a column says, against networkx."""

import random
from itertools import islice

import networkx as nx
import pytest

import recap
from tests.support import cli

TOWNS = "from,to,type,km\nA,B,road,5\nB,C,road,2.5\nB,A,rail,4\nA,C,road,9\nC,D,sees,\n"


def name(iri):
    return iri.rpartition("/")[2]


@pytest.mark.parametrize("kind", ["column", "strength"])
@pytest.mark.parametrize("seed", range(8))
def test_routes_and_distances_are_those_of_networkx(table, tmp_path, seed, kind):
    chance, size = random.Random(seed), 12 if seed % 2 else 400
    numbers = ["", 0, *(round(chance.uniform(0, 50), 2) for _ in range(12))]
    rows = [(0, 1, "p", 60), (2, 3, "p", 60)] + [
        (*chance.sample(range(size), 2), chance.choice("pq"), chance.choice(numbers))
        for _ in range(4 * size)
    ]
    text = "from,to,type,km\n" + "".join(f"n{a},n{b},{p},{km}\n" for a, b, p, km in rows)
    graph = table(text)
    if seed > 5:
        graph = recap.open_graph(tmp_path / "a.csv", "demo")
    own = {}
    for a, b, _, km in rows:
        own.setdefault((f"n{min(a, b)}", f"n{max(a, b)}"), []).extend([km] * (km != ""))
    peer = nx.Graph()
    for ends, kms in own.items():
        if kms and (kind == "column" or sum(kms)):
            peer.add_edge(*ends, weight=min(kms) if kind == "column" else 1 / sum(kms))

    routes = graph.routes("n0", "n2", top=12, weight=f"{kind}:km")
    expected = islice(nx.shortest_simple_paths(peer, "n0", "n2", "weight"), 12)
    costs = [nx.path_weight(peer, path, "weight") for path in expected]
    assert [route.cost for route in routes] == pytest.approx(costs)
    near = graph.near("n0", top=30, weight=f"{kind}:km")
    distances = sorted(nx.single_source_dijkstra_path_length(peer, "n0").values())[1:31]
    assert [each.distance for each in near] == pytest.approx(distances)
    for route in (*routes, *(each.route for each in near)):
        along = nx.path_weight(peer, list(map(name, route.nodes)), "weight")
        assert route.cost == pytest.approx(along)


def test_a_route_tells_the_fact_that_it_paid_for(table, tmp_path):
    answer = table(TOWNS).routes("A", "C", weight="column:KM")
    assert [route.cost for route in answer] == [6.5, 9]
    assert [name(edge.predicate) for edge in answer[0].links[0]] == ["rail"]
    recap.save(answer, tmp_path / "a.recap")
    assert recap.load(tmp_path / "a.recap").weight == "column:KM"


def test_only_facts_of_the_period_have_a_price(table):
    graph = table("from,to,km,year\nA,B,1,1990\nA,B,7,2020\n")
    assert graph.routes("A", "B", weight="column:km", during="2020")[0].cost == 7


def test_diversity_makes_a_shared_stop_dearer(table):
    rows = "A,M,1\nM,Z,1\nM,X,1\nX,Z,1\nA,Y,2\nY,Z,2\n"
    answer = table("from,to,km\n" + rows).routes("A", "Z", 2, weight="column:km", diversity=5)
    assert [route.cost for route in answer] == [2, 4]


def test_no_route_says_that_links_without_a_number_were_not_used(table, tmp_path):
    table(TOWNS)
    done = cli.recap("routes", "A", "D", "--weight", "column:km", "--graph", tmp_path / "a.csv")
    assert "joins A and D over links that have a number under “km”" in done.stdout


@pytest.mark.parametrize(
    ("text", "weight", "message"),
    [
        (TOWNS, "column:miles", "a number under 'miles'. Use 'km'"),
        (TOWNS, "column:", "There is no weight"),
        (TOWNS + "A,D,road,-3\n", "column:km", "negative numbers, such as -3"),
        ("from,to\nA,C\n", "column:km", "Only the numbers in a file's links"),
    ],
)
def test_what_cannot_be_a_weight_is_refused(table, text, weight, message):
    with pytest.raises(recap.UsageError, match=message):
        table(text).near("A", weight=weight)
