"""How the scores of the paths are spread."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtWidgets import QWidget

from recap.gui.theme import theme
from recap.model.arrays import Floats
from recap.model.text import counted

_BINS = 40


class Histogram(pg.PlotWidget):  # type: ignore[misc]
    """A bar for each range of scores, and a mark for each chosen path. `counts` are the bars."""

    def __init__(self) -> None:
        super().__init__(enableMenu=False)
        self.setAccessibleName("Histogram of scores")
        self.setMouseEnabled(False, False)
        self.setAcceptDrops(False)
        self.hideButtons()
        self.getPlotItem().setContentsMargins(4, 10, 10, 0)
        self.counts: list[int] = []
        self._bars = pg.BarGraphItem(x=[0], height=[0], width=0)
        self._marks = pg.ScatterPlotItem(symbol="t1", size=11, pen=None)
        self.addItem(self._bars)
        self.addItem(self._marks)
        theme().changed.connect(self._recolour)
        self._recolour()

    def show_scores(self, scores: Floats, chosen: Floats) -> None:
        counts, edges = np.histogram(scores, _BINS)
        self.counts = counts.tolist()
        self._bars.setOpts(x=(edges[:-1] + edges[1:]) / 2, height=counts, width=np.diff(edges))
        tallest = max(1, int(counts.max()))
        self.setYRange(-0.18 * tallest, tallest, padding=0.05)
        whole = sorted({0, tallest // 2, tallest})  # Paths are not counted in fractions.
        self.getAxis("left").setTicks([[(count, f"{count:,}") for count in whole]])
        marked = np.unique(chosen.round(2))
        self._marks.setData(x=marked, y=np.full(len(marked), -0.09 * tallest))
        self.setAccessibleDescription(
            f"{counted(len(scores), 'path')}, scored from {edges[0]:.2f} to {edges[-1]:.2f}."
        )

    def close(self) -> bool:
        # pyqtgraph's own close destroys the scene and the viewport, which can crash PySide.
        return QWidget.close(self)

    def _recolour(self) -> None:
        colours = theme().colours
        self.setBackground(colours.surface)
        self._bars.setOpts(brush=colours.series[0], pen=colours.surface)
        self._marks.setBrush(colours.series[1])
        texts = {"left": "Paths", "bottom": "Score (▲ a path of the explanation)"}
        for side, text in texts.items():
            axis = self.getAxis(side)
            axis.enableAutoSIPrefix(False)
            axis.setLabel(text)
            axis.setStyle(maxTickLevel=0)
            axis.setPen(colours.line)
            axis.setTextPen(colours.muted)
