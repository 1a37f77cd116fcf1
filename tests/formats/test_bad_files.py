"""A bad or hostile file of any format gives a graph or one clear error."""

import gzip
import json
import pickle
import random
import resource
import subprocess
import sys

import pytest

from recap.errors import FileError
from recap.sources.files import documents
from tests.files.test_formats import zipped
from tests.formats import samples
from tests.formats.samples import GRAPHML, SAMPLES
from tests.formats.support import opened, said

UNREAD = {
    "Graphviz DOT": '// made by hand\nstrict digraph "a b" {\n a -> b [label="x"];\n}',
    "Pajek": '*Vertices 2\n1 "a"\n2 "b"\n*Arcs\n1 2 1\n',
    "GDF": "nodedef>name VARCHAR,label VARCHAR\na,b\n",
    "UCINET DL": "dl n=2\nformat=edgelist1\ndata:\n1 2\n",
    "Matrix Market": "%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 3\n",
    "OWL/XML": '<?xml version="1.0"?>\n<Ontology xmlns="http://www.w3.org/2002/07/owl#"/>',
    "OWL functional syntax": "Prefix(:=<http://example.org/>)\nOntology(<http://example.org/>)",
    "OWL Manchester syntax": "Prefix: : <http://example.org/>\nOntology: <http://example.org/>",
    "XGMML": '<graph label="a" xmlns="http://www.cs.rpi.edu/XGMML"><node id="1"/></graph>',
    "STIX 1": '<stix:STIX_Package xmlns:stix="http://stix.mitre.org/stix-1"/>',
    "a Cypher script": ":begin\nCREATE (:Person {name: 'Ada'});\n:commit\n",
    "GraphSON": '{"id": {"@type": "g:Int32", "@value": 1}, "label": "person", "outE": {}}',
    "Cytoscape's CX": '[{"numberVerification": [{"longNumber": 281474976710655}]}, {"nodes": []}]',
    "a SPARQL result": '{"head": {"vars": ["s"]}, "results": {"bindings": []}}',
    "saved RECAP work": '{"format": "recap-work", "version": 1}',
    "an SQLite database": b"SQLite format 3\0" + bytes(100),
    "a Python pickle": pickle.dumps({"a": ["b"]}),
}


@pytest.mark.parametrize("name", UNREAD)
def test_a_format_that_is_not_read_is_named(write, name):
    with pytest.raises(FileError, match=f"this is {name}, which RECAP does not read. [A-Z]"):
        opened(write("data", UNREAD[name]))


@pytest.mark.parametrize(
    "text",
    [
        "graph <http://example.org/g> { <a:a> <a:p> <a:b> }",
        "@prefix : <a:> .\nGRAPH :g { :a :p :b }",
        '{"nodes": [{"@id": "a:a", "p": {"@id": "a:b"}}], "@context": {"@vocab": "a:"}}',
        '[{"@id": "a:a", "a:p": {"@id": "a:b"}}]',
        "source,relation,target\ngraph [,p,0 HEAD\n",
    ],
)
def test_rdf_and_tables_are_not_mistaken_for_another_format(write, text):
    assert opened(write("data", text)).info().links >= 1


def refused_or_read(file):
    try:
        said(opened(file))
    except FileError as error:
        assert str(error).isprintable() and file.name in str(error)
        return True
    return False


@pytest.mark.parametrize("name", SAMPLES)
def test_damage_anywhere_gives_a_graph_or_a_file_error(write, name):
    rng, refused = random.Random(name), 0
    for _ in range(25):
        raw = bytearray(SAMPLES[name][1].encode())
        at, start = rng.randrange(len(raw)), rng.randrange(len(raw))
        odd = bytes([rng.choice(b'<>"\\ \n\0\xff{}[]&!@:=-0')])
        raw[at : at + rng.choice([0, 1, 5, 60, 9999])] = rng.choice([b"", odd, raw[start:][:30]])
        refused += refused_or_read(write(name, bytes(raw)))
    assert refused < 25 or name.endswith(("json", "cyjs", "ml", "gexf"))


def places(value):
    members = value.items() if isinstance(value, dict) else enumerate(value)
    for key, member in members:
        yield value, key
        yield from places(member) if isinstance(member, dict | list) else ()


ODD = [None, True, -1, 1.5, float("nan"), "", " ", "\ud800", "a b>", "http://[", [], [[]], {}, [{}]]


