"""What looking up a name costs on an endpoint, and what happens when it goes wrong."""

import json
import random
import re
import threading
import time
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qs, urlsplit

import pyoxigraph
import pytest

import recap
from recap.config import Config, Profile
from recap.run import Run
from recap.sources.endpoint import suggestions, text_patterns
from recap.sources.endpoint.client import Client
from recap.sources.endpoint.replies import Outcome, Reply
from recap.sources.names.resolver import resolve, resolve_predicate, search
from tests.support.namespaces import DBR
from tests.support.servers import free_port

GAUSS = "http://example.org/gauss"


@pytest.fixture
def queries(monkeypatch):
    sent, ask = [], Client.ask
    monkeypatch.setattr(Client, "ask", lambda c, q, *a, **k: sent.append(q) or ask(c, q, *a, **k))
    return sent


@pytest.fixture
def service():
    """A search service that gives `service.answer`, and keeps what it was `asked`."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            server.asked.append(parse_qs(urlsplit(self.path).query))
            server.times.append(time.monotonic())
            self.send_response(429 if len(server.asked) <= server.refusals else server.status)
            self.send_header("Retry-After", "1" if server.refusals else "0")
            self.end_headers()
            self.wfile.write(json.dumps(server.answer).encode())

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.asked, server.times, server.status, server.refusals = [], [], 200, 0
        server.url = f"http://127.0.0.1:{server.server_port}/api"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


def with_service(url, kind, service):
    profile = Profile(url=url, search=kind, search_url=service.url)
    return recap.open_graph("own", config=Config(profiles={"own": profile}), cache=False)


@pytest.mark.parametrize(
    ("names", "requests"),
    [
        (["Fritz Lang", "Thea von Harbou"], 1),
        (["dbr:Fritz_Lang", "https://dbpedia.org/page/Thea_von_Harbou"], 1),
        (["Friedrich Lang", "dbr:Thea_von_Harbou"], 2),
    ],
)
def test_the_usual_case_is_one_round_trip(names_endpoint, monkeypatch, names, requests):
    together, ask = threading.Barrier(requests, timeout=30), Client.ask

    def ask_together(client, query, *more, **options):
        assert "REGEX" not in query
        together.wait()
        return ask(client, query, *more, **options)

    monkeypatch.setattr(Client, "ask", ask_together)
    with recap.open_graph(names_endpoint, cache=False) as graph:
        found = resolve(graph._source, names, run := Run())
    assert found == (DBR + "Fritz_Lang", DBR + "Thea_von_Harbou")
    assert run.traffic.answers == requests + 1  # The outline goes beside them.


@pytest.mark.parametrize(
    ("kind", "answer", "parameter"),
    [
        ("wikibase", {"search": [{"concepturi": GAUSS}, {"concepturi": "a> b"}]}, "search"),
        (
            "dbpedia-lookup",
            {"docs": [{"resource": [DBR + "Gone"]}, {"resource": [GAUSS]}]},
            "query",
        ),
        ("dbpedia-lookup", {"docs": [{"id": [GAUSS], "label": ["<B>Gauss</B>"]}]}, "query"),
        ("dbpedia-lookup", {"docs": [{"id": GAUSS}]}, "query"),
    ],
)
def test_search_services(names_endpoint, service, queries, kind, answer, parameter):
    service.answer = answer
    with with_service(names_endpoint, kind, service) as graph:
        assert graph.resolve("Fritz Lang") == DBR + "Fritz_Lang"
        assert not service.asked
        assert graph.resolve("carl friedrich gauss") == GAUSS
        with pytest.raises(recap.UnknownEntityError) as raised:
            graph.resolve("Gauss & x=y")
        assert raised.value.candidates == (GAUSS,)
        assert service.asked[-1][parameter] == ["Gauss & x=y"]
        assert [match.label for match in graph.search("carl").matches] == ["Carl Friedrich Gauß"]
    assert not any("REGEX(?text" in query for query in queries)


@pytest.mark.parametrize(("status", "answer"), [(503, {}), (200, {"error": "x"}), (200, [1])])
def test_a_failed_service_is_not_an_unknown_name(
    names_endpoint, service, monkeypatch, status, answer
):
    service.status, service.answer = status, answer
    with with_service(names_endpoint, "wikibase", service) as graph:
        found = graph.search("Carl Fried")
        assert ([match.entity for match in found.matches], found.complete) == ([GAUSS], True)
        assert "on the endpoint instead" in found.warnings[0]
        assert len(service.asked) == 3
        monkeypatch.setattr(suggestions, "MOST_SCANNED", 5)
        with pytest.raises(recap.EndpointError, match="The search service"):
            graph.resolve("Nobody")
        assert not graph.search("Nobody").complete


def test_a_service_is_asked_again_after_the_pause_that_it_names(names_endpoint, service):
    service.refusals, service.answer = 1, {"search": [{"concepturi": GAUSS}]}
    with with_service(names_endpoint, "wikibase", service) as graph:
        found = graph.search("carl")
    assert ([match.entity for match in found.matches], found.warnings) == ([GAUSS], ())
    assert service.times[1] - service.times[0] >= 1


def test_a_dead_endpoint_is_not_an_unknown_name():
    with (
        recap.open_graph(f"http://127.0.0.1:{free_port()}/sparql") as graph,
        pytest.raises(recap.EndpointError, match="cannot be reached"),
    ):
        graph.resolve("Fritz Lang")


def test_a_bounded_scan_is_not_an_unknown_name(names_endpoint, monkeypatch, queries):
    monkeypatch.setattr(suggestions, "MOST_SCANNED", 5)
    with recap.open_graph(names_endpoint) as graph:
        with pytest.raises(recap.EndpointError, match="only 5 of its names"):
            graph.resolve("Nobody")
        assert graph.resolve("fritz lang") == DBR + "Fritz_Lang"
    assert not any("bif:" in query for query in queries)


PIECES = [*"\"'\\<>{}()[]|^$*+?.#%;: \n\t\0é東\u0301\u2028", "\\u0022", "\\u003E", '"""', "ss"]
PIECES += ["Lang", "Q42", "dbr:", "http://x.org/", "en.wikipedia.org/wiki/", "%22", "%3E", "%ff"]
TOKEN = re.compile(r'"(?:[^"\\\n]|\\.)*"(?:@[\w-]+|\^\^<[^>]*>)?|<[^<>"{}|^`\\\x00-\x20]*>')


