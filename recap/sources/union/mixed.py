"""A union with an endpoint, which is joined only where a question looks."""

import operator
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence

from recap.model.facts import Edge, Origin, Role
from recap.run import Run
from recap.sources.base import Source
from recap.sources.union.aliases import asked_as
from recap.sources.union.asking import AnyMember, ask_each
from recap.sources.union.source import Held, UnionSource

MOST_RECOUNTED = 5_000
"""Only downloading facts shows which of them are the same. One count may download this many."""


class MixedUnion(UnionSource):
    added_up = (
        "Large counts of facts and neighbours were added up over the graphs, "
        "so what several graphs state counts more than once."
    )

    @property
    def parts(self) -> Sequence[Source]:
        return [member.source for member in self.members]

    def settled(self, run: Run, *, alone: bool = True) -> Source:
        from recap.sources.union import unite

        asked = ask_each(self._opened, lambda m, run: m.source.settled(run, alone=False), run)
        found = {member.name: source for member, source in asked}
        sources = [found.get(member.name, member.source) for member in self._opened]
        if all(map(operator.is_, sources, (member.source for member in self._opened))):
            return self
        whole, telling = unite(sources, self._usual).under(self.rule), Run()
        telling.absorb(self.loading)
        telling.absorb(whole.loading)
        whole.loading = telling.completeness
        return whole

    def edges(self, entities: Collection[str], run: Run, limit: int | None = None) -> list[Edge]:
        if limit is not None:
            return super().edges(entities, run, limit)
        own = self._own(entities, run)
        return self._read(lambda member, run: member.source.edges(own(member), run), run)

    def between(self, some: Collection[str], others: Collection[str], run: Run) -> list[Edge]:
        if not (some and others):
            return []
        near, far = self._own(some, run), self._own(others, run)
        return self._read(lambda member, run: member.between(near(member), far(member), run), run)

    def origins(self, edges: Collection[Edge], run: Run) -> Held:
        """Those of edges that this question has read take no request."""
        held = self._held(run)
        unread = [edge for edge in edges if edge not in held]
        self.between({e.subject for e in unread}, {e.object for e in unread}, run)
        return {edge: held[edge] for edge in edges if edge in held}

    def degree_bounds(self, entities: Collection[str], run: Run) -> dict[str, int]:
        """Degrees added up over graphs and aliases: never too low, and cheap to get.

        A graph that failed adds nothing; `run` then has the gap.
        """
        asked = asked_as(self.entities(entities, run))
        sizes = dict.fromkeys(entities, 0)
        for member, degrees in ask_each(
            self.members, lambda member, run: member.source.degrees(list(asked), run), run
        ):
            self._edgeless(member, run).update(iri for iri, n in degrees.items() if not n)
            for alias, degree in degrees.items():
                for iri in asked[alias]:
                    sizes[iri] += degree
        return sizes

    def degrees(self, entities: Collection[str], run: Run) -> dict[str, int]:
        sizes = self.degree_bounds(entities, run)
        small = _smallest({iri: size for iri, size in sizes.items() if size}, self.added_up, run)
        return sizes | self.exact_degrees(small, run)

    def in_degrees(self, entities: Collection[str], run: Run) -> dict[str, int]:
        """Added up over graphs and aliases."""
        asked = asked_as(self.entities(entities, run))
        total = dict.fromkeys(entities, 0)
        for counts in self._each(lambda source, run: source.in_degrees(list(asked), run), run):
            for alias, count in counts.items():
                for iri in asked[alias]:
                    total[iri] += count
        return total

    def exact_degrees(self, entities: Collection[str], run: Run) -> dict[str, int]:
        """By downloading their edges."""
        neighbours = defaultdict(set)
        for subject, _, object_ in self.edges(entities, run):
            neighbours[subject].add(object_)
            neighbours[object_].add(subject)
        return {iri: len(neighbours[e.iri]) for iri, e in self.entities(entities, run).items()}

    def role_counts(self, entities: Collection[str], run: Run) -> dict[str, dict[Role, int]]:
        asked = asked_as(self.entities(entities, run))
        counts: dict[str, Counter[Role]] = {iri: Counter() for iri in entities}
        for answer in self._each(lambda source, run: source.role_counts(list(asked), run), run):
            for alias, roles in answer.items():
                for iri in asked.get(alias, ()):
                    counts[iri].update(roles)
        small = _smallest(
            {iri: roles.total() for iri, roles in counts.items() if roles}, self.added_up, run
        )
        exact: dict[str, Counter[Role]] = defaultdict(Counter)
        for subject, predicate, object_ in self.edges(small, run):
            exact[subject][Role(predicate, False)] += 1
            exact[object_][Role(predicate, True)] += 1
        counts |= {iri: exact[entity.iri] for iri, entity in self.entities(small, run).items()}
        return {iri: dict(roles) for iri, roles in counts.items()}

    def predicate_counts(self, run: Run) -> dict[str, int]:
        answers = ask_each(self.members, lambda m, run: m.source.predicate_counts(run), run)
        counts = {member.name: Counter(answer) for member, answer in answers}
        total = sum(counts.values(), Counter[str]())
        if total.total() > MOST_RECOUNTED:
            run.note(self.added_up)
            return dict(total)

        def every_edge(member: AnyMember, run: Run) -> list[Edge]:
            triples = member.source.triples(run, predicates=counts.get(member.name, ()))
            return [Edge(s, p, o) for s, p, o in triples if isinstance(o, str)]

        return dict(Counter(edge.predicate for edge in self._read(every_edge, run)))

    def _own(self, entities: Collection[str], run: Run) -> Callable[[AnyMember], set[str]]:
        """Of an entity's many aliases, a graph is asked only for those that may have edges."""
        aliases = self.aliases(entities, run)
        return lambda member: aliases - self._edgeless(member, run)

    def _edgeless(self, member: AnyMember, run: Run) -> set[str]:
        return run.memo((member.source.identity, member.source.rule, "edgeless"), set)

    def _held(self, run: Run) -> Held:
        return run.memo((self.identity, self.rule, "held"), dict)

    def _read(self, read: Callable[[AnyMember, Run], list[Edge]], run: Run) -> list[Edge]:
        """What the graphs give, as edges of the union. The question keeps their origins."""
        answers = ask_each(self.members, read, run)
        joined = self.joined({edge for _, edges in answers for edge in edges}, run)
        held: Held = {}
        for member, edges in answers:
            for stored in sorted(set(edges)):
                if edge := joined.get(stored):
                    held[edge] = (*held.get(edge, ()), Origin(member.name, stored))
        self._held(run).update(held)
        return list(held)


def _smallest(sizes: Mapping[str, int], otherwise: str, run: Run) -> list[str]:
    """As many as can be recounted, smallest first."""
    room, chosen = MOST_RECOUNTED, []
    for size, iri in sorted((size, iri) for iri, size in sizes.items()):
        if (room := room - size) < 0:
            run.note(otherwise)
            break
        chosen.append(iri)
    return chosen
