"""The canvas as the rest of the window sees it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QLabel, QWidget

from recap.export.diagram import Diagram, Layout, Positions, to_svg
from recap.export.diagram.colours import DARK, LIGHT
from recap.export.diagram.layout import Places
from recap.gui.canvas.controls import ZOOM_STEP, Controls
from recap.gui.canvas.footer import Footer
from recap.gui.painting import qpoint
from recap.gui.picture import png_bytes
from recap.gui.theme import set_look, theme
from recap.model.text import counted


class GraphCanvas(Controls):
    """Shows a `Diagram`, in the colours of the current theme.

    Signals, of which the menu requests give a global position:

        node_clicked(id)      link_clicked(Link)      background_clicked()
        node_activated(id)                            double click or Enter, after node_clicked
        node_menu_requested(id, QPoint)               link_menu_requested(Link, QPoint)
        background_menu_requested(QPoint)
        arrangement_changed()                         a node was moved or (un)pinned, or all were

    Dragging a node pins it, and `pin(id, False)` frees it. Pinned nodes stay where they are
    when the rest is arranged anew. To save work, keep `positions()`, `pinned()` and
    `layout_name()`; to restore it, call `set_layout`, `set_diagram`, then `set_positions`.

    Canvases whose `shared_markers()` is the same table give each type the same colour.

    Keys: arrows move between nodes and links, Page Down and Page Up walk the chains, Home goes
    to the start, Space clicks, Enter activates, Menu or Shift+F10 asks for a menu, Escape
    deselects, P pins or frees, Shift+arrows move a node, Ctrl+arrows pan, + and - zoom, 0 fits.
    """

    _footer: Footer | None = None  # pyqtgraph resizes the view while it is being built.

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.shared_markers: Callable[[], dict[str, int] | None] = lambda: None
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.setMinimumSize(240, 160)
        self.setAccessibleName("Graph")
        self.setAcceptDrops(False)  # Dropped files are for the window.
        self.viewport().setAcceptDrops(False)
        self._placeholder = QLabel(self.viewport())
        self._placeholder.setTextFormat(Qt.TextFormat.PlainText)
        self._placeholder.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._placeholder.setWordWrap(True)
        self._placeholder.setMargin(32)
        set_look(self._placeholder, role="muted")
        self._footer = footer = Footer(self._stage, self.viewport())
        footer.add_button("−", "Zoom out", "-").clicked.connect(self.zoom_out)
        footer.add_button("+", "Zoom in", "+").clicked.connect(self.zoom_in)
        footer.add_button("Fit", "Fit to view", "0").clicked.connect(self.fit)
        theme().changed.connect(self._recolour)
        self._recolour()
        self.clear("Nothing to show yet.")

    def diagram(self) -> Diagram:
        return self._state.diagram

    def set_diagram(self, diagram: Diagram, keep_positions: bool = False) -> None:
        """Pass `keep_positions` for another view of the same question: nodes then keep their
        places, pins and colours, even those that were away for a while."""
        self._state.show(diagram, keep_positions, self.shared_markers())
        self._lay_out()
        if not keep_positions or (self._stage.fitted and not self._stage.shows_all()):
            self._stage.fit()
        self._stage.redraw()
        self._placeholder.setVisible(not diagram.nodes)
        self._describe()

    def clear(self, placeholder: str | None = None) -> None:
        if placeholder is not None:
            self.set_placeholder(placeholder)
        self.set_diagram(Diagram((), ()))

    def set_placeholder(self, text: str) -> None:
        """The message shown while there is no node."""
        self._placeholder.setText(text)
        self._describe()

    def layout_name(self) -> Layout:
        return self._state.layout

    def set_layout(self, layout: Layout) -> None:
        """Arranges all but pinned nodes anew, "layered" or by "force", even if that was in use."""
        self._state.rearrange(layout)
        self._stage.fit()
        self.arrangement_changed.emit()

    def positions(self) -> Positions:
        return dict(self._state.positions)

    def markers(self) -> dict[str, int]:
        """The colour and shape of each type."""
        return dict(self._state.markers)

    def pinned(self) -> set[str]:
        return self._state.pins & self._state.nodes.keys()

    def set_positions(self, positions: Places, pinned: Iterable[str] = ()) -> None:
        self._state.place(positions, pinned)
        self._stage.fit() if self._stage.fitted else self._stage.redraw()

    def highlight_chains(self, chains: Iterable[Sequence[str]] = ()) -> None:
        """Lights up these sequences of node ids and fades the rest. With none, nothing fades."""
        self._state.chains = list(chains)
        self._stage.update()

    def point_of(self, *ids: str) -> QPoint:
        """Where one node, or the link between two, is in `viewport()`."""
        item = self._state.find(*ids)
        if item is None:
            raise KeyError(ids)
        return qpoint(self._stage.pixel_of(item)).toPoint()

    def zoom_in(self) -> None:
        self._stage.zoom(ZOOM_STEP)

    def zoom_out(self) -> None:
        self._stage.zoom(1 / ZOOM_STEP)

    def fit(self) -> None:
        self._stage.fit()

    def svg(self, dark: bool = False, caption: str = "") -> str:
        """The whole diagram with the positions and type colours that it has here."""
        diagram = replace(self.diagram(), caption=caption)
        return to_svg(diagram, self.positions(), dark, markers=self._state.markers)

    def png(self, dark: bool = False, caption: str = "") -> bytes:
        diagram = replace(self.diagram(), caption=caption)
        return png_bytes(diagram, self.positions(), dark, markers=self._state.markers)

    def close(self) -> bool:
        # pyqtgraph's own close destroys the scene and the viewport, which can crash PySide.
        return QWidget.close(self)

    def sizeHint(self) -> QSize:
        return QSize(700, 400)

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        self._lay_out()

    def _lay_out(self) -> None:
        if self._footer is None:
            return
        area = self.viewport().rect()
        # One unit of the scene is one pixel, whatever frame the style draws.
        self.setSceneRect(area)
        self.resetTransform()
        self._placeholder.setGeometry(area)
        self._footer.refresh(area.width(), area.height())
        self._stage.set_room(complex(area.width(), area.height() - self._footer.height()))

    def _recolour(self) -> None:
        self._stage.inks = DARK if theme().colours.dark else LIGHT
        self.setBackground(self._stage.inks.paper)

    def _describe(self) -> None:
        nodes, links = len(self.diagram().nodes), len(self.diagram().links)
        summary = (
            f"{counted(nodes, 'entity', 'entities')} and {counted(links, 'link')}. "
            "Arrow keys move between them."
        )
        self.setAccessibleDescription(summary if nodes else self._placeholder.text())
