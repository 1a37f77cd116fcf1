"""The interactive view of a diagram."""

from recap.gui.canvas.widget import GraphCanvas

__all__ = ["GraphCanvas"]
