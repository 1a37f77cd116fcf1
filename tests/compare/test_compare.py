"""What an analyst is told, on graphs small enough to work out by hand."""

import threading

import pytest

import recap
from recap.compare import product
from recap.compare.sparql import with_prefixes
from recap.model.answer import Cause
from tests.compare.support import EX, Engine, opened

A, B, C, D = (EX + name for name in "ABCD")
FILMS = """
:pulp a :Film ; :starring :A, :B ; :director :B ; rdfs:label "Pulp Fiction" .
:grease a :Film ; :starring :A ; rdfs:label "Grease" .
:A :spouse :K .
"""


def said(answer, entity):
    return [d.sentence for d in answer.differences if d.entities == (entity,)]


def test_the_papers_example_has_relevant_differences_first(tmp_path):
    with opened(tmp_path, FILMS) as (graph, _):
        answer = graph.compare(A, B)
    assert answer.complete
    assert answer.similarity.sentences == ("Both star in Pulp Fiction.",)
    assert answer.similarity.patterns == ((EX + "pulp", EX + "starring", "?x"),)
    assert [(d.sentence, d.relevant) for d in answer.differences] == [
        ("Unlike B, A stars in Grease.", True),
        ("Unlike A, B is the director of Pulp Fiction.", True),
        ("Unlike B, A has the spouse K.", False),
    ]


def test_depth_reaches_what_neighbours_share_and_the_core_says_it_once(tmp_path):
    films = "".join(
        f":f{n} a :Film ; :starring :{who} ; :director :Lang ." for n, who in enumerate("AABBC")
    )
    with opened(tmp_path, films + ":other :starring :D .") as (graph, _):
        deep, shallow = graph.compare(A, B), graph.compare(A, B, depth=1)
    assert deep.similarity.sentences == ("Both star in a film that has the director Lang.",)
    assert len(deep.similarity.patterns) == 3
    assert deep.similarity.matches == (C,)
    assert shallow.similarity.patterns == (("?y1", EX + "starring", "?x"),)
    assert set(shallow.similarity.matches) == {C, D}


def test_a_ring_is_kept(tmp_path):
    couples = "".join(
        f":{who} :spouse :s{who} . :f{who} a :Film ; :director :{who} ; :writer :{writer} ."
        for who, writer in (("A", "sA"), ("B", "sB"), ("C", "sD"), ("D", "sC"))
    )
    with opened(tmp_path, couples) as (graph, _):
        answer = graph.compare(A, B, unlike=[C])
    assert answer.similarity.matches == ()
    assert answer.differences[0].sentence == (
        "Unlike C, A and B are directors of a film "
        "and have a spouse that is the writer of that film."
    )


def test_literals_and_types_count_but_names_and_descriptions_do_not(tmp_path):
    facts = "a :Poet ; :born 1890 ; rdfs:label 'Kim' ; rdfs:comment 'A poet'"
    with opened(tmp_path, f":A {facts} ; :died 1950 . :B {facts} .") as (graph, _):
        answer = graph.compare(A, B)
        without = graph.compare(A, B, ignore=["rdf:type"])
    assert set(answer.similarity.sentences) == {
        "Both have the value 1890 for “born”.",
        "Each is a poet.",
    }
    assert len(answer.similarity.patterns) == 2
    assert without.similarity.sentences == ("Both have the value 1890 for “born”.",)
    (none,) = answer.no_difference
    assert (none.entities, none.proven) == ((B,), True)


def test_a_difference_may_need_one_fact_against_each_of_the_others(tmp_path):
    with opened(tmp_path, ":A :p :m ; :q :n ; :r :o . :B :p :m ; :r :o . :C :q :n ; :r :o .") as (
        graph,
        engine,
    ):
        (difference,) = graph.compare(A, unlike=[B, C]).differences
    assert len(difference.patterns) == 2
    assert engine.answers(difference.query) == {A}


@pytest.mark.parametrize(
    "facts",
    [
        ":A :size 1 . :B :size 1.0 .",
        ":A :size 1 . :B :size '01'^^xsd:integer .",
    ],
)
def test_one_fact_spelled_two_ways_is_not_told_as_a_difference(tmp_path, facts):
    with opened(tmp_path, facts) as (graph, _):
        answer = graph.compare(A, B)
    assert said(answer, A) == []
    assert not any(none.proven for none in answer.no_difference)


def test_nothing_in_common_is_a_whole_answer(tmp_path):
    with opened(tmp_path, ":A :p :B .") as (graph, _):
        answer = graph.compare(A, B)
    assert answer.complete and answer.similarity.exact
    assert answer.similarity.query is None and len(answer.differences) == 2


def test_awkward_text_stays_text(tmp_path):
    text = r'"?x } <http://schema.org/a> \" \\u0041 {}"'
    with opened(tmp_path, f":A :motto {text} . :B :motto {text} . :C :motto 'x' .") as (g, engine):
        query = g.compare(A, B).similarity.query
    assert engine.answers(query) == engine.answers(with_prefixes(query)) == {A, B}


def test_two_hubs_are_approximated_and_stay_true(tmp_path, monkeypatch):
    monkeypatch.setattr(product, "MOST_VARIABLES", 300)
    lines = (f":c{n} :country :{'AB'[n % 2]} ; :kind :k{n % 101} ." for n in range(2000))
    with opened(tmp_path, "\n".join(lines)) as (graph, engine):
        for budget in (500, 150_000, None):
            answer = graph.compare(A, B, budget=budget)
            assert not answer.similarity.exact and answer.complete == (budget is None)
            said = "approximation" if budget else "pairs only the neighbours that are most alike"
            assert said in " ".join(answer.warnings)
            assert {A, B} <= engine.answers(answer.similarity.query)
            assert len(answer.differences) >= 2
            for difference in answer.differences:
                assert engine.answers(difference.query) & {A, B} == set(difference.entities)


