"""Screening gives what a loop of `paths` gives, on every kind of source."""

import math
import random
from itertools import product

import pytest

import recap
from recap.screening import chains, reading
from tests.support.graphs import EX, multigraph, parse_edges, random_edges, write_graph

TYPE = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>"
BELOW = "<http://www.w3.org/2000/01/rdf-schema#subClassOf>"


def case(seed, entities=22, edges=36):
    found = random_edges(seed, entities, edges)
    dice, names = random.Random(seed), sorted({end for edge in found for end in edge[::2]})
    return found, dice.sample(names, 5), dice.sample(names, 5), dice, names


def looped(graph, starts, ends, **choices):
    pairs = ((a, b) for a, b in product(starts, ends) if a != b)
    found = {pair: list(graph.paths(*pair, **choices)) for pair in pairs}
    return {pair: paths for pair, paths in found.items() if paths}


def assert_same(answer, expected, both, edges=None):
    assert answer.complete
    assert set(answer.pairs) == {*expected, *((entity, entity) for entity in both)}
    assert answer.pairs == [hit.entities for hit in answer] and len(answer) == len(
        set(answer.pairs)
    )
    scores = [hit.score for hit in answer]
    assert scores == sorted(scores, reverse=True)
    for hit in answer.hits[len(both) :]:
        every = expected[hit.entities]
        assert {path.steps for path in hit.paths} <= {path.steps for path in every}
        assert len(hit.paths) == min(answer.top, len({path.nodes for path in every}))
        if edges:
            peer = multigraph(edges)
            cost = min(
                2 * len(path) + sum(math.log(len(peer[e]) + 4) for e in path.nodes[1:-1])
                for path in every
            )
            assert hit.score == pytest.approx(math.exp((2 - cost) / 8), abs=1e-6)


def some_filter(seed, dice, names):
    return [
        {},
        {"avoid": dice.sample(names, 3)},
        {"via": dice.choice(names)},
        {"max_degree": 3},
        {"require": [EX + "p0"]},
    ][seed % 5]


@pytest.mark.parametrize("seed", range(25))
def test_on_a_file(seed, tmp_path, monkeypatch):
    monkeypatch.setattr(chains, "_ROWS_AT_ONCE", 7 if seed % 3 else 10_000)
    edges, starts, ends, dice, names = case(seed)
    choices = {"k": 1 + seed // 5, **some_filter(seed, dice, names)}
    graph = recap.open_graph(write_graph(tmp_path / "g.nt", edges), cache=False)
    expected = looped(graph, starts, ends, **choices)
    assert_same(graph.screen(starts, ends, **choices), expected, {*starts} & {*ends}, edges)


def test_on_each_engine(engine, tmp_path, monkeypatch):
    monkeypatch.setattr(reading, "_FEW_INTERSECTED", 2)
    edges, starts, ends, dice, names = case(1, 30, 45)
    file = write_graph(tmp_path / "g.nt", edges)
    local, remote = recap.open_graph(file), recap.open_graph(engine.serve(file), cache=False)
    for seed, k in ((0, 4), (1, 2), (3, 3)):
        choices = {"k": k, **some_filter(seed, dice, names)}
        expected = looped(local, starts, ends, **choices)
        assert_same(remote.screen(starts, ends, **choices), expected, {*starts} & {*ends}, edges)


def test_on_a_union_of_a_file_and_an_endpoint(serve, tmp_path):
    edges, starts, ends, _, _ = case(2)
    halves = [write_graph(tmp_path / f"{n}.nt", edges[n::2]) for n in (0, 1)]
    expected = looped(recap.open_graph(write_graph(tmp_path / "g.nt", edges)), starts, ends)
    answer = recap.open_graph(halves[0], serve(halves[1])).screen(starts, ends)
    assert_same(answer, expected, {*starts} & {*ends}, edges)
    assert all(all(path.origins) and path.origins for hit in answer for path in hit.paths)


def test_a_class_stands_for_its_members_and_those_of_its_subclasses(serve, tmp_path, monkeypatch):
    edges, starts, ends, _, _ = case(3)
    types = "".join(f"<{e}> {TYPE} <{EX}{'AB'[n % 2]}> .\n" for n, e in enumerate(ends))
    file = write_graph(tmp_path / "g.nt", edges, f"{types}<{EX}B> {BELOW} <{EX}A> .\n")
    local, remote = recap.open_graph(file), recap.open_graph(serve(file))
    expected, both = looped(local, starts, ends), {*starts} & {*ends}
    assert_same(local.screen(starts, type="A"), expected, both, edges)
    assert_same(remote.screen(starts, type=EX + "A"), expected, both, edges)
    monkeypatch.setattr("recap.api.screen._MOST_MEMBERS", 2)  # Too many to list.
    assert_same(remote.screen(starts, type=EX + "A"), expected, both, edges)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize(
    "timing",
    [
        {},
        {"concurrent": True},
        {"concurrent": True, "require": ["p1"]},
        {"during": "2003..2006", "dated_only": True},
    ],
)
def test_with_dates(seed, timing, tmp_path):
    edges, starts, ends, dice, _ = case(seed, 14, 30)
    rows = ["source,relation,target,start,end"]
    for edge in edges * 2:
        start = dice.randrange(1990, 2020)
        rows.append(",".join([*(t.removeprefix(EX) for t in edge), str(start), str(start + 2)]))
    (tmp_path / "g.csv").write_text("\n".join(rows), encoding="utf-8")
    graph = recap.open_graph(tmp_path / "g.csv")
    starts, ends = ([graph.resolve(e.removeprefix(EX)) for e in side] for side in (starts, ends))
    expected = looped(graph, starts, ends, **timing)
    answer = graph.screen(starts, ends, **timing)
    assert_same(answer, expected, {*starts} & {*ends})
    if timing.get("concurrent"):
        assert not any("never held" in text for hit in answer for text in hit.sentences)


def test_classes_among_other_entities_are_not_cleared(tmp_path):
    graph = recap.open_graph(
        write_graph(tmp_path / "g.nt", parse_edges("a p b"), f"<{EX}B> {BELOW} <{EX}C> .\n")
    )
    assert graph.screen(EX + "B", EX + "C").pairs == [(EX + "B", EX + "C")]
    mixed = [EX + "B", EX + "a"], [EX + "C"]
    assert not graph.screen(*mixed).clear
    followed = graph.screen(*mixed, follow=["rdfs:subClassOf"])
    assert (len(followed), followed.complete) == (1, True)


def test_intermediaries_count_hits_not_paths(tmp_path):
    edges, starts, ends, _, _ = case(5)
    answer = recap.open_graph(write_graph(tmp_path / "g.nt", edges)).screen(starts, ends, k=4)
    passed = [{e for path in hit.paths for e in path.nodes[1:-1]} for hit in answer]
    counts = {e: sum(e in own for own in passed) for e in set().union(*passed)}
    assert {each.entity: each.hits for each in answer.intermediaries} == {
        entity: count for entity, count in counts.items() if count > 1
    }
    busiest = answer.intermediaries[0]
    assert busiest.hits == max(counts.values())
    assert answer.passing(busiest.entity) == [
        n for n, own in enumerate(passed) if busiest[0] in own
    ]
