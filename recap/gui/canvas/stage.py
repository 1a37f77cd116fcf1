"""The part of the canvas that pans and zooms, and paints the drawing."""

from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from recap.export.diagram.colours import LIGHT
from recap.export.diagram.drawing import Drawing, fitting_scale, framed
from recap.export.diagram.geometry import Box, stretched
from recap.export.diagram.labels import Item
from recap.export.diagram.shapes import shapes_of
from recap.gui.canvas.state import CanvasState
from recap.gui.painting import measure, paint, qpoint

_MOST_SCALE = 8
_LEAST_OF_FIT = 0.4


class Stage(pg.GraphicsWidget):  # type: ignore[misc]
    """Pixels are positions, stretched by `stretch` and moved by `offset`.

    The drawing is made anew for each zoom, because text grows far less than distances do.
    """

    def __init__(self, state: CanvasState) -> None:
        super().__init__()
        self.state = state
        self.inks = LIGHT
        self.keyboard = False
        self.stretch, self.offset = 1 + 1j, 0j
        self.room = 700 + 400j
        # Until the user pans or zooms, the view follows the size of the window.
        self.fitted = True
        self._drawing: Drawing | None = None
        self.setFlag(self.GraphicsItemFlag.ItemClipsToShape)

    @property
    def magnification(self) -> float:
        """How much larger than usual text and dots are."""
        grown = min(self.stretch.real, self.stretch.imag) ** 0.4
        return float(min(max(grown, 1), 1.7))

    @property
    def drawing(self) -> Drawing:
        if self._drawing is None:
            size, state = self.magnification, self.state
            self._drawing = Drawing(
                state.diagram, state.positions, self.stretch / size, self.room / size, measure
            )
        return self._drawing

    def redraw(self) -> None:
        self._drawing = None
        self.update()

    def set_room(self, room: complex) -> None:
        if room != self.room:
            self.offset += (room - self.room) / 2
            self.room = room
            self.setGeometry(QRectF(0, 0, room.real, room.imag))
            self.fit() if self.fitted else self.redraw()

    def fit(self) -> None:
        self.stretch = fitting_scale(self.state.positions, self.room)
        size = self.magnification  # Larger text needs wider margins.
        self.stretch = fitting_scale(self.state.positions, self.room, size)
        self.offset = self.room / 2 - self._frame().centre
        self.fitted = True
        self.redraw()

    def _frame(self) -> Box:
        points = [stretched(complex(*at), self.stretch) for at in self.state.positions.values()]
        return framed(points, self.magnification)

    def shows_all(self) -> bool:
        frame, view = self._frame(), Box.of([-self.offset, self.room - self.offset]).grown(2)
        corners = complex(frame.left, frame.top), complex(frame.right, frame.bottom)
        return all(map(view.holds, corners))

    def pan(self, by: complex) -> None:
        self.offset += by
        self.fitted = False
        self.update()

    def zoom(self, factor: float, about: complex | None = None) -> None:
        about = self.room / 2 if about is None else about
        least = _LEAST_OF_FIT * fitting_scale(self.state.positions, self.room).real
        now = self.stretch.real
        factor = min(max(factor, min(least / now, 1)), max(_MOST_SCALE / now, 1))
        self.stretch *= factor
        self.offset = about + (self.offset - about) * factor
        self.fitted = False
        self.redraw()

    def bring_into_view(self, item: Item) -> None:
        at, inner = self.pixel_of(item), Box.of([0j, self.room]).grown(-30)
        if not inner.holds(at):
            inner = inner.grown(-40)
            x = min(max(at.real, inner.left), inner.right)
            self.pan(complex(x, min(max(at.imag, inner.top), inner.bottom)) - at)

    def move_node(self, node: str, by: complex) -> None:
        x, y = self.state.positions[node]
        x, y = x + by.real / self.stretch.real, y + by.imag / self.stretch.imag
        self.state.positions[node] = (x, y)
        self.state.pins.add(node)
        self.redraw()

    def pixel_of(self, item: Item) -> complex:
        return self.drawing.spot(item) * self.magnification + self.offset

    def item_at(self, pixel: complex) -> Item | None:
        if not Box.of([0j, self.room]).holds(pixel):
            return None
        return self.drawing.item_at((pixel - self.offset) / self.magnification)

    def paint(self, painter: QPainter, *_: Any) -> None:
        emphasis = self.state.emphasis(self.keyboard)
        groups = shapes_of(self.drawing, self.inks, self.state.markers, emphasis)
        painter.translate(qpoint(self.offset))
        painter.scale(self.magnification, self.magnification)
        paint(painter, (shape for _, shapes in groups for shape in shapes))
