"""Light and dark looks for the whole application.

    theme().set_mode("system")            # or "light" or "dark"; call once before showing a window
    theme().changed.connect(self.repaint_chart)
    theme().colours.series[0]

Widgets choose a look with `set_look(widget, …)`:

    primary=True                          a button in the accent colour
    banner="info" | "partial" | "failure" a QFrame or QLabel with a message
    role="muted" | "heading" | "title"    a QLabel
    role="card"                           a QFrame on a raised surface
    invalid=True                          a QLineEdit with a wrong value
"""

from dataclasses import asdict, dataclass
from pathlib import Path
from string import Template
from typing import Literal, TypeAlias

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QFont, QFontDatabase, QFontInfo, QPalette
from PySide6.QtWidgets import QApplication, QWidget

from recap.export.diagram import colours as inks
from recap.export.diagram.colours import mixed

Mode: TypeAlias = Literal["system", "light", "dark"]
MODES: tuple[Mode, ...] = ("system", "light", "dark")

_FOLDER = Path(__file__).with_name("look")
_BETTER_FONTS = ("Inter", "Noto Sans", "Cantarell", "Ubuntu")


@dataclass(frozen=True)
class Colours:
    """All #rrggbb. Charts draw `series` on `surface`, with axes in `line` and `muted`."""

    dark: bool
    window: str
    surface: str
    text: str
    muted: str
    disabled: str
    line: str
    border: str
    outline: str
    stripe: str
    hover: str
    selection: str
    accent: str
    primary: str
    partial: str
    failure: str
    series: tuple[str, ...]


def _colours(dark: bool, window: str, primary: str, partial: str, failure: str) -> Colours:
    ink = inks.DARK if dark else inks.LIGHT
    return Colours(
        dark=dark,
        window=window,
        surface=ink.paper,
        text=ink.text,
        muted=ink.muted,
        disabled=mixed(ink.muted, window, 0.45),
        line=ink.line,
        border=mixed(window, ink.line, 0.24),
        outline=mixed(window, ink.line, 0.5),
        stripe=mixed(ink.paper, ink.line, 0.07),
        hover=mixed(window, ink.line, 0.16),
        selection=mixed(ink.paper, ink.accent, 0.26 if dark else 0.16),
        accent=ink.accent,
        primary=primary,
        partial=partial,
        failure=failure,
        series=ink.series,
    )


LIGHT = _colours(False, window="#f4f5f8", primary="#2563d9", partial="#9a6200", failure="#c4302b")
DARK = _colours(True, window="#20242d", primary="#336fdd", partial="#f0b429", failure="#ff8078")


class Theme(QObject):
    """The application's look. `changed` is emitted once `colours` has its new value."""

    changed = Signal()

    def __init__(self, application: QApplication) -> None:
        super().__init__(application)
        self.mode: Mode = "system"
        self.colours = LIGHT
        self._application = application
        self._styled = False
        # Some desktops name no colour scheme, and only hand over a dark palette.
        self._began_dark = application.palette().window().color().lightness() < 128
        application.styleHints().colorSchemeChanged.connect(self._follow)

    def set_mode(self, mode: Mode) -> None:
        self.mode = mode if mode in MODES else "system"
        if not self._styled:
            self._application.setStyle("Fusion")
            self._application.setFont(interface_font())
        hints = self._application.styleHints()
        if hasattr(hints, "setColorScheme"):  # From Qt 6.8, title bars can follow too.
            schemes = {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}
            hints.setColorScheme(schemes.get(self.mode, Qt.ColorScheme.Unknown))
        self._apply(hints.colorScheme())

    def _follow(self, scheme: Qt.ColorScheme) -> None:
        if self._styled:
            self._apply(scheme)

    def _apply(self, scheme: Qt.ColorScheme) -> None:
        dark = self.mode == "dark"
        if self.mode == "system":
            known = scheme != Qt.ColorScheme.Unknown
            dark = scheme == Qt.ColorScheme.Dark if known else self._began_dark
        if self._styled and dark == self.colours.dark:
            return
        self._styled, self.colours = True, DARK if dark else LIGHT
        self._application.setPalette(_palette(self.colours))
        self._application.setStyleSheet(_style_sheet(self.colours))
        self.changed.emit()


def theme() -> Theme:
    """The one theme of the running QApplication."""
    application = QApplication.instance()
    if not isinstance(application, QApplication):
        raise RuntimeError("Create the QApplication before asking for its theme.")
    found = application.findChild(Theme, options=Qt.FindChildOption.FindDirectChildrenOnly)
    return found or Theme(application)


def set_look(widget: QWidget, **properties: str | bool) -> None:
    """Sets the properties that the style sheet selects by, and restyles `widget`."""
    for name, value in properties.items():
        widget.setProperty(name, value)
    widget.style().unpolish(widget)
    widget.style().polish(widget)
    widget.update()


def interface_font() -> QFont:
    """The desktop's font. DejaVu Sans, which is very wide, means that the desktop chose none."""
    font = QApplication.font()
    if QFontInfo(font).family() == "DejaVu Sans":
        for family in _BETTER_FONTS:
            if QFontDatabase.hasFamily(family):
                font.setFamilies([family])
                font.setPointSizeF(max(font.pointSizeF(), 9.5))
                break
    return font


def _palette(colours: Colours) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(colours.window))
    texts = (role.WindowText, role.Text, role.ButtonText, role.ToolTipText, role.HighlightedText)
    for colour, roles in [
        (colours.text, texts),
        (colours.surface, (role.Base, role.Button, role.ToolTipBase)),
        (colours.stripe, (role.AlternateBase,)),
        (colours.selection, (role.Highlight,)),
        (colours.accent, (role.Link, role.LinkVisited, role.Accent)),
        (mixed(colours.muted, colours.surface, 0.15), (role.PlaceholderText,)),
        (colours.border, (role.Mid, role.Midlight, role.Light)),
        (colours.outline, (role.Dark,)),
    ]:
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(colours.disabled))
    return palette


def _style_sheet(colours: Colours) -> str:
    values = asdict(colours) | {
        "folder": _FOLDER.as_posix(),
        "primary_hover": mixed(colours.primary, "#000000", 0.14),
        "title_size": round(max(QApplication.font().pointSizeF(), 9) * 1.35),
    }
    tints = {"info": colours.accent, "partial": DARK.partial, "failure": colours.failure}
    for name, tint in tints.items():
        values[f"{name}_fill"] = mixed(colours.surface, tint, 0.14)
        values[f"{name}_edge"] = mixed(colours.surface, tint, 0.55)
    return Template((_FOLDER / "theme.qss").read_text(encoding="utf-8")).substitute(values)
