"""The bundled graph is complete, agrees with its schema and can show every feature."""

from collections import defaultdict

import networkx as nx
import pytest
from pyoxigraph import Literal, RdfFormat, Store

DEMO = "https://recap.example/demo/"
SCHEMA = "https://recap.example/schema/"
PREFIXES = f"""
PREFIX demo: <{DEMO}>
PREFIX ds: <{SCHEMA}>
PREFIX owl: <http://www.w3.org/2002/07/owl#>
PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>
PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
PREFIX schema: <http://schema.org/>
PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
"""


@pytest.fixture(scope="module")
def store(demo_file):
    loaded = Store()
    loaded.load(path=demo_file, format=RdfFormat.TURTLE)
    return loaded


@pytest.fixture(scope="module")
def facts(store):
    return [quad for quad in store if quad.predicate.value.startswith(SCHEMA)]


@pytest.fixture(scope="module")
def links(facts):
    return nx.Graph(
        (fact.subject.value, fact.object.value)
        for fact in facts
        if not isinstance(fact.object, Literal)
    )


@pytest.fixture(scope="module")
def entities(store):
    return {term.value for quad in store for term in quad.triple if term.value.startswith(DEMO)}


def select(store, variables, where):
    rows = store.query(f"{PREFIXES} SELECT DISTINCT {variables} WHERE {{ {where} }}")
    return [tuple(term.value for term in row) for row in rows]


def grouped(store, where):
    groups = defaultdict(set)
    for key, value in select(store, "?key ?value", where):
        groups[key].add(value)
    return groups


def test_size(store):
    assert len(store) >= 1500


def test_every_entity_has_a_label_a_description_and_a_type(store, entities):
    described = grouped(
        store,
        """?key rdfs:label ?value ; rdfs:comment ?comment ; a ?class
        FILTER (LANG(?value) = "en" && LANG(?comment) = "en")""",
    )
    assert set(described) == entities
    assert all(len(labels) == 1 for labels in described.values())


def test_every_predicate_is_declared_and_used(store, facts):
    declared = grouped(
        store, "?key a rdf:Property ; rdfs:label ?value ; rdfs:domain [] ; rdfs:range []"
    )
    assert set(declared) == {fact.predicate.value for fact in facts}


def test_every_class_is_declared(store, entities):
    declared = grouped(store, "?key a rdfs:Class ; rdfs:label ?value ; rdfs:subClassOf* owl:Thing")
    types = grouped(store, "?key a ?value")
    assert {name for entity in entities for name in types[entity]} <= set(declared)


def test_facts_respect_domain_and_range(store, facts):
    types = grouped(store, "?key a/rdfs:subClassOf* ?value")
    domains = dict(select(store, "?p ?class", "?p rdfs:domain ?class"))
    ranges = dict(select(store, "?p ?class", "?p rdfs:range ?class"))
    for subject, predicate, value in (fact.triple for fact in facts):
        found = {value.datatype.value} if isinstance(value, Literal) else types[value.value]
        assert domains[predicate.value] in types[subject.value], (subject, predicate)
        assert ranges[predicate.value] in found, (subject, predicate, value)


@pytest.mark.parametrize(
    "impossible",
    [
        "?x ds:birthYear ?a ; ds:deathYear ?b FILTER (?b < ?a + 20 || ?b > ?a + 110)",
        "?x ds:birthYear ?a ; ds:child/ds:birthYear ?b FILTER (?b < ?a + 16)",
        "?x ds:birthYear ?a ; ds:doctoralAdvisor/ds:birthYear ?b FILTER (?b > ?a)",
        "?x ds:releaseYear ?a ; ds:basedOn/ds:releaseYear ?b FILTER (?b > ?a)",
        """?x ds:releaseYear ?a ; ds:director|ds:starring|ds:writer ?person .
        ?person ds:birthYear ?b OPTIONAL { ?person ds:deathYear ?c }
        FILTER (?a < ?b || ?a > ?c + 1)""",
        """?x rdf:subject ?person ; schema:startDate|schema:endDate ?date .
        ?person ds:birthYear ?b OPTIONAL { ?person ds:deathYear ?c }
        BIND (xsd:integer(STR(?date)) AS ?a) FILTER (?a < ?b + 16 || ?a > ?c)""",
    ],
    ids=["lifespan", "child", "advisor", "adaptation", "credit", "period"],
)
def test_years_are_plausible(store, impossible):
    assert select(store, "?x", impossible) == []


def test_every_period_belongs_to_a_stated_fact(store):
    dated = "?x rdf:subject ?s ; rdf:predicate ?p ; rdf:object ?o ; schema:startDate []"
    assert len(select(store, "?x", f"{dated} . ?s ?p ?o")) == len(select(store, "?x", dated)) >= 20


def test_facts_connect_every_entity(links, entities):
    assert set(links) == entities
    assert nx.is_connected(links)
    assert nx.number_of_selfloops(links) == 0


def test_names_in_examples_are_unambiguous_and_namesakes_can_be_told_apart(store):
    named = grouped(store, "?value rdfs:label ?key ; rdfs:comment []")
    comments = dict(select(store, "?x ?comment", "?x rdfs:comment ?comment"))
    for name in (
        "Fritz Lang",
        "Thea von Harbou",
        "Albert Einstein",
        "Marie Curie",
        "Alan Turing",
        "Christopher Nolan",
        "Kip Thorne",
        "Alfred Hitchcock",
    ):
        assert named[name] == {DEMO + name.replace(" ", "_")}
    assert len(named["Metropolis"]) == len(named["Cambridge"]) == 2
    for namesakes in named.values():
        assert len({comments[entity] for entity in namesakes}) == len(namesakes)


def test_some_people_are_only_joined_by_long_routes(links):
    assert nx.shortest_path_length(links, DEMO + "Thea_von_Harbou", DEMO + "Alan_Turing") > 3


def test_many_couples_made_a_film_together(store):
    couples = select(
        store,
        "?a ?b",
        "?a ds:spouse ?b . ?film ds:director ?a ; ds:writer|ds:starring ?b",
    )
    assert len({frozenset(couple) for couple in couples}) >= 9


@pytest.mark.parametrize(
    ("kind", "least"), [("Scientist", 35), ("Actor", 35), ("FilmDirector", 20)]
)
def test_people_have_enough_peers(store, kind, least):
    assert len(select(store, "?x", f"?x a/rdfs:subClassOf* ds:{kind}")) >= least
