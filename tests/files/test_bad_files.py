import gzip
import http.server
import json
import lzma
import random
import threading

import pytest

from recap import vocabulary as v
from recap.errors import FileError, UsageError
from recap.model.answer import Cause
from recap.run import Run
from recap.sources.files import documents
from tests.files.support import EX, PREFIXES, chain, facts, opened
from tests.files.test_formats import EXTENSIONS, SAVED, sample, zipped

RDF = f'<rdf:RDF xmlns:rdf="{v.RDF}" xmlns="{EX}">\n'
BAD_LINES = [
    f"<{EX}a b> <{EX}p> <{EX}c> .",
    f"<{EX}a> <{EX}p> <{EX}100%> .",
    f'<{EX}a> <{EX}p> "open .',
    f"<{EX}a> <{EX}p> <{EX}open .",
    f"<{EX}a> <{EX}p> <{EX}no-dot>",
    f'"text" <{EX}p> <{EX}c> .',
    f"<{EX}a> _:p <{EX}c> .",
    f"<{EX}a> <{EX}p> .",
    f'<{EX}a> <{EX}p> "\udce9" .',
    "not RDF at all .",
]


def described(*targets):
    links = "".join(f'<p rdf:resource="{target}"/>\n' for target in targets)
    return f'{RDF}<rdf:Description rdf:about="{EX}a">\n{links}</rdf:Description></rdf:RDF>'


@pytest.mark.parametrize("bad", BAD_LINES, ids=range(len(BAD_LINES)))
def test_a_bad_line_costs_that_line_alone(write, monkeypatch, bad):
    monkeypatch.setattr(documents, "_CHUNK", 1000)
    lines = chain(200)
    for number in (1, 77, 203):
        lines.insert(number - 1, bad + "\n")
    file = write("dump.nt", "".join(lines).encode(errors="surrogateescape"))
    for source in (opened(file), opened(file)):
        assert facts(source) == {(f"{EX}n{n}", EX + "p", f"{EX}n{n + 1}") for n in range(200)}
        assert source.known([EX + "a", EX + "c"], Run()) == set()
        [gap] = source.loading.gaps
        assert gap.cause is Cause.SKIPPED
        assert f"Skipped 3 of 203 lines in {file}, at lines 1, 77 and 203" in gap.message


@pytest.mark.parametrize(
    ("name", "text", "place"),
    [
        ("a.ttl", PREFIXES + f":a :p :b,\n <{EX}x y>,\n :c, :d ;\n :p :e .", ", at line 5 "),
        ("a.rdf", described(*(EX + end for end in ["b", "c", "x y", "d", "e"])), ", at line 5 "),
        (
            "a.jsonld",
            json.dumps({"@id": EX + "a", EX + "p": [{"@id": EX + n} for n in [*"bcde", "x y"]]}),
            " (",
        ),
    ],
    ids=["turtle", "xml", "json"],
)
def test_an_illegal_iri_costs_its_triple_alone(write, name, text, place):
    source = opened(write(name, text))
    assert facts(source) == {(EX + "a", EX + "p", EX + end) for end in "bcde"}
    [message] = source.loading.warnings
    assert message.startswith("Skipped 1 of 5 triples")
    assert name + place in message
    assert f"<{EX}x y>" in message


def test_a_dump_named_as_turtle_is_read_by_lines_only_if_it_must_be(write):
    start = "".join(chain(300))
    turtle = opened(write("a.ttl", f"{start}<{EX}a> a <{EX}b>,\n<{EX}c> ."))
    assert (len(facts(turtle)), turtle.loading.warnings) == (302, ())
    dump = opened(write("b.ttl", start + BAD_LINES[2] + "\n" + chain(301)[-1]))
    assert len(facts(dump)) == 301
    assert "Skipped 1 of 302 lines" in dump.loading.warnings[0]


def test_reading_again_does_not_repeat_blank_nodes(write):
    text = PREFIXES + ":a :p [] .\n" * 6000 + f":a :p <{EX}x y> ."
    rows = opened(write("a.ttl", text)).select("SELECT (COUNT(*) AS ?n) { ?s ?p ?o }", Run())
    assert rows[0]["n"].text == "6000"


def test_json_keys_without_meaning_are_told(write):
    source = opened(write("a.json", json.dumps({"@id": EX + "a", EX + "p": 1, "name": "A"})))
    assert len(facts(source)) == 1
    assert "'name'" in source.loading.notes[0]


