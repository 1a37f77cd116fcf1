import json
import re

import pytest

import recap
from recap.e4d import remote
from recap.model.facts import Edge
from tests.support.graphs import EX, edge_lists, ends_of, networkx_paths, random_edges, write_graph

NOISE = f"""
<{EX}n1> <{EX}p0> _:blank . _:blank <{EX}p0> <{EX}é8> . <{EX}n1> <{EX}p0> <{EX}n1> .
<{EX}n1> <{EX}p0> "same" . <{EX}é8> <{EX}p0> "same" . <{EX}n3> <{EX}p0> "same" .
<{EX}n1> a <{EX}Kind> . <{EX}é8> a <{EX}Kind> .
<{EX}n1> <http://www.w3.org/2002/07/owl#differentFrom> <{EX}é8> .
"""


def walking(url):
    """As stored, or for its blank node it would be read whole."""
    return recap.open_graph(url, as_stored=True)


@pytest.fixture
def graphs(tmp_path, serve):
    def make(edges):
        file = write_graph(tmp_path / "g.ttl", edges, NOISE)
        return recap.open_graph(file, as_stored=True), serve(file)

    return make


@pytest.mark.parametrize("seed", range(3))
def test_an_endpoint_gives_the_same_paths_in_the_same_order(seed, graphs):
    edges = random_edges(seed)
    local, url = graphs(edges)
    ends, endpoint = ends_of(edges), walking(url)
    for k in range(1, 7):
        paths = endpoint.paths(*ends, k=k)
        assert paths.complete
        assert list(paths) == list(local.paths(*ends, k=k))
        assert set(edge_lists(paths)) == networkx_paths(edges, *ends, k)
    for limits in (
        {"avoid": [EX + "n3"]},
        {"via": EX + "n3"},
        {"max_degree": 4},
        {"ignore": [EX + "p1"]},
        {"allow": [EX + "p1", EX + "p2"]},
        {"follow": ["rdf:type"]},
        {"ignore": [EX]},
    ):
        assert list(endpoint.paths(*ends, k=5, **limits)) == list(local.paths(*ends, k=5, **limits))


@pytest.mark.parametrize("cap", [7, 20])
def test_a_row_cap_without_a_header_loses_nothing(cap, graphs, proxy):
    edges = random_edges(4, edges=36)
    local, url = graphs(edges)
    capped = proxy(url, lambda request: request.forwarded(most_rows=cap))
    paths = walking(capped.url).paths(*ends_of(edges), k=4)
    assert paths.complete
    assert list(paths) == list(local.paths(*ends_of(edges), k=4))
    assert any("MD5" in request.query for request in capped.requests)


@pytest.mark.parametrize("k", [3, 5])
def test_queries_that_time_out_are_split_until_they_fit(k, graphs, proxy):
    edges = random_edges(5, edges=20)
    local, url = graphs(edges)

    def qlever(request):
        if "?p2" in request.query or "?middle" in request.query:
            return 429, {}, json.dumps({"exception": "Operation timed out"}).encode()
        return request.forwarded()

    front = proxy(url, qlever)
    paths = walking(front.url).paths(*ends_of(edges), k=k)
    assert paths.complete
    assert list(paths) == list(local.paths(*ends_of(edges), k=k))
    first_heavy = next(request.query for request in front.requests if "?p2" in request.query)
    assert [request.query for request in front.requests].count(first_heavy) == 1


def test_a_hub_is_not_downloaded_when_the_other_end_is_small(graphs, proxy, monkeypatch):
    monkeypatch.setattr(remote, "_HUB", 100)
    edges = random_edges(6)
    small, hub = ends_of(edges)
    edges += [Edge(f"{EX}fan{number}", EX + "p0", hub) for number in range(300)]
    local, url = graphs(edges)
    sent = []
    front = proxy(url, lambda request: sent.append(answer := request.forwarded()) or answer)
    assert list(walking(front.url).paths(hub, small, k=4)) == list(local.paths(hub, small, k=4))
    assert not any(b"fan" in body for *_, body in sent)
    assert not any("?middle" in request.query for request in front.requests)


def test_malformed_iris_in_an_answer_do_not_break_later_queries(graphs, proxy):
    edges = random_edges(0)
    local, url = graphs(edges)

    def spoil(request):
        status, headers, body = request.forwarded()
        return status, headers, body.replace(b"/n3", b"/n3> } bad {|")

    front = proxy(url, spoil)
    explanation = walking(front.url).explain(*ends_of(edges), top=50)
    assert explanation.found == len(local.paths(*ends_of(edges)))
    assert EX + "n3> } bad {|" in explanation.nodes
    assert not any(re.search("bad", request.query) for request in front.requests)


def test_the_path_limit_holds_on_an_endpoint(graphs):
    edges = random_edges(0)
    _, url = graphs(edges)
    paths = walking(url).paths(*ends_of(edges), k=5, max_paths=12)
    assert (len(paths), paths.complete) == (12, False)
    assert "`max_paths`" in paths.warnings[0]


def test_counts_equal_pairs_tsv_on_virtuoso(virtuoso, pairs):
    with recap.open_graph(virtuoso) as graph:
        for first, last, counts in pairs:
            for k in (1, 2, 3):
                paths = graph.paths(first, last, k=k)
                assert (len(paths), paths.complete) == (counts[k], True), (first, last, k)


def test_france_to_paris_is_exact_through_virtuosos_row_cap(virtuoso, dbpedia):
    ends = "dbr:France", "dbr:Paris"
    paths = recap.open_graph(virtuoso, timeout=170).paths(*ends, k=4)
    assert (len(paths), paths.complete) == (155_184, True)
    assert paths.matrix.distinct_edges() == dbpedia.paths(*ends, k=4).matrix.distinct_edges()
