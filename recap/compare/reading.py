"""Filling `Facts` from a source, in batches and under a budget."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import cache, partial
from typing import NamedTuple

from recap import vocabulary as v
from recap.compare.facts import Facts, reverse
from recap.model.facts import Edge, Literal, Role, Term, Triple
from recap.run import Run
from recap.sources.base import Source
from recap.sources.by_size import READS_AT_ONCE, ROWS_AT_ONCE, batches_by_size
from recap.sources.threads import side_by_side
from recap.wording.reading import meet_twins

_BATCH = 250
_MOST_SAMPLED_ROLES = 8
_FACTS_PER_ENTITY = 20
"""Of the budget, for each neighbour that is looked at."""


def counts(source: Source, predicate: str) -> bool:
    """Whether entities are compared by this predicate. Types are no edges, but they count."""
    rule = source.rule
    if predicate in v.TYPES:
        return rule.changed(follow=v.TYPES).admits(predicate)
    return rule.admits(predicate) and (
        predicate in rule.followed or not source.vocabulary.is_prose(predicate)
    )


class _Read(NamedTuple):
    """`fetch(run, limit)` may bring `most` facts. `was_whole` is called if that was all."""

    fetch: Callable[[Run, int], Sequence[Triple | Edge]]
    most: int
    was_whole: Callable[[], None]


class Reader:
    """Reads at most about `budget` facts. What it could not read stays unknown in `facts`.

    `inward` is the most links of neighbours that are read to learn what points at them.
    """

    def __init__(
        self, source: Source, facts: Facts, budget: int, run: Run, inward: int | None = None
    ) -> None:
        self.source = source
        self.facts = facts
        self.left = budget
        self.run = run
        self._inward = inward or budget
        self._counts = cache(lambda predicate: counts(source, predicate))
        self._tried: set[str] = set()
        self._stated = _FACTS_PER_ENTITY
        """How many facts to expect an entity to state."""

    def count_neighbours(self, terms: Iterable[Term]) -> None:
        degrees = self.facts.degrees
        missing = sorted({t for t in terms if isinstance(t, str) and t not in degrees})
        if missing and not self.run.should_stop():
            degrees.update(self.source.degrees(missing, self.run))

    def read_named(self, entities: Sequence[str]) -> None:
        """The entities asked about. Each gets its share, so that one hub starves no other."""
        share = max(1, self.left // (2 * len(entities)))
        self._tried.update(entities)
        with side_by_side(self.source, 1, self.run) as pool:
            counting = pool.submit(self.count_neighbours, entities)
            stated = self._take([self._side([entity], False, share) for entity in entities])
            counting.result()
        # Neighbours are less well described than what is asked about.
        self._stated = max(self._stated, stated // (2 * len(entities)))
        hubs = [entity for entity in entities if self.facts.degrees.get(entity, share) >= share]
        self._take([self._side([e], True, self.left) for e in entities if e not in hubs])
        if hubs:
            self._sample(hubs, entities, share)

    def read(self, entities: Iterable[str]) -> None:
        """Everything about these, the first ones first; a hub's incoming facts last."""
        fresh = [entity for entity in dict.fromkeys(entities) if entity not in self._tried]
        fresh = fresh[: max(0, self.left) // _FACTS_PER_ENTITY + 1]
        self._tried.update(fresh)
        with side_by_side(self.source, 1, self.run) as pool:
            counting = pool.submit(self.count_neighbours, fresh)
            self._read_outgoing(fresh)
            counting.result()
        degrees, room = self.facts.degrees, min(self.left, self._inward)
        if sum(degrees.get(entity, 0) for entity in fresh) > room:
            # Not all can be read, so none is that would bring no new neighbour.
            fresh = [e for e in fresh if degrees.get(e, 0) > self._neighbours_met(e)]
        self._take([self._side(batch, True, self.left) for batch in self._affordable(fresh, room)])

    def read_roles(self, wanted: Collection[tuple[Term, Role]]) -> bool:
        """The values of these roles. Returns whether any of them is now whole."""
        stored = {
            (term, form) for term, role in wanted for form in self.facts.twins.stored_as(role)
        }
        unread = [need for need in stored if not self.facts.is_read(*need)]
        for predicate in sorted({r.predicate for t, r in unread if isinstance(t, Literal)}):
            self.read_predicate(predicate)  # A source cannot be asked by a literal.
        reads = []
        for inverse in (False, True):
            asked = [(t, r) for t, r in unread if r.inverse == inverse and isinstance(t, str)]
            entities = sorted({entity for entity, _ in asked})
            roles = {role for _, role in asked}
            if inverse and len(entities) > 1:
                self.count_neighbours(entities)
                batches = list(self._affordable(entities, self.left))
                hubs = sorted(set(entities).difference(*batches))[:_MOST_SAMPLED_ROLES]
                batches += [[hub] for hub in hubs]
            else:
                batches = [entities[at : at + _BATCH] for at in range(0, len(entities), _BATCH)]
            reads += [self._roles(batch, roles, self.left) for batch in batches]
        self._take(reads)
        return any(self.facts.whole(term, role) for term, role in wanted)

    def read_predicate(self, predicate: str) -> list[Triple]:
        found: list[Triple] = []

        def fetch(run: Run, limit: int) -> list[Triple]:
            found.extend(self.source.triples(run, predicates=[predicate], limit=limit))
            return found

        self._take([_Read(fetch, self.left, partial(self.facts.whole_predicates.add, predicate))])
        return found

    def _neighbours_met(self, entity: str) -> int:
        met: set[Term] = set().union(*self.facts.around(entity).values())
        return sum(isinstance(term, str) for term in met - self.facts.types(entity))

    def _read_outgoing(self, entities: Sequence[str]) -> None:
        """In waves that the budget is likely to hold, since an entity read in part is not whole."""
        while entities and self.left > 0 and not self.run.should_stop():
            size = min(max(1, self.left // self._stated), READS_AT_ONCE * _BATCH)
            wave, entities = entities[:size], entities[size:]
            step = max(1, min(_BATCH, 2 * ROWS_AT_ONCE // self._stated))
            batches = (wave[at : at + step] for at in range(0, len(wave), step))
            stated = self._take([self._side(batch, False, self.left) for batch in batches])
            self._stated = stated // len(wave) + 1

    def _affordable(self, entities: Iterable[str], room: int) -> Iterator[list[str]]:
        """Batches, lowest degree first, that have no more than `room` links together."""
        degrees = self.facts.degrees
        fitting = {}
        for degree, entity in sorted((degrees[e], e) for e in entities if e in degrees):
            if (room := room - degree) < 0:
                break
            fitting[entity] = degree
        return batches_by_size(fitting)

    def _sample(self, hubs: Sequence[str], named: Sequence[str], share: int) -> None:
        """All of each hub's rarer incoming roles, and some of each common one."""
        counting = self.run.part()
        sizes = self.source.role_counts(hubs, counting)
        incoming = {hub: {r: n for r, n in sizes.get(hub, {}).items() if r.inverse} for hub in hubs}
        self._meet({role.predicate for roles in incoming.values() for role in roles})
        if counting.complete:
            self.facts.incoming |= {hub: set(roles) for hub, roles in incoming.items()}
        reads = (self._of_hub(hub, incoming[hub], named, share) for hub in hubs)
        self._take([read for own in reads for read in own])

    def _of_hub(
        self, hub: str, sizes: Mapping[Role, int], named: Sequence[str], share: int
    ) -> Iterator[_Read]:
        """The roles that the others have too come first: what they share depends on those."""
        facts = self.facts

        def is_shared(role: Role) -> bool:
            standing = reverse(facts.twins.standing_for(role.predicate))
            return all(facts.may_have(other, standing) for other in named if other != hub)

        rare, common, room = [], [], share // 2
        for role in sorted(sizes, key=lambda role: (not is_shared(role), sizes[role], role)):
            if sizes[role] <= room + is_shared(role) * (share // 2):
                rare.append(role)
                room -= sizes[role]
            else:
                common.append(role)
        if rare:
            yield self._roles([hub], rare, 2 * share)
        common.sort(key=lambda role: (not is_shared(role), -sizes[role]))
        for role in common[:_MOST_SAMPLED_ROLES]:
            yield self._roles([hub], [role], share // (2 * _MOST_SAMPLED_ROLES) + 1)

    def _side(self, entities: Sequence[str], inverse: bool, most: int) -> _Read:
        def fetch(run: Run, limit: int) -> Sequence[Triple | Edge]:
            if inverse:
                return self.source.edges(entities, run, limit)
            return self.source.triples(run, subjects=entities, limit=limit)

        def was_whole() -> None:
            # `edges` leaves out loops, which only the outgoing side shows.
            sides = self.facts.whole_sides
            sides.update([(e, inverse) for e in entities if not inverse or (e, False) in sides])

        return _Read(fetch, most, was_whole)

    def _roles(self, entities: Sequence[str], roles: Collection[Role], most: int) -> _Read:
        """`roles` all point the same way."""
        predicates = sorted(role.predicate for role in roles)

        def fetch(run: Run, limit: int) -> list[Triple]:
            if any(role.inverse for role in roles):
                return self.source.triples(
                    run, objects=entities, predicates=predicates, limit=limit
                )
            return self.source.triples(run, subjects=entities, predicates=predicates, limit=limit)

        def was_whole() -> None:
            self.facts.whole_roles.update((entity, role) for entity in entities for role in roles)

        return _Read(fetch, most, was_whole)

    def _take(self, reads: Sequence[_Read]) -> int:
        """Store what these give, a few at once while the budget lasts. Returns how much that is."""

        def fetched(read: _Read) -> tuple[Sequence[Triple | Edge], bool]:
            part, most = self.run.part(), min(read.most, self.left)
            found = read.fetch(part, most + 1)
            return found, part.complete and len(found) <= most

        before = self.left
        for at in range(0, len(reads), READS_AT_ONCE):
            if self.left <= 0 or self.run.should_stop():
                break
            wave = reads[at : at + READS_AT_ONCE]
            with side_by_side(self.source, READS_AT_ONCE, self.run) as pool:
                answers = list(pool.map(fetched, wave))
            self._meet({fact[1] for found, _ in answers for fact in found})
            for read, (found, whole) in zip(wave, answers, strict=True):
                self.left -= len(found)
                for subject, predicate, value in found:
                    if self._counts(predicate):
                        self.facts.add(subject, predicate, value)
                if whole:
                    read.was_whole()
        return before - self.left

    def _meet(self, predicates: Iterable[str]) -> None:
        meet_twins(self.facts.twins, self.source, filter(self._counts, predicates), self.run)
