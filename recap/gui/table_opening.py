"""When the preview of tables is shown, and what becomes of the choices made in it."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from recap.errors import FileError, RecapError
from recap.export.writing import write_atomically
from recap.gui.shell import Shell
from recap.gui.state.job import Job
from recap.gui.worker import Worker
from recap.run import Run
from recap.sources.column_choices import TableOptions, UnclearLayoutError
from recap.sources.remembered import is_remembered, remembered_file, with_entry

if TYPE_CHECKING:
    from recap.api.table_preview import Preview
    from recap.gui.table_dialog import TableDialog


class TableOpener(QObject):
    """`chosen` gives the graphs to open."""

    chosen = Signal(object)

    def __init__(self, shell: Shell, parent: QWidget) -> None:
        super().__init__(parent)
        self.dialog: TableDialog | None = None
        self._shell, self._parent, self._worker = shell, parent, Worker(self)
        shell.columns_wanted.connect(self.ask)

    def offer(self, graphs: Sequence[str]) -> None:
        """Opens them, by way of the preview if a table among them has not had one."""
        present = self._shell.connection.names
        if all(is_remembered(graph) or graph in present for graph in graphs):
            self.chosen.emit(list(graphs))
        else:
            self._preview(graphs, lambda: self.chosen.emit(list(graphs)))

    def ask(self, graphs: Sequence[str]) -> None:
        none = "No table was opened as a file or a folder, so there are no columns to choose."
        self._preview(graphs, lambda: self._shell.said.emit(none))

    def _preview(self, graphs: Sequence[str], otherwise: Callable[[], None]) -> None:
        from recap.api.table_preview import preview_tables

        setup = self._shell.setup

        def look(job: Job) -> "tuple[TableOptions, Preview]":
            options, run = setup.tables_of(graphs), Run(None, job.cancel)
            with suppress(UnclearLayoutError):  # Its headings have changed since.
                return options, preview_tables(graphs, options, setup.config, run)
            return TableOptions(), preview_tables(graphs, TableOptions(), setup.config, run)

        def show(found: "tuple[TableOptions, Preview]") -> None:
            if found[1].tables:
                self._show(graphs, *found)
            else:
                otherwise()

        if self.dialog is None:
            # What is wrong with a file is told when it is opened in earnest.
            self._worker.start(look, show, lambda _: otherwise())

    def _show(self, graphs: Sequence[str], options: TableOptions, first: "Preview") -> None:
        from recap.gui.table_dialog import TableDialog

        self.dialog = TableDialog(graphs, options, first, self._shell.config, self._parent)
        self.dialog.finished.connect(partial(self._finish, graphs, self.dialog))
        self.dialog.open()

    def _finish(self, graphs: Sequence[str], dialog: "TableDialog", accepted: int) -> None:
        self.dialog = None
        dialog.deleteLater()
        if not accepted:
            return
        homes = dict.fromkeys(draft.sample.graph for draft in dialog.drafts.tables)
        choices = {graph: dialog.drafts.options(graph) for graph in homes}
        self._shell.read_tables(dict.fromkeys(graphs, TableOptions()) | choices)
        self.chosen.emit(list(graphs))
        try:
            _remember(choices)
        except RecapError as error:
            self._shell.said.emit(f"The columns are kept only until RECAP closes. {error}")


def _remember(choices: dict[str, TableOptions]) -> None:
    file = remembered_file()
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FileError(f"Cannot make {file.parent}: {error.strerror}.") from error
    for graph, options in choices.items():
        write_atomically(file, [with_entry(graph, options)])
