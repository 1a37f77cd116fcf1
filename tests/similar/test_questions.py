"""Query by example as a user meets it: the API, the command and the files it writes."""

import json
from pathlib import Path

import pyoxigraph as ox
import pytest

import recap
from recap.export import writing
from recap.export.report import report_of
from recap.export.saved import load_work
from recap.similar import search
from tests.support.cli import recap as command
from tests.support.cli import recap_json

X = "http://x.example/"
SAVED = Path(__file__).parents[1] / "saved" / "similar-v1.recap"
COUPLES = f"SELECT ?source ?target {{ ?source <{X}spouse> ?target }}"


@pytest.fixture
def films(tmp_path):
    """Seven couples. 0 to 5 made a film together, and only 0 and 1 also share a studio."""
    lines = [f"@prefix : <{X}> . :a0 a :Director . :a2 a :Director . :a3 a :Director ."]
    lines += [f":a{i} :spouse :b{i} ." for i in range(7)]
    lines += [f":f{i} :director :a{i} ; :writer :b{i} ." for i in range(6)]
    lines += [f":a{i} :employer :s{i} . :b{i} :employer :s{i} ." for i in range(2)]
    lines += [":g :director :a0 ; :writer :w . :c :employer :s0 . :alone :knows :nobody ."]
    (tmp_path / "films.ttl").write_text("\n".join(lines))
    return tmp_path / "films.ttl"


@pytest.fixture
def graph(films):
    with recap.open_graph(films) as opened:
        yield opened


def short(answer):
    return sorted("".join(e.removeprefix(X) for e in pair.entities) for pair in answer.pairs)


def predicates(conditions):
    return {condition.predicate.removeprefix(X) for condition in conditions}


def test_the_part_that_too_few_share_is_dropped_and_told(graph):
    answer = graph.similar(X + "a0", X + "b0", k=2)
    assert short(answer) == ["a1b1", "a2b2", "a3b3", "a4b4", "a5b5"]
    assert predicates(answer.pattern.dropped) == {"employer"}
    assert answer.dropped_sentences() == ["s0 is the employer of both a0 and b0."]
    told = {pair.entities[0]: answer.sentences(pair) for pair in answer.pairs}
    assert "s1 is the employer of both a1 and b1." in told[X + "a1"]
    assert told[X + "a2"] == [
        "The spouse of a2 is b2.",
        "The director of f2 is a2, and the writer of f2 is b2.",
    ]
    dashed = [link for link in report_of(answer).diagram().links if link.dropped]
    assert [link.facts[0].label for link in dashed] == ["employer", "employer"]


@pytest.mark.parametrize("at_least", [0, 1])
def test_the_whole_pattern_can_be_asked_for(graph, at_least):
    answer = graph.similar(X + "a0", X + "b0", k=2, at_least=at_least)
    assert (short(answer), answer.pattern.dropped) == (["a1b1"], ())


def test_ticked_paths_and_patterns_are_the_example(graph):
    explanation = graph.explain(X + "a0", X + "b0", k=2)
    married = graph.similar(explanation, paths=explanation.paths[:1], top=9)
    assert len(married.pairs) == 6
    filmed = [pattern for pattern in explanation.patterns if "director" in pattern.text]
    assert "a0w" in short(graph.similar(explanation, patterns=filmed, top=9))


def test_an_entity_is_kept_or_typed_by_name_or_variable(graph):
    example = (X + "a0", X + "b0")
    assert short(graph.similar(*example, k=2, keep="s0")) == ["a0c", "b0c"]
    assert short(graph.similar(*example, k=2, keep=["?source"])) in (["a0w"], ["a0c"])
    typed = graph.similar(*example, k=2, types={"a0": "director"}, at_least=2)
    assert short(typed) == ["a2b2", "a3b3"]


def test_a_path_that_another_implies_is_no_part_of_its_own(films):
    films.write_text(films.read_text() + ":sequel :director :a0 ; :writer :b0 ; :editor :b0 .")
    with recap.open_graph(films) as graph:
        explanation = graph.explain(X + "a0", X + "b0", k=2)
        pattern = graph.similar(explanation).pattern
    assert (len(explanation.paths), len(pattern.routes)) == (4, 3)
    assert predicates(pattern.kept) == {"spouse", "director", "writer"}


def test_no_path_is_a_whole_answer_without_a_query(graph):
    answer = graph.similar(X + "a0", X + "alone")
    assert (answer.complete, answer.query, answer.pairs) == (True, "", ())
    assert "no path within 3 links" in report_of(answer).summary()


@pytest.mark.parametrize(
    ("choices", "message"),
    [
        ({"keep": ["a0", "b0"]}, "both ends"),
        ({"keep": [X + "a5"]}, "not part of the example"),
        ({"keep": ["?via9"]}, "not part of the example"),
        ({"types": {"a0": X + "s0"}}, "such as Director"),
        ({"top": 0}, "at least 1"),
        ({"query": COUPLES, "keep": ["a0"]}, "runs as it is"),
        ({"patterns": [[(X + "nothing", False)]]}, "No path"),
    ],
)
def test_bad_choices_are_named(graph, choices, message):
    with pytest.raises(recap.UsageError, match=message):
        graph.similar(X + "a0", X + "b0", k=2, **choices)


def test_an_example_is_two_entities(graph):
    three = graph.explain(X + "a0", X + "b0", X + "c")
    for example in [(), (X + "a0",), (three,)]:
        with pytest.raises(recap.UsageError, match="two entities"):
            graph.similar(*example)


