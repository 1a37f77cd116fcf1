from pathlib import Path

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QGuiApplication

from tests.support.window import DEMO, LEFT, click, click_item, column


def texts(view):
    return [row[0].text for row in view.rows.rows]


def drawn(tab):
    return {node.label for node in tab.pane.canvas.diagram().nodes}


@pytest.fixture
def tab(window, qtbot, settle):
    tab = window.show_tab("compare")
    qtbot.keyClicks(tab.form.fields["first"], "Fritz Lang")
    qtbot.keyClicks(tab.form.fields["second"], "Thea von Harbou")
    qtbot.mouseClick(tab.ask_button, LEFT)
    settle()
    return tab


def test_a_sentence_shows_its_own_query(tab, qtbot):
    assert {"Fritz Lang or Thea von Harbou", "UFA", "Spies"} <= drawn(tab)
    assert not any("?" in name for name in drawn(tab))
    assert any(name.startswith("some") for name in drawn(tab))
    assert ("birth year", "1890", "1888", None) in tab.table.rows.rows
    tab.shared.choose(texts(tab.shared).index("Both worked at UFA."))
    assert drawn(tab) == {"Fritz Lang or Thea von Harbou", "UFA"}
    tab.apart.choose(
        texts(tab.apart).index("Unlike Thea von Harbou, Fritz Lang is a writer of Fury.")
    )
    assert drawn(tab) == {"Fritz Lang", "Fury"} and tab.shared.chosen_row() == -1
    tab.views.setCurrentIndex(3)
    qtbot.mouseClick(tab.copy_button, LEFT)
    assert "demo:Fury ds:writer ?x" in QGuiApplication.clipboard().text()
    qtbot.keyClick(tab.apart, Qt.Key.Key_Escape)
    assert "UFA" in drawn(tab)


def test_a_click_shows_facts_clear_of_what_was_clicked(tab, qtbot, settle):
    canvas, details = tab.pane.canvas, tab.pane.details
    assert not details.isVisible()
    click_item(canvas, DEMO + "UFA")
    settle()
    assert details.isVisible() and "employed (4)" in details.text()
    assert not details.geometry().contains(canvas.point_of(DEMO + "UFA"))
    assert tab.pane.rect().contains(details.geometry())
    qtbot.mouseClick(canvas.viewport(), LEFT, pos=QPoint(3, 3))
    assert not details.isVisible()


def test_the_predicates_of_the_answer_can_be_ignored(tab, qtbot, settle):
    click(tab.form.more)
    tab.ignore.setFocus()
    qtbot.keyClick(tab.ignore.entry, Qt.Key.Key_Down)
    settle()
    assert "employer" in column(tab.ignore.entry.popup)


def test_saved_work_reopens_as_it_was_left(tab, window, open_window, settle, tmp_path):
    tab.apart.choose(1)
    tab.views.setCurrentIndex(1)
    for name in ("work.recap", "picture.svg"):
        window.keeper.write(str(tmp_path / name))
        settle()
    assert "Unlike" in (tmp_path / "picture.svg").read_text(encoding="utf-8")
    other = open_window()
    other.keeper.open([str(tmp_path / "work.recap")])
    settle()
    again = other.show_tab("compare")
    assert again.answer == tab.answer and drawn(again) == drawn(tab)
    assert (again.apart.chosen_row(), again.views.currentIndex()) == (1, 1)


def test_work_from_the_command_line_fills_the_fields(window, settle):
    window.keeper.open([str(Path(__file__).parents[1] / "saved" / "compare-v1.recap")])
    settle()
    tab = window.show_tab("compare")
    assert tab.form.fields["second"].text() == "Thea von Harbou"
    assert tab.form.question()["depth"] == tab.answer.depth == 1


def test_one_entity_can_be_told_from_several(tab, settle):
    tab.form.set_question({"second": "", "unlike": ["Marie Curie", "Max Planck"]})
    tab.ask()
    settle()
    assert tab.table.rows.columns == ["", "Fritz Lang", "Marie Curie", "Max Planck", "Shared"]
    assert any(t.startswith("Unlike Marie Curie and Max Planck, Fritz") for t in texts(tab.apart))


def test_a_match_opens_as_a_new_comparison(window, qtbot, settle):
    window.shell.ask("compare", ["Germany", "France"])
    settle()
    tab = window.show_tab("compare")
    assert texts(tab.matches) == ["United States"]
    tab.matches.choose(0)
    qtbot.keyClick(tab.matches, Qt.Key.Key_Return)
    settle()
    assert tab.answer.label(tab.answer.entities[1]) == "United States"
    assert tab.answer.complete and "with “Most specific query”" in tab.banner.notice.text
    tab.form.fields["max_patterns"].setChecked(True)
    tab.ask()
    settle()
    assert tab.answer.similarity.exact
