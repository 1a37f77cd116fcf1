"""The message above an answer."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QToolButton, QVBoxLayout

from recap.gui.state.notices import Notice
from recap.gui.theme import set_look
from recap.gui.widgets.basics import button, empty, label, named
from recap.gui.widgets.entity_field import match_item
from recap.gui.widgets.tables import ItemList
from recap.model.entities import Match
from recap.model.text import printable

_LONGEST = 600


class Banner(QFrame):
    """`notice` is what it shows, `buttons` its actions by their text."""

    def __init__(self) -> None:
        super().__init__()
        self.notice: Notice | None = None
        self.buttons: dict[str, QPushButton] = {}
        self.candidates = ItemList("Entities to choose from", wrap=False)
        self.candidates.opened.connect(self._choose)
        self.candidates.clicked.connect(lambda index: self._choose(index.row()))
        self._matches: Sequence[Match] = ()
        self._chosen: Callable[[Match], object] | None = None
        self._text = label(wrap=True)
        self._actions = QHBoxLayout()
        close = named(QToolButton(), "Dismiss the message")
        close.setText("×")
        close.clicked.connect(lambda: self.say(None))
        row = QHBoxLayout()
        row.addWidget(self._text, 1)
        row.addLayout(self._actions)
        row.addWidget(close)
        column = QVBoxLayout(self)
        column.setContentsMargins(12, 5, 6, 5)
        column.addLayout(row)
        column.addWidget(self.candidates)
        self.hide()

    def say(self, notice: Notice | None) -> None:
        self.notice, self._chosen = notice, None
        empty(self._actions)
        self.candidates.hide()
        actions = notice.actions if notice else {}
        self.buttons = {text: button(text, action) for text, action in actions.items()}
        for made in self.buttons.values():
            self._actions.addWidget(made)
        if notice:
            text = printable(notice.text)
            self._text.setText(text if len(text) <= _LONGEST else text[:_LONGEST] + "…")
            self.setAccessibleName(text)
            set_look(self, banner=notice.tone)
        self.setVisible(notice is not None)

    def offer(self, text: str, matches: Sequence[Match], chosen: Callable[[Match], object]) -> None:
        """Asks which of `matches` was meant."""
        self.say(Notice(text))
        self._matches, self._chosen = matches, chosen
        self.candidates.set_items(map(match_item, matches))
        self.candidates.setFixedHeight(self.candidates.sizeHintForRow(0) * min(len(matches), 4) + 6)
        self.candidates.show()
        self.candidates.choose(0)
        self.candidates.setFocus()

    def _choose(self, row: int) -> None:
        if self._chosen:
            self._chosen(self._matches[row])
