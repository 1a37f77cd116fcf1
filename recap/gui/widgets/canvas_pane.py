"""The canvas with its details box, its menus, and added neighbours."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from math import isfinite
from typing import Any

import msgspec
from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from recap.api.graph import Graph
from recap.api.session import Options
from recap.case.clipping import Part
from recap.export.diagram import Diagram, Layout, Link, Node
from recap.export.diagram.model import edges_of
from recap.export.fact_forms import evidence_lines, with_remark
from recap.export.on_screen import OnScreen
from recap.export.report import report_type
from recap.gui.canvas import GraphCanvas
from recap.gui.desk import Offers
from recap.gui.shell import Shell
from recap.gui.state.additions import Additions, news_of
from recap.gui.state.connection import has_page, short_name
from recap.gui.state.edits import Edits
from recap.gui.state.job import Job
from recap.gui.state.notices import error_text, told
from recap.gui.widgets.basics import Actions, copy_text, open_page, pop_up
from recap.gui.widgets.details import Card, Details, Group
from recap.gui.widgets.inspector import Inspector
from recap.gui.worker import Worker
from recap.model.answer import Answer
from recap.model.entities import Neighbourhood
from recap.model.facts import Edge, Fact
from recap.model.text import counted, listed, readable
from recap.wording.aspects import Aspect


class _State(msgspec.Struct):
    layout: Layout = "layered"
    positions: dict[str, tuple[float, float]] = {}
    pinned: list[str] = []
    added: Additions = msgspec.field(default_factory=Additions)


class CanvasPane(QWidget):
    """`details` floats over `canvas` after a click. With `floating=False`, place it yourself.

    `node_actions(id)` and `link_actions(link)` may be replaced to add to the menus and the box,
    and `graphs_of(edge)` to name the graphs of a union that hold a fact. `answer` has the facts,
    `options` say which others count, and `edits` gets what the user does, for Undo.
    """

    edited = Signal()
    """The user has done work that is worth saving."""
    recorded = Signal()
    """`edits` has grown."""

    def __init__(self, shell: Shell, *, floating: bool = True) -> None:
        super().__init__()
        self.canvas = canvas = GraphCanvas()
        canvas.shared_markers = lambda: shell.connection.markers
        self.details = Details()
        self.node_actions: Callable[[str], Actions] = lambda _: {}
        self.link_actions: Callable[[Link], Actions] = lambda _: {}
        self.graphs_of: Callable[[Edge], Sequence[str]] = lambda _: ()
        self.graphs: Sequence[str] = ()
        self.answer: Answer | None = None
        self.options, self.edits = Options(), Edits()
        self._with_triples = False
        self._shell = shell
        self._own = Diagram((), ())
        self._added = Additions()
        self._before = _State()
        self._guests: Sequence[Card] = ()
        self._selected: str | Link | None = None
        self._inspector, self._expanding = Inspector(shell, self), Worker(self)
        self._floating = floating
        whole = QVBoxLayout(self)
        whole.setContentsMargins(0, 0, 0, 0)
        whole.addWidget(canvas)
        if floating:
            self.details.setParent(self)
            self.details.hide()
        canvas.node_clicked.connect(self._select)
        canvas.link_clicked.connect(self._select)
        canvas.background_clicked.connect(lambda: self._select(None))
        canvas.node_activated.connect(self.expand)
        canvas.node_menu_requested.connect(lambda id_, at: pop_up(self, self._node_menu(id_), at))
        canvas.link_menu_requested.connect(lambda link, at: pop_up(self, self._link_menu(link), at))
        canvas.background_menu_requested.connect(lambda at: pop_up(self, self._plain_menu(), at))
        canvas.arrangement_changed.connect(self._arranged)
        self._inspector.learnt.connect(self._tell)

    def set_diagram(self, diagram: Diagram, keep_positions: bool = False) -> None:
        """`keep_positions` is for another view of the same answer."""
        if not keep_positions:
            self._added, self._selected = Additions(), None
            self.edits.forget(self)
            self._expanding.drop()
        self._own = diagram
        shown = self._added.onto(diagram)
        if keep_positions and shown == self.canvas.diagram():
            return
        self.canvas.set_diagram(shown, keep_positions)
        self._before = self._state()
        still = self._selected in shown.links or self._selected in self._nodes()
        self._select(self._selected if still else None)

    def show_cards(self, cards: Sequence[Card]) -> None:
        """Puts these in the details box until the next click on the canvas. None restores it."""
        if cards or self._guests:
            self._guests = cards
            self._tell()

    def added_entities(self) -> set[str]:
        return self._nodes().keys() - {node.id for node in self._own.nodes}

    def rearrange(self) -> None:
        """Arranges all but pinned entities anew. Unlike the user's arranging, it is no edit."""
        with QSignalBlocker(self.canvas):
            self.canvas.set_layout(self.canvas.layout_name())
        self._before = self._state()

    def state(self) -> dict[str, Any]:
        return dict(msgspec.to_builtins(self._state()))

    def restore(self, saved: object) -> None:
        """After `set_diagram`. A damaged state leaves the picture as it is."""
        with suppress(msgspec.ValidationError):
            self._put(msgspec.convert(saved, _State))

    def on_screen(self, part: str = "") -> OnScreen:
        """For exports."""
        added, nodes = self._added, self._nodes()
        warnings = (text for entity in nodes for text in added.warnings.get(entity, ()))
        return OnScreen(
            self.canvas.diagram() if nodes else None,
            self.canvas.markers(),
            part,
            added.labels,
            added.ledger,
            tuple(dict.fromkeys(warnings)),
        )

    def expand(self, entity: str, predicates: Sequence[str] = ()) -> None:
        nodes, options = self._nodes(), self._counting()
        if entity not in nodes or nodes[entity].variable:  # It may have left under an open menu.
            return
        self._shell.said.emit(f"Reading the neighbours of {nodes[entity].label}…")
        shown = [node.id for node in nodes.values() if not node.variable]

        def read(graph: Graph, job: Job) -> Neighbourhood:
            job.facts = options
            around = graph.expand(entity, shown, predicates=predicates, **job.options)
            around.ledger.read(around.edges)
            return around

        self._expanding.start(
            self._shell.on_graph(read),
            partial(self._grow, bool(predicates)),
            lambda error: self._shell.said.emit(f"No neighbours were read. {error_text(error)}"),
        )

    def board_offers(self) -> Offers:
        """What is selected, and then the answer with the neighbours that were added."""
        if self.answer is None or not report_type(self.answer.kind):
            return {}
        answer, shown = self._added.joined_to(self.answer), self.canvas.diagram()
        added = {edge for edges in self._added.edges.values() for edge in edges}
        whole = Part(beside=[edge for edge in edges_of(shown) if edge in added])
        offers: Offers = {}
        if self._selected and (part := self._part_of(self._selected)):
            offers[f"The selected {'link' if part.edges else 'entity'}"] = answer, part
        return offers | {"The whole answer": (answer, whole)}

    def _part_of(self, item: str | Link) -> Part | None:
        """A variable is no entity, and its links are no facts."""
        if self.answer is None or not report_type(self.answer.kind):
            return None
        if isinstance(item, str):
            return None if self._nodes()[item].variable else Part(entities=[item])
        edges = list(edges_of(Diagram(self.canvas.diagram().nodes, (item,))))
        return Part(edges=edges) if edges and not item.dropped else None

    def _for_board(self, item: str | Link) -> Actions:
        answer, part = self.answer, self._part_of(item)
        if answer is None or part is None:
            return {}
        return {"Add to board": lambda: self._shell.desk.keep(self._added.joined_to(answer), part)}

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._float()

    def _float(self) -> None:
        """Away from what was clicked, so that a double click still reaches it."""
        if not self._floating:
            return
        item = self._selected
        if not (item and self.details.cards):
            self.details.hide()
            return
        ids = (item.source, item.target) if isinstance(item, Link) else (item,)
        at = self.canvas.point_of(*ids)
        self.details.float_in(self.rect().adjusted(8, 8, -8, -36), at.x() > self.width() / 2)

    def _counting(self) -> Options:
        if self.answer is None:
            return self.options
        scope, ignored = self.answer.scope, self.answer.narrowing.ignore
        own = Options(during=scope.during, dated_only=scope.dated_only, ignore=ignored)
        return self.options | own

    def _state(self) -> _State:
        places = {id_: (x, y) for id_, (x, y) in self.canvas.positions().items()}
        return _State(self.canvas.layout_name(), places, sorted(self.canvas.pinned()), self._added)

    def _put(self, state: _State) -> None:
        places = {i: p for i, p in state.positions.items() if all(map(isfinite, p))}
        self._added = state.added
        with QSignalBlocker(self.canvas):
            if state.layout != self.canvas.layout_name():
                self.canvas.set_layout(state.layout)
        self.set_diagram(self._own, keep_positions=True)
        self.canvas.set_positions(places, state.pinned)
        self._before = self._state()

    def _record(self, before: _State) -> None:
        after = self._before = self._state()

        def go(step: int) -> None:
            self._put(before if step < 0 else after)
            self.edited.emit()

        if after != before:
            self.edits.add(self, go)
            if before.pinned or after.pinned or before.added != after.added:
                self.edited.emit()
            self.recorded.emit()

    def _arranged(self) -> None:
        self._record(self._before)

    def _change_additions(self, added: Additions) -> None:
        before, self._added = self._state(), added
        self.set_diagram(self._own, keep_positions=True)
        self._record(before)

    def _grow(self, chosen: bool, around: Neighbourhood) -> None:
        shown = self.canvas.diagram()
        added = self._added.plus(around, shown)
        if added.onto(self._own) != shown:
            self._change_additions(added)
        news = news_of(around, shown, self.canvas.diagram(), chosen)
        self._shell.said.emit(f"{news} {told(around)}")

    def _collapse(self, entity: str) -> None:
        self._change_additions(self._added.without(entity))

    def _nodes(self) -> dict[str, Node]:
        return {node.id: node for node in self.canvas.diagram().nodes}

    def _select(self, item: str | Link | None) -> None:
        self._selected, self._guests = item, ()
        self._tell()
        connection = self._shell.connection
        # Reopened work is read offline: its source is not contacted behind the user's back.
        if connection.wanted and tuple(self.graphs) in ((), connection.names):
            subjects = [node.id for node in self._subjects()]
            self._inspector.read(subjects, self._counting(), facts=item is not None)

    def _subjects(self) -> list[Node]:
        nodes = [node for node in self.canvas.diagram().nodes if not node.variable]
        if self._selected:
            return [node for node in nodes if node.id == self._selected]
        return [node for node in nodes if node.end and not self._floating]

    def _tell(self, problem: str = "") -> None:
        if self._guests:
            self.details.show_cards(self._guests)
        elif isinstance(self._selected, Link):
            self.details.show_cards([self._link_card(self._selected)])
        else:
            cards = [self._node_card(node) for node in self._subjects()]
            hint = (
                "Click an entity or a link for its facts." if cards and not self._selected else ""
            )
            self.details.show_cards(cards, problem or hint)
        self._float()

    def _node_card(self, node: Node) -> Card:
        known = self._inspector.known.get(node.id)
        about = known.about if known else None
        degree = counted(about.degree, "neighbour") if about and about.degree is not None else ""
        subtitle = " · ".join(
            filter(None, (node.kind or (about.about.type if about else ""), degree))
        )
        text = about.about.description if about else ""
        if not self._selected:
            return Card(node.label, subtitle, text)
        actions = self._entity_actions(node)
        if known and known.aspects is not None:
            said = {node.label, text}
            groups = [
                self._group(node, a) for a in known.aspects if a.predicates or {*a.lines} - said
            ]
            footnote = f"{known.warning} {self._source()}".strip()
            return Card(node.label, subtitle, text, (), footnote, actions, groups)
        links = [k for k in self.canvas.diagram().links if node.id in (k.source, k.target)]
        facts = [fact for link in links for fact, _ in self._facts(link)]
        footnote = f"These are the links drawn. {self._source()}".strip()
        return Card(node.label, subtitle, text, facts, footnote, actions)

    def _group(self, node: Node, aspect: Aspect) -> Group:
        draw = partial(self.expand, node.id, aspect.predicates) if aspect.predicates else None
        return Group(aspect.heading, aspect.lines, aspect.total, draw)

    def _link_card(self, link: Link) -> Card:
        nodes = self._nodes()
        title = f"{nodes[link.source].label} and {nodes[link.target].label}"
        subtitle = counted(len(link.facts), "fact")
        lines, actions, has_triples = [], self._link_menu(link), False
        for line, edge in self._facts(link):
            lines.append(line)
            if facts := self._backing(link, edge):
                told = evidence_lines(facts, self._name, triples=self._with_triples)
                lines += [f" {each}" for each in told]
                has_triples |= any(each.triple for fact in facts[:1] for each in fact.evidence)
        if has_triples:
            verb = "Hide" if self._with_triples else "Show"
            actions[f"{verb} stored triples"] = self._turn_triples
        return Card(title, subtitle, "", lines, self._source(), actions)

    def _backing(self, link: Link, edge: Edge) -> Sequence[Fact]:
        """A link of a query has no facts."""
        nodes = self._nodes()
        if nodes[link.source].variable or nodes[link.target].variable:
            return ()
        added = [fact for fact in self._added.facts if fact.edge == edge]
        return added or (self.answer.ledger.of(edge) if self.answer else ())

    def _name(self, iri: str) -> str:
        name = self._added.labels.get(iri)
        return name or (self.answer.label(iri) if self.answer else readable(iri))

    def _turn_triples(self) -> None:
        self._with_triples = not self._with_triples
        self._tell()

    def _source(self) -> str:
        return f"Source: {listed([short_name(g) for g in self.graphs])}" if self.graphs else ""

    def _facts(self, link: Link) -> list[tuple[str, Edge]]:
        nodes, lines = self._nodes(), []
        for fact in link.facts:
            start, end = (link.source, link.target) if fact.forward else (link.target, link.source)
            held = self.graphs_of(edge := Edge(start, fact.predicate, end))
            where = f" (in {listed(held)})" if held else ""
            line = f"{nodes[start].label} → {fact.label} → {nodes[end].label}"
            lines.append((with_remark(line, fact.remark) + where, edge))
        return lines

    def _entity_actions(self, node: Node) -> Actions:
        actions: Actions = {"Add neighbours": partial(self.expand, node.id)}
        if node.id in self._added.edges:
            actions["Remove neighbours"] = partial(self._collapse, node.id)
        if has_page(node.id):
            actions["Open web page"] = partial(open_page, node.id)
        for place, text in enumerate(("Ask from here", "Ask to here")):
            actions[text] = partial(self._shell.end_chosen.emit, place, node.id, node.label)
        return actions | self._for_board(node.id) | self.node_actions(node.id)

    def _node_menu(self, id_: str) -> Actions:
        node, pinned = self._nodes()[id_], id_ in self.canvas.pinned()
        pin: Actions = {"Unpin" if pinned else "Pin": partial(self.canvas.pin, id_, not pinned)}
        if node.variable:
            return self.node_actions(id_) | pin
        return self._entity_actions(node) | pin | {"Copy IRI": partial(copy_text, id_)}

    def _link_menu(self, link: Link) -> Actions:
        pages: Actions = {
            f"Open the page of “{fact.label}”": partial(open_page, fact.predicate)
            for fact in link.facts[:4]
            if has_page(fact.predicate)
        }
        return self._for_board(link) | self.link_actions(link) | pages

    def _plain_menu(self) -> Actions:
        return {
            "Fit to view": self.canvas.fit,
            "Arrange in layers": partial(self.canvas.set_layout, "layered"),
            "Arrange by force": partial(self.canvas.set_layout, "force"),
        }
