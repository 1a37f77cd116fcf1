"""`refine` gives what the fresh question gives, or raises."""

from itertools import combinations

import pytest

import recap
from recap.config import STRATEGIES
from tests.support.graphs import EX, ends_of, parse_edges, random_edges, write_graph

PAIR = ("Fritz Lang", "Thea von Harbou")
SAME_QUESTIONS = [
    ({}, {}),
    ({"max_length": 2}, {"k": 2}),
    ({"max_degree": 5}, {"max_degree": 5}),
    ({"hidden_predicates": "p1"}, {"ignore": ["p1"]}),
    ({"hidden_entities": ["n3"]}, {"avoid": ["n3"]}),
    ({"hidden_types": {"Place"}}, {"avoid": ["n3"]}),
    ({"hidden_predicates": {EX + "p0"}, "max_degree": 4}, {"ignore": ["p0"], "max_degree": 4}),
]


def shown(answer):
    paths = [(p.steps, p.score, p.sentence, p.reason, p.links) for p in answer.paths]
    return paths, answer.edges, answer.patterns


@pytest.mark.parametrize("details", [False, True])
@pytest.mark.parametrize("strategy", STRATEGIES)
def test_it_equals_the_fresh_question(tmp_path, strategy, details):
    seed = 2 * STRATEGIES.index(strategy) + details
    edges = random_edges(seed, edges=34) + parse_edges("n0 p0 n3, n3 p1 n1")
    file = write_graph(tmp_path / "g.ttl", edges, f"<{EX}n3> a <{EX}Place> .")
    graph = recap.open_graph(file, cache=False)
    asked = {"k": 4, "details": details, "reference": "graph" if seed % 3 == 0 else "paths"}
    wide = graph.explain("n0", "n1", strategy="top-paths", top=1, **asked)
    for change, search in SAME_QUESTIONS:
        fresh = graph.explain("n0", "n1", strategy=strategy, top=3, **asked | search)
        refined = wide.refine(strategy=strategy, top=3, **change)
        assert shown(refined) == shown(fresh), change
        recap.save(refined, tmp_path / "work.recap")
        assert shown(recap.load(tmp_path / "work.recap")) == shown(fresh), change


@pytest.mark.parametrize(
    ("change", "search"),
    [
        ({"strategy": "best", "top": 9}, {"top": 9}),
        ({"strategy": "best", "max_degree": 12}, {"max_degree": 12}),
        ({"strategy": "best", "hidden_predicates": ["director"]}, {"ignore": ["director"]}),
        ({"strategy": "best", "hidden_entities": "UFA"}, {"avoid": ["UFA"]}),
    ],
)
def test_an_endpoint_is_asked_for_what_is_missing(demo_endpoint, change, search):
    with recap.open_graph(demo_endpoint) as graph:
        wide = graph.explain(*PAIR, strategy="top-paths")
        assert shown(wide.refine(**change)) == shown(graph.explain(*PAIR, **search))


def test_a_prefix_hides_a_whole_namespace(tmp_path):
    edges = parse_edges("a knows z, a likes z")
    extra = f"@prefix o: <http://other.example/> . <{EX}a> o:met <{EX}z> ."
    answer = recap.open_graph(write_graph(tmp_path / "g.ttl", edges, extra)).explain("a", "z")
    for hidden in ("o:", "o:met", "met", "http://other.example/"):
        assert len(answer.refine(hidden_predicates=hidden).edges) == 2


@pytest.mark.parametrize("field", ["predicates", "entities", "types", "graphs"])
def test_a_name_that_stands_for_nothing_is_an_error(tmp_path, field):
    answer = recap.open_graph("demo").explain(*PAIR, details=True)
    recap.save(answer, tmp_path / "work.recap")
    for each in (answer, recap.load(tmp_path / "work.recap")):
        with pytest.raises(recap.UsageError, match="Xyzzy"):
            each.refine(**{f"hidden_{field}": {"Xyzzy"}})


def test_without_its_graph_it_raises_or_says_what_is_missing(tmp_path, demo_endpoint):
    with recap.open_graph(demo_endpoint) as graph:
        closed = graph.explain(*PAIR, strategy="top-paths", top=1)
    recap.save(closed, tmp_path / "work.recap")
    for answer in (closed, recap.load(tmp_path / "work.recap")):
        for change in ({"strategy": "best"}, {"max_degree": 12}, {"hidden_types": "film"}):
            with pytest.raises(recap.UsageError, match="with details"):
                answer.refine(**change)
        assert "names were not read" in answer.refine(top=9).warnings[0]


def test_saved_work_knows_the_names_that_it_holds(tmp_path):
    graph = recap.open_graph("demo")
    recap.save(graph.explain(*PAIR, details=True), tmp_path / "work.recap")
    refined = recap.load(tmp_path / "work.recap").refine(hidden_entities="ufa")
    assert shown(refined) == shown(graph.explain(*PAIR, avoid=["UFA"], details=True))


@pytest.mark.parametrize(
    ("ends", "options"),
    [
        (PAIR, {"k": 9}),
        (PAIR, {"timeout": -1}),
        (PAIR, {"ignore": ["Xyzzy"]}),
        (("Fritz Lang", "Xyzzy"), {}),
        (("Fritz Lang", "fritz lang"), {}),
    ],
)
def test_iter_paths_checks_its_arguments_when_called(ends, options):
    with pytest.raises(recap.UsageError):
        recap.open_graph("demo").iter_paths(*ends, **options)


def least_diversity(paths):
    sets = [{step.predicate for step in path.steps} for path in paths]
    return min(1 - len(a & b) / len(a | b) for a, b in combinations(sets, 2))


def test_top_diverse_against_brute_force(tmp_path):
    as_good = []
    for seed in range(20):
        edges = random_edges(seed, entities=7, edges=17, predicates=3 + seed % 4)
        graph = recap.open_graph(write_graph(tmp_path / f"{seed}.ttl", edges), cache=False)
        every = graph.explain(*ends_of(edges), k=4, strategy="all")
        chosen = every.refine(strategy="top-diverse", top=3).paths
        assert len({path.steps for path in chosen}) == min(3, every.found)
        if every.found > 3:
            widest = max(map(least_diversity, combinations(every.paths, 3)))
            assert least_diversity(chosen) >= widest / 2
            as_good.append(least_diversity(chosen) == pytest.approx(widest))
    assert len(as_good) > 10 and sum(as_good) >= 0.9 * len(as_good)
