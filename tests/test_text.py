import pytest

from recap.model.text import readable


@pytest.mark.parametrize(
    ("iri", "words"),
    [
        ("http://dbpedia.org/ontology/birthPlace", "birth place"),
        ("http://dbpedia.org/ontology/SoccerClub", "Soccer club"),
        ("http://fr.dbpedia.org/property/lieuDeDécès", "lieu de décès"),
        ("http://dbpedia.org/resource/AC/DC", "AC/DC"),
        ("http://example.org/McDonald", "McDonald"),
        ("http://example.org/ns#Ada_Lovelace", "Ada Lovelace"),
    ],
)
def test_an_iri_in_words(iri, words):
    assert readable(iri) == words
