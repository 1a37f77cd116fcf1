"""A diagram as PNG, with or without a display."""

from collections.abc import Mapping
from math import ceil, sqrt

from PySide6.QtCore import QBuffer, QIODevice
from PySide6.QtGui import QColor, QImage, QImageWriter, QPainter
from PySide6.QtWidgets import QApplication

from recap.export.diagram import Diagram
from recap.export.diagram.layout import Places
from recap.export.diagram.page import Page, page_of
from recap.gui.painting import measure, paint

_DENSITY = 2
_MOST_PIXELS = 24_000_000
_LONGEST_SIDE = 16_000


def png_bytes(
    diagram: Diagram | Page,
    positions: Places | None = None,
    dark: bool = False,
    *,
    markers: Mapping[str, int] | None = None,
) -> bytes:
    """The picture that `to_svg` gives, at twice a screen's resolution."""
    if QApplication.instance() is None:  # Fonts need one. PySide keeps it alive.
        QApplication(["recap", "-platform", "offscreen"])
    box, paper, groups, _ = page_of(diagram, positions, dark, markers, measure)
    density = min(
        _DENSITY,
        sqrt(_MOST_PIXELS / (box.width * box.height)),
        _LONGEST_SIDE / max(box.width, box.height),
    )
    image = QImage(
        ceil(box.width * density), ceil(box.height * density), QImage.Format.Format_RGB32
    )
    image.fill(QColor(paper))
    with QPainter(image) as painter:
        painter.scale(density, density)
        painter.translate(-box.left, -box.top)
        paint(painter, (shape for _, shapes in groups for shape in shapes))
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    QImageWriter(buffer, b"png").write(image)
    return bytes(buffer.data().data())
