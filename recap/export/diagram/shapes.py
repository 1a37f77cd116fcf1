"""A drawing as a list of plain shapes, so that the window, PNG and SVG all look alike."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from math import copysign
from typing import NamedTuple, TypeAlias

from recap.export.diagram.colours import SHAPES, Inks, mixed
from recap.export.diagram.drawing import Drawing
from recap.export.diagram.geometry import Box
from recap.export.diagram.labels import Item, Label
from recap.export.diagram.model import Link, Node
from recap.export.diagram.wording import ARROW_WIDTH, PADDING, Font

_FADED = 0.78


class Curve(NamedTuple):
    controls: tuple[complex, ...]
    colour: str
    width: float
    dashed: bool = False


class Polygon(NamedTuple):
    corners: tuple[complex, ...]
    fill: str


class Plate(NamedTuple):
    """A rounded rectangle or a circle, maybe `turned` by 45°. An empty colour is not painted."""

    box: Box
    rounding: float
    fill: str
    outline: str = ""
    width: float = 1
    opacity: float = 1
    turned: bool = False


class Text(NamedTuple):
    """`at` is on the baseline: at the text's middle if `centred`, or else at its start."""

    at: complex
    text: str
    font: Font
    colour: str
    centred: bool = True


Shape: TypeAlias = Curve | Polygon | Plate | Text


@dataclass(frozen=True)
class Emphasis:
    """If anything is `lit`, the rest fades. `focused` is where the keyboard is."""

    lit: Mapping[Item, None] = field(default_factory=dict)
    selected: Item | None = None
    focused: Item | None = None
    pinned: Collection[str] = ()


def shapes_of(
    drawing: Drawing, inks: Inks, markers: Mapping[str, int], emphasis: Emphasis | None = None
) -> Iterator[tuple[Item, list[Shape]]]:
    """The shapes from back to front, with the node or link that they show."""
    emphasis = emphasis or Emphasis()
    marked = [item for item in (emphasis.focused, emphasis.selected) if item]
    strong = dict.fromkeys([*marked, *emphasis.lit])
    labels = drawing.labeller.reveal(list(strong), drawing.labels) if strong else drawing.labels

    items: list[Item] = [*drawing.curves, *drawing.dots]
    planes = [(items, 0.0)]
    if emphasis.lit:
        planes = [([item for item in items if item not in strong], _FADED), (list(strong), 0.0)]
    for plane, fade in planes:
        links = {
            x: _link(drawing, x, inks, fade, x in strong) for x in plane if isinstance(x, Link)
        }
        yield from ((link, shapes[:1]) for link, shapes in links.items())
        for item in plane:
            if item in labels:
                yield item, _named(item, labels[item], inks, fade, emphasis)
        yield from ((link, shapes[1:]) for link, shapes in links.items())
        for node in plane:
            if isinstance(node, Node):
                dot = drawing.dots[node]
                body = _node(node, dot, inks, markers.get(node.kind), fade)
                yield (
                    node,
                    _rings(node, dot, inks, emphasis) + body + _pin(node, dot, inks, emphasis),
                )


def _named(item: Item, label: Label, inks: Inks, fade: float, emphasis: Emphasis) -> list[Shape]:
    if isinstance(item, Node):
        return _label(label, mixed(inks.text, inks.paper, fade), inks.paper, solid=False)
    marked = item in (emphasis.focused, emphasis.selected)
    colour = mixed(inks.muted, inks.paper, fade or 0.25 * item.dropped)
    strong = marked or item in emphasis.lit
    shapes = _label(label, inks.text if strong else colour, inks.paper, solid=True)
    if marked:
        width = 2 if item == emphasis.focused else 1
        shapes.append(Plate(label.box.grown(2), 5, "", inks.accent, width))
    return shapes


