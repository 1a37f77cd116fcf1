import networkx as nx
import pytest

import recap
from recap.model.text import readable
from tests.support.graphs import EX, ends_of, multigraph, parse_edges, random_edges, write_graph
from tests.support.servers import shared_file

CROWD = ", ".join(f"fan{number} lives hub" for number in range(600))


@pytest.fixture
def graph_of(tmp_path):
    def make(edges, extra=""):
        edges = parse_edges(edges) if isinstance(edges, str) else edges
        return recap.open_graph(write_graph(tmp_path / "g.ttl", edges, extra), cache=False)

    return make


def inner_names(answer):
    return [" ".join(map(readable, path.nodes[1:-1])) for path in answer.paths]


def test_a_direct_link_comes_first_and_a_hub_last(graph_of):
    graph = graph_of(f"a lives hub, z lives hub, a x m, m y n, n w z, a q s, s q z, a r z, {CROWD}")
    answer = graph.explain("a", "z")
    assert inner_names(answer) == ["", "s", "m n", "hub"]
    assert "hub has 602 neighbours" in answer.paths[-1].reason
    assert inner_names(graph.explain("a", "z", top=1)) == [""]


def test_a_new_kind_of_path_beats_another_of_the_same(graph_of):
    films = ", ".join(f"f{n} director a, f{n} writer z" for n in range(3))
    answer = graph_of(f"{films}, a employer u, z employer u, x employer u").explain("a", "z", top=3)
    assert inner_names(answer) == ["f0", "u", "f1"]


def test_parallel_facts_share_one_link(graph_of):
    answer = graph_of("M director a, M writer a, M writer z").explain("a", "z")
    assert (answer.found, len(answer.paths)) == (2, 1)
    assert len(answer.graph.edges[EX + "a", EX + "M"]["facts"]) == 2
    assert answer.sentences == ["The director and writer of M is a, and the writer of M is z."]


@pytest.mark.parametrize("seed", range(15))
def test_best_is_true_small_and_never_repeats_its_entities(graph_of, seed):
    edges = random_edges(seed, edges=30)
    answer = graph_of(edges).explain(*ends_of(edges), k=4, top=8)
    visited = [frozenset(path.nodes) for path in answer.paths]
    scores = [path.score for path in answer.paths]
    assert 0 < len(set(visited)) == len(visited) <= 8
    assert scores == sorted(scores, reverse=True)
    assert {edge for path in answer.paths for edge in path.edges} <= set(answer.edges) <= set(edges)
    assert (len(answer.paths[0]) == 1) == multigraph(edges).has_edge(*ends_of(edges))


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("strategy", ["best", "all"])
def test_filters_equal_a_new_search_and_leave_nothing_dangling(graph_of, seed, strategy):
    edges = random_edges(seed, edges=34)
    graph = graph_of(edges, f"<{EX}n3> a <{EX}Place> .")
    first, last = ends_of(edges)
    every = graph.explain(first, last, k=4, strategy=strategy, details=True)
    for view, search in (
        ({"max_length": 2}, {"k": 2}),
        ({"max_degree": 5}, {"max_degree": 5}),
        ({"hidden_predicates": frozenset([EX + "p1"])}, {"ignore": [EX + "p1"]}),
        ({"hidden_entities": frozenset([EX + "n3", first])}, {"avoid": [EX + "n3"]}),
        ({"hidden_types": frozenset([EX + "Place"])}, {"avoid": [EX + "n3"]}),
    ):
        narrowed = every.refine(**view)
        expected = list(graph.paths(first, last, **{"k": 4} | search))
        assert list(every.evidence.paths.take(narrowed.passing)) == expected
        assert set(narrowed.edges) <= {edge for path in expected for edge in path.edges}
        assert all(n > 1 for node, n in narrowed.graph.degree if node not in (first, last))


