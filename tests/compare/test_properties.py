"""The queries, run on Oxigraph over seeded random graphs."""

import pyoxigraph as ox
import pytest

from recap.compare.core import core
from recap.compare.digest import digest
from recap.compare.facts import Facts
from recap.compare.product import product
from recap.compare.query import triple
from recap.compare.reading import Reader
from recap.compare.sparql import sparql as written
from recap.sources.sparql import term
from tests.compare.support import EX, opened, random_graph, random_query

SEEDS = range(25)
WHOLE = {"max_patterns": 10_000}


def assert_differences_hold(answer, engine):
    for difference in answer.differences:
        found = engine.answers(difference.query)
        assert set(difference.entities) <= found, difference.query
        assert not set(difference.unlike) & found, difference.query


@pytest.mark.parametrize("seed", SEEDS)
def test_similarity_is_answered_by_all_and_is_the_most_specific(tmp_path, seed):
    turtle, entities, rng = random_graph(seed)
    with opened(tmp_path, turtle) as (graph, engine):
        for depth, size in ((1, 2), (2, 2), (2, 3)):
            group = set(chosen := rng.sample(entities, size))
            answer = graph.compare(*chosen, depth=depth, **WHOLE)
            similarity = answer.similarity
            assert answer.complete and similarity.exact
            found = engine.answers(similarity.query) if similarity.query else None
            if found is not None:
                assert found == group | set(similarity.matches)
                assert all(group <= engine.answers(f.query) for f in similarity.findings)
            for _ in range(60):
                rival = engine.answers(query := random_query(rng, entities, depth))
                if group <= rival:
                    assert found is not None and found <= rival, query


@pytest.mark.parametrize("seed", SEEDS)
def test_differences_have_one_side_and_not_the_other(tmp_path, seed):
    turtle, entities, rng = random_graph(seed)
    with opened(tmp_path, turtle) as (graph, engine):
        for these, those in ((1, 1), (1, 3), (2, 1), (2, 2)):
            chosen = rng.sample(entities, these + those)
            answer = graph.compare(*chosen[:these], unlike=chosen[these:], **WHOLE)
            assert_differences_hold(answer, engine)
            sides = {d.entities for d in (*answer.differences, *answer.no_difference)}
            assert sides == {answer.entities, answer.unlike}
            for none in answer.no_difference:
                assert none.proven
                for _ in range(60):
                    depth = 2 if len(none.entities) > 1 else 4
                    found = engine.answers(query := random_query(rng, entities, depth))
                    assert not set(none.entities) <= found or set(none.unlike) & found, query


@pytest.mark.parametrize("seed", SEEDS)
def test_a_cut_neighbourhood_makes_nothing_untrue(tmp_path, seed):
    turtle, entities, rng = random_graph(seed, size=9, facts=40, blanks=seed % 2)
    with opened(tmp_path, turtle) as (graph, engine):
        for budget in (3, 12, 40, 90):
            chosen, these = rng.sample(entities, 3), rng.choice([1, 2])
            question = {"unlike": chosen[these:], "max_patterns": rng.choice([5, 30])}
            answer = graph.compare(*chosen[:these], max_facts=budget, **question)
            assert_differences_hold(answer, engine)
            similarity = answer.similarity
            if similarity.query:
                assert {*similarity.entities, *similarity.matches} <= engine.answers(
                    similarity.query
                )
            assert similarity.exact or not answer.complete


@pytest.mark.parametrize("seed", range(10))
def test_no_budget_proves_a_lack_of_difference_that_is_not_so(tmp_path, seed):
    """The copy has all but one of an entity's facts, so only the entity has something more."""
    turtle, entities, _ = random_graph(seed, size=9, facts=40)
    own = [line for line in turtle.splitlines() if ":e0 " in line and "label" not in line]
    copied = [line.replace(":e0 ", ":copy ", 1) for line in own]
    pair = entities[0], EX + "copy"
    with opened(tmp_path, "\n".join([turtle, *copied, ":z :only :e0 ."])) as (graph, _):
        answers = [graph.compare(*pair, budget=budget, depth=1) for budget in (3, 12, 40, 999)]
    proven = [{none.entities for none in each.no_difference if none.proven} for each in answers]
    assert proven[0] == set() and proven[-1] == set().union(*proven) == {pair[1:]}


def product_and_core(graph, pair, depth):
    source, _, run = graph._begin(pair, {})
    reader = Reader(source, Facts(), 10_000, run)
    reader.read_named(pair)
    whole = product(pair, depth, reader).query
    small, minimal = core(whole, reader.facts, run)
    assert minimal
    return whole, small


def sparql(query):
    return written(query, lambda role: [role])


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("depth", [2, 3])
def test_minimising_changes_no_answer(tmp_path, seed, depth):
    turtle, entities, rng = random_graph(seed, facts=18 - 3 * depth)
    with opened(tmp_path, turtle) as (graph, engine):
        for _ in range(3):
            whole, small = product_and_core(graph, tuple(rng.sample(entities, 2)), depth)
            assert set(small.atoms) <= set(whole.atoms)
            assert bool(small) == bool(whole)
            if whole:
                assert engine.answers(sparql(small)) == engine.answers(sparql(whole))


@pytest.mark.parametrize("seed", range(10))
def test_a_digest_is_a_connected_part_that_names_every_value(tmp_path, seed):
    turtle, entities, rng = random_graph(seed, size=9, facts=60)
    with opened(tmp_path, turtle) as (graph, _):
        whole, _ = product_and_core(graph, tuple(rng.sample(entities, 2)), 2)
    small = digest(whole)
    assert set(small.atoms) <= set(whole.atoms) and small.part(small.atoms).atoms == small.atoms
    assert (small.constants, small.predicates) == (whole.constants, whole.predicates)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_core_maps_into_no_smaller_part_of_itself(tmp_path, seed):
    """The engine matches the core against a copy of it that lacks one variable."""
    turtle, entities, rng = random_graph(seed, facts=13)
    with opened(tmp_path, turtle) as (graph, _):
        _, small = product_and_core(graph, tuple(rng.sample(entities, 2)), 2)

    def frozen(value):
        return term(EX + value[1:] if str(value).startswith("?") else value)

    patterns = [triple(small.names[v], role, small.names.get(o, o)) for v, role, o in small.atoms]
    for variable in [None, *set(small.names.values()) - {"?x"}] if patterns else ():
        store = ox.Store()
        kept = (" ".join(map(frozen, t)) + " ." for t in patterns if variable not in t)
        store.load("\n".join(kept), ox.RdfFormat.N_TRIPLES)
        found = {row["x"].value for row in store.query(sparql(small))}
        assert (EX + "x" in found) == (variable is None)
