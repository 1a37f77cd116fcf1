"""Exporting the report of the case."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QUrl
from PySide6.QtGui import QDesktopServices

from recap.api.reports import write_report
from recap.gui.state.notices import Notice
from recap.gui.tabs.board.tab import BoardTab
from recap.gui.widgets import button
from recap.gui.worker import Worker

_KINDS = "PDF (*.pdf);;Web page (*.html)"


class Reporting(QObject):
    """Puts its `button` on the tab."""

    def __init__(self, tab: BoardTab) -> None:
        super().__init__(tab)
        self._tab, self._worker = tab, Worker(self)
        self.button = button("Export report…", self.export, primary=True)
        self.button.setToolTip("The picture, findings, notes and sources, as PDF or a web page")
        tab.bar.row.addWidget(self.button)

    @property
    def busy(self) -> bool:
        return self._worker.busy

    @property
    def possible(self) -> bool:
        case = self._tab.desk.case
        return bool(case.board or case.questions) and not self.busy

    def export(self) -> None:
        tab = self._tab
        if not (file := tab.files.choose("Export the report", _KINDS)):
            return
        contents, own = tab.desk.case.state.contents, tab.desk.case.file
        tab.banner.say(Notice(f"Writing {Path(file).name}…"))
        self._worker.start(
            lambda _: write_report(contents, file, own), partial(self._done, file), self._failed
        )
        tab.changed.emit()

    def _done(self, file: str, notes: tuple[str, ...]) -> None:
        show = partial(QDesktopServices.openUrl, QUrl.fromLocalFile(file))
        text = " ".join([f"Exported {file}.", *notes])
        self._tab.banner.say(Notice(text, {"Open it": show}, "partial" if notes else "info"))
        self._tab.changed.emit()

    def _failed(self, error: Exception) -> None:
        self._tab.fail(error)
        self._tab.changed.emit()