def test_a_long_query_is_cut_by_definition_unless_the_most_specific_is_asked_for(tmp_path):
    with opened(tmp_path, "".join(f":A :p{n} :v . :B :p{n} :v ." for n in range(120))) as (g, _):
        usual, cut, whole = (g.compare(A, B, max_patterns=most) for most in (None, 100, 120))
    assert [each.complete for each in (usual, cut, whole)] == [True, False, True]
    assert [each.similarity.exact for each in (usual, cut, whole)] == [False, False, True]
    assert usual.similarity.patterns == cut.similarity.patterns
    assert f"most telling {len(usual.similarity.patterns)} patterns" in usual.warnings[0]


def test_a_note_counts_the_neighbours_that_were_not_read(tmp_path, monkeypatch):
    monkeypatch.setattr("recap.api.compare._FACTS_IN_FILES", 200)
    films = "".join(f":f{n} :starring :{'AB'[n % 2]} ; :genre :g ." for n in range(30))
    with opened(tmp_path, films) as (graph, _):
        answer = graph.compare(A, B)
    assert answer.complete and not answer.similarity.exact
    assert "leaves out 21 of 30 neighbours" in answer.warnings[0]


@pytest.mark.parametrize("shared", [False, True])
def test_a_hub_makes_the_answer_partial_only_if_a_shared_role_is_cut(tmp_path, monkeypatch, shared):
    monkeypatch.setattr("recap.api.compare._FACTS_IN_FILES", 200)
    facts = "".join(f":c{n} :bornIn :A ." for n in range(300)) + ":w :about :A, :B . :B :p :q ."
    with opened(tmp_path, facts + ":c299 :bornIn :B ." * shared) as (graph, _):
        answer = graph.compare(A, B)
    assert answer.complete == answer.similarity.exact == (not shared)
    assert (EX + "w", EX + "about", "?x") in answer.similarity.patterns


def test_none_is_not_claimed_when_the_difference_was_not_read(tmp_path):
    lines = [f":c{n:03} :country :A, :B ." for n in range(200)] + [":z :country :A ."]
    with opened(tmp_path, "\n".join(lines)) as (graph, _):
        cut, whole = graph.compare(A, B, max_facts=50), graph.compare(A, B)
    assert [none.proven for none in cut.no_difference] == [False, False]
    assert not cut.complete
    assert said(whole, A) == ["Unlike B, A is the country of z."]


@pytest.fixture(scope="module")
def demo():
    with recap.open_graph("demo", cache=False) as graph:
        yield graph


QUESTIONS = [
    (("Fritz Lang", "Thea von Harbou"), ()),
    (("Matt Damon", "Michael Caine"), ()),
    (("Germany", "France"), ()),
    (("Albert Einstein", "Niels Bohr"), ("Marie Curie", "Max Planck")),
]


@pytest.mark.parametrize(("names", "unlike"), QUESTIONS)
def test_an_endpoint_answers_as_the_file_does(
    demo, demo_file, plain_demo_file, demo_endpoint, names, unlike
):
    progress = []
    local = recap.open_graph(plain_demo_file).compare(*names, unlike=unlike)
    with recap.open_graph(demo_endpoint) as graph:
        remote = graph.compare(*local.entities, unlike=local.unlike, on_progress=progress.append)
    assert local.complete and remote.complete
    assert remote.similarity == local.similarity
    assert (remote.differences, remote.aspects) == (local.differences, local.aspects)
    assert progress[-1].requests < 60
    engine = Engine(demo_file)
    assert engine.answers(local.similarity.query) == {*local.entities, *local.similarity.matches}
    for triple in local.evidence:
        assert demo._source.triples(
            demo._start({}), subjects=[triple.subject], predicates=[triple.predicate]
        ).count(triple)


def test_a_cancelled_question_claims_nothing(demo):
    cancel = threading.Event()
    answer = demo.compare(
        "Fritz Lang",
        "Thea von Harbou",
        cancel=cancel,
        on_progress=lambda progress: progress.stage == "Reading the entities" and cancel.set(),
    )
    assert {gap.cause for gap in answer.completeness.gaps} == {Cause.CANCELLED}
    assert not answer.similarity.exact and not answer.differences
    assert [none.proven for none in answer.no_difference] == [False, False]


def test_the_queries_hold_on_virtuoso(virtuoso):
    with recap.open_graph(virtuoso) as graph:
        answer = graph.compare("dbr:Capcom", "dbr:Sega")

        def answers(query):
            return {row["x"] for row in graph._source.select(query, graph._start({}))}

        assert answers(answer.similarity.query) == {*answer.entities, *answer.similarity.matches}
        assert answer.differences
        for difference in answer.differences:
            assert answers(difference.query) & set(answer.entities) == set(difference.entities)


@pytest.mark.parametrize(
    ("names", "choices", "message"),
    [
        (["Fritz Lang"], {}, "from 2 to 10"),
        (["Fritz Lang", "demo:Fritz_Lang"], {}, "named twice"),
        (["Fritz Lang", "UFA"], {"unlike": "UFA"}, "named twice"),
        ([], {"unlike": ["Fritz Lang", "UFA"]}, "at least one"),
        (["Fritz Lang", "UFA"], {"depth": 0}, "depth"),
        (["Fritz Lang", "UFA"], {"max_facts": 0}, "max_facts"),
        (["Fritz Lang", "UFA"], {"max_facts": 5, "budget": 6}, "another name"),
    ],
)
def test_bad_calls(demo, names, choices, message):
    with pytest.raises(recap.UsageError, match=message):
        demo.compare(*names, **choices)
