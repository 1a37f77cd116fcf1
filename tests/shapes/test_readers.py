import random
import re

import pyoxigraph as ox
import pytest

from recap.run import Run
from recap.sources.collector import Collector
from recap.sources.rules import EdgeRule
from recap.sources.shapes.pipeline import read_shapes, shapes_of
from recap.sources.shapes.stored import Census
from recap.vocabulary import BUILT_IN, TYPE
from tests.shapes.samples import SAMPLES
from tests.shapes.support import HEAD, every_edge, every_fact, line, lines, view

ANY_STANDING = EdgeRule(unasserted=True)


def parsed(turtle):
    return [quad.triple for quad in ox.parse(HEAD + turtle, ox.RdfFormat.TURTLE)]


def collected(triples):
    collector = Collector()
    collector.start_document("reply")
    collector.add(triples)
    return collector


def folded(triples):
    """{edge: its facts as lines}, with no file and no index."""
    found = read_shapes(collected(triples), BUILT_IN, Run()).facts(ANY_STANDING)
    return {edge: sorted(map(line, facts)) for edge, facts in found.items()}


@pytest.mark.parametrize("name", SAMPLES)
def test_each_variant_gives_its_facts(graph_of, name):
    turtle, expected = SAMPLES[name]
    graph = graph_of(turtle)
    assert lines(graph, unasserted=True) == expected
    assert lines(graph) == [f for f in expected if not re.search("(negated|quoted|deprecated)$", f)]


@pytest.mark.parametrize("name", SAMPLES)
def test_evidence_is_stored_and_as_stored_folds_nothing(graph_of, name):
    triples = parsed(SAMPLES[name][0])
    named = {
        tuple(part.value for part in triple)
        for triple in triples
        if all(isinstance(part, ox.NamedNode) for part in triple)
    }
    predicates = {triple.predicate.value for triple in triples}
    for fact in every_fact(view(graph_of(SAMPLES[name][0]), unasserted=True)):
        cited = [evidence.triple for evidence in fact.evidence]
        assert cited
        for triple in cited:
            plain = all(isinstance(p, str) and not re.match("_:|<<|.*genid", p) for p in triple)
            assert triple in named if plain else triple.predicate in predicates
    stored = graph_of(SAMPLES[name][0], as_stored=True)._source
    assert set(every_edge(stored)) == {t for t in named if stored.rule.admits(t[1])}


@pytest.mark.parametrize("name", SAMPLES)
def test_order_repeats_and_labels_of_blank_nodes_change_nothing(graph_of, name):
    turtle = SAMPLES[name][0]
    triples = parsed(re.sub(r"_:(\w+)", r"_:other\1", turtle)) * 2
    random.Random(1).shuffle(triples)
    in_a_file = every_fact(view(graph_of(turtle), unasserted=True))
    found = {(edge, text) for edge, texts in folded(triples).items() for text in texts}
    assert found == {(fact.edge, line(fact)) for fact in in_a_file}


def around(entity, triples):
    """What the shapes of this graph say must be fetched for one entity."""
    collector = collected(triples)
    shapes = shapes_of(Census(collector.nodes, collector.take_triples()[0]), BUILT_IN)

    def among(term, part):
        patterns = [re.escape(t).replace(r"\*", ".*") for s in shapes for t in getattr(s, part)]
        return isinstance(term, ox.NamedNode) and re.fullmatch("|".join(patterns), term.value)

    def ends(triple):
        quoted = triple.object if isinstance(triple.object, ox.Triple) else ()
        return {triple.subject, triple.object, *quoted}

    inner = {end for t in triples for end in ends(t) if isinstance(end, ox.BlankNode)}
    for s, p, o in triples:
        if among(p, "inner") or (p.value == TYPE and among(o, "inner")):
            inner.add(s)
        if among(p, "entered_by"):
            inner.add(o)
    whole, outgoing, found = {entity}, set(), set()
    while (
        more := {t for t in triples if (ends(t) | {t.predicate}) & whole or t.subject in outgoing}
        - found
    ):
        found |= more
        whole |= {end for t in found for end in (*ends(t), t.predicate)} & inner
        outgoing |= {t.object for t in found if among(t.predicate, "details")}
    found |= {t for t in triples if among(t.predicate, "background")}
    met = {end for t in found for end in ends(t)}
    described = (TYPE, *BUILT_IN.giving("name"))
    return [*found, *(t for t in triples if t.subject in met and t.predicate.value in described)]


@pytest.mark.parametrize("name", SAMPLES)
def test_what_a_shape_declares_is_enough_to_fold_one_entity(name):
    triples = parsed(SAMPLES[name][0])
    whole = folded(triples)
    entities = {end for edge in whole for end in edge[::2] if "genid" not in end}
    assert entities
    for entity in entities:
        part = folded(around(ox.NamedNode(entity), triples))
        assert {e: f for e, f in part.items() if entity in e} == {
            e: f for e, f in whole.items() if entity in e
        }


def test_a_graph_without_shapes_has_no_side_table(graph_of):
    source = graph_of(':ana :knows :ben ; rdfs:label "Ana" ; :startDate 1990 .')._source
    assert source.fact_table is None and source.table.state is None
    [fact] = every_fact(source)
    assert [(e.document, e.triple) for e in fact.evidence] == [("g0.ttl", fact.edge)]


@pytest.mark.parametrize("seed", range(40))
def test_any_jumble_of_the_shapes_terms_is_read(seed):
    """Nothing is raised, and no fact lacks its stored triples."""
    rng = random.Random(seed)
    every = [triple for turtle, _ in SAMPLES.values() for triple in parsed(turtle)]
    sample = parsed(rng.choice(list(SAMPLES.values()))[0])
    ends = [t.subject for t in rng.choices(sample, k=5)]
    triples = rng.sample(sample, len(sample) * 3 // 4) + [
        ox.Triple(rng.choice(ends), t.predicate, rng.choice([t.object, *ends]))
        for t in rng.choices(sample, k=15) + rng.sample(every, 15)
    ]
    found = read_shapes(collected(triples), BUILT_IN, Run()).facts(ANY_STANDING)
    for edge, facts in found.items():
        assert not any(end.startswith("_:") for end in edge)
        assert all(fact.evidence for fact in facts)
