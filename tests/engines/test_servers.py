"""What other tests rely on in `engine.serve`."""

import json
import urllib.error
import urllib.request
from urllib.parse import urlencode

import pytest

from tests.support.graphs import EX, parse_edges, write_graph

EVERYTHING = f"SELECT DISTINCT ?o {{ <{EX}a> ?p ?o }}"
ENDLESS = "?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l"


def ask(url, query, **parameters):
    form = urlencode({"query": query, **parameters})
    request = urllib.request.Request(
        f"{url}{'&' if '?' in url else '?'}{form}",
        headers={"Accept": "application/sparql-results+json"},
    )
    try:
        with urllib.request.urlopen(request) as response:
            return response.status, response.read().decode()
    except urllib.error.HTTPError as error:
        return error.code, error.read().decode()


def found(url, query=EVERYTHING, **parameters):
    rows = json.loads(ask(url, query, **parameters)[1])["results"]["bindings"]
    return sorted(row["o"]["value"].removeprefix(EX) for row in rows)


def test_datasets_stay_apart(engine, tmp_path):
    b, c = (write_graph(tmp_path / f"{o}.nt", parse_edges(f"a knows {o}")) for o in "bc")
    urls = engine.serve(b), engine.serve(c), engine.serve(b, c)
    assert list(map(found, urls)) == [["b"], ["c"], ["b", "c"]]
    assert engine.serve(b) == urls[0]


def test_named_graphs(engine, tmp_path):
    file = tmp_path / "graphs.trig"
    file.write_text(f"@prefix : <{EX}> . :a :p :b . :g {{ :a :p :c }} :h {{ :a :p :d }}")
    url = engine.serve(file)
    assert found(url) == (["b", "c", "d"] if engine.name in ("rdf4j", "virtuoso") else ["b"])
    assert found(url, f"SELECT ?o {{ GRAPH <{EX}h> {{ ?s ?p ?o }} }}") == ["d"]
    assert found(url, **{"default-graph-uri": EX + "g"}) == ["c"]


@pytest.mark.parametrize(
    ("name", "words"), [("rdf4j", "MALFORMED QUERY: "), ("jena", "Parse error: ")]
)
def test_a_syntax_error(engines, demo_file, name, words):
    status, body = ask(engines[name].serve(demo_file), "SELECT ?s { ?s")
    assert status == 400 and body.startswith(words)


@pytest.mark.parametrize(
    ("name", "reply"), [("rdf4j", (200, "")), ("jena", (503, "Query timed out"))]
)
def test_a_timeout_before_the_first_row(engines, demo_file, name, reply):
    query = f"SELECT ?a {{ {ENDLESS} FILTER(CONCAT(STR(?a), STR(?d), STR(?g), STR(?j)) = '') }}"
    assert ask(engines[name].serve(demo_file), query, timeout=1) == reply
