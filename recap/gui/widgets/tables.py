"""Read-only tables and lists, which ask only for the rows in sight."""

from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    QObject,
    QPersistentModelIndex,
    QRect,
    QSize,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence, QPainter
from PySide6.QtWidgets import (
    QHeaderView,
    QListView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
)

from recap.export.report import Cell, Item
from recap.gui.canvas.footer import tooltip
from recap.gui.theme import theme
from recap.gui.widgets.basics import copy_text
from recap.model.text import printable

Row: TypeAlias = Sequence[Cell | Item]
_Index: TypeAlias = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_DETAIL = _Role.UserRole
_ROOT = QModelIndex()
_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


def _text(cell: Cell | Item) -> str:
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, int | float):
        return f"{cell:,}" if isinstance(cell, int) else f"{cell:,.2f}"
    return printable(cell.text if isinstance(cell, Item) else cell or "")


class Rows(QAbstractTableModel):
    ticked = Signal(int, bool)

    def __init__(self, columns: Sequence[str], parent: QObject, tickable: bool = False) -> None:
        super().__init__(parent)
        self.columns, self.tickable = columns, tickable
        self.rows: Sequence[Row] = ()
        self.ticks: set[int] = set()

    def show(self, rows: Sequence[Row], ticks: Iterable[int] = ()) -> None:
        self.beginResetModel()
        self.rows, self.ticks = rows, set(ticks)
        self.endResetModel()

    def set_ticks(self, ticks: Iterable[int]) -> None:
        self.ticks = set(ticks)
        if len(self.rows):
            self.dataChanged.emit(self.index(0, 0), self.index(len(self.rows) - 1, 0))

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.columns):
            return None
        if role == _Role.TextAlignmentRole and self.rows:
            return self.data(self.index(0, section), role)
        return self.columns[section] if role == _Role.DisplayRole else None

    def flags(self, index: _Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        return flags | Qt.ItemFlag.ItemIsUserCheckable if self._has_box(index) else flags

    def data(self, index: _Index, role: int = 0) -> Any:
        if role == _Role.CheckStateRole and self._has_box(index):
            return Qt.CheckState.Checked if index.row() in self.ticks else Qt.CheckState.Unchecked
        if role not in _ANSWERED or not index.isValid():
            return None
        cell = self.rows[index.row()][index.column()]
        if role == _Role.TextAlignmentRole:
            return _RIGHT if type(cell) in (int, float) else None
        detail = printable(cell.detail) if isinstance(cell, Item) else ""
        if role == _Role.ToolTipRole:
            return tooltip(filter(None, (_text(cell), detail)))
        return _text(cell) if role == _Role.DisplayRole else detail

    def setData(self, index: _Index, value: Any, role: int = 0) -> bool:
        if role != _Role.CheckStateRole:
            return False
        self.toggle(index.row())
        return True

    def toggle(self, row: int) -> None:
        self.ticks ^= {row}
        self.dataChanged.emit(self.index(row, 0), self.index(row, 0))
        self.ticked.emit(row, row in self.ticks)

    def _has_box(self, index: _Index) -> bool:
        return self.tickable and index.column() == 0


_ANSWERED = frozenset(
    map(
        int,
        (
            _Role.DisplayRole,
            _Role.ToolTipRole,
            _Role.TextAlignmentRole,
            _Role.AccessibleDescriptionRole,
            _DETAIL,
        ),
    )
)


class TwoLines(QStyledItemDelegate):
    """Draws an `Item`: its text, and its detail muted beneath."""

    def __init__(self, view: QListView | QTableView, wrap: bool = False) -> None:
        super().__init__(view)
        self._view, self._wrap = view, wrap

    def paint(self, painter: QPainter, option: Any, index: _Index) -> None:
        option.state &= ~QStyle.StateFlag.State_HasFocus
        detail = index.data(_DETAIL)
        if not (detail or self._wrap):
            super().paint(painter, option, index)
            return
        look: Any = QStyleOptionViewItem(option)
        self.initStyleOption(look, index)
        style, text = self._view.style(), look.text
        area = style.subElementRect(QStyle.SubElement.SE_ItemViewItemText, look, self._view)
        look.text = ""
        style.drawControl(QStyle.ControlElement.CE_ItemViewItem, look, painter, self._view)
        area = QRect(area.left() + 3, look.rect.top() + 4, area.width() - 6, look.rect.height())
        painter.save()
        for line, colour in ((text, theme().colours.text), (detail, theme().colours.muted)):
            painter.setPen(QColor(colour))
            if not self._wrap:
                line = look.fontMetrics.elidedText(line, Qt.TextElideMode.ElideRight, area.width())
            painter.drawText(area, Qt.TextFlag.TextWordWrap if self._wrap else 0, line)
            area.setTop(area.top() + self._height(line, area.width()))
        painter.restore()

    def sizeHint(self, option: Any, index: _Index) -> QSize:
        box = 0 if index.data(_Role.CheckStateRole) is None else 26
        room = self._view.viewport().width() - 16 - box
        height = sum(self._height(line, room) for line in (index.data(), index.data(_DETAIL)))
        wide = super().sizeHint(option, index).width() if isinstance(self._view, QTableView) else 0
        return QSize(wide, height + 8)

    def _height(self, text: str, width: int) -> int:
        metrics = self._view.fontMetrics()
        if not (text and self._wrap):
            return metrics.height() if text else 0
        return metrics.boundingRect(0, 0, width, 0, Qt.TextFlag.TextWordWrap, text).height()


class Table(QTableView):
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
        self.setModel(self.rows)
        self.setAccessibleName(name)
        self.setItemDelegate(TwoLines(self))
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
        self.doubleClicked.connect(lambda index: self.opened.emit(index.row()))

    def set_rows(self, rows: Sequence[Row], ticks: Iterable[int] = ()) -> None:
        """`rows` needs only `len` and indexing, so it can make each row on demand."""
        self.rows.show(rows, ticks)
        for column in range(len(self.rows.columns)):
            if column != self._stretch:
                self.resizeColumnToContents(column)
                self.setColumnWidth(column, min(self.columnWidth(column), 320))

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
    """Sentences, each with a smaller line beneath it. Signals as in `Table`."""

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


def _row_key(event: QKeyEvent, rows: Rows, row: int, view: Table | ItemList) -> bool:
    if row < 0:
        return False
    if event.key() in _ENTER:
        view.opened.emit(row)
    elif event.matches(QKeySequence.StandardKey.Copy):
        copy_text("\t".join(map(_text, rows.rows[row])))
    elif event.key() == Qt.Key.Key_Space and rows.tickable:
        rows.toggle(row)
    elif event.key() == Qt.Key.Key_Escape:
        view.clearSelection()
    else:
        return False
    return True
