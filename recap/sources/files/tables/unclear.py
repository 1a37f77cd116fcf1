"""The error for a table whose layout cannot be told, with a choice of columns to start from."""

from recap.errors import FileError
from recap.model.text import listed, printable
from recap.remedies import Remedy
from recap.sources.column_choices import Choice, UnclearLayoutError, written
from recap.sources.files.tables import known
from recap.sources.files.tables.layout import Layout
from recap.sources.files.tables.sheets import Sheet
from recap.sources.property_graph.headings import find, stem
from recap.sources.property_graph.part import UNNAMED_RELATION

_ACTING = (
    *("donor", "owner", "payer", "sender", "buyer", "lender", "author", "employee", "investor"),
    *("shareholder", "director", "officer", "member", "actor", "caller", "person", "supplier"),
)
_RECEIVING = ("recipient", "receiver", "payee", "beneficiary", "party", "company", "employer")
_RELATING = ("relation", "relationship", "predicate", "rel", "type", "verb", "action", "link")
_HEADINGS_SHOWN = 30


def refusal(sheet: Sheet, layout: Layout, problem: str = "", *, several: bool = False) -> FileError:
    if not problem:
        problem = "its headings do not tell which columns hold the two ends of a link"
        if (end := known.lone_end(layout)) and (end[1] in layout.uses or len(_hinted(layout)) < 2):
            use, at = end
            other = "target" if use == "source" else "source"
            problem = f"it has a {use} column ('{layout.called(at)}'), but no {other} column"
    choice = suggestion(layout)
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


def suggestion(layout: Layout) -> Choice:
    """The likeliest ends. Numbers are among them only under a heading that calls them ids."""
    headings, used = layout.headings, layout.used
    relating = [at for at in find(headings, _RELATING) if layout.has_text(at)][:1]
    keyed = [at for at in used if headings[at].lower().endswith("id") and stem(headings[at])]
    ends = [at for at in used if layout.has_text(at) or at in keyed]
    ends = [at for at in ends if at not in (*relating, *find(headings, known.IDS))]
    if not layout.header:
        ends = ends or [at for at in used if all(map(str.isdecimal, layout.cells(at)))]
        if len(ends) == 3 and layout.has_text(ends[2]):
            relating = [min(ends[1:], key=lambda at: len(set(layout.cells(at))))]
            ends.remove(relating[0])
    elif len(ends) == 3 and not relating:
        # Relations are written in lower case, and names are not.
        lower = [at for at in ends if all(cell[0].islower() for cell in layout.cells(at))]
        relating = lower if len(lower) == 1 else []
        ends = [at for at in ends if at not in relating]
    given = _hinted(layout)
    if (end := known.lone_end(layout)) and (len(given) < 2 or end[1] in layout.uses):
        given[end[0]] = end[1]
    ends = [at for at in ends if at not in given.values()]
    for use in ("source", "target"):
        if use not in given:
            if not ends:
                return ()
            given[use] = ends.pop(0)
    pairs = [(use, layout.called(given[use])) for use in ("source", "target")]
    pairs.append(("relation", layout.called(relating[0]) if relating else UNNAMED_RELATION))
    if not layout.header:
        rest = [at for at in used if at not in (given["source"], given["target"], *relating)]
        pairs += [("weight", layout.called(at)) for at in rest if layout.has_numbers(at)][:1]
        pairs += [("date", layout.called(at)) for at in rest if layout.has_dates(at)][:1]
    return tuple(pairs)


def _hinted(layout: Layout) -> dict[str, int]:
    """The columns whose headings sound like one who acts, and like one who is acted on."""
    stems = {stem(layout.headings[at]): at for at in reversed(layout.used) if layout.cells(at)}
    hints = (("source", _ACTING), ("target", _RECEIVING))
    return {use: stems[w] for use, words in hints for w in reversed(words) if w in stems}
