from pathlib import Path

import pytest
from PySide6.QtCore import Qt

SAVED = Path(__file__).parent.parent / "saved"
FAR = {"source": "Beverly Hills", "target": "Thea von Harbou"}


@pytest.fixture
def ask(window, settle, qtbot):
    def ask(kind, **question):
        tab = window.show_tab(kind)
        tab.form.set_question(question)
        qtbot.mouseClick(tab.ask_button, Qt.MouseButton.LeftButton)
        settle()
        return tab

    return ask


def drawn(tab):
    return {node.id for node in tab.pane.canvas.diagram().nodes}


def test_routes_by_keyboard(window, settle, qtbot):
    tab = window.show_tab("routes")
    for name, text in FAR.items():
        qtbot.keyClicks(tab.form.fields[name], text)
    qtbot.keyClick(tab.form.fields["top"], Qt.Key.Key_Return)
    settle()
    assert tab.results.rows.rowCount() == 5
    assert "Fritz Lang died in Beverly Hills" in tab.results.rows.index(0, 0).data()
    assert drawn(tab) == {node for route in tab.answer for node in route.nodes}
    tab.results.choose(0)
    qtbot.keyClick(tab.results, Qt.Key.Key_Down)
    assert tab.pane.canvas._state.chains == [tab.answer[1].nodes]
    assert all(field.accessibleName() for field in tab.form.fields.values())


def test_a_cut_answer_says_so_and_can_go_on(ask, settle):
    tab = ask("routes", **FAR, links=30)
    assert tab.banner.notice.tone == "partial"
    for _ in range(4):
        if tab.banner.notice:
            tab.banner.notice.actions["Go on"]()
            settle()
    assert tab.answer.complete


def test_an_entity_can_be_avoided_from_its_menu(ask, settle):
    tab = ask("routes", **FAR)
    lang = tab.answer[0].nodes[1]
    tab.pane.node_actions(lang)["Avoid"]()
    settle()
    assert tab.answer.avoid == (lang,)
    assert lang not in drawn(tab)


def test_a_result_beyond_the_picture_is_drawn_alone(ask):
    tab = ask("near", entity="Fritz Lang", top=60)
    before = tab.pane.canvas.positions()
    assert "39 of 60" in tab.left_out.text()
    tab.results.choose(59)
    assert drawn(tab) == set(tab.answer[59].route.nodes)
    tab.results.choose(0)
    assert tab.pane.canvas.positions() == before
    tab.results.choose(59)
    picture = b"".join(tab.exporter(tab.answer, "svg")()).decode()
    assert "German" in picture
    assert len(drawn(tab)) == 40


def test_enter_on_a_neighbour_asks_about_it(ask, settle, qtbot):
    tab = ask("near", entity="Fritz Lang", weight="commute", mix=0.5)
    second = tab.answer[1].entity
    tab.results.choose(1)
    qtbot.keyClick(tab.results, Qt.Key.Key_Return)
    settle()
    assert (tab.answer.entity, tab.answer.weight) == (second, "commute")


def test_named_entities_are_all_ordered_and_lead_to_their_routes(ask, window, settle):
    tab = ask("near", entity="Fritz Lang", top=1, among=["Thea von Harbou", "Beverly Hills"])
    answer = tab.answer
    assert [answer.label(n.entity) for n in answer] == ["Beverly Hills", "Thea von Harbou"]
    tab.pane.node_actions(answer[1].entity)["Show routes"]()
    settle()
    assert window.tab.answer[0].cost == answer[1].distance


@pytest.mark.parametrize("kind", ["routes", "near"])
def test_saved_work_fills_the_fields_and_keeps_the_selection(kind, open_window, settle, tmp_path):
    window = open_window()
    window.keeper.open([str(SAVED / f"{kind}-v1.recap")])
    settle()
    tab = window.tab
    assert tab.form.question()["top"] == len(tab.answer) == tab.results.rows.rowCount()
    tab.results.choose(2)
    window.keeper.write(str(tmp_path / "again.recap"))
    settle()
    other = open_window()
    other.keeper.open([str(tmp_path / "again.recap")])
    settle()
    assert other.tab.answer == tab.answer
    assert other.tab.results.chosen_row() == 2
    assert other.tab.pane.canvas.positions() == tab.pane.canvas.positions()
