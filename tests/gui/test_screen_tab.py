"""The Screen tab, used with keys and the mouse."""

import openpyxl
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.support.window import DEMO, LEFT, click, click_button, click_row, column, drawn, type_in


@pytest.fixture
def tab(window, settle, tmp_path):
    tab = window.show_tab("screen")
    (tmp_path / "a.csv").write_text("Client\nMarie Curie\nFritz Lang\nFritz Langg\nAlan Turing\n")
    (tmp_path / "b.txt").write_text("Thea von Harbou\nAlbert Einstein\nUFA\nPeter Lorre\nBerlin\n")
    tab.form.set_question({"k": 3})
    for name in ("a.csv", "b.txt"):
        assert tab.take_file(str(tmp_path / name))
    settle()
    return tab


def sort_by(table, place):
    header = table.horizontalHeader()
    at = QPoint(header.sectionViewportPosition(place) + 15, header.height() // 2)
    QTest.mouseClick(header.viewport(), LEFT, pos=at)


def test_the_table_sorts_narrows_and_opens_a_row(tab, window, settle):
    table = tab.body.table
    assert "1 name could not be searched" in tab.banner.notice.text
    assert column(table, 2)[0] == "1.00" and "⚠ Not found" in column(table, 4)
    sort_by(table, 0)
    assert column(table) == sorted(column(table)) and len(set(column(table))) == 4
    type_in(tab.body.search, "thea")
    assert set(column(table, 1)) == {"Thea von Harbou"}
    click_row(table, column(table).index("Fritz Lang"))
    assert {DEMO + "Fritz_Lang", DEMO + "Thea_von_Harbou"} < drawn(tab)
    click_button(tab, "Open in Explain")
    settle()
    assert window.tab.kind == "explain" and window.tab.answer.evidence.k == 3
    assert window.tab.answer.entities == (DEMO + "Fritz_Lang", DEMO + "Thea_von_Harbou")


def test_an_intermediary_leaves_its_hits_and_a_candidate_corrects_a_name(tab, settle):
    body = tab.body
    click_row(body.passed, 0)
    assert len(column(body.table)) == tab.answer.intermediaries[0].hits
    body.part.setCurrentIndex(body.part.findData("unsearched"))
    assert column(body.table) == ["Fritz Langg"]
    assert column(body.sentences)[1] == "Use Fritz Lang"
    body.sentences.opened.emit(1)
    settle()
    assert tab.answer.complete


def test_it_is_exported_saved_and_reopened(tab, window, open_window, settle, tmp_path):
    sort_by(tab.body.table, 1)
    for name in ("hits.xlsx", "work.recap"):
        window.keeper.write(str(tmp_path / name))
    settle()
    book = openpyxl.load_workbook(tmp_path / "hits.xlsx")
    assert book["Results"].max_row == len(column(tab.body.table)) + 1 and "Names" in book
    other = open_window()
    other.keeper.open([str(tmp_path / "work.recap")])
    settle()
    assert column(other.tab.body.table, 1) == column(tab.body.table, 1)
    assert list(other.tab.names.chips.values()) == ["a.csv"]


def test_a_pasted_column_is_a_name_for_each_line(window):
    field = window.show_tab("screen").names
    QApplication.clipboard().setText("Fritz Lang\r\n\r\nLorre, Peter\r\n")
    QTest.keyClick(field.entry, Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)
    assert field.value() == ["Fritz Lang", "Lorre, Peter"]


def test_a_type_stands_for_the_second_list(window, settle):
    tab = window.show_tab("screen")
    type_in(tab.names.entry, "Fritz Lang")
    type_in(tab.type, "films")
    click(tab.ask_button)
    settle()
    assert "Metropolis" in column(tab.body.table, 1) and tab.banner.notice is None
