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
from recap.sources.folding import fold

_PAUSE_MS = 180
_SLOW_MS = 300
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
        self.setMinimumWidth(110)
        self.lookup: Callable[[str], Callable[[Graph, Job], Matches] | None] = _by_name
        self._shell = shell
        self._entity = ""
        self.match: Match | None = None
        self._matches: Sequence[Match] = ()
        self._worker = Worker(self)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self.suggest)
        self._slow = QTimer(self, singleShot=True, interval=_SLOW_MS)
        self._slow.timeout.connect(self._show_search)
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
        self._slow.stop()
        self._worker.drop()
        self.popup.hide()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        suggesting = self.popup.isVisible()
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            if self._selected():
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
        if self._selected():  # Tab picks, too.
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
        self._slow.stop()
        self.popup.clearSelection()
        if self.popup.isVisible():
            self._show_search()
        self._pause.start()

    def suggest(self) -> None:
        if find := self.lookup(self.text().strip()):
            work = self._shell.on_graph(find)
            self._worker.start(work, self._offer, lambda error: self._fail(error_text(error)))
            self._slow.start()
        else:
            self.settle()

    def _show_search(self) -> None:
        """Earlier suggestions stay only as far as they fit what is typed now."""
        if self.hasFocus():
            text = self.text().strip()
            fitting = [m for m in self._matches if fold(text) in fold(m.label)]
            kept = fitting[: _SUGGESTIONS - 1] if self.popup.isVisible() else []
            self._list(kept, Item("", f"Searching for “{text}”…"))

    def _list(self, matches: Sequence[Match], *last: Item) -> None:
        chosen = self._selected()
        self._matches = matches
        self._rows.show([(item,) for item in (*map(match_item, matches), *last)])
        box = self.rect()
        box.setWidth(max(box.width(), 420))
        self._completer.complete(box)
        row = matches.index(chosen) if chosen in matches else -1
        self.popup.setCurrentIndex(self.popup.model().index(row, 0))

    def _selected(self) -> Match | None:
        rows = [index.row() for index in self.popup.selectedIndexes()]
        offered = self.popup.isVisible() and rows and rows[0] < len(self._matches)
        return self._matches[rows[0]] if offered else None

    def _fail(self, why: str) -> None:
        self._slow.stop()
        self.popup.hide()
        self._shell.said.emit(f"Names could not be looked up. {why}")

    def _offer(self, found: Matches) -> None:
        self._slow.stop()
        if not (found.matches or found.complete):
            self._fail(found.completeness.worded(NO_CONTROLS).warnings[0])
        elif found.matches and self.hasFocus():
            self._list(found.matches)
        else:
            self.popup.hide()
        if found.complete and found.text and not found.matches:
            self._shell.said.emit(f"No suggestions for “{found.text}”.")

    def _pick(self, index: QModelIndex) -> None:
        if index.row() >= len(self._matches):
            return
        match = self._matches[index.row()]
        self.set_value(match.entity, {match.entity: match.label})
        self.match = match
        self.setToolTip(tooltip([*match_item(match), match.entity]))
        self.picked.emit()
