"""The tables under the canvas: the chosen paths, all paths, patterns, and scores."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import cast

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QStackedWidget, QTabBar, QVBoxLayout, QWidget

from recap.explanation.explanation import Explanation, Pattern, RankedPath
from recap.export.path_forms import graphs_of
from recap.export.report import Item
from recap.gui.state.exploring import Lazy, Survey, pattern_at, ranked, ranks_through
from recap.gui.tabs.explain.histogram import Histogram
from recap.gui.tabs.explain.summary import SummaryBar
from recap.gui.widgets import TableView, button, named
from recap.gui.widgets.rows import Row
from recap.gui.worker import Worker
from recap.model.arrays import Ints
from recap.model.paths import Path
from recap.model.text import printable

_PATHS_OF_PATTERN = 8
_PATH_COLUMNS = ("Rank", "Path, and the reason for its rank", "Score")


class _Page(TableView):
    """`keys` names the row's path or pattern, so that ticks outlive a change of the rows."""

    def __init__(self, name: str, columns: Sequence[str], ticked: set[int], wide: int) -> None:
        super().__init__(name, columns, stretch=wide, two_lines=True, tickable=True)
        self.keys = self.ranks = np.arange(0)
        self.ticked, self._columns = ticked, columns
        self.rows.ticked.connect(self._tick)
        self.horizontalHeader().setToolTip(
            "Tick rows as the example for Ask next > Find similar pairs"
        )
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
    """`picked` gives the paths of the selected row, or none. `buttons` is for actions on them."""

    picked = Signal(object)
    failed = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.ticked_paths: set[int] = set()
        self.ticked_patterns: set[int] = set()
        self.chosen = _Page("Paths of the explanation", _PATH_COLUMNS, self.ticked_paths, 1)
        self.found = _Page("All paths", _PATH_COLUMNS, self.ticked_paths, 1)
        columns = ("Pattern, and its best path", "Paths", "Rarity")
        self.patterns = _Page("Patterns", columns, self.ticked_patterns, 0)
        self.histogram = Histogram()
        self.summary = SummaryBar()
        self.bar = named(QTabBar(expanding=False, usesScrollButtons=False), "Tables")
        self.through = button("List all", partial(self.narrow, ()), chip=True)
        self.buttons = QHBoxLayout()
        self._answer: Explanation | None = None
        self._survey: Survey | None = None
        self._surveyor = Worker(self)
        self._ids: Sequence[str] = ()
        self._stale: set[QWidget] = set()
        self._pages = QStackedWidget()
        pages: list[QWidget] = [*self.tables, self.histogram]
        for page, title in zip(
            pages, ("Explanation", "All paths", "Patterns", "Scores"), strict=True
        ):
            self.bar.addTab(title)
            self._pages.addWidget(page)
        for table in self.tables:
            table.chosen.connect(lambda: self.picked.emit(self.selected()))
        self.bar.currentChanged.connect(self._turn)
        top = QHBoxLayout()
        top.addWidget(self.bar)
        top.addWidget(self.through)
        top.addStretch()
        top.addLayout(self.buttons)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(2)
        column.addWidget(self.summary)
        column.addLayout(top)
        column.addWidget(self._pages, 1)

    @property
    def tables(self) -> tuple[_Page, ...]:
        return self.chosen, self.found, self.patterns

    def show_answer(self, answer: Explanation) -> None:
        self._answer, self._survey = answer, None
        self._surveyor.drop()
        self.bar.setTabText(0, f"Explanation ({answer.chosen:,})")
        self.bar.setTabText(1, f"All paths ({len(answer.passing):,})")
        self.narrow(())

    def _add_survey(self, survey: Survey) -> None:
        self._survey = survey
        self._stale |= {self.found, self.patterns}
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
            return self._survey.paths_of(int(page.keys[row]), _PATHS_OF_PATTERN)
        source = self._source(page)
        return [ranked(source, int(page.ranks[row]))] if source else []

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

    def _source(self, page: QWidget | None) -> Explanation | None:
        if page is self.chosen:
            return self._answer
        return self._survey.listed if self._survey else None

    def _turn(self, place: int) -> None:
        self._pages.setCurrentIndex(place)
        self._fill()
        self.picked.emit(self.selected())

    def _fill(self) -> None:
        """Only the page in sight."""
        page = self._pages.currentWidget()
        source, survey = self._source(page), self._survey
        if page not in self._stale:
            if isinstance(page, _Page):
                page.show_ticks()
            return
        self._stale.discard(page)
        if not isinstance(page, _Page):
            if answer := self._answer:
                scores = answer.evidence.scores
                self.histogram.show_scores(scores[answer.passing], scores[answer.selection.rows])
        elif source is None:
            page.set_rows(())
            if (answer := self._answer) and not self._surveyor.busy:
                self._surveyor.start(lambda _: Survey(answer), self._add_survey, self.failed.emit)
        elif page is self.patterns and survey:
            numbers, counts = survey.patterns(ranks_through(source, self._ids))
            page.fill(Lazy(numbers, partial(_pattern_row, survey, counts)), numbers)
        else:
            ranks = ranks_through(source, self._ids)
            page.fill(Lazy(ranks, partial(_path_row, source)), source.selection.rows[ranks])


def _path_row(answer: Explanation, rank: int) -> Row:
    path, view = ranked(answer, rank), answer.view
    opinions = (("More like this. ", view.liked), ("Less like this. ", view.disliked))
    opinion = "".join(text for text, paths in opinions if path.steps in paths)
    graphs = f" From {graphs_of(path)}." if path.origins else ""
    return rank + 1, Item(path.sentence, opinion + path.reason + graphs), path.score


def _pattern_row(survey: Survey, counts: Ints, number: int) -> Row:
    pattern = pattern_at(survey.answer, number)
    (example,) = survey.paths_of(number, 1)
    return Item(pattern.text, example.sentence), int(counts[number]), pattern.score
