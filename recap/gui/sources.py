"""Choosing the graphs to ask."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QDialog, QHBoxLayout, QLineEdit, QMenu, QPushButton, QVBoxLayout

from recap.api.graph import open_graph
from recap.errors import UsageError
from recap.gui.canvas.footer import tooltip
from recap.gui.shell import Shell
from recap.gui.state.connection import is_web_address, short_name
from recap.gui.state.job import Job
from recap.gui.state.notices import Notice, error_text, told
from recap.gui.widgets.banner import Banner
from recap.gui.widgets.basics import button, caption, label, named
from recap.gui.worker import Worker
from recap.sources.opening import profiles

_REMEMBERED = 8
_TEST_SECONDS = 20


class SourceChooser(QPushButton):
    chosen = Signal(object)
    file_wanted = Signal(bool)
    """True to add it to the present graphs."""

    def __init__(self, shell: Shell) -> None:
        super().__init__()
        self._shell = shell
        self.choices = QMenu("&Graph", self)
        self.choices.aboutToShow.connect(self._fill)
        self.setMenu(self.choices)
        self.setProperty("chooser", True)
        shell.source_changed.connect(self._show)
        self._show()
        self._fill()

    def remember(self, graphs: Sequence[str]) -> None:
        own = [graph for graph in graphs if graph not in profiles(self._shell.config)]
        recent = list(dict.fromkeys([*own, *self._recent()]))[:_REMEMBERED]
        self._shell.settings.setValue("recent", "\n".join(recent))

    def add_endpoint(self, joined: bool = False) -> None:
        dialog = EndpointDialog(self._shell, self)
        dialog.accepted.connect(lambda: self.take([dialog.address.text().strip()], joined))
        dialog.open()

    def take(self, graphs: Sequence[str], joined: bool = False) -> None:
        present = self._shell.connection.names if joined else ()
        self.chosen.emit(list(dict.fromkeys([*present, *graphs])))

    def _recent(self) -> list[str]:
        return str(self._shell.settings.value("recent", "")).splitlines()

    def _show(self) -> None:
        connection = self._shell.connection
        self.setText(f"Graph: {caption(connection.title, 36)}")
        self.setAccessibleName(f"Graph: {connection.title}")
        self.setToolTip(tooltip(connection.names))

    def _fill(self) -> None:
        menu, present = self.choices, self._shell.connection.names
        for old in menu.findChildren(QMenu):
            old.deleteLater()
        menu.clear()
        known = list(dict.fromkeys([*profiles(self._shell.config), *self._recent(), *present]))
        self._list(menu, known, False)
        menu.addSeparator()
        self._list(menu.addMenu("&Combine with"), known, True)

    def _list(self, menu: QMenu, known: list[str], joined: bool) -> None:
        present = self._shell.connection.names
        names = [short_name(graph) for graph in known]
        for graph, name in zip(known, names, strict=True):
            if names.count(name) > 1:
                name = graph if is_web_address(graph) else str(Path(*Path(graph).parts[-2:]))
            action = menu.addAction(caption(name))
            action.setCheckable(True)
            action.setChecked(graph in present)
            action.triggered.connect(partial(self._toggle, graph, joined))
        menu.addSeparator()
        menu.addAction("Open a &file…").triggered.connect(lambda: self.file_wanted.emit(joined))
        menu.addAction("Add an &endpoint…").triggered.connect(lambda: self.add_endpoint(joined))

    def _toggle(self, graph: str, joined: bool, _: bool = False) -> None:
        present = self._shell.connection.names
        if joined and graph in present:
            self.take([other for other in present if other != graph] or present)
        else:
            self.take([graph], joined)


class EndpointDialog(QDialog):
    def __init__(self, shell: Shell, parent: QPushButton) -> None:
        super().__init__(parent)
        self.setWindowTitle("Add an endpoint")
        self.setMinimumWidth(540)
        self._setup = shell.setup
        self._worker = Worker(self)
        self.address = named(QLineEdit(), "Address of the SPARQL endpoint")
        self.address.setPlaceholderText("https://example.org/sparql")
        self.address.textChanged.connect(self._edited)
        self.banner = Banner()
        self.test_button = button("Test connection", self._test)
        self.add_button = button("Add", partial(self._test, True), primary=True)
        self.add_button.setDefault(True)
        row = QHBoxLayout()
        row.addWidget(self.test_button)
        row.addStretch()
        row.addWidget(button("Cancel", self.reject))
        row.addWidget(self.add_button)
        column = QVBoxLayout(self)
        column.addWidget(label("Address of the SPARQL endpoint", "heading"))
        column.addWidget(self.address)
        column.addWidget(label("One that needs a login takes a profile in the config.", "muted"))
        column.addWidget(self.banner)
        column.addStretch()
        column.addLayout(row)
        self.finished.connect(self._worker.drop)
        self._edited()

    def _edited(self) -> None:
        self._worker.drop()
        self.banner.say(None)
        for action in (self.test_button, self.add_button):
            action.setEnabled(bool(self.address.text().strip()))

    def _test(self, then_add: bool = False) -> None:
        url, config = self.address.text().strip(), self._setup.config

        def work(job: Job) -> str:
            if not is_web_address(url):
                raise UsageError("An endpoint's address starts with http:// or https://.")
            job.timeout = _TEST_SECONDS
            with open_graph(url, config=config, cache=False) as graph:
                # Any read shows that it speaks SPARQL, and every endpoint can do this one.
                graph.labels(["http://www.w3.org/2002/07/owl#Thing"], **job.options)
            return "The endpoint answers SPARQL queries."

        def done(text: str) -> None:
            self.banner.say(Notice(told([text])))
            if then_add:
                self.accept()

        self.banner.say(Notice("Connecting…"))
        self._worker.start(
            work, done, lambda error: self.banner.say(Notice(error_text(error), tone="failure"))
        )
