"""The main window: the tabs, and what is around them."""

from collections.abc import Mapping, Sequence
from typing import Any, cast

from PySide6.QtCore import QByteArray, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import (
    QApplication,
    QHBoxLayout,
    QMessageBox,
    QSplitter,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from recap.gui.case_menu import CaseMenu
from recap.gui.frame import Frame
from recap.gui.keeping import Keeper
from recap.gui.menus import Menus
from recap.gui.state.connection import Setup
from recap.gui.tabs.choices import fields_of
from recap.gui.widgets.basics import label, named
from recap.gui.worker import Worker
from recap.model.text import printable
from recap.run import Progress

_MESSAGE_MS = 8000


class Window(Frame):
    def __init__(self, graphs: Sequence[str] = ("demo",), setup: Setup | None = None) -> None:
        super().__init__(graphs, setup)
        shell = self.shell
        self.case = CaseMenu(self)
        self.keeper = Keeper(self, self.case)
        self.status = label(role="muted")
        self._opener = Worker(self)
        self.menus = Menus(self, self.keeper, self.case)
        self._lay_out()
        for tab in self.tabs.values():
            tab.changed.connect(self._refresh)
        self._bar.currentChanged.connect(self._switch)
        self.sources.chosen.connect(self.use)
        self.sources.file_wanted.connect(self.keeper.choose_and_open)
        shell.asked.connect(self._pass_on)
        shell.end_chosen.connect(lambda: self.show_tab("explain"))
        shell.said.connect(self._say)
        cast(QApplication, QApplication.instance()).focusChanged.connect(self._keep_focus)
        self.setAcceptDrops(True)
        self._restore_layout()
        self._refresh()
        self.tab.form.focus()

    def use(self, graphs: Sequence[str]) -> None:
        """Makes these the source, and opens it so that the first question need not wait."""
        before, shell = self.shell.connection.names, self.shell
        shell.use(graphs)
        title, shown = shell.connection.title, self.tab.visit

        def opened(_: None) -> None:
            self.sources.remember(graphs)
            self._say(f"Opened {title}.")
            # The demo has its examples, and a question that was asked meanwhile comes first.
            waiting = self.tab is self.tabs["explain"] and not self.tab.busy
            still = shell.connection.names == tuple(graphs) and self.tab.visit is shown
            if waiting and still and list(graphs) != ["demo"]:
                self.describe_graph()

        def failed(error: Exception) -> None:
            if shell.connection.names == tuple(graphs):
                shell.use(before)
            self.statusBar().clearMessage()
            self.tab.fail(error)

        def advance(progress: Progress) -> None:
            share = f" {progress.done / progress.total:.0%}" if progress.total else ""
            self._say(f"Opening {title}: {progress.stage}…{share}")

        self.tab.banner.say(None)
        self._say(f"Opening {title}…")
        self._opener.start(shell.on_graph(lambda graph, job: None), opened, failed, advance)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if files := [url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile()]:
            event.acceptProposedAction()
            if not self.tab.take_file(files[0]):
                self.keeper.open(files)

    def closeEvent(self, event: QCloseEvent) -> None:
        if writing := self.keeper.writes or self.case.busy:
            QTimer.singleShot(100, self, self.close)
        if writing or not (self._may_close() and self.case.close()):
            event.ignore()
            return
        for worker in self.findChildren(Worker):
            worker.drop()
        self.shell.connection.release()
        settings = self.shell.settings
        settings.setValue("geometry", self.saveGeometry())
        for key, splitter in self._splitters().items():
            settings.setValue(key, splitter.saveState())
        settings.sync()

    def _may_close(self) -> bool:
        choice = QMessageBox.StandardButton
        for visit in reversed(self.shell.history.unsaved()):
            tab = self.tabs[visit.kind]
            if visit is not self.tab.visit:
                self.go_to(visit)
            text = f"Save your changes to “{printable(tab.heading(visit.answer))}”?"
            box = QMessageBox(self)
            box.setTextFormat(Qt.TextFormat.PlainText)
            box.setText(text)
            box.setStandardButtons(choice.Save | choice.Discard | choice.Cancel)
            reply = box.exec()
            if reply == choice.Save:
                self.keeper.save(then=self.close)
            if reply != choice.Discard:
                return False
        return True

    def _lay_out(self) -> None:
        top = QHBoxLayout()
        top.setContentsMargins(8, 0, 10, 0)
        top.setSpacing(2)
        for name, arrow in (("Back", "←"), ("Forward", "→")):
            action = self.menus.actions[name]
            action.setIconText(arrow)
            action.setToolTip(f"{name} ({action.shortcut().toString()})")
            step = named(QToolButton(), name)
            step.setDefaultAction(action)
            top.addWidget(step)
        top.addWidget(self._bar, 1)
        top.addWidget(self.case.button)
        top.addSpacing(6)
        top.addWidget(self.sources)
        centre = QWidget()
        column = QVBoxLayout(centre)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addLayout(top)
        column.addWidget(self._stack, 1)
        self.setCentralWidget(centre)
        self.status.setAccessibleName("Status")
        self.status.setContentsMargins(8, 0, 8, 0)
        self.statusBar().addPermanentWidget(self.status)
        self.statusBar().setSizeGripEnabled(False)

    def _splitters(self) -> dict[str, QSplitter]:
        return {
            f"panels/{kind}-{place}": splitter
            for kind, tab in self.tabs.items()
            for place, splitter in enumerate(tab.findChildren(QSplitter))
        }

    def _restore_layout(self) -> None:
        settings = self.shell.settings
        self.resize(self.screen().availableSize().boundedTo(QSize(1360, 840)))
        if isinstance(geometry := settings.value("geometry"), QByteArray):
            self.restoreGeometry(geometry)
        for key, splitter in self._splitters().items():
            if isinstance(state := settings.value(key), QByteArray):
                splitter.restoreState(state)

    def _switch(self, place: int) -> None:
        self._stack.setCurrentIndex(place)
        if self.tab.visit in self.shell.history.visits:
            self.shell.history.current = self.tab.visit
        self._refresh()

    def _pass_on(
        self, kind: str, entities: list[str], labels: Mapping[str, str], extras: dict[str, Any]
    ) -> None:
        origin, history = self.tab.visit, self.shell.history
        tab = self.show_tab(kind)
        if origin and origin in history.visits:
            history.current = origin
            if origin.answer.labels.keys() & entities:  # They belong to the graph they came from.
                self.shell.use(origin.answer.graphs, origin.answer.scope.as_stored)
                followed = {"follow": origin.question.get("follow", [])}
                tab.form.set_question(followed | fields_of(origin.answer.scope))
        tab.receive(entities, labels, **extras)

    def _keep_focus(self, old: QWidget | None, new: QWidget | None) -> None:
        """When a control goes, Qt gives the keyboard to whichever was made next, such as Back."""
        if old and new and self.tab.isAncestorOf(old) and not (old.isVisible() and old.isEnabled()):
            self.tab.rest_focus()

    def _say(self, text: str) -> None:
        self.statusBar().showMessage(printable(text), _MESSAGE_MS)

    def _refresh(self) -> None:
        tab, visit = self.tab, self.tab.visit
        self.status.setText(tab.status)
        heading = printable(tab.heading(visit.answer)) + "[*] – " if visit else "[*]"
        self.setWindowTitle(f"{heading}RECAP")
        self.setWindowModified(bool(visit and visit.unsaved))
        self.menus.refresh()
