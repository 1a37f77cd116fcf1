"""The board's tab: its questions add to the case instead of replacing an answer."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, QObject, QPoint, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLineEdit, QSplitter, QWidget

from recap.api.cases import repeats_of
from recap.api.explain import MOST_ENTITIES
from recap.api.graph import Graph
from recap.case.board import ends_of
from recap.case.case import Case
from recap.case.clipping import unjoined
from recap.case.questions import Question as CaseQuestion
from recap.case.state import Repeats
from recap.config import LONGEST_PATH
from recap.errors import FileError
from recap.explanation.explanation import Explanation
from recap.export.diagram import Link
from recap.export.saved import Work
from recap.gui.canvas import GraphCanvas
from recap.gui.shell import Shell
from recap.gui.state.connection import has_page
from recap.gui.state.history import Question
from recap.gui.state.job import Job
from recap.gui.state.notices import Notice
from recap.gui.tabs.base import QuestionTab
from recap.gui.tabs.board.bar import CaseBar
from recap.gui.tabs.board.expanding import ExpandDialog
from recap.gui.tabs.board.files import CaseFiles
from recap.gui.tabs.board.pages import news_of
from recap.gui.tabs.board.side import Side
from recap.gui.tabs.board.view import BoardView
from recap.gui.tabs.choices import options_of
from recap.gui.tabs.form import DISTANCE_TIP
from recap.gui.widgets import EntityField, copy_text, number
from recap.gui.widgets.basics import Actions, open_page, pop_up
from recap.gui.worker import Worker
from recap.model.answer import Answer
from recap.model.entities import NeighbourCounts
from recap.model.text import counted


class BoardTab(QuestionTab[Answer]):
    kind = "board"
    title = "Board"
    verb = "Add"
    formats = ()

    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._pages.setCurrentIndex(1)
        self.present()

    def build(self) -> QWidget:
        self.desk = desk = self.shell.desk
        self.files = CaseFiles(self.shell, self)
        self._reader, self._trouble = Worker(self), ""
        self.entity = self.form.add("entity", EntityField(self.shell, "Find an entity to add"))
        self.entity.picked.connect(self.ask)
        distance = number("Distance", 1, LONGEST_PATH, self.shell.config.search.k)
        self.form.add("k", distance, "Distance", more=True, tip=DISTANCE_TIP)
        self.view = BoardView(desk)
        self.canvas = canvas = self.view.canvas
        canvas.shared_markers = lambda: self.shell.connection.markers
        canvas.removal_wanted.connect(self.remove)
        canvas.node_activated.connect(lambda: self.expand())
        canvas.node_menu_requested.connect(self._node_menu)
        canvas.link_menu_requested.connect(self._link_menu)
        canvas.background_menu_requested.connect(self._plain_menu)
        desk.changed.connect(self.present)
        desk.replaced.connect(self._start_anew)
        desk.added.connect(self._added)
        desk.written.connect(self._written)
        self.files.recovered.connect(self._recovered)
        for source in (self.view, self.files):
            source.failed.connect(self.fail)
        self.bar = CaseBar(desk, partial(self.files.save, True), self.ask_again)
        self.side = side = Side(desk, canvas, self._actions)
        side.questions.opened.connect(partial(self._with_work, desk.work_wanted.emit))
        side.questions.added.connect(partial(self._with_work, lambda work: desk.keep(work.answer)))
        body = QSplitter()
        body.addWidget(self.view)
        body.addWidget(side)
        for field in (self.entity, self.side.selection.tag):
            field.installEventFilter(self)
        body.setChildrenCollapsible(False)
        body.setStretchFactor(0, 1)
        body.setSizes([900, 360])
        self.form.column.insertWidget(0, self.bar)
        return body

    def ask(self) -> None:
        """An entity that is on the board is shown, which takes no graph."""
        name, entities = self.entity.value(), self.desk.case.board.entities
        known = [e.iri for e in entities.values() if name in (e.iri, e.label)]
        if len(known) == 1 and self.canvas.has(known[0]):
            self.entity.set_value("")
            self.canvas.choose(known)
            self.canvas.reveal(known)
        elif self.form.ready():
            self._put({"do": "add"})

    def receive(self, entities: Sequence[str], labels: Mapping[str, str], **extras: Any) -> None:
        super().receive(entities[:1], labels)

    def compute(self, graph: Graph, question: Question, job: Job) -> Answer:
        if question["do"] == "relate":
            most = self.shell.config.search.max_paths * job.effort
            return graph.explain(
                *question["chosen"], k=question["k"], max_paths=most, **job.options
            )
        entity = question["chosen"][0] if question["do"] == "expand" else question["entity"]
        choice = question.get("choice", {"top": 0})
        return graph.expand(entity, question["shown"], **choice, **job.options)

    def answered(self, answer: Answer, question: Question) -> None:
        self.banner.say(self._notice(answer, question))
        if question["do"] == "add":
            self.entity.set_value("")
        self.desk.keep(answer)
        self._set_status()

    def remark(self, answer: Answer) -> Notice | None:
        text = unjoined(answer) if isinstance(answer, Explanation) else ""
        return Notice(text) if text else None

    def expand(self) -> None:
        """Counts the neighbours of the selected entity, and then offers them."""
        chosen, board = self.canvas.chosen, self.desk.case.board
        if len(chosen) != 1:
            return
        name, facts = board.entities[chosen[0]].label, options_of(self.form.question())
        self._use_graphs_of(chosen)

        def count(graph: Graph, job: Job) -> NeighbourCounts:
            job.facts = facts
            return graph.count_neighbours(chosen[0], list(board.entities), **job.options)

        def offer(counts: NeighbourCounts) -> None:
            if counts.completeness.complete and not counts.predicates:
                self.shell.said.emit(f"{name} has no neighbours.")
                return
            dialog = ExpandDialog(name, counts, self)
            dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            dialog.accepted.connect(
                lambda: self._put({"do": "expand", "chosen": chosen, "choice": dialog.choice()})
            )
            dialog.open()

        self._wait_for(self.shell.on_graph(count), offer)

    def relate(self) -> None:
        self._use_graphs_of(chosen := self.canvas.chosen)
        self._put({"do": "relate", "chosen": chosen})

    def remove(self) -> None:
        link = self.canvas.chosen_link
        self.canvas.setFocus()
        self.desk.case.remove(*[link] if link else self.canvas.chosen)

    def ask_again(self) -> None:
        state, setup = self.desk.case.state, self.shell.setup
        contents = state.contents
        self.shell.ask_for_contact([name for each in contents.questions for name in each.graphs])

        def work(job: Job) -> Repeats:
            job.timeout = setup.timeout
            return repeats_of(contents, self.shell.config, job.options)

        def done(repeats: Repeats) -> None:
            state.take_repeats(repeats)
            if any(change.came or change.went for change in repeats.changes):
                self.shell.reopen(self.shell.setup)  # The open graph has the files as they were.
            sure = not any(change.failure or change.doubts for change in repeats.changes)
            self.banner.say(Notice(news_of(repeats.changes), tone="info" if sure else "partial"))
            self.side.setCurrentWidget(self.side.changes)

        self._wait_for(work, done)

    def main_canvas(self) -> GraphCanvas | None:
        return self.canvas if self.desk.case.board.entities else None

    def can_undo(self, step: int) -> bool:
        state = self.desk.case.state
        return bool(state.done if step < 0 else state.undone)

    def undo(self, step: int) -> None:
        state = self.desk.case.state
        steps = state.done if step < 0 else state.undone
        if steps:
            self.shell.said.emit(f"{'Undone' if step < 0 else 'Redone'}: {steps[-1].name}.")
            state.step(back=step < 0)

    def rest_focus(self) -> None:
        self.canvas.setFocus()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.present()

    def eventFilter(self, field: QObject, event: QEvent) -> bool:
        """An empty field has nothing to undo, so it leaves Ctrl+Z to the board."""
        wants_key = event.type() == QEvent.Type.ShortcutOverride
        return wants_key and isinstance(field, QLineEdit) and not field.text()

    def present(self) -> None:
        """Nothing is drawn while another tab is in front."""
        if self.isVisible():
            self.view.present()
            self.side.present()
            self.bar.present()
        self._set_status()

    def _set_status(self) -> None:
        super()._set_status()
        self._pages.setCurrentIndex(1)
        if not self.busy:
            board = self.desk.case.board
            entities = counted(len(board.entities), "entity", "entities")
            self.status = f"{entities} · {counted(len(board.links), 'link')}" if board else ""
            self.changed.emit()

    def _actions(self) -> Actions:
        """For what is selected. They read the selection when they are called."""
        chosen, entities = self.canvas.chosen, self.desk.case.board.entities
        actions = Actions()
        if len(chosen) == 1:
            actions["Add neighbours…"] = self.expand
        if 2 <= len(chosen) <= MOST_ENTITIES:
            actions["How are they related?"] = self.relate
        if chosen:
            pin = not all(entities[iri].pinned for iri in chosen)
            actions["Pin" if pin else "Unpin"] = partial(self._pin, pin)
        return actions | {"Remove": self.remove} if chosen or self.canvas.chosen_link else {}

    def _pin(self, pinned: bool) -> None:
        self.desk.case.pin(*self.canvas.chosen, pinned=pinned)

    def _node_menu(self, iri: str, at: QPoint) -> None:
        if iri not in self.canvas.chosen:
            self.canvas.choose([iri])
        actions, name = self._actions(), self.desk.case.board.entities[iri].label
        if len(self.canvas.chosen) == 1:
            for place, text in enumerate(("Ask from here", "Ask to here")):
                actions[text] = partial(self._ask_about, place, iri, name)
            actions |= {"Open web page": partial(open_page, iri)} if has_page(iri) else {}
            actions["Copy IRI"] = partial(copy_text, iri)
        pop_up(self, actions, at)

    def _ask_about(self, place: int, iri: str, name: str) -> None:
        self._use_graphs_of([iri])
        self.shell.end_chosen.emit(place, iri, name)

    def _link_menu(self, link: Link, at: QPoint) -> None:
        self.canvas.choose_link(ends_of(link.source, link.target))
        pop_up(self, self._actions(), at)

    def _plain_menu(self, at: QPoint) -> None:
        actions: Actions = {
            "Select all": lambda: self.canvas.choose(self.desk.case.board.entities),
            "Fit to view": self.canvas.fit,
            "Arrange in layers": partial(self.view.arrange, "layered"),
            "Arrange by force": partial(self.view.arrange, "force"),
        }
        pop_up(self, actions, at)

    def _put(self, question: Question) -> None:
        self.run(self.form.question() | question | {"shown": list(self.desk.case.board.entities)})

    def _use_graphs_of(self, chosen: Sequence[str]) -> None:
        """Unless the open source holds them all, those that they came from become the source."""
        entities = self.desk.case.board.entities
        graphs = dict.fromkeys(graph for iri in chosen for graph in entities[iri].graphs)
        if not graphs.keys() <= set(self.shell.connection.names):
            self.shell.use(list(graphs))

    def _wait_for(self, work: Callable[[Job], Any], done: Callable[[Any], object]) -> None:
        """With the progress and the Cancel button of a question."""

        def ended(then: Callable[[Any], object], result: object) -> None:
            self._set_status()
            then(result)

        self.banner.say(None)
        self._worker.start(
            work, partial(ended, done), partial(ended, self.fail), self._waiting.advance
        )
        self._waiting.begin()
        self._set_status()

    def _with_work(self, use: Callable[[Work], object], question: CaseQuestion) -> None:
        self._reader.start(lambda _: question.saved(), lambda work: work and use(work), self.fail)

    def _added(self, entities: list[str], new: list[str]) -> None:
        self.view.reveal_next(new)
        self.present()

    def _start_anew(self) -> None:
        self._worker.drop()
        self._reader.drop()
        self._trouble = ""
        self.banner.say(None)
        self.view.forget()
        self.side.setCurrentWidget(
            self.side.findings if self.desk.case.board else self.side.selection
        )

    def _recovered(self) -> None:
        text = "This is the case that was open when RECAP last stopped."
        self.banner.say(Notice(text, {"Start a new case": partial(self.files.replace, Case())}))

    def _written(self, error: FileError | None) -> None:
        if error and str(error) != self._trouble:
            self.banner.say(
                Notice(str(error), {"Save as…": partial(self.files.save, True)}, "failure")
            )
        self._trouble = str(error or "")
