import pytest

import recap
from tests.shapes.support import EX, routes

PREFERRED = "crm:P2_has_type <http://vocab.getty.edu/aat/300404670>"


@pytest.mark.parametrize(
    ("turtle", "alias"),
    [
        (':x1 dct:title "Salt Roads"@en ; dct:alternative "Sel" .', "Sel"),
        (':x1 rdfs:label "Salt Roads" ; oio:hasRelatedSynonym "Sel" .', "Sel"),
        (
            """:x1 xl:prefLabel :l1 ; xl:altLabel [ xl:literalForm "Sel" ] .
            :l1 xl:literalForm "Salt Roads"@en .""",
            "Sel",
        ),
        (
            f""":x1 crm:P102_has_title :t1, :t2 ; crm:P1_is_identified_by :id .
            :t1 rdf:value "A Sel" . :t2 rdfs:label "Salt Roads" ; {PREFERRED} .
            :id a crm:E42_Identifier ; crm:P190_has_symbolic_content "1977.4" .""",
            "1977.4",
        ),
        (
            """:x1 :preferredName "Salt Roads" ; :variant "A Sel" .
            :preferredName rdfs:subPropertyOf :name .
            :name rdfs:subPropertyOf rdfs:label . :variant rdfs:subPropertyOf skos:altLabel .
            skos:altLabel rdfs:subPropertyOf rdfs:label .""",
            "A Sel",
        ),
        (':x1 rdfs:label "Salt Roads"@fi .', "salt roads"),
        (
            """:x1 rdfs:label "Salt Roads"@en .
            :page schema:about :x1 ; schema:name "Salt Roads"@en .""",
            "x1",
        ),
    ],
    ids=["Dublin Core", "OBO", "SKOS-XL", "CIDOC", "subproperties", "any language", "sitelink"],
)
def test_names_are_found_and_shown(graph_of, turtle, alias):
    graph = graph_of(turtle + ":x1 :by :ana .")
    assert graph.resolve("Salt Roads") == graph.resolve(alias.replace("x1", ":x1")) == EX + "x1"
    assert graph.labels([EX + "x1"]) == {EX + "x1": "Salt Roads"}
    assert routes(graph, ":x1", ":ana") == ["x1 ana"]


def test_an_iri_that_is_a_name_beats_a_foreign_label(graph_of):
    graph = graph_of(':Apollo_11 rdfs:label "Аполлон-11"@ru . :Q43653 rdfs:label "Аполлон-11"@ru .')
    assert list(graph.labels([EX + "Apollo_11", EX + "Q43653"]).values()) == [
        "Apollo 11",
        "Аполлон-11",
    ]


def test_one_file_may_declare_the_labels_of_another(graph_of):
    graph = graph_of(':x1 :called "Salt Roads" .', ":called rdfs:subPropertyOf rdfs:label .")
    assert graph.labels([graph.resolve("Salt Roads")]) == {EX + "x1": "Salt Roads"}


def test_a_profile_names_its_own_label_predicates(write, tmp_path):
    file = write(':x1 :shown "Salt Roads" ; rdfs:label "SR-1" .')
    assert recap.open_graph(file).search("Salt Roads").matches == ()
    config = tmp_path / "c.toml"
    config.write_text(f"[profiles.g]\nfiles = ['{file.name}']\nlabel_predicates = [':shown']")
    [match] = recap.open_graph("g", config=config).search("Salt Roads").matches
    assert (match.entity, match.label) == (EX + "x1", "Salt Roads")


@pytest.mark.parametrize("labelled", ["", '; rdfs:label "Ren & Stimpy"@en'])
def test_a_bare_encoded_title_resolves(write, serve, labelled):
    iri = "http://dbpedia.org/resource/Ren_&_Stimpy"
    file = write(f'<{iri}> :by :ana {labelled} . :x rdfs:label "100%25" .')
    for graph in map(recap.open_graph, (file, serve(file))):
        assert graph.resolve("Ren_%26_Stimpy") == iri
        assert graph.resolve("100%25") == EX + "x"


def test_a_wikibase_item_beats_its_pages_and_is_found_through_them(graph_of):
    pages = ["https://en.wikipedia.org/wiki/Ada_Elder", "https://en.wikiquote.org/wiki/Ada_Elder"]
    graph = graph_of(
        'wd:Q1 rdfs:label "Ada Elder"@en ; p:P19 :st . :st ps:P19 wd:Q2 .'
        + "".join(
            f'<{page}> a schema:Article ; schema:about wd:Q1 ; schema:name "Ada Elder"@en .'
            for page in pages
        )
    )
    assert graph.resolve("Ada Elder") == graph.resolve(pages[0]) == graph.resolve("wd:Q1")