def shape(query):
    """The query without its terms, and with one entry in each list."""
    bare = re.sub(r"(T )+", "T ", TOKEN.sub("T", query))
    return re.sub(r"( && REGEX\(\?text, T, T\))+", "", bare)


def test_no_text_changes_the_structure_of_a_query(names_endpoint, monkeypatch):
    sent = []
    monkeypatch.setattr(Client, "ask", lambda _, q, *a, **k: sent.append(q) or Reply(Outcome.WHOLE))
    monkeypatch.setattr(suggestions.Suggester, "_engine", lambda *_: "virtuoso")

    def look_up(text):
        search(graph._source, text, 5, Run())
        for find, name in ((resolve, [text]), (resolve_predicate, text)):
            with pytest.raises(recap.UnknownEntityError):
                find(graph._source, name, Run())

    choose, store = random.Random(7), pyoxigraph.Store()
    with recap.open_graph(names_endpoint, cache=False) as graph:
        look_up("Plain name")
        shapes = set(map(shape, sent))
        for _ in range(80):
            look_up("".join(choose.choices(PIECES, k=choose.randint(1, 6))) + " UNION ?z")
    assert set(map(shape, sent)) == shapes
    for query in set(sent):
        if "VALUES ?e" not in query:  # Malformed IRIs are asked about too, for lenient stores.
            store.query(query)


def test_no_text_changes_the_structure_of_a_pattern():
    choose = random.Random(8)
    for _ in range(500):
        text = "a" + "".join(choose.choices(PIECES, k=choose.randint(1, 6)))
        assert re.fullmatch(r'"[^"*\\ ]+\*?"( AND "[^"*\\ ]+\*?")*', text_patterns.free_text(text))
        for pattern in (text_patterns.whole(text), *text_patterns.each_word(text)):
            assert not re.search(pattern, "zzz")
        assert not re.search(text_patterns.iri_end(text), "urn:zzz")
