import math
from pathlib import Path

import pytest

import recap
from recap.e4s import knowledge
from recap.export.saved import load_work
from tests.e4s.support import EX, file_of, random_triples, turtle
from tests.support.cli import recap as run_recap
from tests.support.cli import recap_json

DS = "https://recap.example/schema/"
DBO = "http://dbpedia.org/ontology/"


def scores(answer):
    return {one.predicate: one.score for one in answer.related}


def by_hand(triples, predicate):
    ends = {p: set() for _, p, _ in triples}
    for s, p, o in triples:
        ends[p] |= {("subject", s), ("object", o)}
    partners = {p: sum(bool(ends[p] & ends[q]) for q in ends) for p in ends}
    rows = {
        p: [
            math.log(1 + len(ends[p] & ends[q])) * math.log((len(ends) + 1) / partners[q])
            for q in ends
        ]
        for p in ends
    }
    own = rows.pop(predicate)
    cosines = {
        EX + p: sum(a * b for a, b in zip(own, row, strict=True))
        / (math.hypot(*own) * math.hypot(*row))
        for p, row in rows.items()
    }
    return {p: cosine for p, cosine in cosines.items() if cosine}


@pytest.mark.parametrize("seed", range(5))
def test_scores_are_the_cosines_of_weighted_co_occurrences(tmp_path, seed):
    triples = random_triples(seed, entities=60)
    predicate = triples[0][1]
    with recap.open_graph(file_of(tmp_path, triples)) as graph:
        ours = scores(graph.predicates(EX + predicate, top=100))
    assert ours == pytest.approx(by_hand(triples, predicate), abs=1e-6)
    assert list(ours.values()) == sorted(ours.values(), reverse=True)


def test_on_dbpedia_it_agrees_with_the_paper_on_the_nearest(dbpedia):
    def nearest(name):
        return scores(dbpedia.predicates(DBO + name, top=5, allow=["dbo:"]))

    assert {DBO + "writer", DBO + "producer"} <= nearest("director").keys()
    assert next(iter(nearest("birthPlace"))) == DBO + "deathPlace"


def test_a_small_endpoint_is_read_whole(demo_endpoint):
    with recap.open_graph("demo") as file, recap.open_graph(demo_endpoint) as endpoint:
        answer = endpoint.predicates(DS + "director")
        assert answer.related == file.predicates(DS + "director").related
    assert (answer.sampled, answer.warnings) == (False, ())


def test_a_sample_says_so_when_it_comes_from_the_cache_too(demo_endpoint, monkeypatch):
    for _ in range(2):
        with recap.open_graph(demo_endpoint) as graph:
            answer = graph.predicates(DS + "director", sample=100)
        assert answer.sampled
        assert answer.complete
        assert "sample" in answer.warnings[0]
        assert DS + "writer" in scores(answer)
        monkeypatch.setattr(knowledge, "read_usage", None)


def test_a_predicate_outside_the_sample_is_sampled_too(tmp_path, serve):
    common = [(f"a{n}", "common", f"b{n}") for n in range(50)]
    url = serve(file_of(tmp_path, [*common, ("x", "rare", "y"), ("x", "twin", "y")]))
    with recap.open_graph(url) as graph:
        assert list(scores(graph.predicates(EX + "rare", sample=1))) == [EX + "twin"]


def test_the_cache_follows_the_edge_rule_and_the_file(tmp_path):
    def related(text=None, **options):
        if text:
            turtle(tmp_path, text)
        with recap.open_graph(tmp_path / "graph.ttl") as graph:
            return set(scores(graph.predicates(EX + "p", **options)))

    assert related(":a :p :b ; :q :c ; :r :d .") == {EX + "q", EX + "r"}
    assert related(ignore=[EX + "q"]) == {EX + "r"}
    assert related(":a :p :b ; :s :c .") == {EX + "s"}


def test_a_cut_read_is_partial_and_is_not_kept(demo_endpoint, monkeypatch):
    from recap.model.answer import Cause
    from recap.sources.endpoint.source import EndpointSource

    whole = EndpointSource.triples

    def cut(self, run, **match):
        if len(match.get("predicates") or ()) < 10:
            return whole(self, run, **match)
        run.gap(Cause.TIMEOUT, "It stopped early.")
        return whole(self, run, **match)[:20]

    with recap.open_graph(demo_endpoint) as graph:
        with monkeypatch.context() as patch:
            patch.setattr(EndpointSource, "triples", cut)
            assert not graph.predicates(DS + "director").complete
        again = graph.predicates(DS + "director")
    with recap.open_graph("demo") as file:
        assert (again.complete, again.related) == (True, file.predicates(DS + "director").related)


@pytest.mark.parametrize(
    ("name", "says"),
    [("rdf:type", "`follow`"), (EX + "age", "links no two"), (EX + "nothing", "nothing")],
)
def test_what_makes_no_links_is_refused(tmp_path, name, says):
    file = turtle(tmp_path, ":a a :Person ; :knows :b ; :age 3 .")
    with recap.open_graph(file) as graph, pytest.raises(recap.UsageError, match=says):
        graph.predicates(name)


def test_the_command_prints_exports_and_saves(tmp_path):
    data = recap_json("predicates", "ds:director", "--top", 4)
    assert len(data["related"]) == 4
    assert DS + "director" not in [one["predicate"] for one in data["related"]]
    assert all(one["predicate"] in data["labels"] for one in data["related"])
    saved = tmp_path / "work.recap"
    assert run_recap("predicates", "ds:director", "--top", 4, "-o", saved).returncode == 0
    assert list(scores(load_work(saved).answer).values()) == [r["score"] for r in data["related"]]


def test_saved_work_of_version_1_opens():
    answer = load_work(Path(__file__).parent.parent / "saved" / "predicates-v1.recap").answer
    assert (answer.predicate, len(answer.related), answer.complete) == (DS + "director", 5, True)
    assert answer.label(answer.related[0].predicate) == "producer"
