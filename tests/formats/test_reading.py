"""Each format gives the links that its file states, and no other."""

import gzip
import json
import subprocess
import sys
import unicodedata

import pytest

import recap
from recap.model.facts import Meaning, Standing
from tests.files.test_formats import zipped
from tests.formats import samples
from tests.formats.samples import SAMPLES, ftm, lines, relationship, stix
from tests.formats.support import attributes, details, facts, left_out, opened, said


@pytest.fixture
def sample(write):
    return lambda name: opened(write(name, SAMPLES[name][1]))


def plain(sentences):
    return {sentence[0].lower() + sentence[1:] for sentence in sentences}


@pytest.mark.parametrize("name", SAMPLES)
def test_a_file_gives_its_links_however_it_is_named_and_packed(write, name):
    form, text, links = SAMPLES[name]
    files = [
        write(name, text),
        write("misnamed.ttl", gzip.compress(text.replace("\n", "\r\n").encode("utf-16"))),
        write("all.zip", zipped({f"data/{name}": text, "README.md": "# About"})),
        write(f"folder/{name}.gz", gzip.compress(text.encode("utf-8-sig"))).parent,
    ]
    for file in files:
        graph = opened(file)
        assert plain(said(graph)) == plain(links), file.name
        assert [report.format for report in graph._source.documents if report.format] == [form]
        assert graph._source.loading.complete


def test_only_the_reader_in_use_is_imported(write):
    file = write("a.zip", zipped({"a.obo": samples.OBO}))
    code = f"import recap, sys; recap.open_graph({str(file)!r}); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    last_names = {module.rpartition(".")[2] for module in loaded.split()}
    assert "obo" in last_names
    others = {"gedcom", "stix", "graphml", "node_link", "networkx", "rdflib", "pyarrow", "pandas"}
    assert not last_names & others


def test_neo4j_labels_are_types_and_its_lists_are_lists(sample):
    graph = sample("apoc.graphml")
    assert graph.search("Dawn").matches[0].type == "Movie"
    [fact] = facts(graph, "Ada", "Dawn")
    assert details(graph, fact) == {("role", "Eve"), ("role", "Narrator"), ("type", "cameo")}


def test_each_spell_of_a_gexf_edge_is_a_fact(sample):
    graph = sample("gephi.gexf")
    periods = [str(fact.period) for fact in facts(graph, "Ada", "Ben")]
    assert periods == ["2001-02-03..2004-05-06", "2010-01-02.."]
    assert facts(graph, "Cy", "Ada")[0].values(Meaning.AMOUNT)[0].text == "12.5"
    assert facts(graph, "Cy", "Ben")[0].qualifiers == ()
    assert ("town", "Oslo") in attributes(graph, "Ada")
    assert {value for key, value in attributes(graph, "Cy") if key == "town"} == {"Bergen"}


def test_gml_keeps_parallel_edges_and_small_weights(sample):
    found = facts(sample("igraph.gml"), "Ben & Co", "Zoë")
    assert sorted(float(fact.values(Meaning.WEIGHT)[0].text) for fact in found) == [1e-05, 2.5]


def test_the_own_ids_of_two_files_do_not_collide(write):
    other = samples.YED.replace("Ada", "Dan").replace("Cole", "Lund").replace("Cy", "Eve")
    graph = opened(write("a.graphml", samples.YED), write("b.graphml", other))
    assert {"Ada pays Ben Cole", "Dan pays Ben Lund"} <= said(graph)
    assert "Ada pays Ben Lund" not in said(graph)
    trees = [write(f"{n}/tree.ged", samples.GEDCOM.replace("Berg", n)) for n in ("Holm", "Dahl")]
    assert not opened(trees).paths("Cy Holm", "Cy Dahl", k=6)


def test_kgx_in_json_lines_is_one_graph(write):
    whole = json.loads(SAMPLES["kgx.json"][1])
    files = [write(f"{part}.jsonl", lines(*whole[part])) for part in ("edges", "nodes")]
    assert said(opened(files)) == SAMPLES["kgx.json"][2]


