"""A board as a diagram, for the window and for reports."""

from dataclasses import replace

from msgspec import structs

from recap.case.board import Board, ends_of
from recap.case.placing import placed
from recap.export.diagram import Diagram, Layout, Node, Positions, diagram_of
from recap.model.facts import Edge
from recap.model.ledger import affirmed
from recap.model.periods import Period
from recap.model.text import counted
from recap.wording.qualifiers import when

GONE = "gone"


def diagram(board: Board) -> Diagram:
    """Narrowed to the board's period: an entity is left out if all its links are."""
    shown = narrowed(board)
    words, links = shown.words, shown.links
    edges: list[Edge] = []
    remarks = {}
    for kept in links.values():
        parallel = [each.edge for each in kept]
        for edge in words.distinct(parallel) if len(kept) > 1 else parallel:
            said = (GONE if board.kept[edge].gone else "", words.remark(edge, parallel))
            remarks[edge] = ", ".join(filter(None, said))
            edges.append(edge)
    drawn = diagram_of(edges, ends=(), label=words.label, remark=remarks.__getitem__)
    hidden = {end for ends in board.links for end in ends} - {end for ends in links for end in ends}
    # One answer names a type by its label, and another by its noun.
    spelt = {each.kind.casefold(): each.kind for each in reversed(board.entities.values())}
    nodes = tuple(
        Node(each.iri, each.label, spelt[each.kind.casefold()], each.main)
        for each in board.entities.values()
        if each.iri not in hidden
    )
    gone = {ends for ends, kept in links.items() if all(each.gone for each in kept)}
    chains = dict.fromkeys(
        statement.chain
        for finding in board.findings
        for statement in finding.statements
        if statement.chain and all(ends_of(e.subject, e.object) in links for e in statement.edges)
    )
    return Diagram(
        nodes,
        tuple(
            replace(link, dropped=True) if ends_of(link.source, link.target) in gone else link
            for link in drawn.links
        ),
        tuple(chains),
        caption(board, len(board.links) - len(links)),
    )


def positions(board: Board, layout: Layout | None = None) -> Positions:
    """A place for every entity. With a `layout`, all but the pinned ones are arranged anew."""
    fixed = {
        iri: each.position
        for iri, each in board.entities.items()
        if each.position and (each.pinned or not layout)
    }
    if len(fixed) == len(board.entities):
        return fixed
    return placed(diagram(structs.replace(board, during="")), fixed, layout)


def narrowed(board: Board) -> Board:
    """With only the facts that may have held in its period, as one with no date may have."""
    if not board.during:
        return board
    period, edges = Period.parse(board.during), []
    for each in board.edges:
        facts = tuple(fact for fact in each.facts if fact.period.may_overlap(period))
        if affirmed(facts):
            edges.append(structs.replace(each, facts=facts))
    return structs.replace(board, edges=tuple(edges))


def caption(board: Board, hidden: int) -> str:
    if not board.during:
        return ""
    period = when(Period.parse(board.during), since=False)
    return (
        f"Only facts that held at some time {period} are shown, and those with no date. "
        f"That hides {counted(hidden, 'link')}."
    )
