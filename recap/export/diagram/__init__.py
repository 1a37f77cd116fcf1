"""Node-and-link pictures of answers, without Qt."""

from recap.export.diagram.model import Diagram, Fact, Link, Node, diagram_of

__all__ = ["Diagram", "Fact", "Link", "Node", "diagram_of"]
