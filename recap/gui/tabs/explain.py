"""How entities are related."""

from PySide6.QtWidgets import QWidget

from recap.api.graph import Graph
from recap.config import LONGEST_PATH
from recap.explanation.explanation import Explanation
from recap.export.report import report_of
from recap.gui.state.history import Question
from recap.gui.state.job import Job
from recap.gui.tabs.base import QuestionTab
from recap.gui.widgets import CanvasPane, EntityField, number


class ExplainTab(QuestionTab[Explanation]):
    kind = "explain"
    title = verb = "Explain"
    hint = "Name two entities to see how they are related."

    def build(self) -> QWidget:
        self.form.add("source", EntityField(self.shell, "First entity"))
        self.form.add("target", EntityField(self.shell, "Second entity"))
        self.form.add(
            "k", number("Distance", 1, LONGEST_PATH, self.shell.config.search.k), "Distance"
        )
        self.pane = CanvasPane(self.shell)
        return self.pane

    def compute(self, graph: Graph, question: Question, job: Job) -> Explanation:
        ends = question["source"], question["target"]
        return graph.explain(*ends, k=question["k"], details=True, **job.options)

    def show_answer(self, answer: Explanation) -> None:
        self.pane.set_diagram(report_of(answer).diagram())


TAB = ExplainTab
