import openpyxl
import pytest

from recap import FileError
from tests.support.servers import shared_file

NAMES = [("Fritz Lang", "Thea von Harbou"), ("Kurt Gödel", "Paris, Texas")]
BODY = 'Fritz Lang,Thea von Harbou\nKurt Gödel,"Paris, Texas"\n'


def names(listed):
    return [pair[1:] for pair in listed.pairs]


@pytest.mark.parametrize(
    ("text", "encoding", "rows"),
    [
        (BODY, "utf-8", [1, 2]),
        (f"```csv\n{BODY}```\n", "utf-8", [2, 3]),
        ("source,target\n" + BODY, "utf-8-sig", [2, 3]),
        ("Entity 1,Entity 2\n" + BODY.replace("\n", "\r\n"), "utf-16", [2, 3]),
        ("My pairs,\n,\nFrom,To\n" + BODY.replace("\n", "\n,\n"), "cp1252", [4, 6]),
        ("My pairs, 2024\n\nsource,target\n" + BODY, "utf-8", [4, 5]),
        (
            "| from | to |\n|---|---|\n| Fritz Lang | Thea von Harbou |\n|Kurt Gödel|Paris, Texas|",
            "utf-8",
            [3, 4],
        ),
        ("Person,Film\n" + BODY, "utf-8", [2, 3]),
        ("Verdächtiger,Kontakt\n" + BODY, "utf-8", [2, 3]),
        ("Fritz Lang;Thea von Harbou\nKurt Gödel;Paris, Texas", "utf-8", [1, 2]),
        ("Fritz Lang\tThea von Harbou\t3\nKurt Gödel\tParis, Texas\t4", "utf-8", [1, 2]),
        ("1;Fritz Lang;Thea von Harbou\n2;Kurt Gödel;Paris, Texas", "utf-8", [1, 2]),
        (";p;q\n0;Fritz Lang;Thea von Harbou\n1;Kurt Gödel;Paris, Texas", "utf-8", [2, 3]),
        (
            "why;TargetName;source_name\nx;Thea von Harbou;Fritz Lang\n;Paris, Texas;Kurt Gödel",
            "utf-8",
            [2, 3],
        ),
        ("a;b\nFritz Lang;Thea von Harbou\na;b\nKurt Gödel;Paris, Texas", "utf-8", [2, 4]),
    ],
)
def test_saved_forms(demo, write, text, encoding, rows):
    listed = demo.read_pairs(write(text, encoding=encoding))
    assert names(listed) == NAMES
    assert [pair.row for pair in listed.pairs] == rows


def test_a_workbook(demo, tmp_path):
    book = openpyxl.Workbook()
    for row in [("Suspects",), (), (None, "Source", "Target"), *((None, *n) for n in NAMES)]:
        book.active.append(row)
    book.save(tmp_path / "pairs.xlsx")
    listed = demo.read_pairs(tmp_path / "pairs.xlsx")
    assert listed.pairs == ((4, *NAMES[0]), (5, *NAMES[1]))
    assert "title" in listed.notes[0]


def test_guesses_are_told(demo, write):
    assert (
        "('Wer', 'Wen') was taken for a header"
        in demo.read_pairs(write("Wer,Wen\n" + BODY)).notes[0]
    )
    unquoted = demo.read_pairs(write(BODY + "Paris, Texas,Vienna\n"))
    assert "extra cells in row 3" in unquoted.notes[0]
    assert demo.read_pairs(write("source,target\n" + BODY)).notes == ()


@pytest.mark.parametrize("first", ["Frizt Lang,Vienna", "Vienna,Nobody", "demo:No,demo:Body"])
def test_a_bad_first_row_is_no_header(demo, write, first):
    assert len(demo.read_pairs(write(f"{first}\n{BODY}")).pairs) == 3


def test_pairs_above_a_header_are_no_titles(demo, write):
    assert names(demo.read_pairs(write(f"{BODY}source,target\n{BODY}")))[:2] == NAMES


@pytest.mark.parametrize("text", ["", "Fritz Lang\nVienna\n", "source,target\n"])
def test_no_pairs(demo, write, text):
    with pytest.raises(FileError, match="no pairs"):
        demo.read_pairs(write(text))


def test_the_papers_pairs(dbpedia, pairs):
    results = list(dbpedia.explain_pairs(shared_file("data/pairs.tsv"), k=2))
    assert [result.explanation.found for result in results] == [n[2] for _, _, n in pairs]
