import random
import threading
from collections import Counter

import numpy as np
import pytest

import recap
from recap.errors import UnknownEntityError, UsageError
from recap.model.adjacency import Adjacency
from recap.model.facts import Edge
from recap.notable import metapaths
from recap.notable.region import Region
from recap.run import Run
from tests.notable.support import X, person, written
from tests.support.namespaces import DBO, DBR, DEMO, DEMO_SCHEMA

CURIES = ["Marie Curie", "Pierre Curie"]
ACTORS = ["George_Clooney", "Brad_Pitt", "Leonardo_DiCaprio", "Scarlett_Johansson", "Johnny_Depp"]


@pytest.fixture
def demo():
    with recap.open_graph("demo") as graph:
        yield graph


def small_graph(seed):
    """(region, group, {entity: [(step, neighbour)]})"""
    draw = random.Random(seed)
    pairs = (draw.sample(range(12), 2) for _ in range(40))
    edges = {Edge(f"n{a}", f"p{draw.randrange(2)}", f"n{b}") for a, b in pairs}
    adjacency = Adjacency.of_edges(edges)
    number, around = adjacency.terms.find, {}
    for s, p, o in edges:
        around.setdefault(number(s), []).append((2 * number(p), number(o)))
        around.setdefault(number(o), []).append((2 * number(p) + 1, number(s)))
    return Region(adjacency, np.ones(len(adjacency.terms), bool)), sorted(around)[:2], around


@pytest.mark.parametrize("seed", range(3))
def test_mined_weights_approach_the_exact_chances(seed):
    region, group, around = small_graph(seed)
    linking, returning = Counter(), Counter()

    def walk(start, at, steps, chance):
        if steps and at in group:
            (returning if at == start else linking)[steps] += chance
        elif len(steps) < 3:
            for step, neighbour in around[at]:
                walk(start, neighbour, (*steps, step), chance / len(around[at]))

    for member in group:
        walk(member, member, (), 1 / 2)
    mined = metapaths.mine(region, np.array(group), 200_000, 3, seed, Run())
    assert mined.keys() == linking.keys() | returning.keys()
    for steps, weight in mined.items():
        exact = linking[steps] / linking.total() + returning[steps] / returning.total() / 4
        assert weight == pytest.approx(exact, abs=0.01)


@pytest.mark.parametrize("seed", range(3))
def test_scores_equal_listed_paths(seed):
    region, group, around = small_graph(seed)
    mined = metapaths.mine(region, np.array(group), 5000, 3, seed, Run())
    scores, used = metapaths.follow(region, np.array(group), mined, Run())
    expected = np.zeros(len(scores))
    for steps, weight in used.items():
        for member in group:
            ends = [member]
            for step in steps:
                ends = [n for at in ends for s, n in around[at] if s == step]
            ends = [end for end in ends if end not in group]
            for end in ends:
                expected[end] += weight / len(ends)
    assert expected.any()
    assert scores == pytest.approx(expected)


@pytest.mark.parametrize("method", ["metapaths", "pagerank"])
def test_five_actors_get_actors(dbpedia, method):
    answer = dbpedia.notable(*(DBR + name for name in ACTORS), method=method)
    parts = dbpedia._source.triples(Run(), predicates=[DBO + "starring"], objects=answer.context)
    assert answer.complete
    assert len(set(answer.context)) == 100
    assert len({fact.object for fact in parts}) >= 80


def test_peers_are_of_the_groups_kind_even_if_there_are_too_few(demo):
    context = demo.notable("demo:Metropolis", "Interstellar", walks=20_000).context
    types = demo._source.types(context, Run())
    assert 50 < len(context) < 100
    assert all(DEMO_SCHEMA + "Film" in types[peer] for peer in context)


def test_the_seed_fixes_the_answer(demo):
    first, again, other = (demo.notable(*CURIES, walks=2000, seed=seed) for seed in (1, 1, 2))
    assert first == again
    assert first.metapaths != other.metapaths


@pytest.mark.parametrize("typed", [True, False])
def test_peers_that_no_path_reaches_are_found_by_kind(tmp_path, typed):
    people = {person(n): {"type": [":Person"] * typed, "pet": [f":pet{n}"]} for n in range(30)}
    with recap.open_graph(written(people, tmp_path)) as graph:
        assert graph.notable(person(0), walks=100).context == tuple(people)[1:]


def test_an_entity_like_no_other_has_no_context(tmp_path):
    with recap.open_graph(written({person(0): {"eyes": ['"blue"']}}, tmp_path)) as graph:
        answer = graph.notable(person(0))
    assert (answer.complete, answer.context, answer.characteristics) == (True, (), ())


def test_the_context_can_be_edited(demo):
    found = demo.notable(*CURIES, size=30, walks=20_000)
    edited = demo.notable(
        *CURIES, size=30, walks=20_000, add="Fritz Lang", remove=found.context[:2]
    )
    assert edited.context == (*found.context[2:], DEMO + "Fritz_Lang")
    given = demo.notable(*CURIES, context=[*found.context, "Marie Curie", found.context[0]])
    assert (given.method, given.context) == ("given", found.context)
    assert given.characteristics == found.characteristics


def test_cancelling_gives_a_partial_answer(demo):
    cancel, stages = threading.Event(), []

    def watch(progress):
        stages.append(progress.stage)
        if stages.count("Walking") == 2:
            cancel.set()

    answer = demo.notable(*CURIES, walks=10**12, cancel=cancel, on_progress=watch)
    assert not answer.complete
    assert stages.count("Walking") == 2


def test_a_timeout_uses_the_walks_made_so_far(demo):
    answer = demo.notable(*CURIES, walks=10**12, timeout=1.5)
    assert not answer.complete
    assert answer.metapaths


@pytest.mark.parametrize(
    ("names", "choices", "message"),
    [
        ([], {}, "from 1 to 10"),
        (["Marie Curie"] * 11, {}, "from 1 to 10"),
        (["Marie Curie", "demo:Marie_Curie"], {}, "named twice"),
        (CURIES, {"method": "magic"}, "no method"),
        (CURIES, {"test": "magic"}, "no test"),
        (CURIES, {"alpha": float("nan")}, "between 0 and 1"),
        (CURIES, {"size": 0}, "size must"),
        (CURIES, {"walks": 1.5}, "walks must"),
        (CURIES, {"seed": -1}, "seed must"),
        (CURIES, {"budget": 0}, "budget must"),
        (CURIES, {"context": ["Marie Curie"]}, "context is empty"),
        (CURIES, {"add": ["Marie Curie"]}, "in the group"),
        (CURIES, {"add": ["Fritz Lang"], "remove": ["Fritz Lang"]}, "both added and removed"),
    ],
)
def test_bad_calls_are_refused(demo, names, choices, message):
    with pytest.raises(UsageError, match=message):
        demo.notable(*names, **choices)


def test_an_unknown_peer_is_refused(demo):
    with pytest.raises(UnknownEntityError):
        demo.notable(*CURIES, context=["Fritz Lang", X + "nobody"])
