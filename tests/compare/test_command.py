"""`recap compare`, its exports and its saved work."""

import csv
from pathlib import Path
from xml.etree import ElementTree

import pyoxigraph as ox

from recap import open_graph, save
from recap.export.saved import load_work
from tests.compare.support import Engine
from tests.support.cli import recap, recap_json

PAIR = ("Fritz Lang", "Thea von Harbou")


def test_json_holds_queries_that_select_x(demo_file):
    data, engine = recap_json("compare", *PAIR), Engine(demo_file)
    assert data["complete"] and "Both worked at UFA." in data["similarity"]["sentences"]
    assert engine.answers(data["similarity"]["query"]) == set(data["entities"])
    assert {difference["entity"] for difference in data["differences"]} == set(data["entities"])
    for difference in data["differences"]:
        assert engine.answers(difference["query"]) & set(data["entities"]) == {difference["entity"]}


def test_text_has_every_part_and_an_approximation_exits_with_3():
    done = recap("compare", *PAIR, "--unlike", "Alfred Hitchcock", "--max-patterns", "5")
    assert done.returncode == 3
    for part in ("In common", "Unlike Alfred Hitchcock", "Side by side", "Who else", "SELECT"):
        assert part in done.stdout
    assert "approximation" in done.stdout and "most specific" not in done.stdout


def test_exports_and_saved_work(tmp_path, demo_file):
    with open_graph("demo") as graph:
        answer = graph.compare(*PAIR)
    for extension in ("recap", "csv", "ttl", "html", "svg", "graphml"):
        save(answer, tmp_path / f"out.{extension}")
    assert load_work(tmp_path / "out.recap").answer == answer
    with (tmp_path / "out.csv").open(encoding="utf-8-sig") as file:
        assert set(answer.similarity.sentences) < {row["sentence"] for row in csv.DictReader(file)}
    evidence, stored = Engine(tmp_path / "out.ttl"), Engine(demo_file).store
    assert evidence.answers(answer.similarity.query) == set(answer.entities)
    links = (q for q in evidence.store if {type(q.subject), type(q.object)} == {ox.NamedNode})
    assert all(q in stored for q in links)
    drawn = "".join(ElementTree.parse(tmp_path / "out.svg").getroot().itertext())
    assert " or " in drawn and "?" not in drawn
    assert ElementTree.parse(tmp_path / "out.graphml").findall(".//{*}edge")
    assert "Both worked at UFA." in (tmp_path / "out.html").read_text(encoding="utf-8")


def test_version_1_of_saved_work_opens_whole():
    answer = load_work(Path(__file__).parents[1] / "saved" / "compare-v1.recap").answer
    assert answer.complete and tuple(map(answer.label, answer.entities)) == PAIR
    assert "Both worked at UFA." in answer.similarity.sentences
    assert answer.differences and answer.aspects and answer.evidence
