"""A local source against plain loops over the same triples."""

import random
import threading
from collections import Counter

import pytest

from recap import vocabulary as v
from recap.errors import UsageError
from recap.model.answer import Cause
from recap.model.facts import Literal, Role
from recap.run import Run
from recap.sources import sparql
from recap.sources.files import query, texts
from recap.sources.rules import EdgeRule
from tests.files.support import EX, PREFIXES, chain, opened

ENTITIES = [EX + name for name in ["a", "a!", "a/b", "aa", "é", "z", "𝄞", "\uff21", "B", "p"]]
PREDICATES = [EX + "p", EX + "q", EX + "r", v.RDF + "type", v.LABEL]
LITERALS = [
    Literal(""),
    Literal('a "b" \\u0041 .\n\t\x00\x7f'),
    Literal("é", "fr"),
    Literal("1", "", v.XSD + "integer"),
    Literal(EX + "a"),
]
RULES = [
    EdgeRule(),
    EdgeRule().changed(ignore=[EX + "p"]),
    EdgeRule().changed(allow=[EX + "q", v.RDF + "type"]),
    EdgeRule().changed(ignore=[EX + "*"]),
]


@pytest.fixture(params=range(4))
def graph(request, write):
    """(source, its triples, a source of chance)."""
    choose = random.Random(request.param)
    triples = [
        (choose.choice(ENTITIES), choose.choice(PREDICATES), choose.choice(ENTITIES + LITERALS))
        for _ in range(120)
    ]
    text = "".join(" ".join(map(sparql.term, triple)) + " .\n" for triple in triples)
    file = write("a.nt", text + f"_:b <{EX}p> <{EX}a> .\n<{EX}lone> <{EX}p> _:b .\n")
    return opened(file, as_stored=True, cache={"enabled": request.param > 0}), set(triples), choose


def test_triples_match_any_pattern(graph):
    source, triples, choose = graph
    for _ in range(60):
        pattern = [
            choose.choice([None, choose.choices([*pool, EX + "unknown"], k=choose.randrange(5))])
            for pool in (ENTITIES, PREDICATES, ENTITIES)
        ]
        expected = {
            triple
            for triple in triples
            if all(wanted is None or x in wanted for x, wanted in zip(triple, pattern, strict=True))
        }
        asked = dict(zip(["subjects", "predicates", "objects"], pattern, strict=True))
        assert Counter(source.triples(Run(), **asked)) == Counter(expected)
        assert len(source.triples(Run(), **asked, limit=3)) == min(3, len(expected))


def test_edges_and_their_counts_follow_the_rule(graph):
    source, triples, choose = graph
    for rule in RULES:
        view = source.under(rule)
        edges = [
            (s, p, o) for s, p, o in triples if isinstance(o, str) and s != o and rule.admits(p)
        ]
        some = [*choose.choices(ENTITIES, k=4), EX + "unknown"]
        touching = [edge for edge in edges if edge[0] in some or edge[2] in some]
        assert sorted(view.edges(some, Run())) == sorted(touching)
        assert len(view.edges(some, Run(), limit=2)) == min(2, len(touching))
        assert view.predicate_counts(Run()) == Counter(p for _, p, _ in edges)
        degrees, roles = view.degrees(some, Run()), view.role_counts(some, Run())
        for entity in some:
            steps = [(Role(p, False), o) for s, p, o in edges if s == entity]
            steps += [(Role(p, True), s) for s, p, o in edges if o == entity]
            assert degrees[entity] == len({other for _, other in steps})
            assert roles[entity] == Counter(role for role, _ in steps)


def test_terms_are_in_the_order_of_their_text(graph):
    terms = graph[0].adjacency.terms
    assert [terms[n] for n in range(len(terms))] == sorted({*ENTITIES, *PREDICATES, EX + "lone"})


def test_queries_see_the_same_triples(graph, monkeypatch):
    monkeypatch.setattr(query, "_BATCH", 1)
    source, triples, _ = graph
    rows = source.select("SELECT * { ?s ?p ?o }", Run())
    assert {(row["s"], row["p"], row["o"]) for row in rows if len(row) == 3} == triples
    assert source.select(f"SELECT * {{ <{EX}lone> ?p ?b . ?b ?p ?o }}", Run()) == [
        {"p": EX + "p", "o": EX + "a"}
    ]


def test_iris_with_one_hash_are_told_apart(write, monkeypatch):
    monkeypatch.setattr(texts.zlib, "crc32", lambda *_: 2**32 - 1)
    source = opened(write("a.nt", "".join(chain(5))))
    assert source.known([EX + "n3", EX + "p", EX + "n9", "\ud800"], Run()) == {EX + "n3", EX + "p"}
    assert source.triples(Run(), subjects=[EX + "n3"]) == [(EX + "n3", EX + "p", EX + "n4")]


def test_rules_with_the_same_effect_share_their_arrays(write):
    source = opened(write("a.ttl", PREFIXES + ":a :p :b ; :q :c ."))
    assert source.under(source.rule.changed(ignore=[EX + "absent"])).adjacency is source.adjacency
    without_p = source.under(source.rule.changed(ignore=[EX + "p"])).adjacency
    assert source.under(source.rule.changed(allow=[EX + "q"])).adjacency is without_p
    assert [len(graph.edge_table()[0]) for graph in (source.adjacency, without_p)] == [2, 1]


@pytest.mark.parametrize("text", ["ASK {}", "CONSTRUCT WHERE { ?s ?p ?o }", "CLEAR ALL", "SELECT"])
def test_only_select_is_run(write, text):
    with pytest.raises(UsageError):
        opened(write("a.nt", chain(1)[0])).select(text, Run())


def test_an_endless_query_ends_with_the_run(write):
    source = opened(write("a.nt", "".join(chain(300))))
    run = Run(timeout=0.2)
    source.select("SELECT * { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l }", run)
    assert [gap.cause for gap in run.completeness.gaps] == [Cause.TIMEOUT]


def test_a_store_left_half_filled_is_finished_later(write, monkeypatch):
    monkeypatch.setattr(query, "_BATCH", 10)
    source, cancel = opened(write("a.nt", "".join(chain(35)))), threading.Event()
    run = Run(cancel=cancel, on_progress=lambda _: cancel.set())
    assert source.select("SELECT * { ?s ?p ?o }", run) == []
    assert not run.complete
    assert len(source.select("SELECT * { ?s ?p ?o }", Run())) == 35
