"""What the tabs for routes, nearest entities and scores share: a list beside a picture."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import chain
from typing import Any, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDoubleSpinBox, QSplitter, QWidget

from recap.case.clipping import Part
from recap.export.diagram import Diagram
from recap.export.path_forms import paths_diagram
from recap.export.report import Item, report_of
from recap.gui.desk import Offers
from recap.gui.state.history import Question
from recap.gui.state.job import Job
from recap.gui.tabs.base import QuestionTab
from recap.gui.widgets import CanvasPane, ItemList, choice, label, named, number, stacked
from recap.model.facts import Edge
from recap.model.paths import LinkedPath
from recap.score.answer import Score
from recap.weighted.answers import Nearest, Routes
from recap.weighted.questions import usual_budget
from recap.wording.words import Words

A = TypeVar("A", bound=Routes | Nearest | Score)

WEIGHTS = {"degree": "Avoid hubs", "steps": "Fewest steps"}
_TERMS = {"commute": "Commute time: the mean length of a random walk there and back"}


class PathListTab(QuestionTab[A]):
    def add_budget_field(self) -> None:
        links = number("Most links to read", 0, 10**9, 0)
        links.setSingleStep(5_000)
        links.setSpecialValueText("Automatic")
        links.setToolTip("Automatic sets a limit on an endpoint, and none on files.")
        self.form.add("links", links, "Most links to read", more=True)

    def budget_of(self, question: Question, job: Job, usual: int) -> int | None:
        limited = question["links"] or job.effort > 1
        return (question["links"] or usual) * job.effort if limited else None

    def build_body(self, name: str) -> QWidget:
        self.lead, self.left_out = label(role="muted", wrap=True), label(role="muted", wrap=True)
        self.results = ItemList(name)
        self.pane = CanvasPane(self.shell, floating=False)
        self._routes: Sequence[LinkedPath | None] = ()
        self._omitted = ""
        self._arrangement: dict[str, Any] | None = None
        self._diagram = Diagram((), ())
        self.results.chosen.connect(self._light)
        self.pane.graphs_of = self._graphs_of
        side = QSplitter(Qt.Orientation.Vertical)
        side.addWidget(stacked(self.lead, self.results))
        side.addWidget(self.pane.details)
        self.pane.details.show()
        side.setSizes([430, 170])
        side.setStretchFactor(0, 1)
        body = QSplitter()
        body.addWidget(side)
        body.addWidget(stacked(self.left_out, self.pane))
        body.setChildrenCollapsible(False)
        body.setStretchFactor(1, 1)
        body.setSizes([400, 860])
        return body

    def show_routes(
        self, answer: A, lead: str, items: Iterable[Item], routes: Sequence[LinkedPath | None]
    ) -> None:
        """One route, or None, for each item."""
        report = report_of(answer)
        self._shown: A = answer
        self._routes, self._diagram = routes, report.diagram()
        self._omitted, self._arrangement = report.omitted(), None
        self.lead.setText(lead)
        self.results.set_items(
            Item(f"{rank}. {text}", detail) for rank, (text, detail) in enumerate(items, 1)
        )
        self.pane.set_diagram(self._diagram)
        self._light(-1)

    def exporter(self, answer: A, form: str) -> Callable[[], Iterable[bytes]]:
        if self._arrangement is not None:
            self.results.clearSelection()  # An export's caption describes the whole picture.
        return super().exporter(answer, form)

    def board_offers(self) -> Offers:
        row, offers = self.results.chosen_row(), Offers()
        if self.answer is not None and row >= 0 and (route := self._routes[row]):
            offers["The selected path"] = self.answer, Part([route])
        return offers | super().board_offers()

    def view_state(self) -> dict[str, Any]:
        return {"chosen": self.results.chosen_row(), "aside": self._arrangement}

    def restore_view(self, state: dict[str, Any]) -> None:
        if isinstance(row := state.get("chosen"), int) and 0 <= row < len(self._routes):
            self.results.choose(row)
        if self._arrangement and isinstance(aside := state.get("aside"), dict):
            self._arrangement = aside

    def _light(self, row: int) -> None:
        route = self._routes[row] if 0 <= row < len(self._routes) else None
        note = self._omitted
        if route and route.nodes not in self._diagram.chains:
            self._draw_alone(route)
            note = f"Too large to draw: this shows only result {row + 1:,}."
        elif self._arrangement is not None:
            self.pane.set_diagram(self._diagram)
            self.pane.restore(self._arrangement)
            self._arrangement = None
        self.left_out.setText(note)
        self.left_out.setVisible(bool(note))
        self.pane.canvas.highlight_chains([route.nodes] if route else [])

    def _draw_alone(self, route: LinkedPath) -> None:
        """In place of the whole picture, whose arrangement is put aside meanwhile."""
        self._arrangement = self._arrangement or self.pane.state()
        ends = [node.id for node in self._diagram.nodes if node.end]
        alone = [(route, chain(*route.links))]
        self.pane.set_diagram(
            paths_diagram(alone, ends, Words.of(self._shown), self._shown.kinds)[0]
        )

    def _graphs_of(self, edge: Edge) -> list[str]:
        hops = (zip(r.steps, r.origins, strict=False) for r in self._routes if r)
        held = (origins for step, origins in chain(*hops) if step.edge == edge)
        return sorted({origin.graph for origin in next(held, ())})


class WeightedTab(PathListTab[A]):
    def add_cost_fields(self, weights: Mapping[str, str]) -> None:
        weight = self.form.add("weight", choice("Cost of a link", weights, _TERMS), "Cost")
        mix = fraction(
            "Mix of steps", 1, "From 0, which only avoids hubs, to 1, which counts steps."
        )
        self.form.add("mix", mix, "Mix of steps", more=True)
        weight.currentIndexChanged.connect(lambda: mix.setEnabled(weight.currentData() == "degree"))
        self.add_budget_field()

    def cost_options(self, question: Question, job: Job) -> dict[str, Any]:
        """The keywords that `routes` and `near` share."""
        return {
            "top": question["top"],
            "weight": question["weight"],
            "mix": question["mix"] if question["weight"] == "degree" else 0.0,
            "budget": self.budget_of(question, job, usual_budget(question["weight"])),
            "details": True,
            **job.options,
        }


def fraction(name: str, most: float, hint: str) -> QDoubleSpinBox:
    made = named(QDoubleSpinBox(maximum=most, singleStep=0.1), name)
    made.setKeyboardTracking(False)
    made.setToolTip(hint)
    return made
