"""A diagram as SVG."""

from collections.abc import Iterable, Mapping
from html import escape

from recap.export.diagram.layout import Places
from recap.export.diagram.model import Diagram
from recap.export.diagram.page import Page, page_of
from recap.export.diagram.shapes import Curve, Plate, Polygon, Shape, Text
from recap.model.text import left_to_right

_FONTS = "Inter, 'Segoe UI', 'Helvetica Neue', Arial, sans-serif"


def to_svg(
    diagram: Diagram | Page,
    positions: Places | None = None,
    dark: bool = False,
    *,
    markers: Mapping[str, int] | None = None,
) -> str:
    """A self-contained picture with a legend, fit for a file or for use within HTML.

    Nodes that `positions` lacks are laid out. `markers` keeps the colours of a canvas.
    """
    box, paper, groups, name = page_of(diagram, positions, dark, markers)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{box.width:.0f}" height="{box.height:.0f}"'
        f' viewBox="{box.left:.1f} {box.top:.1f} {box.width:.1f} {box.height:.1f}" role="img"'
        f' aria-label="{escape(name)}" font-family="{_FONTS}">',
        _element(Plate(box.grown(1), 0, paper)),
    ]
    for about, shapes in groups:
        title = f"<title>{escape(left_to_right(about))}</title>" if about else ""
        parts.append(f"<g>{title}{''.join(map(_element, shapes))}</g>")
    return "\n".join([*parts, "</svg>\n"])


def _element(shape: Shape) -> str:
    match shape:
        case Curve(controls, colour, width, dashed):
            dashes = ' stroke-dasharray="5 4"' if dashed else ""
            return (
                f'<path d="M{_points(controls[:1])} C{_points(controls[1:])}" fill="none"'
                f' stroke="{colour}" stroke-width="{width}"{dashes}/>'
            )
        case Polygon(corners, fill):
            return f'<polygon points="{_points(corners)}" fill="{fill}"/>'
        case Plate(box, rounding, fill, outline, width, opacity, turned):
            more = f' stroke="{outline}" stroke-width="{width}"' if outline else ""
            more += f' opacity="{opacity}"' if opacity < 1 else ""
            more += f' transform="rotate(45,{_points([box.centre])})"' if turned else ""
            return (
                f'<rect x="{box.left:.1f}" y="{box.top:.1f}" width="{box.width:.1f}"'
                f' height="{box.height:.1f}" rx="{rounding:.1f}" fill="{fill or "none"}"{more}/>'
            )
        case Text(at, text, font, colour, centred):
            more = ' text-anchor="middle"' if centred else ""
            more += ' font-weight="600"' if font.bold else ""
            return (
                f'<text x="{at.real:.1f}" y="{at.imag:.1f}" font-size="{font.size}"'
                f' fill="{colour}"{more}>{escape(text)}</text>'
            )


def _points(points: Iterable[complex]) -> str:
    return " ".join(f"{point.real:.1f},{point.imag:.1f}" for point in points)
