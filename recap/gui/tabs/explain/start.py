"""What the Explain tab shows before its first answer."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QVBoxLayout, QWidget

from recap.gui.shell import Shell
from recap.gui.state.notices import error_text
from recap.gui.tabs.explain.overview import Overview
from recap.gui.widgets import button, label
from recap.gui.widgets.details import Card, Details
from recap.gui.worker import Worker
from recap.remedies import Voice

EXAMPLES = (
    ("Fritz Lang", "Thea von Harbou"),
    ("Albert Einstein", "Marie Curie"),
    ("Alan Turing", "John von Neumann"),
    ("Hedy Lamarr", "Fritz Lang"),
)
_MAIN = 8


class StartPage(QWidget):
    """A welcome with examples from the demo graph, or else what the open graph holds."""

    def __init__(
        self,
        shell: Shell,
        try_example: Callable[[Sequence[str]], object],
        ask: Callable[[Sequence[str], Mapping[str, str]], object],
    ) -> None:
        super().__init__()
        self._shell, self._worker = shell, Worker(self)
        self.examples = [button(" and ".join(p), partial(try_example, p)) for p in EXAMPLES]
        self.details, self.overview = Details(across=True), Overview(ask)
        self._welcome = _welcome(self.examples)
        column = QVBoxLayout(self)
        column.setSpacing(10)
        for part, share in ((self.details, 3), (self._welcome, 7), (self.overview, 9)):
            column.addWidget(part, share)
        shell.source_changed.connect(self._forget)
        self._show(overview=False)

    def describe_graph(self, voice: Voice) -> None:
        title = self._shell.connection.title
        self.overview.say(title, "Looking at what it holds. You need not wait to ask a question.")
        self._show(overview=True)
        self._worker.start(
            self._shell.on_graph(lambda graph, job: graph.info(top=_MAIN, **job.options)),
            lambda info: self.overview.show_info(info, voice),
            lambda error: self.overview.say(title, error_text(error, voice)),
        )

    def give_way(self) -> None:
        """A question should not have to share an endpoint with the overview."""
        if self._worker.busy:
            self._forget()

    def show_cards(self, cards: Sequence[Card]) -> None:
        self.details.show_cards(cards)
        self._show(overview=not self.overview.isHidden())

    def _forget(self) -> None:
        self._worker.drop()
        self.details.show_cards([])
        self._show(overview=False)

    def _show(self, *, overview: bool) -> None:
        self.overview.setVisible(overview)
        self._welcome.setVisible(not overview)
        self.details.setVisible(bool(self.details.cards) or not overview)


def _welcome(examples: Sequence[QWidget]) -> QWidget:
    grid = QGridLayout()
    for place, example in enumerate(examples):
        grid.addWidget(example, place // 2, 1 + place % 2)
    for side in (0, 3):
        grid.setColumnStretch(side, 1)
    page = QWidget()
    column = QVBoxLayout(page)
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(10)

    def say(text: str, role: str) -> None:
        column.addWidget(label(text, role), alignment=Qt.AlignmentFlag.AlignHCenter)

    say("How are they related?", "title")
    say("Name two entities above, or try a pair from the demo graph.", "muted")
    column.addSpacing(6)
    column.addLayout(grid)
    column.addSpacing(6)
    say("For your own data, drop a file here or use the Graph menu.", "muted")
    column.addStretch()
    return page
