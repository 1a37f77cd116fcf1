"""A report in one file, which loads nothing and runs nothing."""

import datetime
import html
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

from recap.export.diagram import Positions, to_svg
from recap.export.diagram.page import Page
from recap.export.formats.text import cell_text
from recap.export.report import Report, Section, Table
from recap.model.text import left_to_right, listed, printable

OPENING = """<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
"""
_STYLE = """<style>
body { font: 16px/1.5 system-ui, sans-serif; color: #1d232b; max-width: 60rem; margin: 2rem auto;
       padding: 0 1rem; }
h1 { font-size: 1.6rem; } h2 { font-size: 1.15rem; margin-top: 2rem; }
li { margin: .5rem 0; } small, footer, figcaption { display: block; color: #5a6472; }
figure { margin: 1rem 0; } svg { max-width: 100%; height: auto; }
aside { background: #fff4d6; border-left: 4px solid #b97a00; padding: .5rem 1rem; }
table { border-collapse: collapse; } pre { background: #f3f5f8; padding: 1rem; overflow: auto; }
th, td { border-bottom: 1px solid #d8dde4; padding: .3rem .7rem; text-align: left; }
footer { margin-top: 3rem; font-size: .85rem; }
</style>
"""


def pieces(report: Report[Any], positions: Positions | None = None) -> Iterator[str]:
    answer = report.answer
    yield OPENING + _STYLE
    yield f"{tag('title', report.title())}</head><body>\n{tag('h1', report.title())}"
    yield tag("p", report.conditions())
    if warnings := answer.completeness.warnings:
        heading = "" if answer.complete else tag("strong", "This answer is partial.")
        yield f"<aside>{heading}{_tags('p', warnings)}</aside>\n"
    diagram = report.chart() or report.diagram()
    if isinstance(diagram, Page) or diagram.nodes:
        picture = to_svg(diagram, positions, markers=report.markers)
        caption = tag("figcaption", report.omitted())
        yield f"<figure>{picture[picture.index('<svg') :]}{caption}</figure>\n"
    for section in chain(report.sections(), report.evidence()):
        yield from section_pieces(section)
    origin = f" from {listed(answer.graphs)}" if answer.graphs else ""
    date = answer.asked.date[:10] if answer.asked else ""
    asked = f" The question was asked on {date}." if date else ""
    made = f"Made by RECAP{origin} on {datetime.date.today()}.{asked}"
    yield f"{tag('footer', made)}</body></html>\n"


def section_pieces(section: Section) -> Iterator[str]:
    yield tag("h2", section.heading) + tag("p", section.text)
    items = "".join(
        f"<li>{_escaped(item.text)}{tag('small', item.detail)}</li>\n" for item in section.items
    )
    yield items and f"<ol>{items}</ol>\n"
    if section.table:
        yield from _table(section.table)
    if section.code:
        yield _preformatted(section.code.splitlines())
    for first, *rest in section.blocks:
        yield f"<details>{tag('summary', first)}{_preformatted(rest)}</details>\n"


def _preformatted(lines: Iterable[str]) -> str:
    return "<pre>" + "\n".join(map(_escaped, lines)) + "</pre>\n"


def _table(table: Table) -> Iterator[str]:
    yield f"<table><tr>{_tags('th', table.columns)}</tr>\n"
    for row in table.rows:
        yield f"<tr>{_tags('td', map(cell_text, row))}</tr>\n"
    yield "</table>\n"


def tag(name: str, text: str) -> str:
    return _tags(name, [text]) + "\n" if text else ""


def _tags(name: str, texts: Iterable[str]) -> str:
    return "".join(f"<{name}>{_escaped(text)}</{name}>" for text in texts)


def _escaped(text: str) -> str:
    return html.escape(left_to_right(printable(text)))
