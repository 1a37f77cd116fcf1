import csv
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pytest
import rdflib

import recap
from recap import save
from recap.export.saved import load_work
from recap.export.writing import rendered
from recap.model.answer import Cause, Completeness, Gap
from tests.notable.support import person, population, written
from tests.support.cli import recap as command
from tests.support.cli import recap_json
from tests.support.namespaces import DEMO, DEMO_SCHEMA

CURIES = ["Marie Curie", "Pierre Curie", "Irène Joliot-Curie"]
KNOWN_FOR = "All 3 are known for Radioactivity"
CUT = Completeness((Gap(Cause.BUDGET, "Cut."),))


@pytest.fixture
def answer():
    with recap.open_graph("demo") as graph:
        return graph.notable(*CURIES, walks=20_000)


def text(answer, form):
    return b"".join(rendered(answer, form)).decode()


def test_json_has_the_promised_keys():
    data = recap_json("notable", *CURIES)
    assert len(data["context"]) == 100
    assert set(data["context"]) <= data["labels"].keys()
    assert any(sentence.startswith(KNOWN_FOR) for sentence in data["sentences"])
    for found in data["characteristics"]:
        assert found.keys() >= {"predicate", "inverse", "kind", "p_value", "notable", "sentence"}
        assert found["notable"] == (found["p_corrected"] <= 0.05)
        assert found["buckets"][0]["kind"] == "none"
        if found["kind"] == "cardinality":
            assert (sum(found["query_distribution"]), sum(found["context_distribution"])) == (
                3,
                100,
            )


def test_the_command_edits_the_context(tmp_path):
    (tmp_path / "peers.txt").write_text("# mine\nMax Planck\n\ndemo:Niels_Bohr\n")
    edits = ["--context", tmp_path / "peers.txt", "--add", "Fritz Lang", "--remove", "Max Planck"]
    data = recap_json("notable", "Marie Curie", *edits)
    assert data["context"] == [DEMO + "Niels_Bohr", DEMO + "Fritz_Lang"]
    assert "only 2 peers" in data["warnings"][0]


def test_a_missing_context_file_is_a_bad_call(tmp_path):
    done = command("notable", "Marie Curie", "--context", tmp_path / "none.txt")
    assert done.returncode == 2
    assert "Cannot read" in done.stderr


def test_every_format_holds_the_findings(answer, tmp_path):
    for form in ("text", "html", "svg"):
        assert KNOWN_FOR in text(answer, form)
    assert "<svg" in text(answer, "html")
    assert "3 of 3" in ElementTree.fromstring(text(answer, "svg")).itertext()
    rows = list(csv.DictReader(text(answer, "csv").lstrip("\ufeff").splitlines()))
    assert [float(row["p_value"]) for row in rows] == [c.p_value for c in answer.characteristics]
    fact = (DEMO + "Marie_Curie", DEMO_SCHEMA + "knownFor", DEMO + "Radioactivity")
    assert tuple(map(rdflib.URIRef, fact)) in rdflib.Graph().parse(data=text(answer, "turtle"))
    assert nx.parse_graphml(text(answer, "graphml")).has_edge(fact[0], fact[2])
    save(answer, tmp_path / "work.recap")
    assert load_work(tmp_path / "work.recap").answer == answer


def test_a_partial_answer_says_so_and_never_that_there_is_nothing(answer):
    partial = replace(answer, completeness=CUT)
    assert "This answer is partial." in text(partial, "svg")
    assert "could not be read" in text(replace(partial, characteristics=()), "text")
    assert "cut short" in text(replace(partial, characteristics=(), context=()), "html")


def test_literals_stay_text_and_are_saved(tmp_path):
    people, group = population(), [person(n) for n in range(5)]
    for member in group:
        people[member]["eyes"] = ['"<script>\\u001b&"@en']
    with recap.open_graph(written(people, tmp_path)) as graph:
        answer = graph.notable(*group, walks=1000)
    assert "&lt;script&gt;" in text(answer, "html")
    assert "<script>" not in text(answer, "html")
    assert "\x1b" not in text(answer, "text")
    ElementTree.fromstring(text(answer, "svg"))
    save(answer, tmp_path / "work.recap")
    assert load_work(tmp_path / "work.recap").answer == answer


def test_work_saved_by_version_1_opens_whole():
    answer = load_work(Path(__file__).parents[1] / "saved" / "notable-v1.recap").answer
    assert answer.complete
    assert (len(answer.entities), len(answer.context)) == (3, 30)
    assert answer.metapaths
    assert answer.facts
    assert KNOWN_FOR in text(answer, "html")
