"""A whole picture for a file: the drawing, with room for its labels, above its legend."""

from collections.abc import Mapping
from textwrap import wrap
from typing import NamedTuple

from recap.export.diagram.colours import DARK, LIGHT, markers_of
from recap.export.diagram.drawing import Drawing, framed
from recap.export.diagram.geometry import Box, stretched
from recap.export.diagram.layout import Places, arrange
from recap.export.diagram.legend import Legend
from recap.export.diagram.model import Diagram
from recap.export.diagram.shapes import Shape, Text, shapes_of
from recap.export.diagram.wording import END_FONT, Measure, about, estimate
from recap.model.text import listed, printable

# A file has no zoom that brings labels back, so it spreads until they all fit.
_SCALES = (1 + 1j, 1.4 + 1.2j, 2 + 1.5j, 3 + 2j)
_BORDER = 16
_USUAL_HEIGHT = 640
_LEAST_WIDTH = 360
_CAPTION_LETTERS = 110


class Page(NamedTuple):
    """`groups` holds shapes from back to front, each group with its full text."""

    box: Box
    paper: str
    groups: list[tuple[str, list[Shape]]]
    name: str = ""
    """For a screen reader."""


def page_of(
    diagram: Diagram | Page,
    positions: Places | None,
    dark: bool,
    markers: Mapping[str, int] | None = None,
    measure: Measure = estimate,
) -> Page:
    """A chart is a page already."""
    if isinstance(diagram, Page):
        return diagram
    inks, markers = DARK if dark else LIGHT, markers_of(diagram, markers)
    drawing = _roomy(diagram, arrange(diagram, earlier=positions), measure)
    frame = drawing.bounds
    legend = Legend(diagram, markers, frame.width, measure)
    groups = [
        ("\n".join(about(item, drawing.nodes)), shapes)
        for item, shapes in shapes_of(drawing, inks, markers)
    ]
    groups.append(("", legend.shapes(inks, complex(frame.left, frame.bottom))))
    box = frame._replace(bottom=frame.bottom + legend.height)
    for line in wrap(printable(diagram.caption), _CAPTION_LETTERS):
        right = max(box.right, box.left + measure(line, END_FONT))
        box = box._replace(right=right, bottom=box.bottom + 1.5 * END_FONT.line_height)
        start = complex(box.left, box.bottom)
        groups.append(("", [Text(start, line, END_FONT, inks.muted, centred=False)]))
    ends = listed([printable(node.label) for node in diagram.nodes if node.end])
    return Page(box.grown(_BORDER), inks.paper, groups, f"Graph of {ends}" if ends else "Graph")


def _roomy(diagram: Diagram, positions: Places, measure: Measure) -> Drawing:
    drawings = []
    height = Box.of([complex(*place) for place in positions.values()]).height
    squeeze = max(_USUAL_HEIGHT / max(height, _USUAL_HEIGHT), 0.5)
    for spread in _SCALES:
        scale = stretched(spread, complex(squeeze**-0.5, squeeze))
        frame = framed([stretched(complex(*place), scale) for place in positions.values()])
        room = complex(max(frame.width + 24, _LEAST_WIDTH), frame.height + 32)
        drawings.append(Drawing(diagram, positions, scale, room, measure))
        if len(drawings[-1].labels) == len(diagram.nodes) + len(diagram.links):
            break
    return max(drawings, key=lambda drawing: len(drawing.labels))
