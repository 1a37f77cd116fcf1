"""From a sheet, and what the user has said, to its layouts."""

import difflib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from recap.errors import FileError
from recap.model.text import printable
from recap.sources.column_choices import CONSTANTS, OF_NODES, SETTINGS, Choice, UnclearLayoutError
from recap.sources.files.documents import Document
from recap.sources.files.tables import bare, known, rowwise, suggesting
from recap.sources.files.tables.layout import Dialect, Layout
from recap.sources.files.tables.sheets import Sheet, TextSheet
from recap.sources.files.tables.unclear import headings_of
from recap.sources.folding import fold
from recap.sources.property_graph.headings import key
from recap.sources.tables import MOST_TITLES, TableRow, count_titles

_MOST_COMMENTS = 100
_OF_EITHER = ("other", "ignore", *SETTINGS)


@dataclass(eq=False)
class Found:
    """A sheet with one layout, or with several if the user reads it in several ways."""

    sheet: Sheet
    layouts: list[Layout]
    problem: str = ""
    """What speaks against reading it by position."""
    choices: list[Choice] = field(default_factory=list)
    """Those that it has taken."""
    lists_nodes: bool = False
    """Its layout is unclear, but its first column lists entities of the other tables."""

    @property
    def layout(self) -> Layout:
        return self.layouts[0]

    @property
    def is_settled(self) -> bool:
        layout = self.layout
        by_position = layout.name.startswith("bare") and not layout.told
        from_json = self.sheet.optional and self.sheet.format == "JSON"
        return all(each.is_whole for each in self.layouts) and not (
            layout.tentative or by_position or from_json
        )

    @property
    def suggestion(self) -> Choice:
        return (suggesting.as_nodes if self.lists_nodes else suggesting.suggestion)(self.layout)

    @property
    def skipped(self) -> bool:
        return any(("skip", "yes") in choice for choice in self.choices)


def find_layouts(sheet: Sheet, choices: Sequence[Choice], *, alone: bool) -> Found:
    """A layout that is not whole is unclear, unless other tables settle it."""
    plain, problem = _layout(sheet, ())
    fitting = [choice for choice in choices if _fits(choice, sheet, plain, alone)]
    if not fitting:
        return Found(sheet, [plain], problem)
    leading = [choice for choice in fitting if _leads(choice)]
    further = [choice for choice in fitting if not _leads(choice)]
    layouts, taken = [], list(leading)
    leading += _its_own_nodes(plain, leading)
    for lead in leading or [()]:
        of_edges = _layout(sheet, lead)[0].has_edges or not plain.is_whole
        own = [choice for choice in further if _suits(choice, of_edges)]
        layout, problem = _layout(sheet, (*lead, *(pair for choice in own for pair in choice)))
        layouts.append(layout)
        taken += own
    return Found(sheet, layouts, problem, taken)


def _its_own_nodes(plain: Layout, leading: Sequence[Choice]) -> list[Choice]:
    """A table of employees with a column of managers has links, and still describes each."""
    at = plain.column("id")
    if at is None or plain.has_edges or plain.tentative or not (leading and plain.header):
        return []
    if any(use == "id" for choice in leading for use, _ in choice):
        return []
    ends = (value for choice in leading for use, value in choice if use in ("source", "target"))
    places = {_place(value, plain.header, len(plain.headings)) for value in ends}
    if at not in places or len(set(plain.cells(at))) < len(plain.sample):
        return []
    linked = [("ignore", plain.called(p)) for p in plain.used if p in places and p != at]
    return [(("id", plain.called(at)), *linked)]


def looks_like_table(document: Document, sample: str, *, headerless: bool) -> bool:
    """By a known header; or, if it may be `headerless`, by rows that all have as many cells."""
    with suppress(FileError):
        sheet = TextSheet(document, sample=sample)
        if sheet.head:
            layout, _ = _layout(sheet, ())
            if layout.header and layout.is_whole and not layout.tentative:
                return True
            if headerless and sheet.separator == "\t" and bare.lists_aliases(layout):
                return True
            widths = {len(row.cells) for row in layout.sample[:20]}
            # Prose has commas too.
            tabular = widths == {3} or sheet.separator != "," or len(layout.sample) > 2
            return headerless and tabular and len(widths) == 1 and min(widths) > 1
    return False


