import pyqtgraph as pg
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage

from recap.gui.theme import theme
from recap.gui.widgets.rows import DETAIL
from tests.support.namespaces import DEMO
from tests.support.window import cell

CURIES = ["Marie Curie", "Pierre Curie", "Irène Joliot-Curie"]


def asked(window, settle, **fields):
    tab = window.show_tab("notable")
    tab.form.set_question({"entities": CURIES, "walks": 20_000} | fields)
    tab.ask_button.click()
    settle()
    return tab


@pytest.fixture
def tab(window, settle):
    return asked(window, settle)


def bars(chart):
    items = [item for item in chart.plot.items() if isinstance(item, pg.BarGraphItem)]
    return {item.opts["name"]: item.opts["width"] for item in items}


def test_the_keyboard_moves_through_findings_and_their_charts(tab, qtbot):
    answer = tab.answer
    assert tab.sentence.text() == answer.findings[0].sentence
    qtbot.keyClick(tab.list, Qt.Key.Key_Down)
    second = (*answer.findings, *answer.hints)[1]
    assert tab.sentence.text() == second.sentence
    (counts,) = [
        c for c in answer.characteristics if (c.role, c.kind) == (second.role, "cardinality")
    ]
    drawn = bars(tab.charts["cardinality"])
    assert drawn["group"] == pytest.approx([100 * len(b.members) / 3 for b in counts.buckets])
    assert drawn["peers"] == pytest.approx([bucket.peers for bucket in counts.buckets])
    assert "group 3 of 3" in tab.charts["instance"].plot.accessibleDescription()
    tab.everything.click()
    assert len(tab.list.rows.rows) == len(answer.characteristics)


def test_peers_can_be_dropped_and_added(tab, qtbot, settle):
    before = tab.answer.context
    assert not tab.peers.apply.isEnabled()
    for row in (0, 1):
        tab.peers.list.choose(row)
        qtbot.keyClick(tab.peers.list, Qt.Key.Key_Space)
    qtbot.keyClicks(tab.peers.entry, "demo:Metropolis")
    qtbot.keyClick(tab.peers.entry, Qt.Key.Key_Return)
    assert tab.peers.apply.text() == "Test against 99 peers"
    tab.peers.apply.click()
    settle()
    assert tab.answer.context == (DEMO + "Metropolis", *before[2:])
    tab.ask_button.click()
    settle()
    assert tab.answer.context == before


def test_an_unknown_peer_loses_no_edits(tab, qtbot, settle):
    answer = tab.answer
    qtbot.keyClicks(tab.peers.entry, "Qwzx")
    qtbot.keyClick(tab.peers.entry, Qt.Key.Key_Return)
    tab.peers.apply.click()
    settle()
    assert "Qwzx" in tab.banner.notice.text
    assert tab.answer is answer
    assert len(tab.peers.chosen()) == 101


def test_saved_work_reopens_where_it_was(window, tab, open_window, settle, tmp_path):
    tab.everything.click()
    tab.list.choose(20)
    for name in ("work.recap", "chart.png"):
        window.keeper.write(str(tmp_path / name))
        settle()
    assert QImage(str(tmp_path / "chart.png")).width() > 1000
    other = open_window()
    other.keeper.open([str(tmp_path / "work.recap")])
    settle()
    reopened = other.show_tab("notable")
    assert reopened.answer == tab.answer
    assert reopened.sentence.text() == tab.answer.characteristics[20].sentence


def test_a_cut_answer_offers_to_go_on(open_window, settle, demo_endpoint):
    entities = [DEMO + "Marie_Curie", DEMO + "Pierre_Curie"]
    tab = asked(open_window(demo_endpoint), settle, entities=entities, budget_facts=1800)
    assert "partial" in tab.banner.notice.text
    tab.banner.notice.actions["Go on"]()
    settle()
    assert tab.answer.complete


def test_cancel_stops_the_walks(window, settle, qtbot):
    tab = window.show_tab("notable")
    tab.form.set_question({"entities": CURIES, "walks": 10**9})
    tab.ask_button.click()
    qtbot.waitUntil(lambda: "Walking" in tab.status, timeout=30_000)
    tab.cancel_button.click()
    settle()
    assert not tab.answer.complete


def test_charts_follow_the_theme(tab):
    before = theme().mode
    try:
        for mode in ("dark", "light"):
            theme().set_mode(mode)
            background = tab.charts["instance"].plot.backgroundBrush().color().name()
            assert background == theme().colours.surface
    finally:
        theme().set_mode(before)


def test_each_peer_says_how_it_was_found(window, settle):
    tab = asked(window, settle)
    ways = {"metapaths": "found by likeness", "type": "filled in by type"}
    shown = [cell(tab.peers.list, row, role=DETAIL) for row in range(len(tab.answer.context))]
    assert shown == [ways[way] for way in tab.answer.found_by.values()]
    assert f"{shown.count(ways['type'])} filled in by type" in tab.peers.ways.text()
    tab = asked(window, settle, method="weighted-pagerank", ranking="paper")
    assert tab.peers.ways.text().startswith(
        "100 found by weighted nearness. Ranked as in the paper"
    )
