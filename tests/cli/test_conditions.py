"""Whatever narrows an answer is said in it."""

import json

import pytest

import recap
from recap.export.writing import rendered
from tests.support import cli

PAIR = ("Fritz Lang", "Thea von Harbou")


def test_a_required_predicate_is_on_every_path():
    asked = (
        "explain",
        *PAIR,
        "--strategy",
        "list",
        "--require",
        "employer",
        "--require",
        "ds:spouse",
    )
    data = json.loads(cli.recap(*asked, "--format", "json").stdout)
    wanted = {"https://recap.example/schema/" + name for name in ("employer", "spouse")}
    graph = recap.open_graph("demo")
    every = graph.paths(*PAIR)
    expected = {path.edges for path in every if wanted & {edge.predicate for edge in path.edges}}
    assert {tuple(map(tuple, path["edges"])) for path in data["paths"]} == expected
    assert {path.edges for path in graph.paths(*PAIR, require=["employer", "spouse"])} == expected
    assert 0 < len(expected) < len(every) and "“employer” or “spouse”" in data["conditions"]


def test_a_requirement_that_nothing_meets_is_not_a_plain_no_path():
    graph = recap.open_graph("demo")
    paths, explanation = (
        ask(*PAIR, k=1, require="employer") for ask in (graph.paths, graph.explain)
    )
    assert "under these conditions" in b"".join(rendered(paths, "text")).decode()
    text = b"".join(rendered(explanation, "text")).decode()
    assert "Filters hide 2 of 2 paths" in text and "No path" not in text
    with pytest.raises(recap.UsageError, match="emplyer"):
        graph.explain(*PAIR, require="emplyer")


@pytest.mark.parametrize("form", ["text", "html", "svg"])
def test_a_report_names_what_its_search_left_out(form, tmp_path):
    answer = recap.open_graph("demo").explain(*PAIR, avoid=["Destiny"], via="UFA", max_degree=99)
    recap.save(answer, tmp_path / "work.recap")
    text = b"".join(rendered(recap.load(tmp_path / "work.recap"), form)).decode()
    assert "Only paths through UFA count. Paths avoid Destiny." in text and "more than 99" in text


def test_top_adds_to_the_tree_of_several_entities():
    graph, three = recap.open_graph("demo"), (*PAIR, "Peter Lorre")
    assert (graph.explain(*three).chosen, graph.explain(*three, top=4).chosen) == (2, 4)
