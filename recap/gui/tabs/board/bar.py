"""The row above the board: the case's name, where it is saved, and what acts on all of it."""

import os
from collections.abc import Callable

from PySide6.QtWidgets import QLineEdit, QWidget

from recap.errors import FileError
from recap.gui.desk import Desk
from recap.gui.widgets import abreast, button, label, named
from recap.model.text import printable


class CaseBar(QWidget):
    """More buttons can be added to `row`."""

    def __init__(
        self, desk: Desk, save_as: Callable[[], object], ask_again: Callable[[], object]
    ) -> None:
        super().__init__()
        self._desk, self._failing = desk, False
        self.name = named(QLineEdit(placeholderText="Name this case"), "Name of the case")
        self.name.setMinimumWidth(260)
        self.where = label(role="muted")
        self.where.setMinimumWidth(40)
        self.again_button = button("Ask again", ask_again)
        self.again_button.setToolTip("Repeat the case's questions, and see what has changed")
        save = button("Save as…", save_as)
        self.row = abreast(self.name, self.where, None, save, self.again_button)
        self.row.setContentsMargins(0, 0, 0, 0)
        self.setLayout(self.row)
        self.name.textEdited.connect(self._rename)
        desk.written.connect(self._written)
        desk.replaced.connect(lambda: self._written(None))

    def present(self) -> None:
        case = self._desk.case
        if self.name.text() != case.title:
            self.name.setText(case.title)
        self.again_button.setEnabled(bool(case.questions))
        self.where.setText(self._saved())

    def _saved(self) -> str:
        case = self._desk.case
        if self._failing:
            return "Not saved"
        if self._desk.saver.unsaved:
            return "Saving…"
        if case.file:
            return f"Saved in {printable(os.path.basename(case.file))}"
        return "Saved as a draft" if case.board or case.questions else ""

    def _rename(self, text: str) -> None:
        self._desk.case.title = text

    def _written(self, error: FileError | None) -> None:
        self._failing = error is not None
        self.present()
