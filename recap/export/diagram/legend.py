"""The key to the types' markers, in rows under the drawing."""

from collections.abc import Mapping
from typing import NamedTuple

from recap.export.diagram.colours import Inks
from recap.export.diagram.geometry import Box
from recap.export.diagram.model import Diagram
from recap.export.diagram.shapes import Shape, Text, marker
from recap.export.diagram.wording import LINK_FONT, Measure, elided
from recap.model.text import printable

ROW_HEIGHT = 18
_INDENT, _SIGN, _GAP, _WIDEST, _MORE = 12, 15, 14, 150, 56


class Entry(NamedTuple):
    text: str
    marker: int | None
    x: float
    row: int


class Legend:
    """The types of `diagram` in up to `most_rows` rows; `left_out` names the rest."""

    def __init__(
        self,
        diagram: Diagram,
        markers: Mapping[str, int],
        width: float,
        measure: Measure,
        most_rows: int = 99,
    ) -> None:
        kinds = dict.fromkeys(node.kind for node in diagram.nodes)
        named: list[tuple[str, int | None]] = [(k, markers[k]) for k in kinds if k in markers]
        if named and len(named) < len(kinds):
            others = any(kind and kind not in markers for kind in kinds)
            named.append(("Other" if others else "No type", None))
        self.entries: list[Entry] = []
        x, row = float(_INDENT), 0
        for index, (kind, number) in enumerate(named):
            text = elided(printable(kind), _WIDEST, LINK_FONT, measure)
            size = _SIGN + measure(text, LINK_FONT)
            if x + size > width and x > _INDENT and row + 1 < most_rows:
                x, row = _INDENT, row + 1
            if row + 1 == most_rows and x + size + _MORE * (index + 1 < len(named)) > width:
                break
            self.entries.append(Entry(text, number, x, row))
            x += size + _GAP
        self.left_out = [printable(kind) for kind, _ in named[len(self.entries) :]]
        self._end = complex(x, row * ROW_HEIGHT)
        self.height = (row + 1) * ROW_HEIGHT + 10 if named else 0

    def shapes(self, inks: Inks, corner: complex) -> list[Shape]:
        shapes: list[Shape] = []
        first = corner + 1j * (5 + ROW_HEIGHT / 2)
        for text, number, x, row in self.entries:
            at = first + complex(x, row * ROW_HEIGHT)
            shapes.append(marker(Box.around(at + 5, 10, 10), number, inks))
            shapes.append(Text(at + _SIGN + 4j, text, LINK_FONT, inks.muted, centred=False))
        if self.left_out:
            more = f"+{len(self.left_out)} more"
            shapes.append(Text(first + self._end + 4j, more, LINK_FONT, inks.muted, centred=False))
        return shapes
