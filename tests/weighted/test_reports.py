import json
from pathlib import Path

import pytest
import rdflib

import recap
from recap.export import writing
from recap.export.saved import load_work
from tests.support.cli import recap as run
from tests.support.cli import recap_json
from tests.weighted.support import EX, opened

SAVED = Path(__file__).parent.parent / "saved"
FAR = ("Beverly Hills", "Thea von Harbou")


def written(answer, form):
    return b"".join(writing.rendered(answer, form)).decode()


@pytest.fixture(params=["routes", "near"])
def answer(request):
    with recap.open_graph("demo") as graph:
        if request.param == "routes":
            return graph.routes(*FAR, details=True)
        return graph.near(FAR[0], weight="commute", details=True)


def test_saved_work_reopens_whole(answer, tmp_path):
    (tmp_path / "w.recap").write_text(written(answer, "recap"), encoding="utf-8")
    assert answer.kinds
    assert load_work(tmp_path / "w.recap").answer == answer


def test_every_format_tells_the_answer(answer):
    for form in set(writing.FORMATS) - {"png", "xlsx"}:
        assert "Fritz Lang" in written(answer, form), form


def test_exported_facts_are_in_the_graph(answer, demo_file):
    exported = rdflib.Graph().parse(data=written(answer, "turtle"), format="turtle")
    exported.remove((None, rdflib.RDFS.label, None))
    for statement in list(exported.subjects(rdflib.RDF.type, rdflib.RDF.Statement)):
        exported.remove((statement, None, None))
    assert len(exported) > 5
    assert set(exported) <= set(rdflib.Graph().parse(demo_file))


def test_the_first_saved_format_still_opens():
    routes = load_work(SAVED / "routes-v1.recap").answer
    assert (len(routes), routes.diversity, routes.complete) == (3, 0.5, True)
    assert routes.sentences[0].startswith("Fritz Lang died in Beverly Hills")
    near = load_work(SAVED / "near-v1.recap").answer
    assert near.label(near[0].entity) == "German Expressionism"
    assert set(near.tree.values()) == {near.entity}


def test_a_saved_route_without_facts_is_damage(tmp_path):
    work = json.loads((SAVED / "routes-v1.recap").read_bytes())
    work["answer"]["paths"][0]["links"][0] = []
    (tmp_path / "w.recap").write_text(json.dumps(work))
    with pytest.raises(recap.FileError, match="damaged"):
        load_work(tmp_path / "w.recap")


def test_only_a_whole_search_says_that_there_is_no_route(tmp_path):
    a, c, y = EX + "a", EX + "c", EX + "y"
    with opened(tmp_path, ["a b", "b d", "d c", "y z"]) as graph:
        assert "No route of any length" in written(graph.routes(a, y), "text")
        assert "The only route" in written(graph.routes(a, c), "text")
        assert "may still be one" in written(graph.routes(a, c, budget=1), "text")
        assert "No route of any length" in written(graph.near(a, among=[y]), "text")
        assert "there may be one" in written(graph.near(a, among=[c], budget=1), "text")
        data = json.loads(written(graph.near(a, among=[y, c], weight="steps"), "json"))
    assert [(n["entity"], n["distance"]) for n in data["neighbours"]] == [(c, 3), (y, None)]


def test_the_commands():
    data = recap_json("routes", *FAR, "--top", 2, "--weight", "steps")
    assert [(path["cost"], len(path["edges"])) for path in data["paths"]] == [(2, 2), (3, 3)]
    cut = recap_json("near", "Fritz Lang", "--budget", 1, status=3)
    assert (cut["complete"], cut["neighbours"]) == (False, [])
    assert run("routes", *FAR, "--weight", "commute").returncode == 2
