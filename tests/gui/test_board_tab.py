import shutil
from pathlib import Path

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMessageBox

import recap
from recap.case.drafts import drafts_folder
from recap.gui.tabs.board.expanding import ExpandDialog
from tests.support.window import (
    CTRL,
    DEMO,
    LEFT,
    ask,
    choose_file,
    click,
    click_button,
    click_item,
    click_row,
    column,
    drag,
    in_next_dialog,
    type_in,
)

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"
ENTER = Qt.Key.Key_Return


@pytest.fixture
def terms(tmp_path):
    return Path(shutil.copy(EXAMPLES / "terms.csv", tmp_path))


@pytest.fixture
def board(open_window, settle, terms):
    """The Board tab, with Ana and Ben joined through Lake Ltd and the Rowing Club."""
    window = open_window(terms)
    window.tab.fields.k.setValue(2)
    ask(window.tab, "Ana Berg", "Ben Cole")
    settle()
    click(window.case.button)
    settle()
    QTest.keyClick(window, Qt.Key.Key_B, CTRL)
    settle()
    return window.tab


def names(tab):
    return sorted(node.label for node in tab.canvas.diagram().nodes)


def iri(tab, name):
    return tab.desk.case.entity(name).iri


def undo(tab):
    tab.window().menus.actions["Undo"].trigger()


def test_notes_tags_drags_and_removals_are_kept_and_undone(board, settle):
    case, canvas, lake = board.desk.case, board.canvas, iri(board, "Lake Ltd")
    assert names(board) == ["Ana Berg", "Ben Cole", "Lake Ltd", "Rowing Club"]
    before = case.board
    click_item(canvas, lake)
    type_in(board.side.selection.note, "<b>Shell</b> company?")
    type_in(board.side.selection.tag, "offshore, check")
    QTest.keyClick(board.side.selection.tag, ENTER)
    click_item(canvas, iri(board, "Ana Berg"), lake)
    assert "terms.csv (row 2)" in board.side.selection.details.text()
    type_in(board.side.selection.note, "Resigned")
    drag(canvas, lake, QPoint(30, 40))
    entity = case.entity(lake)
    assert (entity.note, entity.tags) == ("<b>Shell</b> company?", ("offshore", "check"))
    assert entity.pinned and [each.note for each in case.board.link_notes] == ["Resigned"]
    click_item(canvas, lake)
    QTest.keyClick(canvas, Qt.Key.Key_Delete)
    assert "Lake Ltd" not in names(board)
    for _ in range(5):
        undo(board)
    assert case.board == before and canvas.positions()[lake] == before.entities[lake].position


def test_an_entity_is_found_with_its_links_and_several_are_related(board, settle):
    type_in(board.entity, "Cy Dunn")
    click(board.ask_button)
    settle()
    assert len(board.canvas.diagram().links) == 6
    QTest.keyClick(board.entity, Qt.Key.Key_Z, CTRL)
    assert "Cy Dunn" not in names(board)
    board.undo(1)
    click_item(board.canvas, iri(board, "Cy Dunn"))
    at = board.canvas.point_of(iri(board, "Lake Ltd"))
    QTest.mouseClick(board.canvas.viewport(), LEFT, CTRL, at)
    click_button(board, "How are they related?")
    settle()
    assert board.desk.case.board.findings[-1].title == "How Cy Dunn and Lake Ltd are related"
    assert [question.kind for question in board.desk.case.questions][-2:] == ["describe", "explain"]


def test_neighbours_are_counted_before_they_are_added(window, settle):
    tab = window.show_tab("board")
    type_in(tab.entity, "Fritz Lang")
    click(tab.ask_button)
    settle()
    click_item(tab.canvas, DEMO + "Fritz_Lang")
    click_button(tab, "Add neighbours…")
    settle()
    dialog = tab.findChild(ExpandDialog)
    row = column(dialog.types).index("film")
    count = int(column(dialog.types, 1)[row])
    assert len(names(tab)) == 1 < count
    click_row(dialog.types, row, box=True)
    click(dialog.add_button)
    settle()
    assert [node.kind for node in tab.canvas.diagram().nodes[1:]] == ["film"] * count


def test_a_drag_selects_with_shift_and_narrows_on_the_timeline(board):
    view, shift = board.canvas.viewport(), Qt.KeyboardModifier.ShiftModifier
    corner = board.canvas.point_of(iri(board, "Ana Berg")) + QPoint(25, 25)
    QTest.mousePress(view, LEFT, shift, QPoint(2, 2))
    QTest.mouseMove(view, corner)
    QTest.mouseRelease(view, LEFT, shift, corner)
    assert board.canvas.chosen == [iri(board, "Ana Berg")]
    strip = board.view.timeline.strip
    start, end = (QPoint(round(strip.x_of(year)), 10) for year in (1991.5, 1993.5))
    QTest.mousePress(strip, LEFT, pos=start)
    QTest.mouseMove(strip, end)
    QTest.mouseRelease(strip, LEFT, pos=end)
    assert board.view.timeline.period.value() == "1991..1993"
    assert names(board) == ["Ana Berg", "Lake Ltd", "Rowing Club"]
    undo(board)
    assert len(names(board)) == 4


