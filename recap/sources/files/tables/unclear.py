"""The error for a table whose layout cannot be told, with a choice of columns to start from."""

from recap.errors import FileError
from recap.model.text import listed, printable
from recap.remedies import Remedy
from recap.sources.column_choices import Choice, UnclearLayoutError, written
from recap.sources.files.tables import known
from recap.sources.files.tables.layout import Layout
from recap.sources.files.tables.sheets import Sheet
from recap.sources.files.tables.suggesting import hinted

_HEADINGS_SHOWN = 30


def refusal(
    sheet: Sheet, layout: Layout, problem: str, choice: Choice, *, several: bool = False
) -> FileError:
    if not problem:
        problem = "its headings do not tell which columns hold the two ends of a link"
        if (end := known.lone_end(layout)) and (end[1] in layout.uses or len(hinted(layout)) < 2):
            use, at = end
            other = "target" if use == "source" else "source"
            problem = f"it has a {use} column ('{layout.called(at)}'), but no {other} column"
    if choice and several:
        choice = (("table", sheet.title), *choice)
    start = f"{sheet.name}: {printable(problem)}. {headings_of(layout)}"
    if choice:
        copied = Remedy("\n  {}", "columns", written(choice))
        return UnclearLayoutError(start, "Say how to read it, for example:", copied)
    return UnclearLayoutError(
        start,
        "A link needs two columns of entities.",
        Remedy("add one"),
        Remedy("if numbers here are ids, name their columns with {}", "columns"),
    )


def headings_of(layout: Layout) -> str:
    row = layout.header or next(iter(layout.sample), None)
    cells = [f"'{printable(cell[:60])}'" for cell in (row.cells if row else ()) if cell]
    if len(cells) > _HEADINGS_SHOWN:
        cells[_HEADINGS_SHOWN:] = [f"{len(cells) - _HEADINGS_SHOWN:,} more"]
    return f"Its {'headings are' if layout.header else 'first row is'} {listed(cells)}."
