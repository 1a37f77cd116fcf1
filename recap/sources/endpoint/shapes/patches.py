"""Small folded graphs, each of which is right about the entities that it was fetched for."""

from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

import msgspec

from recap.config import CacheSettings
from recap.model.facts import Edge, is_blank
from recap.run import Run
from recap.sources.endpoint.jobs import Job
from recap.sources.endpoint.shapes.gathering import MOST_TRIPLES, Gathering
from recap.sources.endpoint.shapes.marks import Signs
from recap.sources.endpoint.shapes.starts import Starts
from recap.sources.endpoint.shapes.stored import Stored, as_source, folded, is_named
from recap.sources.endpoint.source import EndpointSource
from recap.sources.files.index import Index
from recap.sources.files.source import LocalSource
from recap.sources.rules import EdgeRule

Read: TypeAlias = list[tuple[LocalSource, Collection[str]]]
"""Patches under the rule, each with the entities to ask it about."""

_BLANKS_KEPT = 50_000


@dataclass
class Found:
    read: Read = field(default_factory=list)
    crowded: Collection[str] = ()
    """Entities with more triples than there was room for."""
    met: set[str] = field(default_factory=set)
    """Some of their neighbours, as stored."""


class Patches:
    """What one question has read lasts for that question, and its blank nodes for longer."""

    def __init__(self, stored: EndpointSource, rule: EdgeRule, signs: Signs, run: Run) -> None:
        self._stored, self._signs, self._run = stored, signs, run
        self._rule = rule
        self._starts = Starts(signs, rule)
        predicates = (rule.noise, rule.followed, rule.ignored, rule.allowed)
        self._whole: dict[str, LocalSource] = run.memo((stored.identity, signs, predicates), dict)
        self._holding: dict[Edge, LocalSource] = run.memo((stored.identity, signs), dict)
        self._blanks: dict[str, LocalSource] = stored.remembered.setdefault("blank nodes", {})
        self._described: dict[str, list[Stored]] = stored.remembered.setdefault("predicates", {})

    def unread(self, entities: Collection[str]) -> set[str]:
        """Those whose edges would take a request."""
        return {iri for iri in entities if iri not in self._whole and not is_blank(iri)}

    def around(
        self, entities: Collection[str], room: int | None = None, *, exact: bool = False
    ) -> Found:
        """For their edges. `exact` has no use for what is left of a failed read."""
        unread = self._stored.nameable(self.unread(entities), self._run)
        found = Found(self._at_hand(set(entities).difference(unread)))
        if unread:
            jobs = self._starts.around(unread, room := room or MOST_TRIPLES)
            patch, whole = self._read(jobs, unread, room, found)
            if patch and whole:
                self._whole.update(dict.fromkeys(unread, patch))
            if patch and (whole or not exact):
                found.read.append((patch, unread))
        return found

    def said_of(self, entities: Collection[str], room: int | None, *, inward: bool) -> Found:
        """For their triples of any predicate, as subjects or else as objects."""
        named = self._stored.nameable([e for e in entities if not is_blank(e)], self._run)
        found = Found(self._at_hand(set(filter(is_blank, entities))))
        if named:
            start = self._starts.pointing_at if inward else self._starts.about
            patch, _ = self._read(start(named, room := room or MOST_TRIPLES), named, room, found)
            found.read += [(patch, named)] if patch else []
        return found

    def between(self, some: Collection[str], others: Collection[str]) -> Read:
        """Right only about the edges from one set to the other."""
        some, others = (self._stored.nameable(side, self._run) for side in (some, others))
        reading = self._run.part(optional=True)
        gathering = Gathering(self._stored.client, self._signs, reading)
        gathering.start(self._starts.between(some, others), within={*some, *others})
        patch, _ = self._finished(gathering, reading)
        return [(patch, min(some, others, key=len))] if patch else []

    def edges(
        self, patch: LocalSource, own: Collection[str], wanted: Callable[[Edge], bool] = bool
    ) -> list[Edge]:
        """Their facts take no further request."""
        edges = list(filter(wanted, patch.edges(own, self._run)))
        self._holding.update(dict.fromkeys(edges, patch))
        return edges

    def holding(self, edge: Edge) -> LocalSource | None:
        patches = (self._whole.get(end) or self._blanks.get(end) for end in edge[::2])
        return self._holding.get(edge) or next(filter(None, patches), None)

    def _at_hand(self, entities: Collection[str]) -> Read:
        by_patch: dict[LocalSource, list[str]] = defaultdict(list)
        for iri in sorted(entities):
            if patch := self._whole.get(iri) or self._blanks.get(iri):
                by_patch[patch].append(iri)
        return [(patch.under(self._rule), own) for patch, own in by_patch.items()]

    def _read(
        self, jobs: Sequence[Job], entities: Sequence[str], room: int, found: Found
    ) -> tuple[LocalSource | None, bool]:
        reading = self._run.part(optional=True)
        gathering = Gathering(self._stored.client, self._signs, reading)
        # A little below the limit too: an answer that came in shares need not add up exactly.
        if gathering.start(jobs) < 0.95 * room:
            return self._finished(gathering, reading)
        self._run.absorb(reading.completeness)
        found.crowded = entities
        found.met = {end[1:-1] for t in self._plain(gathering) for end in t[::2] if is_named(end)}
        return None, False

    def _finished(self, gathering: Gathering, reading: Run) -> tuple[LocalSource | None, bool]:
        """(the patch, whether it is whole). Half a statement might lack its negation."""
        triples = gathering.finish(self._described)
        self._run.absorb(reading.completeness)
        if not (whole := reading.complete):
            doubtful = self._signs.may_deny or self._rule.during or self._rule.dated_only
            triples = [] if doubtful else self._plain(gathering)
        if not triples and not whole:
            return None, False
        patch = unkept(triples, self._stored).under(self._rule)
        self._run.absorb(patch.loading)
        if len(self._blanks) > _BLANKS_KEPT and not self._holding:
            self._blanks.clear()
        blanks = patch.table.iris.at(patch.table.terms.blanks)
        self._blanks.update(dict.fromkeys(blanks, patch))
        return patch, whole

    def _plain(self, gathering: Gathering) -> list[Stored]:
        shaped = self._signs.linking.among(predicate[1:-1] for _, predicate, _ in gathering.first)
        return sorted(triple for triple in gathering.first if triple[1][1:-1] not in shaped)


def unkept(triples: Sequence[Stored], endpoint: EndpointSource) -> LocalSource:
    """These triples folded, with no index on disk."""
    config = msgspec.structs.replace(endpoint.settling.config, cache=CacheSettings(enabled=False))
    index = Index.of_download(endpoint.identity, "", config, endpoint.vocabulary)
    return as_source(folded(triples, endpoint, Run(), {}), index, endpoint)
