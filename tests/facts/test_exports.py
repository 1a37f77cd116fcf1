"""Qualifiers and evidence in every format, and in saved work."""

import copy
import csv
import io

import networkx as nx
import pytest

import recap
from tests.conftest import ROOT
from tests.facts.support import BOARD, EX, as_json, opened, table, written

DATED = ROOT / "tests" / "saved" / "dated-v1.recap"
DIRECTOR = [EX + "Ana", EX + "directorOf", EX + "Lake"]
QUESTIONS = {
    "paths": lambda g, **o: g.paths("Ana", "Ben", labels=True, concurrent=True, **o),
    "explain": lambda g, **o: g.explain("Ana", "Ben", **o),
    "longer route": lambda g, **o: g.explain("Lake", "Di", k=2, **o),
    "left out": lambda g, **o: g.routes("Lake", "Di", avoid=["Club"], **o),
    "routes": lambda g, **o: g.routes("Ana", "Ben", **o),
    "near": lambda g, **o: g.near("Ana", **o),
    "similar": lambda g, **o: g.similar("Ana", "Club", k=1, **o),
    "compare": lambda g, **o: g.compare("Ana", "Ben", **o),
    "notable": lambda g, **o: g.notable("Ana", walks=200, **o),
}


def test_json_adds_facts_beside_the_edges(board):
    data = as_json(board.explain("Ana", "Ben", k=2))
    assert [path["concurrent"] for path in data["paths"]] == [True, False]
    assert data["paths"][1]["edges"][0] == DIRECTOR
    (fact,) = [fact for fact in data["facts"] if fact["edge"] == DIRECTOR]
    source = {"meaning": "source", "predicate": EX + "source", "value": EX + "Registry"}
    assert (fact["start"], fact["end"], fact["qualifiers"]) == ("1990", "1994", [source])
    assert fact["evidence"][0] == {"document": "graph.ttl", "triple": DIRECTOR}
    assert data["labels"][EX + "Registry"] == "The Register"


def test_a_plain_triple_is_listed_only_on_request(board):
    answer = board.explain("Cy", "Di", k=2)
    assert "facts" not in as_json(answer) and "Stored in" not in written(answer)
    assert [fact["dated"] for fact in as_json(answer, evidence=True)["facts"]] == [False, False]


@pytest.mark.parametrize("form", ["text", "html"])
def test_evidence_names_the_graph_or_the_row_of_each_source(tmp_path, form):
    (tmp_path / "g.trig").write_text(
        f"@prefix : <{EX}> . @prefix org: <http://www.w3.org/ns/org#> ."
        ":g1 { :m a org:Membership; org:member :Ana; org:organization :Club }"
        ":Club <http://www.w3.org/2002/07/owl#sameAs> <https://recap.example/table/entity/Club> ."
    )
    rows = table(tmp_path, "source,relation,target", "X,knows,Y", "Ben,joined,Club")
    with recap.open_graph(tmp_path / "g.trig", rows) as graph:
        text = written(graph.explain("Ana", "Ben"), form, evidence=form == "text")
    assert f"g.trig (graph {EX}g1)" in text and "rows.csv (row 3)" in text
    assert "org:organization" in text


def test_tables_and_pictures(board):
    answer = board.explain("Ana", "Ben", k=2, during="1990..")
    cells = list(csv.DictReader(io.StringIO(written(answer, "csv"))))[1]
    assert "From 1990 to 1994; source: The Register. Stored in graph.ttl." in cells["facts"]
    link = nx.parse_graphml(written(answer, "graphml")).edges[DIRECTOR[::2]]
    assert (link["start"], link["end"], link["reference"]) == ("1990", "1994", "The Register")
    picture = written(answer, "svg")
    assert "1990–1994" in picture and "from 1990 count" in picture


def test_exported_turtle_opens_with_the_same_facts(tmp_path):
    more = """:Ana :paid :Ben {| :date "2020-05-03"; :amount 5; :currency "EUR" |}
        {| :date "2020-05-03"; :amount 5; :currency "EUR" |} ~ :denial {| :negated true |} .
        :Ben :met :Ana {| :earliestDate "44 BCE"; :latestDate "199X"; :mood "glad" |} .
        @prefix p: <http://www.wikidata.org/prop/> .
        :Ana p:P108 [ <http://www.wikidata.org/prop/statement/P108> :Ben ;
            <http://www.wikidata.org/prop/qualifier/P582> [] ] ."""

    def facts(graph):
        answer = graph.paths(EX + "Ana", EX + "Ben", labels=True)
        recap.save(answer, tmp_path / "again.ttl")
        found = (answer.facts_of(edge) for path in answer for edge in path.edges)
        return [[(f.edge, f.period, f.qualifiers, f.standing) for f in own] for own in found]

    with opened(tmp_path, BOARD + more) as graph:
        before = facts(graph)
    assert any(period.ended for own in before for _, period, _, _ in own)
    with recap.open_graph(tmp_path / "again.ttl") as graph:
        assert facts(graph) == before


@pytest.mark.parametrize("name", QUESTIONS)
def test_saved_work_and_copies_need_no_graph(board, tmp_path, name):
    answer = QUESTIONS[name](board, during="1992..2019")
    recap.save(answer, tmp_path / "work.recap")
    reopened = recap.load(tmp_path / "work.recap")
    assert reopened.scope == answer.scope and reopened.scope.during == "1992..2019"
    assert as_json(reopened, evidence=True) == as_json(answer, evidence=True)
    assert written(reopened, evidence=True) == written(answer, evidence=True)
    assert copy.deepcopy(answer.ledger).stored() == answer.ledger.stored()


def test_a_kept_file_with_dates_opens_and_can_be_refined():
    answer = recap.load(DATED)
    assert (answer.scope.during, answer.chosen) == ("1900..1960", 1)
    told = " ".join(answer.refine(strategy="list").sentences)
    assert "Manchester from 1948 to 1954. These facts never held" in told
    assert answer.refine(concurrent=True).found == answer.found - 1


@pytest.mark.parametrize(
    ("good", "bad"),
    [('"month":0', '"month":13'), ('"1900..1960"', '"soon"'), ('"together":[', '"together":[0,')],
)
def test_damaged_dates_get_a_clear_error(tmp_path, good, bad):
    (tmp_path / "bad.recap").write_text(DATED.read_text("utf-8").replace(good, bad), "utf-8")
    with pytest.raises(recap.FileError, match="damaged"):
        recap.load(tmp_path / "bad.recap")
