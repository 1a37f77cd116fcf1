"""The page that tells what is selected, and takes notes and tags on it."""

from collections.abc import Sequence
from functools import partial
from itertools import islice

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QLineEdit, QPlainTextEdit, QVBoxLayout, QWidget

from recap.case.board import Board, Ends, Entity, KeptEdge
from recap.export.fact_forms import evidence_lines, link_text
from recap.gui.desk import Desk
from recap.gui.state.connection import title_of
from recap.gui.widgets.basics import Actions, button, empty, label, named
from recap.gui.widgets.details import Card, Details
from recap.gui.widgets.flow import Flow
from recap.model.scope import Scope
from recap.model.text import counted, listed, printable

_MOST_FACTS = 12
_MOST_NAMES = 8
_MOST_TAGS = 30
_HINT = (
    "Click an entity or a link to write a note on it. Ctrl+click selects several entities, and so "
    "does a drag with Shift."
)


class NoteBox(QPlainTextEdit):
    """It leaves Undo to the case, so that there is one history."""

    def __init__(self, name: str, placeholder: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setPlaceholderText(placeholder)
        self.setTabChangesFocus(True)
        self.setAcceptDrops(False)
        line = self.fontMetrics().lineSpacing()
        self.setMinimumHeight(line + 16)
        self.setMaximumHeight(4 * line + 16)

    def show_text(self, text: str) -> None:
        if text != self.toPlainText():
            with QSignalBlocker(self):
                self.setPlainText(text)


class SelectionPage(QWidget):
    """With nothing selected it offers the tags in use, and `tag_chosen` tells of a click on one."""

    tag_chosen = Signal(str)

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
        self._items: list[str | tuple[str, str]] = []
        self._shown_tags: tuple[list[str], bool] = ([], False)
        self.details = Details()
        self.note = NoteBox("Note", "Write a note")
        self.tag = named(QLineEdit(placeholderText="Add a tag, and press Enter"), "New tag")
        self._tags = Flow()
        self._heading = label("Tags in use", "muted")
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 6, 0, 0)
        column.addWidget(self.details, 2)
        column.addWidget(self._heading)
        column.addLayout(self._tags)
        column.addWidget(self.tag)
        column.addWidget(self.note, 1)
        self.note.textChanged.connect(self._typed)
        self.tag.returnPressed.connect(self._add_tags)

    def present(self, entities: Sequence[str], link: Ends | None, actions: Actions) -> None:
        board = self._desk.case.board
        self._items = [link] if link else list(entities)
        chosen = [board.entities[iri] for iri in entities]
        said = [board.link_note(*link)] if link else chosen
        cards = [_link_card(board, link, actions)] if link else []
        cards += [_card(board, chosen, actions)] if chosen else []
        if [_text_of(card) for card in cards] != [_text_of(card) for card in self.details.cards]:
            self.details.show_cards(cards, "" if cards else _HINT)
        elif not self.details.widget():
            self.details.show_cards([], _HINT)
        self.note.setVisible(len(said) == 1)
        self.note.show_text(said[0].note if len(said) == 1 else "")
        self.tag.setVisible(bool(said))
        tags = list(dict.fromkeys(tag for each in said for tag in each.tags))
        self._show_tags(tags if said else board.tags, removable=bool(said))

    def _show_tags(self, tags: list[str], removable: bool) -> None:
        self._heading.setVisible(bool(tags) and not removable)
        if (tags, removable) == self._shown_tags:
            return
        self._shown_tags = tags, removable
        empty(self._tags)
        for tag in tags[:_MOST_TAGS]:
            if removable:
                chip = button(f"{tag[:40]}  ×", partial(self._remove_tag, tag), chip=True)
            else:
                chip = button(tag[:40], partial(self.tag_chosen.emit, tag), chip=True)
            verb = "Remove the tag" if removable else "Select all with the tag"
            self._tags.addWidget(named(chip, f"{verb} {printable(tag)}"))

    def _typed(self) -> None:
        if len(self._items) == 1:
            self._desk.case.note(self._items[0], self.note.toPlainText(), typing=True)

    def _add_tags(self) -> None:
        self._desk.case.tag([*self._items], *self.tag.text().split(","))
        self.tag.clear()

    def _remove_tag(self, tag: str) -> None:
        self.tag.setFocus()
        self._desk.case.tag([*self._items], tag, remove=True)


def _text_of(card: Card) -> tuple[object, ...]:
    return card.title, card.subtitle, card.text, card.facts, card.footnote, list(card.actions)


def _card(board: Board, chosen: Sequence[Entity], actions: Actions) -> Card:
    if len(chosen) > 1:
        names = [each.label for each in chosen[:_MOST_NAMES]]
        rest = [f"{len(chosen) - _MOST_NAMES:,} more"] * (len(chosen) > _MOST_NAMES)
        title = counted(len(chosen), "entity", "entities")
        return Card(title, text=listed([*names, *rest]), actions=actions)
    (entity,) = chosen
    own = [kept for ends, kept in board.links.items() if entity.iri in ends]
    facts = [_line(board, each) for kept in islice(own, _MOST_FACTS) for each in kept]
    facts += [f" And {counted(len(own) - _MOST_FACTS, 'more link')}."] * (len(own) > _MOST_FACTS)
    subtitle = " · ".join(filter(None, (entity.kind, f"{counted(len(own), 'link')} on the board")))
    source = f"Source: {title_of(entity.graphs)}" if entity.graphs else ""
    return Card(entity.label, subtitle, "", list(dict.fromkeys(facts)), source, actions)


def _link_card(board: Board, ends: Ends, actions: Actions) -> Card:
    name, kept, lines = board.words.label, board.links[ends], []
    for each in kept:
        lines.append(_line(board, each))
        lines += [f" {line}" for line in evidence_lines(each.facts, name, triples=False)]
    count = counted(sum(len(each.facts) for each in kept), "fact")
    return Card(listed([name(end) for end in ends]), count, "", lines, "", actions)


def _line(board: Board, kept: KeptEdge) -> str:
    text = link_text(kept.edge, kept.facts, board.words.label, Scope())
    return f"{text}. Gone from the graph by {kept.gone[:10]}." if kept.gone else text
