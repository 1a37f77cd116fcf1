"""Definitions 10 and 13: the types of the ends and of inner entities decide which paths count."""

import math
import random

import pytest

import recap
from recap.e4s import ontology, usage
from recap.e4s.schema import Schema
from tests.e4s.support import EX, file_of, found, guided, random_triples, turtle
from tests.support.cli import recap_json

FILMS = """
:Actor rdfs:subClassOf :Person . :Film rdfs:subClassOf :Work .
:starring rdfs:domain :Work ; rdfs:range :Actor . :director rdfs:domain :Film ; rdfs:range :Person .
:ana a :Actor . :ben a :Person . :film a :Film . :town a :City . :rex a :Dog .
:film :starring :ana, :rex ; :director :ben .
:town :starring :ana ; :director :ben .
:short :starring :ana ; :director :ben .
:play a :Work ; :starring :ana . :ben :knows :cy .
"""


def short(iri):
    return iri and iri.removeprefix(EX)


def middles(graph, first, last):
    return sorted(short(p.nodes[1]) for p in found(guided(graph, EX + first, EX + last, k=2)))


@pytest.fixture(params=["file", "small endpoint", "large endpoint"])
def films(request, tmp_path, engines, monkeypatch):
    file = turtle(tmp_path, FILMS)
    if request.param == "large endpoint":
        monkeypatch.setattr(usage, "_LARGE", 5)
        monkeypatch.setattr(ontology, "_FEW_DECLARATIONS", 2)
        monkeypatch.setattr(ontology, "_FEW_CLASSES", 1)
    return recap.open_graph(file if request.param == "file" else engines["oxigraph"].serve(file))


def test_an_inner_entity_must_have_the_type_or_none(films):
    assert middles(films, "ana", "ben") == ["film", "short"]
    for end, left_out in (("ben", True), ("film", False)):
        told = " ".join(guided(films, EX + "ana", EX + end, k=1 + left_out).warnings)
        assert ("do not fit the schema" in told) == left_out


def test_an_end_must_have_the_type(films):
    assert len(films.paths(EX + "rex", EX + "ben", k=2)) == 1
    assert middles(films, "rex", "ben") == middles(films, "ben", "rex") == []


def test_without_the_schema_those_paths_come_back(films, monkeypatch):
    monkeypatch.setattr(Schema, "allows", lambda *_: True)
    assert middles(films, "ana", "ben") == ["film", "short", "town"]
    assert middles(films, "rex", "ben") == ["film"]


def test_a_large_endpoint_of_each_engine(engine, tmp_path, monkeypatch):
    monkeypatch.setattr(usage, "_LARGE", 5)
    graph = recap.open_graph(engine.serve(turtle(tmp_path, FILMS)))
    answer = guided(graph, EX + "ana", EX + "cy", predicates=[EX + "director", EX + "knows"])
    assert (answer.found, answer.complete, "sample" in str(answer.warnings)) == (2, True, True)


@pytest.mark.parametrize("seed", range(6))
def test_short_paths_are_those_that_the_definitions_allow(tmp_path, seed):
    rng, triples = random.Random(seed), random_triples(seed, entities=12, predicates=4)
    parent = {"T1": "T0", "T2": "T0", "T4": "T3"}
    types = {f"e{n}": f"T{rng.randrange(6)}" for n in range(9)}
    declared = {(f"p{n}", end): f"T{rng.randrange(6)}" for n in range(3) for end in (0, 2)}
    text = "".join(f":{a} rdfs:subClassOf :{b} ." for a, b in parent.items())
    text += "".join(f":{e} a :{kind} ." for e, kind in types.items())
    text += "".join(
        f":{p} rdfs:{'range' if end else 'domain'} :{c} ." for (p, end), c in declared.items()
    )

    def fits(path):
        demands = {entity: [kind] for entity, kind in types.items()}
        for edge in ([*map(short, edge)] for edge in path.edges):
            for end in (0, 2):
                demands.get(edge[end], []).append(declared.get((edge[1], end)))
        closed = ([{c, parent.get(c, c)} for c in own if c] for own in demands.values())
        return all(set.intersection(*own) for own in closed)

    kept = dropped = 0
    with recap.open_graph(file_of(tmp_path, triples, text)) as graph:
        for a, b in ((f"{EX}e{n}", f"{EX}e{n + 1}") for n in range(11)):
            every = list(graph.paths(a, b, k=2))
            assert found(guided(graph, a, b, k=2, top=1000)) == list(filter(fits, every))
            kept, dropped = kept + sum(map(fits, every)), dropped + sum(not fits(p) for p in every)
    assert kept and dropped


