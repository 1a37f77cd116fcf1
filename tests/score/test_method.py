"""The score against its definition, and what an analyst would expect of it."""

import math
import random
from itertools import combinations, pairwise

import pytest

import recap
from recap.score import connection, ground, likeness, walks
from tests.score.support import ByHand, opened, score
from tests.support.graphs import EX, random_edges, write_graph


def random_case(seed, folder):
    edges = random_edges(seed, entities=8 + 3 * seed, edges=20 + 4 * seed)
    entities = sorted({entity for edge in edges for entity in edge[::2]})
    pairs = random.Random(seed).sample(list(combinations(entities, 2)), 6)
    return edges, pairs, recap.open_graph(write_graph(folder / "g.nt", edges), cache=False)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("reach", [40, 10_000])
def test_score_and_shares_equal_the_definition(tmp_path, monkeypatch, seed, reach):
    monkeypatch.setattr(walks, "REACH", reach)
    edges, pairs, graph = random_case(seed, tmp_path)
    by_hand = ByHand(edges, reach)
    met = [pair for pair in pairs if by_hand.chains(*pair)]
    assert met
    for a, b in met:
        answer = graph.score(a, b, top=10_000)
        assert answer.score == pytest.approx(by_hand.score(a, b), abs=1e-9)
        total = by_hand.evidence(a, b)
        expected = {chain: weight / total for chain, weight in by_hand.chains(a, b).items()}
        shares = {path.nodes: path.share for path in answer.paths}
        assert shares.keys() <= expected.keys()
        assert {c: shares.get(c, 0) for c in expected} == pytest.approx(expected, abs=2e-3)
        assert list(shares.values()) == sorted(shares.values(), reverse=True)
        assert {edge for path in answer.paths for link in path.links for edge in link} <= {*edges}


@pytest.mark.parametrize("seed", range(4))
def test_it_is_the_same_either_way_round_and_under_an_ample_budget(tmp_path, seed):
    _, pairs, graph = random_case(seed, tmp_path)
    for a, b in pairs:
        forth, back = graph.score(a, b), graph.score(b, a)
        assert 0 < forth.score == back.score == graph.score(a, b, top=1).score < 1
        assert [(p.nodes, p.share) for p in forth.paths] == [
            (p.nodes[::-1], p.share) for p in back.paths
        ]
        assert graph.score(a, b, budget=10_000) == forth


def test_it_falls_along_a_chain(tmp_path):
    graph = opened(tmp_path, ", ".join(f"n{n} next n{n + 1}" for n in range(8)))
    scores = [score(graph, "n0", f"n{n}") for n in range(8)]
    assert scores[0] == 1 and scores[1] > 0.8
    assert all(nearer > further for nearer, further in pairwise(scores))
    assert [len(graph.score(EX + "n0", EX + end).paths) for end in ("n6", "n7")] == [1, 0]


def test_more_shared_neighbours_count_for_more(tmp_path):
    facts = [f"{end} knows x{n}" for end in "ab" for n in range(3)]
    facts += ["c knows x0", "c knows y", "c knows z"]
    graph = opened(tmp_path, ", ".join(facts))
    assert score(graph, "a", "b") > score(graph, "a", "c")


def test_a_hub_counts_for_less(tmp_path):
    crowd = ", ".join(f"n{n} in city" for n in range(300))
    graph = opened(tmp_path, f"a in club, b in club, {crowd}")
    assert score(graph, "a", "b") > 0.7 > 0.4 > score(graph, "n1", "n2")


def test_a_rare_predicate_counts_for_more(tmp_path):
    graph = opened(tmp_path, "a married b, " + ", ".join(f"a knows n{n}" for n in range(9)))
    assert score(graph, "a", "b") > score(graph, "a", "n0")


def test_shared_types_count_but_never_make_a_path(tmp_path):
    graph = opened(tmp_path, "a p x, b q x, c r x, d s y, e t z", "a Firm, b Firm, c Town, d Firm")
    assert score(graph, "a", "b") > score(graph, "a", "c")
    alike, apart = graph.score(EX + "a", EX + "d"), graph.score(EX + "a", EX + "e")
    assert 0 < alike.score < 0.3 and not alike.paths and alike.shared_types == (EX + "Firm",)
    assert (alike.reading, alike.likeness_share) == ("alike, but with no close connection", 1)
    assert (apart.score, apart.reading, apart.complete) == (0, "no close connection", True)


def test_an_entity_with_no_link_scores_by_its_types(tmp_path):
    graph = opened(tmp_path, "a p b", "a Firm, lone Firm, other Town")
    assert score(graph, "lone", "a") > score(graph, "lone", "other") == 0


def test_the_way_round_of_an_undirected_row_does_not_matter(tmp_path):
    def scored(rows):
        (tmp_path / "g.csv").write_text("source,target\n" + rows.replace(" ", "\n"))
        return recap.open_graph(tmp_path / "g.csv", cache=False).score("Ann", "Cy").score

    assert scored("Ann,Bo Bo,Cy Bo,Di") == scored("Ann,Bo Cy,Bo Di,Bo")


def test_only_the_edges_that_the_question_admits_count(tmp_path):
    graph = opened(tmp_path, "a married b, a in town, b in town")
    assert score(graph, "a", "b") > score(graph, "a", "b", ignore=[EX + "married"])


def test_a_path_of_three_links_between_hubs_never_scores_nothing(tmp_path, monkeypatch):
    monkeypatch.setattr(walks, "REACH", 4)
    crowds = [f"{hub}{n} in {hub}" for hub in "xy" for n in range(8)]
    graph = opened(tmp_path, ", ".join(["a p x", "x q y", "x r y", "y s b", *crowds]))
    answer = graph.score(EX + "b", EX + "a")
    root = math.sqrt(4 * 0.5**3 / (10 * 10))
    assert answer.score == pytest.approx(root / (root + 0.1))
    (path,) = answer.paths
    assert path.nodes == tuple(EX + name for name in "byxa") and len(path.links[1]) == 2


def test_two_entities_too_large_to_leave_are_scored_by_their_shortest_paths(tmp_path, monkeypatch):
    for module in (connection, ground, likeness, walks):
        monkeypatch.setattr(module, "MOST_NEIGHBOURS", 5)
    facts = [
        f"n{n} in {hub}" for hub, first in (("a", 0), ("b", 6)) for n in range(first, first + 8)
    ]
    graph = opened(tmp_path, ", ".join(facts))
    answer = graph.score(EX + "a", EX + "b")
    root = math.sqrt(2 * 3 * 0.5**2 / 2 / 5)
    assert answer.complete and answer.score == pytest.approx(root / (root + 0.1))
    assert [path.share for path in answer.paths] == [0.5, 0.5]
    assert graph.score(EX + "a", EX + "b", budget=1000) == answer


def test_millions_of_equal_paths_are_not_listed(tmp_path):
    facts = [f"{end} has {end}{n}, {end}{n} in hub" for end in "ab" for n in range(3000)]
    answer = opened(tmp_path, ", ".join(facts)).score(EX + "a", EX + "b")
    assert answer.complete and [len(path) for path in answer.paths] == [4] * 5


@pytest.mark.parametrize("wrong", [{"top": 0}, {"top": 1.5}, {"budget": 0}])
def test_bad_numbers_are_refused(tmp_path, wrong):
    with pytest.raises(recap.UsageError, match="whole number"):
        score(opened(tmp_path, "a p b"), "a", "b", **wrong)
