"""The board's canvas: several entities can be selected, and notes and tags show."""

from collections.abc import Iterable, Iterator
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QMouseEvent, QPainter
from PySide6.QtWidgets import QApplication

from recap.case.board import Board, Ends, ends_of
from recap.export.diagram import Diagram, Layout, Link, Node, Positions
from recap.export.diagram.colours import mixed
from recap.export.diagram.geometry import Box
from recap.export.diagram.labels import Item
from recap.export.diagram.shapes import Curve, Plate, Shape, Text
from recap.export.diagram.wording import Font
from recap.gui.canvas import GraphCanvas
from recap.gui.canvas.stage import Stage
from recap.gui.canvas.state import CanvasState
from recap.gui.painting import measure, paint, qpoint
from recap.gui.tabs.board.crowd import Crowd, short

_MOST_NODES, _MOST_LINKS = 45, 70
"""Beyond these, the careful drawing is too slow to follow a drag."""
_MOST_TAGS = 60
_TAG_FONT = Font(10)
_NOTE = "#f2b632"
_ADDING = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier


class BoardStage(Stage):
    def __init__(self, state: CanvasState) -> None:
        self._crowd: Crowd | None = None
        super().__init__(state)
        self.board = Board()
        self.chosen: list[str] = []
        self.band: Box | None = None

    @property
    def crowd(self) -> Crowd | None:
        """In place of `drawing`, if there is too much for that."""
        diagram = self.state.diagram
        if len(diagram.nodes) <= _MOST_NODES and len(diagram.links) <= _MOST_LINKS:
            return None
        if self._crowd is None or self._crowd.diagram is not diagram:
            self._crowd = Crowd(diagram, self.state.positions, self.stretch / self.magnification)
        return self._crowd

    def redraw(self) -> None:
        self._crowd = None
        super().redraw()

    def move_node(self, node: str, by: complex) -> None:
        for each in self.chosen if node in self.chosen else [node]:
            super().move_node(each, by)

    def pixel_of(self, item: Item) -> complex:
        return (self.crowd or self.drawing).spot(item) * self.magnification + self.offset

    def item_at(self, pixel: complex) -> Item | None:
        if self.crowd and Box.of([0j, self.room]).holds(pixel):
            return self.crowd.item_at((pixel - self.offset) / self.magnification)
        return super().item_at(pixel)

    def paint(self, painter: QPainter, *_: Any) -> None:
        painter.save()
        if crowd := self.crowd:
            state, size = self.state, self.magnification
            emphasis = state.emphasis(self.keyboard)
            marked = [emphasis.focused, emphasis.selected, *map(state.nodes.get, self.chosen)]
            strong = dict.fromkeys([*filter(None, marked), *emphasis.lit])
            view = Box.of([-self.offset / size, (self.room - self.offset) / size])
            painter.translate(qpoint(self.offset))
            painter.scale(size, size)
            crowd.paint(painter, view, self.inks, state.markers, strong, bool(state.chains))
        else:
            super().paint(painter)
        paint(painter, self._marks())
        painter.restore()
        if self.band:
            paint(painter, [Plate(self.band, 0, self.inks.accent, self.inks.accent, opacity=0.1)])

    def _marks(self) -> Iterator[Shape]:
        state, inks, crowd = self.state, self.inks, self.crowd
        chosen = {*self.chosen}
        if crowd and self.keyboard and isinstance(state.focused, Node):
            chosen.add(state.focused.id)
        tagged = sum(bool(each.tags) for each in self.board.entities.values())
        for node in state.diagram.nodes:
            entity = self.board.entities.get(node.id)
            if entity and (entity.note or entity.tags or entity.pinned or node.id in chosen):
                dot = crowd.dot(node) if crowd else self.drawing.dots[node]
                if node.id in chosen:
                    yield Plate(dot.grown(4), dot.width / 2 + 4, "", inks.accent, 2)
                if crowd and entity.pinned:
                    yield Plate(Box.around(complex(dot.right, dot.top), 5, 5), 3, inks.text)
                name = None if crowd else self.drawing.labels.get(node)
                if entity.note:
                    corner = complex(dot.left - 2, dot.top + 1)
                    yield from self._note(_before(name.box) if name else corner)
                if entity.tags and tagged <= _MOST_TAGS:
                    beneath = name and name.box.bottom < dot.centre.imag
                    y = dot.bottom + 14 if beneath else dot.top - 14
                    yield from self._tags(complex(dot.centre.real, y), entity.tags)
        for each in self.board.link_notes:
            if link := state.find(*each.ends):
                label = None if crowd else self.drawing.labels.get(link)
                at = (crowd or self.drawing).spot(link)
                yield from self._note(_before(label.box) if label else at)

    def _note(self, at: complex) -> Iterator[Shape]:
        yield Plate(Box.around(at, 12, 12), 2, _NOTE, self.inks.paper)
        for down in (-1.5j, 1.5j):
            left, right = at - 3 + down, at + 3 + down
            yield Curve((left, left, right, right), "#5c4300", 1)

    def _tags(self, at: complex, tags: tuple[str, ...]) -> Iterator[Shape]:
        text = short(tags[0]) + (f" +{len(tags) - 1}" if len(tags) > 1 else "")
        width = measure(text, _TAG_FONT) + 10
        box = Box.around(at, width, 15)
        yield Plate(box, 7, mixed(self.inks.paper, self.inks.accent, 0.2))
        yield Text(box.centre + 3.5j, text, _TAG_FONT, self.inks.text)


