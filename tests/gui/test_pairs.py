import json

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog

LIST = """source,target
Fritz Lang,Thea von Harbou
Metropolis,Fritz Lang
<b>Nobody</b>,Vienna
Marie Curie,Pierre Curie
"""


@pytest.fixture
def import_list(qtbot, monkeypatch, tmp_path):
    def start(window, text):
        (tmp_path / "list.csv").write_text(text, encoding="utf-8")
        chosen = (str(tmp_path / "list.csv"), "")
        monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: chosen)
        tab = window.show_tab("pairs")
        qtbot.mouseClick(tab.import_button, Qt.MouseButton.LeftButton)
        return tab

    return start


def click_row(qtbot, table, row):
    place = table.visualRect(table.rows.index(row, 1)).center()
    qtbot.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, pos=place)


def test_import_read_and_export(qtbot, window, import_list, settle, tmp_path):
    tab = import_list(window, LIST)
    settle()
    cells = [[tab.table.rows.index(r, c).data() for c in range(3)] for r in range(4)]
    assert cells[2] == ["4", "<b>Nobody</b> – Vienna", "⚠ To correct"]
    assert cells[0][2].endswith("paths")
    assert tab.status.startswith("4 pairs: 2 complete, 2 to correct")
    click_row(qtbot, tab.table, 3)
    assert "Pierre Curie" in tab.sentences.rows.rows[0][0].text
    assert "Marie Curie" in {node.label for node in tab.pane.canvas.diagram().nodes}
    click_row(qtbot, tab.table, 1)
    assert not tab.pane.isVisible()
    assert tab.sentences.rows.rows[2][0].detail.startswith("demo:Metropolis")
    for name in ("out.json", "out.csv"):
        window.keeper.write(str(tmp_path / name))
    settle()
    written = map(json.loads, (tmp_path / "out.json").read_text("utf-8").splitlines())
    assert [row["row"] for row in written] == [2, 3, 4, 5]
    assert "married" in (tmp_path / "out.csv").read_text("utf-8")
    click_row(qtbot, tab.table, 0)
    qtbot.mouseClick(tab.explore_button, Qt.MouseButton.LeftButton)
    settle()
    assert window.tab.answer.entities[1].endswith("Thea_von_Harbou")


def test_cancel_keeps_what_is_done_and_go_on_does_the_rest(
    qtbot, open_window, import_list, settle, relay, demo_endpoint
):
    window = open_window(relay(demo_endpoint, "--delay", "0.1").url)
    others = ["Thea von Harbou", "Vienna", "Berlin", "Marie Curie", "Pierre Curie", "Germany"]
    tab = import_list(window, "a,b\n" + "".join(f"Fritz Lang,{name}\n" for name in others))
    qtbot.waitUntil(lambda: "Pair 2 of 6" in tab.status, timeout=60_000)
    qtbot.mouseClick(tab.cancel_button, Qt.MouseButton.LeftButton)
    settle()
    first, *_, last = tab.answer.results.values()
    assert (first.status, last.status) == ("complete", "skipped")
    assert tab.banner.notice.tone == "partial"
    tab.banner.notice.actions["Go on"]()
    settle()
    assert tab.status.startswith("6 pairs: 6 complete")
    assert tab.answer.results[first.pair] is first


def test_a_file_without_pairs(window, import_list, settle):
    tab = import_list(window, "just a note\n")
    settle()
    assert "holds no pairs" in tab.banner.notice.text
