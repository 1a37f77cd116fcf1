"""The colours of pictures, and the marker of each type."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from recap.export.diagram.model import Diagram


@dataclass(frozen=True)
class Inks:
    """`series` follows Okabe and Ito's palette, which people with any common colour blindness
    can tell apart."""

    paper: str
    text: str
    muted: str
    line: str
    accent: str
    untyped: str
    series: tuple[str, ...]


LIGHT = Inks(
    paper="#ffffff",
    text="#1b2230",
    muted="#566174",
    line="#8a94a6",
    accent="#2563d9",
    untyped="#a9b1bf",
    series=("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#e3d534"),
)
DARK = Inks(
    paper="#171a21",
    text="#e8ebf1",
    muted="#a3adbe",
    line="#6b768a",
    accent="#74a7ff",
    untyped="#7d8798",
    series=("#2b8fd0", "#e69f00", "#12b085", "#d98ab6", "#9ad6fa", "#e2661a", "#f0e442"),
)

# Past seven types the colours repeat, on squares and then on diamonds.
SHAPES = ("circle", "square", "diamond")
MARKERS = len(SHAPES) * len(LIGHT.series)


def markers_of(diagram: Diagram, earlier: Mapping[str, int] | None = None) -> dict[str, int]:
    """A marker number for each type. Those in `earlier` keep theirs, shown or not, for as long
    as there are enough. Types beyond that get none, and look untyped."""
    markers = dict(earlier or {})
    shown = dict.fromkeys(node.kind for node in diagram.nodes if node.kind)
    for kind in shown:
        # One answer has read the label "Film", and another knows only the noun "film".
        alike = [number for other, number in markers.items() if other.casefold() == kind.casefold()]
        free = sorted(set(range(MARKERS)).difference(markers.values()))
        used = {markers[other] for other in shown if other in markers}
        if alike or free:
            markers[kind] = (alike or free)[0]
        elif gone := [number for number in markers.values() if number not in used]:
            markers = {other: n for other, n in markers.items() if n != gone[0]} | {kind: gone[0]}
    return markers


@lru_cache(maxsize=512)
def mixed(colour: str, other: str, share: float) -> str:
    """`colour` with `share` of `other` stirred in. Both are #rrggbb."""
    pairs = zip(bytes.fromhex(colour[1:]), bytes.fromhex(other[1:]), strict=True)
    return "#" + bytes(round(a + (b - a) * share) for a, b in pairs).hex()
