"""Workbooks and archives that would take the machine down are refused."""

import io
import zipfile

import openpyxl
import pytest

import recap
from tests.files.test_formats import zipped
from tests.tables.support import links

FAR = b"".join(b'<row r="%d"><c r="XFD%d"><v>1</v></c></row>' % (n, n) for n in range(3, 1500))


def workbook(old, new):
    book, raw = openpyxl.Workbook(), io.BytesIO()
    for row in (["source", "target"], ["Ada", "Ben"]):
        book.active.append(row)
    book.save(raw)
    with zipfile.ZipFile(raw) as parts:
        return zipped({name: parts.read(name).replace(old, new) for name in parts.namelist()})


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (b"<sheetData>", b"<sheetData>" + b"<a>" * 1000, "max_nesting"),
        (b"<worksheet", b'<!DOCTYPE w [<!ENTITY a "b">]><worksheet', "XML entity"),
        (b"</sheetData>", FAR + b"</sheetData>", "far to the right"),
    ],
    ids=["deep", "entity", "wide"],
)
def test_hostile_workbooks(table, old, new, cause):
    with pytest.raises(recap.FileError, match=cause):
        table(workbook(old, new), "a.xlsx")


def test_an_archive_has_a_limit_on_its_files(table):
    assert len(links(table(zipped({f"{n}.csv": f"s,o\na{n},b\n" for n in range(3)}), "a.zip"))) == 3
    with pytest.raises(recap.FileError, match="more than 10,000 files"):
        table(zipped(dict.fromkeys(map(str, range(10_001)), "")), "a.zip")
