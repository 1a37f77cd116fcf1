"""One suite for every implementation of the read interface."""

import threading

import pytest

import recap
from recap import vocabulary as v
from recap.config import Config
from recap.errors import UsageError
from recap.model.facts import Edge, Literal, Role, Triple
from recap.run import Run
from recap.sources.cache import Cache
from recap.sources.opening import open_sources
from tests.support.engines import ENGINES
from tests.support.graphs import EX
from tests.support.namespaces import DEMO, WIKIBASE

HEAD = f"""
@prefix : <{EX}> . @prefix rdfs: <{v.RDFS}> . @prefix skos: <{v.SKOS}> .
@prefix wikibase: <{WIKIBASE}> .
"""
PEOPLE = """
:ada a :Person, :Writer; rdfs:label "Ada"@en, "Ada (de)"@de, "Ada (mul)"@mul;
    rdfs:comment "A mathematician"@en; skos:altLabel "Countess"@en;
    :knows :bo, :ada, [ :knows :cy ]; :likes :bo; :born 1815 .
:bo rdfs:label "Bo"@mul, "Bo (en)"@en; :knows :ada .
"""
OTHERS = """
:cy rdfs:label "Cy"; :knows :bo . :dée skos:prefLabel "Dée"@en; :P1 :bo .
:far_Away rdfs:label "Loin"@fr .
:property wikibase:directClaim :P1; rdfs:label "mentor"@en .
"""
ADA, BO, CY, DEE, KNOWS, LIKES, P1 = (
    EX + name for name in ("ada", "bo", "cy", "dée", "knows", "likes", "P1")
)


@pytest.fixture(scope="module", params=["file", "union of files", "mixed union", *ENGINES])
def graphs(request, tmp_path_factory, engines):
    folder = tmp_path_factory.mktemp("contract")
    for name, text in {"all": PEOPLE + OTHERS, "people": PEOPLE, "others": OTHERS}.items():
        (folder / f"{name}.ttl").write_text(HEAD + text, encoding="utf-8")
    whole, people, others = (str(folder / f"{name}.ttl") for name in ("all", "people", "others"))
    if request.param in ENGINES:
        return [engines[request.param].serve(whole)]
    if request.param == "mixed union":
        return [people, engines["oxigraph"].serve(others)]
    return [whole] if request.param == "file" else [people, others]


def opened(graphs, lang="en"):
    config = Config(lang=lang, as_stored=True)  # Or a small endpoint would be read whole.
    return open_sources(graphs, config, Cache(config.cache), Run())


@pytest.fixture
def source(graphs):
    return opened(graphs)


@pytest.fixture
def run():
    run = Run()
    yield run
    assert run.complete, run.completeness


def test_edges_join_two_different_iris(source, run):
    expected = [Edge(ADA, KNOWS, BO), Edge(ADA, LIKES, BO), Edge(BO, KNOWS, ADA)]
    assert sorted(source.edges([ADA], run)) == expected
    assert len(source.edges([ADA, BO], run)) == 5
    assert len(source.edges([BO], run, limit=2)) == 2
    assert source.edges([], run) == source.edges([EX + "nobody"], run) == []


def test_degree_counts_distinct_neighbours(source, run):
    degrees = source.degrees([ADA, BO, DEE, EX + "nobody"], run)
    assert degrees == {ADA: 1, BO: 3, DEE: 1, EX + "nobody": 0}


def test_a_rule_changes_edges_and_counts(source, run):
    view = source.under(source.rule.changed(ignore=[KNOWS], follow=[v.TYPES[0]]))
    assert view.degrees([ADA, BO], run) == {ADA: 3, BO: 2}
    assert view.predicate_counts(run) == {LIKES: 1, P1: 1, v.TYPES[0]: 2}
    assert source.predicate_counts(run) == {KNOWS: 3, LIKES: 1, P1: 1}


def test_role_counts(source, run):
    assert source.role_counts([BO], run)[BO] == {
        Role(KNOWS, False): 1,
        Role(KNOWS, True): 2,
        Role(LIKES, True): 1,
        Role(P1, True): 1,
    }


def test_triples_by_any_position(source, run):
    born = Triple(ADA, EX + "born", Literal("1815", datatype=v.XSD + "integer"))
    assert source.triples(run, predicates=[EX + "born"]) == [born]
    assert source.triples(run, subjects=[CY], predicates=[v.LABEL]) == [
        Triple(CY, v.LABEL, Literal("Cy"))
    ]
    assert source.triples(run, subjects=[CY, DEE], objects=[BO], predicates=[P1]) == [(DEE, P1, BO)]
    assert {t.object for t in source.triples(run, subjects=[ADA], predicates=[KNOWS])} == {ADA, BO}
    assert len(source.triples(run, limit=3)) == 3
    assert source.triples(run, subjects=[]) == []


@pytest.mark.parametrize(
    ("lang", "ada"), [("en", "Ada"), ("de-AT", "Ada (de)"), ("it", "Ada (mul)")]
)
def test_labels_fall_back(graphs, run, lang, ada):
    labels = opened(graphs, lang).labels([ADA, BO, CY, DEE, P1, EX + "far_Away"], run)
    bo = "Bo (en)" if lang == "en" else "Bo"
    assert list(labels.values()) == [ada, bo, "Cy", "Dée", "mentor", "far Away"]


def test_types_and_descriptions(source, run):
    assert source.types([ADA, BO], run) == {ADA: (EX + "Person", EX + "Writer")}
    assert source.descriptions([ADA, BO], run) == {ADA: "A mathematician"}


def test_known(source, run):
    present = {DEE, LIKES, EX + "Writer"}
    assert source.known([*present, EX + "nobody", "not an iri"], run) == present


def test_names(source, run):
    assert source.named("Ada", run) == source.named("Countess", run) == [ADA]
    assert source.named("Dée", run) == [DEE]
    assert source.named('Nobody" } #', run) == []
    assert ADA in source.suggest("Ad", 5, run)


def test_select(source, run):
    rows = source.select(f"SELECT ?who {{ ?who <{LIKES}> <{BO}> }}", run)
    assert rows == [{"who": ADA}]
    with pytest.raises(UsageError):
        source.select("SELECT ?who { ?who", run)


def test_an_endpoint_read_that_is_cancelled_is_never_whole(demo_endpoint):
    cancel = threading.Event()
    cancel.set()
    run = Run(cancel=cancel)
    assert opened([demo_endpoint]).degrees([DEMO + "Fritz_Lang"], run) == {}
    assert not run.complete


def test_dbo_predicates_are_named_by_their_iris_in_english(tmp_path):
    writer = "http://dbpedia.org/ontology/writer"
    file = tmp_path / "ontology.ttl"
    label = "<http://www.w3.org/2000/01/rdf-schema#label>"
    file.write_text(f'<{writer}> {label} "auteur"@en, "Autor"@de .')
    named = [recap.open_graph(file, lang=lang).labels([writer])[writer] for lang in ("en-GB", "de")]
    assert named == ["writer", "Autor"]
