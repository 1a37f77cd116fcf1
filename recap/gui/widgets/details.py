"""The box that tells about the selected entity or link."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import cast

from PySide6.QtCore import QRect, Qt, QTimer
from PySide6.QtWidgets import (
    QApplication,
    QFrame,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from recap.gui.widgets.basics import abreast, button, label, named
from recap.gui.widgets.flow import Flow
from recap.model.text import counted, printable

_MOST_LINES = 60
_FIRST_VALUES = 4
_FIRST_GROUPS = 12
"""Of links, and of attributes. A hub has a hundred, which take long to lay out."""
_FLOATING_WIDTH = 290
_LONG_WORD = re.compile(r"\S{24}(?=\S)")
"""Such as an IRI, which is given a place to break."""


@dataclass(frozen=True)
class Group:
    """Values under a heading. `total` counts those that were not read, too."""

    heading: str
    lines: Sequence[str]
    total: int
    draw: Callable[[], object] | None = None


@dataclass(frozen=True)
class Card:
    title: str
    subtitle: str = ""
    text: str = ""
    facts: Sequence[str] = ()
    """One that starts with a space is smaller, and belongs to the one before."""
    footnote: str = ""
    actions: Mapping[str, Callable[[], object]] = field(default_factory=dict)
    groups: Sequence[Group] = ()


class Details(QScrollArea):
    def __init__(self, *, across: bool = False) -> None:
        super().__init__()
        self._across = across
        self.setAccessibleName("Details")
        self.setWidgetResizable(True)
        self.setMinimumWidth(220)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.cards: Sequence[Card] = ()
        self._hint, self._whole = "", False

    def show_cards(self, cards: Sequence[Card], hint: str = "") -> None:
        same = [card.title for card in cards] == [card.title for card in self.cards]
        scrolled, focused = self.verticalScrollBar().value() * same, self._focused_button()
        self.cards, self._hint, self._whole = cards, hint, self._whole and same
        page = QWidget()
        column = QVBoxLayout(page)
        column.setContentsMargins(0, 0, 0, 0)
        holder = QHBoxLayout() if self._across else QVBoxLayout()
        column.addLayout(holder)
        for card in cards:
            holder.addWidget(
                _frame(card, None if self._whole else self._show_whole), int(self._across)
            )
        if hint:
            note = label(hint, "muted", wrap=True)
            note.setMargin(6)
            column.addWidget(note)
        column.addStretch()
        if old := self.takeWidget():  # One of its buttons may be what brought us here.
            old.setParent(self)
            old.deleteLater()
        self.setWidget(page)
        for made in page.findChildren(QPushButton) if focused else ():
            if _name(made) == focused:
                made.setFocus()
        if scrolled:  # Its range follows only when the page has been laid out.
            QTimer.singleShot(0, page, lambda: self.verticalScrollBar().setValue(scrolled))

    def _show_whole(self) -> None:
        self._whole = True
        self.setFocus()
        self.show_cards(self.cards, self._hint)

    def _focused_button(self) -> str:
        focused = QApplication.focusWidget()
        inside = isinstance(focused, QPushButton) and self.isAncestorOf(focused)
        return _name(cast(QPushButton, focused)) if inside else ""

    def float_in(self, room: QRect, left: bool) -> None:
        """Shows the box in an upper corner of `room`, no taller than its cards."""
        page = self.widget()
        wanted = page.heightForWidth(_FLOATING_WIDTH) if page else 0
        # Left to itself a scroll bar stays, since it narrows the cards until they need it.
        bar, fits = Qt.ScrollBarPolicy, wanted <= room.height()
        self.setVerticalScrollBarPolicy(bar.ScrollBarAlwaysOff if fits else bar.ScrollBarAlwaysOn)
        x = room.left() if left else room.right() - _FLOATING_WIDTH
        self.setGeometry(x, room.top(), _FLOATING_WIDTH, min(wanted, room.height()))
        self.show()

    def text(self) -> str:
        page = self.widget()
        lines = page.findChildren(QLabel) if page else []
        return "\n".join(line.text().replace("\u200b", "") for line in lines)


def _frame(card: Card, show_whole: Callable[[], None] | None) -> QFrame:
    frame = QFrame()
    frame.setProperty("role", "card")
    column = QVBoxLayout(frame)
    column.setContentsMargins(12, 10, 12, 10)
    column.setSpacing(4)
    for text, role in ((card.title, "heading"), (card.subtitle, "muted"), (card.text, "")):
        if text:
            column.addWidget(label(printable(text)[:500], role, wrap=True))
    if card.actions:
        row = Flow()
        column.addLayout(row)
        for text, action in card.actions.items():
            row.addWidget(button(text, action, chip=True))
    facts = list(card.facts[:_MOST_LINES])
    if len(card.facts) > _MOST_LINES:
        facts.append(f"And {len(card.facts) - _MOST_LINES} more.")
    if facts:
        column.addSpacing(4)
    for fact in facts:
        beneath = fact.startswith(" ")
        line = label(_breakable(fact), "muted" * beneath, wrap=True)
        line.setIndent(10 * beneath)
        column.addWidget(line)
    links = [group for group in card.groups if group.draw]
    for groups in (links, [group for group in card.groups if not group.draw]):
        for group in groups[: _FIRST_GROUPS if show_whole else None]:
            _add_group(column, group)
        if show_whole and (rest := len(groups) - _FIRST_GROUPS) > 0:
            more = counted(rest, "more predicate" if groups is links else "more attribute")
            column.addWidget(button(f"Show {more}", show_whole, chip=True))
    if card.footnote:
        column.addWidget(label(printable(card.footnote), "muted", wrap=True))
    return frame


def _add_group(column: QVBoxLayout, group: Group) -> None:
    count = f" ({group.total:,})" if group.total > 1 else ""
    top = abreast(label(_breakable(group.heading + count), "muted", wrap=True))
    if group.draw:
        draw = named(button("Draw", group.draw, flat=True), f"Draw: {printable(group.heading)}")
        draw.setToolTip("Add these neighbours to the picture")
        top.addWidget(_small(draw))
    values = label(wrap=True)
    values.setIndent(10)
    column.addSpacing(2)
    column.addLayout(top)
    column.addWidget(values)
    shown = len(group.lines) if len(group.lines) <= _FIRST_VALUES + 1 else _FIRST_VALUES

    def fill(every: bool) -> None:
        lines = [_breakable(line) for line in group.lines[: None if every else shown]]
        rest = group.total - len(lines)
        values.setText("\n".join([*lines, *[f"and {rest:,} more"] * bool(rest)]))

    fill(False)
    if shown < len(group.lines):
        more = named(button("List", lambda: None, flat=True), f"List: {printable(group.heading)}")
        more.setCheckable(True)
        more.toggled.connect(fill)
        more.setToolTip(f"List {len(group.lines):,} of them")
        top.insertWidget(1, _small(more))


def _small(made: QPushButton) -> QPushButton:
    made.setProperty("small", True)
    return made


def _breakable(text: str) -> str:
    return _LONG_WORD.sub("\\g<0>\u200b", printable(text.strip()))


def _name(made: QPushButton) -> str:
    return made.accessibleName() or made.text()
