"""One characteristic as paired bars."""

from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QVBoxLayout, QWidget

from recap.gui.theme import theme
from recap.gui.widgets import label
from recap.model.text import counted, printable
from recap.notable.answer import Characteristic, Notable
from recap.notable.bars import GROUP_INK, PEERS_INK, Pair, pairs_of
from recap.notable.texts import figures, odds, title

_MOST_PAIRS = 7
_LEAST_ROWS = 4
_ROW_HEIGHT = 28
_AXIS_HEIGHT = 24
_NAME_WIDTH = 170
_BAR = 0.4


class Key(QWidget):
    """Which colour is whose."""

    def __init__(self) -> None:
        super().__init__()
        self._marks = [label("■"), label("■")]
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for mark, text in zip(self._marks, ("The group (upper bar)", "Its peers"), strict=True):
            row.addWidget(mark)
            row.addWidget(label(text, "muted"))
            row.addSpacing(10)
        row.addStretch()
        theme().changed.connect(self._colour)
        self._colour()

    def _colour(self) -> None:
        for mark, ink in zip(self._marks, (GROUP_INK, PEERS_INK), strict=True):
            mark.setStyleSheet(f"color: {theme().colours.series[ink]}")


class Chart(QWidget):
    """`plot` and `pairs` are what is on show."""

    def __init__(self) -> None:
        super().__init__()
        self.heading, self.figures = label(role="heading", wrap=True), label("", "muted", wrap=True)
        self.plot: Any = None
        self.pairs: list[Pair] = []
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.setSpacing(2)
        self._column.addWidget(self.heading)
        self._column.addWidget(self.figures)
        theme().changed.connect(self._draw)

    def present(self, found: Characteristic | None, answer: Notable) -> None:
        self.setVisible(found is not None)
        if found is None:
            self.pairs = []
            return
        self.pairs, rest = pairs_of(found, answer, _MOST_PAIRS)
        self.heading.setText(printable(title(found, answer)))
        more = f" · {counted(rest, 'more value')} not drawn" if rest else ""
        chance = f"Notable: {odds(found)}" if found.notable else odds(found).capitalize()
        self.figures.setText(chance + more)
        self.figures.setToolTip(figures(found))
        self._draw()

    def _draw(self) -> None:
        if not self.pairs:
            return
        import pyqtgraph as pg  # Slow to load, so the window opens without it.

        colours, plot = theme().colours, self.plot or self._new_plot(pg)
        plot.clear()
        plot.setBackground(colours.surface)
        rows = np.arange(len(self.pairs))
        for side, shift, colour in (
            ("group", -_BAR / 2, GROUP_INK),
            ("peers", _BAR / 2, PEERS_INK),
        ):
            bars = [getattr(pair, side) for pair in self.pairs]
            widths = [100 * bar.share for bar in bars]
            look = {"brush": colours.series[colour], "pen": pg.mkPen(None), "name": side}
            plot.addItem(pg.BarGraphItem(x0=0, y=rows + shift, height=_BAR, width=widths, **look))
            for row, bar, width in zip(rows, bars, widths, strict=True):
                text = pg.TextItem(bar.text, colours.muted, anchor=(0, 0.5))
                text.setFont(self._small_font())
                text.setPos(width, row + shift)
                plot.addItem(text)
        metrics, elide = self.fontMetrics(), Qt.TextElideMode.ElideRight
        names = [metrics.elidedText(pair.name, elide, _NAME_WIDTH - 12) for pair in self.pairs]
        for side, ticks in (
            ("left", list(enumerate(names))),
            ("bottom", [(share, f"{share}%") for share in range(0, 101, 25)]),
        ):
            axis = plot.getAxis(side)
            axis.setTicks([ticks, []])
            axis.setPen(colours.line)
            axis.setTextPen(colours.text if side == "left" else colours.muted)
        height = max(len(rows), _LEAST_ROWS)
        plot.setMinimumHeight(_ROW_HEIGHT * height + _AXIS_HEIGHT)
        plot.setRange(xRange=(0, 122), yRange=(-0.65, height - 0.35), padding=0)
        plot.setAccessibleName(self.heading.text())
        plot.setAccessibleDescription(
            "; ".join(f"{p.name}: group {p.group.text}, peers {p.peers.text}" for p in self.pairs)
        )

    def _small_font(self) -> Any:
        font = self.font()
        font.setPixelSize(11)
        return font

    def _new_plot(self, pg: Any) -> Any:
        plot = self.plot = pg.PlotWidget(enableMenu=False)
        plot.setMouseEnabled(x=False, y=False)
        plot.hideButtons()
        plot.invertY()
        plot.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        plot.getAxis("left").setWidth(_NAME_WIDTH)
        plot.getAxis("left").setStyle(tickLength=0, tickFont=self.font())
        self._column.addWidget(plot, 1)
        return plot
