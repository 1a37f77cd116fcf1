import json
from pathlib import Path

import pytest

import recap
from recap.export.saved import Work, load_work
from recap.export.writing import rendered, save_work

SAVED = Path(__file__).parent.parent / "saved"
PAIR = "Fritz Lang", "Thea von Harbou"


def as_json(answer):
    return json.loads(b"".join(rendered(answer, "json")))


@pytest.mark.parametrize(
    "ask",
    [
        lambda graph: graph.explain(*PAIR, details=True).refine(max_length=2, top=3),
        lambda graph: graph.explain(*PAIR, strategy="top-paths", reference="graph", max_paths=30),
        lambda graph: graph.explain(*PAIR, "Marie Curie", "Alan Turing"),
        lambda graph: graph.explain("Thea von Harbou", "Alan Turing"),
        lambda graph: graph.paths(*PAIR, labels=True),
        lambda graph: graph.search("Metropolis"),
    ],
)
def test_work_reopens_whole(ask, tmp_path):
    answer = ask(recap.open_graph("demo"))
    save_work(Work(answer, {"positions": {"a": [1, 2]}}), tmp_path / "work.recap")
    work = load_work(tmp_path / "work.recap")
    assert as_json(work.answer) == as_json(answer)
    assert (work.answer.graphs, work.window) == (("demo",), {"positions": {"a": [1, 2]}})


def test_version_1_files_open():
    explanation = load_work(SAVED / "explain-v1.recap").answer
    assert (explanation.found, explanation.view.top, explanation.view.max_length) == (49, 3, 2)
    assert "married" in explanation.sentences[0]
    assert len(explanation.refine(max_length=None, strategy="all").paths) == 49
    assert len(load_work(SAVED / "paths-v1.recap").answer) == 2
    assert load_work(SAVED / "info-v1.recap").answer.documents[0].format == "Turtle"
    assert len(load_work(SAVED / "describe-v1.recap").answer.edges) == 2
    assert load_work(SAVED / "search-v1.recap").answer.matches[0].label == "Metropolis"


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda text: text[:500], "damaged"),
        (lambda text: "[]", "not saved RECAP work"),
        (lambda text: text.replace('"version":1', '"version":2'), "newer RECAP"),
        (lambda text: text.replace('"rows":[[', '"rows":[[99999,1,'), "not there"),
        (lambda text: text.replace('"rows":[[', '"rows":[[1,'), "wrong length"),
        (lambda text: text.replace('"top":3', '"top":"three"'), "damaged"),
    ],
)
def test_a_bad_file_gets_a_clear_error(spoil, message, tmp_path):
    text = (SAVED / "explain-v1.recap").read_text(encoding="utf-8")
    (tmp_path / "bad.recap").write_text(spoil(text), encoding="utf-8")
    with pytest.raises(recap.FileError, match=message):
        load_work(tmp_path / "bad.recap")
