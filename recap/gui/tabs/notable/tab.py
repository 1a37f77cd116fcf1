"""Findings on the left, their charts in the middle, the peers on the right."""

from collections.abc import Callable, Iterable
from typing import Any

from PySide6.QtWidgets import (
    QCheckBox,
    QDoubleSpinBox,
    QScrollArea,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from recap.api.graph import Graph
from recap.export.writing import rendered
from recap.gui.picture import png_bytes
from recap.gui.state.history import Question
from recap.gui.state.job import Job
from recap.gui.state.notices import Notice
from recap.gui.tabs.base import QuestionTab
from recap.gui.tabs.notable.chart import Chart, Key
from recap.gui.tabs.notable.peers import Peers
from recap.gui.widgets import EntitiesField, ItemList, choice, label, named, number, stacked
from recap.gui.widgets.rows import Explained
from recap.model.text import counted, printable
from recap.notable.answer import Characteristic, Kind, Notable
from recap.notable.settings import ENDPOINT_BUDGET, LONGEST_METAPATH, MOST_PEERS, Settings
from recap.notable.texts import figures, odds, standing, title, verdict

_PASSED_ON = ("method", "ranking", "size", "alpha", "test", "walks", "length", "seed")
_TIPS = {
    "method": "Peers are linked in the same ways as these entities, or are simply near them",
    "ranking": "The paper takes the nearest entities, whatever their kind",
    "size": "How many peers to compare with",
    "alpha": "A difference is notable if chance would give it less often than this",
    "test": "The corrected test allows for the many comparisons that are made",
    "budget_facts": "The most facts to read from an endpoint",
    "walks": "More random walks find peers more reliably, and take longer",
    "length": "The most links on a walk, and so in a metapath",
    "seed": "The same seed gives the same walks",
}
_METHOD_TERMS = {
    "metapaths": "By metapaths: the sequences of predicates that join these entities",
    "pagerank": "By personalised PageRank",
    "weighted-pagerank": "By personalised PageRank, weighted by the rarity of predicates",
}
_ON_HINTS = "A hint is unusual, but among this many tests it may be chance."


class NotableTab(QuestionTab[Notable]):
    kind = "notable"
    title = "Notable"
    verb = "Find"
    hint = "Name one to ten entities to see what sets them apart from their peers."
    example = ("Marie Curie", "Pierre Curie")

    def build(self) -> QWidget:
        self._add_fields()
        self.verdict = label(role="heading", wrap=True)
        self.on_hints = label(_ON_HINTS, "muted", wrap=True)
        self.list = ItemList("Characteristics")
        self.everything = QCheckBox("Show every test")
        self.sentence = label(wrap=True)
        self.key = Key()
        self.charts: dict[Kind, Chart] = {"instance": Chart(), "cardinality": Chart()}
        self.peers = Peers(self.shell)
        self._shown = Notable(entities=(), context=(), method="given")
        self._listed: tuple[Characteristic, ...] = ()
        self.list.chosen.connect(self._draw)
        self.everything.toggled.connect(self._list)
        self.peers.applied.connect(self._test_again)

        left = stacked(self.verdict, self.on_hints, self.list, self.everything, grow=2)
        scroll = named(QScrollArea(widgetResizable=True), "Charts")
        scroll.setFrameShape(QScrollArea.Shape.NoFrame)
        scroll.setWidget(charts := QWidget())
        column = QVBoxLayout(charts)
        column.setContentsMargins(0, 0, 0, 0)
        for chart in self.charts.values():
            column.addWidget(chart, 1)
        middle = stacked(self.sentence, self.key, scroll)
        body = QSplitter(childrenCollapsible=False, handleWidth=10)
        for part in (left, middle, self.peers):
            body.addWidget(part)
        body.setSizes([390, 620, 240])
        return body

    def _add_fields(self) -> None:
        usual = Settings()

        def add(name: str, field: QWidget, caption: str = "", more: bool = False) -> None:
            self.form.add(name, field, caption, more=more, tip=_TIPS.get(name, ""))

        add("entities", EntitiesField(self.shell, "Entities", "Add an entity"))
        methods = {
            "metapaths": "Likeness",
            "pagerank": "Nearness",
            "weighted-pagerank": "Weighted nearness",
        }
        add("method", choice("How to find peers", methods, _METHOD_TERMS), "Peers by")
        add("size", number("Number of peers", 1, MOST_PEERS, usual.size), "Peers")
        alpha = QDoubleSpinBox(decimals=3, minimum=0.001, maximum=0.5, singleStep=0.01)
        alpha.setValue(usual.alpha)
        add("alpha", alpha, "Significance level", more=True)
        rankings = {"alike": "Near, and of the same kind", "paper": "As in the paper (nearest)"}
        add("ranking", choice("Ranking of peers", rankings), "Ranking of peers", more=True)
        tests = {"pooled": "Pooled and corrected", "paper": "As in the paper (flags rare values)"}
        add("test", choice("Test", tests), "Test", more=True)
        budget = number("Most facts from an endpoint", 100, 10**8, ENDPOINT_BUDGET)
        add("budget_facts", budget, "Facts to fetch", more=True)
        add("walks", number("Random walks", 1, 10**9, usual.walks), "Walks", more=True)
        length = number("Most links on a walk", 2, LONGEST_METAPATH, usual.length)
        add("length", length, "Walk length", more=True)
        add("seed", number("Seed", 0, 10**9, usual.seed), "Seed", more=True)

    def compute(self, graph: Graph, question: Question, job: Job) -> Notable:
        facts = question["budget_facts"]
        return graph.notable(
            *question["entities"],
            context=question.get("context"),
            budget=facts * job.effort if facts != ENDPOINT_BUDGET or job.effort > 1 else None,
            **{name: question[name] for name in _PASSED_ON},
            **job.options,
        )

    def show_answer(self, answer: Notable) -> None:
        self._shown = answer
        self.verdict.setText(verdict(answer))
        self.on_hints.setVisible(bool(answer.hints))
        self.peers.present(answer)
        self._list()

    def remark(self, answer: Notable) -> Notice | None:
        return None if answer.characteristics else Notice(verdict(answer))

    def summary(self, answer: Notable) -> str:
        return f"{counted(len(answer.findings), 'finding')}, {counted(len(answer.hints), 'hint')}"

    def question_of(self, answer: Notable) -> Question:
        given = {"context": list(answer.context)} if answer.method == "given" else {}
        asked = {name: getattr(answer, name) for name in ("method", "ranking", "test", "alpha")}
        return super().question_of(answer) | asked | given

    def view_state(self) -> dict[str, Any]:
        return {"everything": self.everything.isChecked(), "row": self.list.chosen_row()}

    def restore_view(self, state: dict[str, Any]) -> None:
        self.everything.setChecked(state.get("everything") is True)
        if isinstance(row := state.get("row"), int) and 0 <= row < len(self._listed):
            self.list.choose(row)

    def exporter(self, answer: Notable, form: str) -> Callable[[], Iterable[bytes]]:
        if form != "png":
            return super().exporter(answer, form)
        picture = list(rendered(answer, form, painter=png_bytes))  # Qt paints on this thread.
        return lambda: picture

    def _test_again(self) -> None:
        """For the group on show, whatever has been typed since."""
        self.form.set_question(super().question_of(self._shown))
        self.run(self.form.question() | {"context": self.peers.chosen()})

    def _list(self) -> None:
        answer = self._shown
        striking = (*answer.findings, *answer.hints)
        self.everything.setEnabled(bool(striking))
        everything = self.everything.isChecked() or not striking
        self._listed = answer.characteristics if everything else striking
        items = []
        for found in self._listed:
            about = [title(found, answer)] if everything else []
            detail = " · ".join([standing(found, answer), *about, odds(found)])
            items.append(Explained(found.sentence, detail).with_term(figures(found)))
        self.list.set_items(items)
        self.list.choose(0)
        self._draw(0 if self._listed else -1)

    def _draw(self, row: int) -> None:
        chosen = self._listed[row] if 0 <= row < len(self._listed) else None
        self.sentence.setText(printable(chosen.sentence) if chosen else "")
        self.key.setVisible(chosen is not None)
        both = {c.kind: c for c in self._shown.characteristics if chosen and c.role == chosen.role}
        for kind, chart in self.charts.items():
            chart.present(both.get(kind), self._shown)
