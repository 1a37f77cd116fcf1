"""The rows behind a table or list, and how one is drawn."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QObject,
    QPersistentModelIndex,
    QRect,
    QSize,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import (
    QListView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
)

from recap.export.report import Cell, Item
from recap.gui.canvas.footer import tooltip
from recap.gui.theme import theme
from recap.model.text import left_to_right, printable

Row: TypeAlias = Sequence[Cell | Item]
_Index: TypeAlias = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
DETAIL = _Role.UserRole
_ROOT = QModelIndex()
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class Explained(Item):
    """With a technical term or figure that only its tooltip gives."""

    term = ""

    def with_term(self, term: str) -> "Explained":
        self.term = term
        return self


def cell_text(cell: Cell | Item) -> str:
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
        self.tips: Mapping[str, str] = {}
        """For the headings of columns."""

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
        if role == _Role.ToolTipRole:
            return tooltip(filter(None, [self.tips.get(self.columns[section])])) or None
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
            term = cell.term if isinstance(cell, Explained) else ""
            return tooltip(filter(None, (cell_text(cell), detail, term)))
        return left_to_right(cell_text(cell) if role == _Role.DisplayRole else detail)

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
            DETAIL,
        ),
    )
)


class TwoLines(QStyledItemDelegate):
    """Draws an `Item`: its text, and its detail muted beneath."""

    def __init__(self, view: QListView | QTableView, wrap: bool = False) -> None:
        super().__init__(view)
        self._view, self.wrap = view, wrap

    def paint(self, painter: QPainter, option: Any, index: _Index) -> None:
        option.state &= ~QStyle.StateFlag.State_HasFocus
        detail = index.data(DETAIL)
        if not (detail or (self.wrap and isinstance(self._view, QListView))):
            super().paint(painter, option, index)
            return
        look: Any = QStyleOptionViewItem(option)
        self.initStyleOption(look, index)
        style, text = self._view.style(), look.text
        area = style.subElementRect(QStyle.SubElement.SE_ItemViewItemText, look, self._view)
        look.text = ""
        style.drawControl(QStyle.ControlElement.CE_ItemViewItem, look, painter, self._view)
        area = QRect(area.left() + 3, look.rect.top() + 4, area.width() - 6, look.rect.height())
        if self.wrap:  # Lines must break where they did when the row was measured.
            area.setWidth(self._room(index))
        painter.save()
        for line, colour in ((text, theme().colours.text), (detail, theme().colours.muted)):
            painter.setPen(QColor(colour))
            if not self.wrap:
                line = look.fontMetrics.elidedText(line, Qt.TextElideMode.ElideRight, area.width())
            painter.drawText(area, Qt.TextFlag.TextWordWrap if self.wrap else 0, line)
            area.setTop(area.top() + self._height(line, area.width()))
        painter.restore()

    def sizeHint(self, option: Any, index: _Index) -> QSize:
        room, table = self._room(index), isinstance(self._view, QTableView)
        height = sum(self._height(line, room) for line in (index.data(), index.data(DETAIL)))
        wide = super().sizeHint(option, index).width() if table else 0
        return QSize(wide, height + 8)

    def _room(self, index: _Index) -> int:
        box = 0 if index.data(_Role.CheckStateRole) is None else 26
        if isinstance(self._view, QTableView):
            return self._view.columnWidth(index.column()) - 20 - box
        return self._view.viewport().width() - 20 - box

    def _height(self, text: str, width: int) -> int:
        metrics = self._view.fontMetrics()
        if not (text and self.wrap):
            return metrics.height() if text else 0
        return metrics.boundingRect(0, 0, width, 0, Qt.TextFlag.TextWordWrap, text).height()
