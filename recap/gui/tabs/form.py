"""The fields of a question, and their values as JSON."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any, TypeVar

import msgspec
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QGridLayout,
    QHBoxLayout,
    QLayout,
    QLineEdit,
    QPlainTextEdit,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from recap.gui.state.history import Question
from recap.gui.state.notices import Controls
from recap.gui.theme import set_look
from recap.gui.widgets.basics import label, named
from recap.gui.widgets.entities_field import EntitiesField
from recap.gui.widgets.entity_field import EntityField

W = TypeVar("W", bound=QWidget)
DISTANCE_TIP = "The most links on a path"
_NAMING = (EntityField, EntitiesField)


class Form(QWidget):
    """One `row` of fields, and more of them in a `fold`. `fields` has them by name."""

    submitted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.fields: dict[str, QWidget] = {}
        self.row = QHBoxLayout()
        self.fold = QWidget()
        self.more = named(QPushButton("More"), "More options")
        self.more.setCheckable(True)
        self.more.toggled.connect(self.fold.setVisible)
        self._grid = QGridLayout(self.fold)
        self._grid.setContentsMargins(0, 2, 0, 0)
        self._folded: dict[str, Any] = {}
        self._captions: dict[str, str] = {}
        self._needed: list[str] = []
        self._places = 0
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(0, 0, 0, 0)
        self.column.addLayout(self.row)
        self.column.addWidget(self.fold)
        self.fold.hide()

    def add(
        self, name: str, field: W, caption: str = "", *, more: bool = False, tip: str = ""
    ) -> W:
        """An entity field, spin box, `choice`, check box or text, or any widget that has
        `value()` and `setValue()`. Entity fields outside the fold must be filled in."""
        self.register(name, field)
        words = label(caption, "muted")
        words.setBuddy(field)
        if tip:
            for part in (words, field):
                part.setToolTip(tip)
        if caption and not field.accessibleName():
            field.setAccessibleName(caption)
        self._captions[name] = caption or field.accessibleName()
        if more:
            line, place = divmod(self._places, 3)
            self._places += 1
            self._folded[name] = _value(field)
            self._grid.addWidget(words, line, 2 * place, Qt.AlignmentFlag.AlignRight)
            self._grid.addWidget(field, line, 2 * place + 1)
            for column in (1, 3, 5):
                self._grid.setColumnStretch(column, 1)
            return field
        if caption:
            self.row.addSpacing(4)
            self.row.addWidget(words)
        self.row.addWidget(field, int(isinstance(field, QLineEdit | EntitiesField)))
        if isinstance(field, _NAMING):
            self._needed.append(name)
        return field

    def new_line(self) -> None:
        """The next field of the fold starts a line."""
        self._places += -self._places % 3

    def register(self, name: str, field: W) -> W:
        """Makes a field part of the question, and leaves it to you to place it."""
        self.fields[name] = field
        if isinstance(field, _NAMING):
            field.submitted.connect(self.submitted)
        return field

    def finish(self, *buttons: QPushButton) -> None:
        for made in (self.more, *buttons) if self._folded else buttons:
            self.row.addWidget(made)
        self._order_focus()

    def _order_focus(self) -> None:
        """As the eye reads, except that Tab goes from one name straight to the next."""
        row = _widgets(self.row)
        names = [place for place, each in enumerate(row) if isinstance(each, _NAMING)]
        if names:
            between = slice(names[0], names[-1] + 1)
            row[between] = sorted(row[between], key=lambda each: not isinstance(each, _NAMING))
        below = [each for each in _widgets(self.column) if each is not self.fold]
        parts = [*row, *below, *_widgets(self._grid)]
        stops = [stop for part in parts for stop in _stops(part)]
        for first, second in pairwise(stops):
            QWidget.setTabOrder(first, second)

    def voice(self) -> Controls:
        """A remedy names the field that has the name of its setting."""
        choices = {
            (name, field.itemData(place)): field.itemText(place)
            for name, field in self.fields.items()
            if isinstance(field, QComboBox)
            for place in range(field.count())
        }
        return Controls(dict(self._captions), choices)

    def question(self) -> Question:
        """The names of picked entities go along, as "labels"."""
        labels = {k: v for field in self._naming().values() for k, v in field.labels().items()}
        return {name: _value(field) for name, field in self.fields.items()} | {"labels": labels}

    def set_question(self, question: Mapping[str, Any]) -> None:
        """Fields that it does not name, or gives a wrong value, stay as they are."""
        labels: dict[str, str] = {}
        with suppress(msgspec.ValidationError):
            labels = msgspec.convert(question.get("labels", {}), dict[str, str])
        for name, field in self.fields.items():
            if name in question:
                with suppress(msgspec.ValidationError, OverflowError, TypeError):
                    _set_value(field, question[name], labels)
        if self.changed_in_fold():
            self.more.setChecked(True)

    def changed_in_fold(self) -> int:
        return sum(_value(self.fields[name]) != usual for name, usual in self._folded.items())

    def spread(self, entities: Sequence[str]) -> Question:
        """`entities` as values of the entity fields, in order. The other ones are emptied."""
        left = list(entities)
        values: Question = {}
        for name, field in self._naming().items():
            if isinstance(field, EntitiesField):
                values[name], left = left, []
            else:
                values[name] = left.pop(0) if left else ""
        return values

    def ready(self) -> bool:
        """If a name is missing, its field gets the focus instead."""
        for field in self._naming().values():
            field.settle()
        changed = self.changed_in_fold()
        self.more.setText(f"More ({changed})" if changed else "More")
        for name in self._needed:
            if not _value(self.fields[name]):
                self.fields[name].setFocus()
                return False
        return True

    def focus(self) -> None:
        for field in list(self.fields.values())[:1]:
            field.setFocus()
            if isinstance(field, QLineEdit):
                field.selectAll()

    def name_iris(self, labels: Mapping[str, str]) -> dict[str, str]:
        """Shows names in place of IRIs that were typed or pasted, and gives those names."""
        before = self.question()["labels"]
        for field in self._naming().values():
            field.show_names(labels)
        return {iri: name for iri, name in self.question()["labels"].items() if iri not in before}

    def mark_wrong(self, name: str) -> None:
        for field in self._naming().values():
            if isinstance(field, EntityField) and field.value() == name:
                set_look(field, invalid=True)

    def rename(self, name: str, entity: str, text: str) -> bool:
        """Puts an entity wherever `name` was typed. False if that was nowhere."""
        before = self.question()
        after = before | {"labels": before["labels"] | {entity: text}}
        for key in self._naming():
            if isinstance(before[key], list):
                after[key] = [entity if value == name else value for value in before[key]]
            elif before[key] == name:
                after[key] = entity
        self.set_question(after)
        return self.question() != before

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.submitted.emit()
        else:
            super().keyPressEvent(event)

    def _naming(self) -> dict[str, EntityField | EntitiesField]:
        return {name: field for name, field in self.fields.items() if isinstance(field, _NAMING)}


def _widgets(layout: QLayout) -> list[QWidget]:
    items = map(layout.itemAt, range(layout.count()))
    return [widget for item in items if item and (widget := item.widget())]


def _stops(part: QWidget) -> list[QWidget]:
    """Where Tab stops within a field."""
    if part.focusPolicy() & Qt.FocusPolicy.TabFocus:
        return [part]
    direct = Qt.FindChildOption.FindDirectChildrenOnly
    return [stop for child in part.findChildren(QWidget, options=direct) for stop in _stops(child)]


def _value(field: Any) -> Any:
    if hasattr(field, "value"):
        return field.value()
    if isinstance(field, QComboBox):
        return field.currentData()
    if isinstance(field, QCheckBox):
        return field.isChecked()
    return field.toPlainText() if isinstance(field, QPlainTextEdit) else field.text().strip()


def _set_value(field: Any, value: Any, labels: Mapping[str, str]) -> None:
    if isinstance(field, EntityField):
        field.set_value(msgspec.convert(value, str), labels)
    elif isinstance(field, EntitiesField):
        field.set_value(msgspec.convert(value, list[str]), labels)
    elif isinstance(field, QComboBox):
        field.setCurrentIndex(max(0, field.findData(value)))
    elif isinstance(field, QCheckBox):
        field.setChecked(bool(value))
    elif isinstance(field, QPlainTextEdit):
        field.setPlainText(value)
    elif isinstance(field, QLineEdit):
        field.setText(value)
    else:
        field.setValue(value)