@pytest.mark.parametrize(
    "query",
    [
        f"PREFIX x: <{X}> # service\nselect * {{ ?source x:spouse ?target }} ORDER BY ?source",
        COUPLES + " LIMIT 50 # the end",
        f"SELECT * {{ ?source <{X}spouse> ?target MINUS {{ ?source rdfs:label 'a SERVICE' }} }}",
        f"SELECT * {{ ?source <{X}spouse>? ?target . ?target ^<{X}spouse> ?any }}",
    ],
)
def test_an_edited_query_is_run_and_ranked(graph, query):
    answer = graph.similar(X + "b0", X + "a0", query=query, top=9)
    assert short(answer) == [f"a{i}b{i}" for i in range(1, 7)]
    assert answer.edited and answer.query.endswith(query)
    assert [p.score for p in answer.pairs] == sorted((p.score for p in answer.pairs), reverse=True)


def test_an_edited_query_needs_no_example_and_is_bounded(graph):
    assert len(graph.similar(query=COUPLES, top=9).pairs) == 7
    sample = graph.similar(query=COUPLES, top=9, sample=3)
    assert (len(sample.pairs), sample.complete) == (3, False)


def test_only_a_plain_select_reaches_an_endpoint(films, serve, relay):
    counter = relay(serve(films))
    refused = {
        "DELETE WHERE { ?source ?p ?target }": "Only SELECT",
        "ASK { ?source ?p ?target }": "Only SELECT",
        "# SELECT\nCONSTRUCT WHERE { ?source ?p ?target }": "Only SELECT",
        "": "Only SELECT",
        COUPLES + " ; DROP ALL": "not valid",
        "SELECT ?a { ?a ?p ?b }": "must select",
        f"SELECT * {{ SERVICE <{counter.url}> {{ ?source ?p ?target }} }}": "SERVICE",
        f"SELECT * {{ \\u0053ervice silent <{counter.url}> {{ ?source ?p ?target }} }}": "SERVICE",
    }
    with recap.open_graph(counter.url) as endpoint:
        counter.stats()
        for query, message in refused.items():
            with pytest.raises(recap.UsageError, match=message):
                endpoint.similar(X + "a0", X + "b0", query=query)
        assert counter.stats()["requests"] == 0
        assert len(endpoint.similar(query=COUPLES).pairs) == 5


def test_a_failed_query_is_never_told_as_no_pair(films, graph, serve, monkeypatch):
    explanation = graph.explain(X + "a0", X + "b0", k=2)
    monkeypatch.setattr(search, "SMALL_GRAPH", 1)
    for query in ("pair_query", "outline_query"):
        monkeypatch.setattr(f"recap.similar.remote.{query}", lambda *_: "SELECT nonsense")
    with recap.open_graph(serve(films)) as endpoint:
        answer = endpoint.similar(explanation)
    assert not answer.complete
    assert "before the search was cut" in report_of(answer).summary()


def test_virtuoso_gives_the_query_and_pairs_of_the_file(dbpedia, virtuoso):
    explanation = dbpedia.explain("dbr:Nicole_Kidman", "dbr:Tom_Cruise", k=2)
    with recap.open_graph(virtuoso) as endpoint:
        for choices in ({"keep": ["source"], "at_least": 1}, {"types": {"target": "dbo:Person"}}):
            answers = [g.similar(explanation, top=30, **choices) for g in (dbpedia, endpoint)]
            assert answers[0].query == answers[1].query
            local, remote = ({frozenset(p.entities) for p in a.pairs} for a in answers)
            assert local == remote != set()


def test_the_command_prints_the_promised_keys(films):
    data = recap_json("similar", "a0", "b0", "-k", 2, "--top", 2, "--graph", films)
    store = ox.Store()
    store.load(path=films)
    answers = [[row["source"].value, row["target"].value] for row in store.query(data["query"])]
    assert [pair["entities"] in answers for pair in data["pairs"]] == [True, True]
    assert data["pairs"][0]["score"] >= data["pairs"][1]["score"] > 0
    assert data["labels"][data["pairs"][0]["entities"][0]] == "a2"


def test_the_command_takes_choices_and_queries(films):
    chosen = ("a0", "b0", "--graph", films, "--path", 1, "--type", "source", "Director")
    assert len(recap_json("similar", *chosen)["pairs"]) == 2
    own = command("similar", "--query", "-", "--graph", films, "--sample", 2, input=COUPLES)
    assert (own.returncode, "sample" in own.stdout) == (3, True)
    wrong = command("similar", "a0", "b0", "--graph", films, "--path", 9)
    assert (wrong.returncode, "no path 9" in wrong.stderr) == (2, True)


@pytest.mark.parametrize("form", ["text", "csv", "html", "turtle", "graphml", "svg"])
def test_every_format_holds_the_answer(graph, form):
    written = b"".join(writing.rendered(graph.similar(X + "a0", X + "b0"), form)).decode()
    assert ("like a0" if form == "svg" else "b5") in written


def test_saved_work_opens_whole(graph, tmp_path):
    answer = graph.similar(X + "a0", X + "b0", keep=["s0"], types={"b0": "Director"}, k=2)
    (tmp_path / "work.recap").write_bytes(b"".join(writing.rendered(answer, "recap")))
    assert load_work(tmp_path / "work.recap").answer == answer

    first = load_work(SAVED).answer
    assert len(first.pairs) == 5
    assert first.sentences(first.pairs[0]) == ["Charlie Chaplin was married to Paulette Goddard."]
    assert "Fritz Lang and Thea von Harbou both worked at UFA." in first.dropped_sentences()


def test_damaged_work_is_refused(tmp_path):
    work = json.loads(SAVED.read_text())
    del work["answer"]["pattern"]["example"]["?via1"]
    (tmp_path / "work.recap").write_text(json.dumps(work))
    with pytest.raises(recap.FileError, match="damaged"):
        load_work(tmp_path / "work.recap")
