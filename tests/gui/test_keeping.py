"""Saving, reopening, exporting, and the window around the tabs."""

import json
import os
import shutil
import subprocess
import sys

import networkx as nx
import openpyxl
import pyoxigraph
import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent, QImage
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractScrollArea,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QMessageBox,
    QWidget,
)

import recap
from recap import save
from recap.gui.theme import theme
from tests.support.window import (
    DEMO,
    LEFT,
    ask,
    choose_file,
    click_row,
    drag,
    drawn,
    in_next_dialog,
)

UFA = DEMO + "UFA"
Reply = QMessageBox.StandardButton


@pytest.fixture
def tab(window, settle):
    ask(window.tab, "Fritz Lang", "Thea von Harbou")
    settle()
    return window.tab


def drop(window, *files):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(file)) for file in files])
    copy, plain = Qt.DropAction.CopyAction, Qt.KeyboardModifier.NoModifier
    window.dropEvent(QDropEvent(QPointF(300, 300), copy, data, LEFT, plain))


def test_a_file_dropped_on_the_pair_list_tab_is_a_list(window, settle, tmp_path):
    (tmp_path / "pairs.csv").write_text("Fritz Lang,Thea von Harbou\n")
    tab = window.show_tab("pairs")
    drop(window, tmp_path / "pairs.csv")
    settle()
    assert window.shell.connection.names == ("demo",) and len(tab.answer.results) == 1
    window.keeper.write(str(tmp_path / "pairs.recap"))
    settle()
    assert tab.banner.notice.text.startswith("A pair list cannot be written as recap.")


def test_a_failed_write_leaves_no_word_of_writing(window, tab, settle, tmp_path):
    (tmp_path / "taken.csv").mkdir()
    window.keeper.write(str(tmp_path / "taken.csv"))
    settle()
    assert tab.banner.notice.tone == "failure" and not window.statusBar().currentMessage()


def test_work_reopens_whole_without_its_graph(open_window, settle, demo_file, tmp_path):
    graph = shutil.copy(demo_file, tmp_path / "films.ttl")
    window = open_window()
    drop(window, graph)
    settle()
    tab = window.tab
    ask(tab, "Fritz Lang", "Thea von Harbou")
    settle()
    tab.body.filters.length.setValue(2)
    tab.body.pane.expand(UFA)
    settle()
    drag(tab.body.pane.canvas, UFA, QPoint(70, 0))
    click_row(tab.body.results.chosen, 1, box=True)
    assert window.isWindowModified()
    choose_file(window, "Save", tmp_path / "work")
    settle()
    assert not window.isWindowModified()
    graph.unlink()

    reader = open_window()
    choose_file(reader, "Open", tmp_path / "work.recap")
    settle()
    again = reader.tab
    assert again.answer.sentences == tab.answer.sentences and again.banner.notice is None
    assert again.form.question() == tab.form.question()
    assert again.body.pane.state() == tab.body.pane.state()
    assert drawn(again) == drawn(tab) > set(tab.answer.nodes)
    assert again.body.results.ticked() == tab.body.results.ticked() != ([], [])
    assert not reader.isWindowModified()
    again.body.filters.length.setValue(3)
    settle()
    assert len(again.answer.passing) == again.answer.found


@pytest.mark.parametrize(
    "state",
    [
        {},
        {"question": 3, "view": []},
        {
            "question": {"source": 1, "k": "x", "labels": 2},
            "view": {"panes": [7], "tab": {"paths": 1}},
        },
        {
            "view": {
                "panes": [{"pinned": ["x"], "positions": {UFA: [1e308, 0]}}],
                "tab": {"paths": [10**9]},
            }
        },
    ],
)
def test_work_opens_with_no_window_state_or_a_damaged_one(window, settle, tmp_path, state):
    file = tmp_path / "work.recap"
    with recap.open_graph("demo") as graph:
        answer = graph.explain("Fritz Lang", "Thea von Harbou", k=2)
    save(answer, file)
    file.write_text(json.dumps(json.loads(file.read_text()) | {"window": state}))
    drop(window, file)
    settle()
    window.grab()
    assert drawn(window.tab) == set(answer.nodes)
    assert (window.tab.fields.source.text(), window.tab.fields.k.value()) == ("Fritz Lang", 2)