def test_tabs_of_all_sorts_add_their_answers(window, settle):
    kinds, desk = ["similar", "compare", "screen"], window.shell.desk
    for number, kind in enumerate(kinds, 1):
        tab = window.show_tab(kind)
        tab.try_example(tab.example)
        settle()
        desk.keep(*tab.board_offers()["The whole answer"])
        settle()
        assert desk.case.board.findings[-1].question == number
    assert [question.kind for question in desk.case.questions] == kinds


def test_what_is_selected_is_added_alone(window, settle):
    tab, case = window.show_tab("routes"), window.shell.desk.case
    tab.try_example(tab.example)
    settle()
    click_row(tab.results, 1)
    QTest.keyClick(window, Qt.Key.Key_D, CTRL)
    settle()
    assert set(case.board.entities) == set(tab.answer[1].nodes)
    other = next(
        node for path in tab.answer for node in path.nodes if node not in case.board.entities
    )
    click_item(tab.pane.canvas, other)
    click_button(tab.pane.details, "Add to board")
    settle()
    assert set(case.board.entities) == {*tab.answer[1].nodes, other}


def test_a_saved_case_opens_without_its_graph_and_shows_its_answers(
    board, open_window, settle, terms, tmp_path
):
    first, file = board.window(), tmp_path / "lake.recap"
    choose_file(first, "Save", file)
    settle()
    board.desk.case.note("Ana Berg", "After saving")
    first.close()
    terms.unlink()
    window = open_window()
    window.keeper.open([str(file)])
    settle()
    tab = window.tab
    assert names(tab) == names(board) and tab.canvas.positions() == board.canvas.positions()
    assert tab.desk.case.entity("Ana Berg").note == "After saving"
    tab.side.setCurrentWidget(tab.side.questions)
    click_row(tab.side.questions.list, 0)
    click_button(tab, "Show the answer")
    settle()
    assert window.tab.kind == "explain" and window.tab.answer.found == 2


def test_an_unsaved_case_comes_back_and_is_not_dropped_unasked(board, open_window, settle):
    board.window().close()
    window = open_window()
    assert window.case.tab.files.recover()
    case = window.shell.desk.case
    for reply, kept in (("Cancel", True), ("Discard", False)):
        choice = getattr(QMessageBox.StandardButton, reply)
        in_next_dialog(lambda box, choice=choice: box.button(choice).click())
        window.menus.actions["New case"].trigger()
        assert (window.shell.desk.case is case) == bool(list(drafts_folder().iterdir())) == kept


def test_ask_again_shows_what_came_and_went(board, settle, terms):
    terms.write_text(terms.read_text().replace("Ana Berg,director of", "Ana Berg,owner of"))
    click(board.bar.again_button)
    settle()
    assert board.banner.notice.text == "1 fact came and 1 went."
    signs = [text[0] for text in column(board.side.changes.list) if "Ana Berg" in text[:12]]
    assert signs == ["+", "−", "−"]
    assert [link.dropped for link in board.canvas.diagram().links].count(True) == 1


def test_a_crowded_board_can_be_used(window, settle):
    with recap.open_graph("demo") as graph:
        for name in ("Albert Einstein", "Marie Curie", "Berlin", "Fritz Lang", "Alan Turing"):
            window.shell.desk.case.add(
                graph.expand(name, window.shell.desk.case.board.entities, top=40)
            )
    tab = window.show_tab("board")
    settle()
    canvas, curie = tab.canvas, DEMO + "Marie_Curie"
    assert len(canvas.diagram().nodes) > 60
    QApplication.processEvents()
    before = canvas.point_of(curie)
    drag(canvas, curie, QPoint(20, 20))
    assert (canvas.point_of(curie) - before - QPoint(20, 20)).manhattanLength() <= 2
    click_item(canvas, curie)
    assert canvas.chosen == [curie] and not canvas.grab().isNull()
    links = len(canvas.diagram().links)
    tab.desk.case.narrow("1800")
    settle()
    assert len(tab.desk.case.board.edges) > 150 and len(canvas.diagram().links) < links


def test_a_pair_of_a_list_and_a_path_of_an_explanation_are_added(window, settle):
    tab, case = window.show_tab("pairs"), window.shell.desk.case
    tab.import_list(str(EXAMPLES / "pairs.csv"))
    settle()
    click(window.case.button)
    click_button(tab, tab.explore_button.text())
    settle()
    click_row(window.tab.body.results.chosen, 0)
    click_button(window.tab, "Add path to board")
    settle()
    assert [question.kind for question in case.questions] == ["pairs", "explain", "explain"]
    whole, path = case.board.findings
    assert len(whole.statements) > len(path.statements) == 1
