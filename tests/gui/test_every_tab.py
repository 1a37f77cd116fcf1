"""What the tabs have in common."""

import pytest
from PySide6.QtWidgets import QFrame

from recap.export.report import Item
from recap.gui.widgets import TableView
from recap.gui.widgets.details import Card, Details
from recap.model.text import listed
from tests.support.window import DEMO, ask, click_button


@pytest.mark.parametrize("kind", ["similar", "routes", "near", "compare", "notable", "screen"])
def test_an_empty_tab_offers_an_example(window, settle, kind):
    tab = window.show_tab(kind)
    click_button(tab, f"Try {listed(tab.example)} from the demo graph")
    settle()
    assert tab.answer.complete and tab.banner.notice is None


def test_pasted_iris_turn_into_names(window, settle):
    iris = [DEMO + name for name in ("Fritz_Lang", "Thea_von_Harbou", "UFA")]
    window.shell.ask("explain", iris)
    settle()
    fields = window.tab.fields
    assert (fields.source.text(), fields.source.value()) == ("Fritz Lang", iris[0])
    assert fields.others.chips == {iris[2]: "UFA"}
    assert window.tab.visit.question["labels"].keys() == set(iris)


def test_a_failure_says_that_the_answer_beneath_is_not_its_own(window, settle):
    def said_of(name):
        ask(window.tab, name, "Thea von Harbou")
        settle()
        return window.tab.banner.notice

    assert "earlier" not in said_of("Qqqq Zzzz").text
    assert said_of("Fritz Lang") is None
    assert said_of("Qqqq Zzzz").text.endswith("Below is the earlier answer.")


def test_a_long_table_does_not_inherit_tall_rows(qtbot):
    table = TableView("Paths", ["Path"], two_lines=True)
    qtbot.addWidget(table)
    table.show()
    table.set_rows([(Item("word " * 100, "why"),), (Item("word", "why"),)])
    assert table.rowHeight(0) > table.rowHeight(1)
    table.set_rows([(Item("word", "why"),)] * 100)
    assert table.rowHeight(0) == table.rowHeight(99)


def test_a_card_is_no_taller_than_its_contents(qtbot):
    details = Details()
    qtbot.addWidget(details)
    details.resize(300, 600)
    details.show_cards([Card("UFA", actions={f"Action {n}": print for n in range(5)})])
    with qtbot.waitExposed(details):
        details.show()
    card = details.widget().findChild(QFrame)
    assert card.height() == card.heightForWidth(card.width())
