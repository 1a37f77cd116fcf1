"""The array join and the endpoint queries, against a SPARQL engine and networkx."""

import random
import threading
from itertools import product

import networkx as nx
import pyoxigraph as ox
import pytest

import recap
from recap.model.facts import is_blank
from recap.similar import join, local, outline, probing, remote, search
from recap.similar.pattern import links_of
from recap.similar.query import pair_query

X = "http://x.example/"
TYPE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"


def write(path, triples, more=""):
    path.write_text("".join(f"<{s}> <{p}> <{o}> .\n" for s, p, o in triples) + more)
    return path


def random_graph(seed, folder):
    """Dense enough for shared entities and parallel facts, with loops, literals and blank nodes."""
    rng = random.Random(seed)
    nodes = [f"{X}n{i}" for i in range(rng.randint(8, 22))]
    predicates = [f"{X}p{i}" for i in range(rng.randint(1, 4))]
    edges = {
        (rng.choice(nodes), rng.choice(predicates), rng.choice(nodes[: rng.choice([3, 99])]))
        for _ in range(rng.randint(20, 80))
    }
    types = {(node, TYPE, X + "Even") for node in nodes[::2]}
    noise = "".join(f'<{n}> <{X}p0> "text" .\n<{n}> <{X}p0> _:b .\n' for n in nodes[:6])
    file = write(folder / "random.nt", sorted(edges | types), noise)
    store = ox.Store()
    store.load(path=file)
    return rng, sorted((s, p, o) for s, p, o in edges if s != o), file, store


def question(rng, edges, graph):
    source, _, target = rng.choice(edges)
    target = rng.choice([target, *(o for _, _, o in edges[:9] if o != source)])
    strategy = rng.choice(["best", "top-paths"])
    explanation = graph.explain(source, target, k=rng.randint(1, 4), strategy=strategy)
    members = [node for node in explanation.nodes if not is_blank(node)]
    return explanation, {
        "keep": rng.choice([[], [], [rng.choice(members)]]),
        "types": rng.choice([{}, {}, {rng.choice(members): X + "Even"}]),
        "at_least": rng.choice([0, 1, 5]),
        "top": rng.choice([1, 3, 500]),
    }


def answers(store, query, example):
    pairs = {(row["source"].value, row["target"].value) for row in store.query(query)}
    return {pair for pair in pairs if set(pair) != set(example)}


def assert_true_answers(answer, store, edges):
    expected = answers(store, answer.query, answer.entities)
    assert {pair.entities for pair in answer.pairs} <= expected
    assert len({frozenset(pair.entities) for pair in answer.pairs}) == len(answer.pairs)
    for pair in answer.pairs:
        assert len(set(pair.entities)) == 2
        assert {edge for edge in pair.edges if not is_blank(edge.object)} <= set(edges)
        assert set(answer.pattern.kept) <= set(pair.matches)
        assert answer.sentences(pair)
    return {frozenset(pair) for pair in expected}


@pytest.mark.parametrize("seed", range(40))
def test_pairs_are_the_top_answers_of_the_shown_query(seed, tmp_path, monkeypatch):
    monkeypatch.setattr(join, "_ROWS_AT_ONCE", 50)
    rng, edges, file, store = random_graph(seed, tmp_path)
    links = [*(edge[::2] for edge in edges), *((f"{X}n{n}", "_:b") for n in range(6))]
    rank = nx.pagerank(nx.DiGraph(links), tol=1e-13, max_iter=1000)
    with recap.open_graph(file) as graph:
        for _ in range(4):
            explanation, choices = question(rng, edges, graph)
            answer = graph.similar(explanation, **choices)
            assert answer.complete
            assert bool(answer.query) == bool(explanation.found)
            if answer.query:
                expected = assert_true_answers(answer, store, edges)
                scores = sorted(((rank[a] + rank[b]) / 2 for a, b in expected), reverse=True)
                got = [pair.score for pair in answer.pairs]
                assert got == pytest.approx(scores[: choices["top"]], abs=1e-8)
                everything = graph.similar(explanation, **choices | {"top": 500})
                assert answer.pairs == everything.pairs[: choices["top"]]


def put_back(pattern):
    """The kept conditions with one dropped one, for each that then lies on a whole path."""
    return [
        more
        for condition in pattern.dropped
        if (more := (*pattern.kept, condition))
        if any(condition in sum(ls, ()) for c in pattern.chains if all(ls := links_of(c, more)))
    ]


@pytest.mark.parametrize("seed", range(15))
def test_nothing_is_dropped_needlessly(seed, tmp_path):
    rng, edges, file, store = random_graph(seed, tmp_path)
    with recap.open_graph(file) as graph:
        examples = product((5, 40), rng.sample(edges, 8))
        tried = (graph.similar(*e[::2], k=3, at_least=n, top=n) for n, e in examples)
        answer = next(answer for answer in tried if put_back(answer.pattern))
    for more in put_back(answer.pattern):
        found = answers(store, pair_query(answer.pattern, more), answer.entities)
        assert len({frozenset(pair) for pair in found}) < len(answer.pairs)


