import pytest

import recap
from recap.model.facts import Role
from tests.e4s.support import EX, found, guided, schema_of, turtle

ONTOLOGY = """
:Actor rdfs:subClassOf :Person . :Person rdfs:subClassOf owl:Thing .
:City rdfs:subClassOf owl:Thing .
:starring rdfs:range :Actor . :spouse rdfs:domain :Person . :mayor rdfs:domain :City .
:lead rdfs:subPropertyOf :starring .
"""
# The data breaks the schema: an actor has a mayor.
TYPED = ":film :starring :x . :x a :Actor ; :mayor :boss ; :spouse :partner . :play :lead :x ."


def allows(graph, step, following):
    return schema_of(graph).allows(Role(EX + step, False), Role(EX + following, False))


def test_the_closure_joins_through_superclasses_but_not_through_thing(tmp_path):
    with recap.open_graph(turtle(tmp_path, ONTOLOGY + TYPED)) as graph:
        assert allows(graph, "starring", "spouse")
        assert not allows(graph, "starring", "mayor")
        assert allows(graph, "lead", "spouse")
        assert not allows(graph, "lead", "mayor")


@pytest.mark.parametrize("is_a", ["a", "<http://www.wikidata.org/prop/direct/P31>"])
def test_missing_domains_and_ranges_come_from_types(tmp_path, is_a):
    text = f""":film :starring :x . :y :spouse :z . :town :mayor :z .
    :x {is_a} :Actor . :y {is_a} :Person . :town {is_a} :City .
    :Actor rdfs:subClassOf :Person . :Person rdfs:subClassOf :Actor ."""
    with recap.open_graph(turtle(tmp_path, text)) as graph:
        assert allows(graph, "starring", "spouse")
        assert not allows(graph, "starring", "mayor")


def test_without_any_type_the_roles_stand_in(tmp_path):
    text = ":film :starring :x . :x :spouse :z . :town :mayor :z ."
    with recap.open_graph(turtle(tmp_path, text)) as graph:
        assert allows(graph, "starring", "spouse")
        assert not allows(graph, "starring", "mayor")


@pytest.mark.parametrize("kind", ["", "a owl:Thing ;"])
def test_an_entity_without_a_type_keeps_its_paths(tmp_path, kind):
    text = f"{ONTOLOGY} :film :starring :x . :x {kind} :mayor :boss ."
    with recap.open_graph(turtle(tmp_path, text)) as graph:
        assert len(found(guided(graph, EX + "film", EX + "boss"))) == 1


def test_an_ontology_comes_from_the_call_the_profile_or_the_endpoint(tmp_path, serve):
    data, ontology = turtle(tmp_path, TYPED), turtle(tmp_path, ONTOLOGY, "ontology.ttl")
    config = tmp_path / "recap.toml"
    config.write_text('[profiles.films]\nfiles = ["graph.ttl"]\nontology = "ontology.ttl"\n')

    def count(graph, **options):
        with recap.open_graph(graph, config=config) as opened:
            return guided(opened, EX + "film", EX + "boss", **options).found

    assert count(data) == 1
    assert count(data, ontology=str(ontology)) == 0
    assert count("films") == 0
    assert count(serve(data, ontology)) == 0
    assert count(data) == 1


def test_a_missing_ontology_is_a_clear_error(tmp_path):
    with recap.open_graph("demo") as graph, pytest.raises(recap.FileError, match=r"none\.ttl"):
        guided(graph, "Fritz Lang", "Thea von Harbou", ontology=str(tmp_path / "none.ttl"))
