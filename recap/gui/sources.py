"""Choosing the graphs to ask."""

import os
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFileDialog, QMenu, QPushButton

from recap.gui.canvas.footer import tooltip
from recap.gui.endpoint_dialog import EndpointDialog
from recap.gui.shell import Shell
from recap.gui.state.connection import is_web_address, short_name
from recap.gui.table_opening import TableOpener
from recap.gui.widgets.basics import caption
from recap.sources.opening import profiles

_REMEMBERED = 8


class SourceChooser(QPushButton):
    chosen = Signal(object)
    file_wanted = Signal(bool)
    """True to add it to the present graphs."""

    def __init__(self, shell: Shell) -> None:
        super().__init__()
        self._shell = shell
        self.tables = TableOpener(shell, self)
        self.tables.chosen.connect(self.chosen)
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
        dialog.accepted.connect(lambda: self.take([dialog.graph], joined))
        dialog.open()

    def take(self, graphs: Sequence[str], joined: bool = False) -> None:
        present = self._shell.connection.names if joined else ()
        self.chosen.emit(list(dict.fromkeys([*present, *graphs])))

    def take_files(self, files: Sequence[str], joined: bool = False) -> None:
        """A table that is new to the window is previewed first."""
        present = self._shell.connection.names if joined else ()
        self.tables.offer(list(dict.fromkeys([*present, *map(os.path.abspath, files)])))

    def _open_folder(self, joined: bool) -> None:
        if folder := QFileDialog.getExistingDirectory(self, "Open a folder"):
            self.take_files([folder], joined)

    def _recent(self) -> list[str]:
        return str(self._shell.settings.value("recent", "")).splitlines()

    def _show(self) -> None:
        connection = self._shell.connection
        how = ", as stored" if self._shell.config.as_stored else ""
        self.setText(f"Graph: {caption(connection.title, 36)}{how}")
        self.setAccessibleName(f"Graph: {connection.title}{how}")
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
        menu.addAction("&Table columns…").triggered.connect(lambda: self.tables.ask(present))
        stored = menu.addAction("Take triples as &stored")
        stored.setCheckable(True)
        stored.setChecked(self._shell.config.as_stored)
        stored.triggered.connect(self._read_as_stored)

    def _read_as_stored(self, as_stored: bool) -> None:
        names = self._shell.connection.names
        self._shell.use(names, as_stored)
        self.take(names)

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
        menu.addAction("Open a f&older…").triggered.connect(lambda: self._open_folder(joined))
        menu.addAction("Add an &endpoint…").triggered.connect(lambda: self.add_endpoint(joined))

    def _toggle(self, graph: str, joined: bool, _: bool = False) -> None:
        present = self._shell.connection.names
        if joined and graph in present:
            self.take([other for other in present if other != graph] or present)
        else:
            self.take([graph], joined)
