"""The box that tells about the selected entity or link."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from PySide6.QtCore import QRect, Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLabel, QScrollArea, QVBoxLayout, QWidget

from recap.gui.widgets.basics import button, label
from recap.gui.widgets.flow import Flow
from recap.model.text import printable

_MOST_LINES = 60
_FLOATING_WIDTH = 290
_LONG_WORD = re.compile(r"\S{24}(?=\S)")
"""Such as an IRI, which is given a place to break."""


@dataclass(frozen=True)
class Card:
    title: str
    subtitle: str = ""
    text: str = ""
    facts: Sequence[str] = ()
    """One that starts with a space is smaller, and belongs to the one before."""
    footnote: str = ""
    actions: Mapping[str, Callable[[], object]] = field(default_factory=dict)


class Details(QScrollArea):
    def __init__(self, *, across: bool = False) -> None:
        super().__init__()
        self._across = across
        self.setAccessibleName("Details")
        self.setWidgetResizable(True)
        self.setMinimumWidth(220)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.cards: Sequence[Card] = ()

    def show_cards(self, cards: Sequence[Card], hint: str = "") -> None:
        self.cards = cards
        page = QWidget()
        column = QVBoxLayout(page)
        column.setContentsMargins(0, 0, 0, 0)
        holder = QHBoxLayout() if self._across else QVBoxLayout()
        column.addLayout(holder)
        for card in cards:
            holder.addWidget(_frame(card), int(self._across))
        if hint:
            note = label(hint, "muted", wrap=True)
            note.setMargin(6)
            column.addWidget(note)
        column.addStretch()
        if old := self.takeWidget():  # One of its buttons may be what brought us here.
            old.setParent(self)
            old.deleteLater()
        self.setWidget(page)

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


def _frame(card: Card) -> QFrame:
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
        line = label(
            _LONG_WORD.sub("\\g<0>\u200b", printable(fact.strip())), "muted" * beneath, wrap=True
        )
        line.setIndent(10 * beneath)
        column.addWidget(line)
    if card.footnote:
        column.addWidget(label(printable(card.footnote), "muted", wrap=True))
    return frame
