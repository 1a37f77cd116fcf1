"""A report as one web page, which loads nothing and runs nothing."""

from collections.abc import Iterable, Iterator
from html import escape

from recap.case.report.document import (
    Aside,
    Block,
    Bullets,
    Document,
    Figure,
    Grid,
    Heading,
    Line,
    Row,
)
from recap.export.diagram import to_svg
from recap.export.formats.html import OPENING
from recap.model.text import printable

_WIDEST = 1_100
_ENLARGE = '<label class="small"><input type="checkbox"> Show the picture at full size</label>'
_STYLE = """
body { font: 16px/1.55 system-ui, "Segoe UI", "Noto Sans", sans-serif; color: #1d232b;
       background: #fff; max-width: 58rem; margin: 3rem auto; padding: 0 1.25rem;
       overflow-wrap: break-word; }
h1 { font-size: 1.9rem; line-height: 1.25; margin: 0 0 .3rem; }
h2 { font-size: 1.3rem; margin: 2.6rem 0 .6rem; padding-bottom: .3rem;
     border-bottom: 1px solid #c9d0d9; }
h3 { font-size: 1.05rem; margin: 1.6rem 0 .1rem; }
p { margin: .6rem 0; } ul { margin: .6rem 0; padding-left: 1.3rem; } li { margin: .35rem 0; }
h3 + p { margin-top: 0; } h1 + p { margin: 0 0 1.4rem; }
a { color: #1a56c4; text-decoration: none; } a:hover, a:focus { text-decoration: underline; }
.small, .muted, footer { color: #566070; } .small, footer { font-size: .85rem; }
bdi { display: inline-block; }
.strong { font-weight: 600; } .warning { color: #8a4b00; font-weight: 600; }
.code { font: .75rem/1.45 ui-monospace, Consolas, monospace; color: #566070; }
aside { margin: .9rem 0; padding: .1rem 1rem; border-left: 4px solid; }
.note { background: #f1f5fb; border-color: #7d9bd1; }
.caution { background: #fff6df; border-color: #c98a10; }
figure { margin: 1.4rem 0; } figure div { overflow: auto; text-align: center; }
figure:has(:checked) div { max-height: 85vh; } figure:has(:checked) svg { max-width: none; }
svg { max-width: 100%; height: auto; vertical-align: top; } figcaption { text-align: center; }
table { border-collapse: collapse; width: 100%; table-layout: fixed; font-size: .92rem; }
th, td { padding: .45rem .8rem .45rem 0; text-align: start; vertical-align: top; }
th { color: #566070; font-size: .85rem; white-space: nowrap; } tr:target { background: #fff6df; }
td { border-top: 1px solid #e2e6ec; } td p { margin: 0 0 .15rem; }
footer { margin-top: 3rem; }
@media print {
  body { margin: 0; max-width: none; font-size: 10.5pt; print-color-adjust: exact; }
  h2, h3, h3 + p { break-after: avoid; } tr, figure, li { break-inside: avoid; }
  label { display: none; }
}
"""


def pieces(document: Document) -> Iterator[str]:
    title = escape(printable(document.title))
    yield f"{OPENING}<title>{title}</title>\n<style>{_STYLE}</style></head>\n<body><main>\n"
    for block in document.blocks:
        yield _block(block) + "\n"
    yield f"</main><footer>{escape(document.footer)}.</footer></body></html>\n"


def _block(block: Block) -> str:
    match block:
        case Heading(level, line, anchor):
            return _element(f"h{level}", line, anchor)
        case Line():
            return _element("p", block)
        case Bullets(lines):
            return f"<ul>{_elements('li', lines)}</ul>"
        case Aside(kind, lines):
            return f'<aside class="{kind}">{_elements("p", lines)}</aside>'
        case Figure(page, caption):
            drawn = f"{_ENLARGE * (page.box.width > _WIDEST)}<div>{to_svg(page)}</div>"
            return (
                f"<figure>{drawn}{_elements('figcaption', [caption] * bool(caption.text))}</figure>"
            )
        case Grid(columns, rows):
            head = "".join(
                f'<th scope="col" style="width: {share:.0%}">{escape(name)}</th>'
                for name, share in columns.items()
            )
            return f"<table><thead><tr>{head}</tr></thead>\n{''.join(map(_row, rows))}</table>"


def _row(row: Row) -> str:
    cells = "".join(f"<td>{_elements('p', cell)}</td>" for cell in row.cells)
    return f"<tr{_id(row.anchor)}>{cells}</tr>\n"


def _id(anchor: str) -> str:
    return anchor and f' id="{anchor}"'


def _elements(name: str, lines: Iterable[Line]) -> str:
    return "".join(_element(name, line) for line in lines)


def _element(name: str, line: Line, anchor: str = "") -> str:
    attributes = _id(anchor) + ("" if line.style == "body" else f' class="{line.style}"')
    attributes += ' dir="rtl"' * line.right_to_left
    parts = []
    for span in line.spans:
        runs = ((escape(text), isolated) for text, isolated in line.runs(span))
        text = "".join(f"<bdi>{text}</bdi>" if isolated else text for text, isolated in runs)
        text = f'<span class="{span.style}">{text}</span>' if span.style else text
        parts.append(f'<a href="#{span.link}">{text}</a>' if span.link else text)
    return f"<{name}{attributes}>{''.join(parts)}</{name}>"