def test_obo_names_modifiers_and_what_is_not_asserted(sample):
    graph = sample("toy.obo")
    names = ("spoke", "radius", "stay", "T:1", "T:901")
    assert {graph.resolve(name) for name in names} == {samples.T + "1"}
    assert graph.resolve("rod") == samples.T + "2"
    assert graph.search("spoke").matches[0].description == 'A rod "of" a wheel! {kind=this}'
    [fact] = facts(graph, "spoke", "rod")
    assert details(graph, fact) == {("source", "a, b"), ("note", "plain")}
    assert [fact.standing for fact in facts(graph, "spoke", "tyre")] == [Standing.NEGATED]
    assert len(left_out(graph)) == 3
    assert graph.explain("radius", "rod", k=1).sentences[0].startswith("spoke is a kind of rod")


def test_stix_dates_names_and_what_is_withdrawn(sample):
    graph = sample("bundle.json")
    assert str(facts(graph, "TG-7", "Reed")[0].period) == "2019-03-04.."
    [sighting] = facts(graph, "Reed", "Lake CERT")
    assert sighting.period.once and details(graph, sighting) == {("count", "3")}
    assert graph.resolve("T1566") == graph.resolve("Phishing")
    with pytest.raises(recap.UnknownEntityError):
        graph.resolve("Rake")
    assert sorted(left_out(graph)) == [
        "1 object marked as deprecated",
        "2 objects linking what is left out",
        "2 objects marked as revoked",
    ]
    assert len(graph.paths("Grey Heron", "Lake CERT", k=1, follow=["stix:created_by_ref"])) == 1


def test_one_stix_bundle_revokes_what_another_links(write):
    objects = [
        relationship(1, "tool--1", "drops", "tool--2"),
        relationship(2, "tool--1", "drops", "tool--3"),
        *(stix("tool", n, name=f"Tool {name}") for n, name in enumerate("ABC", 1)),
        stix("tool", 3, name="Tool C", revoked=True, modified="2024-01-01T00:00:00Z"),
    ]
    for number, each in enumerate(objects):
        file = write(f"cti/{number}.json", json.dumps({"type": "bundle", "objects": [each]}))
    graph = opened(file.parent)
    assert said(graph) == {"Tool A drops Tool B"}


def test_a_money_relationship_is_one_link_with_qualifiers(sample):
    graph = sample("entities.ftm.json")
    [owning] = facts(graph, "Addie", "Lake Ltd")
    assert (str(owning.period), owning.values(Meaning.AMOUNT)[0].text) == ("2010-02..", "25%")
    [directing] = facts(graph, "Ben Cole", "Lake Ltd")
    assert directing.period.ended and details(graph, directing) >= {("role", "Chair")}
    # Ben is the father, so "as father" must not be said of Ada.
    assert facts(graph, "Ada Berg", "Ben Cole")[0].values(Meaning.ROLE) == ()


def test_nested_money_entities_and_a_bad_line(write):
    owning = ftm("o", "Ownership", owner="a", asset=ftm("c", "Company", name="Lake Ltd"))
    text = lines(ftm("a", "Person", name="Ada", ownershipOwner=owning)) * 4
    graph = opened(write("targets.nested.json", text + '{"id": "cut\n' + text))
    assert said(graph) == {"Ada owns Lake Ltd"}
    assert len(facts(graph, "Ada", "Lake Ltd")) == 1
    [gap] = graph.explain("Ada", "Lake Ltd").completeness.gaps
    assert "Skipped 1 of 9 records" in gap.message and "line 5" in gap.message


def test_a_marriage_has_its_dates_and_a_disproven_child_is_denied(sample):
    graph = sample("tree.ged")
    [marriage] = facts(graph, "Åse Berg", "Ben Berg")
    assert str(marriage.period) == "1895-05-02..1910"
    assert details(graph, marriage) == {("ended by", "divorce")}
    assert [fact.standing for fact in facts(graph, "Ed Berg", "Ben Berg")] == [Standing.NEGATED]
    assert facts(graph, "Fay Lund", "Cy Berg")[0].values(Meaning.ROLE)[0].text == "godfather"


