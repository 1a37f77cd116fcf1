"""An answer together with its picture as someone has arranged and extended it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Any

from recap.export.diagram.model import Diagram, edges_of
from recap.export.diagram.page import Page
from recap.export.fact_forms import link_text
from recap.export.report import Cell, Item, Report, Section, Table
from recap.model.facts import Edge, Triple
from recap.model.ledger import StoredLedger
from recap.model.text import counted
from recap.remedies import Voice


@dataclass(frozen=True)
class OnScreen:
    diagram: Diagram | None = None
    markers: Mapping[str, int] = field(default_factory=dict)
    part: str = ""
    """The picture's caption while it shows one part of the answer instead of the whole."""
    labels: Mapping[str, str] = field(default_factory=dict)
    ledger: StoredLedger = field(default_factory=StoredLedger)
    """With `labels`, for the links that the answer does not hold."""
    warnings: tuple[str, ...] = ()
    """What could not be read when those were added."""


class ScreenReport(Report[Any]):
    """`report`, with the picture on the screen and the facts that only the picture has."""

    def __init__(self, report: Report[Any], screen: OnScreen, voice: Voice) -> None:
        answer = report.answer
        extended = replace(
            answer,
            labels={**screen.labels, **answer.labels},
            ledger=answer.ledger.extended(screen.ledger),
        )
        super().__init__(extended, voice, report.wants_evidence)
        self._report, self._screen = report, screen
        self.markers = screen.markers
        own = {*report.edges().values(), *edges_of(report.diagram())}
        self._added = [edge for edge in edges_of(self.diagram()) if edge not in own]

    def title(self) -> str:
        return self._report.title()

    def conditions(self) -> str:
        return self._report.conditions()

    def sections(self) -> Iterator[Section]:
        yield from self._report.sections()
        if self._added:
            items = [Item(self._text(edge)) for edge in self._added]
            yield Section("Added to the picture", " ".join(self._screen.warnings), items)

    def data(self) -> dict[str, Any]:
        return self._report.data() | ({"added": self._added} if self._added else {})

    def table(self) -> Table:
        """An added link has a row of its own, and is told in a last column."""
        table = self._report.table()
        if not self._added:
            return table
        blank = [None] * len(table.columns)
        rows: Iterator[Sequence[Cell]] = chain(
            ([*row, None] for row in table.rows), ([*blank, self._text(e)] for e in self._added)
        )
        edges = None if table.edges is None else chain(table.edges, ([e] for e in self._added))
        return Table([*table.columns, "added"], rows, edges)

    def other_tables(self) -> dict[str, Table]:
        return self._report.other_tables()

    def facts(self) -> Iterator[Triple]:
        return chain(self._report.facts(), (Triple(*edge) for edge in self._added))

    def edges(self) -> Mapping[Edge, Edge]:
        return {**self._report.edges(), **{edge: edge for edge in self._added}}

    def diagram(self) -> Diagram:
        return self._screen.diagram or self._report.diagram()

    def chart(self, caption: str = "") -> Page | None:
        return self._report.chart(caption)

    def omitted(self) -> str:
        added = f"It has {counted(len(self._added), 'fact')} beyond the answer."
        said = [self._screen.part or self._report.omitted(), added if self._added else ""]
        return " ".join(filter(None, [*said, *self._screen.warnings]))

    def _text(self, edge: Edge) -> str:
        answer = self.answer
        return link_text(edge, answer.ledger.of(edge), answer.label, answer.scope)
