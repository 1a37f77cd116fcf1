"""The tables under the canvas: the chosen paths, all paths, patterns, and scores."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import cast

import numpy as np
from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QStackedWidget, QTabBar, QVBoxLayout, QWidget

from recap.explanation.explanation import Explanation, Pattern, RankedPath
from recap.explanation.view import View
from recap.export.path_forms import graphs_of
from recap.export.report import Item
from recap.gui.state.exploring import Lazy, pattern_at, ranked, ranks_through
from recap.gui.state.survey import Patterns, Survey
from recap.gui.tabs.explain.histogram import Histogram
from recap.gui.tabs.explain.schema import SchemaTable
from recap.gui.tabs.explain.summary import SummaryBar
from recap.gui.widgets import TableView, button, named
from recap.gui.widgets.basics import clearable
from recap.gui.widgets.flow import Flow
from recap.gui.widgets.rows import Explained, Row
from recap.gui.worker import Worker
from recap.model.arrays import Ints
from recap.model.paths import Path
from recap.model.text import printable

_PATHS_OF_PATTERN = 8
_PATH_COLUMNS = ("Rank", "Path, and the reason for its rank", "Score")
_PATTERN_COLUMNS = {
    "Pattern, and its best path": "name",
    "Links": "links",
    "Paths": "paths",
    "Score": "score",
}
"""With what each sorts by."""
_SCALES = {
    True: "From 0 to 1, where a direct link has 1. Length, common entities and repeats lower it",
    False: "Higher where links are rare, yet typical of their entities (pfitf)",
}
"""By whether the strategy is `best`."""
_TICKS = "Tick rows as the example for Ask next > Find similar pairs"


class _Page(TableView):
    """`keys` names the row's path or pattern, so that ticks outlive a change of the rows."""

    def __init__(self, name: str, columns: Sequence[str], ticked: set[int], wide: int) -> None:
        super().__init__(name, columns, stretch=wide, two_lines=True, tickable=True)
        self.keys = self.ranks = np.arange(0)
        self.ticked, self._columns = ticked, columns
        self.rows.ticked.connect(self._tick)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)

    def fill(self, rows: Lazy[Row], keys: Ints) -> None:
        self.keys, self.ranks = keys, rows.keys
        self.set_rows(cast(Sequence[Row], rows))
        self.show_ticks()

    def restrict(self, name: str) -> None:
        columns = list(self._columns)
        if name:
            columns[self._stretch] = f"Only paths through {name}"
        self.rows.columns = columns

    def show_ticks(self) -> None:
        self.rows.set_ticks(np.flatnonzero(np.isin(self.keys, list(self.ticked))).tolist())

    def _tick(self, row: int, on: bool) -> None:
        (self.ticked.add if on else self.ticked.discard)(int(self.keys[row]))


