"""The controls that hide some of the paths found."""

from collections import Counter
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QSlider,
    QTabBar,
    QVBoxLayout,
    QWidget,
)

from recap.explanation.explanation import Explanation
from recap.explanation.view import View
from recap.gui.state.exploring import Counts, filters_in
from recap.gui.widgets import TableView, button, label, named, number
from recap.gui.widgets.basics import empty
from recap.gui.widgets.flow import Flow
from recap.model.text import counted, readable

_REQUIRED = "required_predicates"
_GROUPS = {
    "hidden_predicates": ("Predicates", "Paths"),
    "hidden_types": ("Types", "Entities"),
    "hidden_graphs": ("Graphs", "Facts"),
    _REQUIRED: ("Require", "Paths"),
}


class FilterPanel(QWidget):
    """`wanted` gives the fields of `View` that the user changed."""

    wanted = Signal(object)
    reset = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._view = View()
        self._entries: dict[str, list[tuple[str, str, int]]] = {}
        self._keys: list[str] = []
        self._showing = False
        self.length = number("Longest path", 1, 6, 6)
        self.degree = number("Hide hubs above", 0, 10**7, 0)
        self.degree.setSpecialValueText("No limit")
        self.degree.setSuffix(" neighbours")
        self.degree.setSingleStep(50)
        self.diversity = named(QSlider(Qt.Orientation.Horizontal), "Diversity range in percent")
        self.diversity.setRange(0, 100)
        self.diversity.setTracking(False)
        self._range = label(role="muted")
        self.groups = named(QTabBar(expanding=False), "What to filter by")
        for title, _ in _GROUPS.values():
            self.groups.addTab(title)
        self.groups.setTabToolTip(3, "Keep only the paths that use a ticked predicate")
        self.search = named(QLineEdit(placeholderText="Find"), "Find in the list")
        self.table = TableView("Ticked for the filter", ["Name", "Paths"], tickable=True)
        self.all_button = button("All", partial(self._tick_all, True), chip=True)
        self.none_button = button("None", partial(self._tick_all, False), chip=True)
        self.reset_button = button("Reset the filters", self.reset.emit, chip=True)
        self._chips = Flow()
        self._lay_out()
        self.length.valueChanged.connect(self._limit_length)
        self.degree.valueChanged.connect(lambda most: self._want(max_degree=most or None))
        self.diversity.valueChanged.connect(lambda share: self._want(diversity=share / 100))
        self.groups.currentChanged.connect(self.search.clear)
        self.groups.currentChanged.connect(lambda: self._list())
        self.search.textChanged.connect(lambda: self._list())
        self.table.rows.ticked.connect(lambda row, on: self._tick({self._keys[row]}, on))

    def set_counts(self, counts: Counts | None, answer: Explanation) -> None:
        counts = counts or Counts({}, {}, {})
        groups = (counts.predicates, counts.types, counts.graphs, counts.predicates)
        self._entries = {
            name: _entries(group, answer, name != "hidden_graphs")
            for name, group in zip(_GROUPS, groups, strict=True)
        }
        self.groups.setTabVisible(2, bool(answer.evidence.paths.origins))
        self._list()

    def show_view(self, view: View, answer: Explanation) -> None:
        self._view, self._showing = view, True
        self.length.setMaximum(answer.evidence.k)
        self.length.setValue(view.max_length or answer.evidence.k)
        self.degree.setValue(min(view.max_degree or 0, self.degree.maximum()))
        self.diversity.setValue(round(100 * view.diversity))
        self._showing = False
        self._range.setText(f"Diversity {view.diversity:.0%}")
        self._form.setRowVisible(self.diversity, view.strategy.endswith("diverse"))
        self.reset_button.setVisible(bool(filters_in(view)))
        self.table.rows.set_ticks(self._ticks())
        empty(self._chips)
        for entity in sorted(view.hidden_entities):
            rest = view.hidden_entities - {entity}
            self._chip(f"Show {answer.label(entity)[:24]}", hidden_entities=rest)
        if opinions := len(view.liked) + len(view.disliked):
            self._chip(f"Forget feedback on {counted(opinions, 'path')}", liked=(), disliked=())

    def _chip(self, text: str, **changes: Any) -> None:
        self._chips.addWidget(button(text, partial(self._want, **changes), chip=True))

    def _lay_out(self) -> None:
        self._form = QFormLayout()
        self._form.addRow(label("Longest path", "muted"), self.length)
        self._form.addRow(label("Hide hubs above", "muted"), self.degree)
        self._form.addRow(self._range, self.diversity)
        finding = QHBoxLayout()
        for part in (self.search, self.all_button, self.none_button):
            finding.addWidget(part)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 6, 0, 0)
        column.addLayout(self._form)
        column.addWidget(self.groups)
        column.addLayout(finding)
        column.addWidget(self.table, 1)
        column.addLayout(self._chips)
        column.addWidget(self.reset_button)

    def _want(self, **changes: Any) -> None:
        if not self._showing:
            self.wanted.emit(changes)

    def _limit_length(self, most: int) -> None:
        self._want(max_length=None if most == self.length.maximum() else most)

    def _group(self) -> str:
        return list(_GROUPS)[self.groups.currentIndex()]

    def _list(self) -> None:
        text = self.search.text().strip().casefold()
        entries = [e for e in self._entries.get(self._group(), ()) if text in e[1].casefold()]
        self._keys = [key for key, _, _ in entries]
        heading = "Use one of" if self._group() == _REQUIRED else "Show"
        self.table.rows.columns = [heading, _GROUPS[self._group()][1]]
        self.table.set_rows([entry[1:] for entry in entries], self._ticks())

    def _ticks(self) -> list[int]:
        named, required = getattr(self._view, self._group()), self._group() == _REQUIRED
        return [row for row, key in enumerate(self._keys) if (key in named) == required]

    def _tick_all(self, on: bool) -> None:
        self._tick(set(self._keys), on)

    def _tick(self, keys: set[str], on: bool) -> None:
        named, required = getattr(self._view, self._group()), self._group() == _REQUIRED
        self._want(**{self._group(): named | keys if on == required else named - keys})


def _entries(counts: dict[str, int], answer: Explanation, iris: bool) -> list[tuple[str, str, int]]:
    """(key, name, count), commonest first. Namesakes get their namespace."""
    names = {key: (answer.label(key) if iris else key) if key else "(no type)" for key in counts}
    uses = Counter(names.values())
    for key, name in names.items():
        if uses[name] > 1:
            names[key] = (
                f"{name} ({readable(key[: max(key.rfind('/'), key.rfind('#'), 0)] or key)})"
            )
    return sorted(((key, names[key], n) for key, n in counts.items()), key=lambda e: (-e[2], e[1]))
