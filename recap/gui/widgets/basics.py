"""Small widgets, made the same way everywhere."""

from collections.abc import Callable, Mapping
from typing import TypeAlias, TypeVar

from PySide6.QtCore import QPoint, Qt, QUrl
from PySide6.QtGui import QDesktopServices, QFontDatabase, QGuiApplication
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QMenu,
    QPlainTextEdit,
    QPushButton,
    QSpinBox,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from recap.gui.state.connection import is_web_address
from recap.gui.theme import set_look
from recap.model.text import left_to_right, printable

Actions: TypeAlias = dict[str, Callable[[], object]]
W = TypeVar("W", bound=QWidget)


def named(widget: W, name: str) -> W:
    """With the name that a screen reader says."""
    widget.setAccessibleName(name)
    return widget


class _Label(QLabel):
    def setText(self, text: str) -> None:
        super().setText(left_to_right(text))


def label(text: str = "", role: str = "", *, wrap: bool = False) -> QLabel:
    """`role` is "muted", "heading" or "title"."""
    made = _Label()
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setText(text)
    if wrap:
        made.setWordWrap(True)
        made.setMinimumWidth(40)  # Or one long word would widen the window.
        made.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    if role:
        made.setProperty("role", role)
    return made


def caption(text: str, longest: int = 60) -> str:
    """`text` for a button or a menu, where & would mark a shortcut."""
    text = printable(text)
    text = text if len(text) <= longest else text[: longest - 1] + "…"
    return left_to_right(text).replace("&", "&&")


def button(
    text: str,
    action: Callable[[], object],
    *,
    primary: bool = False,
    flat: bool = False,
    chip: bool = False,
) -> QPushButton:
    made = QPushButton(caption(text))
    made.setFlat(flat)
    made.setAutoDefault(True)  # Enter presses it when it has the focus.
    made.clicked.connect(lambda: action())
    made.setProperty("chip", chip)
    if primary:
        set_look(made, primary=True)
    return made


def clearable(field: QLineEdit) -> QLineEdit:
    """With a button that empties it, which Qt leaves without a name."""
    field.setClearButtonEnabled(True)
    for clear in field.findChildren(QToolButton):
        named(clear, f"Clear: {field.accessibleName()}")
    return field


def number(name: str, least: int, most: int, value: int) -> QSpinBox:
    made = named(QSpinBox(minimum=least, maximum=most, value=value), name)
    made.setKeyboardTracking(False)
    made.setMinimumWidth(64)  # A small screen may leave no room for its largest value.
    return made


def choice(name: str, texts: Mapping[str, str], tips: Mapping[str, str] | None = None) -> QComboBox:
    """`texts` and `tips` by value; `currentData()` gives the value."""
    made = named(QComboBox(), name)
    made.setMinimumWidth(100)  # A small screen may cut its longest text.
    for value, text in texts.items():
        made.addItem(text, value)
        if tips and value in tips:
            made.setItemData(made.count() - 1, tips[value], Qt.ItemDataRole.ToolTipRole)
    return made


def stacked(*parts: QWidget | QLayout, grow: int = -1, top: int = 0) -> QWidget:
    """`parts` one above the other. The one at place `grow` takes the spare height."""
    made = QWidget()
    layout = QVBoxLayout(made)
    layout.setContentsMargins(0, top, 0, 0)
    layout.setSpacing(4)
    for part in parts:
        if isinstance(part, QLayout):
            layout.addLayout(part)
        else:
            layout.addWidget(part)
    layout.setStretch(grow % len(parts), 1)
    return made


def abreast(*parts: QWidget | None) -> QHBoxLayout:
    """`parts` side by side. The spare width goes where None is, or else to the first."""
    layout = QHBoxLayout()
    for place, part in enumerate(parts):
        if part is None:
            layout.addStretch()
        else:
            layout.addWidget(part, int(place == 0 and None not in parts))
    return layout


def fill_menu(menu: QMenu, actions: Mapping[str, Callable[[], object]]) -> QMenu:
    for text, action in actions.items():
        menu.addAction(caption(text)).triggered.connect(lambda _=False, act=action: act())
    return menu


def pop_up(parent: QWidget, actions: Actions, at: QPoint) -> None:
    if actions:
        menu = fill_menu(QMenu(parent), actions)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.popup(at)


def empty(layout: QLayout) -> None:
    while item := layout.takeAt(0):
        if widget := item.widget():
            widget.hide()
            widget.deleteLater()


def copy_text(text: str) -> None:
    QGuiApplication.clipboard().setText(text)


def open_page(address: str) -> bool:
    """Only http and https: an IRI comes from the data, and other schemes can start programs."""
    return is_web_address(address) and QDesktopServices.openUrl(QUrl(address))


class SparqlBox(QPlainTextEdit):
    def __init__(self, name: str = "SPARQL query", *, editable: bool = False) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.setTabChangesFocus(True)
        self.setReadOnly(not editable)
        self.setAcceptDrops(False)
        if not editable:
            flag = Qt.TextInteractionFlag
            self.setTextInteractionFlags(flag.TextSelectableByMouse | flag.TextSelectableByKeyboard)
