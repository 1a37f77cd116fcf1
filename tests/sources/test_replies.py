"""What servers say when they give up, and what RECAP makes of it."""

import json

import httpx
import pytest

import recap
from recap.config import Config, EndpointSettings, Profile
from recap.run import Run
from recap.sources.endpoint.exchange import Response
from recap.sources.endpoint.replies import Outcome, between_marks, interpret
from tests.support.proxy import JSON

PAIR = "demo:Fritz_Lang", "demo:Thea_von_Harbou"
QUERY = 'SELECT ?e { VALUES ?t { "Time Out"@en "timeout" } ?e <http://x.org/Timeout> ?t }'
TRACE = "\n\tat com.bigdata.rdf.sail.webapp.BigdataServlet.submit(BigdataServlet.java:292)"


def reply_to(status, body, headers=None):
    body = body if isinstance(body, str) else json.dumps(body)
    return interpret(Response(status, httpx.Headers(headers), body.encode()), QUERY, None)


@pytest.mark.parametrize(
    ("status", "body"),
    [
        (503, "Query evaluation took too long"),
        (503, "Query timed out"),
        (500, {"code": "TimeLimitExceededException", "detailedMessage": "Operation terminated"}),
        (500, {"detailedMessage": "Operation terminated (deadline exceeded)"}),
        (500, {"code": "MemoryLimitExceededException", "detailedMessage": "Query stopped"}),
        (500, "Query evaluation error: java.lang.OutOfMemoryError: Java heap space"),
        (429, {"exception": "Operation timed out. Last operation: Join", "query": QUERY}),
        (500, f"SPARQL-QUERY: queryStr={QUERY}\njava.util.concurrent.TimeoutException{TRACE}"),
        (500, f"Virtuoso S1T00 Error SR171: Transaction timed out\n\nSPARQL query:\n{QUERY}"),
    ],
)
def test_running_out_of_time_or_memory_is_known(status, body):
    reply = reply_to(status, body)
    assert reply.outcome is Outcome.TOO_SLOW
    assert "VALUES" not in reply.problem


@pytest.mark.parametrize(
    "body",
    [
        f"SPARQL-QUERY: queryStr={QUERY}\njava.util.concurrent.ExecutionException: x{TRACE}\n"
        f"Caused by: java.io.IOException: disk gone{TRACE}",
        f"SPARQL-QUERY: queryStr={QUERY.replace(' ', '  ')}\njava.io.IOException: disk gone",
        f"Error: \n{QUERY}\ndisk gone",
        f"<html><body><pre>{QUERY.replace('<', '&lt;').replace('>', '&gt;')}</pre>disk gone</body>",
        {"query": QUERY, "exception": "disk gone"},
        'disk gone while reading "Timed Out"@en',
        "disk gone at Time Out",
    ],
)
def test_the_cause_is_shown_and_a_name_makes_no_timeout(body):
    reply = reply_to(500, body)
    assert reply.outcome is Outcome.BUSY
    assert "disk gone" in reply.problem and "VALUES" not in reply.problem


def test_an_empty_result_is_a_timeout():
    assert reply_to(200, "", JSON).outcome is Outcome.TOO_SLOW


def test_a_name_does_not_keep_the_marks_off():
    assert "recap_mark" in between_marks('SELECT ?e { ?e ?p "Far from Heaven" }', False)
    assert between_marks("PREFIX a: <a:>\nSELECT ?e { ?e a:b 1 }", False).startswith("PREFIX")
    assert between_marks("SELECT ?e FROM <a:g> { ?e ?p 1 }", False) is None


@pytest.mark.parametrize("rows", [0, 1, 3])
def test_a_silent_timeout_is_not_remembered(rows, demo_endpoint, proxy):
    broken = [True]
    front = proxy(demo_endpoint, lambda r: r.forwarded(most_rows=rows if broken else None))
    source, query = recap.open_graph(front.url)._source, "SELECT ?s { ?s ?p ?o } LIMIT 10"
    assert len(source.select(query, run := Run())) < 10
    assert not run.complete
    assert ("its cap" in run.completeness.warnings[0]) == (rows > 1)
    broken.clear()
    assert len(source.select(query, run := Run())) == 10
    assert run.complete


def test_counts_from_an_answer_that_ended_early_are_not_used(demo_endpoint, proxy):
    spoilt = []

    def answer(request):
        if "COUNT" not in request.query or spoilt:
            return request.forwarded()
        result = request.result()
        rows = result["results"]["bindings"] = result["results"]["bindings"][:3]
        spoilt.extend(row["count"].update(value="1") for row in rows if "count" in row)
        return 200, JSON, json.dumps(result).encode()

    explanation = recap.open_graph(proxy(demo_endpoint, answer).url).explain(*PAIR)
    exact = recap.open_graph("demo").explain(*PAIR)
    assert spoilt and explanation.complete
    assert [path.score for path in explanation.paths] == [path.score for path in exact.paths]


def without(*variables):
    def answer(request):
        result = request.result()
        for row in result["results"]["bindings"]:
            for variable in variables:
                row.pop(variable, None)
        return 200, JSON, json.dumps(result).encode()

    return answer


def test_walks_with_unbound_entities_are_asked_in_other_ways(demo_endpoint, proxy):
    paths = recap.open_graph(proxy(demo_endpoint, without("n0", "n1")).url).paths(*PAIR, k=2)
    assert paths.complete
    assert list(paths) == list(recap.open_graph("demo").paths(*PAIR, k=2))


@pytest.mark.parametrize("variable", ["says", "e", "way", "p0", "count"])
def test_a_variable_left_unbound_is_an_error(variable, demo_endpoint, proxy):
    graph = recap.open_graph(proxy(demo_endpoint, without(variable)).url)
    try:
        explanation = graph.explain("Fritz Lang", "Thea von Harbou", k=2)
        told = "" if explanation.complete else " ".join(explanation.warnings)
    except recap.EndpointError as error:
        told = str(error)
    assert f"left ?{variable} without a value" in told


@pytest.mark.parametrize("status", [403, 429])
def test_being_turned_away_names_the_contact_setting(status, demo_endpoint, proxy):
    front = proxy(demo_endpoint, lambda _: (status, {"Retry-After": "3600"}, b""))
    with pytest.raises(recap.EndpointError, match=r"endpoints\.contact"):
        recap.open_graph(front.url).paths(*PAIR)


def test_the_contact_is_sent_and_the_profiles_note_is_told(demo_endpoint, proxy):
    front = proxy(demo_endpoint)
    profiles = {"own": Profile(url=front.url, note="Only films.")}
    config = Config(profiles=profiles, endpoints=EndpointSettings(contact="ann@example.org"))
    paths = recap.open_graph("own", config=config).paths(*PAIR)
    assert (paths.complete, paths.warnings) == (True, ("Only films.",))
    assert "ann@example.org" in front.requests[0].headers["User-Agent"]
    assert "scholarly articles" in recap.open_graph("wikidata")._source.loading.notes[0]
