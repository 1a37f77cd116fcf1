import os
import subprocess
import sys

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QColor, QImage
from PySide6.QtWidgets import QLabel

from recap.gui.picture import png_bytes
from recap.gui.theme import DARK, LIGHT, set_look, theme
from tests.support.diagrams import chained


@pytest.fixture
def look(qapp):
    theme().set_mode("light")
    yield theme()
    theme().set_mode("light")


def contrast(a, b):
    """As WCAG 2 defines it."""

    def light(colour):
        parts = QColor(colour).getRgbF()[:3]
        r, g, b = (c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in parts)
        return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05

    return max(light(a), light(b)) / min(light(a), light(b))


@pytest.mark.parametrize("colours", [LIGHT, DARK])
def test_text_and_lines_have_enough_contrast(colours):
    for text in (colours.text, colours.muted, colours.accent, colours.partial, colours.failure):
        assert min(contrast(text, colours.window), contrast(text, colours.surface)) >= 4.5
    assert contrast(colours.text, colours.selection) >= 4.5
    assert contrast("#ffffff", colours.primary) >= 4.5
    assert contrast(colours.line, colours.surface) >= 3


def test_only_system_mode_follows_the_system(qtbot, qapp, look):
    with qtbot.assertNotEmitted(look.changed):
        qapp.styleHints().colorSchemeChanged.emit(Qt.ColorScheme.Dark)
    look.set_mode("system")
    qapp.styleHints().colorSchemeChanged.emit(Qt.ColorScheme.Light)
    with qtbot.waitSignal(look.changed):
        qapp.styleHints().colorSchemeChanged.emit(Qt.ColorScheme.Dark)
    assert qapp.palette().window().color().name() == DARK.window


@pytest.mark.parametrize("mode", ["light", "dark"])
def test_each_kind_of_banner_has_its_own_readable_colour(qtbot, look, mode):
    look.set_mode(mode)
    banner = QLabel()
    qtbot.addWidget(banner)
    banner.resize(100, 40)
    fills = set()
    for kind in ("info", "partial", "failure"):
        set_look(banner, banner=kind)
        fills.add(banner.grab().toImage().pixelColor(QPoint(50, 20)).name())
    assert len(fills) == 3
    assert all(contrast(fill, look.colours.text) >= 4.5 for fill in fills)


def test_png_needs_no_display(tmp_path):
    code = (
        "import sys; from recap.gui.picture import png_bytes;"
        "from tests.support.diagrams import chained;"
        "png_bytes(chained(['ab']));"
        "sys.stdout.buffer.write(png_bytes(chained(['amb'], kinds={'m': 'Film'}), dark=True))"
    )
    screens = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    env = {name: value for name, value in os.environ.items() if name not in screens}
    image = QImage.fromData(subprocess.check_output([sys.executable, "-c", code], env=env))
    column = {image.pixelColor(image.width() // 2, y).name() for y in range(image.height())}
    assert {DARK.surface, DARK.series[0]} <= column


def test_png_of_far_flung_nodes_stays_small(qapp):
    image = QImage.fromData(png_bytes(chained(["ab"]), {"a": (0, 0), "b": (900_000, 0)}))
    assert 0 < image.width() <= 16_001
