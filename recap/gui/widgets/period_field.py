"""A range of dates."""

from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QWidget

from recap.gui.theme import set_look
from recap.gui.widgets.basics import label, named
from recap.model.periods import Moment


class PeriodField(QWidget):
    """Its value is text that `Period.parse` takes, or empty for any time."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.start = named(QLineEdit(placeholderText="Any time"), f"{name}: from")
        self.end = named(QLineEdit(placeholderText="Any time"), f"{name}: to")
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for part in (self.start, label("to", "muted"), self.end):
            row.addWidget(part)
        self.setFocusProxy(self.start)
        for side in (self.start, self.end):
            side.editingFinished.connect(self._mark)

    def value(self) -> str:
        sides = [side.text().strip() for side in (self.start, self.end)]
        return "..".join(sides) if any(sides) else ""

    def setValue(self, period: str) -> None:
        start, dots, end = str.partition(period, "..")
        self.start.setText(start)
        self.end.setText(end if dots else start)
        self._mark()

    def _mark(self) -> None:
        for side in (self.start, self.end):
            set_look(side, invalid=bool(side.text().strip()) and not Moment.read(side.text()))
