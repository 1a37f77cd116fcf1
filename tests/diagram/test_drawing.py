import random
from itertools import combinations, pairwise

import numpy as np
import pytest

from recap.export.diagram import Diagram, Fact, Node, arrange, diagram_of, to_svg
from recap.export.diagram.colours import MARKERS, markers_of
from recap.export.diagram.drawing import Drawing, fitting_scale
from recap.export.diagram.geometry import along
from recap.export.diagram.model import merged
from recap.export.diagram.wording import NODE_FONT, estimate, link_wordings, wrapped
from recap.model.facts import Edge
from tests.support.diagrams import PREDICATES, chained, random_diagram

ROOM = 700 + 370j


def fitted(diagram, layout="layered", zoom=1):
    positions = arrange(diagram, layout)
    return Drawing(diagram, positions, zoom * fitting_scale(positions, ROOM), ROOM)


def assert_nothing_overlaps(labels, dots=()):
    boxes = [*(label.box for label in labels.values()), *dots]
    for a, b in combinations(boxes, 2):
        across = min(a.right, b.right) - max(a.left, b.left)
        down = min(a.bottom, b.bottom) - max(a.top, b.top)
        assert min(across, down) <= 1e-6


def assert_links_miss_other_nodes(drawing):
    for link, controls in drawing.curves.items():
        points = along(controls, np.linspace(0, 1, 300))
        for node, dot in drawing.dots.items():
            if node.id not in (link.source, link.target):
                assert np.abs(points - dot.centre).min() > dot.width / 2 + 1


@pytest.mark.parametrize("layout", ["layered", "force"])
@pytest.mark.parametrize("k", [3, 4])
def test_five_paths_show_every_label_at_the_default_size(k, layout):
    for seed in range(40):
        diagram = random_diagram(seed, k=k)
        drawing = fitted(diagram, layout)
        assert drawing.labels.keys() == {*diagram.nodes, *diagram.links}, seed
        assert_nothing_overlaps(drawing.labels, drawing.dots.values())
        assert_links_miss_other_nodes(drawing)
        boxes = np.array([label.box for label in drawing.labels.values()])
        assert (boxes[:, 2:].max(axis=0) - boxes[:, :2].min(axis=0) <= (700.01, 370.01)).all()


def test_links_bend_round_nodes_in_their_way():
    diagram = chained(["apb", "ab", "aqprb", "aqrb"])
    cross = {"a": (0, 0), "p": (200, 0), "b": (400, 0), "q": (200, -90), "r": (200, 90)}
    assert_links_miss_other_nodes(Drawing(diagram, cross))


def test_a_large_diagram_hides_labels_until_zoom_or_hover():
    diagram = random_diagram(1, paths=52, pool=95)
    drawing = fitted(diagram)
    assert_nothing_overlaps(drawing.labels, drawing.dots.values())
    assert all(node in drawing.labels for node in diagram.nodes if node.end)
    hidden = [link for link in diagram.links if link not in drawing.labels]
    assert len(hidden) > 50
    for link in hidden[::4]:
        revealed = drawing.labeller.reveal([link], drawing.labels)
        assert link in revealed
        assert_nothing_overlaps(revealed)
    assert len(fitted(diagram, zoom=6).labels) > 3 * len(drawing.labels)


def test_arrowheads_point_at_the_objects_of_facts():
    drawing = Drawing(chained(["ap", "bp", "pb"]), {"a": (0, 0), "p": (200, 0), "b": (400, 0)})
    one_way, both_ways = (
        sorted((round(tip.real), tip.real > base.real) for tip, base in arrows)
        for arrows in drawing.arrows.values()
    )
    assert one_way == [(189, True)]
    assert both_ways == [(211, False), (383, True)]


def test_facts_in_both_directions_carry_their_own_arrows():
    facts = [("child", True), ("parent", False), ("spouse", True), ("spouse", False), ("x", True)]
    wording = link_wordings(tuple(Fact(text, text, way) for text, way in facts), estimate)[0]
    assert wording.lines == (("child", (1,)), ("parent", (-1,)), ("spouse +1", (-1, 1)))


