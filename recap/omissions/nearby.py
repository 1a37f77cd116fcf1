"""Every link near two entities, whatever the rule says of it, read under a budget."""

import re
from collections import defaultdict, deque
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from recap import vocabulary as v
from recap.model.facts import Edge, Literal, Triple
from recap.run import Run
from recap.sources.abilities import Ability
from recap.sources.base import Source
from recap.sources.sparql import is_iri
from recap.sources.threads import side_by_side

_SCHEMES = ("http:", "https:")
_IRI_TEXT = re.compile(r"(https?://|urn:)\S+")


class Budget(NamedTuple):
    """In triples, apart from `levels`: the most links out from each entity."""

    total: int
    read: int
    spare_read: int
    """For a read that no path of ordinary links needs."""
    levels: int


_IN_FILES = Budget(30_000, 5_000, 200, 30)
_ON_ENDPOINTS = Budget(12_000, 2_000, 200, 2)


class Link(NamedTuple):
    edge: Edge
    as_text: bool = False
    """Its object is a literal that spells an IRI."""


def place_of(iri: str) -> str:
    """The same for an http IRI and its https twin."""
    return iri.partition(":")[2] if iri.startswith(_SCHEMES) else iri


class Nearby:
    """`source` lets everything through, unlike `usual`. Twin IRIs are one place here."""

    def __init__(self, source: Source, usual: Source, ends: Sequence[str], run: Run) -> None:
        self._source, self._usual, self._run = source, usual, run
        self.ends = ends
        self._free = source.can(Ability.FREE_READS, run)
        self._budget = _IN_FILES if self._free else _ON_ENDPOINTS
        self._left = self._budget.total
        self._links: dict[str, dict[str, set[Link]]] = defaultdict(lambda: defaultdict(set))
        self._whole: set[tuple[str, bool]] = set()
        self.cut = False
        """Whether a path of ordinary links may have been missed."""

    def read(self, k: int | None) -> None:
        """Far enough for paths of `k` links, or else until the two sides meet."""
        frontiers = [{end} for end in self.ends]
        seen = [{place_of(end)} for end in self.ends]
        for level in range(min(k or self._budget.levels, self._budget.levels)):
            reads = [(side, inward) for side in range(len(seen)) for inward in (False, True)]
            needed = [k is None or 2 * level + inward < k for _, inward in reads]
            wanted = [(frontiers[s], i, need) for (s, i), need in zip(reads, needed, strict=True)]
            found = self._read_all(wanted)
            frontiers = [set() for _ in seen]
            for (side, _), triples in zip(reads, found, strict=True):
                for iri in self._add(triples):
                    if place_of(iri) not in seen[side]:
                        frontiers[side].add(iri)
            for places, frontier in zip(seen, frontiers, strict=True):
                places.update(map(place_of, frontier))
            met = k is None and level and not seen[0].isdisjoint(seen[-1])
            if met or not any(frontiers):
                return
            if self._left <= 0 or self._run.should_stop():
                break
        self.cut |= all(frontiers) and (k is None or 2 * level + 2 < k)

    def links_at(self, entity: str) -> list[Link]:
        return sorted(link for links in self._links[place_of(entity)].values() for link in links)

    def is_typing(self, link: Link) -> bool:
        """Also under a Wikibase's own "instance of", which a reader has turned into a type."""
        subject, _, value = link.edge
        parallel = self._links[place_of(subject)][place_of(value)]
        return any(
            each.edge[::2] == (subject, value) and each.edge[1] in v.TYPES for each in parallel
        )

    def shortest(
        self, k: int | None, usable: Callable[[Link], bool], rank: Callable[[Link], int]
    ) -> list[Link] | None:
        """Of parallel links it takes the lowest in `rank`."""
        first, last = map(place_of, self.ends)
        ways: dict[str, list[Link]] = {first: []}
        queue = deque([first])
        while queue and last not in ways:
            place = queue.popleft()
            if k and len(ways[place]) >= k:
                break
            onward = self._links[place]
            for other in [last] if len(ways[place]) + 1 == k else sorted(onward):
                links = onward.get(other, ())
                # From an entity with one neighbour there is no way on.
                if other in ways or (other != last and len(self._links[other]) < 2):
                    continue
                if left := sorted(filter(usable, links)):
                    ways[other] = [*ways[place], min(left, key=rank)]
                    queue.append(other)
        return ways.get(last)

    def is_cut_off(self, usable: Callable[[Link], bool]) -> bool:
        """Whether all within reach of one end has been read, and the other end is not in it."""
        for start, goal in (map(place_of, ends) for ends in (self.ends, self.ends[::-1])):
            reached = [start]
            for place in reached:
                if place == goal or not {(place, False), (place, True)} <= self._whole:
                    break
                onward = (o for o, links in self._links[place].items() if any(map(usable, links)))
                reached += set(onward).difference(reached)
            else:
                return True
        return False

    def _read_all(self, wanted: Sequence[tuple[set[str], bool, bool]]) -> list[list[Triple]]:
        with side_by_side(self._source, len(wanted), self._run) as pool:
            return list(pool.map(lambda each: self._read(*each), wanted))

    def _read(self, entities: set[str], inward: bool, needed: bool) -> list[Triple]:
        limit = self._budget.read if needed else self._budget.spare_read
        # Each entity has a triple, so more of them could not be read whole.
        chosen = sorted(entities)[: limit if self._free else limit // 20]
        if inward and self._free and len(chosen) > 1:  # A hub would use up the limit.
            chosen = self._all_but_hubs(chosen, limit)
        if not entities:
            return []
        iris = {form for entity in chosen for form in _spellings(entity)}
        reading, position = self._run.part(optional=True), "objects" if inward else "subjects"
        found = self._source.triples(reading, limit=limit, **{position: iris})
        self._left -= len(found)
        whole = reading.complete and len(found) < limit
        self._whole.update((place_of(entity), inward) for entity in chosen if whole)
        self.cut |= needed and not (whole and len(chosen) == len(entities))
        return found

    def _all_but_hubs(self, entities: Sequence[str], room: int) -> list[str]:
        degrees = self._usual.degrees(entities, self._run)
        kept = []
        for entity in sorted(entities, key=lambda entity: degrees.get(entity, 0)):
            if (room := room - degrees.get(entity, 0)) < 0:
                break
            kept.append(entity)
        return kept

    def _add(self, triples: Sequence[Triple]) -> Iterator[str]:
        """Gives the entities to go on from. The other members of a class are not among them."""
        for subject, predicate, value in triples:
            as_text = isinstance(value, Literal)
            other = value.text.strip() if isinstance(value, Literal) else value
            if as_text and not (_IRI_TEXT.fullmatch(other) and is_iri(other)):
                continue
            one, two = place_of(subject), place_of(other)
            if one != two:
                link = Link(Edge(subject, predicate, other), as_text)
                self._links[one][two].add(link)
                self._links[two][one].add(link)
                followed = predicate not in v.TYPES or self._usual.rule.admits(predicate)
                yield from (subject, other) if followed else (subject,)


def _spellings(iri: str) -> list[str]:
    return [scheme + place_of(iri) for scheme in _SCHEMES] if iri.startswith(_SCHEMES) else [iri]
