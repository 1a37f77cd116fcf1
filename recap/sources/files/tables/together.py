"""The tables of one graph, read together: one may hold another's header, or name its ids."""

import re
from collections.abc import Sequence
from pathlib import PurePosixPath

from recap.model.text import listed, printable
from recap.remedies import Part as Words
from recap.remedies import Remedy
from recap.run import Run
from recap.sources.column_choices import TableOptions, UnclearLayoutError, written
from recap.sources.files.documents import Document
from recap.sources.files.tables import bare, keys, kgtk, numbered, unclear
from recap.sources.files.tables.finding import Found, find_layouts, misfit, under
from recap.sources.files.tables.layout import Dialect, Layout
from recap.sources.files.tables.reading import SheetReader
from recap.sources.files.tables.sheets import Sheet, TextSheet, WorkbookSheet
from recap.sources.property_graph import PropertyGraph, iris
from recap.sources.property_graph.headings import find, key
from recap.sources.reports import DocumentReport
from recap.sources.workbooks import MAGIC, worksheets
from recap.vocabulary import Vocabulary

_HEADER_FILE = re.compile(r"(?i)[-_. ]*headers?[-_. ]*")
_NAMES_FILE = re.compile(r"(?i)name|label|entit|node|text|dict|map|relation|2id|id2")
_DESCRIBING_FILE = re.compile(r"(?i)descr|textlong|abstract|definition")
_FIRST_EDGES = 200
_FIRST_NODES = 50_000
"""More of these, since the first edges may name any of them."""


class Tables:
    """`gaps` and `passed_over` tell of those that could not be read, once the others have been."""

    def __init__(self, options: TableOptions, run: Run) -> None:
        self.sheets: list[Sheet] = []
        self.gaps: list[Sequence[Words]] = []
        self.passed_over: list[DocumentReport] = []
        self.found: list[Found] = []
        self.unclear: list[Found] = []
        """Those that the user has to say something about."""
        self.first_rows_only = False
        self._options, self._run = options, run
        self._kgtk: list[kgtk.Rows] = []

    def add(self, sheet: Sheet) -> None:
        if sheet.head:
            self.sheets.append(sheet)

    def add_document(self, document: Document, head: bytes, *, optional: bool = False) -> bool:
        """Delimited text or a workbook; false if it is empty. An `optional` one may be no graph."""
        sheets: list[Sheet] = []
        if head.startswith(MAGIC):
            every = worksheets(b"".join(document.chunks()), document.name, document.limits)
            visible = [sheet for sheet in every if sheet.visible]
            sheets += [WorkbookSheet(document, sheet, len(visible) == 1) for sheet in visible]
            for title in (printable(each.title) for each in every if not each.visible):
                self.passed_over.append(
                    DocumentReport(document.short_name, title, unread=["hidden"])
                )
        else:
            sheets.append(TextSheet(document, self._options.encoding))
        for sheet in sheets:
            sheet.optional = optional or len(sheets) > 1
            self.add(sheet)
        return any(sheet.head for sheet in sheets)

    def layouts(self) -> list[Found]:
        """As far as each table's first rows, and the headers of the others, tell them."""
        choices, alone = self._options.choices, len(self.sheets) == 1
        found = _with_header_files([find_layouts(s, choices, alone=alone) for s in self.sheets])
        for choice in choices if found else ():
            if not any(choice in each.choices for each in found):
                raise misfit(choice, found)
        return found

    def read(self, graph: PropertyGraph, vocabulary: Vocabulary, *, beside_triples: bool) -> None:
        self.found = self.layouts()
        found, waiting = [each for each in self.found if not each.skipped], []
        for sheet in (each.sheet for each in self.found if each.skipped):
            report = DocumentReport(sheet.document, sheet.sheet, unread=["skipped as asked"])
            self.passed_over.append(report)
        for each in numbered.settle(found):
            found.remove(each)
            report = DocumentReport(each.sheet.document, unread=["numbers that no link uses"])
            self.passed_over.append(report)
        keys.join(found)
        for each in found:
            if each.is_settled:
                self._read(each, graph)
            else:
                waiting.append(each)
        # Bare edges first, since they tell what a list of names is.
        waiting.sort(key=lambda e: (not e.layout.has_edges, bool(bare.may_be_names(e.layout))))
        kgtk.read(self._kgtk, vocabulary)
        unread = [each for each in waiting if not self._read_if_clear(each, graph)]
        linked = beside_triples or any(part.edge_batches for part in graph.parts)
        self.unclear = [
            each
            for each in unread
            if not (linked and each.sheet.optional) or _may_hold_links(each, graph)
        ]
        for each in sorted(unread, key=lambda each: (each.sheet.optional, -len(each.layout.used))):
            several = len(self.found) > 1
            error = unclear.refusal(
                each.sheet, each.layout, each.problem, each.suggestion, several=several
            )
            if not (linked and each.sheet.optional):
                raise error
            if each in self.unclear:
                skip = written({"table": each.sheet.title, "skip": "yes"})
                needless = Remedy("if it is not needed, use {}", "columns", skip)
                self.gaps.append(("A table was left out.", needless, *error.parts))
            report = DocumentReport(
                each.sheet.document, each.sheet.sheet, unread=["layout unclear"]
            )
            self.passed_over.append(report)
        if not linked:
            _check_not_only_names([each for each in found if each.layout.sample])

    def _read(self, found: Found, graph: PropertyGraph) -> None:
        sheet = found.sheet
        for layout in found.layouts:
            part = graph.part(sheet.format, sheet.name, sheet.document, sheet.sheet)
            part.notes += sheet.notes
            if not layout.header and not layout.chosen and not any(layout.headings):
                order = ", ".join(dict.fromkeys(use for _, use in sorted(layout.uses.items())))
                told = f"{sheet.name} has no header, so its columns were read as {order}."
                part.notes += [(told,)] * layout.name.startswith("bare")
            if self.first_rows_only:
                sheet.most_rows = _FIRST_EDGES if layout.has_edges else _FIRST_NODES
            reader = SheetReader(sheet, layout, part, self._run, whole=len(found.layouts) == 1)
            if rows := reader.read():
                self._kgtk.append(rows)

    def _read_if_clear(self, found: Found, graph: PropertyGraph) -> bool:
        layout = found.layout
        if layout.header:
            clear = _describes_known_nodes(layout, graph)
        else:
            clear = _names_known_ids(found, graph) or (
                layout.has_edges and not _is_stray(found, graph)
            )
        if clear:
            found.problem = ""
            self._read(found, graph)
        else:
            found.lists_nodes = bool(layout.header) and _starts_with_known_codes(layout, graph)
        return clear


