"""An answer as the output of a notebook's cell: short, with no script and no style sheet."""

import base64
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

from recap.export.diagram import to_svg
from recap.export.diagram.page import Page
from recap.export.formats import html
from recap.export.report import Report, Section

_MOST_ROWS = 20
_MOST_SECTIONS = 12


def cell_of(report: Report[Any]) -> str:
    # Between two dollar signs, a notebook would see a formula.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(_pieces(report))}</div>'


def _pieces(report: Report[Any]) -> Iterator[str]:
    answer = report.answer
    yield html.tag("h3", report.title()) + html.tag("p", report.conditions())
    if not answer.complete:
        yield html.tag("strong", "This answer is partial.")
    yield from (html.tag("p", warning) for warning in answer.warnings)
    diagram = report.chart() or report.diagram()
    if isinstance(diagram, Page) or diagram.nodes:
        # As an image, its ids cannot clash with those of another cell's picture.
        picture = base64.b64encode(to_svg(diagram, None).encode()).decode()
        source = f"data:image/svg+xml;base64,{picture}"
        yield f'<img alt="A picture of the answer" style="max-width:100%" src="{source}">'
        yield html.tag("p", report.omitted())
    sections = iter(report.sections())
    cut = False
    for section in islice(sections, _MOST_SECTIONS):
        shown, more = _shortened(section)
        cut |= more
        yield html.tag("h4", section.heading)
        yield from html.section_pieces(replace(shown, heading=""))
    if cut or next(sections, None):
        yield html.tag("p", "There is more: to_records() and recap.save() give it all.")


def _shortened(section: Section) -> tuple[Section, bool]:
    """(its first items and rows, whether it has more)."""
    items = list(islice(section.items, _MOST_ROWS + 1))
    rows = list(islice(section.table.rows, _MOST_ROWS + 1)) if section.table else []
    table = section.table and section.table._replace(rows=rows[:_MOST_ROWS])
    shown = replace(section, items=items[:_MOST_ROWS], table=table)
    return shown, max(len(items), len(rows)) > _MOST_ROWS
