"""What an analyst has kept. A board never changes: each edit gives another, which makes undo easy.

The case file stores the fields of these structs by name.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import fields
from functools import cached_property
from typing import Any, TypeAlias

from msgspec import Struct, field
from msgspec.structs import replace

from recap.model.facts import Edge, Fact
from recap.model.glossary import Glossary
from recap.model.ledger import Ledger, StoredLedger
from recap.wording.words import Words

Point: TypeAlias = tuple[float, float]
Ends: TypeAlias = tuple[str, str]
"""The two entities of a link, in sorted order."""


class Entity(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """`kind` names its type. It is `main` if a question asked about it or it was added by name."""

    iri: str
    label: str
    kind: str = ""
    main: bool = False
    graphs: tuple[str, ...] = ()
    note: str = ""
    tags: tuple[str, ...] = ()
    position: Point | None = None
    pinned: bool = False


class KeptEdge(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """An edge, with its facts as they were read from `graphs`, dates and evidence included."""

    edge: Edge
    facts: tuple[Fact, ...]
    graphs: tuple[str, ...] = ()
    gone: str = ""
    """The date on which asking again showed that the graph had ceased to state it."""


class LinkNote(Struct, frozen=True, kw_only=True, omit_defaults=True):
    ends: Ends
    note: str = ""
    tags: tuple[str, ...] = ()


class Statement(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """A sentence and the edges behind it. `chain` has the entities of its path, if it tells one."""

    sentence: str
    edges: tuple[Edge, ...] = ()
    chain: tuple[str, ...] = ()


class Finding(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """What one "Add to board" kept of an answer. `question` is the number of that in the case."""

    number: int = 0
    title: str
    statements: tuple[Statement, ...] = ()
    question: int = 0
    omitted: str = ""
    """What was too much to keep, as a sentence."""
    note: str = ""


class Board(Struct, frozen=True, kw_only=True, omit_defaults=True, dict=True):
    """`entities` are keyed by IRI. `during` is the period that the picture is narrowed to."""

    entities: dict[str, Entity] = {}
    edges: tuple[KeptEdge, ...] = ()
    link_notes: tuple[LinkNote, ...] = ()
    findings: tuple[Finding, ...] = ()
    during: str = ""
    labels: dict[str, str] = {}
    """Of predicates, types and qualifiers."""
    glossary: Glossary = field(default_factory=Glossary)

    def __bool__(self) -> bool:
        return bool(self.entities or self.findings)

    @cached_property
    def kept(self) -> dict[Edge, KeptEdge]:
        return {each.edge: each for each in self.edges}

    @cached_property
    def links(self) -> dict[Ends, list[KeptEdge]]:
        found = defaultdict(list)
        for each in self.edges:
            found[ends_of(each.edge.subject, each.edge.object)].append(each)
        return dict(found)

    @cached_property
    def words(self) -> Words:
        """For sentences about its facts, with no graph at hand."""
        ledger = Ledger()
        said = (each.facts for each in self.edges if any(f.is_qualified for f in each.facts))
        ledger.restore(StoredLedger(facts=[fact for facts in said for fact in facts]))
        names = {iri: entity.label for iri, entity in self.entities.items()}
        return Words(self.labels | names, self.glossary, ledger)

    @property
    def tags(self) -> list[str]:
        """Every tag that is in use."""
        tagged: list[Entity | LinkNote] = [*self.entities.values(), *self.link_notes]
        return sorted({tag for each in tagged for tag in each.tags}, key=str.casefold)

    def link_note(self, one: str, other: str) -> LinkNote:
        ends = ends_of(one, other)
        return next((each for each in self.link_notes if each.ends == ends), LinkNote(ends=ends))

    def merged(self, more: "Board") -> "Board":
        """With what `more` holds. What the analyst wrote and arranged stays."""
        entities = self.entities | {
            iri: _merged_entity(self.entities.get(iri), new) for iri, new in more.entities.items()
        }
        kept = self.kept | {
            new.edge: _merged_edge(self.kept.get(new.edge), new) for new in more.edges
        }
        findings = list(self.findings)
        for finding in more.findings:
            same = (finding.title, finding.statements)
            if all((old.title, old.statements) != same for old in findings):
                number = max((old.number for old in findings), default=0) + 1
                findings.append(replace(finding, number=number))
        return replace(
            self,
            entities=entities,
            edges=tuple(kept.values()),
            findings=tuple(findings),
            labels=self.labels | more.labels,
            glossary=_merged_glossary(self.glossary, more.glossary),
        )

    def without(self, entities: Collection[str] = (), links: Iterable[Ends] = ()) -> "Board":
        """A statement goes with any of its facts, and a finding with its last statement."""
        gone = {
            *links,
            *(ends for ends in self.links if ends[0] in entities or ends[1] in entities),
        }
        lost = {each.edge for ends in gone for each in self.links.get(ends, ())}
        findings = []
        for finding in self.findings:
            left = tuple(each for each in finding.statements if lost.isdisjoint(each.edges))
            if left or finding.note or not finding.statements:
                findings.append(replace(finding, statements=left))
        return replace(
            self,
            entities={iri: each for iri, each in self.entities.items() if iri not in entities},
            edges=tuple(each for each in self.edges if each.edge not in lost),
            link_notes=tuple(each for each in self.link_notes if each.ends not in gone),
            findings=tuple(findings),
        )

    def with_entities(self, changed: Iterable[Entity]) -> "Board":
        """Their labels must stay as they are."""
        return self._annotated(entities=self.entities | {each.iri: each for each in changed})

    def with_link_note(self, changed: LinkNote) -> "Board":
        others = tuple(each for each in self.link_notes if each.ends != changed.ends)
        said = changed.note or changed.tags
        return self._annotated(link_notes=(*others, changed) if said else others)

    def placed(self, positions: Mapping[str, Point]) -> "Board":
        return self.with_entities(
            replace(self.entities[iri], position=at)
            for iri, at in positions.items()
            if iri in self.entities and self.entities[iri].position != at
        )

    def with_findings(self, findings: Iterable[Finding]) -> "Board":
        return self._annotated(findings=tuple(findings))

    def _annotated(self, **changes: Any) -> "Board":
        """The facts are the same, so what was worked out from them is not done at each key."""
        board = replace(self, **changes)
        vars(board).update(vars(self))
        return board


def ends_of(one: str, other: str) -> Ends:
    return (one, other) if one <= other else (other, one)


def claim_of(fact: Fact) -> tuple[object, ...]:
    """Equal for facts that say the same, wherever they are stored."""
    return fact.edge, fact.period, frozenset(fact.qualifiers), fact.standing


def _merged_entity(old: Entity | None, new: Entity) -> Entity:
    if old is None:
        return new
    graphs = new.graphs or old.graphs
    return replace(old, kind=old.kind or new.kind, main=old.main or new.main, graphs=graphs)


def _merged_edge(old: KeptEdge | None, new: KeptEdge) -> KeptEdge:
    """A question about one period reads only some of an edge's facts, so the others stay."""
    if old is None:
        return new
    if old.gone:  # An old answer or a cache may still have it. Only asking again can tell.
        return old

    def key(fact: Fact) -> tuple[object, ...]:
        return claim_of(fact), frozenset(each.document for each in fact.evidence)

    fresh = set(map(key, new.facts))
    facts = [*new.facts, *(fact for fact in old.facts if key(fact) not in fresh)]
    return replace(new, facts=tuple(sorted(facts, key=lambda fact: fact.period.first_day)))


def _merged_glossary(old: Glossary, new: Glossary) -> Glossary:
    parts = (each.name for each in fields(Glossary))
    return Glossary(**{part: getattr(new, part) | getattr(old, part) for part in parts})
