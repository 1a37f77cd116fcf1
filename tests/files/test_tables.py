import datetime
import io
import zipfile

import openpyxl
import pytest

from recap.config import FileSettings
from recap.errors import FileError
from recap.sources.decoding import as_utf8, encoding_in
from recap.sources.tables import TableRow, find_column, parse_table, read_table

ROWS = [("from", "to"), ("Amélie", "Paris, Texas"), ("Gödel", "O’Neill")]


def table(content):
    raw = content.encode() if isinstance(content, str) else content
    return parse_table(raw, "list.csv", FileSettings())


def cells(content):
    return [row.cells for row in table(content).rows]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize(
    ("encoding", "end"),
    [
        ("utf-8", "\n"),
        ("utf-8-sig", "\r\n"),
        ("utf-16", "\r\n"),
        ("utf-16-le", "\n"),
        ("utf-16-be", "\n"),
        ("utf-32", "\n"),
        ("cp1252", "\r\n"),
        ("mac_roman", "\r"),
    ],
)
def test_every_way_of_saving_gives_the_same_cells(separator, encoding, end):
    lines = [separator.join(f'"{c}"' if separator in c else c for c in row) for row in ROWS]
    assert cells(end.join(lines).encode(encoding)) == ROWS


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Amélie;Köln\nSão Paulo;Ærø\n", "cp1252"),
        ("Łódź;Wałęsa\nKraków;Gdańsk\n", "cp1250"),
        ("Antonín Dvořák;Plzeň\n", "cp1250"),
        ("İstanbul;Barış Manço\n", "cp1254"),
        ("Rīga;Šiauliai\nKlaipėda;Jēkabpils\nĶekava;Panevėžys\n", "cp1257"),
        ("Þingvellir;Guðrún\nÅngström;Søren\n", "cp1252"),
        ("Köln;München\nZürich;Genève\n", "cp850"),
        ("Москва;Россия\nЛев Толстой;Война и мир\nАнтон Чехов;Вишнёвый сад\n", "cp1251"),
        ("東京;日本\n黒澤明;七人の侍\n宮崎駿;となりのトトロ\n", "cp932"),
    ],
)
def test_a_code_page_is_guessed_and_the_guess_is_told(text, encoding):
    assert encoding_in(lambda: [text.encode(encoding)]) == (encoding, True)
    assert encoding in table(text.encode(encoding)).notes[0]


def test_rows_keep_their_numbers_past_titles_and_gaps():
    found = table("sep=;\nMy pairs, 2024;;\n;;\n;a;b\n\n; c ;\u00a0d\n;e;\n")
    assert list(found.rows) == [(4, ("a", "b")), (6, ("c", "d")), (7, ("e",))]
    assert found.notes == ("Row 2 of list.csv was taken for a title.",)


def test_a_comma_in_every_name_is_not_the_separator():
    assert cells("Lang, Fritz;Harbou, Thea\nCurie, Marie;Bohr, Niels\n")[0] == (
        "Lang, Fritz",
        "Harbou, Thea",
    )


def test_a_stray_quote_loses_nothing():
    text = '"Weird Al" Yankovic,"a, b"\n"open,c\nd,"two\nlines"\n"x" ,"say ""y"""\n'
    assert cells(text) == [
        ('"Weird Al" Yankovic', "a, b"),
        ('"open', "c"),
        ("d", "two\nlines"),
        ("x", 'say "y"'),
    ]


def test_one_column_has_no_title():
    assert cells("a\nb\n") == [("a",), ("b",)]


def test_workbook_cells_read_as_they_are_shown():
    rows = [["Title"], [], [1984.0, 2.5, True, datetime.datetime(1927, 1, 10)], [300, " x "]]
    found = table(workbook(Cover=[["Read me"]], Data=rows))
    assert list(found.rows) == [(3, ("1984", "2.5", "TRUE", "1927-01-10")), (4, ("300", "x"))]
    assert "Only the sheet 'Data' of list.csv was read." in found.notes


def test_columns_are_found_by_any_of_their_names():
    header = TableRow(1, ("Notes", "ENTITY_2", "Entity 1"))
    assert find_column(header, ["source", "entity1"]) == 2
    assert find_column(header, ["target"]) is None


@pytest.mark.parametrize(
    ("content", "problem"),
    [
        (b"\xd0\xcf\x11\xe0" + bytes(100), "old or password-protected"),
        (workbook(A=ROWS)[:900], "damaged"),
        (bytes(range(256)) * 4, "not a table"),
        ("é,a\n".encode() + b"\xe9,b\n", "line 2"),
        (b"a,\xe9\n" + "é,è\n".encode(), "line 1"),
    ],
    ids=["xls", "cut", "binary", "mixed", "stray-byte"],
)
def test_what_is_no_table_is_refused(content, problem):
    with pytest.raises(FileError, match=problem):
        cells(content)


def test_a_workbook_that_expands_too_far_is_refused():
    out = io.BytesIO(workbook(A=ROWS))
    with zipfile.ZipFile(out, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", bytes(20_000_000))
    with pytest.raises(FileError, match="max_expansion"):
        cells(out.getvalue())


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(FileError, match=r"Cannot read .*gone\.csv"):
        read_table(tmp_path / "gone.csv", FileSettings())


@pytest.mark.parametrize("size", [1, 2, 3, 5])
def test_streams_may_be_cut_anywhere(size):
    raw = "é\r\n𝄞\r\r\nb\r".encode("utf-16")
    chunks = [raw[start : start + size] for start in range(0, len(raw), size)]
    assert b"".join(as_utf8(chunks, "utf-16")).decode() == "é\n𝄞\n\nb\n"