def misfit(choice: Choice, found: Sequence[Found]) -> FileError:
    """For a choice that no table has taken."""
    table = dict(choice).get("table")
    named = [each for each in found if not table or _is_called(each.sheet, table)]
    if not named:
        titles = ", ".join(printable(each.sheet.title) for each in found)
        return UnclearLayoutError(
            f"There is no table named '{printable(table or '')}'. Use one of: {titles}."
        )

    def lacking(each: Found) -> list[str]:
        header = each.layout.header or TableRow(0, ())
        return [v for v in _headings(choice) if _place(v, header, each.sheet.width) is None]

    nearest = min(named, key=lambda each: len(lacking(each)))
    sheet, layout = nearest.sheet, nearest.layout
    if not (missing := lacking(nearest)):
        return UnclearLayoutError(
            f"{sheet.name} was read as a table of {layout.name}, which the given columns do not "
            f"suit. Name its source and target, or its id, and put table={sheet.title} first."
        )
    cells = {key(cell): cell for cell in layout.header.cells} if layout.header else {}
    close = difflib.get_close_matches(key(missing[0]), cells, n=1)
    hint = (
        f"Did you mean '{printable(cells[close[0]])}'?"
        if close
        else "Name one by heading or number."
    )
    return UnclearLayoutError(
        f"{sheet.name} has no column '{printable(missing[0])}'. {headings_of(layout)} {hint}"
    )


def under(header: TableRow, sheet: Sheet) -> Layout:
    """For rows whose header is in a file of its own."""
    layout = Layout([], None, sheet.head, list(header.cells))
    known.recognise(layout)
    return layout


def _layout(sheet: Sheet, choice: Choice) -> tuple[Layout, str]:
    said = dict(choice).get("header")
    named = [value for value in _headings(choice) if not value.isdecimal()]
    may_be_matrix = said != "no" and not _leads(choice)
    if may_be_matrix and (matrix := rowwise.as_matrix(sheet.head)):
        matrix.constants = dict(choice)
        return matrix, ""
    if said != "no" or sheet.headed:
        for place in _possible_headers(sheet):
            if all(_place(heading, sheet.head[place], 0) is not None for heading in named):
                layout = _headed(sheet, place, choice)
                if named or (_headed(sheet, place, ()).is_whole and not _is_doubtful(layout)):
                    return layout, ""
    first = _first_of_table(sheet)
    rows = sheet.head[first:]
    sif = isinstance(sheet, TextSheet) and sheet.extension == "sif"
    if (
        sheet.headed
        or said == "yes"
        or (not said and not sif and bare.is_header(rows[0], rows[1:]))
    ):
        return _headed(sheet, first, choice), ""
    first = min(first, count_titles(sheet.head[_comments(sheet) :]) + _comments(sheet))
    first = 0 if sif else first
    width = max(sheet.width, *(len(row.cells) for row in sheet.head[first:][:1]))
    layout = Layout(sheet.head[:first], None, sheet.head[first:], [""] * width)
    _apply(choice, layout, sheet)
    if layout.is_whole:
        layout.name = "edges" if layout.has_edges else "nodes"
    elif sif:
        layout.uses = {0: "source", 1: "relation", 2: "target"}
        layout.name, layout.dialect = "SIF edges", Dialect.SIF
    else:
        return layout, bare.recognise(layout)
    return layout, ""


def _is_doubtful(layout: Layout) -> bool:
    """`Ada,name,Ben` has a heading's word in it, but is a fact."""
    assert layout.header
    return (
        not layout.has_edges
        and not bare.is_header(layout.header, layout.sample)
        and (layout.tentative or bare.recurs(layout.header, layout.sample))
    )


def _headed(sheet: Sheet, place: int, choice: Choice) -> Layout:
    header, sample = sheet.head[place], sheet.head[place + 1 :]
    if _has_row_names(header, sample, sheet):
        header = TableRow(header.number, ("", *header.cells))
    headings = [*header.cells, *[""] * (sheet.width - len(header.cells))]
    sample = [row for row in sample if row.cells != header.cells]
    layout = Layout(sheet.head[:place], header, sample, headings)
    _apply(choice, layout, sheet)
    known.recognise(layout)
    return layout


