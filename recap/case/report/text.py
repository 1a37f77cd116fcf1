"""A report for a terminal, without its pictures."""

from collections.abc import Iterator

from recap.case.report.document import Aside, Block, Bullets, Document, Grid, Heading, Line
from recap.model.text import printable


def pieces(document: Document) -> Iterator[str]:
    for block in document.blocks:
        yield from (printable(line).rstrip() + "\n" for line in _lines(block))


def _lines(block: Block) -> Iterator[str]:
    match block:
        case Heading(level, line):
            yield from [""] * (level > 1)
            yield line.text
            yield from ["-" * len(line.text)] * (level == 2)
        case Line():
            yield block.text
        case Bullets(lines):
            yield from (f"- {line.text}" for line in lines)
        case Aside(_, lines):
            yield from (f"> {line.text}" for line in lines)
        case Grid(_, rows):
            for row in rows:
                first, *rest = (line.text for cell in row.cells for line in cell)
                if row.anchor:
                    first = f"{first}. {rest.pop(0)}"
                yield from (first, *(f"    {text}" for text in rest))
