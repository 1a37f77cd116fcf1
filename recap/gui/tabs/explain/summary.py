"""The summary above the paths. Each of its groups is a button that filters by it."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QPushButton, QWidget

from recap.explanation.summary import Summary
from recap.gui.canvas.footer import tooltip
from recap.gui.widgets import button, label
from recap.gui.widgets.basics import caption, empty
from recap.gui.widgets.flow import Flow
from recap.model.text import counted, printable

_LONGEST = 110


class SummaryBar(QWidget):
    """`chosen` gives the number of a group, or None when it is clicked again."""

    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.buttons: list[QPushButton] = []
        self._summary: Summary | None = None
        self._group: int | None = None
        self._row = Flow(self)
        self.setAccessibleName("Summary")

    def show_summary(self, summary: Summary | None, group: int | None) -> None:
        if summary != self._summary:  # Or a click would take the focus from its own button.
            self._fill(summary)
        self._summary, self._group = summary, group
        for number, made in enumerate(self.buttons):
            made.setChecked(number == group)
        self.setVisible(bool(self.buttons))

    def _fill(self, summary: Summary | None) -> None:
        empty(self._row)
        self.buttons = []
        if not summary:
            return
        self.setAccessibleDescription(printable(summary.text))
        self._row.addWidget(label("Linked by", "muted"))
        for number, group in enumerate(summary.groups):
            made = button("", partial(self._choose, number), chip=True)
            made.setText(caption(group.text, _LONGEST))
            made.setCheckable(True)
            hint = f"Click to show only its {counted(group.paths, 'path')}."
            made.setToolTip(tooltip([printable(group.text), hint]))
            self._row.addWidget(made)
            self.buttons.append(made)

    def _choose(self, number: int) -> None:
        self.chosen.emit(None if number == self._group else number)
