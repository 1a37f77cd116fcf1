"""Names on an endpoint that is too large to scan: likely spellings, text indexes, a local index."""

import json
import re
import threading

import pytest

import recap
from recap.config import Config, Profile
from recap.sources.endpoint import name_index, suggestions
from recap.sources.folding import fold
from recap.sources.names.spellings import with_accents
from recap.vocabulary import stores
from tests.shapes.support import EX, HEAD
from tests.support import cli
from tests.support.engines import VirtuosoEngine
from tests.support.proxy import JSON

PEOPLE = ["Kurt Gödel", "Antonín Dvořák", "Lech Wałęsa", "Émile Zola", "Carl Gauß", "Kurt Weill"]
TURTLE = HEAD + "".join(f':p{n} rdfs:label "{name}"@en .\n' for n, name in enumerate(PEOPLE))
TURTLE += ':p9 xl:prefLabel :l9 . :l9 xl:literalForm "Rock Salt" ; rdfs:label "Rock Salt" .'


@pytest.fixture
def file(tmp_path, monkeypatch):
    monkeypatch.setattr(suggestions, "MOST_SCANNED", 2)
    monkeypatch.setattr(name_index, "PAGE", 3)
    (file := tmp_path / "people.ttl").write_text(TURTLE.replace(":p9 xl", "#"), encoding="utf-8")
    return file


@pytest.fixture
def front(file, engines, proxy):
    return proxy(engines["oxigraph"].serve(file))


def found(graph, text):
    answer = graph.search(text)
    return [match.label for match in answer.matches], answer.complete


def scans(front):
    return [request for request in front.requests if "REGEX(?text" in request.query]


def test_left_out_accents_need_no_scan(front):
    typed = ["kurt godel", "antonin dvorak", "Lech Walesa", "emile zola", "carl gauss"]
    graph = recap.open_graph(front.url)
    assert [graph.resolve(name) for name in typed] == [f"{EX}p{n}" for n in range(5)]
    assert not scans(front)


def test_accents_are_bounded_and_only_accents():
    for name in ["assess aerie", "a" * 40, "gabriel garcia marquez"]:
        assert 0 < len(forms := with_accents(name)) <= 300
        assert set(map(fold, forms)) == {name}


def test_casual_names_are_looked_up_beside_the_exact_ones(file, engines, proxy):
    together = threading.Barrier(2, timeout=30)

    def answer(request):
        if "VALUES ?text" in request.query:
            together.wait()
        return request.forwarded()

    graph = recap.open_graph(proxy(engines["oxigraph"].serve(file), answer).url)
    assert graph.paths("kurt godel", "emile zola").entities == (EX + "p0", EX + "p3")


def test_a_search_for_a_whole_name_says_what_it_left_out(front):
    answer = recap.open_graph(front.url).search("Kurt Weill")
    assert ([match.label for match in answer.matches], answer.complete) == (["Kurt Weill"], True)
    assert "`Graph.index`" in answer.warnings[0] and not scans(front)


def test_the_index_finds_what_the_scan_cannot(file, engine):
    file.write_text(TURTLE, encoding="utf-8")
    graph = recap.open_graph(engine.serve(file))
    assert not graph.search("kurt").complete
    assert graph.index() == 9
    assert found(graph, "kurt") == (["Kurt Gödel", "Kurt Weill"], True)
    assert found(graph, "dvor") == found(graph, "antonin dvroak") == (["Antonín Dvořák"], True)
    assert [match.entity for match in graph.search("rock sa").matches] == [EX + "p9"]
    with pytest.raises(recap.UnknownEntityError):
        graph.resolve('Nobody" OR *')


def test_an_index_goes_on_where_it_stopped(front):
    graph, cancel = recap.open_graph(front.url), threading.Event()
    graph.resolve("Kurt Weill")
    with pytest.raises(recap.StoppedError, match="3 names so far"):
        graph.index(cancel=cancel, on_progress=lambda progress: progress.done and cancel.set())
    assert not graph.search("kurt").complete
    del front.requests[:]
    assert graph.index() == len(PEOPLE)
    assert re.findall(r"label> \?text \} LIMIT 3 OFFSET (\d+)", str(front.requests))[0] == "2"
    assert found(graph, "zola") == (["Émile Zola"], True)
    del front.requests[:]
    assert (graph.index(), front.requests) == (len(PEOPLE), [])


def test_a_row_cap_costs_only_more_pages(file, engines, proxy, monkeypatch):
    monkeypatch.setattr(name_index, "PAGE", 50)

    def capped(request):
        status, headers, body = request.forwarded(most_rows=4)
        return status, headers | {"X-SPARQL-MaxRows": 4}, body

    assert recap.open_graph(proxy(engines["oxigraph"].serve(file), capped).url).index() == 6


def test_pages_in_another_order_make_no_index(file, engines, proxy):
    def shuffled(request):
        result = request.result()
        if "OFFSET 2" in request.query:
            result["results"]["bindings"].reverse()
        return 200, JSON, json.dumps(result).encode()

    graph = recap.open_graph(proxy(engines["oxigraph"].serve(file), shuffled).url)
    with pytest.raises(recap.EndpointError, match="their order"):
        graph.index()
    assert not graph.search("kurt").complete


def test_the_command(front):
    done = cli.recap("index", "--graph", front.url)
    assert (done.returncode, "holds 6 names" in done.stderr) == (0, True)
    assert "indexed on this computer" in str(recap.check(front.url).findings)
    with pytest.raises(recap.UsageError, match="cache"):
        recap.open_graph(front.url, cache=False).index()


@pytest.mark.parametrize(
    ("name", "index"),
    [
        ("jena", f':p1 <{stores.JENA_TEXT}> "antonín AND dv*" .'),
        (
            "rdf4j",
            f':p1 <{stores.RDF4J_TEXT}matches> [ <{stores.RDF4J_TEXT}query> "antonín AND dv*" ] .',
        ),
    ],
    ids=["jena", "rdf4j"],
)
def test_an_engines_text_index_is_asked(file, serve, name, index):
    """Triples stand in for the index, which Debian's builds lack."""
    file.write_text(TURTLE + index, encoding="utf-8")
    config = Config(profiles={"g": Profile(url=serve(file), engine=name)})
    graph = recap.open_graph("g", config=config)
    assert found(graph, "Antonín Dv") == (["Antonín Dvořák"], True)


def test_virtuosos_text_index_is_found_and_used(file, tmp_path, request):
    own = VirtuosoEngine("virtuoso", tmp_path)  # An index would show in other tests' server.
    request.addfinalizer(own.close)
    own.index_text(url := own.serve(file))
    graph = recap.open_graph(url)
    assert found(graph, "weil") == found(graph, "kurt we") == (["Kurt Weill"], True)
    assert "It has a text index" in str(recap.check(url).findings)
