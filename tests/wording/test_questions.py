"""Twins, helper nodes and vague types in the other questions."""

import random

import pytest

import recap
from recap.export.report import report_of
from tests.compare.support import Engine
from tests.wording.support import EX, opened, written

A, B = EX + "A", EX + "B"
DBR = "http://dbpedia.org/resource/"


def differences(answer):
    return sorted(difference.sentence for difference in answer.differences)


def test_predicates_that_share_a_verb_are_told_apart(tmp_path):
    with opened(tmp_path, ":Paper dbo:author :A ; dbo:writer :B .") as graph:
        answer = graph.compare(A, B)
    assert differences(answer) == [
        "Unlike A, B is a writer of Paper.",
        "Unlike B, A is an author of Paper.",
    ]
    names = [row[0] for row in report_of(answer).side_by_side()]
    assert sorted(names) == ["is a writer of …", "is an author of …"]


@pytest.mark.parametrize(
    ("turtle", "sentence"),
    [
        (":F dbo:starring :A ; dbp:starring :A, :B .", "Both starred in F."),
        (":A dbo:birthPlace :C . :B dbp:placeOfBirth :C .", "Both were born in C."),
        (":A dbo:spouse :C . :C dbp:spouse :B .", "Both married C."),
        (":A dbo:location :C . :B dbp:location :C .", "Both list C as a location."),
        (":A :owns :C . :C :ownedBy :B . :owns owl:inverseOf :ownedBy .", "Both own C."),
    ],
)
def test_twins_are_one_row_and_no_difference(tmp_path, turtle, sentence):
    with opened(tmp_path, turtle) as graph:
        answer = graph.compare(A, B)
    assert answer.similarity.sentences == (sentence,)
    assert (len(answer.aspects), answer.differences) == (1, ())
    assert Engine(tmp_path / "graph.ttl").answers(answer.similarity.query) == {A, B}


def test_a_table_without_relations_has_no_direction(tmp_path):
    (tmp_path / "g.csv").write_text("Source,Target,Type\nA,M,Undirected\nM,Z,Undirected\n")
    with recap.open_graph(tmp_path / "g.csv") as graph:
        answer = graph.compare("A", "Z")
    assert (answer.similarity.sentences, answer.differences) == (("Both are related to M.",), ())


@pytest.mark.parametrize("seed", range(20))
def test_queries_over_twins_agree_with_an_engine(tmp_path, seed):
    rng = random.Random(seed)
    names = [f"e{number}" for number in range(7)]
    lines = [":up owl:inverseOf :down . :near a owl:SymmetricProperty ."]
    for _ in range(16):
        predicate = rng.choice([":up", ":down", ":near", "dbo:genre", "dbp:genre"])
        lines.append(f":{rng.choice(names)} {predicate} :{rng.choice(names)} .")
    with opened(tmp_path, "\n".join(lines + [f":{n} rdfs:label '{n}' ." for n in names])) as graph:
        pair = [EX + name for name in rng.sample(names, 2)]
        answer = graph.compare(*pair, max_patterns=10_000)
    engine = Engine(tmp_path / "graph.ttl")
    if query := answer.similarity.query:
        assert engine.answers(query) == {*pair, *answer.similarity.matches}
    for difference in answer.differences:
        assert engine.answers(difference.query) & set(pair) == set(difference.entities)
    for s, p, o in answer.evidence:
        assert engine.store.query(f"ASK {{ <{s}> <{p}> <{o}> }}")


def test_the_graphs_own_owl_is_read_once_from_an_endpoint(tmp_path, serve, monkeypatch):
    turtle = ":A :guides :B . :B :follows :A . :follows owl:inverseOf :guides ."
    with recap.open_graph(serve(written(tmp_path, turtle)), cache=False) as graph:
        read, asked = type(graph._source).triples, []

        def recorded(source, run, **pattern):
            asked.extend(pattern.get("predicates", ()))
            return read(source, run, **pattern)

        monkeypatch.setattr(type(graph._source), "triples", recorded)
        assert [graph.explain(A, B).sentences for _ in range(2)] == [["B follows A."]] * 2
    assert asked.count("http://www.w3.org/2002/07/owl#inverseOf") == 1


def test_helper_nodes_and_vague_types_are_not_told(tmp_path):
    turtle = """
    dbr:Ann a dbo:Animal, dbo:Eukaryote, dbo:Actor ; dbo:spouse dbr:Cy ;
        dbo:occupation dbr:Ann__PersonFunction__1, dbr:Ann__PersonFunction__2 .
    dbr:Bob a dbo:Animal ; dbo:spouse dbr:Cy .
    """
    with opened(tmp_path, turtle) as graph:
        answer = graph.compare(DBR + "Ann", DBR + "Bob")
        assert [n.entity for n in graph.near(DBR + "Ann", top=2)] == [DBR + "Cy", DBR + "Bob"]
        assert [graph.describe(DBR + name).about.type for name in ("Ann", "Bob")] == ["Actor", ""]
    assert differences(answer) == ["Unlike Bob, Ann is an actor."]
    assert [row[:3] for row in report_of(answer).side_by_side()] == [
        ("spouse", "Cy", "Cy"),
        ("type", "Actor", "–"),
    ]


def test_notable_tests_twins_as_one(tmp_path):
    born = "".join(f":p{n} dbo:birthPlace :c{n % 3} . " for n in range(60))
    born += ":A dbo:birthPlace :Z . :B dbp:placeOfBirth :Z . :C dbp:birthPlace :Z ."
    with opened(tmp_path, born) as graph:
        answer = graph.notable(A, B, EX + "C", context=[f"{EX}p{n}" for n in range(60)])
    assert [found.sentence for found in answer.findings] == [
        "All 3 were born in Z, against none of the 60 peers."
    ]
    assert (B, "http://dbpedia.org/property/placeOfBirth", EX + "Z") in answer.facts


def test_similar_asks_for_a_fact_in_one_form(tmp_path):
    turtle = ":A dbo:spouse :B ; dbp:spouse :B . :B dbo:spouse :A . :C dbo:spouse :D ."
    with opened(tmp_path, turtle) as graph:
        answer = graph.similar(A, B, at_least=0)
    assert [answer.sentences(pair) for pair in answer.pairs] == [["C married D."]]
