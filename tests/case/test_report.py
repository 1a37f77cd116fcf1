"""The report of a case says all that the case holds, and where each fact is stored."""

import csv
import random
import re
import shutil
import subprocess
from html.parser import HTMLParser
from pathlib import Path

import networkx as nx
import pytest

import recap
from recap.api.reports import contents_in, rendered
from tests.support.awkward import awkward
from tests.support.cli import recap as command
from tests.support.servers import unavailable

ROOT = Path(__file__).parent.parent.parent
SAVED = sorted((ROOT / "tests" / "saved").glob("*-v1.recap"))
ROWS = [
    ["source", "relation", "target", "start", "amount"],
    ["Ada Elder", "director of", "Lake Ltd", "2015", ""],
    ["Lake Ltd", "paid", "شركة النور", "2019", "250"],
    ["Lake Ltd", "paid", "شركة النور", "2020", "90"],
    ["王小明", "director of", "شركة النور", "2012", ""],
    ["Ben Young", "director of", "Lake Ltd", "2016", ""],
]


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.text, self.attributes = [], "", []
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes += attributes

    def handle_data(self, data):
        self.text += data

    def values(self, name):
        return {value for key, value in self.attributes if key == name}


def write_rows(file, rows):
    with file.open("w", encoding="utf-8", newline="") as stream:
        csv.writer(stream).writerows(rows)
    return file


def told(case, form="text"):
    return rendered(case.state.contents, form).content.decode()


@pytest.fixture
def case(tmp_path):
    graph = recap.open_graph(write_rows(tmp_path / "links.csv", ROWS))
    made = recap.Case("Lake review")
    made.summary = "One client leads to the list."
    answer = graph.screen(["Ada Elder", "Nobody"], "王小明")
    made.note(made.add(answer, paths=answer[0].paths), "Ask for the invoices.\nتم التحقق")
    made.add(graph.expand("Lake Ltd"))
    made.note("Lake Ltd", "Dormant since 2021.")
    made.tag("Lake Ltd", "shell")
    made.note(("Ada Elder", "Lake Ltd"), "Confirmed by phone.")
    return made


def test_it_holds_the_case_and_every_number_leads_to_its_rows(case, tmp_path):
    page, text = Page(told(case, "html")), told(case)
    sentence = case.board.findings[0].statements[0].sentence
    written = ["Lake review", "One client", "invoices", "تم التحقق", "Dormant", "shell", "by phone"]
    for part in [sentence, *written, "What was partial", "“Nobody”", "Ben Young has been director"]:
        assert part in page.text and part in text
    assert "svg" in page.tags and str(tmp_path) not in page.text
    assert {link.removeprefix("#") for link in page.values("href")} <= page.values("id")
    assert not {"script", "img", "link"} & {*page.tags}
    sources = re.split(r"(?m)^\d\. ", text.partition("\nSources\n")[2].partition("\nQuestions")[0])
    rows = [re.findall(r"links\.csv \(row (\d)\)", source) for source in sources[1:]]
    assert rows == [["2"], ["3", "4"], ["5"], ["6"]] and f"{sentence} [1,\xa02,\xa03]" in text
    for source, numbers in zip(sources[1:], rows, strict=True):
        assert all(ROWS[int(row) - 1][end] in source for row in numbers for end in (0, 2))


def test_a_fact_that_has_gone_is_marked_where_it_is_cited(case, tmp_path):
    assert "ceased" not in told(case)
    write_rows(tmp_path / "links.csv", [ROWS[0], ["Ada Elder", "knows", "Zed"], *ROWS[2:]])
    recap.ask_again(case)
    finding = told(case).partition("\nFindings\n")[2].partition("\nNotes\n")[0]
    assert "ceased to state fact\xa01" in finding and "Went: Ada Elder" in told(case)


def test_a_whole_case_says_so_and_advice_is_left_out():
    graph, case = recap.open_graph("demo"), recap.Case()
    assert "Nothing has been put on the board" in told(case)
    case.add(graph.explain("Fritz Lang", "UFA", during="1920..1930", ignore=["spouse"]))
    assert "answered in full" in told(case) and "“spouse” are ignored" in told(case)
    assert "demo:Fritz_Lang" in told(case) and "https://recap.example/demo/" in told(case)
    case.record(graph.paths("Fritz Lang", "UFA", max_paths=2))
    assert "in full" not in told(case) and "limit of 2 paths" in told(case)
    assert "max_paths" not in told(case)


