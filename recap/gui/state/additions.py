"""Neighbours that the user has added to a picture."""

from collections import defaultdict
from dataclasses import dataclass, field

from recap.export.diagram import Diagram, diagram_of
from recap.model.entities import Neighbourhood
from recap.model.facts import Edge
from recap.model.text import readable
from recap.wording.words import Words

AT_ONCE = 8


@dataclass
class Additions:
    """Saved work stores these fields by name."""

    edges: dict[str, list[Edge]] = field(default_factory=dict)
    """By the entity that was expanded."""
    labels: dict[str, str] = field(default_factory=dict)
    kinds: dict[str, str] = field(default_factory=dict)
    remarks: list[tuple[Edge, str]] = field(default_factory=list)
    """Such as the dates of an edge."""

    def add(self, around: Neighbourhood, shown: Diagram) -> int:
        """Takes a few neighbours that are not shown yet, one of each predicate first."""
        entity, present = around.about.entity, {node.id for node in shown.nodes}
        turns: dict[str, int] = {}
        order: dict[str, int] = {}
        for edge in around.edges:
            other = edge.object if edge.subject == entity else edge.subject
            if other not in present and other not in order:
                order[other] = turns[edge.predicate] = turns.get(edge.predicate, 0) + 1
        new = set(sorted(order, key=order.__getitem__)[:AT_ONCE])
        edges = [edge for edge in around.edges if new & {edge.subject, edge.object}]
        if edges:
            self.edges.setdefault(entity, []).extend(edges)
        remark = Words.of(around).remark
        self.remarks += [(edge, text) for edge in edges if (text := remark(edge))]
        self.labels |= {iri: around.label(iri) for edge in edges for iri in edge}
        self.kinds |= {e: around.label(around.types[e]) for e in new if e in around.types}
        return len(new)

    def onto(self, diagram: Diagram) -> Diagram:
        """Neighbours of an entity that has left the picture leave with it."""
        nodes = {node.id: node for node in diagram.nodes}
        links = {frozenset((link.source, link.target)): link for link in diagram.links}
        remark = defaultdict(str, self.remarks).__getitem__
        for entity, edges in self.edges.items():
            if entity in nodes:
                more = diagram_of(
                    edges, ends=(), label=self._label, kinds=self.kinds, remark=remark
                )
                for node in more.nodes:
                    nodes.setdefault(node.id, node)
                for link in more.links:
                    links.setdefault(frozenset((link.source, link.target)), link)
        return Diagram(tuple(nodes.values()), tuple(links.values()), diagram.chains)

    def _label(self, iri: str) -> str:
        return self.labels.get(iri) or readable(iri)
