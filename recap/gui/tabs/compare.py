"""The Compare tab: findings beside their query, a side-by-side table, and other matches."""

from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QHeaderView, QSplitter, QTabWidget, QWidget

from recap.api.compare import DEEPEST, MAX_PATTERNS, TOP, usual_facts
from recap.api.graph import Graph
from recap.compare.comparison import Comparison, Difference, Finding
from recap.compare.sparql import with_prefixes
from recap.export.report import Item
from recap.export.reports.compare import CompareReport
from recap.gui.state.history import Question
from recap.gui.state.job import Job
from recap.gui.tabs.base import QuestionTab
from recap.gui.widgets import (
    CanvasPane,
    EntitiesField,
    EntityField,
    ItemList,
    SparqlBox,
    TableView,
    abreast,
    button,
    copy_text,
    label,
    named,
    number,
    stacked,
)
from recap.gui.widgets.predicates_field import IGNORE_TIP, PredicatesField
from recap.model.text import counted

_MOST_SPECIFIC = "Most specific query"
_FURTHER = 4
_ASIDE = "Not about anything that they have in common"
_HOLLOW = "A hollow circle can be a different entity for each of them."


class CompareTab(QuestionTab[Comparison]):
    kind = "compare"
    title = "Compare"
    verb = "Compare"
    hint = "Name two entities to see what they have in common and what tells them apart."
    example = ("Fritz Lang", "Alfred Hitchcock")

    def build(self) -> QWidget:
        self._add_fields()
        self.shared, self.apart = ItemList("In common"), ItemList("What tells them apart")
        self._findings: dict[ItemList, list[Finding | None]] = {self.shared: [], self.apart: []}
        lists = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        for each in self._findings:
            each.chosen.connect(partial(self._choose, each))
            lists.addWidget(stacked(label(each.accessibleName(), "heading"), each, top=6))
        self.pane = CanvasPane(self.shell)
        self.drawn = label(role="muted", wrap=True)
        self.table = TableView("Side by side", [""])
        self.sparql = SparqlBox()
        self.copy_button = button("Copy query", lambda: copy_text(self.sparql.toPlainText()))
        self.matched = label(wrap=True)
        self.matches = ItemList("Other entities that match", wrap=False)
        self.matches.opened.connect(self._compare_with)
        self.views = named(QTabWidget(), "Views of the comparison")
        self.views.addTab(stacked(self.drawn, self.pane, top=6), "Picture")
        self.views.addTab(self.table, "Side by side")
        self.views.addTab(stacked(self.matched, self.matches, top=6), "Who else matches")
        self.views.addTab(stacked(abreast(self.copy_button, None), self.sparql, top=6), "SPARQL")
        body = QSplitter(childrenCollapsible=False, handleWidth=10)
        body.addWidget(lists)
        body.addWidget(self.views)
        body.setStretchFactor(1, 1)
        body.setSizes([480, 780])
        return body

    def _add_fields(self) -> None:
        add, shell = self.form.add, self.shell
        add("first", EntityField(shell, "First entity"))
        add("second", EntityField(shell, "Second entity"))
        add("depth", number("Depth", 1, DEEPEST, 2), "Depth", tip="How many links out to look")
        add("top", number("Sentences", 1, 99, TOP), "Sentences")
        add("others", EntitiesField(shell, "Together with", "Entities"), "Together with", more=True)
        tip = "Find what the entities above share and none of these has"
        add("unlike", EntitiesField(shell, "Unlike", "Entities"), "Unlike", more=True, tip=tip)
        self.ignore = add(
            "ignore", PredicatesField(shell, "Ignore"), "Ignore", more=True, tip=IGNORE_TIP
        )
        # Under the name of the setting, so that a remedy points at it.
        tip = "Go past the usual limits on neighbours and on the length of the query"
        add("max_patterns", named(QCheckBox(_MOST_SPECIFIC), _MOST_SPECIFIC), more=True, tip=tip)

    def ask(self) -> None:
        """With entities to be unlike, the second field may stay empty."""
        self.form.ready()
        question = self.form.question()
        if question["first"] and (question["second"] or question["others"] or question["unlike"]):
            self.run(question)

    def compute(self, graph: Graph, question: Question, job: Job) -> Comparison:
        options = job.options
        options["ignore"] = question["ignore"]
        effort = job.effort * (_FURTHER if question.get("max_patterns") else 1)
        return graph.compare(
            *filter(None, (question["first"], question["second"], *question["others"])),
            unlike=question["unlike"],
            depth=question["depth"],
            top=question["top"],
            budget=usual_facts(graph) * effort if effort > 1 else None,
            max_patterns=MAX_PATTERNS * effort if effort > 1 else None,
            **options,
        )

    def question_of(self, answer: Comparison) -> Question:
        return self.form.spread(answer.entities) | {
            "unlike": list(answer.unlike),
            "depth": answer.depth,
            "labels": {e: answer.label(e) for e in (*answer.entities, *answer.unlike)},
        }

    def show_answer(self, answer: Comparison) -> None:
        report, similarity = CompareReport(answer), answer.similarity
        self._report = report
        self.ignore.known = {row.predicate: answer.label(row.predicate) for row in answer.aspects}
        whole = Item("All that was found in common")
        first = whole if similarity.query else Item(report.no_similarity())
        self._fill(
            self.shared, [(first, None), *((Item(f.sentence), f) for f in similarity.findings)]
        )
        apart: list[tuple[Item, Finding | None]] = [
            (Item(found.sentence, "" if found.relevant else _ASIDE), found)
            for found in answer.differences
        ]
        self._fill(self.apart, [(Item(n.sentence), None) for n in answer.no_difference] + apart)
        self.shared.choose(0)
        self._fill_table(report)
        more = " Open one to compare it with the first entity." if similarity.matches else ""
        self.matched.setText(report.matches_text(0) + more if similarity.query else "")
        self.matches.set_items(Item(answer.label(e), e) for e in similarity.matches)

    def summary(self, answer: Comparison) -> str:
        shared = counted(len(answer.similarity.findings), "similarity", "similarities")
        return f"{shared}, {counted(len(answer.differences), 'difference')}"

    def view_state(self) -> dict[str, Any]:
        return {
            "view": self.views.currentIndex(),
            "rows": [each.chosen_row() for each in self._findings],
        }

    def restore_view(self, state: dict[str, Any]) -> None:
        if state.get("view") in range(self.views.count()):
            self.views.setCurrentIndex(int(state["view"]))
        rows = state.get("rows")
        for each, row in zip(self._findings, rows if isinstance(rows, list) else (), strict=False):
            if row in range(len(self._findings[each])):
                each.choose(int(row))

    def part_drawn(self) -> str:
        return finding.sentence if (finding := self._finding()) else ""

    def _fill(self, each: ItemList, rows: list[tuple[Item, Finding | None]]) -> None:
        self._findings[each] = [finding for _, finding in rows]
        each.set_items(item for item, _ in rows)

    def _choose(self, chosen: ItemList, row: int) -> None:
        """The two lists have one selection between them."""
        for each in self._findings:
            if each is not chosen and row >= 0:
                each.clearSelection()
        self._show_finding()

    def _finding(self) -> Finding | None:
        rows = ((found, each.chosen_row()) for each, found in self._findings.items())
        return next((found[row] for found, row in rows if 0 <= row < len(found)), None)

    def _show_finding(self) -> None:
        """The chosen sentence's query, or else the whole similarity query."""
        report, finding = self._report, self._finding()
        query = finding.query if finding else report.answer.similarity.query
        self.sparql.setPlainText(with_prefixes(query or ""))
        self.copy_button.setEnabled(bool(query))
        about = finding.entities if isinstance(finding, Difference) else report.answer.entities
        diagram = report.query_diagram(finding.patterns, about) if finding else report.diagram()
        self.pane.set_diagram(diagram)
        whole = f"{_HOLLOW} {report.omitted()}" if query else report.no_similarity()
        self.drawn.setText(finding.sentence if finding else whole.strip())

    def _fill_table(self, report: CompareReport) -> None:
        answer = report.answer
        names = map(answer.label, (*answer.entities, *answer.unlike))
        self.table.rows.columns = ["", *names, "Shared"]
        self.table.set_rows(report.side_by_side())
        header, mode = self.table.horizontalHeader(), QHeaderView.ResizeMode
        header.setResizeContentsPrecision(200)
        header.setSectionResizeMode(mode.Stretch)
        for column in (0, header.count() - 1):
            header.setSectionResizeMode(column, mode.ResizeToContents)

    def _compare_with(self, row: int) -> None:
        answer = self._report.answer
        self.receive([answer.entities[0], answer.similarity.matches[row]], answer.labels)


TAB = CompareTab
