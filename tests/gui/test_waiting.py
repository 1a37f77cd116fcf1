"""The window on real endpoints that are slow or failing."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from recap.config import Config, SearchSettings
from recap.gui.endpoint_dialog import EndpointDialog
from recap.gui.state.connection import Setup
from recap.model.answer import Cause
from tests.support.window import DEMO, ask, click, drawn, type_in

LANG, HARBOU = DEMO + "Fritz_Lang", DEMO + "Thea_von_Harbou"


@pytest.fixture
def on_demo(window, settle):
    ask(window.tab, LANG, HARBOU)
    settle()
    return window.tab.answer


def test_cancel_keeps_what_has_arrived_and_go_on_finishes(
    on_demo, open_window, relay, demo_endpoint, qtbot, settle, tmp_path
):
    slow = relay(demo_endpoint, "--delay", "0.45")
    window = open_window(slow.url)
    tab = window.tab
    ask(tab, LANG, HARBOU)
    qtbot.waitUntil(lambda: len(drawn(tab)) > 2, timeout=20_000)
    assert tab.busy and "request" in window.status.text()
    click(tab.cancel_button)
    settle()
    assert tab.answer.found and not tab.answer.complete
    assert tab.banner.notice.tone == "partial" and "cancelled" in tab.banner.notice.text
    click(tab.banner.buttons["Go on"])
    settle()
    assert tab.answer.edges == on_demo.edges and tab.banner.notice is None
    assert "request" in window.status.text()

    slow.stats()
    tab.body.filters.length.setValue(2)
    settle()
    assert len(tab.answer.passing) < on_demo.found and slow.stats()["requests"] == 0

    window.keeper.write(str(tmp_path / "work.recap"))
    settle()
    reader = open_window()
    reader.keeper.open([str(tmp_path / "work.recap")])
    settle()
    assert drawn(reader.tab) == drawn(tab) and slow.stats()["requests"] == 0


def test_a_late_answer_never_replaces_a_newer_one(window, relay, demo_endpoint, qtbot, settle):
    tab = window.tab
    window.use([relay(demo_endpoint, "--delay", "0.3").url])
    ask(tab, LANG, HARBOU)
    qtbot.wait(100)
    window.use(["demo"])
    ask(tab, "Albert Einstein", "Marie Curie")
    settle()
    assert [visit.answer.entities[1] for visit in window.shell.history.visits] == [
        DEMO + "Marie_Curie"
    ]
    assert LANG not in drawn(tab)


def test_escape_stops_a_question_that_hangs(open_window, relay, demo_endpoint, qtbot):
    tab = open_window(relay(demo_endpoint, "--fault", "hang").url).tab
    ask(tab, "Fritz Lang", "Thea von Harbou")
    qtbot.wait(150)
    QTest.keyClick(tab.fields.target, Qt.Key.Key_Escape)
    qtbot.waitUntil(lambda: not tab.busy, timeout=10_000)
    assert tab.banner.notice.tone == "partial" and "Go on" in tab.banner.buttons


def test_a_failing_endpoint_is_never_no_path(open_window, relay, demo_endpoint, settle):
    tab = open_window(relay(demo_endpoint, "--fault", "html").url, setup=Setup(timeout=3)).tab
    ask(tab, LANG, HARBOU)
    settle()
    assert tab.answer is None and tab.banner.notice.tone == "failure"
    assert "No path" not in tab.banner.notice.text and "Try again" in tab.banner.buttons


def test_trying_again_allows_more_time(on_demo, open_window, relay, demo_endpoint, settle):
    tab = open_window(relay(demo_endpoint, "--delay", "0.2").url, setup=Setup(timeout=0.1)).tab
    ask(tab, LANG, HARBOU)
    settle()
    assert "in time" in tab.banner.notice.text and "--timeout" not in tab.banner.notice.text
    click(tab.banner.buttons["Try again"])
    settle()
    assert tab.answer.complete and tab.answer.found == on_demo.found


def test_go_on_raises_the_limit_on_paths(on_demo, open_window, settle):
    few = Config(search=SearchSettings(max_paths=on_demo.found // 3))
    tab = open_window(setup=Setup(few)).tab
    ask(tab, LANG, HARBOU)
    settle()
    assert [gap.cause for gap in tab.answer.completeness.gaps] == [Cause.PATH_LIMIT]
    click(tab.banner.buttons["Go on"])
    settle()
    assert tab.answer.complete and tab.answer.found == on_demo.found


def test_an_endpoint_is_tested_before_it_is_added(window, demo_endpoint, settle):
    window.menus.actions["Add an endpoint"].trigger()
    dialog = window.findChild(EndpointDialog)
    for wrong in ("example", demo_endpoint + "/nothing-here"):
        type_in(dialog.address, wrong)
        click(dialog.add_button)
        settle()
        assert dialog.isVisible() and dialog.banner.notice.tone == "failure"
    type_in(dialog.address, demo_endpoint)
    click(dialog.test_button)
    settle()
    assert dialog.banner.notice.tone == "info" and window.shell.connection.names == ("demo",)
    click(dialog.add_button)
    settle()
    ask(window.tab, "Fritz Lang", "Thea von Harbou")
    settle()
    assert window.tab.answer.graphs == (demo_endpoint,)
