"""The pages that list a case's findings, its questions, and what asking them again showed."""

from collections.abc import Iterator, Sequence

from PySide6.QtCore import QSignalBlocker, Signal, SignalInstance
from PySide6.QtWidgets import QVBoxLayout, QWidget

from recap.case.board import Finding
from recap.case.questions import Change, Question
from recap.export.report import Item
from recap.gui.desk import Desk
from recap.gui.state.connection import title_of
from recap.gui.state.notices import NO_CONTROLS
from recap.gui.tabs.board.notes import NoteBox
from recap.gui.widgets.basics import abreast, button, label
from recap.gui.widgets.tables import ItemList
from recap.model.text import counted, printable

_FIRST_SENTENCES = 3
_MOST_CHANGES = 50
"""Of each list of one question."""


class _Page(QWidget):
    """A list, which is filled only while it can be seen."""

    def __init__(self, desk: Desk, name: str, hint: str) -> None:
        super().__init__()
        self._desk = desk
        self._items: list[Item] = []
        self.list, self._hint = ItemList(name), label(hint, "muted", wrap=True)
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 6, 0, 0)
        self._column.addWidget(self._hint)
        self._column.addWidget(self.list, 2)

    def present(self) -> None:
        raise NotImplementedError

    def _fill(self, items: list[Item]) -> None:
        self._hint.setVisible(not items)
        if items != self._items:
            row = self.list.chosen_row() if len(items) == len(self._items) else -1
            self._items, scrolled = items, self.list.verticalScrollBar().value()
            with QSignalBlocker(self.list):
                self.list.set_items(items)
                if row >= 0:
                    self.list.choose(row)
                    self.list.verticalScrollBar().setValue(scrolled)


class FindingsPage(_Page):
    """`chosen` gives the selected `Finding`, or None."""

    chosen = Signal(object)

    def __init__(self, desk: Desk) -> None:
        hint = "A path or an answer that you add to the board is listed here, in sentences."
        super().__init__(desk, "Findings", hint)
        self.note = NoteBox("Note on the finding", "Write a note on this finding")
        self.summary = NoteBox(
            "Summary of the case", "Sum up the case. Its report starts with this"
        )
        self.remove = button("Remove the finding", self._remove, chip=True)
        self.remove.setToolTip("Its entities and links stay on the board")
        self._column.insertWidget(0, self.summary, 1)
        self._column.addWidget(self.note, 1)
        self._column.addLayout(abreast(self.remove, None))
        self.list.chosen.connect(self._show_chosen)
        self.note.textChanged.connect(self._typed)
        self.summary.textChanged.connect(self._summed_up)

    @property
    def finding(self) -> Finding | None:
        findings, row = self._desk.case.board.findings, self.list.chosen_row()
        return findings[row] if 0 <= row < len(findings) else None

    def present(self) -> None:
        self._fill([self._item(finding) for finding in self._desk.case.board.findings])
        self.summary.show_text(self._desk.case.summary)
        self._show_chosen()

    def _item(self, finding: Finding) -> Item:
        said = [each.sentence for each in finding.statements[:_FIRST_SENTENCES]]
        if (more := len(finding.statements) - _FIRST_SENTENCES) > 0:
            said.append(f"And {more:,} more.")
        if finding.question and not self._desk.case.questions[finding.question - 1].complete:
            said.append("Its answer was partial.")
        kept = self._desk.case.board.kept
        if any(kept[edge].gone for each in finding.statements for edge in each.edges):
            said.append("Some of its facts have gone from the graph.")
        if finding.note:
            said.append(f"Note: {finding.note[:200]}")
        return Item(finding.title, " ".join(said))

    def _show_chosen(self) -> None:
        finding = self.finding
        for part in (self.note, self.remove):
            part.setVisible(finding is not None)
        self.note.show_text(finding.note if finding else "")
        self.chosen.emit(finding)

    def _typed(self) -> None:
        if finding := self.finding:
            self._desk.case.note(finding, self.note.toPlainText(), typing=True)

    def _summed_up(self) -> None:
        self._desk.case.summary = self.summary.toPlainText()

    def _remove(self) -> None:
        if finding := self.finding:
            self.list.setFocus()
            self._desk.case.remove(finding)


