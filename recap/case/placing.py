"""Where a board's entities go. Those that have a place keep it."""

from math import sqrt

from recap.export.diagram import Diagram, Layout, Positions, arrange
from recap.export.diagram.geometry import COLUMN, ROW, Box
from recap.export.diagram.layers import neighbours_of, steps_from

_MOST_IN_LAYERS = 30
_WIDE = 1.7
"""Islands fill an area of about this shape."""
_GAP_X, _GAP_Y = 1.1 * COLUMN, 1.5 * ROW


def placed(diagram: Diagram, earlier: Positions, layout: Layout | None = None) -> Positions:
    """A place for every node. Each island of linked nodes that has none is arranged alone."""
    if all(node.id in earlier for node in diagram.nodes):
        return {node.id: earlier[node.id] for node in diagram.nodes}
    islands = _islands(diagram)
    settled = {node for island in islands if not island.isdisjoint(earlier) for node in island}
    places: Positions = {}
    if settled:
        part = _part(diagram, settled)
        places = arrange(part, layout or _suited(part), earlier)
    fresh = [_part(diagram, island) for island in islands if island.isdisjoint(earlier)]
    return _packed(places, [arrange(part, layout or _suited(part)) for part in fresh])


def _suited(diagram: Diagram) -> Layout:
    """Layers read best, but only between two ends."""
    ends = sum(node.end for node in diagram.nodes)
    return "layered" if ends == 2 and len(diagram.nodes) <= _MOST_IN_LAYERS else "force"


def _islands(diagram: Diagram) -> list[set[str]]:
    """The largest first."""
    neighbours, seen = neighbours_of(diagram), set[str]()
    islands = []
    for node in neighbours:
        if node not in seen:
            islands.append(set(steps_from([node], neighbours)))
            seen |= islands[-1]
    return sorted(islands, key=len, reverse=True)


def _part(diagram: Diagram, ids: set[str]) -> Diagram:
    return Diagram(
        tuple(node for node in diagram.nodes if node.id in ids),
        tuple(link for link in diagram.links if link.source in ids),
        tuple(chain for chain in diagram.chains if ids.issuperset(chain)),
    )


def _packed(standing: Positions, islands: list[Positions]) -> Positions:
    """In rows, beneath what stands already."""
    places, boxes = dict(standing), [_box(island) for island in islands]
    above = _box(standing)
    area = sum((box.width + _GAP_X) * (box.height + _GAP_Y) for box in boxes)
    width = max(sqrt(area * _WIDE), above.width, *(box.width for box in boxes))
    x, top, bottom = 0.0, above.bottom + _GAP_Y * bool(standing), above.bottom
    for island, box in zip(islands, boxes, strict=True):
        if x and x + box.width > width:
            x, top = 0.0, bottom + _GAP_Y
        across, down = above.left + x - box.left, top - box.top
        places |= {node: (at[0] + across, at[1] + down) for node, at in island.items()}
        x, bottom = x + box.width + _GAP_X, max(bottom, top + box.height)
    return places


def _box(places: Positions) -> Box:
    return Box.of([complex(*at) for at in places.values()])
