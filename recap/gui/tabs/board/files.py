"""Starting, saving, opening and recovering the case."""

import os
import re
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from recap.case.case import Case
from recap.case.drafts import Autosaver
from recap.errors import FileError
from recap.gui.shell import Shell
from recap.gui.worker import Worker

_Choice = QMessageBox.StandardButton


class CaseFiles(QObject):
    failed = Signal(object)
    recovered = Signal()

    def __init__(self, shell: Shell, parent: QWidget) -> None:
        super().__init__(parent)
        self._shell, self._desk, self._widget = shell, shell.desk, parent
        self._worker = Worker(self)

    @property
    def busy(self) -> bool:
        return self._worker.busy

    def recover(self) -> bool:
        """Goes on with a case that an earlier run left. False if it holds nothing to show."""
        desk = self._desk
        if saver := Autosaver.recover(desk.on_written):
            desk.take(saver, discard=True)
        if worth_showing := bool(desk.case.board or desk.case.summary):
            self.recovered.emit()
        return worth_showing

    def save(self, anew: bool = False, then: Callable[[], object] | None = None) -> None:
        saver = self._desk.saver
        file = "" if anew else saver.case.file
        if file:
            self._write(saver.flush, file, then)
        elif file := self.choose("Save the case", "Case (*.recap)"):
            self._write(lambda: saver.save_as(file), file, then)

    def replace(self, case: Case, then: Callable[[], object] | None = None) -> None:
        """With another case. Work that is only in a draft is offered for saving first."""
        desk, old = self._desk, self._desk.case
        discard = not old.file
        if (old.board or old.summary) and not old.file:
            reply = self._ask("This case has no file yet. Save it?", _Choice.Save)
            if reply == _Choice.Save:
                self.save(then=lambda: self.replace(case, then))
            if reply != _Choice.Discard:
                return
        elif old.file and not self.close():
            return
        desk.take(Autosaver(case, desk.on_written), discard)
        if then:
            then()

    def close(self) -> bool:
        """Writes what is left. False if that fails and the user would rather stay."""
        saver = self._desk.saver
        try:
            saver.flush()
        except FileError as error:
            kept = f"Your changes are in {saver.draft}, which the next start opens."
            lost = "Your latest changes would be lost."
            text = f"{error} {lost if saver.unsaved else kept}"
            leave = _Choice.Discard if saver.unsaved else _Choice.Ok
            if self._show(text, leave | _Choice.Cancel) != leave:
                return False
        return True

    def choose(self, title: str, kinds: str) -> str:
        settings, suffix = self._shell.settings, kinds[kinds.index("*") + 1 : kinds.index(")")]
        dialog = QFileDialog(self._widget, title, str(settings.value("folder", "")), kinds)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(suffix)
        name = re.sub(r"[^\w ,()-]+", " ", self._desk.case.title).strip()[:80]
        dialog.selectFile((name or "Case") + suffix)
        file = dialog.selectedFiles()[0] if dialog.exec() else ""
        dialog.deleteLater()
        if file:
            settings.setValue("folder", os.path.dirname(file))
        return file

    def _write(
        self, work: Callable[[], None], file: str, then: Callable[[], object] | None
    ) -> None:
        def done(_: None) -> None:
            self._desk.written.emit(None)
            self._shell.said.emit(f"Saved {Path(file).name}. From now on it is saved as you work.")
            if then:
                then()

        self._worker.start(lambda _: work(), done, self.failed.emit)

    def _ask(self, text: str, keep: _Choice) -> int:
        return self._show(text, keep | _Choice.Discard | _Choice.Cancel)

    def _show(self, text: str, buttons: _Choice) -> int:
        box = QMessageBox(self._widget)
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setText(text)
        box.setStandardButtons(buttons)
        return box.exec()
