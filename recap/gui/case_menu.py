"""The Case menu, and the button that adds to the board from any tab."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import cast

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from recap.case import picture
from recap.case.case import Case
from recap.export.diagram import to_svg
from recap.export.writing import write_atomically
from recap.gui.frame import Frame
from recap.gui.picture import png_bytes
from recap.gui.tabs.board.reporting import Reporting
from recap.gui.tabs.board.tab import BoardTab
from recap.gui.widgets.basics import Actions, button, pop_up
from recap.gui.worker import Worker


class CaseMenu(QObject):
    """`actions` has each entry by its text, without & and …."""

    def __init__(self, window: Frame) -> None:
        super().__init__(window)
        self._window, self._desk = window, window.shell.desk
        self.tab = tab = cast(BoardTab, window.tabs["board"])
        self._writer, self.reporting = Worker(self), Reporting(tab)
        self.menu, self.actions = QMenu("&Case", window), dict[str, QAction]()
        self.button = button("Add to board", self._offer)
        self.button.setToolTip("Keep this answer, or what is selected, on the board (Ctrl+D)")
        self._add("A&dd to board", self.add_first, "Ctrl+D")
        self._add("Show the &board", partial(window.show_tab, "board"), "Ctrl+B")
        self.menu.addSeparator()
        self._add("&New case", partial(self.open, None), "Ctrl+N")
        self._add("&Save the case as…", partial(tab.files.save, True))
        self._add("Export &report…", self._export_report, "Ctrl+Shift+E")
        self._add("Export the board's &picture…", self._export_picture)
        self.menu.addSeparator()
        self._add("&Ask again", self._ask_again)
        self._desk.written.connect(self._written)

    @property
    def busy(self) -> bool:
        """Whether something would be lost if the window closed now."""
        return self._desk.busy or self.tab.files.busy or self._writer.busy or self.reporting.busy

    def refresh(self) -> None:
        tab, case = self._window.tab, self._desk.case
        answered = tab.visit is not None
        self.button.setEnabled(answered)
        self.actions["Add to board"].setEnabled(answered)
        self.actions["Export the board's picture"].setEnabled(bool(case.board.entities))
        for control in (self.actions["Export report"], self.reporting.button):
            control.setEnabled(self.reporting.possible)
        self.actions["Ask again"].setEnabled(bool(case.questions))

    def add_first(self) -> None:
        """What is selected, or else the whole answer."""
        for add in list(self._offers().values())[:1]:
            add()

    def open(self, case: Case | None) -> None:
        """With None, a new one."""
        self.tab.files.replace(case or Case(), self.show_case)

    def show_case(self) -> None:
        """The graph of its last question becomes the source, but is not opened yet."""
        for question in self._desk.case.questions[-1:]:
            self._window.shell.use(question.graphs, question.scope.as_stored)
        self._window.statusBar().clearMessage()
        self._window.show_tab("board")

    def close(self) -> bool:
        """False if the window must stay open."""
        if not self.tab.files.close():
            return False
        self._desk.saver.close()
        return True

    def _add(self, text: str, act: Callable[[], object], key: str = "") -> None:
        action = self.menu.addAction(text)
        action.setShortcut(QKeySequence(key))
        action.triggered.connect(lambda: act())
        self.actions[text.replace("&", "").rstrip("…")] = action

    def _offers(self) -> Actions:
        offers = self._window.tab.board_offers()
        if not offers:
            self._window.shell.said.emit("Select what to add to the board first.")
        return {text: partial(self._desk.keep, *what) for text, what in offers.items()}

    def _offer(self) -> None:
        offers = self._offers()
        if len(offers) == 1:
            self.add_first()
        else:
            pop_up(self.button, offers, self.button.mapToGlobal(self.button.rect().bottomLeft()))

    def _ask_again(self) -> None:
        self._window.show_tab("board")
        self.tab.ask_again()

    def _export_report(self) -> None:
        self._window.show_tab("board")
        self.reporting.export()

    def _written(self, error: Exception | None) -> None:
        if error and self._window.tab is not self.tab:
            self._window.shell.said.emit(f"The case was not saved. {error}")

    def _export_picture(self) -> None:
        file = self.tab.files.choose(
            "Export the picture", "Picture (*.png);;Vector picture (*.svg)"
        )
        board, markers = self._desk.case.board, self.tab.canvas.markers()

        def write() -> None:
            drawn, places = picture.diagram(board), picture.positions(board)
            if Path(file).suffix.lower() == ".svg":
                write_atomically(file, [to_svg(drawn, places, markers=markers).encode()])
            else:
                write_atomically(file, [png_bytes(drawn, places, markers=markers)])

        if file:
            said = partial(self._window.shell.said.emit, f"Exported {file}")
            self._writer.start(lambda _: write(), lambda _: said(), self._window.tab.fail)
