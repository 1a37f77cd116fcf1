"""What the Explain tab shows before its first answer."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QVBoxLayout, QWidget

from recap.gui.widgets import button, label
from recap.gui.widgets.details import Details

EXAMPLES = (
    ("Fritz Lang", "Thea von Harbou"),
    ("Albert Einstein", "Marie Curie"),
    ("Alan Turing", "John von Neumann"),
    ("Hedy Lamarr", "Fritz Lang"),
)


class StartPage(QWidget):
    def __init__(self, try_example: Callable[[Sequence[str]], object]) -> None:
        super().__init__()
        self.examples = [button(" and ".join(p), partial(try_example, p)) for p in EXAMPLES]
        grid = QGridLayout()
        for place, example in enumerate(self.examples):
            grid.addWidget(example, place // 2, 1 + place % 2)
        for side in (0, 3):
            grid.setColumnStretch(side, 1)
        column = QVBoxLayout(self)
        column.setSpacing(10)

        def say(text: str, role: str) -> None:
            column.addWidget(label(text, role), alignment=Qt.AlignmentFlag.AlignHCenter)

        self.details = Details(across=True)
        column.addWidget(self.details, 3)
        say("How are they related?", "title")
        say("Name two entities above, or try a pair from the demo graph.", "muted")
        column.addSpacing(6)
        column.addLayout(grid)
        column.addSpacing(6)
        say("For your own data, drop a file here or use the Graph menu.", "muted")
        column.addStretch(4)
