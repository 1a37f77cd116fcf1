"""What RECAP exports, it opens again with the same names and facts."""

import base64
import json
import re
from collections import Counter
from xml.etree import ElementTree

import networkx as nx
import pytest
import rdflib

import recap
from recap.export.pairs import records
from recap.export.report import report_of
from recap.model.facts import Edge, Literal, Standing
from recap.run import Run
from tests.formats.support import _edges, _view, opened, said

TABLE = """source,relation,target,type,start,end,date,amount,price,role,note,negated
Ada,paid,Lake Ltd,Directed,,,2020-01-02,10.50,3,,,
Ada,paid,Lake Ltd,Directed,,,2021,20,4,,"a ""b"", c",
Ada,paid,Lake Ltd,Directed,,,,,,,,
Ada,directs,Lake Ltd,Directed,1990-05,1994,,,,chair,,
=Ben <&>,directs,Lake Ltd,Directed,2018,,,,,,,
=Ben <&>,directs,Lake Ltd,Directed,1980,1981,,,,,,true
=Ben <&>,paid,Lake Ltd,Directed,,,,,,,,
Zoë 李,knows,Ada,Undirected,,,,,,,,
Zoë 李,knows,=Ben <&>,Undirected,,,,,,,,
Zoë 李,directs,Hill Ltd,Directed,,,,,,,,
Cy,directs,Hill Ltd,Directed,,,,,,,,
"""
PAIR = "Ada", "=Ben <&>"
QUESTIONS = {
    "explain": lambda graph: graph.explain(*PAIR),
    "paths": lambda graph: graph.paths(*PAIR, labels=True),
    "routes": lambda graph: graph.routes(*PAIR),
    "near": lambda graph: graph.near("Ada"),
    "describe": lambda graph: graph.describe("Ada", edges=9),
    "similar": lambda demo: demo.similar("Fritz Lang", "Thea von Harbou", top=3),
    "compare": lambda demo: demo.compare("Alan Turing", "Ernest Rutherford"),
    "notable": lambda demo: demo.notable("Marie Curie", "Pierre Curie"),
}
OF_THE_DEMO = ("similar", "compare", "notable")
FORMS = ["ttl", "jsonld", "json", "csv", "graphml", "rdflib", "networkx"]


@pytest.fixture(scope="module")
def answers(tmp_path_factory):
    file = tmp_path_factory.mktemp("own") / "a.csv"
    file.write_text(TABLE, encoding="utf-8")
    (settings := file.with_name("empty.toml")).touch()
    table, demo = (opened(name, config=settings) for name in (file, "demo"))
    return {kind: ask(demo if kind in OF_THE_DEMO else table) for kind, ask in QUESTIONS.items()}


def again(answer, form, folder):
    if form in ("rdflib", "networkx"):
        return opened(getattr(answer, f"to_{form}")())
    recap.save(answer, folder / f"out.{form}")
    return opened((folder / f"out.{form}").rename(folder / "out"))


def told(facts, name, denials):
    def text(value):
        return value.text if isinstance(value, Literal) else name(value)

    return Counter(
        (
            *(fact.edge, tuple(map(name, fact.edge)), fact.period, fact.standing),
            frozenset((meaning, text(value)) for meaning, _, value in fact.qualifiers),
        )
        for fact in facts
        if denials or fact.standing is Standing.ASSERTED
    )


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("kind", QUESTIONS)
def test_every_answer_comes_back_in_every_form(answers, kind, form, tmp_path):
    answer = answers[kind]
    triples = set(report_of(answer).facts())
    graph = again(answer, form, tmp_path)
    source = _view(graph, unasserted=True)
    assert triples and set(source.triples(Run())) >= triples
    edges = [Edge(*t) for t in triples if isinstance(t.object, str) and source.rule.admits(t[1])]
    assert set(_edges(source)) == set(edges)
    found = [fact for own in source.facts(edges, Run()).values() for fact in own]
    wanted = [fact for edge in edges for fact in answer.facts_of(edge)]
    denials = form not in ("graphml", "networkx")
    names = graph.labels({iri for edge in edges for iri in edge})
    assert told(found, lambda iri: names.get(iri) or graph.labels([iri])[iri], denials) == told(
        wanted, lambda iri: answer.labels.get(iri) or answer.label(iri), denials
    )


