"""The time filters, against brute force."""

import datetime
import random
from itertools import pairwise, product

import networkx as nx
import pytest

import recap
from tests.facts.support import BOARD, EX, as_json, opened, table, written
from tests.support import cli

YEARS = range(2000, 2012)


def random_facts(seed):
    """{(subject, predicate, object): the first and last year of each fact; none if undated}"""
    dice, facts = random.Random(seed), {}
    for _ in range(20):
        one, other = dice.sample(range(7), 2)
        spans = [sorted(dice.choices(YEARS, k=2)) for _ in range(dice.choice([0, 1, 1, 1, 2]))]
        facts[f"N{one}", dice.choice("pq"), f"N{other}"] = spans
    return facts


def turtle_of(facts):
    return ':N0 rdfs:label "N0" . :N1 rdfs:label "N1" .' + "\n".join(
        f":{s} :{p} :{o} {' '.join(f'{{| :since {a}; :until {b} |}}' for a, b in spans)} ."
        for (s, p, o), spans in facts.items()
    )


def brute_force(facts, k, during, dated_only, concurrent):
    first, last = during or (0, 9999)
    years = {}
    for edge, spans in facts.items():
        own = {y for a, b in spans if a <= last and b >= first for y in range(a, b + 1)}
        if own or not (spans or dated_only):
            years[edge] = own or set(YEARS)
    graph = nx.Graph([(s, o) for s, _, o in years])
    graph.add_nodes_from(["N0", "N1"])
    for chain in nx.all_simple_paths(graph, "N0", "N1", k):
        links = ([edge for edge in years if {*edge[::2]} == {*hop}] for hop in pairwise(chain))
        for path in product(*links):
            together = bool(set.intersection(*map(years.get, path)))
            if together or not concurrent:
                yield path, together


def short(path):
    return tuple(tuple(iri.removeprefix(EX) for iri in edge) for edge in path.edges)


@pytest.mark.parametrize("seed", range(6))
def test_paths_and_routes_are_those_that_brute_force_finds(tmp_path, seed):
    facts = random_facts(seed)
    with opened(tmp_path, turtle_of(facts)) as graph:
        for during, dated_only, concurrent in product([None, (2004, 2006)], *[[False, True]] * 2):
            asked = {"during": during, "dated_only": dated_only, "concurrent": concurrent}
            expected = dict(brute_force(facts, 3, **asked))
            assert {*map(short, graph.paths("N0", "N1", **asked))} == expected.keys()
            assert {*map(short, graph.iter_paths("N0", "N1", **asked))} == expected.keys()
            listed = graph.explain("N0", "N1", strategy="list", **asked)
            assert {short(p): "never held" not in p.sentence for p in listed.paths} == expected
            routes = graph.routes("N0", "N1", top=999, **asked)
            every = dict(brute_force(facts, 6, **asked))
            assert {short(route) for route in routes} <= every.keys()
            chains = {tuple(frozenset(edge[::2]) for edge in path) for path in every}
            assert routes.complete and len(routes) == len(chains)


@pytest.mark.parametrize("reference", ["paths", "graph"])
@pytest.mark.parametrize("strategy", ["best", "top-paths"])
def test_refining_agrees_with_asking_afresh(tmp_path, strategy, reference):
    asked = {"strategy": strategy, "reference": reference, "details": True, "k": 4}
    with opened(tmp_path, turtle_of(random_facts(1))) as graph:
        wide = graph.explain("N0", "N1", **asked)
        afresh = graph.explain("N0", "N1", concurrent=True, **asked)
    assert 0 < afresh.found < wide.found
    assert written(wide.refine(concurrent=True)) == written(afresh)
    for answer, change in ((wide, {"during": "2005"}), (afresh, {"concurrent": False})):
        with pytest.raises(recap.UsageError, match="Ask the graph again"):
            answer.refine(**change)


def test_best_prefers_the_busier_place_where_both_were_at_once(board, tmp_path):
    through = [path.nodes[1] for path in board.explain("Ana", "Ben", k=2).paths]
    assert through == [EX + "Club", EX + "Lake"]
    with opened(tmp_path, BOARD, as_stored=True) as undated:
        assert undated.explain("Ana", "Ben", k=2).paths[0].nodes[1] == EX + "Lake"


def test_undated_facts_stay_and_are_marked(board):
    answer = board.explain("Ben", "Di", k=2, during="2011")
    assert answer.sentences == [
        "Ben was a member of Club from 2010 to 2012, and Di is a member of Club (undated)."
    ]
    data = as_json(answer)
    assert (data["during"], data["paths"][0]["undated"]) == ("2011", [False, True])
    assert not board.explain("Ben", "Di", k=2, during="2011", dated_only=True).found


@pytest.mark.parametrize(
    "twin",
    [
        ':A dbo:spouse :B {| :until "1991" |} . :B dbo:spouse :A .',
        ':A dbo:spouse :B {| :until "1991" |} . :B dbp:spouse :A {| :source :S |} .',
        ':A :has :B {| :until "1991" |} . :B :of :A . :of owl:inverseOf :has .',
        ':A :met :B {| :until "1991" |} . :B :met :A . :met a owl:SymmetricProperty .',
    ],
)
def test_an_undated_twin_ends_with_its_fact(tmp_path, twin):
    with opened(tmp_path, twin) as graph:
        told = graph.explain("A", "B", strategy="list").sentences
        assert len(told) == 2 and all("until 1991" in text for text in told)
        assert len(graph.paths("A", "B", during="1990", dated_only=True)) == 2
        assert not graph.paths("A", "B", during="2010") and not graph.near("A", during="2010")


def test_the_other_direction_of_an_ordinary_predicate_is_no_twin(tmp_path):
    with opened(tmp_path, ':A :likes :B {| :until "1991" |} . :B :likes :A .') as graph:
        assert graph.explain("A", "B", during="2010").sentences == ["B likes A (undated)."]


@pytest.mark.parametrize(
    ("during", "period"),
    [(2011, "2011"), ((2011, None), "2011.."), (datetime.date(2011, 5, 3), "2011-05-03")],
)
def test_ways_to_give_a_period(board, during, period):
    assert board.near("Ana", during=during).scope.during == period


def test_similar_keeps_the_period_of_its_example(board):
    answer = board.similar(board.explain("Di", "Club", k=1, during="2021.."))
    assert [pair.entities for pair in answer.pairs] == [(EX + "Cy", EX + "Club")]
    with pytest.raises(recap.UsageError, match="over the facts of any time"):
        board.similar(query="SELECT ?source ?target { ?source ?p ?target }", during="2021")


def test_the_command_line_and_pair_lists(tmp_path):
    rows = ["Ana,director of,Lake,1990,1994", "Ben,director of,Lake,2018,", "Cy,owns,Lake,,"]
    graph = ("--graph", table(tmp_path, "source,relation,target,start_date,end_date", *rows))
    pairs = ("--pairs", table(tmp_path, "Ana,Ben", "Ben,Cy", name="pairs.csv"))
    out = ("-o", tmp_path / "out.csv")
    cli.recap("explain", *pairs, *graph, *out, "--during", "2019..2020", "--concurrent")
    first, second = (tmp_path / "out.csv").read_text("utf-8").splitlines()[1:]
    assert "Leave out --during" in first and "(undated)" in second
    resumed = cli.recap("explain", *pairs, *graph, *out, "--resume")
    assert resumed.returncode == 2 and "during=2019..2020" in resumed.stderr
    slip = cli.recap("paths", "Ana", "Ben", *graph, "--during", "2015..2010")
    assert slip.returncode == 2 and "ends before it starts" in slip.stderr
