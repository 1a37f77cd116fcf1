"""What keeps one path out of an answer."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from recap.e4d.limits import PathLimits
from recap.model.facts import Edge, Fact, Standing
from recap.model.ledger import Facts, Ledger
from recap.model.omissions import Obstacle
from recap.omissions.nearby import Link, place_of
from recap.run import Run
from recap.sources.base import Source
from recap.sources.rules import EdgeRule, PredicateSet
from recap.vocabulary import SAME_AS

_UNASSERTED = {
    Standing.QUOTED: Obstacle.QUOTED,
    Standing.DEPRECATED: Obstacle.DEPRECATED,
    Standing.NEGATED: Obstacle.DENIED,
}


@dataclass(frozen=True)
class Search:
    """One that found nothing. `opened` is the graph's own rule, before the question changed it."""

    view: Source
    opened: EdgeRule
    limits: PathLimits
    any_length: bool = False
    concurrent: bool = False

    @property
    def k(self) -> int | None:
        return None if self.any_length else self.limits.k

    @property
    def wide(self) -> Source:
        """Without what the user has ruled out. Entities stay joined, or apart, as they were."""
        rule = self.view.rule
        ignored = PredicateSet(rule.ignored.entries & {SAME_AS})
        return self.view.under(
            replace(rule, ignored=ignored, allowed=PredicateSet(), during=None, dated_only=False)
        )

    @property
    def lenient(self) -> Source:
        """Also with what is left out by default."""
        wide = self.wide
        return wide.under(replace(wide.rule, unasserted=True).changed(follow=["*"]))

    @property
    def is_narrowed(self) -> bool:
        limits = self.limits
        by_entities = limits.avoid or limits.via or limits.max_degree
        return bool(by_entities or self.concurrent or self.wide.rule != self.view.rule)


class Blocked(NamedTuple):
    """An obstacle, and the predicate, the entity or the edge that it is about."""

    obstacle: Obstacle
    about: tuple[str, ...] = ()


class Witness(NamedTuple):
    """A path that was left out. In `edges`, an IRI has one spelling."""

    edges: tuple[Edge, ...]
    facts: Mapping[Edge, Facts]
    blocked: tuple[Blocked, ...]


def examined(
    search: Search, ends: Sequence[str], paths: Sequence[Sequence[Link]], run: Run
) -> list[Witness]:
    """Those of `paths` that something is known to keep out."""
    stored = {link.edge for path in paths for link in path if not link.as_text}
    facts = search.lenient.facts(stored, run) if stored else {}
    aside = _set_aside(search, facts, run)
    inner = {entity for edge in stored for entity in edge[::2]}.difference(ends)
    # To let more facts in may turn an entity into a hub.
    hubs = [_hubs(view, inner, search.limits, run) for view in (search.view, search.lenient)]
    witnesses = []
    for path in paths:
        spelling: dict[str, str] = {}
        blocked = []
        for iri in (*ends, *(entity for link in path for entity in link.edge[::2])):
            if (first := spelling.setdefault(place_of(iri), iri)) != iri:
                blocked.append(Blocked(Obstacle.TWIN_IRIS, (first, iri)))
        told: dict[Edge, Facts] = {}
        for link in path:
            subject, predicate, value = link.edge
            own = () if link.as_text else facts.get(link.edge, ())
            blocked += _of_predicate(search.view.rule, predicate, link.edge in aside)
            blocked += [Blocked(Obstacle.IRI_AS_TEXT, link.edge)] * link.as_text
            edge = Edge(spelling[place_of(subject)], predicate, spelling[place_of(value)])
            told[edge], more = _of_facts(search.view.rule, edge, own or (Fact(edge),))
            blocked += more
        passed = set(spelling.values()).difference(ends)
        blocked += _of_entities(search.limits, passed, ends, hubs[bool(blocked)])
        if search.concurrent and _never_together(search.view.rule, told, blocked):
            blocked.append(Blocked(Obstacle.NOT_CONCURRENT))
        if blocked:
            witnesses.append(Witness(tuple(told), told, tuple(dict.fromkeys(blocked))))
    return witnesses


def _hubs(source: Source, entities: set[str], limits: PathLimits, run: Run) -> set[str]:
    if not (most := limits.max_degree):
        return set()
    return {entity for entity, degree in source.degrees(entities, run).items() if degree > most}


def _set_aside(search: Search, facts: Mapping[Edge, Facts], run: Run) -> set[Edge]:
    """The edges whose predicate counts, but which a reader took for bookkeeping."""
    wide = search.wide
    doubtful = {
        edge
        for edge, own in facts.items()
        if wide.rule.admits(edge.predicate) and any(f.standing in wide.rule.standings for f in own)
    }
    if not doubtful:
        return set()
    subjects, predicates, objects = map(set, zip(*doubtful, strict=True))
    reading = run.part(optional=True)
    shown = wide.triples(reading, subjects=subjects, predicates=predicates, objects=objects)
    return doubtful.difference(shown) if reading.complete else set()


def _of_predicate(rule: EdgeRule, predicate: str, aside: bool) -> Iterator[Blocked]:
    if predicate in rule.ignored:
        yield Blocked(Obstacle.IGNORED, (predicate,))
    if rule.allowed and predicate not in rule.allowed:  # To allow it is to follow it.
        yield Blocked(Obstacle.NOT_ALLOWED, (predicate,))
    elif aside or (predicate in rule.noise and predicate not in rule.followed):
        yield Blocked(Obstacle.NOT_FOLLOWED, (predicate,))


def _of_facts(rule: EdgeRule, edge: Edge, facts: Facts) -> tuple[Facts, list[Blocked]]:
    """(the facts that would count, what keeps them out)."""
    blocked = []
    standing = tuple(fact for fact in facts if fact.standing in rule.standings)
    if not standing:
        kind = next(kind for kind in _UNASSERTED if any(f.standing is kind for f in facts))
        standing = tuple(fact for fact in facts if fact.standing is kind)
        blocked.append(Blocked(_UNASSERTED[kind], () if kind is Standing.QUOTED else edge))
    dated = tuple(fact for fact in standing if fact.period.dated or not rule.dated_only)
    if not dated:
        blocked.append(Blocked(Obstacle.UNDATED))
    elif not _within(rule, dated):
        blocked.append(Blocked(Obstacle.PERIOD))
    return dated or standing, blocked


def _of_entities(
    limits: PathLimits, inner: set[str], ends: Sequence[str], hubs: set[str]
) -> Iterator[Blocked]:
    for entity in sorted(inner):
        if entity in limits.avoid:
            yield Blocked(Obstacle.AVOIDED, (entity,))
        if entity in hubs:
            yield Blocked(Obstacle.HUB, (entity,))
    if limits.via and limits.via not in (*inner, *ends):
        yield Blocked(Obstacle.NOT_VIA, (limits.via,))


def _never_together(rule: EdgeRule, facts: Mapping[Edge, Facts], blocked: list[Blocked]) -> bool:
    ledger, any_time = Ledger(qualified=True), Blocked(Obstacle.PERIOD) in blocked
    ledger.add({edge: own if any_time else _within(rule, own) for edge, own in facts.items()})
    return ledger.concurrent(list(facts)) is False


def _within(rule: EdgeRule, facts: Facts) -> Facts:
    return tuple(fact for fact in facts if not rule.during or fact.period.may_overlap(rule.during))
