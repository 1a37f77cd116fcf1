"""What every question's tab does: ask, wait, tell what went wrong, and remember."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, ClassVar, Generic, TypeVar, cast

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QStackedWidget, QVBoxLayout, QWidget

from recap.api.graph import Graph
from recap.api.session import Options
from recap.case.clipping import Part
from recap.errors import AmbiguousEntityError, EntityError, RecapError, StoppedError, UsageError
from recap.export import writing
from recap.export.on_screen import OnScreen, ScreenReport
from recap.export.report import CHECK_WAS_CUT, report_of, report_type
from recap.gui.canvas import GraphCanvas
from recap.gui.desk import Offers
from recap.gui.shell import Shell
from recap.gui.state.connection import title_of
from recap.gui.state.edits import Edits
from recap.gui.state.history import Question, Visit
from recap.gui.state.job import Job
from recap.gui.state.notices import Notice, causes, error_text, told
from recap.gui.tabs.choices import add_choices, fields_of, letting_in, options_of
from recap.gui.tabs.form import Form
from recap.gui.tabs.waiting import Waiting
from recap.gui.widgets.banner import Banner
from recap.gui.widgets.basics import button, label
from recap.gui.widgets.canvas_pane import CanvasPane
from recap.gui.worker import Worker
from recap.model.answer import Answer, Cause
from recap.model.entities import Match
from recap.model.text import listed, readable

A = TypeVar("A", bound=Answer)
_MORE = 4


class QuestionTab(QWidget, Generic[A]):
    kind: ClassVar[str]
    title: ClassVar[str]
    verb: ClassVar[str] = "Ask"
    hint: ClassVar[str] = ""
    example: ClassVar[Sequence[str]] = ()
    """Entities of `demo`, offered beneath the hint."""
    formats: ClassVar[Sequence[str]] = writing.FORMATS
    """Those it can be written in. "recap" is Save."""
    has_paths: ClassVar[bool] = False
    """Whether its question takes `concurrent`."""

    changed = Signal()
    """`status`, `busy` or the answer is different."""

    def build(self) -> QWidget:
        """Adds the fields to `self.form`, and gives the widget that shows an answer."""
        raise NotImplementedError

    def compute(self, graph: Graph, question: Question, job: Job) -> A:
        """Runs off the UI thread, so it must touch no widget."""
        raise NotImplementedError

    def show_answer(self, answer: A) -> None:
        """For a new answer, one from the history, and a reopened one."""
        raise NotImplementedError

    def show_preview(self, preview: Any) -> None:
        """Gets what `compute` gave to `job.preview`."""
        self.show_answer(preview)

    def remark(self, answer: A) -> Notice | None:
        """What to say of a whole answer, such as that it is empty. Not asked of a partial one."""
        return None

    def summary(self, answer: A) -> str:
        """For the status line, such as "12 routes"."""
        return ""

    def heading(self, answer: A) -> str:
        """For the window's title, the history and file names."""
        return report_of(answer).title()

    def view_state(self) -> dict[str, Any]:
        """JSON to keep beside the answer, in the history and in saved work."""
        return {}

    def restore_view(self, state: dict[str, Any]) -> None:
        """Called after `show_answer`. The state may come from a damaged file."""

    def receive(self, entities: Sequence[str], labels: Mapping[str, str], **extras: Any) -> None:
        """A question from another tab. Extras set the fields of the same name."""
        names = {entity: labels[entity] for entity in entities if entity in labels}
        self.form.set_question(self.form.spread(entities) | extras | {"labels": names})
        self.ask()

    def question_of(self, answer: A) -> Question:
        """The fields for work that was saved by the command line or the API."""
        entities = getattr(answer, "entities", ())
        return self.form.spread(entities) | {"labels": {e: answer.label(e) for e in entities}}

    def part_drawn(self) -> str:
        """The picture's caption while it shows one part of the answer instead of the whole."""
        return ""

    def exporter(self, answer: A, form: str) -> Callable[[], Iterable[bytes]]:
        """What it gives is called off the UI thread. Pictures are as on the screen."""
        pane = self.main_pane()
        screen = pane.on_screen(self.part_drawn()) if pane else OnScreen()
        voice = self.form.voice()
        if pane and screen.diagram and form in ("png", "svg"):
            canvas = pane.canvas
            said = writing.caption_of(ScreenReport(report_of(answer, voice), screen, voice))
            picture = canvas.png(False, said) if form == "png" else canvas.svg(False, said).encode()
            return lambda: [picture]
        if form == "png":
            raise UsageError("This answer has no picture. Use HTML, CSV or JSON instead.")
        positions = pane.canvas.positions() if pane else None
        return partial(writing.rendered, answer, form, positions, voice=voice, screen=screen)

    def take_file(self, file: str) -> bool:
        """True if the tab has a use for a dropped file, which is otherwise opened as a graph."""
        return False

    def main_pane(self) -> CanvasPane | None:
        """The one that is exported, and that the View menu acts on."""
        panes = self.findChildren(CanvasPane)
        return next((p for p in panes if p.isVisibleTo(self)), panes[0] if panes else None)

    def main_canvas(self) -> GraphCanvas | None:
        pane = self.main_pane()
        return pane.canvas if pane and self.visit else None

    def board_offers(self) -> Offers:
        """What "Add to board" can take, by its name in the menu. Put what is selected first."""
        pane = self.main_pane()
        if pane and pane.answer is not None:
            return pane.board_offers()
        whole = self.answer is not None and report_type(self.answer.kind)
        return {"The whole answer": (cast(Answer, self.answer), Part())} if whole else {}

    def can_undo(self, step: int) -> bool:
        return self.visit is not None and self.edits.can_go(step)

    def undo(self, step: int) -> None:
        """Edit > Undo (-1) and Redo (1), through `edits`."""
        self.edits.go(step)
        self.changed.emit()

    def rest_focus(self) -> None:
        """For when the control that had the keyboard has gone."""
        pane = self.main_pane()
        if pane and pane.canvas.isVisible():
            pane.canvas.setFocus()
        else:
            self.form.focus()

    def start_page(self) -> QWidget:
        hint = label(self.hint, "muted", wrap=True)
        hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        page = QWidget()
        column = QVBoxLayout(page)
        column.setSpacing(12)
        column.addStretch(3)
        column.addWidget(hint)
        if self.example:
            text = f"Try {listed(self.example)} from the demo graph"
            offer = button(text, partial(self.try_example, self.example))
            column.addWidget(offer, alignment=Qt.AlignmentFlag.AlignHCenter)
        column.addStretch(4)
        return page

    def __init__(self, shell: Shell) -> None:
        super().__init__()
        self.shell = shell
        self.visit: Visit | None = None
        self.status = ""
        self.edits = Edits()
        self.form, self.banner = Form(), Banner()
        self.ask_button = button(self.verb, self.ask, primary=True)
        self.cancel_button = button("Cancel", self.cancel)
        self._worker = Worker(self)
        self._waiting = Waiting()
        self._waiting.ticked.connect(self._set_status)
        self._waiting.previewed.connect(self._preview)
        self._pages = QStackedWidget()
        self._pages.setMinimumSize(600, 120)  # Or an answer could push the window off the screen.
        column = QVBoxLayout(self)
        column.setContentsMargins(10, 8, 10, 6)
        column.setSpacing(3)
        for part in (self.form, self._waiting, self.banner):
            column.addWidget(part)
        column.addWidget(self._pages, 1)
        body = self.build()
        add_choices(self.form, shell, concurrent=self.has_paths)
        self.form.finish(self.ask_button, self.cancel_button)
        self.form.submitted.connect(self.ask)
        self._pages.addWidget(self.start_page())
        self._pages.addWidget(body)
        for pane in self.findChildren(CanvasPane):
            pane.edits = self.edits
            pane.edited.connect(self.touch)
            pane.recorded.connect(self.changed)
        shell.source_changed.connect(self._abandon)
        self._set_status()

    @property
    def answer(self) -> A | None:
        return cast(A, self.visit.answer) if self.visit else None

    @property
    def busy(self) -> bool:
        return self._worker.busy

    def ask(self) -> None:
        """Asks what the fields say."""
        if self.form.ready():
            self.run(self.form.question())

    def try_example(self, names: Sequence[str]) -> None:
        self.shell.use(["demo"])
        self.receive(names, {})

    def run(self, question: Question, effort: int = 1, timeout: float | None = None) -> None:
        """Asks `question`, which may hold more than the fields do, as long as it is JSON."""
        self.remember()
        candidates: list[Match] = []

        def work(graph: Graph, job: Job) -> A:
            job.effort, job.timeout = effort, timeout or job.timeout
            job.facts = options_of(question)
            try:
                return self.compute(graph, question, job)
            except EntityError as error:
                candidates.extend(_described(error, graph, job))
                raise

        def done(answer: A) -> None:
            asked: Question = question | {"budget": [effort, self._waiting.seconds()]}
            if names := self.form.name_iris(answer.labels):
                asked["labels"] = asked.get("labels", {}) | names
            self.answered(answer, asked)

        def failed(error: Exception) -> None:
            if self.visit is None:
                self._pages.setCurrentIndex(0)
            self._set_status()
            allowed = timeout or self.shell.setup.timeout or self.shell.config.timeout
            ran_out = allowed is not None and self._waiting.seconds() >= allowed
            again = partial(
                self.run, question, effort, _longer(self._waiting.seconds()) if ran_out else timeout
            )
            self._explain_failure(error, candidates, again)

        waiting = self._waiting
        self.banner.say(None)
        self._worker.start(
            self.shell.on_graph(work), done, failed, waiting.advance, waiting.preview
        )
        waiting.begin()
        self._set_status()

    def answered(self, answer: A, question: Question) -> None:
        visit = Visit(self.kind, question, answer, cost=self._waiting.cost())
        self.shell.history.add(visit)
        self._present(visit)
        self.shell.desk.record(visit, self.heading(answer))

    def cancel(self) -> None:
        """Stops, and shows what has been found."""
        self._worker.cancel()

    def fail(self, error: Exception) -> None:
        self.banner.say(Notice(error_text(error, self.form.voice()), tone="failure"))

    def replace_answer(self, answer: A) -> None:
        """Makes another view of the answer the one that is saved and exported."""
        if self.visit:
            self.visit.answer = answer
            self._set_status()

    def touch(self) -> None:
        """The user has done work that asking again would not bring back."""
        if self.visit:
            self.visit.unsaved = True
            self.changed.emit()

    def remember(self) -> None:
        if self.visit:
            panes = [pane.state() for pane in self.findChildren(CanvasPane)]
            self.visit.view = {"panes": panes, "tab": self.view_state()}

    def show_start(self) -> None:
        self.remember()
        self._worker.drop()
        self.visit = None
        self.banner.say(None)
        self._pages.setCurrentIndex(0)
        self._set_status()

    def revisit(self, visit: Visit) -> None:
        self.remember()
        self._worker.drop()
        unsaid = {"follow": [], **fields_of(visit.answer.scope)}
        visit.question = {k: v for k, v in unsaid.items() if k in self.form.fields} | visit.question
        self.form.set_question(visit.question)
        self._present(visit)

    def _present(self, visit: Visit) -> None:
        self.visit = None  # Restoring is not the user's work.
        answer = cast(A, visit.answer)
        self.banner.say(self._notice(answer, visit.question))
        self._show_body(answer.graphs, answer)
        for pane in self.findChildren(CanvasPane):
            pane.options = Options(follow=visit.question.get("follow", ()))
        self.show_answer(answer)
        if isinstance(state := visit.view.get("tab"), dict):
            self.restore_view(state)
        if isinstance(panes := visit.view.get("panes"), list):
            for pane, saved in zip(self.findChildren(CanvasPane), panes, strict=False):
                pane.restore(saved)
        self.visit = visit
        self._set_status()

    def _show_body(self, graphs: Sequence[str], answer: Answer | None = None) -> None:
        for pane in self.findChildren(CanvasPane):
            pane.graphs, pane.answer = graphs, answer
        self._pages.setCurrentIndex(1)
        if layout := self.layout():  # The canvas arranges for the size that it has.
            layout.activate()

    def _notice(self, answer: A, question: Question) -> Notice | None:
        warnings = told(answer, self.form.voice())
        if answer.complete:
            remark, left_out = self.remark(answer) or Notice(""), self._left_out(answer, question)
            text = " ".join(filter(None, (remark.text, left_out.text, warnings)))
            return Notice(text, left_out.actions | remark.actions) if text else None
        go_on = partial(self._go_on, question, causes(answer))
        actions: dict[str, Callable[[], object]] = {"Go on": go_on}
        if causes(answer) == {Cause.SKIPPED}:
            actions = {}
        return Notice(f"This answer is partial. {warnings}", actions, "partial")

    def _left_out(self, answer: A, question: Question) -> Notice:
        if not answer.left_out.omissions:
            return Notice(CHECK_WAS_CUT if answer.left_out.cut else "")
        first = answer.left_out.worded(self.form.voice()).omissions[0]
        if (changes := letting_in(first, question)) is None:
            return Notice(first.message)

        def include() -> None:
            self.form.set_question(question | changes)
            self.ask()

        return Notice(first.message, {"Include it": include})

    def _go_on(self, question: Question, why: set[Cause]) -> None:
        effort, seconds = 1, 0.0
        with suppress(KeyError, TypeError, ValueError):
            effort, seconds = max(1, int(question["budget"][0])), float(question["budget"][1])
        if why & {Cause.BUDGET, Cause.PATH_LIMIT, Cause.ROW_CAP}:
            effort *= _MORE
        self.form.set_question(question)
        longer = _longer(seconds) if Cause.TIMEOUT in why else None
        self.run(self.form.question() | question, effort, longer)

    def _explain_failure(
        self, error: Exception, candidates: list[Match], again: Callable[[], None]
    ) -> None:
        if isinstance(error, EntityError) and error.name:
            self.form.mark_wrong(error.name)
        if isinstance(error, EntityError) and candidates:
            text = f"No entity is called “{error.name}”. Did you mean one of these?"
            if isinstance(error, AmbiguousEntityError):
                text = f"Several entities are called “{error.name}”. Which one do you mean?"
            self.banner.offer(text, candidates, partial(self._rename, error))
            return
        text = error_text(error, self.form.voice()) + (
            " Below is the earlier answer." if self.visit else ""
        )
        if isinstance(error, StoppedError):
            self.banner.say(Notice(text, {"Go on": again}, "partial"))
        elif isinstance(error, UsageError):
            self.banner.say(Notice(text, tone="failure"))
        else:
            self.banner.say(Notice(text, {"Try again": again}, "failure"))

    def _rename(self, error: EntityError, match: Match) -> None:
        if self.form.rename(error.name, match.entity, match.label):
            self.ask()
        else:
            self.fail(error)

    def _preview(self, preview: Any) -> None:
        self.remember()
        self.visit = None
        self._show_body(self.shell.connection.names)
        self.show_preview(preview)

    def _abandon(self) -> None:
        if self.busy:
            self._worker.drop()
            self._pages.setCurrentIndex(int(self.visit is not None))
        self._set_status()

    def _set_status(self) -> None:
        self.cancel_button.setEnabled(self.busy)
        parts = [self._waiting.status()] if self.busy else []
        if not self.busy:
            self._waiting.end()
        if self.visit and not self.busy:
            graphs = self.visit.answer.graphs
            parts = [self.summary(cast(A, self.visit.answer)), self.visit.cost]
            if not self.visit.answer.complete:  # The banner can be dismissed.
                parts.insert(0, "Partial")
            if period := self.visit.answer.scope.during:
                parts.append(f"during {period}")
            if graphs and graphs != self.shell.connection.names:
                parts.append(f"answered by {title_of(graphs)}")
        self.status = " · ".join(filter(None, parts))
        self.changed.emit()


def _longer(seconds: float) -> float:
    return max(_MORE * seconds, 30)


def _described(error: EntityError, graph: Graph, job: Job) -> list[Match]:
    known: dict[str, Match] = {}
    if error.candidates and error.name.strip():
        with suppress(RecapError):
            found = graph.search(error.name, top=20, **job.options)
            known = {match.entity: match for match in found.matches}
    return [known.get(iri) or Match(iri, readable(iri)) for iri in error.candidates[:20]]
