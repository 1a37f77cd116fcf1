"""The open case: it hears of every question, takes what is added, and is kept saved."""

from collections import deque
from collections.abc import Callable
from typing import Any, TypeAlias

from PySide6.QtCore import QObject, Qt, Signal
from shiboken6 import isValid

from recap.case.board import Board
from recap.case.case import Case
from recap.case.clipping import Part, clip
from recap.case.drafts import Autosaver
from recap.case.questions import Question, question_of
from recap.errors import FileError
from recap.export.report import report_type
from recap.export.saved import Work
from recap.gui.state.history import Visit
from recap.gui.state.notices import error_text
from recap.gui.worker import Worker
from recap.model.answer import Answer
from recap.model.asked import Asked, now
from recap.model.text import counted

Offers: TypeAlias = dict[str, tuple[Answer, Part]]
"""What can be added to the board, by its name in a menu."""


class Desk(QObject):
    """`case` is changed on the UI thread only. What takes time is prepared off it, in order."""

    changed = Signal()
    replaced = Signal()
    """Another case is open. `changed` follows."""
    added = Signal(object, object)
    """The IRIs that were just put on the board, and those of them that were not there before."""
    written = Signal(object)
    """The case was saved, with None; or it was not, with the `FileError`."""
    said = Signal(str)
    work_wanted = Signal(object)
    """The `Work` of one of its questions is to be shown in its tab."""

    _wrote = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._worker = Worker(self)
        self._jobs: deque[tuple[Callable[[], Any], Callable[[Any], object]]] = deque()
        self._wrote.connect(self.written, Qt.ConnectionType.QueuedConnection)
        self._follow(Autosaver(Case(), self.on_written))

    @property
    def case(self) -> Case:
        return self.saver.case

    @property
    def busy(self) -> bool:
        return self._worker.busy

    def on_written(self, error: FileError | None) -> None:
        """For an `Autosaver`, which calls it from its own thread."""
        if isValid(self):
            self._wrote.emit(error)

    def take(self, saver: Autosaver, discard: bool = False) -> None:
        """Closes the open case, whose draft `discard` deletes, and goes on with that of `saver`."""
        self.saver.close(discard)
        self._jobs.clear()
        self._worker.drop()
        self._follow(saver)
        self.replaced.emit()
        self.changed.emit()

    def record(self, visit: Visit, heading: str) -> None:
        answer, typed = visit.answer, dict(visit.question)
        if report_type(answer.kind):
            work = Work(answer, {"question": typed})
            self._queue(lambda: question_of(work), self.case.state.record)
            return
        asked = Asked(method=answer.kind, settings=typed, date=now())
        about: dict[str, Any] = {"graphs": answer.graphs, "completeness": answer.completeness}
        self.case.state.record(Question(kind=answer.kind, title=heading, asked=asked, **about))

    def keep(self, answer: Answer, part: Part = Part()) -> None:  # noqa: B008
        self._queue(lambda: (clip(answer, part), question_of(Work(answer))), self._merge)

    def _merge(self, kept: tuple[Board, Question]) -> None:
        clipped, before = kept[0], self.case.board
        self.case.state.keep(*kept)
        after = self.case.board
        new = [iri for iri in clipped.entities if iri not in before.entities]
        counts = (
            (len(after.findings) - len(before.findings), "finding", ""),
            (len(new), "entity", "entities"),
            (len(after.links) - len(before.links), "link", ""),
        )
        news = ", ".join(counted(*count) for count in counts if count[0])
        omitted = "".join(f" {each.omitted}" for each in clipped.findings if each.omitted)
        self.said.emit(f"Added to the board: {news}.{omitted}" if news else "Nothing was new.")
        self.added.emit(list(clipped.entities), new)

    def _follow(self, saver: Autosaver) -> None:
        self.saver = saver
        saver.case.state.listeners.append(self.changed.emit)

    def _queue(self, work: Callable[[], Any], done: Callable[[Any], object]) -> None:
        self._jobs.append((work, done))
        self._next()

    def _next(self) -> None:
        if self.busy or not self._jobs:
            return
        work, done = self._jobs.popleft()

        def finish(result: object) -> None:
            self._next()
            done(result)

        def fail(error: Exception) -> None:
            self._next()
            self.said.emit(f"The case did not take it. {error_text(error)}")

        self._worker.start(lambda _: work(), finish, fail)
