"""From a screening to a report, in the window."""

from PySide6.QtWidgets import QLineEdit

from tests.support.window import click, click_button, in_next_dialog


def export_to(window, path):
    def fill(dialog):
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        dialog.accept()

    in_next_dialog(fill)
    click(window.case.reporting.button)


def test_a_hit_on_the_board_reaches_the_report(window, settle, qtbot, tmp_path, opened_pages):
    assert not window.case.actions["Export report"].isEnabled()
    window.shell.ask("screen", ["Fritz Lang", "Thea von Harbou", "Nobody At All"])
    settle()
    window.case.add_first()
    settle()
    board = window.show_tab("board")
    settle()
    export_to(window, tmp_path / "report.html")
    settle()
    text = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert all(part in text for part in ("was married to", "demo.ttl", "“Nobody At All”"))
    qtbot.waitUntil(board.banner.buttons["Open it"].isVisible)
    click_button(board, "Open it")
    assert opened_pages == [(tmp_path / "report.html").as_uri()]
    export_to(window, tmp_path / "report.docx")
    settle()
    assert board.banner.notice.tone == "failure" and window.case.reporting.button.isEnabled()
