"""What the window shows of a graph that has just been opened."""

from tests.formats import samples
from tests.support.window import ask, click


def test_an_opened_graph_is_described_and_its_pairs_can_be_clicked(window, settle, tmp_path):
    file = tmp_path / "<b>tree.ged"
    file.write_text(samples.GEDCOM, encoding="utf-8")
    tab = window.tab
    ask(tab, "Fritz Lang", "Thea von Harbou")
    settle()
    earlier = tab.answer
    window.keeper.open([str(file)])
    settle()
    overview = tab.start.overview
    assert overview.isVisible() and not tab.start.examples[0].isVisible()
    for words in ("<b>tree.ged: GEDCOM", "6 entities", "person", "2 more facts are negated"):
        assert words in overview.text()
    names = overview.pairs[1].text().split(" and ")
    click(overview.pairs[1])
    settle()
    assert [tab.answer.label(entity) for entity in tab.answer.entities] == names
    assert tab.answer.found and not overview.isVisible()
    window.menus.actions["Back"].trigger()
    assert tab.answer is earlier


def test_the_menu_describes_any_graph_and_back_brings_the_answer(window, settle):
    window.use(["demo"])
    settle()
    assert window.tab.start.examples[0].isVisible()
    click(window.tab.start.examples[0])
    settle()
    answer = window.tab.answer
    window.show_tab("near")
    window.menus.actions["About the graph"].trigger()
    settle()
    assert "demo.ttl: Turtle" in window.tab.start.overview.text()
    window.menus.actions["Back"].trigger()
    assert window.tab.answer is answer
