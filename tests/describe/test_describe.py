"""`expand` and `describe`, against the triples that the graph was made of."""

import random
from collections import Counter

import pytest

import recap
from recap.describe import groups
from recap.export.writing import rendered
from recap.model.facts import Edge, Literal

X = "http://x.example/"
TYPE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    """(file, edges): a random graph, and a hub whose last neighbour no first read would reach."""
    chance = random.Random(3)
    pairs = (chance.sample(range(25), 2) for _ in range(110))
    edges = {Edge(f"{X}n{a}", f"{X}p{chance.randrange(4)}", f"{X}n{b}") for a, b in pairs}
    edges |= {Edge(f"{X}leaf{n:03}", X + "in", X + "hub") for n in range(700)}
    edges |= {Edge(X + "hub", X + "run_by", X + "n1"), Edge(X + "n2", X + "owns", X + "hub")}
    lines = [f"<{s}> <{p}> <{o}> ." for s, p, o in sorted(edges)]
    lines += [f"<{X}leaf699> <{TYPE}> <{X}Rare> .", f'<{X}hub> <{X}size> "12" .']
    lines += [f'<{X}hub> <{X}motto> "{text}"@{tag} .' for text, tag in (("Go", "en"), ("Va", "fr"))]
    file = tmp_path_factory.mktemp("describe") / "made.nt"
    file.write_text("\n".join(lines))
    return file, edges


def check_expansion(graph, edges, entity, shown):
    around = graph.expand(entity, shown, top=3)
    others = {end for e in edges if entity in e[::2] for end in e[::2]} - {entity, *shown}
    assert set(around.added) <= others and len(around.added) == min(3, len(others))
    grown, drawn = {entity, *around.added}, {entity, *shown, *around.added}
    assert set(around.edges) == {e for e in edges if {*e[::2]} <= drawn and {*e[::2]} & grown}
    assert around.complete


def test_an_expansion_has_every_link_to_what_is_drawn(made):
    file, edges = made
    chance = random.Random(5)
    with recap.open_graph(file) as graph:
        for _ in range(20):
            entity, *shown = (f"{X}n{n}" for n in chance.sample(range(25), chance.randint(1, 20)))
            check_expansion(graph, edges, entity, shown)
        check_expansion(graph, edges, X + "hub", [X + "leaf699", X + "leaf000", X + "n2"])
        assert graph.expand(X + "hub", predicates=["run by"]).added == (X + "n1",)
        assert graph.expand(X + "hub", types=[X + "Rare"]).added == (X + "leaf699",)
        assert graph.expand(X + "hub", [X + "n1"], top=0).edges == (
            (X + "hub", X + "run_by", X + "n1"),
        )


def check_groups(graph, edges):
    answer = graph.describe(X + "hub", facts=True)
    roles = Counter((p, o == X + "hub") for s, p, o in edges if X + "hub" in (s, o))
    links = [group for group in answer.groups if not group.attribute]
    assert {(g.predicate, g.inverse): g.count for g in links} == roles
    assert all(g.values and set(g.edges(X + "hub")) <= edges for g in links)
    attributes = {g.predicate: g.values for g in answer.groups if g.attribute}
    assert attributes == {X + "size": (Literal("12"),), X + "motto": (Literal("Go", "en"),)}
    return answer


def test_groups_count_every_link_even_of_a_hub(made, tmp_path):
    with recap.open_graph(made[0]) as graph:
        answer = check_groups(graph, made[1])
    assert "and 200 more" in b"".join(rendered(answer, "text")).decode()
    recap.save(answer, tmp_path / "hub.recap")
    assert recap.load(tmp_path / "hub.recap").groups == answer.groups


def test_an_endpoint_gives_the_same(made, engine, monkeypatch):
    monkeypatch.setattr(groups, "_MOST_READ", 50)
    with recap.open_graph(engine.serve(made[0])) as graph:
        check_expansion(graph, made[1], X + "hub", [X + "leaf699", X + "n2"])
        check_expansion(graph, made[1], X + "n3", [f"{X}n{n}" for n in range(10, 20)])
        check_groups(graph, made[1])
