"""Graphs that other people wrote give the first path that a person would."""

import pytest

import recap
from tests.shapes.support import every_fact, line, short
from tests.support.servers import shared_file


@pytest.mark.parametrize(
    ("file", "names", "edges"),
    [
        ("goslim/goslim_generic.owl", ["nucleolus", "nucleus"], ["BFO_0000050"]),
        ("uat/UAT.rdf", ["Pulsars", "Magnetars"], ["broader", "broader"]),
        (
            "ycba/ycba_data.n3.zip",
            ["Benjamin West", "Richard Earlom"],
            ["P108i_was_produced_by"] * 2,
        ),
        ("wikidata-q42/Q42.ttl", ["Douglas Adams", "Q14623681"], ["P26"]),
    ],
)
def test_the_first_path(file, names, edges):
    with recap.open_graph(shared_file(f"data/outside/{file}")) as graph:
        answer = graph.explain(*names)
    assert answer.complete
    first = [short(edge.predicate) for edge in answer.paths[0].edges]
    assert [name.replace("narrower", "broader") for name in first] == edges


def test_the_demo_graph_has_dated_facts():
    facts = set(map(line, every_fact(recap.open_graph("demo")._source)))
    assert "Fritz_Lang spouse Thea_von_Harbou 1922..1933" in facts
    assert "Fritz_Lang spouse Thea_von_Harbou" not in facts