def test_every_export_holds_the_filtered_answer(window, tab, settle, tmp_path):
    tab.refine(hidden_entities=frozenset({UFA}))
    settle()
    entries = [name for name in window.menus.actions if "(." in name]
    for entry in entries:
        choose_file(window, entry, tmp_path / "out")
    settle()
    files = {file.suffix: file for file in tmp_path.glob("out.*")}
    assert len(files) == len(entries) == 10
    assert openpyxl.load_workbook(files.pop(".xlsx")).active.max_row == 1 + tab.answer.chosen
    assert QImage(str(files.pop(".png"))).width() > 500
    assert json.loads(files.pop(".json").read_text())["sentences"] == tab.answer.sentences
    assert set(nx.read_graphml(files[".graphml"])) == drawn(tab)
    assert len(list(pyoxigraph.parse(path=files[".ttl"]))) >= len(tab.answer.edges)
    for file in files.values():
        text = file.read_text()
        assert "Destiny" in text and text.count("UFA") == text.count("those through UFA") > 0, file


def test_bad_files_cost_nothing(window, tab, settle, tmp_path):
    answer = tab.answer
    for name in ("bad.recap", "bad.rdf"):
        (tmp_path / name).write_bytes(b"\x00\x01{")
        drop(window, tmp_path / name)
        settle()
        assert tab.banner.notice.tone == "failure" and name in tab.banner.notice.text
        assert tab.answer is answer and window.shell.connection.names == ("demo",)
    tab.touch()
    window.keeper.write(str(tmp_path / "no" / "folder.recap"))
    settle()
    assert "Cannot write" in tab.banner.notice.text and window.isWindowModified()


def test_an_export_never_overwrites_the_graph(open_window, settle, demo_file, tmp_path):
    graph = shutil.copy(demo_file, tmp_path / "films.ttl")
    window = open_window(graph)
    ask(window.tab, "Fritz Lang", "UFA")
    settle()
    window.keeper.write(str(graph))
    settle()
    assert "the graph itself" in window.tab.banner.notice.text
    assert graph.read_bytes() == demo_file.read_bytes()


def test_closing_asks_only_about_real_work(window, tab, open_window, settle):
    drag(tab.body.pane.canvas, UFA, QPoint(70, 0))
    ask(tab, "Albert Einstein", "Marie Curie")
    settle()
    in_next_dialog(lambda box: box.button(Reply.Cancel).click())
    assert not window.close()
    assert tab.body.pane.canvas.pinned() == {UFA}
    in_next_dialog(lambda box: box.button(Reply.Discard).click())
    assert window.close()

    other = open_window()
    ask(other.tab, "Albert Einstein", "Marie Curie")
    settle()
    other.tab.fields.top.setValue(8)
    settle()
    assert other.close()


def test_layout_and_theme_are_remembered(window, tab, open_window, settle):
    tab.body.setSizes([700, 550])
    sizes = tab.body.sizes()
    window.menus.actions["Dark"].trigger()
    window.close()
    theme().set_mode("light")
    again = open_window()
    ask(again.tab, "Fritz Lang", "UFA")
    settle()
    assert theme().colours.dark and again.tab.body.sizes() == sizes
    theme().set_mode("system")


def test_it_fits_a_small_screen_and_every_control_has_a_name(window, tab):
    tab.form.more.click()
    click_row(tab.body.results.chosen, 0)
    needed = window.minimumSizeHint()
    assert needed.width() <= 1280 and needed.height() <= 680
    for widget in window.findChildren(QWidget):
        inner = isinstance(widget.parent(), QAbstractSpinBox | QComboBox | QAbstractScrollArea)
        if widget.focusPolicy() & Qt.FocusPolicy.TabFocus and widget.isVisible() and not inner:
            text = widget.text() if isinstance(widget, QAbstractButton) else ""
            assert widget.accessibleName() or text, widget


def test_tab_reaches_the_controls_in_reading_order(window, tab):
    tab.fields.source.setFocus()
    order = []
    for _ in range(40):
        order.append(QApplication.focusWidget())
        window.focusNextChild()
    fields, body = tab.fields, tab.body
    wanted = [fields.source, fields.target, fields.k, fields.strategy, tab.ask_button]
    wanted += [body.pane.canvas, body.results.chosen, body.side.tabBar(), window.sources]
    assert [widget for widget in dict.fromkeys(order) if widget in wanted] == wanted


@pytest.mark.skipif(sys.platform != "linux", reason="Other systems always have a display.")
@pytest.mark.parametrize("platform", [None, "no-such-platform"])
def test_without_a_display_it_says_what_to_do(platform):
    names = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    env = {key: value for key, value in os.environ.items() if key not in names}
    env |= {"QT_QPA_PLATFORM": platform} if platform else {}
    ended = subprocess.run([sys.executable, "-m", "recap"], env=env, capture_output=True, text=True)
    assert ended.returncode == 1 and "install" in ended.stderr
    assert "Traceback" not in ended.stderr
