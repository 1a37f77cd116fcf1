"""Read-only tables and lists, which ask only for the rows in sight."""

from collections.abc import Callable, Iterable, Sequence

from PySide6.QtCore import (
    QItemSelection,
    QItemSelectionModel,
    Qt,
    Signal,
)
from PySide6.QtGui import QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import (
    QHeaderView,
    QListView,
    QTableView,
)

from recap.export.report import Item
from recap.gui.widgets.basics import copy_text
from recap.gui.widgets.rows import DETAIL, Row, Rows, TwoLines, cell_text

_MOST_WRAPPED = 50_000
_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)


class TableView(QTableView):
    """Column `stretch` takes the spare width. With `two_lines`, a cell may be an `Item`.

    `chosen(row)` follows the selection, with -1 for none; `opened(row)` is a double click or
    Enter; `rows.ticked(row, on)` and `rows.ticks` tell of the boxes. Ctrl+C copies.
    """

    chosen = Signal(int)
    opened = Signal(int)

    def __init__(
        self,
        name: str,
        columns: Sequence[str],
        *,
        stretch: int = 0,
        two_lines: bool = False,
        tickable: bool = False,
    ) -> None:
        super().__init__()
        self.rows = Rows(columns, self, tickable)
        self._stretch = stretch
        self._fitted: set[int] = set()
        self.setModel(self.rows)
        self.setAccessibleName(name)
        self._two_lines, self._lines = two_lines, TwoLines(self)
        self.setItemDelegate(self._lines)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        side, top = self.verticalHeader(), self.horizontalHeader()
        side.hide()
        side.setDefaultSectionSize(self.fontMetrics().height() * (1 + two_lines) + 8)
        top.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        top.setHighlightSections(False)
        top.setSectionsClickable(False)
        top.setResizeContentsPrecision(12)
        top.setSectionResizeMode(stretch, QHeaderView.ResizeMode.Stretch)
        top.sectionResized.connect(lambda: self._fit_rows())
        self.verticalScrollBar().valueChanged.connect(lambda: self._fit_rows())
        self.doubleClicked.connect(lambda index: self.opened.emit(index.row()))

    def set_rows(self, rows: Sequence[Row], ticks: Iterable[int] = ()) -> None:
        """`rows` needs only `len` and indexing, so it can make each row on demand."""
        self._lines.wrap = False
        while self._fitted:  # Heights outlive their rows.
            self.setRowHeight(self._fitted.pop(), self.verticalHeader().defaultSectionSize())
        self.rows.show(rows, ticks)
        for column in range(len(self.rows.columns)):
            if column != self._stretch:
                self.resizeColumnToContents(column)
                last = self.sizeHintForIndex(self.rows.index(len(rows) - 1, column)).width()
                self.setColumnWidth(column, min(max(self.columnWidth(column), last + 12), 320))
        self._lines.wrap = self._two_lines and len(rows) <= _MOST_WRAPPED
        self._fit_rows()

    def _fit_rows(self) -> None:
        """The rows in sight show their sentences whole, unless the table is too long for that."""
        if not (self._lines.wrap and len(self.rows.rows)):
            return
        usual, first = self.verticalHeader().defaultSectionSize(), max(self.rowAt(0), 0)
        last = min(first + self.viewport().height() // usual + 2, len(self.rows.rows))
        for row in range(first, last):
            cells = (self.rows.index(row, column) for column in range(len(self.rows.columns)))
            wanted = (self.sizeHintForIndex(cell).height() for cell in cells if cell.data(DETAIL))
            self.setRowHeight(row, max([usual, *wanted]))
            self._fitted.add(row)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_rows()

    def sort_by_headings(self, column: int, resort: Callable[[], object]) -> None:
        """A click on a heading calls `resort`, which reads `sorting()` and sets the rows."""
        top = self.horizontalHeader()
        top.setSectionsClickable(True)
        top.setSortIndicatorShown(True)
        top.setSortIndicator(column, Qt.SortOrder.DescendingOrder)
        top.sortIndicatorChanged.connect(lambda: resort())

    def sorting(self) -> tuple[int, bool]:
        """(the column, whether it descends)"""
        top = self.horizontalHeader()
        return top.sortIndicatorSection(), top.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder

    def chosen_row(self) -> int:
        ranges = self.selectionModel().selection()
        return ranges.first().top() if ranges.count() else -1

    def choose(self, row: int) -> None:
        flag = QItemSelectionModel.SelectionFlag
        self.selectionModel().setCurrentIndex(
            self.rows.index(row, 0), flag.ClearAndSelect | flag.Rows
        )

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        super().selectionChanged(selected, deselected)
        self.chosen.emit(self.chosen_row())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not _row_key(event, self.rows, self.chosen_row(), self):
            super().keyPressEvent(event)


class ItemList(QListView):
    """Sentences, each with a smaller line beneath it. Signals as in `TableView`."""

    chosen = Signal(int)
    opened = Signal(int)

    def __init__(self, name: str, *, wrap: bool = True, tickable: bool = False) -> None:
        super().__init__()
        self.rows = Rows([name], self, tickable)
        self.setModel(self.rows)
        self.setAccessibleName(name)
        self.setItemDelegate(TwoLines(self, wrap))
        self.setResizeMode(QListView.ResizeMode.Adjust)
        self.setWordWrap(wrap)
        self.setVerticalScrollMode(QListView.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.doubleClicked.connect(lambda index: self.opened.emit(index.row()))

    def set_items(self, items: Iterable[Item | str], ticks: Iterable[int] = ()) -> None:
        self.rows.show([(item,) for item in items], ticks)

    def chosen_row(self) -> int:
        return next((index.row() for index in self.selectedIndexes()), -1)

    def choose(self, row: int) -> None:
        self.setCurrentIndex(self.rows.index(row, 0))

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        super().selectionChanged(selected, deselected)
        self.chosen.emit(self.chosen_row())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not _row_key(event, self.rows, self.chosen_row(), self):
            super().keyPressEvent(event)


def _row_key(event: QKeyEvent, rows: Rows, row: int, view: TableView | ItemList) -> bool:
    if row < 0:
        return False
    if event.key() in _ENTER:
        view.opened.emit(row)
    elif event.matches(QKeySequence.StandardKey.Copy):
        copy_text("\t".join(map(cell_text, rows.rows[row])))
    elif event.key() == Qt.Key.Key_Space and rows.tickable:
        rows.toggle(row)
    elif event.key() == Qt.Key.Key_Escape:
        view.clearSelection()
    else:
        return False
    return True