@pytest.mark.parametrize("name", [name for name in SAMPLES if ".json" in name or "cyjs" in name])
def test_any_value_anywhere_in_json_gives_a_graph_or_a_file_error(write, name):
    rng, text, refused = random.Random(name), SAMPLES[name][1], 0
    in_lines = text.endswith("}\n")
    for _ in range(25):
        whole = list(map(json.loads, text.splitlines())) if in_lines else json.loads(text)
        for holder, key in rng.sample(list(places(whole)), 2):
            holder[key] = rng.choice(ODD)
        refused += refused_or_read(
            write(name, samples.lines(*whole) if in_lines else json.dumps(whole))
        )
    assert refused < 25


@pytest.mark.parametrize("name", SAMPLES)
def test_where_a_chunk_ends_makes_no_difference(write, monkeypatch, name):
    file = write(name, SAMPLES[name][1])
    whole = said(opened(file))
    chunks = documents.Document.chunks

    def in_pieces(document):
        raw = b"".join(chunks(document))
        yield raw[:210]
        yield from (raw[at : at + 7] for at in range(210, len(raw), 7))

    monkeypatch.setattr(documents.Document, "chunks", in_pieces)
    assert said(opened(file)) == whole


DEEP, LONG = 50_000, 20_000_000
LAUGHS = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
HOSTILE = {
    "deep.graphml": (lambda: GRAPHML + "<graph><node>" * DEEP, "max_nesting"),
    "deep.gexf": (lambda: "<gexf>" + "<nodes><node>" * DEEP, "max_nesting"),
    "deep.gml": (lambda: "graph [ " + "a [ " * DEEP, "max_nesting"),
    "deep.json": (lambda: '{"nodes": [{"id": ' + "[" * DEEP, "max_nesting"),
    "deep.ftm.json": (lambda: samples.lines(*samples.FTM) + "[" * DEEP, "max_nesting"),
    "deep.ged": (lambda: "0 HEAD\n" + "".join(f"{n} A\n" for n in range(DEEP)), "max_nesting"),
    "laughs.graphml": (
        lambda: f'<!DOCTYPE graphml [<!ENTITY e0 "ha">{LAUGHS}]><graphml>&e9;</graphml>',
        "XML entit",
    ),
    "entity.gexf": (lambda: '<!DOCTYPE gexf [<!ENTITY a "b">]><gexf>&a;</gexf>', "XML entit"),
    "external.graphml": (
        lambda: '<!DOCTYPE graphml [<!ENTITY a SYSTEM "secret.txt">]><graphml>&a;</graphml>',
        "is external",
    ),
    "long.graphml": (lambda: f"{GRAPHML}<graph><node>" + "<a/>" * 10**6, "single element"),
    "long.json": (lambda: '{"type": "bundle", "objects": [[' + "[]," * 10**6, "single record"),
    "text.json": (lambda: '{"nodes": [{"id": "' + "a" * LONG, "single record"),
    "long.obo": (lambda: "[Term]\nname: " + "a" * LONG, "line is longer"),
    "crowd.ged": (
        lambda: "0 HEAD\n0 @F@ FAM\n" + "".join(f"1 WIFE @{n}@\n" for n in range(DEEP)) + "0 TRLR",
        "a family has more",
    ),
}


def test_hostile_files_are_refused_within_a_memory_cap(write):
    files = [str(write(name, make())) for name, (make, _) in HOSTILE.items()]
    code = f"""
import recap
for file in {files!r}:
    try:
        recap.open_graph(file)
    except recap.FileError as error:
        print(error)
"""
    done = subprocess.run(
        [sys.executable, "-c", code],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (700 << 20, 700 << 20)),
    )
    errors = done.stdout.splitlines()
    assert (len(errors), done.stderr) == (len(HOSTILE), "")
    for error, (name, (_, cause)) in zip(errors, HOSTILE.items(), strict=True):
        assert name in error and cause in error, error


@pytest.mark.parametrize("name", sorted({form: n for n, (form, *_) in SAMPLES.items()}.values()))
def test_the_limits_on_size_and_expansion_hold(write, name):
    raw = SAMPLES[name][1].encode() + (b" " * 9999 + b"\n") * 100
    for content, setting in [
        (gzip.compress(raw), "max_expansion = 2"),
        (zipped({name: raw}), "max_expansion = 2"),
        (gzip.compress(raw), "max_gb = 0.0005"),
    ]:
        with pytest.raises(FileError, match="files." + setting.split()[0]):
            opened(write(name, content), config=write("config.toml", f"[files]\n{setting}"))
