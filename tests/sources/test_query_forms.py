"""Every query that any question sends keeps to the forms that are known to be safe."""

import re
from contextlib import suppress

import pytest

import recap
from recap.similar import search
from recap.sources.endpoint import counting
from tests.support.query_forms import faults

LANG, HARBOU, CURIE = "Fritz Lang", "Thea von Harbou", "Marie Curie"
QUESTIONS = {
    "search": lambda g: [g.search(text) for text in ("Fritz L", "fritz lnag", "demo:UFA")],
    "unknown": lambda g: g.resolve("Nobody at all"),
    "explain": lambda g: g.explain(LANG, CURIE, k=4, reference="graph", details=True),
    "quick": lambda g: g.explain(LANG, CURIE, k=4, quick=True),
    "hubs": lambda g: g.paths(LANG, CURIE, k=4, max_degree=20),
    "e4s": lambda g: g.explain(LANG, HARBOU, algorithm="e4s"),
    "predicates": lambda g: g.predicates("director", sample=20),
    "similar": lambda g: g.similar(LANG, HARBOU),
    "routes": lambda g: [g.routes(LANG, CURIE), g.near(LANG)],
    "compare": lambda g: g.compare(LANG, HARBOU),
    "notable": lambda g: g.notable(LANG, HARBOU),
}


def outline(query):
    """With one IRI or literal for each list of them, since parsing is slow."""
    query = re.sub(
        r"<[^<> ]*>", "<a:b>", re.sub(r'"(?:[^"\\]|\\.)*"(@[\w-]+|\^\^<[^>]*>)?', '""', query)
    )
    query = re.sub(r"VALUES (\?\w+) \{[^}]*\}", r"VALUES \1 { <a:b> }", query)
    query = re.sub(r"IN \([^)]*\)", "IN (<a:b>)", query)
    return re.sub(r"(\{ SELECT .*?\})(?: UNION \1)+", r"\1", query)


@pytest.mark.parametrize("name", [*QUESTIONS, "union"])
def test_all_queries_have_safe_forms(name, demo_endpoint, proxy, monkeypatch, tmp_path):
    monkeypatch.setattr(search, "SMALL_GRAPH", 10)
    if name == "routes":
        monkeypatch.setattr(counting, "_READ_AT_LEAST", 10)
        monkeypatch.setattr(counting, "_READ_FOR_EACH", 1)
        monkeypatch.setattr(counting, "_LARGE", 30)
    front = proxy(demo_endpoint)
    (tmp_path / "more.nt").write_text("<http://example.org/a> <http://example.org/p> <a:b> .\n")
    graphs = [front.url, *([tmp_path / "more.nt"] if name == "union" else [])]
    with suppress(recap.UnknownEntityError):
        QUESTIONS.get(name, QUESTIONS["explain"])(recap.open_graph(graphs))
    outlines = {outline(request.query) for request in front.requests}
    assert len(outlines) > 2
    assert {query: found for query in outlines if (found := faults(query))} == {}


@pytest.mark.parametrize(
    ("fault", "query"),
    [
        ("EXISTS as a value", "SELECT (EXISTS { <a:b> ?p ?o } AS ?x) {}"),
        ("EXISTS as a value", "SELECT ?x { BIND(!EXISTS { <a:b> ?p ?o } AS ?x) }"),
        ("a filter in an OPTIONAL", "SELECT * { ?s <a:b> 1 OPTIONAL { ?s <a:c> ?o FILTER(?o) } }"),
        ("a count with no limit", "SELECT (COUNT(*) AS ?n) { ?s ?p <a:b> } LIMIT 1"),
        ("a triple after a subquery", "SELECT * { { SELECT ?s { ?s <a:b> 1 } } ?s <a:c> ?o }"),
        ("a property path", "SELECT * { <a:b> <a:c>+ ?o }"),
        ("a scan of all triples", 'SELECT * { ?s ?p ?o FILTER(REGEX(?o, "a")) } LIMIT 1'),
    ],
)
def test_each_unsafe_form_is_noticed(fault, query):
    assert faults(query) == [fault]
