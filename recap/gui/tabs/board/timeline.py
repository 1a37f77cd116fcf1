"""The strip beneath the board that shows its dated facts, and narrows it to a period."""

from math import ceil, floor, log10

from PySide6.QtCore import QEvent, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QToolTip, QVBoxLayout, QWidget

from recap.case.board import Board
from recap.case.timeline import Span, timeline_of
from recap.errors import UsageError
from recap.export.fact_forms import link_text
from recap.gui.canvas.footer import tooltip
from recap.gui.theme import theme
from recap.gui.widgets.basics import button, label, named
from recap.gui.widgets.period_field import PeriodField
from recap.model.periods import Moment, Period
from recap.model.scope import Scope
from recap.model.text import counted
from recap.wording.qualifiers import date

_LANES, _LANE_HEIGHT = 8, 6
_AXIS_HEIGHT, _MARGIN = 20, 28
_TICK_ROOM = 70
_MOST_IN_A_TIP = 6


class Strip(QWidget):
    """Dragging across it gives `dragged(period)` again and again, then `dropped`."""

    dragged = Signal(str)
    dropped = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Timeline")
        self.setFixedHeight(_LANES * _LANE_HEIGHT + _AXIS_HEIGHT + 6)
        self.setCursor(Qt.CursorShape.SplitHCursor)
        self._board = Board()
        self.timeline = timeline_of(self._board, _LANES)
        self._anchor: float | None = None

    def present(self, board: Board) -> None:
        if board.edges is not self._board.edges:
            self.timeline = timeline_of(board, _LANES)
        changed = (board.edges is not self._board.edges) or board.during != self._board.during
        self._board = board
        if changed:
            self.update()

    def x_of(self, year: float) -> float:
        line = self.timeline
        share = min(max((year - line.first) / (line.last - line.first), 0), 1)
        return _MARGIN + share * (self.width() - 2 * _MARGIN)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, line = theme().colours, self.timeline
        period = Period.parse(self._board.during) if self._board.during else Period()
        base = self.height() - _AXIS_HEIGHT
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours.surface))
            if period.dated:
                left, right = map(self.x_of, line.stretch(period))
                chosen = QRectF(left, 0, max(right - left, 2), base)
                painter.fillRect(chosen, QColor(colours.selection))
            for year in self._ticks():
                x = self.x_of(year)
                painter.fillRect(QRectF(x, 0, 1, base + 3), QColor(colours.border))
                painter.setPen(QColor(colours.muted))
                text = date(Moment(year))
                painter.drawText(
                    QRectF(x - 50, base + 3, 100, 16), Qt.AlignmentFlag.AlignCenter, text
                )
            inks = {True: QColor(colours.accent), False: QColor(colours.outline)}
            for ink in inks.values():
                ink.setAlphaF(0.65)  # Where lanes run out, bars show through each other.
            for span in line.spans:
                painter.fillRect(self._bar(span), inks[span.fact.period.may_overlap(period)])

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._anchor = self._year_at(event.position().x())
            self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._anchor is not None:
            self.dragged.emit(
                self.timeline.period(self._anchor, self._year_at(event.position().x()))
            )

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._anchor = None
        self.dropped.emit()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            spans = self.timeline.spans
            under = [
                s.fact for s in spans if self._bar(s).adjusted(-2, -1, 2, 1).contains(event.pos())
            ]
            name = self._board.words.label
            lines = [link_text(fact.edge, [fact], name, Scope()) for fact in under[:_MOST_IN_A_TIP]]
            hint = ["Drag to show only the facts of a period"]
            QToolTip.showText(event.globalPos(), tooltip(lines or hint), self)
            return True
        return super().event(event)

    def _bar(self, span: Span) -> QRectF:
        """An open end runs off the axis."""
        period = span.fact.period
        left = self.x_of(span.first) if period.start else 0
        right = self.x_of(span.last) if period.end else self.width()
        return QRectF(left, 4 + span.lane * _LANE_HEIGHT, max(right - left, 5), _LANE_HEIGHT - 2)

    def _year_at(self, x: float) -> float:
        line = self.timeline
        return line.first + (x - _MARGIN) / (self.width() - 2 * _MARGIN) * (line.last - line.first)

    def _ticks(self) -> range:
        line = self.timeline
        least = max((line.last - line.first) * _TICK_ROOM / max(self.width(), 1), 1)
        power = 10 ** floor(log10(least))
        step = next(each * power for each in (1, 2, 5, 10) if each * power >= least)
        return range(ceil(line.first / step) * step, line.last + 1, step)


class TimelinePanel(QWidget):
    """`wanted(period, gesture)`: the periods of one drag share a gesture, which is one edit."""

    wanted = Signal(str, object)
    refused = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.strip, self.period = Strip(), PeriodField("Show the period")
        self.text = label(role="muted")
        self.text.setMinimumWidth(40)
        self.all_time = button("All time", lambda: self.wanted.emit("", None), chip=True)
        self.period.setMaximumWidth(230)
        self._gesture, self._shown = object(), ""
        row = QHBoxLayout()
        row.addWidget(self.text, 1)
        row.addWidget(self.period)
        row.addWidget(named(self.all_time, "Show all time"))
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(3)
        column.addWidget(self.strip)
        column.addLayout(row)
        self.strip.dragged.connect(lambda period: self.wanted.emit(period, self._gesture))
        self.strip.dropped.connect(self._end_gesture)
        for side in (self.period.start, self.period.end):
            side.editingFinished.connect(self._typed)
        self.hide()

    def present(self, board: Board, hidden: int) -> None:
        self.strip.present(board)
        line = self.strip.timeline
        said = [counted(len(line.spans), "dated fact")]
        if board.during:
            said.append(f"{counted(hidden, 'link')} hidden")
        if line.undated:
            said.append(f"{line.undated:,} with no date, always shown")
        self.text.setText(" · ".join(said))
        if board.during != self._shown:
            self.period.setValue(board.during)
        self._shown = board.during
        self.all_time.setEnabled(bool(board.during))
        self.setVisible(bool(line.spans or board.during))

    def _end_gesture(self) -> None:
        self._gesture = object()

    def _typed(self) -> None:
        try:
            typed = self.period.value()
            self.wanted.emit(str(Period.parse(typed)) if typed else "", None)
        except UsageError as error:
            self.refused.emit(error)
