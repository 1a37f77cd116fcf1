"""What the open graph holds, with pairs to ask about."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QFrame,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from recap.gui.widgets import abreast, button, label
from recap.info import telling
from recap.info.answer import Info
from recap.model.text import printable
from recap.remedies import Voice

_LONGEST = 400


class Overview(QScrollArea):
    def __init__(self, ask: Callable[[Sequence[str], Mapping[str, str]], object]) -> None:
        super().__init__()
        self.setAccessibleName("About the graph")
        self.setWidgetResizable(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.pairs: list[QPushButton] = []
        self._ask = ask

    def say(self, title: str, text: str, *parts: QWidget) -> None:
        """In place of whatever it showed."""
        page = QWidget()
        column = QVBoxLayout(page)
        column.setContentsMargins(0, 6, 0, 6)
        column.setSpacing(10)
        for part in (_text(title, "title"), _text(text), *parts):
            column.addWidget(part)
        column.addStretch(1)
        if old := self.takeWidget():  # One of its buttons may be what brought us here.
            old.setParent(self)
            old.deleteLater()
        self.setWidget(page)

    def show_info(self, info: Info, voice: Voice) -> None:
        row = QHBoxLayout(cards := QWidget())
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(10)
        for heading, counts in (("Main types", info.types), ("Main predicates", info.predicates)):
            if counts:
                row.addWidget(_counts(heading, info, counts), 1)
        warnings = info.completeness.worded(voice).warnings
        lines = [(text, "") for text in (*warnings, *info.estimated.values())]
        if lines := telling.readings(info) + lines:
            row.addWidget(_reading(lines), 2)
        pairs = [self._pairs(info)] if info.pairs else []
        self.say(info.name, telling.size(info), *pairs, cards)

    def text(self) -> str:
        page = self.widget()
        return "\n".join(line.text() for line in page.findChildren(QLabel)) if page else ""

    def _pairs(self, info: Info) -> QFrame:
        card, column = _card("Pairs worth asking about")
        self.pairs = []
        for pair in info.pairs:
            names = {entity: info.label(entity) for entity in pair.entities}
            text = " and ".join(_shortened(name, 27) for name in names.values())
            self.pairs.append(button(text, partial(self._ask, pair.entities, names)))
            self.pairs[-1].setAccessibleDescription(printable(pair.sentence))
            row = abreast(_text(pair.sentence, "muted"))
            row.insertWidget(0, self.pairs[-1])
            column.addLayout(row)
        for each in self.pairs:
            each.setMinimumWidth(max(other.sizeHint().width() for other in self.pairs) + 24)
        return card


def _counts(heading: str, info: Info, counts: Mapping[str, int]) -> QFrame:
    card, column = _card(heading)
    grid = QGridLayout()
    grid.setColumnStretch(0, 1)
    grid.setVerticalSpacing(4)
    for row, (iri, count) in enumerate(counts.items()):
        grid.addWidget(_text(info.label(iri)), row, 0)
        grid.addWidget(label(f"{count:,}", "muted"), row, 1, Qt.AlignmentFlag.AlignRight)
    column.addLayout(grid)
    column.addStretch()
    return card


def _reading(lines: Sequence[tuple[str, str]]) -> QFrame:
    card, column = _card("How it was read")
    for text, detail in lines:
        column.addWidget(_text(text))
        if detail:
            column.addWidget(_text(detail, "muted"))
    column.addStretch()
    return card


def _card(heading: str) -> tuple[QFrame, QVBoxLayout]:
    card = QFrame()
    card.setProperty("role", "card")
    column = QVBoxLayout(card)
    column.setContentsMargins(12, 10, 12, 10)
    column.addWidget(label(heading, "heading"))
    return card, column


def _text(text: str, role: str = "") -> QLabel:
    return label(_shortened(printable(text), _LONGEST), role, wrap=True)


def _shortened(text: str, longest: int) -> str:
    return text if len(text) <= longest else text[: longest - 1] + "…"
