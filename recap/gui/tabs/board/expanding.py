"""The dialog that shows how many neighbours there are before any is added."""

from typing import Any

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QHBoxLayout, QVBoxLayout, QWidget

from recap.gui.state.notices import NO_CONTROLS
from recap.gui.widgets.basics import abreast, label, number
from recap.gui.widgets.tables import TableView
from recap.model.entities import NeighbourCount, NeighbourCounts
from recap.model.text import printable

_USUAL, _MOST = 25, 500


class ExpandDialog(QDialog):
    def __init__(self, name: str, counts: NeighbourCounts, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Add neighbours")
        self._counts = counts
        self.predicates = _table("Link", counts.predicates)
        self.types = _table("Type", counts.types)
        self.most = number("Most neighbours to add", 1, _MOST, _USUAL)
        choice = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(choice.Ok | choice.Cancel)
        self.add_button = buttons.button(choice.Ok)
        self.add_button.setText("Add")
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        warnings = counts.completeness.worded(NO_CONTROLS).gaps
        said = ["Tick the links and types that you want. With no tick, any will do."]
        said += ["Links to what is on the board are added in any case."]
        said += [gap.message for gap in warnings]
        tables = QHBoxLayout()
        column = QVBoxLayout(self)
        column.addWidget(label(f"Neighbours of {printable(name)}", "heading", wrap=True))
        column.addWidget(label(printable(" ".join(said)), "muted", wrap=True))
        column.addLayout(tables, 1)
        column.addLayout(abreast(label("Add at most", "muted"), self.most, None, buttons))
        for table in (self.predicates, self.types):
            tables.addWidget(table)
            table.opened.connect(lambda row, table=table: self._take_only(table, row))
        self.types.setVisible(bool(counts.types))
        self.resize(680 if counts.types else 440, 380)

    def choice(self) -> dict[str, Any]:
        """The keywords of `Graph.expand`."""
        ticked = (
            ("predicates", self.predicates, self._counts.predicates),
            ("types", self.types, self._counts.types),
        )
        terms = {
            name: [term for row in sorted(table.rows.ticks) for term in counts[row].terms]
            for name, table, counts in ticked
        }
        return {"top": self.most.value(), **terms}

    def _take_only(self, table: TableView, row: int) -> None:
        table.rows.set_ticks({*table.rows.ticks, row})
        self.accept()


def _table(heading: str, counts: tuple[NeighbourCount, ...]) -> TableView:
    columns = [heading, "Neighbours", "New"]
    table = TableView(f"Neighbours by {heading.lower()}", columns, tickable=True)
    table.set_rows([(each.label, each.count, each.new) for each in counts])
    return table
