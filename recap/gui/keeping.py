"""Opening, saving and exporting."""

import os
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QFileDialog

from recap.case.case import Case, opened
from recap.case.file import is_case
from recap.errors import FileError, RecapError
from recap.export import writing
from recap.export.saved import Work, load_work
from recap.gui.case_menu import CaseMenu
from recap.gui.frame import Frame
from recap.gui.state.history import Visit
from recap.gui.tabs.base import QuestionTab
from recap.gui.worker import Worker

EXPORTS = {
    "png": "Picture (*.png)",
    "svg": "Vector picture (*.svg)",
    "html": "Web report (*.html)",
    "csv": "Table (*.csv)",
    "xlsx": "Excel workbook (*.xlsx)",
    "json": "JSON (*.json)",
    "turtle": "Turtle (*.ttl)",
    "jsonld": "JSON-LD (*.jsonld)",
    "graphml": "GraphML (*.graphml)",
    "text": "Text (*.txt)",
}
_SAVED = "Saved work (*.recap)"


class Keeper(QObject):
    """Acts on the window's current tab."""

    def __init__(self, window: Frame, case: CaseMenu) -> None:
        super().__init__(window)
        self._window, self._shell = window, window.shell
        self._case, self._reader = case, Worker(self)
        self._shell.desk.work_wanted.connect(self._reopen)
        self.writes = 0
        """How many files are being written."""

    def choose_and_open(self, joined: bool = False) -> None:
        kinds = f"Graphs and saved work (*);;{_SAVED}"
        files, _ = QFileDialog.getOpenFileNames(self._window, "Open", self._folder(), kinds)
        if files:
            self._shell.settings.setValue("folder", os.path.dirname(files[0]))
            self.open(files, joined)

    def open(self, files: Sequence[str], joined: bool = False) -> None:
        """Saved work, or else graph files, of which several make a union."""
        saved = [file for file in files if file.lower().endswith(".recap")]
        if not saved:
            self._window.sources.take_files(files, joined)
            return
        self._shell.said.emit(f"Opening {Path(saved[0]).name}…")
        self._reader.start(
            lambda _: opened(saved[0]) if is_case(saved[0]) else load_work(saved[0]),
            lambda it: self._case.open(it) if isinstance(it, Case) else self._reopen(it, saved[0]),
            lambda error: self._fail(self._window.tab, error),
        )

    def save(self, anew: bool = False, then: Callable[[], object] | None = None) -> None:
        visit = self._window.tab.visit
        if self._window.tab is self._case.tab:
            self._case.tab.files.save(anew, then)
        elif visit and (file := ("" if anew else visit.file) or self._choose("Save", _SAVED)):
            self.write(file, "recap", then)

    def export(self, form: str) -> None:
        if self._window.tab.visit and (file := self._choose("Export", EXPORTS[form])):
            self.write(file, writing.EXTENSIONS.get(Path(file).suffix.lower(), form))

    def write(self, file: str, form: str = "", then: Callable[[], object] | None = None) -> None:
        """The current answer, in the format that the extension names unless `form` does."""
        tab = self._window.tab
        if (visit := tab.visit) is None:
            return
        try:
            form = form or writing.format_of(file)
            work = self._writer(tab, visit, file, form)
        except RecapError as error:
            tab.fail(error)
            return
        was_unsaved = visit.unsaved
        if form == "recap":  # Now, so that a change made during the write counts as unsaved.
            visit.unsaved = False

        def done(_: None) -> None:
            self.writes -= 1
            if form == "recap":
                visit.file = file
            tab.changed.emit()
            self._shell.said.emit(f"{'Saved' if form == 'recap' else 'Exported'} {file}")
            if then:
                then()

        def failed(error: Exception) -> None:
            self.writes -= 1
            visit.unsaved |= was_unsaved
            self._fail(tab, error)

        self.writes += 1
        self._shell.said.emit(f"Writing {file}…")
        Worker(self).start(lambda _: work(), done, failed)

    def _fail(self, tab: QuestionTab[Any], error: Exception) -> None:
        self._window.statusBar().clearMessage()  # It still says that the work is under way.
        tab.fail(error)

    def _writer(
        self, tab: QuestionTab[Any], visit: Visit, file: str, form: str
    ) -> Callable[[], None]:
        graphs = {*visit.answer.graphs, *self._shell.connection.names}
        if os.path.exists(file) and any(
            os.path.isfile(g) and Path(g).samefile(file) for g in graphs
        ):
            raise FileError(f"{file} is the graph itself. Choose another name.")
        if form == "recap" and form in tab.formats:
            tab.remember()
            work = Work(visit.answer, {"question": visit.question, "view": visit.view})
            return lambda: writing.save_work(work, file)
        pieces = tab.exporter(visit.answer, form)
        return lambda: writing.write_atomically(file, pieces())

    def _reopen(self, work: Work, file: str = "") -> None:
        """With no file, it is the answer to a question of the case."""
        answer = work.answer
        if (tab := self._window.tabs.get(answer.kind)) is None:
            why = f"{file} holds an answer to `recap {answer.kind}`. Read it with `recap show`."
            why = why if file else "No tab shows such an answer. Add it to the board instead."
            self._window.tab.fail(FileError(why))
            return
        question, view = work.window.get("question"), work.window.get("view")
        tab.form.set_question(own := tab.question_of(answer))  # For what the file lacks.
        question = question if isinstance(question, dict) else own
        view = view if isinstance(view, dict) else {}
        origin = f"from {Path(file).name or 'the case'}"
        visit = Visit(answer.kind, question, answer, view, origin, file)
        self._shell.history.add(visit)
        self._window.go_to(visit)

    def _folder(self) -> str:
        return str(self._shell.settings.value("folder", ""))

    def _choose(self, title: str, kind: str) -> str:
        tab, suffix = self._window.tab, kind[kind.index("*") + 1 : -1]
        name = re.sub(r"[^\w ,()-]+", " ", tab.heading(tab.answer)).strip()[:80]
        dialog = QFileDialog(self._window, title, self._folder(), kind)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(suffix)
        dialog.selectFile(name + suffix)
        file = dialog.selectedFiles()[0] if dialog.exec() else ""
        dialog.deleteLater()
        if file:
            self._shell.settings.setValue("folder", os.path.dirname(file))
        return file