def _before(label: Box) -> complex:
    return complex(label.left - 7, label.centre.imag)


def _marks_of(board: Board) -> object:
    entities = [(bool(each.note), each.tags, each.pinned) for each in board.entities.values()]
    return entities, [each.ends for each in board.link_notes]


class BoardCanvas(GraphCanvas):
    """Ctrl or Shift adds to the selection: with a click, a drag over the background, or Space."""

    stage_type = BoardStage
    _stage: BoardStage

    selection_changed = Signal()
    layout_wanted = Signal(str)
    removal_wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Board")
        self._adding = False
        self._band_start: complex | None = None

    @property
    def chosen(self) -> list[str]:
        """The selected entities, in the order in which they were selected."""
        return list(self._stage.chosen)

    @property
    def chosen_link(self) -> Ends | None:
        link = self._state.selected
        return ends_of(link.source, link.target) if isinstance(link, Link) else None

    def present(self, board: Board, diagram: Diagram, places: Positions) -> None:
        """`places` has every node, so nothing is arranged here."""
        state, before = self._state, (self.chosen, self.chosen_link)
        if _marks_of(board) != _marks_of(self._stage.board):  # Not at each key of a note.
            self._stage.update()
        self._stage.board = board
        if diagram is not state.diagram or places != state.positions:
            state.positions, state.pins = dict(places), set()
            self.set_diagram(diagram, keep_positions=True)
        state.pins = {iri for iri, each in board.entities.items() if each.pinned}
        self._stage.chosen = [iri for iri in self._stage.chosen if iri in state.nodes]
        if before != (self.chosen, self.chosen_link):
            self.selection_changed.emit()

    def has(self, entity: str) -> bool:
        return entity in self._state.nodes

    def choose(self, entities: Iterable[str]) -> None:
        state = self._state
        self._stage.chosen = [iri for iri in dict.fromkeys(entities) if iri in state.nodes]
        alone = len(self._stage.chosen) == 1
        state.selected = state.nodes[self._stage.chosen[0]] if alone else None
        if state.selected:
            state.focused = state.selected
        self._stage.update()
        self.selection_changed.emit()

    def choose_link(self, ends: Ends) -> None:
        self._click(self._state.find(*ends))

    def reveal(self, entities: Iterable[str]) -> None:
        """Pans to one entity. Several that are out of sight make it show the whole board."""
        nodes = [self._state.nodes[iri] for iri in entities if iri in self._state.nodes]
        view = Box.of([0j, self._stage.room])
        if len(nodes) == 1:
            self._stage.bring_into_view(nodes[0])
        elif not all(view.holds(self._stage.pixel_of(node)) for node in nodes):
            self.fit()

    def set_layout(self, layout: Layout) -> None:
        """The board is arranged off the UI thread."""
        self.layout_wanted.emit(layout)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        self._adding = bool(event.modifiers() & _ADDING)
        banding = self._adding and not isinstance(self._held, Node)
        self._band_start = self._pressed_at if banding else None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        at = complex(event.position().x(), event.position().y())
        if self._band_start is None or not event.buttons():
            super().mouseMoveEvent(event)
        elif self._stage.band or abs(at - self._band_start) >= QApplication.startDragDistance():
            self._stage.band = Box.of([self._band_start, at])
            self._stage.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        band, self._stage.band, self._band_start = self._stage.band, None, None
        if band:
            self._pressed_at = None
            nodes = self.diagram().nodes
            inside = [node.id for node in nodes if band.holds(self._stage.pixel_of(node))]
            self.choose([*self.chosen, *inside])
        else:
            super().mouseReleaseEvent(event)
        self._adding = False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        focused = self._state.focused
        if event.matches(QKeySequence.StandardKey.SelectAll):
            self.choose(self._state.nodes)
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.removal_wanted.emit()
        elif event.key() == Qt.Key.Key_Space and event.modifiers() & _ADDING and focused:
            self._toggle(focused)
        else:
            super().keyPressEvent(event)

    def _toggle(self, item: Item | None) -> None:
        if isinstance(item, Node):
            others = [iri for iri in self.chosen if iri != item.id]
            self.choose(others if item.id in self.chosen else [*others, item.id])
            self._state.focused = item

    def _click(self, item: Item | None) -> None:
        if self._adding:
            self._toggle(item)
            return
        self._stage.chosen = [item.id] if isinstance(item, Node) else []
        super()._click(item)
        self.selection_changed.emit()
