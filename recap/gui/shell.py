"""What the tabs share: the source, the history, and a way to reach each other."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from textwrap import fill
from typing import Any, TypeVar, cast

from msgspec import structs
from PySide6.QtCore import QObject, QSettings, Qt, Signal
from PySide6.QtWidgets import QInputDialog, QLabel, QWidget

from recap.api.graph import Graph
from recap.api.settings import CONTACT_QUESTION, needing_contact, save_contact
from recap.config import Config, config_folder
from recap.errors import RecapError
from recap.gui.desk import Desk
from recap.gui.state.connection import Connection, Setup, short_name
from recap.gui.state.history import History
from recap.gui.state.job import Job
from recap.sources.column_choices import TableOptions, UnclearLayoutError

T = TypeVar("T")


class Shell(QObject):
    source_changed = Signal()
    asked = Signal(str, object, object, object)
    end_chosen = Signal(int, str, str)
    """An entity is to be the first (0) or second (1) of the next explanation: place, IRI, name."""
    said = Signal(str)
    """A passing message for the status line."""
    columns_wanted = Signal(object)
    """These graphs cannot be opened until the user says how to read a table."""

    def __init__(self, graphs: Sequence[str], setup: Setup, parent: QObject) -> None:
        super().__init__(parent)
        self.setup = setup
        self._contact_asked = False
        self._unclear: Connection | None = None
        self.history = History()
        self.desk = Desk(self)
        self.desk.said.connect(self.said)
        self.connection = Connection(graphs, setup)
        self.settings = QSettings(
            str(config_folder() / "window.ini"), QSettings.Format.IniFormat, self
        )

    @property
    def config(self) -> Config:
        return self.setup.config

    def reconfigure(self, **settings: Any) -> None:
        """For graphs that are opened from now on."""
        changed = replace(self.setup, config=structs.replace(self.config, **settings))
        self.setup = self.connection.setup = changed

    def reopen(self, setup: Setup) -> None:
        """The present graphs, under other settings."""
        self.setup, names = setup, self.connection.names
        self.connection.release()
        self.connection = Connection(names, setup)
        self.source_changed.emit()

    def ask_for_contact(self, graphs: Sequence[str]) -> None:
        """Once, before the first request to a public service that wants a contact."""
        if self._contact_asked or not (graph := needing_contact(graphs, self.config)):
            return
        self._contact_asked = True
        question = fill(f"{short_name(graph)} {CONTACT_QUESTION}", 70)
        dialog = QInputDialog(cast(QWidget, self.parent()))
        dialog.setWindowTitle("Your contact")
        dialog.setLabelText(f"{question}\n\nYour e-mail address or web page:")
        dialog.setCancelButtonText("Go on without")
        for text in dialog.findChildren(QLabel):
            text.setTextFormat(Qt.TextFormat.PlainText)
        if dialog.exec() and (contact := dialog.textValue().strip()):
            self.reconfigure(endpoints=structs.replace(self.config.endpoints, contact=contact))
            try:
                save_contact(contact, self.setup.config_file)
            except RecapError as error:
                self.said.emit(f"The contact is kept only until RECAP closes. {error}")

    def use(self, graphs: Sequence[str], as_stored: bool | None = None) -> None:
        """Makes these the source of the next question. Nothing is read yet."""
        otherwise = as_stored not in (None, self.config.as_stored)
        if graphs and (otherwise or tuple(graphs) != self.connection.names):
            if otherwise:
                config = structs.replace(self.config, as_stored=as_stored)
                self.setup = replace(self.setup, config=config)
            self.connection.release()
            self.connection = Connection(graphs, self.setup)
            self.source_changed.emit()

    def read_tables(self, choices: Mapping[str, TableOptions]) -> None:
        """By file or folder. If the present source has one of them, it is read again."""
        self.setup = replace(self.setup, tables={**self.setup.tables, **choices})
        if choices.keys() & (names := self.connection.names):
            self.connection.release()
            self.connection = Connection(names, self.setup)
            self.source_changed.emit()

    def on_graph(self, work: Callable[[Graph, Job], T]) -> Callable[[Job], T]:
        """`work` on the present source, as a job for a `Worker`."""
        connection = self.connection
        connection.wanted = True
        self.ask_for_contact(connection.names)

        def run(job: Job) -> T:
            job.timeout = self.setup.timeout
            try:
                with connection.use(job) as graph:
                    return work(graph, job)
            except UnclearLayoutError:
                if self._unclear is not connection:  # Once, and not at each key that is typed.
                    self._unclear = connection
                    self.columns_wanted.emit(connection.names)
                raise

        return run

    def ask(
        self,
        kind: str,
        entities: Sequence[str],
        labels: Mapping[str, str] | None = None,
        **extras: Any,
    ) -> None:
        """Shows the tab of this kind and calls its `receive`."""
        self.asked.emit(kind, list(entities), labels or {}, extras)
