"""How related two entities are, with the paths that contribute most."""

from functools import partial

from PySide6.QtWidgets import QWidget

from recap.api.graph import Graph
from recap.api.score import TOP_CONTRIBUTIONS
from recap.export.reports.score import ScoreReport
from recap.gui.state.history import Question
from recap.gui.state.job import Job
from recap.gui.state.notices import Notice
from recap.gui.tabs.routes_base import PathListTab
from recap.gui.widgets import EntityField, number
from recap.score.answer import Score
from recap.score.ground import SCORE_BUDGET
from recap.score.scale import figure


class ScoreTab(PathListTab[Score]):
    kind = "score"
    title = verb = "Score"
    hint = "Name two entities to see how related they are, from 0 to 1, and why."
    example = ("Fritz Lang", "Thea von Harbou")

    def build(self) -> QWidget:
        form = self.form
        form.add("source", EntityField(self.shell, "First entity"))
        form.add("target", EntityField(self.shell, "Second entity"))
        form.add("top", number("Number of paths", 1, 1_000, TOP_CONTRIBUTIONS), "Paths")
        self.add_budget_field()
        body = self.build_body("Paths that contribute most")
        self.lead.setProperty("role", "")
        return body

    def compute(self, graph: Graph, question: Question, job: Job) -> Score:
        return graph.score(
            question["source"],
            question["target"],
            question["top"],
            budget=self.budget_of(question, job, SCORE_BUDGET),
            details=True,
            **job.options,
        )

    def show_answer(self, answer: Score) -> None:
        report = ScoreReport(answer)
        self.show_routes(answer, report.summary(), report.items(), answer.paths)

    def remark(self, answer: Score) -> Notice | None:
        if answer.paths or answer.score == 1:
            return None
        further = partial(self.shell.ask, "routes", answer.entities, answer.labels)
        return Notice(ScoreReport(answer).headline(), {"Show the cheapest route": further})

    def summary(self, answer: Score) -> str:
        return "" if answer.score is None else f"Relatedness {figure(answer.score)}"


TAB = ScoreTab
