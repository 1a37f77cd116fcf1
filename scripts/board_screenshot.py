"""Makes the walk-through's picture of the board: python -m scripts.board_screenshot"""

import os
import tempfile
from pathlib import Path

DOCS = Path(__file__).resolve().parent.parent / "docs"
HARBOUR = DOCS / "examples" / "harbour"
NOTES = (
    "She left the board in 2020, after the payment.",
    "Still in office.",
    "Both payments were made while she was a director.",
)


def main():
    from PySide6.QtCore import QEventLoop, QTimer
    from PySide6.QtWidgets import QApplication

    from recap.gui.tabs.board.expanding import ExpandDialog
    from recap.gui.window import Window
    from recap.gui.worker import all_idle

    def settle():
        loop = QEventLoop()
        while True:
            QTimer.singleShot(400, loop.quit)
            loop.exec()
            if all_idle():
                return

    QApplication([])
    window = Window([str(HARBOUR / "officers.csv"), str(HARBOUR / "payments.csv")])
    window.resize(1280, 720)
    window.show()
    screen, case = window.show_tab("screen"), window.shell.desk.case
    screen.names.add_file(str(HARBOUR / "clients.txt"))
    screen.against.add_file(str(HARBOUR / "watch.txt"))
    screen.ask()
    settle()
    for row in range(len(NOTES)):
        screen.body.table.choose(row)
        window.case.add_first()
    board = window.show_tab("board")
    settle()
    board.canvas.choose([case.entity("Quay Holdings").iri])
    board.expand()
    settle()
    board.findChild(ExpandDialog).accept()
    settle()
    case.title = "Harbour clients"
    case.summary = "Three of four clients lead to the watch list. Quay Holdings joins two of them."
    for finding, note in zip(case.board.findings, NOTES, strict=True):
        case.note(finding, note)
    case.note("Quay Holdings", "Ties two clients to the watch list.")
    case.note(("Quay Holdings", "Lantern Consulting"), "Ask what this payment was for.")
    case.tag(["Viktor Sand", "Mira Holt", "Omar Tell"], "watch list")
    board.canvas.choose([])
    board.side.setCurrentWidget(board.side.findings)
    settle()
    window.statusBar().clearMessage()
    if not window.grab().save(str(DOCS / "images" / "board.png")):
        raise SystemExit("Cannot write docs/images/board.png.")
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ["XDG_CONFIG_HOME"] = folder  # Not the layout that this user has left.
        main()
