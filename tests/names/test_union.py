import pytest

import recap

HEAD = """@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix a: <http://a.org/> . @prefix b: <http://b.org/> .
"""
FIRST = 'a:lang rdfs:label "Fritz Lang" ; a:born a:wien . a:wien rdfs:label "Vienna" .'
SECOND = """b:fl rdfs:label "Fritz Lang", "Friedrich Lang" ; owl:sameAs a:lang ; b:visited b:va .
b:va rdfs:label "Vienna" . b:visited rdfs:label "went to" ."""


@pytest.mark.parametrize("served", [False, True])
def test_one_entity_under_two_iris_is_not_ambiguous(tmp_path, serve, served):
    first, second = tmp_path / "a.ttl", tmp_path / "b.ttl"
    first.write_text(HEAD + FIRST)
    second.write_text(HEAD + SECOND)
    with recap.open_graph(first, serve(second) if served else second) as graph:
        names = ["Fritz Lang", "friedrich lang", "http://a.org/lang", "https://b.org/fl"]
        assert {graph.resolve(name) for name in names} == {"http://a.org/lang"}
        assert [match.entity for match in graph.search("Fritz").matches] == ["http://a.org/lang"]
        with pytest.raises(recap.AmbiguousEntityError):
            graph.resolve("Vienna")
        with pytest.raises(recap.UnknownEntityError, match="only a predicate"):
            graph.resolve("went to")
