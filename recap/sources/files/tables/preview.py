"""The first rows of a graph's tables, read as they would be in earnest."""

import os
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from recap.config import Config
from recap.errors import FileError
from recap.run import Run
from recap.sources.column_choices import Choice, TableOptions
from recap.sources.files.contents import contents_of, is_table
from recap.sources.files.loading import Loading
from recap.sources.files.storage import Bundle
from recap.sources.files.tables.finding import Found
from recap.sources.files.tables.sheets import Sheet
from recap.sources.reports import DocumentReport
from recap.vocabulary import Vocabulary

_ROWS_SHOWN = 30


@dataclass(frozen=True)
class Sample:
    """One table. Its columns are given by their places, and uses by the keys of a `Choice`."""

    graph: str
    name: str
    """As messages call it."""
    title: str
    report: DocumentReport
    called: str
    """What picks it out after `table=`."""
    headed: bool
    columns: dict[int, str]
    """As a choice names them."""
    rows: list[tuple[str, ...]]
    uses: dict[int, str]
    constants: dict[str, str]
    said: frozenset[str]
    """The keys that the user has given."""
    unclear: bool
    """It cannot be read, or passed over, until the user says how."""
    suggestion: Choice


@dataclass(frozen=True)
class Trial:
    samples: list[Sample]
    graph: Bundle | None = None
    problem: FileError | None = None
    """Why there is no graph."""
    only_tables: bool = True


def try_reading(
    graphs: Sequence[str], options: TableOptions, config: Config, vocabulary: Vocabulary, run: Run
) -> Trial:
    """Raises `FileError` only if the tables cannot even be shown."""
    loading = Loading(run, config, vocabulary, options)
    tables, parts = loading.tables, loading.graph.parts
    tables.first_rows_only = True
    homes: dict[Sheet, str] = {}
    only_tables = all(map(os.path.isabs, graphs))  # The others are profiles and endpoints.
    for graph in filter(os.path.isabs, graphs):
        contents = contents_of(Path(graph), run, config.files)
        for document in (*contents.graphs, *contents.perhaps):
            if is_table(document):
                loading.read(document, gathered=contents.gathered)
            else:
                only_tables = False
        homes = dict.fromkeys(tables.sheets, graph) | homes
    if not homes:
        return Trial([])
    bundle, problem, called = None, None, _names_for(tables.sheets)
    try:
        bundle = loading.finish(" + ".join(Path(graph).name for graph in graphs))
    except FileError as error:
        if not tables.found:
            raise
        problem = error
    reports = {part.name: part.report for part in reversed(parts)}
    samples = [
        _sample(each, homes[each.sheet], called[each.sheet], reports, each in tables.unclear)
        for each in tables.found
        if each.layout.sample
    ]
    return Trial(samples, bundle, problem, only_tables)


def _names_for(sheets: Sequence[Sheet]) -> dict[Sheet, str]:
    short = {each: each.sheet if each.title == each.sheet else each.document for each in sheets}
    counts = Counter(short.values())
    return {each: name if counts[name] == 1 else each.name for each, name in short.items()}


def _sample(
    found: Found, graph: str, called: str, reports: dict[str, DocumentReport], is_unclear: bool
) -> Sample:
    sheet, layout = found.sheet, found.layout
    report = reports.get(sheet.name) or DocumentReport(sheet.document, sheet.sheet)
    taken = {at: report.columns.get(layout.headings[at], "") for at in layout.used}
    plain = {at: "other" if use in ("qualifier", "attribute") else use for at, use in taken.items()}
    return Sample(
        graph=graph,
        name=sheet.name,
        title=sheet.title,
        report=report,
        called=called,
        headed=layout.header is not None,
        columns={at: layout.called(at) for at in layout.used},
        rows=[row.cells for row in layout.sample[:_ROWS_SHOWN]],
        uses={at: use for at, use in plain.items() if use} | layout.uses,
        constants=dict(layout.constants),
        said=frozenset(key for choice in found.choices for key, _ in choice),
        unclear=is_unclear,
        suggestion=found.suggestion,
    )
