"""Filling `Facts` from a source, in batches and under a budget."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import cache

from recap import vocabulary as v
from recap.compare.facts import Facts
from recap.model.facts import Edge, Literal, Role, Term, Triple
from recap.run import Run
from recap.sources.base import Source
from recap.wording.reading import meet_twins

_BATCH = 500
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


class Reader:
    """Reads at most about `budget` facts. What it could not read stays unknown in `facts`."""

    def __init__(self, source: Source, facts: Facts, budget: int, run: Run) -> None:
        self.source = source
        self.facts = facts
        self.left = budget
        self.run = run
        self._counts = cache(lambda predicate: counts(source, predicate))
        self._tried: set[str] = set()

    def has_read(self, entities: Iterable[Term]) -> bool:
        sides = self.facts.whole_sides
        return all((entity, False) in sides and (entity, True) in sides for entity in entities)

    def count_neighbours(self, terms: Iterable[Term]) -> None:
        degrees = self.facts.degrees
        missing = sorted({t for t in terms if isinstance(t, str) and t not in degrees})
        if missing and not self.run.should_stop():
            degrees.update(self.source.degrees(missing, self.run))

    def read_named(self, entities: Sequence[str]) -> None:
        """The entities asked about. Each gets its share, so that one hub starves no other."""
        self.count_neighbours(entities)
        share = max(1, self.left // (2 * len(entities)))
        for entity in entities:
            self._tried.add(entity)
            self._read_side([entity], False, share)
            if self.facts.degrees.get(entity, share) < share:
                self._read_side([entity], True, self.left)
            else:
                self._sample(entity, share)

    def read(self, entities: Iterable[str]) -> None:
        """Everything about these, the first ones first; a hub's incoming facts last."""
        fresh = [entity for entity in dict.fromkeys(entities) if entity not in self._tried]
        fresh = fresh[: max(0, self.left) // _FACTS_PER_ENTITY + 1]
        self._tried.update(fresh)
        self.count_neighbours(fresh)
        for start in range(0, len(fresh), _BATCH):
            self._read_side(fresh[start : start + _BATCH], False, self.left)
        for batch in self._affordable(fresh):
            self._read_side(batch, True, self.left)

    def read_roles(self, wanted: Collection[tuple[Term, Role]]) -> bool:
        """The values of these roles. Returns whether any of them is now whole."""
        stored = {
            (term, form) for term, role in wanted for form in self.facts.twins.stored_as(role)
        }
        unread = [need for need in stored if not self.facts.is_read(*need)]
        for predicate in sorted({r.predicate for t, r in unread if isinstance(t, Literal)}):
            self.read_predicate(predicate)  # A source cannot be asked by a literal.
        for inverse in (False, True):
            asked = [(t, r) for t, r in unread if r.inverse == inverse and isinstance(t, str)]
            entities = sorted({entity for entity, _ in asked})
            roles = {role for _, role in asked}
            if inverse:
                self.count_neighbours(entities)
                batches = list(self._affordable(entities))
                hubs = sorted(set(entities).difference(*batches))[:_MOST_SAMPLED_ROLES]
                batches += [[hub] for hub in hubs]
            else:
                batches = [entities[at : at + _BATCH] for at in range(0, len(entities), _BATCH)]
            for batch in batches:
                self._read_roles(batch, roles, self.left)
        return any(self.facts.whole(term, role) for term, role in wanted)

    def read_predicate(self, predicate: str) -> list[Triple]:
        found: list[Triple] = []

        def read(run: Run, limit: int) -> list[Triple]:
            found.extend(self.source.triples(run, predicates=[predicate], limit=limit))
            return found

        if self._take(read, self.left):
            self.facts.whole_predicates.add(predicate)
        return found

    def _affordable(self, entities: Iterable[str]) -> Iterator[list[str]]:
        """Batches, lowest degree first, for as long as the budget is likely to hold them."""
        degrees = self.facts.degrees
        batch: list[str] = []
        size = 0
        for degree, entity in sorted((degrees[e], e) for e in entities if e in degrees):
            # Two neighbours are often joined by several facts.
            if batch and (len(batch) == _BATCH or 2 * (size + degree) > self.left):
                yield batch
                batch, size = [], 0
            if degree > self.left:
                break
            batch.append(entity)
            size += degree
        if batch:
            yield batch

    def _sample(self, hub: str, share: int) -> None:
        """All of a hub's rarer incoming roles, and some of each common one."""
        sizes = self.source.role_counts([hub], self.run).get(hub, {})
        roles = sorted((role for role in sizes if role.inverse), key=lambda r: (sizes[r], r))
        rare, room = [], share // 2
        while roles and sizes[roles[0]] <= room:
            room -= sizes[roles[0]]
            rare.append(roles.pop(0))
        self._read_roles([hub], rare, share)
        for role in roles[-_MOST_SAMPLED_ROLES:]:
            self._read_roles([hub], [role], share // (2 * _MOST_SAMPLED_ROLES) + 1)

    def _read_side(self, entities: Sequence[str], inverse: bool, most: int) -> None:
        def read(run: Run, limit: int) -> Sequence[Triple | Edge]:
            if inverse:
                return self.source.edges(entities, run, limit)
            return self.source.triples(run, subjects=entities, limit=limit)

        # `edges` leaves out loops, which only the outgoing side shows.
        sides = self.facts.whole_sides
        if self._take(read, most):
            sides.update([(e, inverse) for e in entities if not inverse or (e, False) in sides])

    def _read_roles(self, entities: Sequence[str], roles: Collection[Role], most: int) -> None:
        """`roles` all point the same way."""
        predicates = sorted(role.predicate for role in roles)

        def read(run: Run, limit: int) -> list[Triple]:
            if any(role.inverse for role in roles):
                return self.source.triples(
                    run, objects=entities, predicates=predicates, limit=limit
                )
            return self.source.triples(run, subjects=entities, predicates=predicates, limit=limit)

        if roles and self._take(read, most):
            self.facts.whole_roles.update((entity, role) for entity in entities for role in roles)

    def _take(self, read: Callable[[Run, int], Sequence[Triple | Edge]], most: int) -> bool:
        """Store what `read` gives, and tell whether that was all."""
        most = min(most, self.left)
        if most <= 0 or self.run.should_stop():
            return False
        part = self.run.part()
        found = read(part, most + 1)
        self.left -= len(found)
        used = filter(self._counts, {fact[1] for fact in found})
        meet_twins(self.facts.twins, self.source, used, self.run)
        for subject, predicate, value in found:
            if self._counts(predicate):
                self.facts.add(subject, predicate, value)
        return part.complete and len(found) <= most