def _known_share(cells: Sequence[str], graph: PropertyGraph) -> float:
    relations = graph.relations()
    known = graph.are_ids(cells) | [cell in relations for cell in cells] if cells else ()
    return float(sum(known)) / max(1, len(cells))


def _describes_known_nodes(layout: Layout, graph: PropertyGraph) -> bool:
    """Whether one column, and no other, lists entities that the other tables have."""
    at = layout.column("id")
    if at is None:
        at = layout.used[0]
        # `Person,Employer` may be meant as links.
        texts = {other for other in layout.used[1:] if layout.has_text(other)}
        if texts - set(find(layout.headings, ("name", "label", "type", "kind", "category"))):
            return False
    cells = layout.cells(at)
    others = [p for p in layout.used if p != at and (layout.has_text(p) or layout.has_keys(p))]
    if (
        len(set(cells)) < len(cells)
        or not _known_share(cells, graph)
        or (any(_known_share(layout.cells(other), graph) > 0.5 for other in others))
    ):
        return False
    layout.uses[at] = "id"
    return True


def _starts_with_known_codes(layout: Layout, graph: PropertyGraph) -> bool:
    first, *others = map(layout.cells, layout.used)
    codes = len(set(first)) == len(first) and all(re.search(r"\d", cell) for cell in first)
    shares = [_known_share(cells, graph) for cells in (first, *others)]
    return codes and shares[0] > 0.5 and sum(share > 0.5 for share in shares) == 1