class QuestionsPage(_Page):
    """The newest first. Its signals give a `Question` whose answer was kept."""

    opened = Signal(object)
    added = Signal(object)

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk, "Questions asked", "Every question that you ask is listed here.")
        self.about = label(role="muted", wrap=True)
        self.show_button = button("Show the answer", lambda: self._send(self.opened), chip=True)
        self.add_button = button("Add to board", lambda: self._send(self.added), chip=True)
        self._column.addWidget(self.about)
        self._column.addLayout(abreast(self.show_button, self.add_button, None))
        self.list.chosen.connect(self._show_chosen)
        self.list.opened.connect(lambda: self._send(self.opened))

    @property
    def question(self) -> Question | None:
        questions, row = self._desk.case.questions, self.list.chosen_row()
        return questions[-1 - row] if 0 <= row < len(questions) else None

    def present(self) -> None:
        self._fill([_question_item(each) for each in reversed(self._desk.case.questions)])
        self._show_chosen()

    def _show_chosen(self) -> None:
        question = self.question
        for made in (self.show_button, self.add_button):
            made.setEnabled(bool(question and question.work))
        self.about.setVisible(question is not None)
        if question:
            said = [question.summary, question.conditions]
            said += question.completeness.worded(NO_CONTROLS).warnings[:3]
            said += [] if question.work else ["Its answer was too large to keep in the case."]
            self.about.setText(printable(" ".join(filter(None, said)))[:700])

    def _send(self, signal: SignalInstance) -> None:
        if (question := self.question) and question.work:
            signal.emit(question)


class ChangesPage(_Page):
    def __init__(self, desk: Desk) -> None:
        hint = (
            "“Ask again” repeats the case's questions, and lists here the facts that came or went."
        )
        super().__init__(desk, "Changes", hint)
        self._shown: Sequence[Change] = ()

    def present(self) -> None:
        if (changes := self._desk.case.changes) is not self._shown:
            self._shown = changes
            eventful = sorted(
                changes, key=lambda each: not (each.came or each.went or each.failure)
            )
            self._fill([item for change in eventful for item in _change_items(change)])


def news_of(changes: Sequence[Change]) -> str:
    """A fact that several questions share counts once."""
    came = {each for change in changes for each in change.came}
    went = {each for change in changes for each in change.went}
    said = [f"{counted(len(came), 'fact')} came and {len(went):,} went."]
    if failed := sum(bool(change.failure) for change in changes):
        said.append(f"{counted(failed, 'question')} could not be asked, so there may be more.")
    elif any(change.doubts for change in changes):
        said.append("Not all could be compared: see Changes.")
    return " ".join(said)


def _question_item(question: Question) -> Item:
    parts = (
        question.date[:16].replace("T", " "),
        title_of(question.graphs),
        "whole" if question.complete else "partial",
        f"repeats {question.repeats}" if question.repeats else "",
    )
    return Item(f"{question.number}. {question.title}", " · ".join(filter(None, parts)))


def _change_items(change: Change) -> Iterator[Item]:
    lists = (
        ("+", change.came, "Came into the answer"),
        ("−", change.went, "Went from the graph"),
        ("·", change.left, "Left the answer, but is not known to have gone"),
    )
    said = [f"Could not be asked. {change.failure}"] if change.failure else []
    said += [] if said or any(each for _, each, _ in lists) else ["No fact came or went."]
    said += [f"Its answer now begins: {change.summary}"] if change.summary else []
    number = f"{change.question}. " if change.question else ""
    when = f"Asked again on {change.date[:10]}."
    yield Item(number + change.title, " ".join([when, *said, *change.doubts]))
    for sign, statements, how in lists:
        yield from (Item(f"{sign} {each.sentence}", how) for each in statements[:_MOST_CHANGES])
        if len(statements) > _MOST_CHANGES:
            yield Item(f"{sign} And {len(statements) - _MOST_CHANGES:,} more", how)
