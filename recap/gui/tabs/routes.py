"""The cheapest routes between two entities, however long."""

from functools import partial

from PySide6.QtWidgets import QWidget

from recap.api.graph import Graph
from recap.api.weighted import MOST_DIVERSITY, TOP_ROUTES
from recap.export.reports.routes import RoutesReport
from recap.gui.state.history import Question
from recap.gui.state.job import Job
from recap.gui.state.notices import Notice
from recap.gui.tabs.routes_base import WEIGHTS, WeightedTab, fraction
from recap.gui.widgets import EntitiesField, EntityField, number
from recap.gui.widgets.basics import Actions
from recap.model.text import counted
from recap.weighted.answers import Routes


class RoutesTab(WeightedTab[Routes]):
    kind = "routes"
    title = "Routes"
    verb = "Find routes"
    hint = "Name two entities to see the most specific routes between them, however far apart."
    has_paths = True
    example = ("Fritz Lang", "Marie Curie")

    def build(self) -> QWidget:
        form = self.form
        form.add("source", EntityField(self.shell, "From"))
        form.add("target", EntityField(self.shell, "To"))
        form.add("top", number("Number of routes", 1, 1_000, TOP_ROUTES), "Routes")
        hint = "How much dearer an entity gets each time a route passes it. Try 0.5."
        form.add("diversity", fraction("Diversity", MOST_DIVERSITY, hint), "Diversity")
        self.add_cost_fields(WEIGHTS)
        form.add("avoid", EntitiesField(self.shell, "Entities to avoid"), "Avoid", more=True)
        body = self.build_body("Routes")
        self.pane.node_actions = self._entity_actions
        return body

    def compute(self, graph: Graph, question: Question, job: Job) -> Routes:
        return graph.routes(
            question["source"],
            question["target"],
            diversity=question["diversity"],
            avoid=question["avoid"],
            concurrent=question["concurrent"],
            **self.cost_options(question, job),
        )

    def show_answer(self, answer: Routes) -> None:
        report = RoutesReport(answer)
        self.show_routes(answer, report.summary(), map(report.item, answer), answer.paths)

    def remark(self, answer: Routes) -> Notice | None:
        return None if answer.paths else Notice(RoutesReport(answer).summary())

    def summary(self, answer: Routes) -> str:
        return counted(len(answer), "route") if answer.paths else ""

    def question_of(self, answer: Routes) -> Question:
        source, target = answer.entities
        return {
            "source": source,
            "target": target,
            "top": answer.top,
            "weight": answer.weight,
            "mix": answer.mix,
            "diversity": answer.diversity,
            "avoid": list(answer.avoid),
            "labels": {e: answer.label(e) for e in (source, target, *answer.avoid)},
        }

    def _entity_actions(self, entity: str) -> Actions:
        answer = self.answer
        if answer is None:
            return {}
        actions: Actions = {
            "Show nearest": partial(self.shell.ask, "near", [entity], answer.labels)
        }
        if entity not in answer.entities:
            actions["Avoid"] = partial(self._avoid, answer, entity)
        return actions

    def _avoid(self, answer: Routes, entity: str) -> None:
        question = self.question_of(answer)
        question["avoid"].append(entity)
        question["labels"][entity] = answer.label(entity)
        self.form.set_question(question)
        self.ask()


TAB = RoutesTab
