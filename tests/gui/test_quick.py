"""The window starts with the best paths, and finds the rest when asked."""

import pytest

from recap.quick import arrays
from tests.quick.support import HUB_ENDS, hub_edges
from tests.support.graphs import write_graph
from tests.support.window import click


@pytest.fixture
def tab(open_window, settle, tmp_path, monkeypatch):
    monkeypatch.setattr(arrays, "MOST_PATHS", 50)
    tab = open_window(write_graph(tmp_path / "g.nt", hub_edges(10))).tab
    tab.receive(HUB_ENDS, {}, top=3)
    settle()
    return tab


def test_the_rest_is_offered_and_found(tab, qtbot, settle):
    assert "At least 3 paths found" in tab.status
    assert "None of them would rank above" in tab.banner.notice.text
    assert tab.body.results.bar.tabText(1) == "Paths found (3)"
    tab.fields.top.setValue(4)
    settle()
    assert "A path that it left unread may be better" in tab.banner.notice.text
    qtbot.waitUntil(tab.banner.buttons["Find the rest"].isVisible)
    click(tab.banner.buttons["Find the rest"])
    settle()
    assert (tab.answer.found, tab.answer.chosen, tab.banner.notice) == (103, 4, None)
    assert tab.body.results.bar.tabText(1) == "All paths (103)"


def test_another_strategy_gets_every_path(tab, settle):
    strategy = tab.fields.strategy
    strategy.setCurrentIndex(strategy.findData("top-paths"))
    settle()
    assert (tab.answer.found, tab.answer.view.strategy) == (103, "top-paths")
