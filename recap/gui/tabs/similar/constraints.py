"""For each variable of the pattern: keep the example's entity, or ask for a type."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QFrame, QGridLayout, QLineEdit, QScrollArea, QWidget

from recap.gui.canvas.footer import tooltip
from recap.gui.state.history import Question
from recap.gui.widgets import label, named
from recap.gui.widgets.basics import caption, empty
from recap.similar.answer import Similar


class Constraints(QScrollArea):
    """`keeps` and `types` have the fields by the example's entity."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.keeps: dict[str, QCheckBox] = {}
        self.types: dict[str, QLineEdit] = {}
        self._classes: dict[tuple[str, str], str] = {}
        self._variables: dict[str, str] = {}
        page = QWidget()
        self._grid = QGridLayout(page)
        self.setWidget(page)
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName("Entities to keep, and types")

    def show_answer(self, answer: Similar) -> None:
        pattern = answer.pattern
        variables = {entity: variable for variable, entity in reversed(pattern.example.items())}
        if variables != self._variables:  # Otherwise the field in use keeps the focus.
            self._variables = variables
            self._lay_out(answer)
        self.setEnabled(not answer.edited)
        if answer.edited:  # The fields wait for the way back to the pattern.
            return
        kinds = {pattern.example[variable]: kind for variable, _, kind in pattern.types}
        self._classes = {(entity, answer.label(kind)): kind for entity, kind in kinds.items()}
        for entity in variables:
            self.keeps[entity].setChecked(entity in pattern.constants.values())
            self.types[entity].setText(answer.label(kinds[entity]) if entity in kinds else "")

    def question(self) -> Question:
        typed = {entity: field.text().strip() for entity, field in self.types.items()}
        return {
            "keep": [entity for entity, box in self.keeps.items() if box.isChecked()],
            "types": {e: self._classes.get((e, name), name) for e, name in typed.items() if name},
        }

    def _lay_out(self, answer: Similar) -> None:
        empty(self._grid)
        self.keeps, self.types = {}, {}
        rows = sorted(self._variables.items(), key=lambda item: (item[1].startswith("?v"), item[1]))
        for row, (entity, variable) in enumerate(rows):
            name = answer.label(entity)
            box = self.keeps[entity] = QCheckBox(caption(f"Keep {name}", 36))
            field = self.types[entity] = named(QLineEdit(), f"Type of what replaces {name}")
            box.setAccessibleName(f"Keep {name}")
            box.setToolTip(tooltip([f"In the SPARQL, {name} is {variable}"]))
            field.setPlaceholderText("Any type")
            box.clicked.connect(self.changed)
            field.returnPressed.connect(self.changed)
            for column, widget in enumerate((box, field)):
                self._grid.addWidget(widget, row, column)
            self._grid.setRowStretch(row, 0)
        hint = label(
            "Tick an entity to keep it in every match. Or name the type of what may replace it, "
            "such as person, and press Enter.",
            "muted",
            wrap=True,
        )
        self._grid.addWidget(hint, len(rows), 0, 1, 2)
        self._grid.setRowStretch(len(rows), 0)
        self._grid.setRowStretch(len(rows) + 1, 1)
