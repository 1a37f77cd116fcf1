"""A name field that completes as you type."""

from collections.abc import Callable, Mapping, Sequence

from PySide6.QtCore import QModelIndex, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCompleter, QLineEdit, QListView

from recap.api.graph import Graph
from recap.export.report import Item
from recap.gui.canvas.footer import tooltip
from recap.gui.shell import Shell
from recap.gui.state.job import Job
from recap.gui.state.notices import NO_CONTROLS, error_text
from recap.gui.theme import set_look
from recap.gui.widgets.basics import named
from recap.gui.widgets.rows import Rows, TwoLines
from recap.gui.worker import Worker
from recap.model.entities import Match, Matches
from recap.model.text import printable

_PAUSE_MS = 180
_SUGGESTIONS = 8


def match_item(match: Match) -> Item:
    """With what tells it from its namesakes."""
    detail = " · ".join(filter(None, (match.type, match.description)))
    return Item(match.label, detail or match.entity)


def _by_name(text: str) -> Callable[[Graph, Job], Matches] | None:
    if len(text) < 2 and text.isascii():
        return None
    return lambda graph, job: graph.search(text, top=_SUGGESTIONS, **job.options)


class EntityField(QLineEdit):
    """`value()` is the IRI of the entity picked, or else the text as typed."""

    picked = Signal()
    submitted = Signal()

    def __init__(self, shell: Shell, name: str, placeholder: str = "") -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setPlaceholderText(placeholder or name)
        self.setAcceptDrops(False)  # Dropped files are for the window.
        self.setMinimumWidth(130)
        self.lookup: Callable[[str], Callable[[Graph, Job], Matches] | None] = _by_name
        self._shell = shell
        self._entity = ""
        self.match: Match | None = None
        self._matches: Sequence[Match] = ()
        self._worker = Worker(self)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self.suggest)
        self._rows = Rows([name], self)
        self.popup = named(QListView(), f"Suggestions for {name}")
        self.popup.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._completer = QCompleter(self._rows, self)
        self._completer.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self._completer.setMaxVisibleItems(_SUGGESTIONS)
        self._completer.setWidget(self)
        self._completer.setPopup(self.popup)
        self.popup.setItemDelegate(TwoLines(self.popup))
        self.popup.clicked.connect(self._pick)
        self.textEdited.connect(self._edited)
        shell.source_changed.connect(self._forget)

    def value(self) -> str:
        return self._entity or self.text().strip()

    def labels(self) -> dict[str, str]:
        return {self._entity: self.text()} if self._entity else {}

    def set_value(self, value: str, labels: Mapping[str, str] | None = None) -> None:
        """Shows the label of `value`, if it has one in `labels`."""
        name = (labels or {}).get(value, "")
        self.setText(printable(name or value))
        self.setCursorPosition(0)
        self._stand_for(value if name else "")
        self.settle()

    def show_names(self, labels: Mapping[str, str]) -> None:
        if not self._entity and self.value() in labels:
            self.set_value(self.value(), labels)

    def settle(self) -> None:
        """Stops suggesting."""
        self._pause.stop()
        self._worker.drop()
        self.popup.hide()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        suggesting = self.popup.isVisible()
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            if suggesting and self.popup.selectedIndexes():
                self._pick(self.popup.selectedIndexes()[0])
            else:
                self.settle()
                self.submitted.emit()
            event.accept()
        elif event.key() == Qt.Key.Key_Down and not suggesting:
            self.suggest()
        else:
            super().keyPressEvent(event)

    def focusNextPrevChild(self, forward: bool) -> bool:
        if self.popup.isVisible() and self.popup.selectedIndexes():  # Tab picks, too.
            self._pick(self.popup.selectedIndexes()[0])
        return super().focusNextPrevChild(forward)

    def _stand_for(self, entity: str) -> None:
        self._entity, self.match = entity, None
        self.setToolTip(tooltip([entity] if entity else []))
        if self.property("invalid"):
            set_look(self, invalid=False)

    def _forget(self) -> None:
        """Another graph has other IRIs, but may know the name."""
        self._stand_for("")
        self.settle()

    def _edited(self) -> None:
        self._stand_for("")
        self._worker.drop()
        self.popup.clearSelection()
        self._pause.start()

    def suggest(self) -> None:
        if find := self.lookup(self.text().strip()):
            work = self._shell.on_graph(find)
            self._worker.start(work, self._offer, lambda error: self._fail(error_text(error)))
        else:
            self.popup.hide()

    def _fail(self, why: str) -> None:
        self.popup.hide()
        self._shell.said.emit(f"Names could not be looked up. {why}")

    def _offer(self, found: Matches) -> None:
        self._matches = found.matches
        self._rows.show([(match_item(match),) for match in found.matches])
        if not (found.matches or found.complete):
            self._fail(found.completeness.worded(NO_CONTROLS).warnings[0])
        elif found.matches and self.hasFocus():
            box = self.rect()
            box.setWidth(max(box.width(), 420))
            self._completer.complete(box)
            self.popup.setCurrentIndex(QModelIndex())
        else:
            self.popup.hide()
        if found.complete and found.text and not found.matches:
            self._shell.said.emit(f"No suggestions for “{found.text}”.")

    def _pick(self, index: QModelIndex) -> None:
        match = self._matches[index.row()]
        self.set_value(match.entity, {match.entity: match.label})
        self.match = match
        self.setToolTip(tooltip([*match_item(match), match.entity]))
        self.picked.emit()
