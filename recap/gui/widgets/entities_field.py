"""A field for several names."""

from collections.abc import Mapping, Sequence
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from recap.gui.canvas.footer import tooltip
from recap.gui.shell import Shell
from recap.gui.widgets.basics import button, caption, empty
from recap.gui.widgets.entity_field import EntityField
from recap.gui.widgets.flow import Flow


class EntitiesField(QWidget):
    """Picking a name, or Enter, turns it into a chip. Enter with nothing typed submits."""

    submitted = Signal()
    changed = Signal()

    def __init__(self, shell: Shell, name: str, placeholder: str = "") -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.entry = EntityField(shell, name, placeholder)
        self.entry.picked.connect(self._add)
        self.entry.submitted.connect(self._add)
        self.setFocusProxy(self.entry)
        self.chips: dict[str, str] = {}
        self._flow = Flow(self)
        self._flow.addWidget(self.entry)
        shell.source_changed.connect(self._forget)

    def value(self) -> list[str]:
        """With the name that is still being typed."""
        return list(dict.fromkeys(filter(None, [*self.chips, self.entry.value()])))

    def labels(self) -> dict[str, str]:
        return {value: name for value, name in self.chips.items() if name != value}

    def set_value(self, values: Sequence[str], labels: Mapping[str, str] | None = None) -> None:
        self.chips = {value: (labels or {}).get(value, value) for value in values}
        self.entry.set_value("")
        self._show()

    def show_names(self, labels: Mapping[str, str]) -> None:
        if bare := [v for v, name in self.chips.items() if v == name and v in labels]:
            self.chips.update({value: labels[value] for value in bare})
            self._show()

    def settle(self) -> None:
        self.entry.settle()

    def _add(self) -> None:
        if self.entry.value():
            self.set_value(self.value(), self.labels() | self.entry.labels())
        else:
            self.submitted.emit()

    def _remove(self, value: str) -> None:
        del self.chips[value]
        self.entry.setFocus()
        self._show()

    def _forget(self) -> None:
        self.set_value(list(self.chips.values()))

    def _show(self) -> None:
        self._flow.removeWidget(self.entry)
        empty(self._flow)
        for value, name in self.chips.items():
            chip = button("", partial(self._remove, value), chip=True)
            chip.setText(f"{caption(name, 28)}  ×")
            chip.setAccessibleName(f"Remove {name}")
            chip.setToolTip(tooltip([f"Remove {value}"]))
            self._flow.addWidget(chip)
            QWidget.setTabOrder(self.entry.previousInFocusChain() or self, chip)
        self._flow.addWidget(self.entry)
        self.changed.emit()
