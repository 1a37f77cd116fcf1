"""What a case holds now, how it came to be so, and who wants to know when it changes."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from msgspec.structs import replace

from recap.case.board import Board, Finding
from recap.case.file import Contents
from recap.case.questions import Change, Question
from recap.model.facts import Edge

_MOST_UNDONE = 200


class Step(NamedTuple):
    """The board on the far side of an edit, and what the edit is called."""

    board: Board
    name: str


class CaseState:
    """Only the board's edits are undone: that a question was asked stays true."""

    def __init__(self, contents: Contents) -> None:
        self.contents = contents
        self.listeners: list[Callable[[], object]] = []
        self.done: list[Step] = []
        self.undone: list[Step] = []
        self._typing: object = None

    @property
    def board(self) -> Board:
        return self.contents.board

    def become(self, contents: Contents) -> None:
        self.contents = contents
        for listener in list(self.listeners):
            listener()

    def edit(self, board: Board, name: str, typing: object = None) -> None:
        """Edits in a row with the same `typing`, such as the keys of one note, are one step."""
        if board == self.board:
            return
        if typing is None or typing != self._typing:
            self.done = [*self.done[1 - _MOST_UNDONE :], Step(self.board, name)]
        self.undone, self._typing = [], typing
        self.become(replace(self.contents, board=board))

    def amend(self, board: Board) -> None:
        """A change that is part of the last edit, such as the places found for new entities."""
        if board != self.board:
            self.become(replace(self.contents, board=board))

    def step(self, back: bool) -> bool:
        source, target = (self.done, self.undone) if back else (self.undone, self.done)
        if not source:
            return False
        step, self._typing = source.pop(), None
        target.append(Step(self.board, step.name))
        self.become(replace(self.contents, board=step.board))
        return True

    def record(self, new: Question) -> Question:
        """With its number, which is an earlier one if this very answer is recorded already."""
        questions = self.contents.questions
        if old := next((each for each in reversed(questions) if each.is_same(new)), None):
            return old
        new = replace(new, number=len(questions) + 1)
        self.become(replace(self.contents, questions=(*questions, new)))
        return new

    def keep(self, clipped: Board, question: Question) -> Finding | None:
        """Merges what `clip` gave into the board, and gives its finding."""
        number = self.record(question).number
        findings = tuple(replace(each, question=number) for each in clipped.findings)
        self.edit(self.board.merged(replace(clipped, findings=findings)), "Add to board")
        said = [(each.title, each.statements) for each in findings]
        return next((f for f in self.board.findings if (f.title, f.statements) in said), None)

    def take_repeats(self, repeats: "Repeats") -> None:
        questions = self.contents.questions
        first = len(questions) + 1
        new = (replace(each, number=n) for n, each in enumerate(repeats.questions, first))
        changes = tuple(repeats.changes)
        self.become(replace(self.contents, questions=(*questions, *new), changes=changes))
        edges = (
            replace(each, gone=(each.gone or repeats.date) * (not repeats.stated[each.edge]))
            if each.edge in repeats.stated
            else each
            for each in self.board.edges
        )
        self.edit(replace(self.board, edges=tuple(edges)), "Ask again")


class Repeats(NamedTuple):
    """What asking a case's questions again gave. `stated` has the edges that could be checked."""

    date: str
    questions: Sequence[Question]
    changes: Sequence[Change]
    stated: dict[Edge, bool]
