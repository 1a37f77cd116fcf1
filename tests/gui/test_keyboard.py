"""Where the keyboard goes, and what a name field shows while it waits."""

import threading
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from recap.config import Config, SearchSettings
from recap.gui.state.connection import Setup
from recap.gui.widgets import EntityField
from recap.gui.widgets.rows import DETAIL
from tests.support.proxy import Proxy
from tests.support.window import ask, cell, column, type_in


def press(widget):
    widget.setFocus()
    QTest.keyClick(widget, Qt.Key.Key_Space)


def test_tab_goes_from_name_to_name_and_on_to_the_button(window):
    for kind in window.tabs:
        tab = window.show_tab(kind)
        if not tab.ask_button.isVisible():
            continue
        names = [
            f for f in tab.form.fields.values() if isinstance(f, EntityField) and f.isVisible()
        ]
        tab.form.focus()
        stops = [QApplication.focusWidget()]
        while stops[-1] is not tab.ask_button:
            QTest.keyClick(stops[-1], Qt.Key.Key_Tab)
            stops.append(QApplication.focusWidget())
            assert tab.form.isAncestorOf(stops[-1]), kind
        assert set(pairwise(names)) <= set(pairwise(stops)), kind


def test_the_keyboard_goes_to_the_answer_after_go_on(open_window, settle):
    tab = open_window(setup=Setup(Config(search=SearchSettings(max_paths=3)))).tab
    ask(tab, "Fritz Lang", "Thea von Harbou")
    settle()
    press(tab.banner.buttons["Go on"])
    settle()
    assert QApplication.focusWidget() is tab.main_pane().canvas


def test_the_keyboard_goes_to_the_question_after_try_again(open_window, demo_endpoint, settle):
    refusing = Proxy(demo_endpoint, lambda request: (400, {}, b"No"))
    tab = open_window(refusing.url).tab
    ask(tab, "Fritz Lang", "Thea von Harbou")
    settle()
    press(tab.banner.buttons["Try again"])
    settle()
    refusing.close()
    assert QApplication.focusWidget() is tab.fields.source


def test_a_slow_search_is_shown_and_stale_suggestions_go(open_window, demo_endpoint, qtbot, settle):
    let_through = threading.Event()
    held = Proxy(demo_endpoint, lambda request: let_through.wait(20) and request.forwarded())
    field = open_window(held.url).tab.fields.source
    type_in(field, "Fritz")
    qtbot.waitUntil(field.popup.isVisible)
    assert cell(field.popup, 0, role=DETAIL) == "Searching for “Fritz”…"
    let_through.set()
    qtbot.waitUntil(lambda: "Fritz Lang" in column(field.popup), timeout=20_000)
    field.selectAll()
    QTest.keyClicks(field, "Marie")
    assert column(field.popup) == [""] and "Marie" in cell(field.popup, 0, role=DETAIL)
    qtbot.waitUntil(lambda: "Marie Curie" in column(field.popup), timeout=20_000)
    settle()
    held.close()
