"""The table of a screening, and the explanation of its chosen row."""

from itertools import chain
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QLineEdit, QSplitter

from recap.export.path_forms import paths_diagram
from recap.export.report import Item
from recap.export.reports.screen import IN_WORDS, Outcome, ScreeningReport
from recap.gui.shell import Shell
from recap.gui.state.screen_rows import BY_SCORE, COLUMNS, PARTS, ScreenRows
from recap.gui.widgets import (
    CanvasPane,
    ItemList,
    TableView,
    abreast,
    button,
    choice,
    label,
    named,
    stacked,
)
from recap.gui.widgets.basics import clearable
from recap.screening.answer import Hit, Screening
from recap.wording.words import Words

_DOWN, _UP = Qt.SortOrder.DescendingOrder, Qt.SortOrder.AscendingOrder
_WIDEST_NAME = 200


class Body(QSplitter):
    explored = Signal(object)
    """A `Hit` is to be opened in Explain."""
    corrected = Signal(object, str)
    """For an `Outcome`, the user has chosen this candidate."""

    def __init__(self, shell: Shell) -> None:
        super().__init__(handleWidth=10)
        self.rows: ScreenRows | None = None
        self.found: Hit | Outcome | None = None
        """What the chosen row stands for."""
        self.lead = label(role="muted", wrap=True)
        self.part = choice("Rows to show", PARTS)
        self.search = named(QLineEdit(placeholderText="Find a name"), "Find a name in the table")
        clearable(self.search)
        self.table = TableView("Hits", COLUMNS, stretch=len(COLUMNS) - 1)
        self.passed = TableView("Intermediaries", ("Most hits pass through", "Hits", "Neighbours"))
        self.passed.setToolTip("Choose one to see only its hits. Escape shows all again")
        self.caption = label("", "heading", wrap=True)
        self.explore_button = button("Open in Explain", self._explore)
        self.pane = CanvasPane(shell)
        self.sentences = ItemList("Explanation of the chosen row")
        tables = _column(
            stacked(self.lead, abreast(self.search, self.part), self.table), self.passed
        )
        detail = _column(self.pane, self.sentences)
        tables.setSizes([420, 130])
        detail.setSizes([340, 190])
        self.addWidget(tables)
        self.addWidget(stacked(abreast(self.caption, self.explore_button), detail))
        self.setChildrenCollapsible(False)
        self.setSizes([720, 540])
        header = self._header = self.table.horizontalHeader()
        header.setSectionsClickable(True)
        header.setSortIndicatorShown(True)
        header.setSortIndicator(BY_SCORE, _DOWN)
        self._filling = False
        for changed in (header.sortIndicatorChanged, self.search.textChanged, self.passed.chosen):
            changed.connect(lambda *_: self._arrange())
        self.part.currentIndexChanged.connect(lambda: self._change_part())
        self.table.chosen.connect(self._show_row)
        self.table.opened.connect(lambda: self._explore())
        self.sentences.opened.connect(self._correct)

    def show_answer(self, answer: Screening) -> None:
        self.rows, self._filling = ScreenRows(answer), True
        self.lead.setText(ScreeningReport(answer).summary())
        self.passed.set_rows([(answer.label(e), *sizes) for e, *sizes in answer.intermediaries])
        self.passed.setVisible(bool(answer.intermediaries))
        self.search.clear()
        self.part.setCurrentIndex(0)
        self._filling = False
        self._arrange()

    def state(self) -> dict[str, Any]:
        return {
            "sorted": [self._header.sortIndicatorSection(), self._descending],
            "part": self.part.currentIndex(),
            "through": self.passed.chosen_row(),
            "search": self.search.text(),
            "chosen": self.table.chosen_row(),
        }

    def restore(self, state: dict[str, Any]) -> None:
        match state:
            case {
                "sorted": [int(column), bool(descending)],
                "part": int(part),
                "through": int(through),
                "search": str(text),
                "chosen": int(row),
            } if column in range(len(COLUMNS)) and part in range(len(PARTS)):
                self._filling = True
                self._header.setSortIndicator(column, _DOWN if descending else _UP)
                self.part.setCurrentIndex(part)
                self.search.setText(text)
                if through in range(len(self.passed.rows.rows)):
                    self.passed.choose(through)
                self._filling = False
                self._arrange(row)

    @property
    def _descending(self) -> bool:
        return self._header.sortIndicatorOrder() == _DOWN

    def _change_part(self) -> None:
        self.passed.clearSelection()
        self._arrange()

    def _arrange(self, row: int = 0) -> None:
        if self._filling or (rows := self.rows) is None:
            return
        passed = self.passed.chosen_row()
        through = rows.answer.intermediaries[passed].entity if passed >= 0 else ""
        column = self._header.sortIndicatorSection()
        rows.arrange(self.part.currentData(), through, self.search.text(), column, self._descending)
        self._filling = True
        self.table.set_rows(rows)
        for name in (0, 1):
            self.table.setColumnWidth(name, min(self.table.columnWidth(name), _WIDEST_NAME))
        if row in range(len(rows)):
            self.table.choose(row)
        self._filling = False
        self._show_row(self.table.chosen_row())

    def _show_row(self, row: int) -> None:
        if self._filling or self.rows is None:
            return
        answer = self.rows.answer
        found = self.found = self.rows.found(row) if row >= 0 else None
        paths = found.paths if isinstance(found, Hit) else ()
        ends = found.entities if paths and isinstance(found, Hit) else ()
        self.explore_button.setEnabled(bool(paths))
        self.pane.setVisible(bool(paths))
        drawn = ((path, chain(*path.links)) for path in paths)
        self.pane.set_diagram(
            paths_diagram(drawn, ends, Words.of(answer), answer.glossary.kinds)[0]
        )
        if isinstance(found, Hit):
            self.caption.setText(" – ".join(map(answer.label, dict.fromkeys(found.entities))))
            told = [Item(path.sentence, path.reason) for path in paths]
            self.sentences.set_items(told or found.sentences)
        elif found:
            self.caption.setText(f"{found.name.text}: {IN_WORDS[found.status]}")
            offers = [
                Item(f"Use {answer.label(entity)}", f"{entity} · Double-click to screen it instead")
                for entity in found.name.candidates
            ]
            self.sentences.set_items([found.sentence, *offers])
        else:
            self.caption.setText("Choose a row to see its explanation.")
            self.sentences.set_items([])

    def _explore(self) -> None:
        if isinstance(self.found, Hit) and self.found.paths:
            self.explored.emit(self.found)

    def _correct(self, place: int) -> None:
        if isinstance(self.found, Outcome) and place > 0:
            self.corrected.emit(self.found, self.found.name.candidates[place - 1])


def _column(*parts: Any) -> QSplitter:
    made = QSplitter(Qt.Orientation.Vertical)
    for part in parts:
        made.addWidget(part)
    return made
