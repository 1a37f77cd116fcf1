"""The tabs, and going from one answer to another. Menus and the keeper act on this."""

from collections.abc import Sequence
from typing import Any, cast

from PySide6.QtWidgets import (
    QMainWindow,
    QStackedWidget,
    QTabBar,
)

from recap.gui.shell import Shell
from recap.gui.sources import SourceChooser
from recap.gui.state.connection import Setup
from recap.gui.state.history import Visit
from recap.gui.tabs import tab_types
from recap.gui.tabs.base import QuestionTab
from recap.gui.tabs.explain.tab import ExplainTab
from recap.gui.theme import Mode, theme
from recap.gui.widgets.basics import named


class Frame(QMainWindow):
    """`tabs` has every tab by its kind, and `tab` is the current one."""

    def __init__(self, graphs: Sequence[str], setup: Setup | None) -> None:
        super().__init__()
        self.shell = shell = Shell(graphs, setup or Setup(), self)
        theme().set_mode(cast(Mode, shell.settings.value("theme", theme().mode)))
        self.tabs = {kind.kind: kind(shell) for kind in tab_types()}
        self.sources = SourceChooser(shell)
        self._bar = named(QTabBar(expanding=False), "Questions")
        self._stack = QStackedWidget()
        for tab in self.tabs.values():
            self._bar.addTab(tab.title)
            self._stack.addWidget(tab)

    @property
    def tab(self) -> QuestionTab[Any]:
        return list(self.tabs.values())[self._bar.currentIndex()]

    def show_tab(self, kind: str) -> QuestionTab[Any]:
        self._bar.setCurrentIndex(list(self.tabs).index(kind))
        return self.tab

    def describe_graph(self) -> None:
        cast(ExplainTab, self.show_tab("explain")).describe_graph()

    def beside(self, step: int) -> Visit | None:
        """Where Back (-1) or Forward (1) leads."""
        history = self.shell.history
        away = step < 0 and self.tab.visit is not history.current
        return history.current if away else history.beside(step)

    def step(self, step: int) -> None:
        if visit := self.beside(step):
            self.go_to(visit)

    def go_to(self, visit: Visit) -> None:
        self.shell.use(visit.answer.graphs, visit.answer.scope.as_stored)
        tab = self.show_tab(visit.kind)
        self.shell.history.current = visit
        self.statusBar().clearMessage()
        tab.revisit(visit)
