"""Redirects and owl:sameAs inside one graph."""

import random

import networkx as nx
import pytest

from recap import AmbiguousEntityError, UsageError
from recap.run import Run
from tests.shapes.support import EX, every_edge, every_fact, lines, routes
from tests.support.graphs import random_edges

COLLEGE = """:ana :studied :college {| :until 1970 |} . :ben :studied :uni .
:college rdfs:label "A College" . :uni rdfs:label "The University" ."""
REDIRECTS = ":college dbo:wikiPageRedirects :old . :old dbo:wikiPageRedirects :uni ."


@pytest.mark.parametrize("texts", [[COLLEGE + REDIRECTS], [COLLEGE, REDIRECTS]], ids=["one", "two"])
def test_a_redirect_hands_its_facts_to_its_target(graph_of, texts):
    graph = graph_of(*texts)
    assert lines(graph) == ["ana studied uni ..1970", "ben studied uni"]
    assert every_fact(graph._source)[0].evidence[0].triple.object == EX + "college"
    answer = graph.explain(EX + "ana", "A College")
    assert answer.entities[1] == EX + "uni" and answer.label(EX + "uni") == "The University"
    assert answer.warnings == ("'A College' was redirected to :uni.",)
    assert graph.explain(EX + "ana", "The University").warnings == ()
    assert routes(graph_of(*texts, as_stored=True), ":ana", ":ben") == []


def test_a_redirect_to_two_places_joins_nothing(graph_of):
    graph = graph_of(":a :p :x . :b :p :y . :z dbo:wikiPageRedirects :x, :y .")
    assert routes(graph, ":a", ":b") == []
    with pytest.raises(AmbiguousEntityError):
        graph.resolve(EX + "z")


def test_same_as_joins_under_the_iri_that_has_a_name(graph_of):
    graph = graph_of(
        """:ana :at :z . :ben :at :a . :cy :at [ owl:sameAs :a ; rdfs:label "Lac"@fr, "Anon"@en ] .
        :z rdfs:label "Lake"@en ; owl:sameAs :a . :at owl:sameAs :in . :dan :in :ben .""",
        lang="en",
    )
    assert routes(graph, ":ana", ":ben") == ["ana z ben"]
    assert routes(graph, ":cy", ":dan") == ["cy z ben dan"]
    assert graph.labels([EX + "z", EX + "a"]) == {EX + "z": "Lake", EX + "a": "Lake"}
    assert graph.resolve("Lac") == graph.resolve(EX + "a") == EX + "z"
    assert len(graph._source.select(f"SELECT ?s {{ ?s <{EX}at> <{EX}a> }}", Run())) == 3
    with pytest.raises(UsageError, match="owl:sameAs"):
        graph.paths(EX + "a", EX + "z")
    assert routes(graph, ":a", ":z", follow=["owl:sameAs"]) == ["a z"]
    assert routes(graph, ":ana", ":ben", ignore=["owl:sameAs"]) == []


@pytest.mark.parametrize("seed", range(5))
def test_joined_edges_are_those_of_the_contracted_graph(graph_of, seed):
    rng, edges = random.Random(seed), random_edges(seed, entities=14)
    entities = sorted({end for edge in edges for end in edge[::2]})
    links = [rng.sample(entities, 2) for _ in range(6)]
    chosen = {
        iri: min(group) for group in nx.connected_components(nx.Graph(links)) for iri in group
    }
    turtle = "".join(f"<{s}> <{p}> <{o}> ." for s, p, o in edges)
    source = graph_of(turtle + "".join(f"<{a}> owl:sameAs <{b}> ." for a, b in links))._source
    renamed = {(s, p, o): (chosen.get(s, s), p, chosen.get(o, o)) for s, p, o in edges}
    renamed = {stored: edge for stored, edge in renamed.items() if edge[0] != edge[2]}
    assert set(every_edge(source)) == set(renamed.values())
    assert {e.triple: fact.edge for fact in every_fact(source) for e in fact.evidence} == renamed