def marker(box: Box, number: int | None, inks: Inks, fade: float = 0) -> Plate:
    """The coloured sign of a type."""
    shape, colour = "circle", inks.untyped
    if number is not None:
        shape, colour = SHAPES[number // len(inks.series)], inks.series[number % len(inks.series)]
    colour = mixed(colour, inks.paper, fade)
    if shape == "circle":
        return Plate(box, box.width / 2, colour)
    box = box.grown(-box.width * (0.06 if shape == "square" else 0.1))
    return Plate(box, box.width / 6, colour, turned=shape == "diamond")


def _node(node: Node, dot: Box, inks: Inks, number: int | None, fade: float) -> list[Shape]:
    sign = marker(dot.grown(-4) if node.end else dot, number, inks, fade)
    if node.end:
        back = Plate(dot.grown(-0.5), dot.width / 2 - 0.5, inks.paper, sign.fill, 2)
    else:
        back = sign._replace(box=sign.box.grown(2), rounding=sign.rounding + 2, fill=inks.paper)
    if node.variable:
        sign = sign._replace(box=sign.box.grown(-1), fill=inks.paper, outline=sign.fill, width=2.4)
        sign = sign._replace(rounding=max(sign.rounding - 1, 0))
    return [back, sign]


def _rings(node: Node, dot: Box, inks: Inks, emphasis: Emphasis) -> list[Shape]:
    rings: list[Shape] = []
    ring = dot.grown(6)
    if node == emphasis.selected:
        rings.append(Plate(ring, ring.width / 2, inks.accent, opacity=0.35))
    if node == emphasis.focused:
        rings.append(Plate(ring, ring.width / 2, "", inks.accent, 2))
    return rings


def _pin(node: Node, dot: Box, inks: Inks, emphasis: Emphasis) -> list[Shape]:
    if node.id not in emphasis.pinned:
        return []
    foot = dot.centre + dot.width * (0.14 - 0.14j)
    head = foot + 7 - 7j
    return [
        Curve((foot, foot, head, head), inks.text, 1.5),
        Plate(Box.around(head, 8, 8), 4, inks.text, inks.paper),
    ]


def _link(drawing: Drawing, link: Link, inks: Inks, fade: float, strong: bool) -> list[Shape]:
    """The curve, then its arrowheads. Many links are drawn lighter, for names to stand out."""
    many = len(drawing.curves) > 40 and not strong
    fade = fade or 0.3 * link.dropped + 0.3 * many
    colour = mixed(inks.accent if strong else inks.line, inks.paper, fade)
    usual = 1.0 if many else 1.3
    width = 2.0 if strong else usual
    curve = Curve(tuple(drawing.curves[link].tolist()), colour, width, link.dropped)
    return [curve, *(_arrowhead(tip, base, colour) for tip, base in drawing.arrows[link])]


def _arrowhead(tip: complex, base: complex, colour: str) -> Polygon:
    wing = (tip - base) * 0.45j
    return Polygon((tip, base + wing, base - wing), colour)


def _label(label: Label, colour: str, paper: str, solid: bool) -> list[Shape]:
    box, wording, heading = label
    font = wording.font
    shapes: list[Shape] = [Plate(box, 4, paper, opacity=1 if solid else 0.85)]
    listed = any(line.arrows for line in wording.lines)
    for row, (text, arrows) in enumerate(wording.lines):
        y = box.top + (row + 0.5) * font.line_height
        x = box.left + PADDING + ARROW_WIDTH if listed else box.centre.real
        shapes += _sign(complex(x - ARROW_WIDTH / 2 - 1.5, y), heading, arrows, colour)
        shapes.append(Text(complex(x, y + 0.35 * font.size), text, font, colour, not listed))
    return shapes


def _sign(at: complex, heading: complex, ways: tuple[int, ...], colour: str) -> list[Shape]:
    """A small arrow beside a fact, level or upright, since a slanted one is hard to read."""
    if not ways:
        return []
    level = abs(heading.real) > 0.4
    step = copysign(1, heading.real) if level else copysign(1, heading.imag) * 1j
    back, front = (at + step * way * (3 if way in ways else 5) for way in (-1, 1))
    heads = [_arrowhead(at + step * way * 6, at + step * way, colour) for way in ways]
    return [Curve((back, back, front, front), colour, 1.2), *heads]
