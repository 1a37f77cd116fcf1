"""Paints a diagram's shapes with Qt."""

from collections.abc import Iterable
from functools import cache, lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPainterPath, QPen

from recap.export.diagram.shapes import Curve, Plate, Polygon, Shape, Text
from recap.export.diagram.wording import Font
from recap.gui.theme import interface_font


def qpoint(point: complex) -> QPointF:
    return QPointF(point.real, point.imag)


@cache
def _font(font: Font) -> QFont:
    made = interface_font()
    made.setPixelSize(font.size)
    made.setWeight(QFont.Weight.DemiBold if font.bold else QFont.Weight.Normal)
    # Without hinting, text keeps its measured width at every zoom and pixel density.
    made.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    made.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
    return made


@lru_cache(maxsize=16384)
def measure(text: str, font: Font) -> float:
    return QFontMetricsF(_font(font)).horizontalAdvance(text)


@lru_cache(maxsize=256)
def _pen(colour: str, width: float = 1, dashed: bool = False) -> QPen:
    if not colour:
        return QPen(Qt.PenStyle.NoPen)
    pen = QPen(QColor(colour), width, c=Qt.PenCapStyle.FlatCap)
    if dashed:
        pen.setDashPattern([5 / width, 4 / width])
    return pen


def paint(painter: QPainter, shapes: Iterable[Shape]) -> None:
    painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
    for shape in shapes:
        match shape:
            case Curve(controls, colour, width, dashed):
                path = QPainterPath(qpoint(controls[0]))
                path.cubicTo(qpoint(controls[1]), qpoint(controls[2]), qpoint(controls[3]))
                painter.strokePath(path, _pen(colour, width, dashed))
            case Polygon(corners, fill):
                painter.setPen(_pen(""))
                painter.setBrush(QColor(fill))
                painter.drawConvexPolygon([qpoint(corner) for corner in corners])
            case Plate():
                _plate(painter, shape)
            case Text(at, text, font, colour, centred):
                painter.setFont(_font(font))
                painter.setPen(_pen(colour))
                painter.drawText(qpoint(at - centred * measure(text, font) / 2), text)


def _plate(painter: QPainter, plate: Plate) -> None:
    box, rounding, fill, outline, width, opacity, turned = plate
    colour = QColor(fill or "transparent")
    colour.setAlphaF(opacity if fill else 0)
    painter.setBrush(colour)
    painter.setPen(_pen(outline, width))
    rectangle = QRectF(box.left, box.top, box.width, box.height)
    if turned:
        painter.save()
        painter.translate(rectangle.center())
        painter.rotate(45)
        rectangle.moveCenter(QPointF())
    painter.drawRoundedRect(rectangle, rounding, rounding)
    if turned:
        painter.restore()
