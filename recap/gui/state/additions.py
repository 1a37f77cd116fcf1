"""Neighbours that the user has added to a picture."""

from collections import defaultdict
from dataclasses import dataclass, field, replace

from recap.export.diagram import Diagram, diagram_of
from recap.export.diagram.model import edges_of, merged
from recap.model.answer import Answer
from recap.model.entities import Neighbourhood
from recap.model.facts import Edge, Fact
from recap.model.ledger import StoredLedger
from recap.model.text import counted, listed, readable
from recap.wording.words import Words


@dataclass(frozen=True)
class Additions:
    """Saved work stores these fields by name."""

    edges: dict[str, list[Edge]] = field(default_factory=dict)
    """By the entity that was expanded."""
    labels: dict[str, str] = field(default_factory=dict)
    kinds: dict[str, str] = field(default_factory=dict)
    remarks: list[tuple[Edge, str]] = field(default_factory=list)
    """Such as the dates of an edge."""
    neighbours: dict[str, list[str]] = field(default_factory=dict)
    """Those that each entity brought. Where that is missing, it brought all on its edges."""
    facts: list[Fact] = field(default_factory=list)
    warnings: dict[str, list[str]] = field(default_factory=dict)
    """By entity: why its links may not be all."""

    @property
    def ledger(self) -> StoredLedger:
        return StoredLedger(facts=self.facts, labels=self.labels)

    def plus(self, around: Neighbourhood, shown: Diagram) -> "Additions":
        entity, words = around.about.entity, Words.of(around)
        drawn = set(edges_of(shown))
        told = set(map(words.same_fact, drawn))
        edges = [e for e in words.distinct(around.edges) if words.same_fact(e) not in told]
        edges += [edge for edge in around.edges if edge in drawn]  # A filter may take them away.
        fresh = set(edges).difference(fact.edge for fact in self.facts)
        facts = [fact for edge in edges if edge in fresh for fact in around.ledger.of(edge)]
        named = {*(iri for edge in edges for iri in edge), *around.ledger.terms(edges)}
        typed = around.types.keys() & around.added
        return Additions(
            self.edges | {entity: list(dict.fromkeys([*self.edges.get(entity, ()), *edges]))},
            self.labels | {iri: around.label(iri) for iri in sorted(named)},
            self.kinds | {each: words.kind_name(around.types[each]) for each in sorted(typed)},
            self.remarks + [(e, text) for e in edges if (text := words.remark(e, around.edges))],
            self.neighbours | {entity: [*self._brought_by(entity), *around.added]},
            self.facts + facts,
            self.warnings | {entity: [gap.message for gap in around.completeness.gaps]},
        )

    def without(self, entity: str) -> "Additions":
        return replace(
            self,
            edges={each: edges for each, edges in self.edges.items() if each != entity},
            neighbours=self.neighbours | {entity: []},
            warnings=self.warnings | {entity: []},
        )

    def joined_to(self, answer: Answer) -> Answer:
        """`answer`, knowing the names, types and facts of these too."""
        if not self.edges:
            return answer
        # Only the names of their types are known, so each name stands for its type.
        labels = {kind: kind for kind in self.kinds.values()} | self.labels | answer.labels
        glossary = replace(answer.glossary, kinds=self.kinds | answer.glossary.kinds)
        ledger = answer.ledger.extended(self.ledger)
        return replace(answer, labels=labels, glossary=glossary, ledger=ledger)

    def onto(self, diagram: Diagram) -> Diagram:
        """Neighbours of an entity that has left the picture leave with it."""
        present = {node.id for node in diagram.nodes}
        expanded: list[str] = []
        while reached := [e for e in self.edges if e in present and e not in expanded]:
            expanded += reached
            present.update(*map(self._brought_by, reached))
        edges = [e for each in expanded for e in self.edges[each] if present.issuperset(e[::2])]
        remark = defaultdict(str, self.remarks).__getitem__
        more = diagram_of(edges, ends=(), label=self._label, kinds=self.kinds, remark=remark)
        return merged(diagram, more) if edges else diagram

    def _brought_by(self, entity: str) -> list[str]:
        on_edges = [end for edge in self.edges.get(entity, ()) for end in edge[::2]]
        return self.neighbours.get(entity, on_edges)

    def _label(self, iri: str) -> str:
        return self.labels.get(iri) or readable(iri)


def news_of(around: Neighbourhood, before: Diagram, after: Diagram, chosen: bool) -> str:
    """What an expansion has changed, by `chosen` predicates or by all."""
    name, known = around.about.label, {node.id for node in before.nodes}
    new_facts = set(edges_of(after)).difference(edges_of(before))
    others = {frozenset(e[::2]) for e in new_facts if known.issuperset(e[::2])}
    parts = [f"{counted(len(around.added), 'neighbour')} of {name}"] if around.added else []
    if others:
        drawn = counted(len(others), "entity", "entities")
        parts.append(f"{'its links' if parts else f'the links of {name}'} to {drawn} already drawn")
    if not parts:
        every = f"Every {'such ' * chosen}neighbour of {name} is drawn already."
        return every if around.complete else "Nothing was added."
    total = (
        "" if around.degree is None else f" It has {counted(around.degree, 'neighbour')} in all."
    )
    return f"Added {listed(parts)}.{total}"