def test_a_label_cut_short_keeps_both_directions():
    facts = tuple(Fact(text, text, text != "d") for text in "abcd")
    assert link_wordings(facts, estimate)[0].lines == (("a", (1,)), ("d", (-1,)), ("b +1", (1,)))


def test_long_names_wrap_and_then_elide():
    def wrap(text):
        return wrapped(text, 120, 2, NODE_FONT, lambda text, _: 10 * len(text))

    assert wrap("Thea von Harbou") == ["Thea von", "Harbou"]
    assert wrap("University of California, Berkeley") == ["University", "of Californ…"]
    assert wrap("東" * 500) == ["東" * 11, "東" * 11 + "…"]
    assert wrap("") == [""]


def test_types_keep_their_markers_while_there_are_enough():
    def typed(*kinds):
        return Diagram(tuple(Node(kind, kind, kind) for kind in kinds), ())

    first = markers_of(typed("Person", "Film"))
    assert markers_of(typed("City", "Film"), first) == {"Person": 0, "Film": 1, "City": 2}
    full = markers_of(typed(*map(str, range(MARKERS + 3))))
    assert sorted(full.values()) == list(range(MARKERS))
    assert markers_of(typed("0", "new"), full)["new"] == 1


def test_the_leaves_of_a_wide_tree_are_listed_beside_it():
    drawing = fitted(chained([("a", f"Leaf number {n}") for n in range(20)], ends=["a"]))
    for node, dot in list(drawing.dots.items())[1:]:
        box = drawing.labels[node].box
        assert box.left > dot.right
        assert box.centre.imag == pytest.approx(dot.centre.imag)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(40))
def test_any_graph_can_be_drawn_anywhere(seed):
    """With loops, islands, any number of ends, nodes on top of each other and little room."""
    rng = random.Random(seed)
    ids = [str(number) for number in range(rng.randint(1, 24))]
    links = [rng.choices(ids, k=2) for _ in range(rng.randint(0, 45))]
    diagram = chained([], ends=ids[: rng.randint(0, 10)], extra=links)
    earlier = {node: (rng.choice([0, 300]), 0) for node in ids if rng.random() < seed % 3 / 3}
    positions = arrange(diagram, rng.choice(["layered", "force"]), earlier)
    room = rng.choice([ROOM, 100 + 50j])
    drawing = Drawing(diagram, positions, fitting_scale(positions, room), room)
    assert all(np.isfinite(controls).all() for controls in drawing.curves.values())
    assert_nothing_overlaps(drawing.labels)
    assert "nan" not in to_svg(diagram, positions)


@pytest.mark.parametrize("links", range(5, 15))
def test_one_long_chain_shows_every_label(links):
    chain = ["a", *(f"Thea von Harbou {number}" for number in range(links - 1)), "b"]
    edges = [Edge(s, "birth place", o) for s, o in pairwise(chain)]
    drawing = fitted(diagram_of(edges, ends=["a", "b"], label=str, chains=[chain]))
    assert len(drawing.labels) == 2 * links + 1


@pytest.mark.parametrize("paths", [12, 18, 24])
def test_a_wide_fan_is_a_list_in_which_nearly_every_link_has_its_label(paths):
    chance, stops = random.Random(paths), [f"Entity number {n}" for n in range(paths)]
    chains = [("a", "b"), *(("a", stop, "b") for stop in stops)]
    edges = [
        Edge(subject, predicate, value)
        for chain in chains
        for subject, value in pairwise(chain)
        for predicate in chance.sample(PREDICATES, chance.randint(1, 3))
    ]
    diagram = diagram_of(edges, ends=["a", "b"], label=str, chains=chains)
    positions, room = arrange(diagram), 960 + 400j
    drawing = Drawing(diagram, positions, fitting_scale(positions, room), room)
    assert {*diagram.nodes, diagram.links[0]} <= drawing.labels.keys()
    assert sum(link in drawing.labels for link in diagram.links) > 0.9 * len(diagram.links)
    assert_nothing_overlaps(drawing.labels, drawing.dots.values())


@pytest.mark.parametrize("seed", range(4))
def test_the_direct_link_has_its_label_in_any_crowd(seed):
    crowd = random_diagram(seed, paths=25, pool=38)
    diagram = merged(chained(["ab"]), crowd)
    assert diagram.links[0] in fitted(diagram).labels
