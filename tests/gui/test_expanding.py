"""Adding neighbours, taking that back, and exporting what is on the screen."""

import csv
import datetime
import html
import json

import networkx as nx
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QPushButton

from recap.export.diagram.model import edges_of
from tests.support.window import DEMO, ask, click, click_button, click_item, drag, drawn

COMPANIES = """source,relation,target,start
Ann,director of,Acme,2001
Acme,owns,Brill,2005
Bob,director of,Brill,2010
Cleo,director of,Acme,2003
Ann,married to,Bob,1999
Acme,lends to,Brill,2015
"""


@pytest.fixture
def companies(open_window, settle, tmp_path):
    """The tab, with Ann, Acme, Brill and Bob drawn in a row, and the ids by name."""
    (tmp_path / "companies.csv").write_text(COMPANIES)
    tab = open_window(tmp_path / "companies.csv").tab
    tab.shell.ask("explain", ["Ann", "Bob"], k=3, ignore=["lends to"])
    settle()
    tab.refine(hidden_predicates=frozenset([tab.answer.paths[0].steps[0].predicate]))
    settle()
    return tab, {node.label: node.id for node in tab.main_pane().canvas.diagram().nodes}


def add_neighbours(tab, settle, entity):
    click_item(tab.main_pane().canvas, entity)
    settle()
    click_button(tab.main_pane().details, "Add neighbours")
    settle()
    return tab.window().statusBar().currentMessage()


def links(tab):
    return {frozenset(edge[::2]) for edge in edges_of(tab.main_pane().canvas.diagram())}


def test_neighbours_are_linked_to_all_that_is_drawn(window, settle):
    tab = window.tab
    ask(tab, "Fritz Lang", "Thea von Harbou")
    settle()
    film = DEMO + "Woman_in_the_Moon"
    tab.main_pane().expand(DEMO + "Fritz_Lang")
    settle()
    if DEMO + "UFA" not in drawn(tab):
        tab.main_pane().expand(film)
        settle()
    add_neighbours(tab, settle, DEMO + "UFA")
    assert {DEMO + "UFA", film} in links(tab)


def test_a_link_alone_is_news(companies, settle):
    tab, ids = companies
    assert {ids["Ann"], ids["Bob"]} not in links(tab)
    said = add_neighbours(tab, settle, ids["Bob"])
    assert said.startswith("Added the links of Bob to 1 entity already drawn.")
    assert {ids["Ann"], ids["Bob"]} in links(tab)
    assert add_neighbours(tab, settle, ids["Bob"]).startswith("Every neighbour of Bob is drawn")


def test_every_export_has_what_was_added_and_names_the_filters(companies, settle, tmp_path):
    tab, ids = companies
    add_neighbours(tab, settle, ids["Acme"])
    window = tab.window()
    window.keeper.write(str(tmp_path / "work.recap"))
    settle()
    window.keeper.open([str(tmp_path / "work.recap")])
    settle()
    written = {}
    for ending in ("html", "graphml", "json", "csv", "ttl", "jsonld", "txt", "svg"):
        window.keeper.write(str(file := tmp_path / f"out.{ending}"))
        settle()
        written[ending] = text = html.unescape(file.read_text(encoding="utf-8-sig"))
        assert "Cleo" in text, ending
        assert "Filters hide 1 of 2 paths" in text and "“lends to” are ignored" in text, ending
    network = nx.parse_graphml(written["graphml"], force_multigraph=True)
    assert set(map(frozenset, network.edges())) == links(tab)
    assert sorted(start for *_, start in network.edges(data="start")) == [
        "2001",
        "2003",
        "2005",
        "2010",
    ]
    assert len(json.loads(written["json"])["added"]) == 1
    assert list(csv.DictReader(written["csv"].splitlines()))[-1]["added"].startswith("Cleo → dir")
    assert f"asked on {datetime.date.today()}" in written["html"]
    assert "companies.csv (row 5)" in written["html"]


