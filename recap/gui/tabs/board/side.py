"""The pages beside the board, and how they and its canvas answer each other."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QTabWidget

from recap.case.board import Finding, Statement
from recap.gui.desk import Desk
from recap.gui.tabs.board.canvas import BoardCanvas
from recap.gui.tabs.board.notes import SelectionPage
from recap.gui.tabs.board.pages import ChangesPage, FindingsPage, QuestionsPage
from recap.gui.widgets.basics import Actions, named


class Side(QTabWidget):
    """Only the page in front is kept up to date. `actions` gives those for the selection."""

    def __init__(self, desk: Desk, canvas: BoardCanvas, actions: Callable[[], Actions]) -> None:
        super().__init__()
        self._desk, self._canvas, self._actions = desk, canvas, actions
        self._lit: Sequence[Statement] = ()
        self.selection, self.findings = SelectionPage(desk), FindingsPage(desk)
        self.questions, self.changes = QuestionsPage(desk), ChangesPage(desk)
        self.setAccessibleName("About the case")
        named(self.tabBar(), "Pages about the case")
        self.addTab(self.selection, "Selected")
        self.addTab(self.findings, "Findings")
        self.addTab(self.questions, "Questions")
        self.addTab(self.changes, "Changes")
        self.currentChanged.connect(lambda: self.present())
        self.selection.tag_chosen.connect(self._choose_tagged)
        self.findings.chosen.connect(self._light)
        canvas.selection_changed.connect(self._selected)
        canvas.background_clicked.connect(self.findings.list.clearSelection)

    def present(self) -> None:
        case, page = self._desk.case, self.currentWidget()
        self.setTabText(self.indexOf(self.findings), f"Findings ({len(case.board.findings):,})")
        self.setTabText(self.indexOf(self.questions), f"Questions ({len(case.questions):,})")
        if page is not self.findings:
            self._light(None)
        if isinstance(page, SelectionPage):
            page.present(self._canvas.chosen, self._canvas.chosen_link, self._actions())
        elif isinstance(page, FindingsPage | QuestionsPage | ChangesPage):
            page.present()

    def _selected(self) -> None:
        if self._canvas.chosen or self._canvas.chosen_link:
            self.setCurrentWidget(self.selection)
        self.present()

    def _choose_tagged(self, tag: str) -> None:
        board = self._desk.case.board
        entities = [iri for iri, entity in board.entities.items() if tag in entity.tags]
        ends = [end for each in board.link_notes if tag in each.tags for end in each.ends]
        self._canvas.setFocus()
        self._canvas.choose([*entities, *ends])

    def _light(self, finding: Finding | None) -> None:
        statements = finding.statements if finding else ()
        if statements != self._lit:
            self._lit = statements
            self._canvas.highlight_chains(edge[::2] for each in statements for edge in each.edges)
