"""The paper's scores and strategies, against their definitions written the slow way."""

import itertools
import math
from collections import Counter

import pytest

import recap
from tests.support.graphs import EX, ends_of, parse_edges, random_edges, write_graph


@pytest.fixture
def ask(tmp_path):
    def explain(edges, **choices):
        graph = recap.open_graph(write_graph(tmp_path / "g.nt", edges), cache=False)
        return graph.explain(*ends_of(edges), **choices)

    return explain


def pfitf(path, edges):
    def score(s, p, o):
        outgoing = [edge.predicate for edge in edges if edge.subject == s]
        incoming = [edge.predicate for edge in edges if edge.object == o]
        itf = math.log(len(edges) / sum(edge.predicate == p for edge in edges))
        return (outgoing.count(p) / len(outgoing) + incoming.count(p) / len(incoming)) * itf / 2

    return sum(score(*edge) for edge in path.edges) / len(path)


def diverse(paths, spread):
    labels = {path.edges: {edge.predicate for edge in path.edges} for path in paths}
    diversity = {
        (a, b): 1 - len(labels[a] & labels[b]) / len(labels[a] | labels[b])
        for a, b in itertools.combinations(labels, 2)
    }
    least = max(diversity.values()) - spread - 1e-9
    return {path for pair, value in diversity.items() if value >= least for path in pair}


def edge_sets(explanation):
    return {path.edges for path in explanation.paths}


def test_a_score_worked_by_hand(ask):
    # Of 3 edges, p has 2. a sends only p; z receives one p and one q.
    answer = ask(parse_edges("a p m, m q z, a p z"), strategy="list")
    two_links = ((1 + 1) * math.log(3 / 2) / 2 + (1 + 1 / 2) * math.log(3) / 2) / 2
    assert [path.score for path in answer.paths] == pytest.approx(
        [two_links, (1 + 1 / 2) * math.log(3 / 2) / 2]
    )
    assert (answer.edges, answer.nodes) == ([], [EX + "a", EX + "z"])


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("reference", ["paths", "graph"])
def test_pfitf_under_both_references(ask, seed, reference):
    edges = random_edges(seed, entities=10, edges=34, predicates=4)
    answer = ask(edges, strategy="all", reference=reference)
    counted = edges if reference == "graph" else answer.edges
    scores = [path.score for path in answer.paths]
    assert scores == pytest.approx([pfitf(path, counted) for path in answer.paths])
    assert scores == sorted(scores, reverse=True)
    assert set(answer.edges) == {edge for path in answer.paths for edge in path.edges}


@pytest.mark.parametrize("seed", range(20))
def test_the_selecting_strategies(ask, seed):
    edges = random_edges(seed, entities=8, edges=20, predicates=2 + seed % 6)
    if seed % 2:  # Every path then shares a predicate, so no two are wholly different.
        edges += parse_edges(f"a p0 {ends_of(edges)[0].removeprefix(EX)}")
    every = ask(edges, strategy="all", k=5)
    spread = (0, 0.1, 0.25, 0.5)[seed % 4]

    def chosen(strategy):
        return edge_sets(every.refine(strategy=strategy, top=3, diversity=spread))

    assert chosen("top-paths") == {path.edges for path in every.paths[:3]}
    assert chosen("diverse") == diverse(every.paths, spread)
    counts = Counter(path.pattern for path in every.paths)
    rarest = sorted(counts, key=counts.get)[:3]
    assert chosen("top-patterns") == {p.edges for p in every.paths if p.pattern in rarest}
    assert chosen("paths-diverse") == chosen("top-paths") | chosen("diverse")
    assert chosen("patterns-diverse") == chosen("top-patterns") | chosen("diverse")
    assert {pattern.roles: pattern.score for pattern in every.patterns} == pytest.approx(
        {pattern: math.log(len(counts) / count) for pattern, count in counts.items()}
    )


def summary(answer):
    return answer.found, answer.edges, [(p.edges, p.score, p.sentence) for p in answer.paths]


@pytest.mark.parametrize("strategy", recap.config.STRATEGIES)
@pytest.mark.parametrize("reference", ["paths", "graph"])
def test_a_file_and_an_endpoint_agree_exactly(strategy, reference, plain_demo_file, demo_endpoint):
    question = {"strategy": strategy, "reference": reference}
    local, remote = (
        recap.open_graph(graph).explain("Fritz Lang", "Thea von Harbou", **question)
        for graph in (plain_demo_file, demo_endpoint)
    )
    assert summary(remote) == summary(local)


def test_the_file_and_virtuoso_agree_exactly(dbpedia, virtuoso, pairs):
    with recap.open_graph(virtuoso) as endpoint:
        for first, last, _ in pairs[::4] + pairs[26:27]:
            local, remote = dbpedia.explain(first, last), endpoint.explain(first, last)
            assert remote.complete
            assert [(p.edges, p.score) for p in remote.paths] == [
                (p.edges, p.score) for p in local.paths
            ]
            assert remote.evidence.scores.tolist() == local.evidence.scores.tolist()
