"""The schema graph: which classes stand at each end of each predicate.

This is the closure of Pirrò's Definition 2, completed from the data where nothing is declared.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import cache, cached_property
from typing import TYPE_CHECKING

import msgspec
import numpy as np

from recap import vocabulary as v
from recap.e4s.ontology import ANYTHING, Ontology
from recap.e4s.rows import SparseRows
from recap.e4s.usage import Usage
from recap.model.facts import Role
from recap.model.steps import step_of
from recap.run import Run
from recap.sources.abilities import Ability
from recap.sources.base import Source

if TYPE_CHECKING:
    from scipy.sparse import csr_array


class Schema:
    """Judges one place of a pattern: it is reached by `step` and left by `following`.

    At the two ends of a pattern, one of those is None.
    """

    def __init__(self, ontology: Ontology, players: "Players | None") -> None:
        self.ontology, self._players = ontology, players
        self._closed = cache(ontology.closed)
        self._declared = cache(ontology.declared)

    @property
    def knows_the_data(self) -> bool:
        """If not, a pattern that it forbids may yet hold, through entities with no type."""
        return self._players is not None

    def learn(
        self, run: Run, predicates: Collection[str] = (), classes: Iterable[str] = ()
    ) -> None:
        self.ontology.learn(run, predicates, classes if self.ontology.declares_classes else ())
        self._closed.cache_clear()
        self._declared.cache_clear()

    def allows(
        self, step: Role | None, following: Role | None, types: frozenset[str] | None = None
    ) -> bool:
        """Whether an entity of these `types` may stand there; without them, whether any may.

        An entity with no type may stand anywhere.
        """
        if types is None and self._players and step and following:
            return self._players.meet(_turned(step), following)
        return types == frozenset() or self._fitting(step, following, types) != frozenset()

    def class_at(
        self, step: Role | None, following: Role | None, types: frozenset[str] | None = None
    ) -> str | None:
        """The most specific class that the schema allows there, and that such an entity has."""
        if types == frozenset():
            return None

        def narrowness(kind: str) -> tuple[bool, int, str]:
            vague = v.BUILT_IN.has_mark(kind, "vague")
            return vague, -len(self._closed(frozenset([kind]))), kind

        return min(self._fitting(step, following, types) or (), key=narrowness, default=None)

    def _fitting(
        self, step: Role | None, following: Role | None, types: frozenset[str] | None
    ) -> frozenset[str] | None:
        """None: any class."""
        roles = filter(None, [step and _turned(step), following])
        demands = [self._closed(kinds) for kinds in (*map(self._declared, roles), types) if kinds]
        return frozenset.intersection(*demands) if demands else None


def _turned(role: Role) -> Role:
    return Role(role.predicate, not role.inverse)


class Players(msgspec.Struct, frozen=True, dict=True):
    """The classes of those who play each role in a graph that was read whole."""

    predicates: list[str]
    classes: SparseRows
    """A row for each role, numbered as in `Usage`. An empty one means any class."""

    def meet(self, role: Role, other: Role) -> bool:
        """Whether one class can play both."""
        some, others = self._classes_of(role), self._classes_of(other)
        return not (some and others and some.isdisjoint(others))

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {predicate: number for number, predicate in enumerate(self.predicates)}

    @cached_property
    def _sets(self) -> dict[Role, frozenset[int]]:
        return {}

    def _classes_of(self, role: Role) -> frozenset[int]:
        if role.predicate not in self._numbers:
            return frozenset()
        if role not in self._sets:
            row = step_of(self._numbers[role.predicate], role.inverse)
            self._sets[role] = frozenset(self.classes.columns_of(row).tolist())
        return self._sets[role]


def read_players(source: Source, ontology: Ontology, usage: Usage, run: Run) -> Players:
    """What is declared, completed from the data and closed upwards."""
    from scipy.sparse import csr_array, diags_array, hstack

    ontology.learn(run, usage.predicates)
    declared = [
        ontology.declared(Role(p, back)) for p in usage.predicates for back in (False, True)
    ]
    stated = _stated(source, usage.entities, run)
    used = sorted({kind for kinds in (*declared, *stated) for kind in kinds})
    ontology.learn(run, classes=used)
    upwards = _matrix([ontology.closed([kind]) for kind in used], sorted(ontology.closed(used)))

    def only(rows: Iterable[bool], matrix: "csr_array[np.float64]") -> "csr_array[np.float64]":
        return csr_array(diags_array(np.fromiter(rows, np.float64)) @ matrix)

    # An entity is also of the classes that its predicates declare, as RDFS entails.
    domains = _matrix(declared, used)
    types = _matrix(stated, used) + usage.plays @ domains
    inferred = only((not kinds for kinds in declared), csr_array(usage.plays.T @ types))
    # Each role of an entity without a type stands for a class: "whatever has a director".
    untyped = only((not kinds for kinds in stated), usage.plays)
    classes = csr_array(hstack([(domains + inferred) @ upwards, untyped.T @ untyped]))
    classes.eliminate_zeros()
    return Players(usage.predicates, SparseRows.of(classes, values=False))


def _stated(source: Source, entities: list[str], run: Run) -> list[set[str]]:
    # On arrays `entities` are all there are, and a scan is quicker than a lookup of each.
    subjects = None if source.can(Ability.ARRAYS, run) else entities
    types = defaultdict(set)
    for subject, _, kind in source.triples(run, subjects=subjects, predicates=v.TYPES):
        if isinstance(kind, str) and kind not in ANYTHING:
            types[subject].add(kind)
    return [types.get(entity, set()) for entity in entities]


def _matrix(rows: Sequence[Collection[str]], columns: list[str]) -> "csr_array[np.float64]":
    from scipy.sparse import csr_array

    number = {column: place for place, column in enumerate(columns)}
    places = np.array([number[column] for row in rows for column in row], dtype=np.int64)
    starts = np.cumsum([0, *map(len, rows)])
    return csr_array((np.ones(len(places)), places, starts), shape=(len(rows), len(columns)))
