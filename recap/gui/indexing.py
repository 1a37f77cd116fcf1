"""Copying an endpoint's names, with progress and a way to stop."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLabel, QProgressBar, QVBoxLayout, QWidget

from recap.gui.shell import Shell
from recap.gui.state.notices import error_text
from recap.gui.widgets import named
from recap.gui.worker import Worker
from recap.model.text import counted
from recap.run import Progress


class IndexDialog(QDialog):
    """The window stays usable meanwhile. Closing this stops the work, and keeps what was read."""

    def __init__(self, shell: Shell, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Index the names")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(420)
        self._shell, self._worker = shell, Worker(self)
        self.status = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self._bar = named(QProgressBar(), "Names read")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self.again = buttons.addButton("Start &afresh", QDialogButtonBox.ButtonRole.ResetRole)
        self.again.clicked.connect(lambda: self._start(fresh=True))
        buttons.rejected.connect(self.reject)
        self.finished.connect(self._worker.drop)
        layout = QVBoxLayout(self)
        for widget in (self.status, self._bar, buttons):
            layout.addWidget(widget)
        self._start(fresh=False)

    def _start(self, *, fresh: bool) -> None:
        title = self._shell.connection.title
        self.status.setText(f"Copying the names of {title}. You can close this and go on later.")
        self.again.setEnabled(False)
        self._bar.setRange(0, 0)
        self._bar.show()
        work = self._shell.on_graph(
            lambda graph, job: graph.index(
                fresh=fresh, cancel=job.cancel, on_progress=job.on_progress
            )
        )
        self._worker.start(work, self._done, lambda error: self._end(error_text(error)), self._show)

    def _show(self, progress: Progress) -> None:
        self._bar.setRange(0, progress.total)
        self._bar.setValue(progress.done)

    def _done(self, names: int) -> None:
        none = "There are no names to copy: this graph is read whole, or has none."
        self._end(f"The index holds {counted(names, 'name')}." if names else none)

    def _end(self, text: str) -> None:
        self.status.setText(text)
        self.again.setEnabled(True)
        self._bar.hide()
