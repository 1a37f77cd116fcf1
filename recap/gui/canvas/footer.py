"""The strip under the drawing: the legend, and buttons to zoom."""

from collections.abc import Iterable
from html import escape

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QToolButton, QWidget

from recap.export.diagram.legend import Legend
from recap.gui.canvas.stage import Stage
from recap.gui.painting import measure, paint
from recap.model.text import left_to_right, listed

_LEAST_HEIGHT = 28
_LONGEST_TIP_LINE = 400


def tooltip(lines: Iterable[str]) -> str:
    """Qt guesses whether a tooltip is HTML, so it is always given HTML, with the text escaped."""
    lines = list(lines)
    wrap = "normal" if any(len(line) > 90 for line in lines) else "pre"
    text = "<br>".join(escape(left_to_right(line[:_LONGEST_TIP_LINE])) for line in lines)
    return f'<p style="white-space:{wrap}">{text}</p>' if text else ""


class Footer(QWidget):
    def __init__(self, stage: Stage, parent: QWidget) -> None:
        super().__init__(parent)
        self._stage = stage
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(0, 0, 6, 3)
        self._row.setSpacing(0)
        self._row.addStretch()
        self.legend = Legend(stage.state.diagram, {}, 0, measure)

    def add_button(self, text: str, name: str, key: str) -> QToolButton:
        button = QToolButton(self)
        button.setText(text)
        button.setAccessibleName(name)
        button.setToolTip(f"{name} ({key})")
        button.setAutoRaise(True)
        button.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # The canvas has a key for each.
        self._row.addWidget(button, alignment=Qt.AlignmentFlag.AlignBottom)
        return button

    def refresh(self, width: int, bottom: int) -> None:
        state = self._stage.state
        room = width - self._row.sizeHint().width() - 8
        self.legend = Legend(state.diagram, state.markers, room, measure, most_rows=2)
        height = max(self.legend.height, _LEAST_HEIGHT)
        self.setGeometry(0, bottom - height, width, height)
        self.setVisible(bool(state.diagram.nodes))
        shown = [entry.text for entry in self.legend.entries]
        self.setAccessibleName(f"Legend: {listed(shown + self.legend.left_out)}")
        self.setToolTip(tooltip(self.legend.left_out))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            paint(painter, self.legend.shapes(self._stage.inks, 0j))