BROKEN = {
    "one-of-three.nt": (chain(1)[0] + "oops\n" + chain(2)[1], "line 2: .*1 of 3 lines"),
    "prefix.ttl": (PREFIXES + ":a :p :b .\n:a nope:p :c .", "line 5: .*nope"),
    "string.ttl": (PREFIXES + ':a :p "b .\n:a :p "c" .', "line 4"),
    "iri.ttl": (PREFIXES + f":a :p <{EX}b .\n:c :p <{EX}d> .\n" + ":e :p :f .\n" * 9, "line 4"),
    "cut.ttl": (PREFIXES + ":a :p", "line 4: it ends in the middle"),
    "both.ttl": (PREFIXES + f":a :p <{EX}x y> .\n:a :p :b :c .", "line 5"),
    "latin.ttl": ((PREFIXES + ':a :p "é" .\n').encode("latin-1"), "line 4: .*UTF-8"),
    "tags.rdf": (RDF + "<a>\n</b></rdf:RDF>", "line 3: .*mismatched tag"),
    "latin.rdf": (described(EX + "é").encode("latin-1"), "line 3: .*encoding"),
    "cut.rdf": (described(EX + "b").removesuffix("</rdf:RDF>"), "line 4: .*ends too early"),
    "not-rdf.xml": ("<?xml version='1.0'?>\n<films>\n<film/></films>", "line 2"),
    "encoding.rdf": ("<?xml version='1.0' encoding='hex'?><a/>", "encoding hex is unknown"),
    "comma.jsonld": ('{"@id": "a:b",\n"a:p": 1\n"a:q": 2}', "line 3"),
    "plain.json": ('{"name": "A"}', "no triples"),
    "empty.ttl": ("", "no triples"),
    "blank.nt": ("\n" * 500_000, "no triples"),
    "comments.nt": ("# nothing\n", "no triples"),
    "prose.ttl": ("Dear reader, this is no graph.\n", "line 1"),
    "prose.txt": ("Dear reader, this is no graph.\n", "no graph was found"),
    "page.ttl": ("<!DOCTYPE html>\n<html></html>", "web page"),
    "noise.nt": (random.Random(1).randbytes(5000), "line 1"),
    "cut.nt.gz": (gzip.compress("".join(chain(500)).encode())[:-30], "cut short"),
    "cut.nt.xz": (lzma.compress("".join(chain(500)).encode())[:-30], "cut short"),
    "cut.zip": (zipped({"a.nt": chain(1)[0]})[:-30], "cut short"),
    "inner.zip": (zipped({"b.ttl": PREFIXES + ":a :b"}), r"\(b.ttl\), line \d"),
    "a.nt.zst": (b"\x28\xb5\x2f\xfd....", "Unpack it first"),
    "cut-utf-16.ttl": ((PREFIXES + ":a :p :b .").encode("utf-16")[:-1], "UTF-8"),
}


@pytest.mark.parametrize("name", BROKEN)
def test_a_broken_file_is_one_clear_error(write, name):
    content, expected = BROKEN[name]
    with pytest.raises(FileError, match=expected) as caught:
        opened(write(name, content))
    assert name in str(caught.value)
    assert str(caught.value).isprintable()


def test_what_is_no_file_is_named(tmp_path):
    with pytest.raises(FileError, match=r"Cannot read .*gone\.ttl"):
        opened(tmp_path / "gone.ttl")
    with pytest.raises(FileError, match="is a folder without files"):
        (tmp_path / "none").mkdir()
        opened(tmp_path / "none")


@pytest.mark.parametrize("extension", EXTENSIONS)
def test_damage_anywhere_gives_a_graph_or_a_file_error(write, extension):
    choose, refused = random.Random(extension), 0
    for _ in range(120):
        raw = bytearray(SAVED[choose.choice(["plain"] * 9 + list(SAVED))](sample(extension)))
        at = choose.randrange(len(raw))
        raw[at : at + choose.choice([0, 1, 9, 999])] = choose.sample(
            b'<>"\\ \n\0\xff{&', choose.randrange(2)
        )
        try:
            facts(opened(write(f"a.{extension}", bytes(raw)), cache={"enabled": False}))
        except FileError:
            refused += 1
    assert 20 < refused < 120


