import bz2
import gzip
import io
import lzma
import random
import zipfile

import pyoxigraph as ox
import pytest

from recap import vocabulary as v
from recap.model.facts import BLANK_ENTITIES, Literal
from recap.run import Run
from recap.sources.files import documents
from tests.files.support import EX, PREFIXES, chain, facts, opened

TURTLE = (
    PREFIXES
    + r"""
:Amélie :director :Jeunet ; rdfs:label "Le \"fabuleux\" destin\n\\ [(é ."@fr-FR ; :year 2001 .
:Jeunet :knows [ :knows :Amélie ] ; rdfs:label "Jeunet" .
"""
)
BLANK = BLANK_ENTITIES + "node-0bc686110e9a5451a3"
FACTS = {
    (EX + "Jeunet", EX + "knows", BLANK),
    (BLANK, EX + "knows", EX + "Amélie"),
    (EX + "Amélie", EX + "director", EX + "Jeunet"),
    (EX + "Amélie", v.LABEL, Literal('Le "fabuleux" destin\n\\ [(é .', "fr-fr")),
    (EX + "Amélie", EX + "year", Literal("2001", "", v.XSD + "integer")),
    (EX + "Jeunet", v.LABEL, Literal("Jeunet")),
}
EXTENSIONS = ["ttl", "nt", "nq", "trig", "rdf", "jsonld"]


def sample(extension):
    if extension == "ttl":
        return TURTLE
    syntax = ox.RdfFormat.from_extension(extension)
    graph = ox.NamedNode(EX + "graph") if syntax.supports_datasets else None
    quads = [ox.Quad(*quad.triple, graph) for quad in ox.parse(TURTLE, ox.RdfFormat.TURTLE)]
    return ox.serialize(quads, format=syntax).decode()


def zipped(members):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return out.getvalue()


SAVED = {
    "plain": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16-unmarked": lambda text: text.encode("utf-16-be"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "padded": lambda text: f"\n\n{text.strip()}".encode(),
    "gz": lambda text: gzip.compress(text.encode()),
    "gz-twice": lambda text: gzip.compress(gzip.compress(text.encode("utf-16"))),
    "bz2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
    "zip": lambda text: zipped({"data": text, "__MACOSX/._data": b"\0"}),
}


@pytest.mark.parametrize("extension", EXTENSIONS)
@pytest.mark.parametrize("form", SAVED)
def test_every_saved_form_gives_the_same_facts(write, extension, form):
    source = opened(write(f"films.{extension}", SAVED[form](sample(extension))))
    assert facts(source) == FACTS
    assert source.loading.warnings == ()


@pytest.mark.parametrize("extension", EXTENSIONS)
def test_the_content_decides_and_not_the_name(write, extension):
    for name in ["a", "a.txt", "a.TTL", "a.nt", "a.owl", "a.json", "a.csv", "a.nq.gz"]:
        assert facts(opened(write(name, sample(extension)))) == FACTS, name


@pytest.mark.parametrize("extension", EXTENSIONS)
def test_chunks_may_end_anywhere(write, monkeypatch, extension):
    whole = documents.Document.chunks

    def in_pieces(document):
        text = b"".join(whole(document))
        yield text[:250]
        yield from (text[start : start + 7] for start in range(250, len(text), 7))

    monkeypatch.setattr(documents.Document, "chunks", in_pieces)
    assert facts(opened(write(f"a.{extension}", sample(extension)))) == FACTS


def test_turtle_without_prefixes_under_another_name(write):
    text = f"<{EX}a> <{EX}p> <{EX}b> .\n<{EX}a> <{EX}p> <{EX}c> ,\n <{EX}d> .\n"
    assert len(facts(opened(write("a.nt", text)))) == 3


def test_xml_in_its_declared_encoding_with_its_own_entities(write):
    text = f"""<?xml version="1.0" encoding="ISO-8859-1"?>
    <!DOCTYPE rdf:RDF [ <!ENTITY ex "{EX}"> ]>
    <rdf:RDF xmlns:rdf="{v.RDF}" xmlns:ex="{EX}">
    <rdf:Description rdf:about="&ex;a"><ex:p>é</ex:p></rdf:Description></rdf:RDF>"""
    source = opened(write("a.owl", text.encode("latin-1")))
    assert facts(source) == {(EX + "a", EX + "p", Literal("é"))}
    assert source.prefixes["ex"] == EX


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.ttl", "<a> <p> <#b> ."),
        ("a.nt", "<a> <p> <#b> .\n"),
        ("a.nq", "<a> <p> <#b> <g> .\n"),
        ("a.jsonld", '{"@context": {"@vocab": ""}, "@id": "a", "p": {"@id": "#b"}}'),
    ],
)
def test_relative_iris_do_not_depend_on_where_the_file_is(write, name, text):
    base = "https://recap.example/file/"
    assert facts(opened(write(f"folder/{name}", text))) == {(base + "a", base + "p", base + "#b")}


def test_lines_mean_the_same_however_they_are_spelled(write, monkeypatch):
    monkeypatch.setattr(documents, "_CHUNK", 400)
    spellings = [
        '<{0}é{1}> <{0}p> "é"@en .',
        '<{0}\\u00E9{1}> <{0}p> "\\u00e9"@EN .',
        '<{0}é{1}>\t<{0}p>  "é"@en. # a comment .',
        '<{0}é{1}><{0}p>"é"@en<{0}g>.',
        '\ufeff<{0}é{1}> <{0}p> "é"@en .\n\n# a b c .',
    ]
    choose = random.Random(1)
    lines = [choose.choices(spellings, [40, 1, 1, 1, 1])[0].format(EX, n % 300) for n in range(600)]
    source = opened(write("a.nt", "\n".join(lines)))
    expected = [(f"{EX}é{n}", EX + "p", Literal("é", "en")) for n in range(300)]
    assert source.triples(Run()) == sorted(expected)
    assert source.loading.complete


def test_files_merge_but_their_blank_nodes_do_not(write):
    first = write("a.nt", f"<{EX}a> <{EX}p> _:x .\n" + chain(1)[0])
    second = write("b.ttl", PREFIXES + "_:x :p :b . :n0 :p :n1, :n2 .")
    source = opened(first, second)
    assert len(source.triples(Run())) == 4
    assert source.prefixes[""] == EX
    assert source.select(f"SELECT ?o {{ <{EX}a> ?p [ ?q ?o ] }}", Run()) == []


def test_an_archive_gives_all_its_graphs(write):
    members = {"a.ttl": TURTLE, "b/c.nt.gz": gzip.compress(chain(1)[0].encode()), "README": "Hi"}
    source = opened(write("all.zip", zipped(members | {"plot.png": "x"})))
    assert facts(source) == FACTS | {(EX + "n0", EX + "p", EX + "n1")}
    assert source.loading.complete
    assert source.loading.notes == ("Passed over all.zip (plot.png): no graph extension.",)


def test_quoted_triples_are_not_entities(write):
    source = opened(write("a.ttl", PREFIXES + ":a :p :b {| :since 1920 |} ; :q <<( :c :d :e )>> ."))
    assert facts(source) == {(EX + "a", EX + "p", EX + "b")}