@pytest.mark.parametrize("strategy", ["best", "top-paths"])
def test_feedback_moves_similar_paths(strategy):
    answer = recap.open_graph("demo").explain("Fritz Lang", "Thea von Harbou", strategy=strategy)

    def films(explanation):
        return sum("written" in text for text in explanation.sentences)

    film = next(p for p in answer.refine(strategy="best").paths if "written" in p.sentence)
    assert films(answer.refine(disliked=(film.steps,))) < films(answer.refine(liked=(film.steps,)))


def test_several_entities_share_a_connector_and_name_the_one_left_out(graph_of):
    pairwise = "a p x, x p b, b p y, y p c, a p w, w p c"
    answer = graph_of(f"{pairwise}, a q s, b q s, c q s, d p e").explain("a", "b", "c", "d")
    assert set(answer.nodes) == {EX + name for name in "abcds"}
    assert answer.unconnected == (EX + "d",)


@pytest.mark.parametrize("seed", range(15))
def test_several_entities_are_connected_when_they_can_be(graph_of, seed):
    edges = random_edges(seed, entities=30, edges=36)
    graph = multigraph(edges)
    entities = sorted(graph)[:5]
    answer = graph_of(edges).explain(*entities, k=3)
    near = nx.Graph(
        (one, other)
        for one in entities
        for other in nx.single_source_shortest_path_length(graph, one, 3).keys() & entities
    )
    reached = set(entities) - set(answer.unconnected)
    assert len(reached) >= max(map(len, nx.connected_components(near))) > 1
    assert nx.is_connected(answer.graph.subgraph(set(answer.nodes) - set(answer.unconnected)))
    assert len(answer.paths) < len(reached)


def test_wikidata_predicates_have_names():
    file = shared_file("data/wikidata.nt.gz")
    for lang, word in (("en", "occupation"), ("de", "Tätigkeit")):
        answer = recap.open_graph(file, lang=lang).explain("wd:Q1744", "wd:Q102341", k=2)
        assert word in " ".join(answer.sentences)
        assert not any(answer.label(edge.predicate)[1:].isdigit() for edge in answer.edges)


def test_a_hub_beside_many_of_the_entities_does_not_replace_their_own_links(graph_of):
    crowd = ", ".join(f"{name} job hub" for name in [*"abcde", *(f"x{n}" for n in range(300))])
    films = ", ".join(
        f"{one} in {one}{other}, {other} in {one}{other}" for one, other in ["ab", "bc", "cd"]
    )
    fans = ", ".join(f"f{n} likes {film}" for n in range(15) for film in ["ab", "bc", "cd"])
    answer = graph_of(f"{crowd}, {films}, {fans}").explain(*"abcde", k=2)
    assert {EX + film for film in ["ab", "bc", "cd"]} <= set(answer.nodes)
    assert sum(EX + "hub" in path.nodes for path in answer.paths) == 1  # Nothing else reaches e.


def test_more_results_add_to_the_tree_of_several_entities():
    tree = recap.open_graph("demo").explain("Fritz Lang", "Thea von Harbou", "Peter Lorre")
    assert tree.chosen == 2 == tree.refine(top=1).chosen
    sizes = []
    for top in (3, 6, 9):
        more = tree.refine(top=top)
        assert more.chosen == top and more.paths[:2] == tree.paths
        sizes.append(more.graph.number_of_edges())
    assert sizes[0] + 3 <= sizes[1] <= sizes[2] - 3


@pytest.mark.parametrize("seed", range(5))
def test_a_required_predicate_keeps_just_the_paths_that_use_it(graph_of, seed):
    edges = random_edges(seed, edges=34)
    every = graph_of(edges).explain(*ends_of(edges), k=4, strategy="list")
    wanted = {EX + "p0", EX + "p1"}
    expected = {path.steps for path in every.paths if wanted & {s.predicate for s in path.steps}}
    assert {path.steps for path in every.refine(required_predicates=wanted).paths} == expected
