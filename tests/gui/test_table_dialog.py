"""Opening tables in the window, by way of their preview."""

import pytest
from PySide6.QtTest import QTest

import recap
from tests.support.window import ask, click, click_button, type_in

GIFTS = (
    "Party,Sum (EUR),Donor,When\nGreen List,500,Ada Elder,03/04/2020\n"
    "Green List,70,Ben Young,05/06/2021\n<b>Blue</b>,9,Cy Mott,07/08/2021\n"
)


@pytest.fixture
def preview(window, settle, tmp_path):
    def preview(**files):
        for name, content in files.items():
            raw = content if isinstance(content, bytes) else content.encode()
            (tmp_path / f"{name}.csv").write_bytes(raw)
        window.keeper.open([str(tmp_path / f"{name}.csv") for name in files])
        settle()
        return window.sources.tables.dialog

    return preview


@pytest.fixture
def pick(settle):
    def pick(box, text):
        box.setCurrentIndex(place := box.findText(text))
        assert place >= 0
        box.activated.emit(place)
        settle()

    return pick


def uses(dialog):
    return [box.currentText() for box in dialog.grid.boxes.values()]


def test_columns_are_chosen_with_sentences_in_sight_and_are_remembered(
    window, preview, pick, settle, qtbot, open_window, tmp_path
):
    dialog = preview(gifts=GIFTS)
    assert uses(dialog) == ["To", "Amount", "From", "Date"]
    assert "“Dates: Day first”" in dialog.banner.notice.text
    type_in(dialog.relation, "gave to")
    qtbot.waitUntil(lambda: "gave" in dialog.sentences.text())
    pick(dialog.settings["dates"], "Day first")
    told = dialog.sentences.text().splitlines()
    assert told[0] == "Ada Elder gave to Green List (500 EUR) on 3 April 2020."
    assert len(told) == 3 and "<b>Blue</b>" in told[2]
    assert window.shell.connection.names == ("demo",)
    click(dialog.open_button)
    settle()
    assert "5 entities" in window.tab.start.overview.text()

    later = open_window()
    later.keeper.open([str(tmp_path / "gifts.csv")])
    settle()
    assert later.sources.tables.dialog is None
    ask(later.tab, "Ada Elder", "Green List")
    settle()
    assert list(later.tab.answer.sentences) == told[:1] and later.tab.banner.notice is None
    with recap.open_graph(tmp_path / "gifts.csv") as graph:
        assert list(graph.explain("Ada Elder", "Green List").sentences) == told[:1]


def test_the_open_table_can_be_read_another_way(window, preview, pick, settle):
    dialog = preview(a="source,relation,target\nAda,owns,Kite\n")
    assert dialog.sentences.text() == "Ada owns Kite." and dialog.banner.notice is None
    click(dialog.open_button)
    settle()
    window.sources.choices.aboutToShow.emit()
    (action,) = [a for a in window.sources.choices.actions() if "columns" in a.text()]
    action.trigger()
    settle()
    dialog = window.sources.tables.dialog
    pick(dialog.grid.boxes[0], "Leave out")
    assert not dialog.open_button.isEnabled() and "“From”" in dialog.banner.notice.text
    pick(dialog.grid.boxes[0], "From")
    pick(dialog.grid.boxes[0], "To")
    assert uses(dialog) == ["To", "Relation", "From"]
    click(dialog.open_button)
    settle()
    ask(window.tab, "Ada", "Kite")
    settle()
    assert window.tab.answer.sentences[0] == "Kite owns Ada."


def test_cancelling_keeps_the_graph_and_remembers_nothing(window, preview, settle):
    click_button(preview(gifts=GIFTS), "Cancel")
    settle()
    assert window.shell.connection.names == ("demo",) and preview(gifts=GIFTS)


def test_each_unclear_table_is_seen_before_the_graph_opens(window, preview, pick, settle):
    dialog = preview(
        people="id,name\n1,Ada\n2,Ben\n",
        firms="id,name\n1,Kite\n2,Hawk\n",
        jobs="source,type,target\n1,works at,2\n",
        gifts=GIFTS,
        loans="Lender,Borrower\nAda Elder,Cy Mott\n",
    )
    assert dialog.table.currentText() == "gifts.csv" and dialog.open_button.text() == "Next table"
    click(dialog.open_button)
    settle()
    assert dialog.table.currentText() == "loans.csv"
    pick(dialog.kind, "left out")
    pick(dialog.table, "jobs.csv")
    assert "use the same ids" in dialog.banner.notice.text and not dialog.open_button.isEnabled()
    pick(dialog.homes["source_table"], "people")
    pick(dialog.homes["target_table"], "firms")
    assert dialog.sentences.text() == "Ada works at Hawk."
    click(dialog.open_button)
    settle()
    assert "loans.csv: passed over" in window.tab.start.overview.text()


def test_the_header_and_the_encoding_can_be_corrected(preview, pick, settle):
    dialog = preview(a="Kéz,Láb\nFõnök,Õr\n".encode("cp1252"))
    pick(dialog.encoding, "Western")
    if not dialog.header.isChecked():
        QTest.keyClick(dialog.header, " ")
        settle()
    assert dialog.sentences.text() == "Fõnök is related to Õr."
    pick(dialog.encoding, "Central European")
    assert dialog.sentences.text() == "Főnök is related to Őr."
    pick(dialog.encoding, "Unicode (UTF-8)")
    assert dialog.banner.notice.tone == "failure" and not dialog.open_button.isEnabled()


def test_a_table_that_cannot_be_opened_brings_up_its_preview(open_window, settle, tmp_path):
    (tmp_path / "gifts.csv").write_text(GIFTS)
    window = open_window(tmp_path / "gifts.csv")
    ask(window.tab, "Ada Elder", "Ben Young")
    settle()
    assert uses(window.sources.tables.dialog)[2] == "From"
    assert "Graph > Table columns" in window.tab.banner.notice.text
    window.sources.tables.dialog.reject()


def test_a_list_of_entities_alone_can_be_made_into_links(preview, pick):
    dialog = preview(staff="id,name,boss\n1,Ada,\n2,Ben,1\n")
    assert "No table has links" in dialog.banner.notice.text and not dialog.open_button.isEnabled()
    pick(dialog.kind, "a link")
    assert dialog.sentences.text() == "Ben is related to Ada." and dialog.open_button.isEnabled()
