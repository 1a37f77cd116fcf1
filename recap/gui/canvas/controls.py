"""What the mouse and the keyboard do on the canvas."""

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QFocusEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QToolTip, QWidget

from recap.export.diagram import Link, Node
from recap.export.diagram.labels import Item
from recap.export.diagram.wording import about
from recap.gui.canvas.footer import tooltip
from recap.gui.canvas.stage import Stage
from recap.gui.canvas.state import CanvasState
from recap.gui.painting import qpoint

Key = Qt.Key
Modifier = Qt.KeyboardModifier
ZOOM_STEP = 1.3
_HEADINGS: dict[int, complex] = {
    Key.Key_Left: -1,
    Key.Key_Right: 1,
    Key.Key_Up: -1j,
    Key.Key_Down: 1j,
}
_ZOOMS: dict[int, int] = {Key.Key_Plus: 1, Key.Key_Equal: 1, Key.Key_Minus: -1}
_TURNS: dict[int, int] = {Key.Key_PageDown: 1, Key.Key_PageUp: -1}
_PAN_STEP, _MOVE_STEP = 60, 12


def _complex(point: QPoint | QPointF) -> complex:
    return complex(point.x(), point.y())


class Controls(pg.GraphicsView):  # type: ignore[misc]
    """The input half of `GraphCanvas`, which documents the signals."""

    stage_type = Stage

    node_clicked = Signal(str)
    node_activated = Signal(str)
    link_clicked = Signal(object)
    background_clicked = Signal()
    node_menu_requested = Signal(str, QPoint)
    link_menu_requested = Signal(object, QPoint)
    background_menu_requested = Signal(QPoint)
    arrangement_changed = Signal()

    def __init__(self, parent: QWidget | None) -> None:
        super().__init__(parent)
        self._state = CanvasState()
        self._stage = self.stage_type(self._state)
        self.addItem(self._stage)
        self._pressed_at: complex | None = None
        self._held: Item | None = None
        self._dragging = False

    def pin(self, node: str, pinned: bool = True) -> None:
        if node in self._state.nodes and pinned != (node in self._state.pins):
            self._state.pins ^= {node}
            self._stage.update()
            self.arrangement_changed.emit()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._stage.keyboard = False
        if event.button() in (Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton):
            self._pressed_at, self._dragging = _complex(event.position()), False
            left = event.button() == Qt.MouseButton.LeftButton
            self._held = self._stage.item_at(self._pressed_at) if left else None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        at = _complex(event.position())
        if self._pressed_at is None or not event.buttons():
            self._pressed_at = None
            self._hover(self._stage.item_at(at))
        elif self._dragging or abs(at - self._pressed_at) >= QApplication.startDragDistance():
            by, self._pressed_at, self._dragging = at - self._pressed_at, at, True
            self.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
            if not isinstance(self._held, Node):
                self._stage.pan(by)
            elif self._held.id in self._state.nodes:  # New paths may arrive during a drag.
                self._stage.move_node(self._held.id, by)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._pressed_at is None:
            return
        self._pressed_at = None
        self.viewport().unsetCursor()
        if not self._dragging and event.button() == Qt.MouseButton.LeftButton:
            self._click(self._stage.item_at(_complex(event.position())))
        elif isinstance(self._held, Node):
            self.arrangement_changed.emit()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            item = self._stage.item_at(_complex(event.position()))
            if isinstance(item, Node):
                self.node_activated.emit(item.id)
            elif item is None:
                self._stage.fit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        trackpad = event.phase() != Qt.ScrollPhase.NoScrollPhase
        if trackpad and not event.modifiers() & Modifier.ControlModifier:
            self._stage.pan(_complex(event.pixelDelta()))
        else:
            self._stage.zoom(1.2 ** (event.angleDelta().y() / 120), _complex(event.position()))

    def leaveEvent(self, event: QEvent) -> None:
        self._hover(None)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            item = self._stage.item_at(_complex(event.pos()))
            lines = about(item, self._state.nodes) if item else []
            QToolTip.showText(event.globalPos(), tooltip(lines), self.viewport())
            return True
        if isinstance(event, QNativeGestureEvent):
            if event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
                self._stage.zoom(1 + event.value(), _complex(event.position()))
            return True
        return bool(super().viewportEvent(event))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        # Only some platforms turn the menu key into this event, so keyPressEvent handles it.
        if event.reason() != QContextMenuEvent.Reason.Keyboard:
            self._menu(self._stage.item_at(_complex(event.pos())), event.globalPos())

    def focusOutEvent(self, event: QFocusEvent) -> None:
        if event.reason() != Qt.FocusReason.PopupFocusReason:
            self._stage.keyboard = False
            self._stage.update()
        super().focusOutEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, modifiers = event.key(), event.modifiers() & ~Modifier.KeypadModifier
        if key in _ZOOMS:
            self._stage.zoom(ZOOM_STEP ** _ZOOMS[key])
        elif key == Key.Key_0:
            self._stage.fit()
        elif key == Key.Key_Menu or (key == Key.Key_F10 and modifiers == Modifier.ShiftModifier):
            item = self._state.focused
            at = self._stage.pixel_of(item) if item else self._stage.room / 2
            self._menu(item, self.viewport().mapToGlobal(qpoint(at).toPoint()))
        elif key in _HEADINGS and not modifiers & Modifier.AltModifier:
            self._arrow_key(_HEADINGS[key], modifiers)
        elif modifiers or not self._item_key(key):
            event.ignore()

    def _arrow_key(self, heading: complex, modifiers: Modifier) -> None:
        focused = self._state.focused
        if modifiers & Modifier.ControlModifier:
            self._stage.pan(-heading * _PAN_STEP)
        elif modifiers & Modifier.ShiftModifier and isinstance(focused, Node):
            self._stage.move_node(focused.id, heading * _MOVE_STEP)
            self._focus(focused)
            self.arrangement_changed.emit()
        elif tour := self._state.tour():
            self._focus(self._next_towards(focused, heading, tour) if focused else tour[0])

    def _next_towards(self, item: Item, heading: complex, tour: list[Item]) -> Item:
        here = self._stage.pixel_of(item)
        costs = {}
        for other in tour:
            way = (self._stage.pixel_of(other) - here) / heading
            if way.real > 4:
                follows = heading.real and (_touch(item, other) or _touch(other, item))
                costs[other] = (not follows, way.real + 2.5 * abs(way.imag))
        return min(costs, key=costs.__getitem__, default=item)

    def _item_key(self, key: int) -> bool:
        focused, tour = self._state.focused, self._state.tour()
        if tour and (key == Key.Key_Home or (key in _TURNS and not focused)):
            self._focus(tour[0])
        elif focused and key in _TURNS:
            self._focus(tour[(tour.index(focused) + _TURNS[key]) % len(tour)])
        elif focused and key in (Key.Key_Space, Key.Key_Return, Key.Key_Enter):
            self._click(focused)
            if key != Key.Key_Space and isinstance(focused, Node):
                self.node_activated.emit(focused.id)
        elif isinstance(focused, Node) and key == Key.Key_P:
            self.pin(focused.id, focused.id not in self._state.pins)
        elif key == Key.Key_Escape and (focused or self._state.selected):
            self._click(None)
        else:
            return False
        return True

    def _focus(self, item: Item) -> None:
        self._state.focused, self._state.hovered, self._stage.keyboard = item, None, True
        self._stage.bring_into_view(item)
        self._stage.update()
        self.setAccessibleDescription(". ".join(about(item, self._state.nodes)))

    def _hover(self, item: Item | None) -> None:
        if item != self._state.hovered:
            self._state.hovered = item
            shape = Qt.CursorShape.PointingHandCursor if item else Qt.CursorShape.ArrowCursor
            self.viewport().setCursor(shape)
            self._stage.update()

    def _click(self, item: Item | None) -> None:
        self._state.selected = self._state.focused = item
        self._stage.update()
        if isinstance(item, Node):
            self.node_clicked.emit(item.id)
        elif item:
            self.link_clicked.emit(item)
        else:
            self.background_clicked.emit()

    def _menu(self, item: Item | None, at: QPoint) -> None:
        if isinstance(item, Node):
            self.node_menu_requested.emit(item.id, at)
        elif item:
            self.link_menu_requested.emit(item, at)
        else:
            self.background_menu_requested.emit(at)


def _touch(node: Item, link: Item) -> bool:
    return (
        isinstance(node, Node) and isinstance(link, Link) and node.id in (link.source, link.target)
    )