@pytest.mark.parametrize(
    ("events", "periods", "ended"),
    [
        ("1 MARR Y\n1 DIV Y", [""], True),
        ("1 MARR\n2 DATE ABT 1990", [""], False),
        ("1 MARR\n2 DATE 1607", ["1607.."], True),
        ("1 MARR\n2 DATE @#DJULIAN@ 1 JAN 1700\n1 ANUL\n2 DATE BEF 1710", [""], True),
        ("1 MARR\n2 DATE JUN 1990\n1 MARR\n2 DATE 3 JUL 1990", ["1990-06.."], False),
        (
            "1 MARR\n2 DATE 1980\n1 MARR\n2 DATE 1992\n1 DIV\n2 DATE 1990",
            ["1980..1990", "1992.."],
            False,
        ),
    ],
)
def test_only_exact_dates_date_a_marriage(write, events, periods, ended):
    people = "".join(f"0 @{name}@ INDI\n1 NAME {name}\n" for name in ("Ada", "Ben"))
    text = f"0 HEAD\n{people}0 @F@ FAM\n1 WIFE @Ada@\n1 HUSB @Ben@\n{events}\n0 TRLR"
    found = facts(opened(write("a.ged", text)), "Ada", "Ben")
    assert [str(fact.period) for fact in found] == periods
    assert found[-1].period.ended == ended


@pytest.mark.parametrize(
    ("declared", "name"),
    [
        ("ANSEL", b"\xeaAse /M\xe8uller/"),
        ("ANSEL", b"\xeaAse /M\xe8\n2 CONC uller/"),
        ("ANSEL", "Åse /Müller/".encode()),
        ("ANSI", "Åse /Müller/".encode("cp1252")),
        ("IBMPC", "Åse /Müller/".encode("cp437")),
        ("UTF-8", unicodedata.normalize("NFD", "Åse /Müller/").encode()),
    ],
)
def test_gedcom_encodings(write, declared, name):
    raw = samples.GEDCOM.replace("UTF-8", declared).encode().replace("Åse /Müller/".encode(), name)
    assert "Cy Berg is a child of Åse Müller" in said(opened(write("a.ged", raw)))


def test_children_without_parents_are_siblings_and_a_cut_tree_is_partial(write):
    people = "".join(f"0 @{n}@ INDI\n1 NAME {n}\n1 FAMC @F@\n" for n in ("Ada", "Ben"))
    graph = opened(write("a.ged", f"0 HEAD\n{people}"))
    assert said(graph) == {"Ada is a sibling of Ben ~"}
    assert "cut short" in graph.explain("Ada", "Ben").completeness.gaps[0].message


@pytest.mark.parametrize(
    ("content", "columns", "sentence"),
    [
        (
            '[{"Donor": "Ada", "Party": "Kite", "Amount": 5}]',
            "source=Donor,target=Party,relation=paid",
            "Ada paid Kite (5).",
        ),
        (
            '{"nodes": [{"kind": "Drug", "identifier": 1, "name": "Ada", "data": {}},'
            '{"kind": "Gene", "identifier": 1, "name": "Kite", "data": {}}], "edges": '
            '[{"source_id": ["Drug", 1], "target_id": ["Gene", 1], "kind": "binds", "data": {}}]}',
            None,
            "Ada binds Kite.",
        ),
        (
            '{"nodes": ["Ada", "Kite"], "links": [{"source": 0, "target": 1, "value": 8}]}',
            None,
            "Ada is related to Kite (weight 8).",
        ),
        (
            '<graphml><graph edgedefault="directed"><node id="Ada"/><node id="n"><data key="g">'
            "<S><NodeLabel>&lt;html&gt;&lt;b&gt;K&lt;/b&gt;ite&lt;br&gt;</NodeLabel></S></data>"
            '</node><edge source="Ada" target="n"/></graph></graphml>',
            None,
            "Ada links to Kite.",
        ),
    ],
)
def test_the_habits_of_other_programs(write, content, columns, sentence):
    graph = recap.open_graph(write("data", content), columns=columns)
    assert list(graph.explain("Ada", "Kite").sentences) == [sentence]


def test_edges_without_known_ends_are_refused_with_their_keys(write):
    with pytest.raises(recap.FileError, match="has the keys 'a' and 'b'"):
        recap.open_graph(write("data", '{"nodes": [], "edges": [{"a": 1, "b": 2}]}'))