def test_undo_goes_back_through_drags_expansions_and_filters(companies, settle):
    tab, ids = companies
    canvas, actions = tab.main_pane().canvas, tab.window().menus.actions

    def screen():
        return links(tab), canvas.pinned(), canvas.positions()[ids["Ann"]]

    screens = [screen()]
    drag(canvas, ids["Ann"], QPoint(40, 50))
    screens.append(screen())
    add_neighbours(tab, settle, ids["Acme"])
    screens.append(screen())
    tab.refine(hidden_predicates=frozenset())
    settle()
    screens.append(screen())
    assert len(set(map(repr, screens))) == 4
    for action, expected in (("Undo", screens[-2::-1]), ("Redo", screens[1:])):
        for wanted in expected:
            actions[action].trigger()
            settle()
            assert screen() == wanted
    assert not actions["Redo"].isEnabled()


def test_other_tabs_undo_too(window, settle):
    window.shell.ask("near", ["Alan Turing"])
    settle()
    canvas = window.tab.main_pane().canvas
    before = canvas.positions()
    drag(canvas, DEMO + "Alan_Turing", QPoint(40, 50))
    window.menus.actions["Undo"].trigger()
    assert canvas.positions() == before and not canvas.pinned()


def test_the_keyboard_stays_on_add_neighbours(companies, settle):
    tab, ids = companies
    add_neighbours(tab, settle, ids["Acme"])
    assert QApplication.focusWidget().text() == "Add neighbours"
    QTest.keyClick(QApplication.focusWidget(), Qt.Key.Key_Tab)
    assert QApplication.focusWidget().text() == "Remove neighbours"
    QTest.keyClick(QApplication.focusWidget(), Qt.Key.Key_Space)
    assert QApplication.focusWidget() is tab.main_pane().canvas


def test_a_card_has_all_facts_and_attributes(open_window, settle, tmp_path):
    (tmp_path / "edges.csv").write_text(
        COMPANIES + "".join(f"Acme,owns,Sub {n},\n" for n in range(9))
    )
    (tmp_path / "nodes.csv").write_text("id,label,turnover\nAcme,Acme,12 million\n")
    tab = open_window(tmp_path / "edges.csv", tmp_path / "nodes.csv").tab
    ask(tab, "Ann", "Brill")
    settle()
    details = tab.main_pane().details
    click_item(tab.main_pane().canvas, next(id_ for id_ in drawn(tab) if id_.endswith("Acme")))
    settle()
    assert "turnover\n12 million" in details.text() and "Cleo (since 2003)" in details.text()
    assert "owns (10)" in details.text() and "Sub 8" not in details.text()
    buttons = {
        b.accessibleName() or b.text(): b for b in details.widget().findChildren(QPushButton)
    }
    assert "Open web page" not in buttons
    click(buttons["List: owns"])
    assert "Sub 8" in details.text()
    before = drawn(tab)
    click(buttons["Draw: owns"])
    settle()
    assert len(new := drawn(tab) - before) == 8 and all("Sub" in id_ for id_ in new)


def test_a_long_card_shows_the_rest_where_it_was_scrolled_to(open_window, qtbot, settle, tmp_path):
    rows = "".join(f"Hub,knows {n:02},Other {n}\n" for n in range(30))
    (tmp_path / "hub.csv").write_text(f"source,relation,target\n{rows}")
    tab = open_window(tmp_path / "hub.csv").tab
    ask(tab, "Hub", "Other 1")
    settle()
    click_item(tab.main_pane().canvas, tab.answer.entities[0])
    settle()
    details, bar = tab.main_pane().details, tab.main_pane().details.verticalScrollBar()
    qtbot.waitUntil(lambda: bar.maximum() > 20)  # How much more depends on the fonts.
    bar.setValue(20)
    click_button(details, "Show 18 more predicates")
    assert details.text().count("Other ") == 30
    qtbot.waitUntil(lambda: bar.value() == 20)
