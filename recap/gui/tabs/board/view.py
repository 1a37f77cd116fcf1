"""Keeps the canvas and the timeline in step with the board, and the board with what they do."""

from dataclasses import replace

from msgspec import structs
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QVBoxLayout, QWidget

from recap.case import picture
from recap.case.board import Board
from recap.export.diagram import Diagram, Layout, Positions
from recap.gui.desk import Desk
from recap.gui.state.job import Job
from recap.gui.tabs.board.canvas import BoardCanvas
from recap.gui.tabs.board.timeline import TimelinePanel
from recap.gui.worker import Worker

_MOST_AT_ONCE = 150
"""Edges. A diagram of more is narrowed off the UI thread."""
_EMPTY = (
    "Nothing is on the board yet.\n\nAsk a question in any tab and press “Add to board”, "
    "or find an entity above."
)


class BoardView(QWidget):
    """New entities are given places off the UI thread, and appear when they have them."""

    failed = Signal(object)

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
        self.canvas, self.timeline = BoardCanvas(), TimelinePanel()
        self._placer, self._arranger = Worker(self), Worker(self)
        self._narrower = Worker(self)
        self._placing: set[str] = set()
        self._drawn: tuple[Board, Diagram] = (Board(), picture.diagram(Board()))
        self._to_reveal: list[str] = []
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(4)
        column.addWidget(self.canvas, 1)
        column.addWidget(self.timeline)
        self.canvas.arrangement_changed.connect(self._moved)
        self.canvas.layout_wanted.connect(self.arrange)
        self.timeline.wanted.connect(self._narrow)
        self.timeline.refused.connect(self.failed)

    def present(self) -> None:
        board = self._desk.case.board
        places = {iri: each.position for iri, each in board.entities.items() if each.position}
        if unplaced := board.entities.keys() - places.keys():
            self._place(board, unplaced)
            if (drawn := self.canvas.positions()) and drawn.items() <= places.items():
                return  # What is drawn is true, and the rest comes in a moment.
        if self._narrows_much(board):
            self._narrow_in_background(board)
            self.timeline.strip.present(board)
            return
        whole = self._diagram(board)
        shown = _without(whole, unplaced) if unplaced else whole
        nothing = "Arranging…" if unplaced else "No fact on the board held in this period."
        self.canvas.set_placeholder(nothing if board.entities else _EMPTY)
        self.canvas.present(board, shown, {node.id: places[node.id] for node in shown.nodes})
        self.timeline.present(board, len(board.links) - len(whole.links))
        if self._to_reveal and not unplaced:
            self.canvas.reveal(self._to_reveal)
            self._to_reveal = []

    def reveal_next(self, entities: list[str]) -> None:
        """Brings these into view once they have places."""
        self._to_reveal = entities

    def arrange(self, layout: Layout) -> None:
        board, state = self._desk.case.board, self._desk.case.state

        def done(places: Positions) -> None:
            state.edit(state.board.placed(places), "Arrange")
            self.canvas.fit()

        self._arranger.start(lambda _: picture.positions(board, layout), done, self.failed.emit)

    def forget(self) -> None:
        """For another case."""
        self._placer.drop()
        self._arranger.drop()
        self._narrower.drop()
        self.canvas.clear()
        self.canvas.choose([])

    def _diagram(self, board: Board) -> Diagram:
        """Notes, tags and places change often, and leave the diagram as it is."""
        old, drawn = self._drawn
        same = board.edges is old.edges and board.during == old.during
        if not (same and _outline(board) == _outline(old)):
            drawn = picture.diagram(board)
        self._drawn = board, drawn
        return drawn

    def _narrows_much(self, board: Board) -> bool:
        """Whether only the period is new, and wording its facts would hold up a drag."""
        old = self._drawn[0]
        only_period = board.during != old.during and board.edges is old.edges
        return only_period and len(board.edges) > _MOST_AT_ONCE and _outline(board) == _outline(old)

    def _narrow_in_background(self, board: Board) -> None:
        def done(diagram: Diagram) -> None:
            self._drawn = board, diagram
            self.present()

        if not self._narrower.busy:  # When it is done, the newest period has its turn.
            self._narrower.start(lambda _: picture.diagram(board), done, self.failed.emit)

    def _place(self, board: Board, unplaced: set[str]) -> None:
        if self._placer.busy and unplaced == self._placing:
            return
        self._placing, state = unplaced, self._desk.case.state

        def done(found: tuple[Positions, Diagram]) -> None:
            places, self._drawn = found[0], (board, found[1])
            entities = state.board.entities
            waiting = (iri for iri in unplaced if iri in entities and not entities[iri].position)
            state.amend(state.board.placed({iri: places[iri] for iri in waiting}))

        def work(_: Job) -> tuple[Positions, Diagram]:
            return picture.positions(board), picture.diagram(board)

        self._placer.start(work, done, self.failed.emit)

    def _moved(self) -> None:
        state, pinned = self._desk.case.state, self.canvas.pinned()
        board = state.board.placed(places := self.canvas.positions())
        turned = (
            board.entities[iri] for iri in places if board.entities[iri].pinned != (iri in pinned)
        )
        changed = [structs.replace(each, pinned=not each.pinned) for each in turned]
        state.edit(board.with_entities(changed), "Move")

    def _narrow(self, period: str, gesture: object) -> None:
        state = self._desk.case.state
        state.edit(structs.replace(state.board, during=period), "Period", gesture)


def _outline(board: Board) -> object:
    nodes = [(each.iri, each.label, each.kind, each.main) for each in board.entities.values()]
    return nodes, [finding.statements for finding in board.findings]


def _without(diagram: Diagram, ids: set[str]) -> Diagram:
    return replace(
        diagram,
        nodes=tuple(node for node in diagram.nodes if node.id not in ids),
        links=tuple(x for x in diagram.links if x.source not in ids and x.target not in ids),
        chains=tuple(chain for chain in diagram.chains if ids.isdisjoint(chain)),
    )
