"""The text of labels: measured, wrapped and shortened."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from recap.export.diagram.model import Fact, Link, Node
from recap.model.text import printable


class Font(NamedTuple):
    size: int
    bold: bool = False

    @property
    def line_height(self) -> float:
        return self.size + 2


END_FONT = Font(13, bold=True)
NODE_FONT = Font(12)
LINK_FONT = Font(11)
ARROW_WIDTH = 14
PADDING = 3

Measure: TypeAlias = Callable[[str, Font], float]

# No label shows more, so longer text is not worth measuring.
_LONGEST = 120
# Wider runs of letters are broken anywhere, as scripts without spaces need.
_WIDEST_WORD = 110
_WORD = re.compile(r"[^ \-/_]*[ \-/_]*")


class Line(NamedTuple):
    """`arrows` holds 1 if the line's fact points along its link, and -1 if against it."""

    text: str
    arrows: tuple[int, ...] = ()


class Wording(NamedTuple):
    """One way to set a label. `loss` grows with what it leaves out or breaks up."""

    lines: tuple[Line, ...]
    font: Font
    width: float
    height: float
    loss: float


@lru_cache(maxsize=8192)
def estimate(text: str, font: Font) -> float:
    """About the width of `text` in a sans-serif font, erring on the wide side."""
    return sum(map(_ems, text)) * font.size * (1.14 if font.bold else 1)


def _ems(character: str) -> float:
    if unicodedata.combining(character):
        return 0
    if character in "MWmw@%…—" or unicodedata.east_asian_width(character) in "WF":
        return 1.0 if character not in "mw" else 0.9
    if character in " iIjl.,:;'!|":
        return 0.29
    if character in "frt()-/":
        return 0.4
    return 0.71 if character.isupper() else 0.61


def elided(text: str, width: float, font: Font, measure: Measure) -> str:
    text = text[:_LONGEST]
    if measure(text, font) <= width:
        return text
    keep = int(len(text) * width / measure(text, font))
    while keep > 1 and measure(text[:keep].rstrip() + "…", font) > width:
        keep -= 1
    return text[:keep].rstrip() + "…"


def wrapped(text: str, width: float, most: int, font: Font, measure: Measure) -> list[str]:
    """At most `most` lines, the last of them elided if need be."""
    words = [word for word in _WORD.findall(text[:_LONGEST]) if word]
    lines: list[str] = []
    while words and len(lines) < most - 1:
        line = words.pop(0)
        while words and measure((line + words[0]).rstrip(), font) <= width:
            line += words.pop(0)
        if measure(line.rstrip(), font) > max(width * 1.2, _WIDEST_WORD):
            keep = max(len(elided(line, width, font, measure)) - 1, 1)
            line, words = line[:keep], [line[keep:], *words]
        lines.append(line.rstrip())
    if rest := "".join(words).strip():
        lines.append(elided(rest, width, font, measure))
    return lines or [""]


@lru_cache(maxsize=2048)
def node_wordings(label: str, end: bool, crowded: bool, measure: Measure) -> tuple[Wording, ...]:
    """In a crowd, a name is hidden sooner than cut to a stub."""
    font, text = END_FONT if end else NODE_FONT, printable(label).strip()
    shapes = [(116, 2, 0), (150, 1, 1), (116, 3, 2), (80, 3, 3), (80, 2, 4), (96, 1, 5), (56, 1, 9)]
    found: dict[tuple[Line, ...], Wording] = {}
    for width, most, loss in shapes[:2] if crowded and not end else shapes:
        lines = tuple(Line(line) for line in wrapped(text, width, most, font, measure))
        found.setdefault(
            lines, _wording(lines, font, loss + _cut(lines, text) * (4 if end else 1.5), measure)
        )
    return tuple(found.values())


@lru_cache(maxsize=2048)
def link_wordings(facts: tuple[Fact, ...], measure: Measure) -> tuple[Wording, ...]:
    """One fact a line. Where they point both ways, each line carries its own arrow."""
    arrows: dict[str, set[int]] = {}
    for fact in facts:
        arrows.setdefault(printable(fact.text).strip(), set()).add(1 if fact.forward else -1)
    mixed = len({fact.forward for fact in facts}) > 1
    said = [Line(text, tuple(sorted(ways)) if mixed else ()) for text, ways in arrows.items()]
    # A label cut short should still show both directions.
    if opposite := [line for line in said if line.arrows != said[0].arrows]:
        said = list(dict.fromkeys([said[0], opposite[0], *said]))
    if not said:
        return ()
    shapes = [(120, 3, 0), (84, 3, 2), (60, 3, 4), (100, 2, 5), (90, 1, 8), (56, 1, 14)]
    found: dict[tuple[Line, ...], Wording] = {}
    for width, most, loss in shapes:
        lines = _fact_lines(said, width, most, measure)
        cut = _cut(lines, " ".join(arrows))
        found.setdefault(lines, _wording(lines, LINK_FONT, loss + cut, measure))
    return tuple(found.values())


@lru_cache(maxsize=2048)
def lane_wordings(facts: tuple[Fact, ...], measure: Measure) -> tuple[Wording, ...]:
    """On one line, with as many facts as fit. They all point the way that the first does."""
    texts = [printable(f.text).strip() for f in facts if f.forward == facts[0].forward]
    mixed = len(texts) < len(facts)
    found: dict[tuple[Line, ...], Wording] = {}
    for count in range(min(len(texts), 3), 0, -1):
        rest = f" +{len(facts) - count}" * (count < len(facts))
        whole = ", ".join(texts[:count])
        for width, loss in ((170, 0), (80, 3)):
            if (text := elided(whole, width, LINK_FONT, measure)) == whole or count == 1:
                lines = (Line(text + rest, (1 if facts[0].forward else -1,) * mixed),)
                loss += min(len(texts), 3) - count + (text != whole)
                found.setdefault(lines, _wording(lines, LINK_FONT, loss, measure))
    return tuple(found.values())


def _fact_lines(said: list[Line], width: float, most: int, measure: Measure) -> tuple[Line, ...]:
    if len(said) == 1:
        first, *rest = wrapped(said[0].text, width, min(most, 2), LINK_FONT, measure)
        return (Line(first, said[0].arrows), *map(Line, rest))
    lines = [Line(elided(text, width, LINK_FONT, measure), ways) for text, ways in said[:most]]
    if len(said) > most:
        lines[-1] = lines[-1]._replace(text=f"{lines[-1].text} +{len(said) - most}")
    return tuple(lines)


def _cut(lines: tuple[Line, ...], text: str) -> float:
    shown = sum(len(line.text) + 1 for line in lines)
    is_cut = any("…" in line.text for line in lines)
    return 12 * is_cut + 30 * max(1 - shown / (len(text) + 1), 0)


def _wording(lines: tuple[Line, ...], font: Font, loss: float, measure: Measure) -> Wording:
    width = max(measure(line.text, font) for line in lines)
    width += ARROW_WIDTH * any(line.arrows for line in lines)
    return Wording(lines, font, width + 2 * PADDING, len(lines) * font.line_height, loss)


def about(item: Node | Link, nodes: Mapping[str, Node]) -> list[str]:
    """The full text for a tooltip or a screen reader, line by line."""
    if isinstance(item, Node):
        return [printable(text) for text in (item.label, item.kind) if text]
    pair = nodes[item.source].label, nodes[item.target].label
    lines = [f" → {fact.text} → ".join(pair if fact.forward else pair[::-1]) for fact in item.facts]
    if item.dropped:
        lines.append("(dropped)")
    return [printable(line) for line in lines]
