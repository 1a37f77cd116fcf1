"""An endpoint gives the facts that a file gives, whether it is read whole or a part at a time."""

import random
import re
import threading

import pytest

import recap
from recap.config import Config, Profile
from recap.e4d import frontiers
from recap.run import Run
from recap.similar import search
from recap.sources.endpoint.shapes import editions, probing, whole
from tests.shapes.samples import SAMPLES
from tests.shapes.support import EX, HEAD, every_edge, line, routes, short, view
from tests.support.servers import post

QUOTING = [name for name, (text, _) in SAMPLES.items() if re.search(r"<<|\{\|", text)]


def apart(names):
    """The samples as one graph, in which each has its own entities."""
    texts = (
        re.sub(r"_:(\w)", rf"_:s{n}\1", f"PREFIX : <{EX}{n}/>\n{SAMPLES[name][0]}\n")
        for n, name in enumerate(names)
    )
    return HEAD + "".join(texts)


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("samples")
    (folder / "all.ttl").write_text(apart(SAMPLES))
    (folder / "unquoted.ttl").write_text(apart(n for n in SAMPLES if n not in QUOTING))
    return folder


@pytest.fixture(params=["whole", "in parts"])
def way(request):
    if request.param == "in parts":
        request.getfixturevalue("large")
    return request.param


def settled(url, **rule):
    graph = recap.open_graph(url)
    graph._start({})
    return view(graph, **rule)


def lines_of(source, edges, run):
    return sorted(line(fact) for own in source.facts(edges, run).values() for fact in own)