def test_the_patterns_are_told_and_saved(tmp_path):
    call = ["explain", EX + "ana", EX + "ben", "--graph", turtle(tmp_path, FILMS)]
    data = recap_json(*call, "--algorithm", "e4s", "--related", 3, "--formula", "roles")
    told = {
        (*map(short, p["types"]), *(short(step["predicate"]) for step in p["steps"])): p["verified"]
        for p in data["schema_patterns"]
    }
    assert told["Actor", "Work", "Person", "starring", "director"]
    assert told["Actor", None, "Person", "starring", "director"]
    assert data["labels"][EX + "Work"] == "Work"
    answer = guided(recap.open_graph(call[-1]), EX + "ana", EX + "ben")
    recap.save(answer, tmp_path / "work.recap")
    assert recap.load(tmp_path / "work.recap").schema_patterns == answer.schema_patterns


def test_a_pattern_is_verified_if_and_only_if_it_has_paths(tmp_path):
    triples, failed = random_triples(3, predicates=6), 0
    with recap.open_graph(file_of(tmp_path, triples)) as graph:
        for a, b in ((f"{EX}e{n}", f"{EX}e{n + 1}") for n in range(10)):
            every = [path.pattern for path in graph.paths(a, b)]
            for pattern in guided(graph, a, b).schema_patterns:
                assert pattern.count == every.count(pattern.roles)
                failed += not pattern.verified
    assert failed


def test_the_number_of_related_predicates_is_an_option(tmp_path):
    graph = recap.open_graph(turtle(tmp_path, ":a :wrote :book ; :edited :b2 . :b :edited :b2 ."))
    counts = [
        guided(graph, EX + "a", EX + "b", predicates=[EX + "wrote"], related=n).found
        for n in (0, 1)
    ]
    assert counts == [0, 1]
    with pytest.raises(recap.UsageError, match="related must be"):
        guided(graph, EX + "a", EX + "b", related=-1)
    with pytest.raises(recap.UsageError, match="only E4S"):
        graph.explain(EX + "a", EX + "b", related=0)


@pytest.mark.parametrize("on_endpoint", [False, True])
def test_the_papers_formula(tmp_path, engines, on_endpoint):
    triples = random_triples(1, entities=9, predicates=9, edges=60)
    pairs = {p: {(s, o) for s, q, o in triples if q == p} for _, p, _ in triples}
    rarity = {
        p: math.log(len(pairs) / sum(bool(pairs[p] & pairs[q]) for q in pairs)) for p in pairs
    }
    rows = {p: [math.log(1 + len(pairs[p] & pairs[q])) * rarity[q] for q in pairs] for p in pairs}
    own = rows.pop("p0")
    dots = {p: sum(a * b for a, b in zip(own, row, strict=True)) for p, row in rows.items()}
    wanted = {EX + p: d / math.hypot(*own) / math.hypot(*rows[p]) for p, d in dots.items() if d}
    file = file_of(tmp_path, triples)
    graph = recap.open_graph(engines["oxigraph"].serve(file) if on_endpoint else file)
    ours = [graph.predicates(EX + "p0", formula=f).related for f in ("roles", "paper")]
    assert {one.predicate: one.score for one in ours[1]} == pytest.approx(wanted, abs=1e-6)
    assert len(wanted) > 3 and ours[0] != ours[1]


@pytest.mark.parametrize("on_endpoint", [False, True])
def test_if_no_related_pattern_holds_all_are_tried(tmp_path, engines, on_endpoint):
    file = turtle(tmp_path, ":a :p :b . :b :q :c . :c :r :d . :d :p :e .")
    graph = recap.open_graph(engines["oxigraph"].serve(file) if on_endpoint else file)
    (path,) = found(guided(graph, EX + "a", EX + "e", k=4, related=0))
    assert len(path) == 4