def _has_row_names(header: TableRow, sample: Sequence[TableRow], sheet: Sheet) -> bool:
    """R numbers the rows in a first column, and gives that no place in the header."""
    counting = all(row.cell(0) == str(number) for number, row in enumerate(sample, start=1))
    longer = bool(sample) and all(len(row.cells) == len(header.cells) + 1 for row in sample)
    return counting and longer and bool(sheet.separator) and bool(header.cells[0])


def _possible_headers(sheet: Sheet) -> Iterator[int]:
    """Those that stand below nothing but comments and titles, which have fewer cells."""
    comments = _comments(sheet)
    if sheet.headed or not comments:
        yield 0
    if sheet.headed:
        return
    yield from [comments - 1, comments] if comments else []
    rows = sheet.head[comments : comments + MOST_TITLES + 1]
    for place, row in enumerate(rows[1:], start=1):
        if all(title.filled < row.filled for title in rows[:place]):
            yield comments + place


def _first_of_table(sheet: Sheet) -> int:
    """The place of the header, if there is one: the first row that is as full as is usual."""
    if sheet.headed:
        return 0
    comments = _comments(sheet)
    rows = sheet.head[comments:]
    usual = sorted(row.filled for row in rows)[len(rows) // 2]
    full = (place for place, row in enumerate(rows[: MOST_TITLES + 1]) if row.filled >= usual)
    return comments + max(next(full, 0), count_titles(rows))


def _comments(sheet: Sheet) -> int:
    """The lines that a program puts on top. A table of hashtags has none."""
    starts = (row.cells[0].partition(" ")[0] for row in sheet.head[:_MOST_COMMENTS])
    return next((at for at, start in enumerate(starts) if start not in ("#", "##", "%")), 0)


def _apply(choice: Choice, layout: Layout, sheet: Sheet) -> None:
    header = layout.header or TableRow(0, ())
    for use, value in sorted(choice, key=lambda pair: pair[0] in CONSTANTS):
        at = None if use in SETTINGS else _place(value, header, len(layout.headings))
        if at is None or (use in CONSTANTS and at in layout.uses):
            layout.constants[use] = value
        elif layout.uses.setdefault(at, use) != use and {use, layout.uses[at]} != {"id", "name"}:
            problem = f"the column '{value}' cannot be both {layout.uses[at]} and {use}"
            raise sheet.error(problem, "Give it one use.")
        elif use == "id":
            layout.uses[at] = use
    layout.chosen = _leads(choice)


def _place(name: str, header: TableRow, width: int) -> int | None:
    """By its heading, as exactly as possible; or else by its number."""
    for form in (str, fold, key, lambda text: key(text.partition(":")[0] or text)):
        forms = [form(cell) for cell in header.cells]
        if form(name) and form(name) in forms:
            return forms.index(form(name))
    numbered = name.isascii() and name.isdecimal() and len(name) < 6
    return int(name) - 1 if numbered and 0 < int(name) <= max(width, len(header.cells)) else None


def _headings(choice: Choice) -> list[str]:
    """The values that must name a column."""
    return [value for use, value in choice if use not in (*CONSTANTS, *SETTINGS)]


def _leads(choice: Choice) -> bool:
    return any(use in ("source", "target", "id") for use, _ in choice)


def _suits(choice: Choice, of_edges: bool) -> bool:
    return all(use in _OF_EITHER or (use in OF_NODES) != of_edges for use, _ in choice)


def _fits(choice: Choice, sheet: Sheet, plain: Layout, alone: bool) -> bool:
    table, headings = dict(choice).get("table"), _headings(choice)
    if table and not _is_called(sheet, table):
        return False
    if headings and all(map(str.isdecimal, headings)):
        # Every table has a first column, so numbers are for those that need them.
        needed = table or alone or not (plain.is_whole and plain.header)
        return bool(needed) and all(
            _place(h, TableRow(0, ()), sheet.width) is not None for h in headings
        )
    rows = [sheet.head[place] for place in _possible_headers(sheet)]
    return any(all(_place(h, row, sheet.width) is not None for h in headings) for row in rows)


def _is_called(sheet: Sheet, name: str) -> bool:
    return fold(name) in map(fold, (sheet.title, sheet.document, sheet.sheet, sheet.name))
