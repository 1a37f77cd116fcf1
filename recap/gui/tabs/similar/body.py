"""The pattern, its query and the suggested pairs on the screen."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QSplitter, QTabWidget

from recap.export.report import Item
from recap.export.reports.similar import PROMINENCE, SimilarReport
from recap.gui.shell import Shell
from recap.gui.tabs.similar.constraints import Constraints
from recap.gui.widgets import (
    CanvasPane,
    ItemList,
    SparqlBox,
    TableView,
    abreast,
    button,
    copy_text,
    label,
    named,
    stacked,
)
from recap.similar.answer import Similar, Suggestion

_COLUMNS = ("Rank", "Pair, and what it matches", "Facts", "Prominence", "")
_BUTTONS = len(_COLUMNS) - 1


class Body(QSplitter):
    run_query = Signal()
    use_pattern = Signal()
    explain = Signal(int)
    judged = Signal(int, bool)
    """A row, and whether more like it are wanted."""
    forget = Signal()

    def __init__(self, shell: Shell) -> None:
        super().__init__(Qt.Orientation.Vertical)
        self.pane = CanvasPane(shell, floating=False)
        self.pairs = TableView("Suggested pairs", _COLUMNS, stretch=1, two_lines=True)
        self.query, self.constraints = SparqlBox(editable=True), Constraints()
        self.dropped = ItemList("Dropped parts of the example")
        self.note = label(role="muted", wrap=True)
        self.back = button("Show the pattern", self.pairs.clearSelection, chip=True)
        self.opinions = {
            text: button(text, partial(self._judge, liked), chip=True)
            for text, liked in (("More like this", True), ("Less like this", False))
        }
        self.forget_button = button("Forget feedback", self.forget.emit, chip=True)
        self.run_button = button("Run this query", self.run_query.emit)
        self.reset_button = button("Back to the pattern", self.use_pattern.emit)
        self.side = named(QTabWidget(), "Pattern")
        self._report: SimilarReport | None = None
        self._arrangement: object = None
        self._pattern_shown = False
        self._lay_out()
        self.pairs.chosen.connect(lambda row: self._draw(row, keep_positions=True))
        self.pairs.opened.connect(self.explain)
        self.run_button.setToolTip("Ctrl+Enter")

    def show_answer(self, answer: Similar) -> None:
        self._report, report = None, SimilarReport(answer)
        total = len(answer.pattern.conditions)
        self.pairs.set_rows(
            [
                (
                    rank,
                    Item(
                        report.names(pair.entities) + " (more like this)" * _is_liked(pair, answer),
                        " ".join(answer.sentences(pair)),
                    ),
                    f"{len(pair.matches)} of {total}" if total else "",
                    report.prominence(pair),
                    "",
                )
                for rank, pair in enumerate(answer.pairs, 1)
            ]
        )
        self.pairs.scrollToTop()
        for row, pair in enumerate(answer.pairs):
            made = button("Explain", partial(self.explain.emit, row), flat=True)
            made.setAccessibleName(f"Explain {report.names(pair.entities)}")
            made.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # Enter on the row does the same.
            self.pairs.setIndexWidget(self.pairs.rows.index(row, _BUTTONS), made)
            self.pairs.setColumnWidth(_BUTTONS, made.sizeHint().width() + 20)
        self.pairs.rows.tips = {
            "Facts": "How many facts of the example's pattern it matches",
            "Prominence": "How well known the two are, where the best known pair listed has 1. "
            f"This is their mean rank by {PROMINENCE[answer.ranking]}",
        }
        self.forget_button.setVisible(bool(answer.liked or answer.disliked))
        self.query.setPlainText(answer.query)
        if answer.edited:
            self.side.setCurrentIndex(1)
        self.reset_button.setVisible(answer.edited and bool(answer.entities))
        self.constraints.show_answer(answer)
        self.dropped.set_items(dropped := answer.dropped_sentences())
        self.side.setTabText(self.side.indexOf(self.dropped), f"Dropped ({len(dropped)})")
        self.pane.canvas.set_placeholder("There is no pattern to draw.")
        self._report = report
        self._draw(-1, keep_positions=False)

    def _draw(self, row: int, keep_positions: bool) -> None:
        if (report := self._report) is None:
            return
        for made in (self.back, *self.opinions.values()):
            made.setVisible(row >= 0)
        if row < 0:
            diagram = report.diagram()
            self.note.setText(f"{report.summary()} {report.omitted()}")
        else:
            pair = report.answer.pairs[row]
            diagram = report.diagram_for(pair)
            self.note.setText(f"What {report.names(pair.entities)} match.")
        # A pair's picture is arranged anew; the pattern goes back to where the user left it.
        if self._pattern_shown:
            self._arrangement = self.pane.state()
        self.pane.set_diagram(diagram)
        if row < 0 and keep_positions:
            self.pane.restore(self._arrangement)
        self._pattern_shown = row < 0

    def _judge(self, liked: bool) -> None:
        self.pairs.setFocus()
        self.judged.emit(self.pairs.chosen_row(), liked)

    def _lay_out(self) -> None:
        copy = button("Copy", lambda: copy_text(self.query.toPlainText()))
        self.side.tabBar().setAccessibleName("Pattern")
        self.side.addTab(self.constraints, "Keep or type")
        buttons = abreast(self.run_button, self.reset_button, None, copy)
        self.side.addTab(stacked(self.query, buttons, grow=0, top=4), "SPARQL")
        self.side.addTab(self.dropped, "Dropped")
        self.side.addTab(self.pane.details, "Details")
        for clicked in (self.pane.canvas.node_clicked, self.pane.canvas.link_clicked):
            clicked.connect(self._show_details)
        chips = (*self.opinions.values(), self.back, self.forget_button)
        drawing = stacked(self.pane, abreast(self.note, *chips), grow=0)
        top = QSplitter()
        for splitter, main, other, sizes in (
            (top, drawing, self.side, [780, 470]),
            (self, top, self.pairs, [340, 245]),
        ):
            splitter.addWidget(main)
            splitter.addWidget(other)
            splitter.setChildrenCollapsible(False)
            splitter.setHandleWidth(6)
            splitter.setSizes(sizes)

    def _show_details(self, item: object) -> None:
        variable = isinstance(item, str) and item.startswith("?")
        self.side.setCurrentWidget(self.constraints if variable else self.pane.details)


def _is_liked(pair: Suggestion, answer: Similar) -> bool:
    return set(pair.entities) in map(set, answer.liked)
