"""Node-and-link pictures of answers, without Qt."""

from recap.export.diagram.geometry import Positions
from recap.export.diagram.layout import Layout, arrange
from recap.export.diagram.model import Diagram, Fact, Link, Node, diagram_of
from recap.export.diagram.svg import to_svg

__all__ = [
    "Diagram",
    "Fact",
    "Layout",
    "Link",
    "Node",
    "Positions",
    "arrange",
    "diagram_of",
    "to_svg",
]