def test_a_search_that_leaves_paths_unread_is_not_called_whole():
    case = recap.Case()
    case.add(recap.open_graph("demo").explain("Fritz Lang", "UFA", algorithm="e4s"))
    assert "in full" not in told(case) and "Whole" not in told(case)
    assert "that the schema suggests" in told(case).partition("Findings")[0]


def test_each_format_names_the_place_of_a_fact_in_its_own_terms(tmp_path):
    nx.write_graphml(nx.DiGraph([("a", "b"), ("b", "c")]), tmp_path / "n.graphml")
    (tmp_path / "q.trig").write_text("@prefix e: <http://e.org/> . e:g { e:b e:knows e:c }")
    (tmp_path / "f.ged").write_text(
        "0 HEAD\n0 @1@ INDI\n1 NAME b\n0 @2@ INDI\n1 NAME c\n"
        "0 @F@ FAM\n1 HUSB @1@\n1 CHIL @2@\n0 TRLR\n"
    )
    expected = {
        "n.graphml": r"n\.graphml \(edge 2\)",
        "q.trig": r"q\.trig \(graph http://e.org/g\)\s+<http://e.org/b> <http://e.org/knows>",
        "f.ged": r"f\.ged \(line [678]\)",
    }
    for name, place in expected.items():
        case = recap.Case()
        case.add(recap.open_graph(tmp_path / name).explain("b", "c"))
        assert re.search(place, told(case))


def test_no_text_changes_the_structure_of_the_page():
    def structure(text):
        network = nx.path_graph("abc")
        nx.set_node_attributes(network, {node: text() + node for node in network}, "label")
        case = recap.Case(text())
        case.summary = text()
        case.note(case.add(recap.open_graph(network).explain("a", "c")), text())
        html = told(case, "html")
        assert "\x1b" not in told(case) and html.count("<svg") == html.count("</svg>") == 1
        return [tag for tag in Page(re.sub("(?s)<svg.*</svg>", "", html)).tags if tag != "bdi"]

    dice, plain = random.Random(0), structure(lambda: "x")
    for _ in range(4):
        assert structure(lambda: "x</p><b>" + " ".join(awkward(dice).split())[:40]) == plain


@pytest.mark.parametrize("file", SAVED, ids=lambda file: file.stem)
def test_any_saved_answer_gives_a_report(file):
    contents = contents_in(file)
    page = Page(rendered(contents, "html").content.decode())
    assert contents.questions[0].title in page.text and "Nothing has been put" not in page.text
    assert ("What was partial" in page.text) != all(each.complete for each in contents.questions)


def test_the_command_writes_a_pdf_whose_text_is_all_there(case, qt, tmp_path):
    words = [f"word{number}" for number in range(1_500)]
    case.note("Ada Elder", " ".join(words) + " \U0010fffd")
    case.save(tmp_path / "case.recap")
    done = command("report", "case.recap", "-o", "report.pdf", cwd=tmp_path)
    assert done.returncode == 3 and "No font here" in done.stderr
    assert (tmp_path / "report.pdf").read_bytes().startswith(b"%PDF")
    if not shutil.which("pdftotext"):
        unavailable("needs pdftotext, of poppler-utils, to read the PDF back")
    read = subprocess.run(["pdftotext", tmp_path / "report.pdf", "-"], capture_output=True)
    text = read.stdout.decode()
    assert re.findall(r"word\d+", text) == words and "links.csv (row 4)" in text
    for name in ("finding", "王小明", "النور"):
        assert name in text or name[0] in done.stderr  # Unless no font has it.
    assert f"Page 2 of {text.count(chr(12))}" in " ".join(text.split())


def test_a_bad_call_loses_nothing(case, tmp_path, monkeypatch):
    case.save(tmp_path / "case.html")
    with pytest.raises(recap.FileError, match="the case itself"):
        recap.report(tmp_path / "case.html", tmp_path / "case.html")
    with pytest.raises(recap.UsageError, match=r"\.pdf"):
        recap.report(case, tmp_path / "report.docx")
    (tmp_path / "report.pdf").write_text("old")
    monkeypatch.setattr("sys.executable", shutil.which("false"))
    with pytest.raises(recap.RecapError, match="PDF could not be made"):
        recap.report(case, tmp_path / "report.pdf")
    assert (tmp_path / "report.pdf").read_text() == "old"
