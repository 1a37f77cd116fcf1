"""Every way to give a name, on each engine as on the file."""

import pytest

import recap
from recap.config import Config, Profile
from recap.run import Run
from recap.sources.cache import Cache
from recap.sources.names.resolver import resolve, search
from recap.sources.opening import open_source
from tests.shapes.support import EX, HEAD
from tests.support.engines import ENGINES

TURTLE = """
:x1 dct:title "Salt Roads"@en ; dct:alternative "Sel" .
:x2 rdfs:label "nucleolus" ; oio:hasRelatedSynonym "little nucleus" .
:x3 xl:prefLabel :l1 ; xl:altLabel [ xl:literalForm "Halite"@en ] .
:l1 xl:literalForm "Rock Salt"@en ; rdfs:label "Rock Salt"@en .
:x4 crm:P102_has_title :t1, :t2 ; crm:P1_is_identified_by :id .
:t1 rdf:value "A Harbour" .
:t2 rdfs:label "Dort at Dawn" ; crm:P2_has_type <http://vocab.getty.edu/aat/300404670> .
:id a crm:E42_Identifier ; crm:P190_has_symbolic_content "1977.4" .
:x5 :preferredName "Mira Holt" ; :variant "Holt, Mira" .
:preferredName rdfs:subPropertyOf :name . :name rdfs:subPropertyOf rdfs:label .
:variant rdfs:subPropertyOf skos:altLabel .
:x6 rdfs:label "Suolatie"@fi .
:x7 rdfs:label "Ada Elder"@en . :page schema:about :x7 ; schema:name "Ada Elder"@en .
:x8 :shown "Lake Ltd" ; rdfs:label "LL-1" .
:x9 rdfs:label "Gatzbide"@eu .
"""
NAMES = {
    "x1": ["Salt Roads", "Sel"],
    "x2": ["nucleolus", "little nucleus"],
    "x3": ["Rock Salt", "Halite", "rock salt", "ROCK sAlt"],
    "x4": ["Dort at Dawn", "A Harbour", "1977.4"],
    "x5": ["Mira Holt", "Holt, Mira", "mira holt"],
    "x6": ["Suolatie"],
    "x7": ["Ada Elder"],
    "x8": ["Lake Ltd", "LL-1"],
    "x9": ["Gatzbide"],
}
"""The first is the one shown."""


@pytest.fixture(params=["file", *ENGINES])
def opened(request, engines, tmp_path):
    """Opens the source anew, so that each read is the first that it gets."""
    (file := tmp_path / "kinds.ttl").write_text(HEAD + TURTLE, encoding="utf-8")
    place = {"files": (str(file),)}
    if request.param != "file":
        place = {"url": engines[request.param].serve(file)}
    config = Config(profiles={"g": Profile(label_predicates=(EX + "shown",), **place)})
    cache = Cache(recap.config.CacheSettings(enabled=False))
    return lambda: open_source("g", config, cache, Run())


def test_each_name_is_found(opened):
    wanted = {name: EX + entity for entity, names in NAMES.items() for name in names}
    assert resolve(opened(), list(wanted), Run()) == tuple(wanted.values())


def test_the_best_name_is_shown(opened):
    wanted = {EX + entity: names[0] for entity, names in NAMES.items()}
    assert opened().labels(wanted, Run()) == wanted


def test_a_part_of_a_name_finds_the_entity_and_not_the_node_that_holds_it(opened):
    source = opened()
    for text, entity in [("rock sa", "x3"), ("dort at", "x4"), ("mira ho", "x5"), ("lake l", "x8")]:
        assert search(source, text, 5, Run()) == [EX + entity]
