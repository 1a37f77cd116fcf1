"""Fitting a diagram to the width of a page."""

from collections.abc import Mapping, Sequence

from recap.export.diagram import Diagram, Positions
from recap.export.diagram.page import Page, page_of
from recap.export.diagram.shapes import Text
from recap.export.diagram.wording import Measure

_WIDTH, _HEIGHT = 680, 640
_SQUEEZES = ((1.0, 1.0), (0.75, 0.75), (0.55, 0.55), (0.55, 1.0), (1.0, 0.55), (0.35, 0.9))
"""Across and down. The last undoes what `page_of` does to a tall picture, to suit a screen."""
_MOST_TRIED = 60
"""Entities. A larger picture is slow to draw, and no arrangement makes it fit."""
_FAMILIAR = 1.15
"""How much more legible a picture must get to be worth another arrangement than the first."""


def fitted(
    diagram: Diagram,
    arrangements: Sequence[Positions],
    markers: Mapping[str, int],
    measure: Measure,
) -> Page:
    """In whichever arrangement and squeeze shows the most of its labels at the largest size."""
    if len(diagram.nodes) > _MOST_TRIED:
        return page_of(diagram, _squeezed(arrangements[0], *_SQUEEZES[-1]), False, markers, measure)
    pages = []
    for place, positions in enumerate(arrangements):
        for across, down in _SQUEEZES:
            page = page_of(diagram, _squeezed(positions, across, down), False, markers, measure)
            pages.append((_legibility(page) * (1 if place else _FAMILIAR), page))
    return max(pages, key=lambda entry: entry[0])[1]


def upright(positions: Positions) -> Positions:
    """What ran across runs down."""
    return {node: (y, x) for node, (x, y) in positions.items()}


def _squeezed(positions: Positions, across: float, down: float) -> Positions:
    return {node: (x * across, y * down) for node, (x, y) in positions.items()}


def _legibility(page: Page) -> float:
    shapes = (shape for _, own in page.groups for shape in own)
    letters = sum(len(shape.text.replace(" ", "")) for shape in shapes if isinstance(shape, Text))
    # A label that is cut or left out outweighs much shrinking.
    return float(letters) ** 8 * min(0.9, _WIDTH / page.box.width, _HEIGHT / page.box.height)
