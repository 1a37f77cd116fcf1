"""What the tabs share: the source, the history, and a way to reach each other."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QSettings, Signal

from recap.api.graph import Graph
from recap.config import config_folder
from recap.gui.state.connection import Connection, Setup
from recap.gui.state.history import History
from recap.gui.state.job import Job

T = TypeVar("T")


class Shell(QObject):
    source_changed = Signal()
    asked = Signal(str, object, object, object)
    end_chosen = Signal(int, str, str)
    """An entity is to be the first (0) or second (1) of the next explanation: place, IRI, name."""
    said = Signal(str)
    """A passing message for the status line."""

    def __init__(self, graphs: Sequence[str], setup: Setup, parent: QObject) -> None:
        super().__init__(parent)
        self.setup = setup
        self.config = setup.config
        self.history = History()
        self.connection = Connection(graphs, setup)
        self.settings = QSettings(
            str(config_folder() / "window.ini"), QSettings.Format.IniFormat, self
        )

    def use(self, graphs: Sequence[str]) -> None:
        """Makes these the source of the next question. Nothing is read yet."""
        if graphs and tuple(graphs) != self.connection.names:
            self.connection.release()
            self.connection = Connection(graphs, self.setup)
            self.source_changed.emit()

    def on_graph(self, work: Callable[[Graph, Job], T]) -> Callable[[Job], T]:
        """`work` on the present source, as a job for a `Worker`."""
        connection = self.connection
        connection.wanted = True

        def run(job: Job) -> T:
            job.timeout = self.setup.timeout
            with connection.use(job) as graph:
                return work(graph, job)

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
