"""No label, IRI, value, warning or graph name changes the structure of an export."""

import csv
import io
import json
import random
import re
from dataclasses import replace
from functools import cache
from html.parser import HTMLParser
from xml.etree import ElementTree

import networkx as nx
import openpyxl
import pyoxigraph
import pytest

import recap
from recap.config import Config
from recap.explanation.pairs import PairResult
from recap.export.pairs import records
from recap.export.pairs.earlier import as_stored, stored_records
from recap.export.saved import Work, encode_work, load_work
from recap.export.writing import FORMATS, rendered
from recap.model.answer import Cause, Completeness, Gap
from recap.model.pairs import Pair
from tests.support.awkward import EX, awkward, films, questions

SPOT = re.compile(rf"{re.escape(EX)}\w+|TEXT\w+")
"""An IRI, or a text that `answers` has marked."""


@pytest.fixture(scope="module")
def answers(tmp_path_factory):
    file = tmp_path_factory.mktemp("films") / "films.nt"
    file.write_text(films(text=lambda name: "TEXT" + name))
    partial = Completeness((Gap(Cause.FAILURE, "TEXTgap"),), ("TEXTnote",))
    with recap.open_graph(file, config=Config(), cache=False) as graph:
        return {
            name: replace(ask(), completeness=partial, graphs=("TEXTgraph",))
            for name, ask in questions(graph).items()
        }


def spoilt(answer, dice, file):
    """The answer with awkward text in every spot. Its IRIs are those of a very lenient store."""

    @cache
    def spoil(spot):
        return spot + "~" + awkward(dice) if spot.startswith(EX) else awkward(dice) + spot

    def string(found):
        text = json.loads(found[0])
        return found[0] if "SELECT" in text else json.dumps(SPOT.sub(lambda s: spoil(s[0]), text))

    file.write_text(re.sub(r'"(?:[^"\\]|\\.)*"', string, encode_work(Work(answer)).decode()))
    return load_work(file).answer


def of_text(text):
    assert not set(text) & set("\x1b\x9b\0\r\u202e\u2028")
    return len(text.splitlines())


def of_json(text):
    def shape(value):
        if isinstance(value, dict):
            return sorted(str(shape(inner)) for inner in value.values())
        return list(map(shape, value)) if isinstance(value, list) else type(value).__name__

    return [shape(json.loads(line)) for line in text.splitlines()]


def of_csv(text):
    rows = list(csv.reader(io.StringIO(text.removeprefix("\ufeff"))))
    assert not any(cell.lstrip().startswith(tuple("=+-@")) for row in rows for cell in row)
    return [len(row) for row in rows]


def of_turtle(text):
    return of_rdf(text, pyoxigraph.RdfFormat.TURTLE)


def of_rdf(text, syntax):
    return sorted(type(triple.object).__name__ for triple in pyoxigraph.parse(text, syntax))


def of_graphml(text):
    return sorted(degree for _, degree in nx.parse_graphml(text).degree)


def of_svg(text):
    return {(e.tag, *sorted(e.attrib)) for e in ElementTree.fromstring(text).iter()}


def of_html(text):
    tags, parser = [], HTMLParser()
    parser.handle_starttag = lambda name, attributes: tags.append((name, *dict(attributes)))
    parser.feed(re.sub("(?s)<svg.*</svg>", "", text, count=1))
    assert text.count("<svg") == text.count("</svg>") <= 1
    return tags


def of_xlsx(data):
    book = openpyxl.load_workbook(io.BytesIO(data))
    return [[[cell.data_type for cell in row] for row in sheet.rows] for sheet in book]


STRUCTURE = {
    "xlsx": of_xlsx,
    "text": of_text,
    "json": of_json,
    "csv": of_csv,
    "turtle": of_turtle,
    "jsonld": lambda text: of_rdf(text, pyoxigraph.RdfFormat.JSON_LD),
    "graphml": of_graphml,
    "svg": of_svg,
    "html": of_html,
    "recap": lambda text: of_json(text.replace("\u2028", "").replace("\x85", "")),
}


def structure(answer, form):
    try:
        data = b"".join(rendered(answer, form))
        return STRUCTURE[form](data if form == "xlsx" else data.decode())
    except recap.UsageError as error:
        assert "has no picture" in str(error)
        return None


def test_every_format_is_covered():
    assert {*STRUCTURE, "png"} == set(FORMATS)


@pytest.mark.parametrize("question", list(questions(None)))
def test_no_text_changes_the_structure_of_an_export(answers, question, tmp_path):
    dice, answer = random.Random(question), answers[question]
    expected = {form: structure(answer, form) for form in STRUCTURE}
    for _ in range(5):
        changed = spoilt(answer, dice, tmp_path / "work.recap")
        assert changed.labels != answer.labels
        assert {form: structure(changed, form) for form in STRUCTURE} == expected


@pytest.mark.parametrize("form", records.FORMATS)
def test_no_text_changes_the_structure_of_a_pair_lists_results(answers, form, tmp_path):
    def written(answer, text):
        pairs = [Pair(row, text(), text()) for row in (1, 2)]
        error = recap.UsageError(text().replace("\n", ""))
        results = [
            PairResult(pairs[0], "partial", answer),
            PairResult(pairs[1], "invalid", None, error),
        ]
        return pairs, b"".join(records.rendered(results, form, text()))

    dice, file = random.Random(form), tmp_path / "results"
    expected = STRUCTURE[form](written(answers["explain"], lambda: "x")[1].decode())
    for _ in range(20):
        changed = spoilt(answers["explain"], dice, file)
        pairs, data = written(changed, lambda: awkward(dice) + "x")
        assert STRUCTURE[form](data.decode()) == expected
        if form != "text":
            file.write_bytes(data)
            read = [(h.source, h.target) for h, _, _ in stored_records(file, form)]
            assert read == [as_stored(pair, form) for pair in pairs]