@pytest.mark.parametrize("seed", range(5))
def test_an_endpoint_agrees_with_the_file(seed, tmp_path, serve, monkeypatch):
    if seed % 2:  # So that each short cut proves too short.
        monkeypatch.setattr(outline, "MOST_SIZED", 2)
        monkeypatch.setattr(probing, "_MOST_WAYS", 2)
        monkeypatch.setattr(remote, "_MOST_CHECKED", 3)
    rng, edges, file, store = random_graph(seed, tmp_path)
    # Or for its blank nodes the endpoint would be read whole, and sent no query.
    opening = {"as_stored": True}
    with (
        recap.open_graph(file, **opening) as graph,
        recap.open_graph(serve(file), **opening) as endpoint,
    ):
        for _ in range(4):
            explanation, choices = question(rng, edges, graph)
            expected = graph.similar(explanation, **choices)
            whole = endpoint.similar(explanation, **choices)
            assert (whole.query, whole.pairs) == (expected.query, expected.pairs)
            with monkeypatch.context() as patch:
                patch.setattr(search, "SMALL_GRAPH", 1)
                queried = endpoint.similar(explanation, **choices)
            assert queried.complete, queried.warnings
            assert (queried.query, len(queried.pairs)) == (expected.query, len(expected.pairs))
            if queried.pairs:
                pairs = assert_true_answers(queried, store, edges)
                links = nx.DiGraph([edge[::2] for edge in edges]).in_degree
                scores = sorted(((links[a] + links[b]) / 2 for a, b in pairs), reverse=True)
                assert [pair.score for pair in queried.pairs] == scores[: choices["top"]]
                assert "estimate" in queried.warnings[-1]


@pytest.fixture
def hub(tmp_path):
    """3,000 people born in one place: 9 million matching pairs, nearly all tied."""
    people = [(f"{X}n{i}", X + "bornIn", X + "Hub") for i in range(3000)]
    fans = [(f"{X}fan{i}", X + "likes", f"{X}n{2999 - i % 2}") for i in range(3)]
    return write(tmp_path / "hub.nt", people + fans)


def test_a_hub_is_ranked_exactly_without_listing_its_pairs(hub, monkeypatch):
    monkeypatch.setattr(local, "MOST_ROWS", 100_000)
    with recap.open_graph(hub) as graph:
        answer = graph.similar(X + "n0", X + "n1", k=2)
    assert answer.complete
    assert answer.pairs[0].entities == (X + "n2999", X + "n2998")
    assert len(answer.pairs) == 5


def test_too_much_work_is_a_stated_sample(hub, monkeypatch):
    monkeypatch.setattr(local, "MOST_ROWS", 10_000)
    with recap.open_graph(hub) as graph:
        answer = graph.similar(X + "n0", X + "n1", k=2, top=20_000, at_least=0)
    assert not answer.complete
    assert "sample" in answer.warnings[0]


def test_a_cancelled_question_is_partial(hub):
    cancel = threading.Event()
    with recap.open_graph(hub) as graph:
        explanation = graph.explain(X + "n0", X + "n1", k=2)
        cancel.set()
        answer = graph.similar(explanation, cancel=cancel)
    assert not answer.complete
    assert "cancelled" in answer.warnings[0]


def test_an_endpoint_says_when_it_ranked_a_sample(hub, serve, monkeypatch):
    monkeypatch.setattr(search, "SMALL_GRAPH", 1)
    with recap.open_graph(serve(hub)) as graph:
        answer = graph.similar(X + "n0", X + "n1", k=2, sample=100)
    assert len(answer.pairs) == 5
    assert not answer.complete
    assert "more than 100 answers" in answer.warnings[0]


@pytest.mark.parametrize(
    "statement",
    [
        '<{}> <http://dbpedia.org/ontology/wikiPageRank> "{}" .',
        "<{}> <http://purl.org/voc/vrank#hasRank> [ <http://purl.org/voc/vrank#rankValue> {} ] .",
    ],
)
def test_published_ranks_are_used(statement, tmp_path, serve, monkeypatch, large):
    monkeypatch.setattr(search, "SMALL_GRAPH", 1)
    couples = [(f"{X}a{i}", X + "spouse", f"{X}b{i}") for i in range(8)]
    ranks = [statement.format(f"{X}{side}{i}", 2.5 * i) for i in range(8) for side in "ab"]
    with recap.open_graph(serve(write(tmp_path / "g.ttl", couples, "\n".join(ranks)))) as graph:
        answer = graph.similar(X + "a7", X + "b7", top=2)
    assert answer.ranking == "published"
    assert [(p.entities[0], p.score) for p in answer.pairs] == [(X + "a6", 15), (X + "a5", 12.5)]