DEEP = 50_000
TOO_DEEP = {
    "blank.ttl": PREFIXES + ":a :p " + "[ :p\n" * DEEP + ":b" + "]" * DEEP + ".",
    "list.ttl": PREFIXES + ":a :p " + "(" * DEEP + ")" * DEEP + ".",
    "quoted.nt": chain(1)[0]
    + "<a:> <a:> "
    + "<<( <a:> <a:> " * DEEP
    + "<a:>"
    + " )>>" * DEEP
    + " .",
    "a.rdf": RDF + "<a><p>" * DEEP + "</p></a>" * DEEP + "</rdf:RDF>",
    "a.jsonld": '{"a:p":' * DEEP + "1" + "}" * DEEP,
}


@pytest.mark.parametrize("name", TOO_DEEP)
def test_deep_nesting_is_refused(write, name):
    with pytest.raises(FileError, match=r"files\.max_nesting"):
        opened(write(name, TOO_DEEP[name]))


def test_brackets_in_text_are_not_nesting(write, monkeypatch):
    monkeypatch.setattr(documents, "_CHUNK", 200)
    many = "([" * 20
    long = '""" " ' + f"{many}\n" * 20 + '"""'
    values = [f'"\\"{many}"', f"'{many}'", long, f"<{EX}((((>", r":x\(\(\(\("]
    turtle = f"{PREFIXES} # {many}\n:a :p {', '.join(values)} ."
    assert len(facts(opened(write("a.ttl", turtle), files={"max_nesting": 3}))) == 5
    text = json.dumps({"@id": EX + "a", EX + "p": ['\\"' + many * n + "\\" for n in range(9)]})
    assert len(facts(opened(write("a.json", text), files={"max_nesting": 3}))) == 9


@pytest.mark.parametrize("pack", [gzip.compress, lambda raw: zipped({"a.nt": raw})])
def test_an_archive_that_expands_too_far_is_refused(write, pack):
    file = write("a.nt", pack(chain(1)[0].encode() + (b" " * 9999 + b"\n") * 2000))
    with pytest.raises(FileError, match=r"files\.max_expansion"):
        opened(file)
    assert len(facts(opened(file, files={"max_expansion": 5000}))) == 1


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_size_counts_after_unpacking(write, pack):
    with pytest.raises(FileError, match=r"files\.max_gb"):
        opened(write("a.nt", pack("".join(chain(200)).encode())), files={"max_gb": 5e-6})


@pytest.mark.parametrize("wrap", ["{}", "<!-- {} -->"])
def test_xml_entities_cannot_multiply(write, wrap):
    entities = "".join(f'<!ENTITY e{n + 1} "' + f"&e{n};" * 10 + '">' for n in range(6))
    doctype = f'<!DOCTYPE r [<!ENTITY e0 "ha">{wrap.format(entities)}]>'
    with pytest.raises(FileError, match="entity 'e3' expands"):
        opened(write("a.rdf", doctype + described(EX + "b")))


@pytest.fixture
def listener():
    """The address of a server of our own, which must not be called."""
    calls = []

    class Handler(http.server.BaseHTTPRequestHandler):
        def log_message(self, *details):
            calls.append(details)

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield f"http://127.0.0.1:{server.server_port}/x"
        server.shutdown()
    assert calls == []


def test_reading_makes_no_request(write, listener):
    for context in (listener, [listener], {"@version": 1.1, "@import": listener}):
        with pytest.raises(FileError, match="Paste the context"):
            opened(write("a.jsonld", json.dumps({"@context": context, "@id": EX, "a:p": 1})))
    external = f'<!DOCTYPE r [<!ENTITY e SYSTEM "{listener}">]>{RDF}<a><p>&e;</p></a></rdf:RDF>'
    with pytest.raises(FileError, match="'e' is external"):
        opened(write("a.rdf", external))
    assert facts(opened(write("b.rdf", f'<!DOCTYPE r SYSTEM "{listener}">' + described(EX))))


def test_a_query_makes_no_request(write, listener):
    source = opened(write("a.ttl", PREFIXES + ':service :p "SERVICE <a:b> {" .'))
    for call in (
        "SERVICE <{}>",
        "service#\nsilent<{}>",
        "FILTER(1<2)SERVICE:#>\n",
        r"\u0053ERVICE <{}>",
    ):
        with pytest.raises(UsageError):
            query = f"PREFIX : <{listener}> SELECT * {{ {call.format(listener)} {{ ?s ?p ?o }} }}"
            source.select(query, Run())
    with pytest.raises(UsageError, match="cannot use SERVICE"):
        source.select(f"SELECT * {{ SERVICE <{listener}> {{ ?s ?p ?o }} }}", Run())
    harmless = 'SELECT ?service { ?service ?p "SERVICE <a:b> {" } # service'
    assert source.select(harmless, Run()) == [{"service": EX + "service"}]
