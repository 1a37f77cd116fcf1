"""What makes pictures and rows readable, in every tab."""

from PySide6.QtCore import Qt

from recap.export.diagram import arrange
from recap.export.report import Item
from recap.gui.widgets import TableView
from tests.support.window import ask


def colours(tab):
    canvas = tab.main_pane().canvas
    kinds = {node.kind for node in canvas.diagram().nodes} - {""}
    return {kind.casefold(): canvas.markers()[kind] for kind in kinds}


def test_fewer_results_are_arranged_anew(window, settle):
    tab = window.tab
    ask(tab, "Fritz Lang", "Thea von Harbou")
    settle()
    for top in (25, 5):
        tab.fields.top.setValue(top)
        settle()
    canvas = tab.main_pane().canvas
    assert canvas.positions() == arrange(canvas.diagram())


def test_a_type_has_one_colour_in_every_tab(window, settle, tmp_path):
    seen = []
    for kind, names in (
        ("explain", ["Vienna", "Thea von Harbou"]),
        ("routes", ["UFA", "Thea von Harbou"]),
        ("near", ["Fritz Lang"]),
    ):
        window.shell.ask(kind, names)
        settle()
        seen.append(colours(window.tab))
    (tmp_path / "list.csv").write_text("Fritz Lang,Thea von Harbou\n")
    window.show_tab("pairs").import_list(str(tmp_path / "list.csv"))
    settle()
    seen.append(colours(window.tab))
    assert all("person" in each and len(each) > 1 for each in seen), seen
    pairs = {pair for each in seen for pair in each.items()}
    assert len(pairs) == len(dict(pairs)) == len(set(dict(pairs).values()))


def test_no_row_in_sight_is_clipped(qtbot):
    table = TableView("Pairs", ["Rank", "Pair"], stretch=1, two_lines=True)
    qtbot.addWidget(table)
    table.set_rows([(row, Item("A and B", "word " * 60)) for row in range(200)])
    table.show()
    for width, row in ((900, 0), (400, 0), (400, 120)):
        table.resize(width, 300)
        table.choose(row)
        qtbot.wait(1)
        room, metrics = table.columnWidth(1), table.fontMetrics()
        text = metrics.boundingRect(0, 0, room, 0, Qt.TextFlag.TextWordWrap, "word " * 60)
        assert table.rowHeight(row) >= text.height() + metrics.height()
