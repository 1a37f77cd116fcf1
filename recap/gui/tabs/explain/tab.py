"""Asking for an explanation, and refining it with no new search."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import msgspec
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QMenu, QPushButton, QWidget

from recap.api.graph import Graph
from recap.case.clipping import Part
from recap.config import LONGEST_PATH
from recap.explanation.explanation import Explanation
from recap.explanation.refining import refined
from recap.explanation.view import View
from recap.export.diagram import Link
from recap.export.diagram.model import Fact
from recap.export.path_forms import no_path, path_query
from recap.export.reports.explain import guidance, paths_found, why_stopped
from recap.gui.desk import Offers
from recap.gui.state.exploring import (
    Counts,
    Picture,
    Undo,
    filters_in,
    unfiltered,
    with_feedback,
)
from recap.gui.state.history import Question
from recap.gui.state.job import Job
from recap.gui.state.notices import Notice
from recap.gui.tabs.base import QuestionTab
from recap.gui.tabs.explain.body import Body
from recap.gui.tabs.explain.fields import Fields, explain
from recap.gui.tabs.explain.start import StartPage
from recap.gui.widgets import button, copy_text
from recap.gui.widgets.basics import Actions, fill_menu, pop_up
from recap.gui.widgets.details import Card
from recap.gui.worker import Worker
from recap.model.text import counted, listed
from recap.wording.paths import Teller
from recap.wording.words import Words

_WORDED_AHEAD = 400


class ExplainTab(QuestionTab[Explanation]):
    kind = "explain"
    title = verb = "Explain"
    has_paths = True

    def build(self) -> QWidget:
        self.fields = Fields(self.form, self.shell)
        self.body = body = Body(self.shell)
        self._views = Undo(View())
        self._refiner, self._counter = Worker(self), Worker(self)
        self._earlier: Explanation | None = None
        self._previewing = self._showing = False
        self.fields.top.valueChanged.connect(lambda top: self.refine(top=top, beyond_tree=True))
        strategy = self.fields.strategy
        strategy.currentIndexChanged.connect(lambda: self.refine(strategy=strategy.currentData()))
        body.filters.wanted.connect(lambda changes: self.refine(**changes))
        body.filters.reset.connect(lambda: self._change(unfiltered(self._views.now)))
        body.results.summary.chosen.connect(lambda group: self.refine(group=group))
        body.results.failed.connect(self.fail)
        body.pane.node_actions = self._node_actions
        body.pane.link_actions = self._link_actions
        self._add_buttons()
        for field in (self.fields.source, self.fields.target):
            field.picked.connect(self._introduce)
        self.shell.end_chosen.connect(self._set_end)
        return body

    def start_page(self) -> QWidget:
        self.start = StartPage(self.shell, self.try_example, self.receive)
        return self.start

    def describe_graph(self) -> None:
        """In place of the answer, which Back brings again."""
        self.show_start()
        self.start.describe_graph(self.form.voice())

    def run(self, question: Question, effort: int = 1, timeout: float | None = None) -> None:
        self._earlier, self._previewing = self.answer or self._earlier, False
        self.start.give_way()
        super().run(question, effort, timeout)

    def compute(self, graph: Graph, question: Question, job: Job) -> Explanation:
        earlier = self._earlier
        answer = explain(graph, question, job, self.shell.config)
        if earlier and earlier.entities == answer.entities and filters_in(earlier.view):
            # Going further on the same entities must not cost the user their filters.
            fresh = {
                "top": answer.view.top,
                "strategy": answer.view.strategy,
                "max_length": None,
                "group": None,
            }
            answer = refined(answer, vars(earlier.view) | fresh)
        if (
            answer.ledger.qualified
        ):  # A link may have many facts, too many to read on the UI thread.
            _ = answer.summary, list(answer.ranked(0, _WORDED_AHEAD))
        return answer

    def show_preview(self, preview: Picture) -> None:
        self._refiner.drop()
        self._counter.drop()
        self.body.filters.setEnabled(False)
        self.body.show_picture(preview, keep_positions=self._previewing, final=False)
        self._offer_path_actions()
        self._previewing = True

    def show_answer(self, answer: Explanation) -> None:
        body = self.body
        self._refiner.drop()
        self._views = Undo(answer.view)
        self.edits.forget(self)
        body.results.ticked_paths.clear()
        body.results.ticked_patterns.clear()
        body.filters.setEnabled(True)
        body.filters.set_counts(None, answer)
        self._show_view(answer)
        body.show_picture(Picture(answer), keep_positions=False)
        self._offer_path_actions()
        self._counter.start(lambda _: Counts.of(answer), partial(self._count, answer), self.fail)

    def remark(self, answer: Explanation) -> Notice | None:
        k, actions, guided = answer.evidence.k, Actions(), answer.algorithm == "e4s"
        text = ""
        if not answer.found:
            text = no_path(answer, answer.entities, k)
            if guided:  # It proves nothing.
                text = f"No path of at most {counted(k, 'link')} was found."
        elif answer.unconnected and not filters_in(answer.view):
            names = listed([answer.label(entity) for entity in answer.unconnected])
            how = "Not connected by what was found" if guided else "Not connected"
            text = f"{how} within {counted(k, 'link')}: {names}."
        route, hopeless = answer.cheapest_route, answer.left_out.unreachable
        longer = len(route) if route else k + 1
        if text and longer <= LONGEST_PATH and not hopeless:
            actions[f"Try distance {longer}"] = partial(self._ask_again, k=longer)
        if route:
            told = Teller(Words.of(answer)).path(route)
            text += f" The cheapest longer route has {counted(len(route), 'link')}: {told}"
        if guided:
            text += f" {guidance(answer)}."
            actions["Search every path"] = partial(self._ask_again, algorithm="e4d")
        if answer.stopped:
            text += f" {why_stopped(answer)}"
            actions["Find the rest"] = self._find_the_rest
        if not answer.found and len(answer.entities) == 2 and not hopeless:
            actions["Show the cheapest route"] = partial(self._pass_to, "routes")
        return Notice(text.strip(), actions) if text else None

    def summary(self, answer: Explanation) -> str:
        hidden = answer.found - len(answer.passing)
        found = f"{paths_found(answer)} found".capitalize()
        return f"{found} · {hidden:,} filtered out" if hidden else found

    def receive(self, entities: Sequence[str], labels: Mapping[str, str], **extras: Any) -> None:
        self.fields.others.set_value([])
        super().receive(entities, labels, **{"predicates": [], "ignore": []} | extras)

    def question_of(self, answer: Explanation) -> Question:
        evidence = answer.evidence
        return super().question_of(answer) | {
            "k": evidence.k,
            "reference": evidence.reference,
            "algorithm": answer.algorithm,
        }

    def board_offers(self) -> Offers:
        results, offers = self.body.results, Offers()
        selected, ticked = results.selected(), results.ticked()[0]
        if self.answer and selected:
            offers["The selected path" + "s" * (len(selected) > 1)] = self.answer, Part(selected)
        if self.answer and ticked:
            offers[f"The ticked paths ({len(ticked):,})"] = self.answer, Part(ticked)
        return offers | super().board_offers()

    def view_state(self) -> dict[str, Any]:
        results = self.body.results
        return {"paths": sorted(results.ticked_paths), "patterns": sorted(results.ticked_patterns)}

    def restore_view(self, state: dict[str, Any]) -> None:
        with suppress(msgspec.ValidationError):
            ticks = msgspec.convert(state, dict[str, set[int]])
            self.body.results.tick(ticks.get("paths", ()), ticks.get("patterns", ()))

    def refine(self, **changes: Any) -> None:
        """Changes fields of the answer's `View`."""
        if self._showing:
            return
        if changes.get("strategy", "best") != "best" and self.answer and self.answer.stopped:
            self._find_the_rest(**changes)  # The other strategies weigh every path.
        else:
            self._change(replace(self._views.now, **changes))

    def _change(self, view: View) -> None:
        if self.visit and view != self._views.now:
            self._views.do(view)
            self.edits.add(self, self._step)
            self._apply()

    def _step(self, step: int) -> None:
        self._views.go(step)
        self._apply()

    def _apply(self) -> None:
        if (answer := self.answer) is None:
            return
        view = self._views.now
        self._show_view(answer)

        self._refiner.start(
            lambda _: Picture(refined(answer, vars(view))), self._refined, self.fail
        )
        self.changed.emit()

    def _refined(self, picture: Picture) -> None:
        view = picture.answer.view
        self.replace_answer(picture.answer)
        self.body.show_picture(picture, keep_positions=True)
        self._offer_path_actions()
        if self.visit:
            self.visit.question.update(top=view.top, strategy=view.strategy)
            if picture.answer.stopped:  # Unread paths may matter to this view, or no longer.
                self.banner.say(self._notice(picture.answer, self.visit.question))
        # One filter is quickly set again. Several, or any change to a saved file, are work.
        if self.visit and (self.visit.file or filters_in(view) > 1):
            self.touch()

    def _show_view(self, answer: Explanation) -> None:
        view, self._showing = self._views.now, True
        self.fields.show_view(view)
        self._showing = False
        self.body.filters.show_view(view, answer)
        active = filters_in(view)
        self.body.side.setTabText(1, f"Filters ({active})" if active else "Filters")

    def _count(self, answer: Explanation, counts: Counts) -> None:
        self.body.filters.set_counts(counts, answer)
        common = sorted(counts.predicates, key=lambda iri: -counts.predicates[iri])
        self.fields.ignore.known = self.fields.seeds.known = {p: answer.label(p) for p in common}

    def _add_buttons(self) -> None:
        results = self.body.results
        self.path_buttons = {
            text: button(text, action, chip=True) for text, action in self._path_actions().items()
        }
        self.next_button = QPushButton("Ask next")
        self.next_button.setProperty("chip", True)
        self.next_button.setProperty("chooser", True)
        follow_ups: Actions = {
            "Find similar pairs": self._find_similar,
            "Show the cheapest route": partial(self._pass_to, "routes"),
            "Compare the two": partial(self._pass_to, "compare"),
        }
        self.next_button.setMenu(fill_menu(QMenu(self), follow_ups))
        self.body.side.setCornerWidget(self.next_button)
        for made in self.path_buttons.values():
            results.buttons.addWidget(made)
        results.picked.connect(lambda: self._offer_path_actions())
        for table in results.tables:
            table.customContextMenuRequested.connect(partial(self._path_menu, table.viewport()))

    def _path_actions(self) -> Actions:
        return {
            "More like this": partial(self._judge, True),
            "Less like this": partial(self._judge, False),
            "Add path to board": self._keep_path,
            "Copy SPARQL": self._copy_query,
        }

    def _offer_path_actions(self) -> None:
        selected = bool(self.body.results.selected())
        for made in self.path_buttons.values():
            made.setVisible(selected)

    def _path_menu(self, table: QWidget, at: QPoint) -> None:
        if self.body.results.selected():
            pop_up(self, self._path_actions(), table.mapToGlobal(at))

    def _judge(self, liked: bool) -> None:
        for path in self.body.results.selected()[:1]:
            self.body.results.focus()
            self._change(with_feedback(self._views.now, path, liked))
            self.shell.said.emit("Ranked again with your feedback. Undo takes it back.")

    def _keep_path(self) -> None:
        if self.answer and (selected := self.body.results.selected()):
            self.shell.desk.keep(self.answer, Part(selected))

    def _copy_query(self) -> None:
        for path in self.body.results.selected()[:1]:
            copy_text(path_query(path))
            self.shell.said.emit("Copied the SPARQL for this path's pattern.")

    def _node_actions(self, entity: str) -> Actions:
        answer = self.answer
        if not answer or entity in answer.entities or entity not in answer.evidence.degrees:
            return {}
        return {"Hide": partial(self._hide, entity)}

    def _link_actions(self, link: Link) -> Actions:
        return {
            f"{verb} “{fact.label}”": partial(self._filter_by, field, fact)
            for verb, field in (("Hide", "hidden_predicates"), ("Require", "required_predicates"))
            for fact in link.facts[:4]
        }

    def _hide(self, entity: str) -> None:
        self.refine(hidden_entities=self._views.now.hidden_entities | {entity})

    def _filter_by(self, field: str, fact: Fact) -> None:
        """With its twins and namesakes, which the link shows as one."""
        if answer := self.answer:
            sense = Words.of(answer).sense
            same = sense(fact.predicate).same.predicate
            alike = {
                iri
                for iri, name in self.fields.ignore.known.items()
                if name == fact.label or sense(iri).same.predicate == same
            }
            self.refine(**{field: getattr(self._views.now, field) | {fact.predicate, *alike}})

    def _find_similar(self) -> None:
        paths, patterns = self.body.results.ticked()
        self._pass_to("similar", explanation=self.answer, paths=paths, patterns=patterns)

    def _pass_to(self, kind: str, **extras: Any) -> None:
        if answer := self.answer:
            self.shell.ask(kind, answer.entities[:2], answer.labels, **extras)

    def _ask_again(self, **changes: Any) -> None:
        self.form.set_question((self.visit.question if self.visit else {}) | changes)
        self.ask()

    def _find_the_rest(self, **changes: Any) -> None:
        self.form.set_question((self.visit.question if self.visit else {}) | changes)
        self.run(self.form.question() | {"quick": False})

    def _introduce(self) -> None:
        """The info boxes of the entities picked for the next question."""
        matches = filter(None, (self.fields.source.match, self.fields.target.match))
        cards = [Card(m.label, m.type, m.description, footnote=m.entity) for m in matches]
        (self.body.pane if self.visit else self.start).show_cards(cards)

    def _set_end(self, place: int, entity: str, name: str) -> None:
        ends = (self.fields.source, self.fields.target)
        ends[place].set_value(entity, {entity: name})
        ends[1 - place].setFocus()
        ends[1 - place].selectAll()
