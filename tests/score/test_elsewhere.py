"""The score in explanations, in pair lists and on the command line."""

import csv
import json

import pytest

import recap
from tests.support.cli import recap as run

PAIR = ("Fritz Lang", "Thea von Harbou")


@pytest.fixture
def graph():
    return recap.open_graph("demo")


def written(answer, file):
    recap.save(answer, file)
    return file.read_text()


def test_an_explanation_of_a_file_has_the_score_and_keeps_it_when_saved(graph, tmp_path):
    alone, answer = graph.score(*PAIR), graph.explain(*PAIR)
    recap.save(answer, tmp_path / "work.recap")
    for each in (answer, recap.load(tmp_path / "work.recap")):
        assert each.relatedness.score == alone.score
        assert each.relatedness.sentences == alone.sentences[:3]
    assert f"Relatedness {alone.score:.2f} of 1" in written(answer, tmp_path / "a.txt")


def test_it_is_not_shown_where_its_paths_are_hidden(graph, tmp_path):
    answers = (
        graph.explain(*PAIR, avoid=["UFA"]),
        graph.explain(*PAIR).refine(hidden_entities="UFA"),
    )
    for answer in answers:
        assert "score" not in json.loads(written(answer, tmp_path / "a.json"))
        assert "Relatedness" not in written(answer, tmp_path / "a.txt")


def test_an_endpoint_scores_an_explanation_only_when_asked(demo_endpoint):
    with recap.open_graph(demo_endpoint) as remote:
        assert remote.explain(*PAIR).relatedness is None
        assert remote.explain(*PAIR, score=True).relatedness.score == remote.score(*PAIR).score


def test_three_entities_have_no_score(graph):
    assert graph.explain(*PAIR, "UFA").relatedness is None
    with pytest.raises(recap.UsageError, match="two entities"):
        graph.explain(*PAIR, "UFA", score=True)


def test_a_pair_list_is_scored_and_resumed(graph, tmp_path):
    listed, output = tmp_path / "pairs.csv", tmp_path / "scores.csv"
    for second, status in (("Mari Kuri", 3), ("Marie Curie", 0)):
        listed.write_text(f"source,target\nFritz Lang,Thea von Harbou\nFritz Lang,{second}\n")
        assert run("score", "--pairs", listed, "-o", output, "--resume").returncode == status
    with output.open(encoding="utf-8-sig") as lines:
        scores = [float(row["score"]) for row in csv.DictReader(lines)]
    assert scores == [graph.score(*PAIR).score, graph.score(PAIR[0], "Marie Curie").score]
    refused = run("explain", "--pairs", listed, "-o", output, "--resume")
    assert refused.returncode == 2 and "Cannot resume" in refused.stderr
