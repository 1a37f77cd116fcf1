import csv
import io
import json
import random
from dataclasses import replace
from html.parser import HTMLParser
from xml.etree import ElementTree

import networkx as nx
import pyoxigraph
import pytest

import recap
from recap.export.path_forms import path_query
from recap.export.writing import FORMATS, rendered, write_atomically
from recap.model.facts import Literal
from recap.sources.sparql import is_iri, term

PAIR = "Fritz Lang", "Thea von Harbou"
FRAGMENTS = [
    *(
        "<script>",
        "</svg>",
        "&amp;",
        "]]>",
        "<!--",
        '"',
        "'",
        '"""',
        "\\",
        "\\u0022",
        "\\U00000022",
    ),
    *("\n", "\r", "\t", "\0", "\x1b[31m", "\x9b", "\u2028", "\u202e", "=1+1", "@", "-", " +", ","),
    *(";", "{}", "{0}", "%s", "} #", "> .", "é", "東京", "🙂", "\uffff"),
]


def hostile(dice):
    return "".join(dice.choices(FRAGMENTS, k=dice.randint(1, 6)))


@pytest.fixture(scope="module")
def answer():
    return recap.open_graph("demo", cache=False).explain(*PAIR, details=True)


def text_of(answer, form):
    return b"".join(rendered(answer, form)).decode()


def tags_of(html):
    tags, parser = [], HTMLParser()
    parser.handle_starttag = lambda name, attributes: tags.append((name, dict(attributes)))
    parser.feed(html)
    return tags


@pytest.mark.parametrize("seed", range(30))
def test_no_label_changes_the_structure_of_an_export(answer, seed):
    dice = random.Random(seed)
    labels = {iri: hostile(dice) + f"x{n}" for n, iri in enumerate(answer.labels)}
    spoilt = replace(answer, labels=labels)

    terminal = text_of(spoilt, "text")
    assert len(terminal.splitlines()) == len(text_of(answer, "text").splitlines())
    assert not set(terminal) & set("\x1b\x9b\0\r\u202e")

    (line,) = text_of(spoilt, "json").splitlines()
    assert json.loads(line)["labels"] == labels

    rows = list(csv.reader(io.StringIO(text_of(spoilt, "csv").removeprefix("\ufeff"))))
    assert [len(row) for row in rows] == [9] * 6
    assert not any(cell.lstrip().startswith(tuple("=+-@")) for row in rows for cell in row)

    triples = list(pyoxigraph.parse(text_of(spoilt, "turtle"), pyoxigraph.RdfFormat.TURTLE))
    texts = {t.subject.value: t.object.value for t in triples if "label" in t.predicate.value}
    assert len(triples) - len(texts) == len(answer.edges)
    assert texts.items() <= labels.items()

    graph = nx.parse_graphml(text_of(spoilt, "graphml"))
    assert (set(graph), graph.number_of_edges()) == (set(answer.nodes), len(answer.edges))

    drawn = {element.tag for element in ElementTree.fromstring(text_of(spoilt, "svg")).iter()}
    assert drawn == {e.tag for e in ElementTree.fromstring(text_of(answer, "svg")).iter()}
    page, plain = tags_of(text_of(spoilt, "html")), tags_of(text_of(answer, "html"))
    assert {name for name, _ in page} == {name for name, _ in plain}
    assert not any({"src", "href"} & attributes.keys() for _, attributes in page)


def test_no_text_changes_the_structure_of_a_query():
    dice, store = random.Random(0), pyoxigraph.Store()
    for _ in range(500):
        text = hostile(dice)
        (row,) = store.query(f"SELECT ?x {{ BIND({term(Literal(text))} AS ?x) }}")
        assert row["x"].value == text
        iri = "http://example.org/" + text
        if is_iri(iri):
            assert not set(iri) & set('<>"{}\\ \n')
        else:
            with pytest.raises(recap.UsageError):
                term(iri)


@pytest.mark.parametrize("form", sorted(set(FORMATS) - {"png"}))
def test_every_format_says_when_the_answer_is_partial(form):
    cut = recap.open_graph("demo").explain(*PAIR, max_paths=4)
    assert ("partial" if form == "svg" else "limit of 4 paths") in text_of(cut, form)


def test_the_query_behind_a_path_finds_that_path(answer, demo_file):
    store = pyoxigraph.Store()
    store.load(path=demo_file)
    for path in answer.refine(strategy="all").paths:
        found = {tuple(node.value for node in row) for row in store.query(path_query(path))}
        assert path.nodes[1:-1] in found


def test_a_picture_too_large_to_draw_says_so():
    large = recap.open_graph("demo").explain(*PAIR, k=5, strategy="all")
    assert "Too large to draw" in text_of(large, "svg")


def test_a_failed_write_leaves_the_old_file(tmp_path):
    def pieces():
        yield b"new"
        raise OSError(28, "No space left on device")

    target = tmp_path / "out" / "work.recap"
    target.parent.mkdir()
    target.write_text("old")
    with pytest.raises(recap.FileError, match="No space left"):
        write_atomically(target, pieces())
    assert [file.read_text() for file in target.parent.iterdir()] == ["old"]