def test_every_sample_has_the_facts_of_its_file(engine, files, way, tmp_path, request):
    if (engine.name, way) == ("virtuoso", "in parts"):
        # Its plans for deep blank nodes depend on what else it holds.
        engine = type(engine)(engine.name, tmp_path)
        request.addfinalizer(engine.close)
    file = files / ("all.ttl" if engine.name == "oxigraph" else "unquoted.ttl")
    local = view(recap.open_graph(file), unasserted=True)
    served = settled(engine.serve(file), unasserted=True)
    entities = sorted({end for edge in every_edge(local) for end in edge[::2] if short(end) != "_"})
    dice = random.Random(1)
    some = set(dice.sample(entities, len(entities) // 2))
    reads = [
        lambda source, run: source.edges(some, run),
        lambda source, run: source.edges(set(entities) - some, run),
        lambda source, run: source.between(some, set(entities) - some, run),
    ]
    for read in reads:
        run = Run()
        found, wanted = (lines_of(source, read(source, run), run) for source in (served, local))
        if way == "in parts":
            found, wanted = ([text for text in own if not unread(text)] for own in (found, wanted))
        assert (found, run.completeness.warnings) == (wanted, ())


def unread(fact):
    """What a large endpoint lacks: see docs/facts.md."""
    return fact.startswith(("job7", "spoke partOf wheel"))


BOARD = """
:ana rdfs:label "Ana" ; org:hasMembership [ org:organization :lab ; schema:endDate 1994 ] .
:m2 org:member :ben ; org:organization :lab ; schema:startDate 2018 . :ben rdfs:label "Ben" .
:ana :knows :cy . :cy :knows :dan . :dan :knows :ben ; :owns :old .
[] rdf:subject :cy ; rdf:predicate :knows ; rdf:object :dan ; :negated true .
:old dbo:wikiPageRedirects :mill ; rdfs:label "Old Mill" . :mill rdfs:label "Mill" .
:eve :runs :works . :works owl:sameAs :mill .
:paper :authors ( :eve :a1 :a2 :a3 :a4 :a5 :a6 :a7 :a8 :a9 :a10 :a11 :a12 :fay ) .
:gus :in [ rdfs:label "Club" ; :led :hal ] .
:x :near :y . :y :near :z . :cat rdfs:subClassOf :pet . :dog rdfs:subClassOf :pet .
"""
ASKED = {
    "memberships, and a denied link": lambda g: g.explain("Ana", "Ben"),
    "a period": lambda g: g.explain("Ana", "Ben", during="2020.."),
    "only dated facts": lambda g: g.paths(EX + "ana", EX + "cy", dated_only=True),
    "joined entities": lambda g: g.explain(EX + "dan", EX + "eve"),
    "a redirected name": lambda g: g.explain("Old Mill", EX + "eve"),
    "a long list": lambda g: g.explain(EX + "fay", EX + "eve"),
    "a blank node": lambda g: g.explain(EX + "gus", EX + "hal"),
    "classes": lambda g: g.explain(EX + "cat", EX + "dog"),
    "a folded node": lambda g: g.paths(EX + "m2", "Ana"),
    "routes": lambda g: g.routes("Ana", EX + "fay"),
}


@pytest.fixture(scope="module")
def board(tmp_path_factory):
    (file := tmp_path_factory.mktemp("board") / "board.ttl").write_text(HEAD + BOARD)
    return file


def essence(answer):
    paths = list(getattr(answer, "paths", answer))
    facts = [line(f) for path in paths for edge in path.edges for f in answer.facts_of(edge)]
    left_out = [(each.obstacles, each.edges) for each in answer.left_out.omissions]
    redirected = any("redirected" in warning for warning in answer.warnings)
    return paths, facts, left_out, redirected, answer.complete


@pytest.mark.parametrize("name", ["oxigraph", "virtuoso"])
def test_questions_get_the_answers_of_the_file(name, engines, board, way):
    local, served = recap.open_graph(board), recap.open_graph(engines[name].serve(board))
    for question, ask in ASKED.items():
        wanted = essence(ask(local))
        assert wanted[0] or wanted[2]
        assert essence(ask(served)) == wanted, question


def test_no_query_names_a_blank_node(engines, board, proxy, way):
    front = proxy(engines["oxigraph"].serve(board))
    graph = recap.open_graph(front.url)
    for question in ("memberships, and a denied link", "a long list", "a blank node"):
        ASKED[question](graph)
    queries = [request.query for request in front.requests]
    assert not any(re.search(r"_:|nodeID|genid", query) for query in queries)
    assert any("rest>+" in query for query in queries) == (way == "in parts")


@pytest.mark.parametrize("known", [False, True])
def test_a_search_far_from_shapes_is_one_round_trip(known, write, engines, proxy, large):
    """A plain endpoint does not even pay one for the probe."""
    together, earlier = threading.Barrier(4, timeout=30), []

    def answer(request):
        if earlier:
            together.wait()
        return request.forwarded()

    url = engines["virtuoso"].serve(write(BOARD if known else ":x :near :y . :y :near :z ."))
    front = proxy(url, answer)
    address = f"{front.url}?{url.partition('?')[2]}"
    if known:
        recap.open_graph(address).paths(EX + "y", EX + "z")
    earlier.append(len(front.requests))
    paths = recap.open_graph(address).paths(EX + "x", EX + "z")
    assert (len(paths), paths.complete, len(front.requests) - earlier[0]) == (1, True, 4)


def test_a_small_endpoint_is_read_once(engines, board, proxy):
    front = proxy(engines["oxigraph"].serve(board), lambda request: request.forwarded(30))
    assert recap.open_graph(front.url).explain("Ana", "Ben").found == 1
    asked = len(front.requests)
    assert recap.open_graph(front.url).explain(EX + "fay", EX + "eve").found == 1
    assert len(front.requests) == asked


def test_a_copy_gives_way_when_the_endpoint_has_changed(board, serve, monkeypatch):
    url = serve(board)
    assert routes(recap.open_graph(url), ":x", ":gus") == []
    post(
        url.replace("/query", "/store?default"),
        f"<{EX}x> <{EX}met> <{EX}gus> .".encode(),
        "text/turtle",
    )
    with monkeypatch.context() as patch:
        patch.setattr(editions, "TRUSTED_SECONDS", 0)
        assert routes(recap.open_graph(url), ":x", ":gus") == ["x gus"]
    assert routes(recap.open_graph(url), ":x", ":gus") == ["x gus"]


def test_a_union_reads_the_shapes_of_its_endpoint(engines, board, write, way):
    graph = recap.open_graph(engines["oxigraph"].serve(board), write(":lab :in :oslo ."))
    assert routes(graph, ":ana", ":oslo") == ["ana lab oslo"]
    assert routes(graph, ":ana", ":ben") == ["ana lab ben"]


@pytest.mark.parametrize("ordered", [True, False])
def test_pages_stand_only_if_they_add_up(ordered, engines, board, proxy, monkeypatch):
    def answer(request):
        if not ordered:  # Every page starts anew, as a server with no fixed order might have it.
            request.parameters["query"] = [
                re.sub(r"OFFSET \d+ LIMIT 2\b", "LIMIT 2", request.query)
            ]
        return request.forwarded()

    monkeypatch.setattr(whole, "_ROWS", 2)
    front = proxy(engines["oxigraph"].serve(board), answer)
    served, local = settled(front.url), recap.open_graph(board)._source
    assert len(served.table.subject) == len(local.table.subject)
    assert any("MD5" in request.query for request in front.requests) != ordered


@pytest.mark.parametrize("failing", ["?way", '"edited"'])
def test_a_shape_that_cannot_be_read_makes_the_answer_partial(
    failing, engines, board, proxy, large
):
    def answer(request):
        return (400, {}, b"no") if failing in request.query else request.forwarded()

    graph = recap.open_graph(proxy(engines["oxigraph"].serve(board), answer).url)
    paths = graph.paths("Ana", "Ben")
    assert not paths.complete
    if failing == "?way":  # The statement that denies a link is a blank node.
        assert len(paths) == 0
    else:
        assert "taken as they are" in paths.warnings[0]


def test_blank_nodes_are_met_where_no_probe_saw_them(write, engines, large, monkeypatch):
    monkeypatch.setattr(probing, "SAMPLE", 0)
    file = write(":gus :in [ :led :hal ] . :a :near :gus . :hal :near :b .")
    graph = recap.open_graph(engines["oxigraph"].serve(file))
    assert routes(graph, ":gus", ":hal") == ["gus _ hal"]
    assert graph.paths(EX + "a", EX + "b", k=3).complete
    for answer in (graph.paths(EX + "a", EX + "b", k=4), graph.routes(EX + "a", EX + "b")):
        assert not answer.complete and "blank-nodes" in answer.warnings[0]
    url = engines["oxigraph"].serve(file)
    config = Config(profiles={"own": Profile(url=url, shapes=("blank-nodes",))})
    assert routes(recap.open_graph("own", config=config), ":a", ":b", 4) == ["a gus _ hal b"]


def test_an_entity_too_large_to_read_keeps_its_plain_paths(write, engines, large, monkeypatch):
    monkeypatch.setattr(frontiers, "MOST_FETCHED", 1)
    graph = recap.open_graph(
        engines["oxigraph"].serve(write(BOARD + ":ana :met :u . :u :met :ben ."))
    )
    paths = graph.paths("Ana", "Ben")
    assert [short(path.nodes[1]) for path in paths] == ["u"] and not paths.complete


def test_similar_offers_no_pair_by_a_denied_triple(engines, board, large, monkeypatch):
    monkeypatch.setattr(search, "SMALL_GRAPH", 1)
    graph = recap.open_graph(engines["oxigraph"].serve(board))
    for sample in (None, 1000):
        answer = graph.similar("Ana", EX + "cy", k=1, sample=sample)
        assert [pair.entities for pair in answer.pairs] == [(EX + "dan", EX + "ben")]
        assert any("plain triples" in warning for warning in answer.warnings) == (sample is None)


def test_check_tells_the_shapes(engines, board):
    [shapes] = (
        f for f in recap.check(engines["oxigraph"].serve(board)).findings if f.topic == "Shapes"
    )
    assert "lists, redirects, relations, same-as and statements" in shapes.text
    assert "read whole" in shapes.text
