"""What the canvas shows and what the user has done to it, without Qt."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from recap.export.diagram import Diagram, Layout, Link, Node, Positions, arrange
from recap.export.diagram.colours import markers_of
from recap.export.diagram.labels import Item
from recap.export.diagram.layout import Places
from recap.export.diagram.shapes import Emphasis


class CanvasState:
    def __init__(self) -> None:
        self.diagram = Diagram((), ())
        self.layout: Layout = "layered"
        self.positions: Positions = {}
        self.markers: dict[str, int] = {}
        self.pins: set[str] = set()
        self.chains: list[Sequence[str]] = []
        self.hovered: Item | None = None
        self.selected: Item | None = None
        self.focused: Item | None = None
        self.nodes: dict[str, Node] = {}
        self._links: dict[frozenset[str], Link] = {}
        # Where nodes were when a filter took them away, for when they come back.
        self._absent: Positions = {}

    def show(self, diagram: Diagram, keep: bool, shared: dict[str, int] | None = None) -> None:
        """`shared` has the markers of other pictures, and is told of new ones."""
        if not keep:
            self.positions, self._absent, self.markers, self.pins = {}, {}, {}, set()
            self.chains, self.selected, self.focused = [], None, None
        self._absent |= self.positions
        fixed = self.positions | {node: self._absent[node] for node in self.pins}
        self.positions = arrange(diagram, self.layout, fixed, self._absent)
        self.diagram, self.markers = diagram, markers_of(diagram, shared or self.markers)
        if shared is not None:
            shared.clear()
            shared.update(self.markers)
        self.nodes = {node.id: node for node in diagram.nodes}
        self._links = {frozenset((link.source, link.target)): link for link in diagram.links}
        self.hovered = None
        self.selected, self.focused = self._again(self.selected), self._again(self.focused)

    def rearrange(self, layout: Layout) -> None:
        self.layout = layout
        self._absent = {node: at for node, at in self._absent.items() if node in self.pins}
        pinned = {node: at for node, at in self.positions.items() if node in self.pins}
        self.positions = arrange(self.diagram, layout, pinned, arrange(self.diagram, layout))

    def place(self, positions: Places, pins: Iterable[str]) -> None:
        self.positions = arrange(self.diagram, self.layout, positions, self.positions)
        self.pins = {node for node in pins if node in self.nodes}

    def find(self, *ids: str) -> Item | None:
        """The node with one id, or the link between two."""
        return self.nodes.get(ids[0]) if len(ids) == 1 else self._links.get(frozenset(ids))

    def _again(self, item: Item | None) -> Item | None:
        if isinstance(item, Link):
            return self.find(item.source, item.target)
        return self.find(item.id) if item else None

    def tour(self) -> list[Item]:
        """Every node and link once, chain by chain."""
        along = self._along(self.diagram.chains)
        return list(along | dict.fromkeys([*self.diagram.nodes, *self.diagram.links]))

    def emphasis(self, keyboard: bool) -> Emphasis:
        focused = self.focused if keyboard else None
        pointed = self.hovered or focused
        lit = self._along(self._through(pointed) if pointed else self.chains)
        return Emphasis(lit, self.selected, focused, self.pins)

    def _through(self, item: Item) -> list[Sequence[str]]:
        """The chains through `item` or, if it lies on none, its own links."""
        chains = self.diagram.chains
        if isinstance(item, Link):
            pair = (item.source, item.target)
            return [pair, *(c for c in chains if {pair, pair[::-1]} & set(pairwise(c)))]
        through: list[Sequence[str]] = [chain for chain in chains if item.id in chain]
        own = [(x.source, x.target) for x in self.diagram.links if item.id in (x.source, x.target)]
        return [(item.id,), *(through or own)]

    def _along(self, chains: Iterable[Sequence[str]]) -> dict[Item, None]:
        items: list[Item | None] = []
        for chain in chains:
            for step, node in enumerate(chain):
                items += [self.find(chain[step - 1], node) if step else None, self.find(node)]
        return dict.fromkeys(item for item in items if item)