def _are_names(layout: Layout, graph: PropertyGraph) -> bool:
    """In a table of attributes, a column has numbers, or the same value again and again."""
    repeats = (2 * len(set(own)) <= len(own) for own in map(layout.cells, (1, 2)))
    return (
        all(map(layout.has_text, (1, 2)))
        and not any(repeats)
        and _known_share(layout.cells(1), graph) < 0.5
    )


def _names_known_ids(found: Found, graph: PropertyGraph) -> bool:
    layout, hinted = found.layout, bool(_NAMES_FILE.search(found.sheet.title))
    if hinted and bare.lists_aliases(layout) and _are_names(layout, graph):
        layout.uses = dict.fromkeys(layout.used, "alias") | {0: "id", 1: "name"}
        layout.name, layout.dialect = "bare names", Dialect.ALIASES
        return bool(graph.parts)
    pair = bare.may_be_names(layout)
    if pair is None and hinted and len(layout.used) == 2:
        pair = layout.used[0], layout.used[1]
    if pair is None:
        return False
    ids, names = (_known_share(layout.cells(at), graph) for at in pair)
    if names > 0.5 or not (ids > 0.5 or (graph.parts and (ids or hinted))):
        return False
    further = {at: "description" for at in layout.used[2:3] if layout.has_text(at)}
    use = "description" if _DESCRIBING_FILE.search(found.sheet.title) else "name"
    layout.uses, layout.name = {pair[0]: "id", pair[1]: use, **further}, "bare names"
    return True


def _is_stray(found: Found, graph: PropertyGraph) -> bool:
    """Two columns of notes beside tables with headers are no edges, unless they name entities."""
    headed = any(not part.report.layout.startswith("bare") for part in graph.parts)
    return found.sheet.optional and headed and not _names_entities(found.layout, graph)


def _names_entities(layout: Layout, graph: PropertyGraph) -> bool:
    columns = filter(None, map(layout.cells, layout.used))
    return any(graph.are_known(cells).mean() >= 0.25 for cells in columns)


def _may_hold_links(found: Found, graph: PropertyGraph) -> bool:
    layout = found.layout
    return len(layout.used) > 1 and found.sheet.format != "JSON" and _names_entities(layout, graph)


def _check_not_only_names(found: Sequence[Found]) -> None:
    """Names for IRIs may go with another graph, but bare ids without links make none."""
    for each in found:
        at = each.layout.column("id")
        if at is None or each.layout.has_edges or all(map(iris.is_real, each.layout.cells(at))):
            return
    if found:
        layout, names = found[0].layout, listed([each.sheet.name for each in found])
        choice = found[0].suggestion
        raise UnclearLayoutError(
            f"{names}: entities are listed here, but no links. {unclear.headings_of(layout)}",
            "Give the table of links too.",
            *["If these rows are links, say how to read them, for example:"] * bool(choice),
            *[Remedy("\n  {}", "columns", written(choice))] * bool(choice),
        )


def _with_header_files(found: list[Found]) -> list[Found]:
    """Neo4j's import may keep a header in one file, and the rows in several others."""
    headers = [each for each in found if not each.layout.sample and each.layout.is_whole]
    last = None
    for each in found:
        if each in headers:
            last = each
            continue
        layout = each.layout
        if layout.chosen or (layout.header and layout.is_whole and not layout.tentative):
            continue
        if (header := _header_for(each, headers, last)) and header.layout.header:
            each.layouts = [under(header.layout.header, each.sheet)]
            each.sheet.title = _HEADER_FILE.sub("", header.sheet.title) or each.sheet.title
    return found


def _header_for(rows: Found, headers: Sequence[Found], last: Found | None) -> Found | None:
    """The one whose name these rows' name starts with, or else the one given just before."""

    def start(each: Found) -> str:
        return key(_HEADER_FILE.sub("", each.sheet.title))

    def folder(each: Found) -> PurePosixPath:
        return PurePosixPath(each.sheet.name).parent

    named = [each for each in headers if key(rows.sheet.title).startswith(start(each))]
    named = [each for each in named if start(each) or folder(each) == folder(rows)]
    named.sort(key=lambda each: (folder(each) == folder(rows), len(start(each))), reverse=True)
    for header in named or ([last] if last and not rows.sheet.optional else []):
        if rows.sheet.can_follow(header.sheet):
            return header
    return None
