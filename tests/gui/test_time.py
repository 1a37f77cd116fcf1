"""Dates, evidence and what was left out, in the window."""

import pytest

import recap
from tests.facts.support import BOARD, EX
from tests.support.window import ask, click, click_button, click_item, type_in
from tests.wording.support import written


@pytest.fixture
def file(tmp_path):
    return written(tmp_path, BOARD + ":Eve rdfs:seeAlso :Di .")


def test_a_period_is_asked_for_and_passed_on(open_window, settle, file):
    window = open_window(file)
    tab = window.tab
    click(tab.form.more)
    type_in(tab.form.fields["during"].start, "2010")
    type_in(tab.form.fields["during"].end, "2015")
    ask(tab, "Ana", "Ben")
    settle()
    assert (
        tab.answer.sentences
        == recap.open_graph(file).explain("Ana", "Ben", during="2010..2015").sentences
    )
    assert tab.answer.found == 1 and "during 2010..2015" in window.status.text()
    window.shell.ask("routes", tab.answer.entities, tab.answer.labels)
    settle()
    assert len(window.tab.answer) == 1 and window.tab.answer.scope == tab.answer.scope

    window.show_tab("explain")
    type_in(tab.form.fields["during"].end, "soon")
    click(tab.ask_button)
    settle()
    assert "is not a period" in tab.banner.notice.text


def test_a_link_shows_its_qualifiers_and_stored_triples(open_window, settle, file):
    tab = open_window(file).tab
    ask(tab, "Ana", "Ben")
    settle()
    click_item(tab.body.pane.canvas, EX + "Ana", EX + "Lake")
    details = tab.body.pane.details
    assert "From 1990 to 1994; source: The Register. Stored in graph.ttl." in details.text()
    assert "rdf:reifies" not in details.text()
    settle()
    click_button(details, "Show stored triples")
    assert f'<{EX}until> "1994"' in details.text()


def test_what_was_left_out_is_one_click_away(open_window, settle, file):
    tab = open_window(file).tab
    ask(tab, "Eve", "Di")
    settle()
    assert "Add “Follow: rdfs:seeAlso”." in tab.banner.notice.text
    assert list(tab.banner.buttons) == ["Include it"]
    click(tab.banner.buttons["Include it"])
    settle()
    assert tab.answer.sentences == ["Eve refers to Di."]


@pytest.mark.parametrize("as_stored", [False, True])
def test_saved_work_is_asked_again_as_it_was(open_window, settle, file, tmp_path, as_stored):
    with recap.open_graph(file, as_stored=as_stored) as graph:
        answer = graph.explain("Ana", "Ben", during="1990..2019", concurrent=True, details=True)
    recap.save(answer, tmp_path / "work.recap")
    window = open_window()
    window.keeper.open([str(tmp_path / "work.recap")])
    settle()
    reopened = window.tab.answer
    click(window.tab.ask_button)
    settle()
    again = window.tab.answer
    assert again is not reopened and (again.scope, again.sentences) == (
        answer.scope,
        answer.sentences,
    )
    assert ("as stored" in window.sources.text()) == as_stored


def test_a_pair_list_takes_the_period(open_window, settle, file, tmp_path):
    (tmp_path / "pairs.csv").write_text("Ana,Lake\nBen,Lake")
    tab = open_window(file).show_tab("pairs")
    tab.form.set_question({"during": "2020", "k": 1})
    tab.import_list(str(tmp_path / "pairs.csv"))
    settle()
    ana, ben = (result.explanation for result in tab.answer.results.values())
    assert (ana.found, ben.found) == (0, 1) and "Leave out" in ana.warnings[0]