@pytest.mark.parametrize("form", FORMS)
def test_the_sentences_and_undirected_links_come_back(answers, form, tmp_path):
    graph = again(answers["paths"], form, tmp_path)
    assert "Zoë 李 knows Ada ~" in said(graph)
    if form not in ("graphml", "networkx"):
        assert set(graph.explain(*PAIR).sentences) == set(answers["explain"].sentences)


@pytest.mark.parametrize("form", FORMS)
def test_an_end_without_a_date_and_exact_values_come_back(write, form, tmp_path):
    turtle = """@prefix : <http://example.org/> .
    :a :runs :b {| :ended true ; :amount 1.23456789012e3 ; :start "-0043"^^<xsd:gYear> |} ."""
    graph = opened(write("a.ttl", turtle.replace("xsd:", "http://www.w3.org/2001/XMLSchema#")))
    answer = again(graph.paths("a", "b"), form, tmp_path).paths("a", "b")
    [fact] = answer.facts_of(answer[0].edges[0])
    assert (fact.period.ended, fact.period.start.year) == (True, -43)
    assert [value.text for _, _, value in fact.qualifiers] == ["1.23456789012e3"]


def test_the_results_of_a_pair_list_are_facts_or_refused(write):
    graph = opened(write("a.csv", TABLE))
    results = list(graph.explain_pairs([PAIR, ("Ada", "Zoë 李"), ("Ada", "Nobody")], k=2))
    reopened = opened(write("b.jsonl", b"".join(records.rendered(results, "json", ""))))
    assert reopened.explain(*PAIR).sentences == graph.explain(*PAIR, k=2).sentences
    # Its source and target are only what was asked, and need not be related at all.
    with pytest.raises(recap.FileError, match="holds no facts"):
        opened(write("b.csv", b"".join(records.rendered(results, "csv", ""))))


@pytest.mark.parametrize("form", ["json", "csv"])
def test_an_answer_without_facts_says_so(form, tmp_path):
    with pytest.raises(recap.FileError, match="an answer of RECAP's that holds no facts"):
        again(opened("demo").search("Curie"), form, tmp_path)


def test_objects_for_other_libraries(answers, tmp_path):
    answer = answers["explain"]
    network = answer.to_networkx()
    assert type(network) is nx.MultiDiGraph and network.graph["complete"] is True
    paying = [own for *_, own in network.edges(data=True) if own["label"] == "paid"]
    assert Counter(own.get("time") for own in paying) == {"2020-01-02": 1, "2021": 1, None: 2}
    assert [row["sentence"] for row in answer.to_records()] == list(answer.sentences)
    rows = [row for row in answer.to_records(facts=True) if row.get("role")]
    assert [(r["source"], r["relation"], r["start"]) for r in rows] == [
        ("Ada", "directs", "1990-05")
    ]
    recap.save(answer, file := tmp_path / "a.jsonld")
    assert json.loads(file.read_bytes())["complete"] is True
    assert len(rdflib.Graph().parse(file)) == len(answer.to_rdflib())


def test_every_answer_draws_itself_briefly_and_as_text(answers):
    for answer in answers.values():
        cell = answer._repr_html_()
        assert "<&>" not in cell
        picture = base64.b64decode(re.search(r'base64,([^"]+)"', cell)[1])
        assert ElementTree.fromstring(picture).tag.endswith("svg")
    many = opened("demo").paths("Fritz Lang", "Thea von Harbou", k=4, max_paths=300)._repr_html_()
    assert many.count("<li>") <= 40 and "partial" in many and "There is more" in many