class Results(QWidget):
    """`picked` gives the paths of the selected row, or none.

    `buttons` is for actions on them, and is left to the owner to place.
    """

    picked = Signal(object)
    failed = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.ticked_paths: set[int] = set()
        self.ticked_patterns: set[int] = set()
        self.chosen = _Page("Paths of the explanation", _PATH_COLUMNS, self.ticked_paths, 1)
        self.found = _Page("All paths", _PATH_COLUMNS, self.ticked_paths, 1)
        self.patterns = _Page("Patterns", list(_PATTERN_COLUMNS), self.ticked_patterns, 0)
        self.patterns.sort_by_headings(list(_PATTERN_COLUMNS).index("Paths"), self._list_again)
        self.search = named(QLineEdit(placeholderText="Search the paths"), "Search the paths")
        self.search.setToolTip("Lists the paths that have each word in an entity or a predicate")
        clearable(self.search).setMaximumWidth(220)
        self.search.textChanged.connect(lambda: self._list_again())
        self.search.hide()
        self.histogram = Histogram()
        self.schema = SchemaTable()
        self.summary = SummaryBar()
        self.bar = named(QTabBar(expanding=False, usesScrollButtons=False), "Tables")
        self.through = button("List all", partial(self.narrow, ()), chip=True)
        self.buttons = Flow()
        self._answer: Explanation | None = None
        self._survey: Survey | None = None
        self._surveyor = Worker(self)
        self._ids: Sequence[str] = ()
        self._ranks: Ints = np.arange(0)
        self._stale: set[QWidget] = set()
        self._pages = QStackedWidget()
        pages: list[QWidget] = [*self.tables, self.histogram, self.schema]
        for page, title in zip(
            pages, ("Explanation", "All paths", "Patterns", "Scores", "Schema"), strict=True
        ):
            self.bar.addTab(title)
            self._pages.addWidget(page)
        self.bar.setTabVisible(self._pages.indexOf(self.schema), False)
        for table in self.tables:
            table.chosen.connect(lambda: self.picked.emit(self.selected()))
        self.bar.currentChanged.connect(self._turn)
        top = QHBoxLayout()
        top.addWidget(self.bar)
        top.addWidget(self.search, 1)
        top.addWidget(self.through)
        top.addStretch()
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(2)
        column.addWidget(self.summary)
        column.addLayout(top)
        column.addWidget(self._pages, 1)

    @property
    def tables(self) -> tuple[_Page, ...]:
        return self.chosen, self.found, self.patterns

    def minimumSizeHint(self) -> QSize:
        """A splitter does not ask how many lines the summary takes at this width."""
        lines = self.summary.heightForWidth(self.width()) if self.summary.buttons else 0
        return QSize(super().minimumSizeHint().width(), lines + 7 * self.fontMetrics().height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self.updateGeometry()

    def show_answer(self, answer: Explanation) -> None:
        self._answer, self._survey = answer, None
        self._surveyor.drop()
        self.schema.show_answer(answer)
        place, tried = self._pages.indexOf(self.schema), bool(answer.schema_patterns)
        if self.bar.currentIndex() == place and not tried:
            self.bar.setCurrentIndex(0)
        self.bar.setTabVisible(place, tried)
        self.bar.setTabText(0, f"Explanation ({answer.chosen:,})")
        for table in self.tables:
            scale = _SCALES[answer.view.strategy == "best"]
            table.rows.tips = {table.rows.columns[0]: _TICKS, "Score": scale}
        self.narrow(())

    def _add_survey(self, survey: Survey) -> None:
        self._survey = survey
        self._list_again()

    def _list_again(self) -> None:
        self._stale |= {self.found, self.patterns, self.histogram}
        self._fill()

    def narrow(self, ids: Sequence[str], name: str = "") -> None:
        """To the paths over one entity or the link between two. With no ids, all are listed."""
        self._ids = ids
        for table in self.tables:
            table.restrict(printable(name)[:60])
        self.through.setVisible(bool(ids))
        self._stale = {*self.tables, self.histogram}
        self._fill()

    def focus(self) -> None:
        if page := self._pages.currentWidget():
            page.setFocus()

    def selected(self) -> list[RankedPath]:
        page = self._pages.currentWidget()
        if not isinstance(page, _Page) or (row := page.chosen_row()) < 0:
            return []
        if page is self.patterns and self._survey:
            return self._survey.paths_of(int(page.keys[row]), self._ranks, _PATHS_OF_PATTERN)
        if page is self.found and self._survey:
            return [self._survey.path(int(page.ranks[row]))]
        return [ranked(self._answer, int(page.ranks[row]))] if self._answer else []

    def tick(self, paths: Iterable[int], patterns: Iterable[int]) -> None:
        if self._answer:
            evidence = self._answer.evidence
            self.ticked_paths.update(n for n in paths if 0 <= n < len(evidence.paths))
            self.ticked_patterns.update(
                n for n in patterns if 0 <= n < len(evidence.patterns.counts)
            )
            self._fill()

    def ticked(self) -> tuple[list[Path], list[Pattern]]:
        if not self._answer:
            return [], []
        paths = [self._answer.evidence.paths[row] for row in sorted(self.ticked_paths)]
        return paths, [pattern_at(self._answer, n) for n in sorted(self.ticked_patterns)]

    def _turn(self, place: int) -> None:
        self._pages.setCurrentIndex(place)
        self.search.setVisible(self._pages.currentWidget() in (self.found, self.patterns))
        self._fill()
        self.picked.emit(self.selected())

    def _fill(self) -> None:
        """Only the page in sight."""
        page, answer, survey = self._pages.currentWidget(), self._answer, self._survey
        if page not in self._stale or answer is None:
            if isinstance(page, _Page):
                page.show_ticks()
            return
        self._stale.discard(page)
        self.bar.setTabText(1, f"{_listing(answer)} ({len(answer.passing):,})")
        if page is self.chosen:
            ranks = ranks_through(answer, self._ids)
            rows = Lazy(ranks, lambda rank: _path_row(ranked(answer, rank), rank, answer.view))
            self.chosen.fill(rows, answer.selection.rows[ranks])
        elif survey is None:
            if isinstance(page, _Page):
                page.set_rows(())
            if not self._surveyor.busy:
                self._surveyor.start(lambda _: Survey(answer), self._add_survey, self.failed.emit)
        elif page is self.histogram:
            self.histogram.show_scores(survey.scores, answer.selection.scores)
        else:
            self._fill_from(survey, page)

    def _fill_from(self, survey: Survey, page: QWidget | None) -> None:
        listed = survey.listed
        ranks = self._ranks = survey.holding(self.search.text(), ranks_through(listed, self._ids))
        if self.search.text().strip():
            self.bar.setTabText(1, f"{_listing(listed)} ({len(ranks):,} of {listed.chosen:,})")
        if page is self.found:
            rows = Lazy(ranks, lambda rank: _path_row(survey.path(rank), rank, listed.view))
            self.found.fill(rows, listed.selection.rows[ranks])
            return
        column, descending = self.patterns.sorting()
        found = survey.patterns(ranks, list(_PATTERN_COLUMNS.values())[column], descending)
        self.patterns.fill(Lazy(found.numbers, partial(_pattern_row, survey, found)), found.numbers)


def _listing(answer: Explanation) -> str:
    return "Paths found" if answer.stopped else "All paths"


def _path_row(path: RankedPath, rank: int, view: View) -> Row:
    opinions = (("More like this. ", view.liked), ("Less like this. ", view.disliked))
    opinion = "".join(text for text, paths in opinions if path.steps in paths)
    graphs = f" From {graphs_of(path)}." if path.origins else ""
    return rank + 1, Item(path.sentence, opinion + path.reason + graphs), path.score


def _pattern_row(survey: Survey, found: Patterns, number: int) -> Row:
    text, best = pattern_at(survey.answer, number).text, survey.path(int(found.best_rank[number]))
    iris = " · ".join(step.predicate for step in best.steps)  # Twins read the same.
    return (
        Explained(text, best.sentence).with_term(iris),
        len(best),
        int(found.paths[number]),
        best.score,
    )
