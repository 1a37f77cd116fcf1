"""Every question, asked of two graphs."""

import json
import random

import recap
from recap.export.formats.json import pieces
from recap.export.report import report_of

HEAD = """
@prefix wd: <http://www.wikidata.org/entity/> .
@prefix wdt: <http://www.wikidata.org/prop/direct/> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix schema: <http://schema.org/> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
@prefix wikibase: <http://wikiba.se/ontology#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
wd:Q5 rdfs:label "human"@en . wd:Q515 rdfs:label "city"@en . wd:Q3918 rdfs:label "university"@en .
wd:Q100 rdfs:label "Irma Vogel"@mul; skos:altLabel "I. Vogel"@en; schema:description "chemist"@en .
wd:Q101 rdfs:label "Jonas Åberg"@en, "Jonas Aberg"@de .
wd:Q100 wdt:P26 wd:Q101 . wd:Q101 wdt:P26 wd:Q100 .
"""
PROPERTIES = {
    "P19": "place of birth",
    "P26": "spouse",
    "P31": "instance of",
    "P69": "educated at",
    "P108": "employer",
    "P131": "located in",
    "P569": "date of birth",
    "P737": "influenced by",
}


def write_wikidata(path):
    """Made-up people in the shape of Wikidata's truthy dump. Some have no label."""
    dice = random.Random(1)
    people, schools, cities = range(100, 140), range(200, 206), range(300, 305)
    lines = [
        f'wd:{p} a wikibase:Property; wikibase:directClaim wdt:{p}; rdfs:label "{label}"@en .'
        for p, label in PROPERTIES.items()
    ]
    lines += [f'wd:Q{n} wdt:P31 wd:Q515; rdfs:label "City {n}"@en .' for n in cities]
    lines += [f"wd:Q{n} wdt:P31 wd:Q3918; wdt:P131 wd:Q{dice.choice(cities)} ." for n in schools]
    lines += [f'wd:Q{n} rdfs:label "Person {n}"@en .' for n in people[2::2]]
    lines += [f"wd:Q{n} wdt:P26 wd:Q{n + 1} . wd:Q{n + 1} wdt:P26 wd:Q{n} ." for n in people[4::4]]
    lines += [
        f"wd:Q{n} wdt:P31 wd:Q5; wdt:P19 wd:Q{dice.choice(cities)}; "
        f"wdt:P69 wd:Q{dice.choice(schools)}; wdt:P108 wd:Q{dice.choice(schools)}; "
        f"wdt:P737 wd:Q{dice.choice(people)}; "
        f'wdt:P569 "{1900 + n % 7}-01-02T00:00:00Z"^^xsd:dateTime .'
        for n in people
    ]
    path.write_text(HEAD + "\n".join(lines), encoding="utf-8")
    return path


def questions(one, other, far, typed, predicate):
    """By name: the key of the JSON that must not be empty, and how to ask."""
    return {
        "search": ("matches", lambda graph: graph.search(typed)),
        "paths": ("paths", lambda graph: graph.paths(one, far, k=3)),
        "explain": ("paths", lambda graph: graph.explain(one, other, score=True)),
        "e4s": (
            "paths",
            lambda graph: graph.explain(
                one, other, algorithm="e4s", predicates=[predicate], score=False
            ),
        ),
        "predicates": ("related", lambda graph: graph.predicates(predicate)),
        "similar": ("pairs", lambda graph: graph.similar(one, other, k=2)),
        "routes": ("paths", lambda graph: graph.routes(one, far)),
        "near": ("neighbours", lambda graph: graph.near(one)),
        "compare": ("differences", lambda graph: graph.compare(one, other)),
        "notable": ("characteristics", lambda graph: graph.notable(one, other, walks=5000)),
    }


WIKIDATA_QUESTIONS = questions("Irma Vogel", "Q101", "wd:Q117", "Jonas Åb", "P69")


def answered(place, ask, **opening):
    """The answer's JSON, with scores rounded."""
    with recap.open_graph(place, **opening) as graph:
        text = "".join(pieces(report_of(ask(graph))))
    return json.loads(text, parse_float=lambda digits: round(float(digits), 9))
