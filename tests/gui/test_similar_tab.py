from pathlib import Path

import pytest
from PySide6.QtCore import Qt

from tests.support.window import cell, click_button

LANG, HARBOU = (f"https://recap.example/demo/{name}" for name in ("Fritz_Lang", "Thea_von_Harbou"))
LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def tab(window, qtbot, settle):
    tab = window.show_tab("similar")
    qtbot.keyClicks(tab.form.fields["source"], "Fritz Lang")
    qtbot.keyClicks(tab.form.fields["target"], "Thea von Harbou")
    qtbot.mouseClick(tab.ask_button, LEFT)
    settle()
    return tab


def drawn(tab):
    return tab.body.pane.canvas.diagram()


def test_the_pattern_its_query_and_the_pairs_are_shown(tab, qtbot):
    assert tab.body.pairs.rows.rowCount() == 5
    assert tab.body.query.toPlainText() == tab.answer.query
    assert all(node.variable for node in drawn(tab).nodes)
    assert drawn(tab).nodes[0].label == "like Fritz Lang"
    assert tab.body.constraints.isVisible() and not tab.body.query.isVisible()
    assert {link.dropped for link in drawn(tab).links} == {True, False}
    assert tab.body.dropped.rows.rowCount() == len(tab.answer.dropped_sentences()) > 0

    tab.body.pane.canvas.set_positions({"?via1": (5.0, 700.0)}, ["?via1"])
    tab.body.pairs.choose(2)
    assert {node.id for node in drawn(tab).nodes} >= set(tab.answer.pairs[2].entities)
    qtbot.mouseClick(tab.body.back, LEFT)
    assert tab.body.pane.canvas.positions()["?via1"] == (5.0, 700.0)


def test_the_picture_of_a_pair_is_exported_with_its_own_caption(tab, window, settle, tmp_path):
    tab.body.pairs.choose(0)
    window.keeper.write(str(tmp_path / "pair.svg"))
    settle()
    picture = (tmp_path / "pair.svg").read_text(encoding="utf-8")
    assert " match." in picture and "Dashed" not in picture


def test_one_click_explains_a_pair(tab, window, qtbot, settle):
    pairs = tab.body.pairs
    qtbot.mouseClick(pairs.indexWidget(pairs.rows.index(1, 4)), LEFT)
    settle()
    assert window.tab.kind == "explain"
    assert window.tab.answer.entities == tab.answer.pairs[1].entities


def test_keeping_and_typing_ask_again(tab, qtbot, settle):
    constraints = tab.body.constraints
    qtbot.keyClicks(constraints.types[HARBOU], "person")
    qtbot.keyClick(constraints.types[HARBOU], Qt.Key.Key_Return)
    settle()
    assert "?target rdf:type ds:Person" in tab.answer.query

    tab.body.pane.node_actions("?source")["Keep Fritz Lang"]()
    settle()
    assert {pair.entities[0] for pair in tab.answer.pairs} == {LANG}
    assert tab.answer.pattern.types
    assert LANG in {node.id for node in drawn(tab).nodes}

    tab.form.fields["target"].setText("Peter Lorre")
    tab.form.fields["target"].textEdited.emit("Peter Lorre")
    tab.ask()
    settle()
    assert (tab.answer.pattern.fixed, tab.answer.pattern.types) == ((), ())


def test_an_edited_query_runs_and_a_refused_one_is_not_lost(tab, qtbot, settle):
    body, generated = tab.body, tab.answer.query
    body.side.setCurrentIndex(1)
    body.query.setPlainText("DELETE WHERE { ?s ?p ?o }")
    qtbot.mouseClick(body.run_button, LEFT)
    settle()
    assert "Only SELECT" in tab.banner.notice.text
    assert body.query.toPlainText().startswith("DELETE")

    body.query.setPlainText("SELECT * { ?source ds:director ?target }")
    body.query.setFocus()
    qtbot.keyClick(body.query, Qt.Key.Key_Return, Qt.KeyboardModifier.ControlModifier)
    settle()
    assert tab.answer.edited and len(tab.answer.pairs) == 5

    qtbot.mouseClick(body.reset_button, LEFT)
    settle()
    assert body.query.toPlainText() == generated


def test_ticks_come_from_explain_and_outlive_saving(window, open_window, settle, tmp_path):
    explain = window.show_tab("explain")
    explain.receive([LANG, HARBOU], {})
    settle()
    explain.body.results.chosen.rows.toggle(2)
    ticked = explain.answer.paths[2]
    explain.next_button.menu().actions()[0].trigger()
    settle()
    tab = window.tab
    assert tab.kind == "similar"
    assert set(tab.answer.pattern.example.values()) == set(ticked.nodes)

    tab.body.query.appendPlainText("# draft")
    window.keeper.write(str(tmp_path / "work.recap"))
    settle()
    other = open_window()
    other.keeper.open([str(tmp_path / "work.recap")])
    settle()
    assert other.tab.answer == tab.answer
    assert other.tab.body.query.toPlainText().endswith("# draft")
    other.tab.form.fields["top"].setValue(2)
    other.tab.ask()
    settle()
    assert other.tab.answer.pairs == tab.answer.pairs[:2]


def test_work_from_the_command_line_can_be_refined(window, settle):
    window.keeper.open([str(Path(__file__).parents[1] / "saved" / "similar-v1.recap")])
    settle()
    window.tab.body.constraints.keeps[LANG].click()
    settle()
    assert window.tab.answer.pattern.fixed == ("?source",)


def test_no_path_offers_a_longer_distance(window, settle):
    tab = window.show_tab("similar")
    tab.form.fields["k"].setValue(1)
    tab.receive(["Fritz Lang", "Peter Lorre"], {})
    settle()
    tab.banner.notice.actions["Try distance 2"]()
    settle()
    assert tab.answer.k == 2 and tab.answer.pairs


def test_feedback_reorders_the_pairs_and_can_be_forgotten(window, settle):
    window.shell.ask("similar", ["Marie Curie", "Pierre Curie"])
    settle()
    tab = window.tab
    before = [pair.entities for pair in tab.answer.pairs]
    for row, text in ((0, "Less like this"), (3, "More like this")):
        judged = tab.answer.pairs[row].entities
        tab.body.pairs.choose(row)
        click_button(tab, text)
        settle()
    pairs = [pair.entities for pair in tab.answer.pairs]
    assert pairs[0] == judged and before[0] not in pairs
    assert "(more like this)" in cell(tab.body.pairs, 0, 1)
    click_button(tab, "Forget feedback")
    settle()
    assert [pair.entities for pair in tab.answer.pairs] == before
