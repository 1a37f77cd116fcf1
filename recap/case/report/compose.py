"""What a report says, and in which order."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import replace

import msgspec

from recap.case import picture
from recap.case.board import Board, Finding, ends_of
from recap.case.file import Contents
from recap.case.questions import Question
from recap.case.report import record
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
    Span,
    body,
    small,
    written,
)
from recap.case.report.pictures import fitted, upright
from recap.case.report.sources import Sources
from recap.export.diagram import Diagram, Positions, arrange
from recap.export.diagram.colours import markers_of
from recap.export.diagram.wording import Measure, estimate
from recap.model.text import counted, listed

UNTITLED = "Investigation report"
_READ_AT_A_GLANCE = 14
"""Entities. If the board has more, each finding gets a picture of its own."""
_MOST_IN_A_FINDING = 25
_MOST_LEGIBLE = 60
_MOST_DOCUMENTS = 4


def compose(contents: Contents, today: datetime.date, measure: Measure = estimate) -> Document:
    """`measure` gives the width of a text in a picture."""
    title, day = contents.title.strip() or UNTITLED, record.day_of(today.isoformat())
    return Document(
        title, list(_Composer(contents, measure).blocks(title, day)), f"Made by RECAP on {day}"
    )


class _Composer:
    def __init__(self, contents: Contents, measure: Measure) -> None:
        self._measure = measure
        self._contents, self._board = contents, contents.board
        self._sources = Sources(contents.board)
        self._whole = picture.diagram(_at_any_time(contents.board))
        self._markers = dict(markers_of(self._whole, None))
        self._questions = {question.number: question for question in contents.questions}

    def blocks(self, title: str, day: str) -> Iterator[Block]:
        contents, board, sources = self._contents, self._board, self._sources
        yield Heading(1, Line([Span(title)], written=True))
        yield small(" · ".join([day, *self._extent()]))
        yield from written(contents.summary)
        yield from record.cautions(contents, sources.gone)
        if board.entities:
            yield self._overview()
        if board.findings:
            yield Heading(2, body("Findings"))
        elif not board:
            yield body("Nothing has been put on the board of this case.")
        for place, finding in enumerate(board.findings, 1):
            yield from self._finding(place, finding)
        if notes := [*self._entity_notes(), *self._link_notes()]:
            yield Heading(2, body("Notes"))
            yield Grid({"On": 0.36, "Note": 0.64}, notes)
        if others := sources.uncited():
            yield Heading(2, body("Other facts" if board.findings else "Facts"))
            yield Bullets(others)
        yield from record.changes(contents.changes)
        if len(sources):
            yield Heading(2, body("Sources"))
            yield from sources.blocks()
        yield from record.questions(contents.questions)

    def _extent(self) -> Iterator[str]:
        board, documents = self._board, self._sources.documents()
        if board.findings:
            yield counted(len(board.findings), "finding")
        if board.entities:
            yield counted(len(board.entities), "entity", "entities")
        if documents:
            few = len(documents) <= _MOST_DOCUMENTS
            where = listed(documents) if few else counted(len(documents), "source")
            yield f"{counted(len(self._sources), 'fact')} from {where}"

    def _overview(self) -> Figure:
        drawn, placed = picture.diagram(self._board), picture.positions(self._board)
        said = [drawn.caption]
        if len(drawn.nodes) > _MOST_LEGIBLE:
            said.append("The picture is large, so some of its labels may be left out.")
        if drawn.caption:
            said.append("The text of this report is not narrowed to that period.")
        own = arrange(drawn, "force", placed)
        arranged = any(entity.pinned for entity in self._board.entities.values())
        arrangements = [own] if arranged else [own, upright(own)]
        if not placed and drawn.chains and len(drawn.nodes) <= _MOST_LEGIBLE:
            arrangements.append(arrange(drawn))
        return self._figure(replace(drawn, caption=""), arrangements, " ".join(filter(None, said)))

    def _figure(self, drawn: Diagram, arrangements: Sequence[Positions], caption: str) -> Figure:
        return Figure(fitted(drawn, arrangements, self._markers, self._measure), small(caption))

    def _finding(self, place: int, finding: Finding) -> Iterator[Block]:
        yield Heading(3, body(f"{place}. {finding.title}"), f"finding-{place}")
        if question := self._questions.get(finding.question):
            yield from _origin(question, finding)
        cite = self._sources.cite
        lines = [body(each.sentence, *cite(each.edges)) for each in finding.statements]
        yield from lines if len(lines) < 2 else [Bullets(lines)]
        if finding.omitted:
            yield small(Span(finding.omitted, "warning"))
        if finding.note.strip():
            yield Aside("note", written(finding.note))
        if len(self._whole.nodes) > _READ_AT_A_GLANCE and (own := self._diagram_of(finding)):
            yield self._figure(own, [arrange(own)], "")

    def _diagram_of(self, finding: Finding) -> Diagram | None:
        """Unless it would be a single link, or too large to add anything."""
        pairs = {ends_of(*edge[::2]) for each in finding.statements for edge in each.edges}
        entities = {end for pair in pairs for end in pair}
        if not 2 < len(entities) <= _MOST_IN_A_FINDING or len(entities) == len(self._whole.nodes):
            return None
        chains = tuple(dict.fromkeys(each.chain for each in finding.statements if each.chain))
        ends = dict.fromkeys(chain[end] for end in (0, -1) for chain in chains)
        by_id = {node.id: node for node in self._whole.nodes if node.id in entities}
        return Diagram(
            tuple(replace(by_id[i], end=i in ends) for i in {**ends, **by_id} if i in by_id),
            tuple(link for link in self._whole.links if ends_of(link.source, link.target) in pairs),
            chains,
        )

    def _entity_notes(self) -> Iterator[Row]:
        for each in sorted(self._board.entities.values(), key=lambda each: each.label.casefold()):
            if said := _noted(each.note, each.tags):
                name = body(Span(each.label, "strong"))
                yield Row([[name, *[small(each.kind)] * bool(each.kind)], said])

    def _link_notes(self) -> Iterator[Row]:
        for each in self._board.link_notes:
            edges = [kept.edge for kept in self._board.links.get(each.ends, ())]
            if edges and (said := _noted(each.note, each.tags)):
                link = body(self._sources.sentence(edges), *self._sources.cite(edges))
                yield Row([[link], said])


def _at_any_time(board: Board) -> Board:
    return msgspec.structs.replace(board, during="") if board.during else board


def _origin(question: Question, finding: Finding) -> Iterator[Line]:
    title = "" if question.title == finding.title else f": {question.title}"
    when = f", asked on {record.day_of(question.date)}" if question.date else ""
    partial = "" if question.complete else Span(" Its answer was partial.", "warning")
    conditions = "".join(f" {text}" for text in (question.conditions, question.unread) if text)
    yield small(record.reference(question), f"{title}{when}.", conditions, partial)


def _noted(note: str, tags: Sequence[str]) -> list[Line]:
    return written(note) + [small(f"Tags: {', '.join(tags)}")] * bool(tags)
