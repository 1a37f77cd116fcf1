"""An endpoint's named graphs are searched whatever its default graph is, as a file's are."""

import urllib.request
from urllib.parse import urlencode

import pytest

import recap
from recap.config import Config, Profile
from recap.sources.endpoint import dataset
from tests.support import cli
from tests.support.proxy import JSON

EX = "http://example.org/"
NAMED = """PREFIX : <http://example.org/> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
:staff { :ana :worksFor :lake . :ben :worksFor :lake . :ben rdfs:label "Ben Cole" }
:payroll { :ben :worksFor :lake . :ana rdfs:label "Ana Berg" }
:gossip { :ana :knows :ben }
"""
MIXED = NAMED + ":ana :livesIn :oslo . :ben :livesIn :oslo ."


@pytest.fixture
def trig(tmp_path):
    def written(text):
        (file := tmp_path / "g.trig").write_text(text)
        return file

    return written


def graphs_by_edge(paths):
    return {
        " ".join(edge).replace(EX, ""): sorted(
            evidence.graph.removeprefix(EX)
            for fact in paths.ledger.of(edge)
            for evidence in fact.evidence
            if evidence.graph.removeprefix(EX).isalpha()
        )
        for path in paths
        for edge in path.edges
    }


@pytest.mark.parametrize("ends", [("Ana Berg", "Ben Cole"), (EX + "ana", EX + "ben")])
def test_paths_and_their_graphs_are_those_of_the_file(engine, trig, ends):
    file = trig(MIXED)
    wanted = graphs_by_edge(recap.open_graph(file).paths(*ends))
    assert wanted["ben worksFor lake"] == ["payroll", "staff"]
    for _ in ("asked", "from the cache"):
        paths = recap.open_graph(engine.serve(file)).paths(*ends)
        assert (len(paths), paths.complete, graphs_by_edge(paths)) == (3, True, wanted)


def test_a_list_of_graphs_leaves_out_the_others(engine, trig):
    profile = Profile(url=engine.serve(trig(MIXED)), default_graph=(EX + "staff", EX + "payroll"))
    graph = recap.open_graph("g", config=Config(profiles={"g": profile}))
    assert graphs_by_edge(graph.paths("Ana Berg", "Ben Cole")) == {
        "ana worksFor lake": ["staff"],
        "ben worksFor lake": ["payroll", "staff"],
    }


def test_the_command_tells_the_graph(engines, trig):
    url = engines["oxigraph"].serve(trig(MIXED))
    done = cli.recap("explain", "Ana Berg", "Ben Cole", "--graph", url, "--evidence")
    assert (done.returncode, "gossip" in done.stdout) == (0, True)


def passing(*keys):
    """A front that hides the engine, and passes on only these parameters."""

    def answer(request):
        kept = {
            key: request.parameters[key] for key in ("query", *keys) if key in request.parameters
        }
        asked = urllib.request.Request(
            request.upstream, urlencode(kept, True).encode(), {"Accept": JSON["Content-Type"]}
        )
        with urllib.request.urlopen(asked) as response:
            return 200, JSON, response.read()

    return answer


@pytest.mark.parametrize(
    ("name", "text", "found"), [("jena", MIXED, 3), ("oxigraph", NAMED, 2)], ids=["union", "list"]
)
def test_an_unknown_engine_is_searched_by_the_protocol_alone(
    engines, trig, proxy, name, text, found
):
    front = proxy(engines[name].serve(trig(text)), passing("default-graph-uri", "named-graph-uri"))
    paths = recap.open_graph(front.url).paths("Ana Berg", "Ben Cole")
    assert (len(paths), paths.complete) == (found, True)


def test_graphs_that_cannot_be_searched_make_the_answer_partial(engines, trig, proxy):
    front = proxy(engines["oxigraph"].serve(trig(MIXED)), passing("default-graph-uri"))
    paths = recap.open_graph(front.url).paths(EX + "ana", EX + "ben")
    assert (len(paths), paths.complete) == (1, False)
    assert "'default_graph'" in " ".join(paths.warnings)
    assert "warning" in [f.verdict for f in recap.check(front.url).findings if f.topic == "Data"]


def test_a_store_that_refuses_graph_patterns_is_searched_as_it_is(demo_endpoint, proxy):
    front = proxy(
        demo_endpoint, lambda r: (400, {}, b"No quads") if "GRAPH" in r.query else r.forwarded()
    )
    paths = recap.open_graph(front.url).paths("Fritz Lang", "Thea von Harbou", k=1)
    assert (len(paths) > 0, paths.complete) == (True, True)


def test_evidence_says_when_it_is_too_large_to_name_graphs(engines, trig, monkeypatch):
    monkeypatch.setattr(dataset, "MOST_PLACED", 2)
    paths = recap.open_graph(engines["oxigraph"].serve(trig(MIXED))).paths(EX + "ana", EX + "ben")
    assert (paths.complete, "names no graphs" in paths.warnings[0]) == (True, True)
