"""The first rows of a table, under a choice for each column."""

from collections.abc import Mapping
from functools import partial
from typing import cast

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox, QTableWidget, QTableWidgetItem, QWidget

from recap.gui.state.table_drafts import RowKind
from recap.gui.widgets.basics import named
from recap.model.text import printable
from recap.sources.files.tables.preview import Sample

USES: dict[RowKind, dict[str, str]] = {
    "links": {
        "source": "From",
        "target": "To",
        "relation": "Relation",
        "other": "Detail",
        "date": "Date",
        "start": "Start date",
        "end": "End date",
        "amount": "Amount",
        "unit": "Unit of the amount",
        "weight": "Weight",
        "role": "Role",
        "reference": "Reference",
        "negated": "Denied?",
        "undirected": "Both ways?",
        "source_name": "Name of From",
        "target_name": "Name of To",
        "source_type": "Type of From",
        "target_type": "Type of To",
        "ignore": "Leave out",
    },
    "entities": {
        "id": "Id",
        "name": "Name",
        "alias": "Other name",
        "type": "Type",
        "description": "Description",
        "other": "Attribute",
        "ignore": "Leave out",
    },
    "nothing": {"ignore": "Leave out"},
}
"""The keys of `--columns` in plain words, for each kind of row."""
_MOST_COLUMNS = 200
_LONGEST_CELL = 100
_WIDTHS = (140, 260)


class _Chooser(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # Scrolling the table must not change what its columns mean.


class ColumnGrid(QTableWidget):
    """`boxes` has the choice of each column, by its place in the table."""

    chosen = Signal(int, str)

    def __init__(self) -> None:
        super().__init__()
        self.boxes: dict[int, QComboBox] = {}
        self._shown: object = None
        self.setAccessibleName("The first rows")
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.setHorizontalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        top = self.horizontalHeader()
        top.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        top.setSectionsClickable(False)

    def show_table(self, sample: Sample, kind: RowKind, uses: Mapping[int, str]) -> None:
        if self._shown != (content := (sample.columns, sample.rows, kind)):
            self._shown = content
            self._fill(sample, kind)
        for at, box in self.boxes.items():
            use = "ignore" if kind == "nothing" else uses[at]
            if box.findData(use) < 0:  # One that only a known layout gives, such as an edge's id.
                box.addItem(use.replace("_", " ").capitalize(), use)
            box.setCurrentIndex(box.findData(use))

    def _fill(self, sample: Sample, kind: RowKind) -> None:
        columns = dict(list(sample.columns.items())[:_MOST_COLUMNS])
        titles = [
            n if sample.headed and n != str(at + 1) else f"Column {n}" for at, n in columns.items()
        ]
        self.setRowCount(0)
        self.setColumnCount(len(columns))
        self.setRowCount(1 + len(sample.rows))
        self.setHorizontalHeaderLabels([title[:_LONGEST_CELL] for title in titles])
        self.boxes, before = {}, cast(QWidget, self)
        for place, (at, title) in enumerate(zip(columns, titles, strict=True)):
            for row, cells in enumerate(sample.rows, 1):
                text = printable("".join(cells[at : at + 1])[:_LONGEST_CELL])
                self.setItem(row, place, QTableWidgetItem(text))
            self.resizeColumnToContents(place)
            self.setColumnWidth(place, min(max(self.columnWidth(place), _WIDTHS[0]), _WIDTHS[1]))
            box = self.boxes[at] = named(_Chooser(maxVisibleItems=20), f"Use of {title}")
            for use, text in USES[kind].items():
                box.addItem(text, use)
            box.setEnabled(kind != "nothing")
            box.activated.connect(partial(self._choose, at))
            self.setCellWidget(0, place, box)
            self.setTabOrder(before, before := box)
            self.setRowHeight(0, box.sizeHint().height() + 6)

    def _choose(self, at: int, place: int) -> None:
        if any(self.boxes[at].itemData(place) in uses for uses in USES.values()):
            self.chosen.emit(at, self.boxes[at].itemData(place))
