"""The entities nearest to one, with the tree of routes to them."""

from functools import partial

from PySide6.QtWidgets import QWidget

from recap.api.graph import Graph
from recap.api.weighted import TOP_NEAREST
from recap.export.reports.near import NearReport
from recap.gui.state.history import Question
from recap.gui.state.job import Job
from recap.gui.state.notices import Notice
from recap.gui.tabs.routes_base import WEIGHTS, WeightedTab
from recap.gui.widgets import EntitiesField, EntityField, number
from recap.gui.widgets.basics import Actions
from recap.model.text import counted
from recap.weighted.answers import Nearest


class NearTab(WeightedTab[Nearest]):
    kind = "near"
    title = "Nearest"
    verb = "Find nearest"
    hint = "Name an entity to see what is closest to it, or name others to order them by distance."
    example = ("Alan Turing",)

    def build(self) -> QWidget:
        form = self.form
        form.add("entity", EntityField(self.shell, "Entity"))
        top = number("Number of results", 1, 2_000, TOP_NEAREST)
        form.add("top", top, "Results")
        among = EntitiesField(self.shell, "Entities to order", "Any entity")
        form.add("among", among, "Among", more=True)
        among.changed.connect(lambda: top.setEnabled(not among.value()))
        self.add_cost_fields(
            WEIGHTS | {"commute": "Many short routes", "relatedness": "Relatedness"}
        )
        body = self.build_body("Nearest entities")
        self.pane.node_actions = self._entity_actions
        self.pane.canvas.set_layout("force")
        self.results.opened.connect(self._recentre)
        return body

    def compute(self, graph: Graph, question: Question, job: Job) -> Nearest:
        options = self.cost_options(question, job)
        if question["among"]:
            del options["top"]  # Whatever the user named is shown.
        return graph.near(question["entity"], among=question["among"], **options)

    def show_answer(self, answer: Nearest) -> None:
        report = NearReport(answer)
        routes = [neighbour.route for neighbour in answer]
        self.show_routes(answer, report.summary(), map(report.item, answer), routes)

    def remark(self, answer: Nearest) -> Notice | None:
        return None if answer.neighbours else Notice(NearReport(answer).summary())

    def summary(self, answer: Nearest) -> str:
        return counted(len(answer), "entity", "entities") if answer.neighbours else ""

    def question_of(self, answer: Nearest) -> Question:
        return {
            "entity": answer.entity,
            "top": TOP_NEAREST if answer.among else answer.top,
            "weight": answer.weight,
            "mix": answer.mix,
            "among": list(answer.among),
            "labels": {e: answer.label(e) for e in (answer.entity, *answer.among)},
        }

    def _recentre(self, row: int) -> None:
        if self.answer:
            self.receive([self.answer[row].entity], self.answer.labels)

    def _entity_actions(self, entity: str) -> Actions:
        answer = self.answer
        if answer is None or entity == answer.entity:
            return {}
        return {
            "Show nearest": partial(self.receive, [entity], answer.labels),
            "Show routes": partial(
                self.shell.ask, "routes", [answer.entity, entity], answer.labels
            ),
        }


TAB = NearTab
