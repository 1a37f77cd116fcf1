import os
import subprocess
import sys
from itertools import combinations, pairwise
from math import dist

import pytest

from recap.export.diagram import Diagram, arrange
from tests.support.diagrams import chained, random_diagram

LAYOUTS = ["layered", "force"]


def closest(positions):
    return min(dist(a, b) for a, b in combinations(positions.values(), 2))


def crossings(diagram, positions):
    def side(a, b, c):
        return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])

    lines = [(positions[link.source], positions[link.target]) for link in diagram.links]
    return sum(
        side(a, b, c) * side(a, b, d) < 0 and side(c, d, a) * side(c, d, b) < 0
        for (a, b), (c, d) in combinations(lines, 2)
    )


@pytest.mark.parametrize("seed", range(20))
def test_ends_stand_level_at_left_and_right(seed):
    positions = arrange(random_diagram(seed))
    (left, a), (right, b) = positions.pop("a"), positions.pop("b")
    assert a == b
    assert all(left < x < right for x, _ in positions.values())


def test_paths_given_in_a_tangled_order_do_not_cross():
    diagram = chained(["aprb", "aqsb", "atub", "apvb", "aqrb"])
    assert crossings(diagram, arrange(diagram)) == 0


def test_one_end_grows_a_tree_to_the_right():
    diagram = chained(["ap", "aq", "apr", "aqs", "apt", "aptu"], ends=["a"])
    positions = arrange(diagram)
    assert all(positions[link.source][0] < positions[link.target][0] for link in diagram.links)
    assert crossings(diagram, positions) == 0


@pytest.mark.parametrize("count", range(3, 11))
def test_many_ends_share_both_sides_of_their_connector(count):
    ends = [f"e{number}" for number in range(count)]
    positions = arrange(chained([(ends[0], "hub", end) for end in ends[1:]], ends=ends))
    left = sum(positions[end][0] < positions["hub"][0] for end in ends)
    assert abs(2 * left - count) <= 1


@pytest.mark.parametrize("links", range(7, 20))
def test_a_long_chain_winds_from_left_to_right(links):
    chain = ["a", *map(str, range(links - 1)), "b"]
    diagram = chained([chain])
    positions = arrange(diagram)
    xs = [x for x, _ in positions.values()]
    assert (positions["a"][0], positions["b"][0]) == (min(xs), max(xs))
    assert max(xs) - min(xs) <= 6 * 190
    assert all(dist(positions[u], positions[v]) > 100 for u, v in pairwise(chain))
    assert crossings(diagram, positions) == 0


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize(
    "diagram",
    [
        chained([]),
        chained(["ab"]),
        chained([], extra=["ap", "qb", "rs", "tt"]),
        chained([], extra=["apb", "aqrb", "pst", "suv", "vs"]),
        chained(["pq", "qr"], ends=[]),
        chained(["apb"], ends="abcd"),
        chained(["aqb", "bpa"]),
    ],
)
def test_every_node_gets_a_place_of_its_own(diagram, layout):
    positions = arrange(diagram, layout)
    assert list(positions) == [node.id for node in diagram.nodes]
    assert closest(positions) > 50


@pytest.mark.parametrize("layout", LAYOUTS)
def test_no_node_and_one_node(layout):
    assert arrange(Diagram((), ()), layout) == {}
    assert arrange(chained([], ends=["a"]), layout) == {"a": (0, 0)}


def test_layouts_do_not_depend_on_the_hash_seed():
    code = (
        "from tests.support.diagrams import *; from recap.export.diagram import *; import sys;"
        "d = random_diagram(3, 12); print(to_svg(d), arrange(d, 'force'));"
        "assert 'PySide6' not in sys.modules"
    )
    first, second = (
        subprocess.check_output(
            [sys.executable, "-c", code], env=os.environ | {"PYTHONHASHSEED": n}
        )
        for n in "12"
    )
    assert first == second


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("seed", range(10))
def test_known_nodes_stay_and_new_ones_find_room(seed, layout):
    earlier = arrange(random_diagram(seed), layout)
    positions = arrange(random_diagram(seed, paths=9), layout, earlier)
    assert earlier.items() <= positions.items()
    for node in positions.keys() - earlier.keys():
        assert all(dist(positions[node], at) > 50 for n, at in positions.items() if n != node)


def test_paths_that_arrive_after_the_ends_get_the_usual_layout():
    diagram = random_diagram(0)
    assert arrange(diagram, earlier=arrange(chained([]))) == arrange(diagram)


def test_expanded_neighbours_appear_near_their_node():
    chains = ["apqb", "arsb"]
    earlier = arrange(chained(chains)) | {"p": (-900.0, 700.0)}
    positions = arrange(chained(chains, extra=["p1", "p2", "p3", "p4"]), earlier=earlier)
    assert all(50 < dist(positions[node], positions["p"]) < 220 for node in "1234")
