"""The schema graph: which classes stand at each end of each predicate.

This is the closure of Pirrò's Definition 2, completed from the data where nothing is declared.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

import msgspec
import numpy as np

from recap import vocabulary as v
from recap.e4s.rows import SparseRows
from recap.e4s.usage import Usage
from recap.model.facts import Role
from recap.model.steps import step_of
from recap.run import Run
from recap.sources.abilities import Ability
from recap.sources.base import Source

if TYPE_CHECKING:
    from scipy.sparse import csr_array

_DOMAINS, _RANGES = v.BUILT_IN.giving("domain"), v.BUILT_IN.giving("range")
_SUBPROPERTIES = (v.RDFS + "subPropertyOf",)
_ANYTHING = {v.OWL + "Thing", v.OWL + "NamedIndividual", v.RDFS + "Resource"}
"""Classes that tell nothing: through them, every predicate could follow every other."""
_DEEPEST = 20

_Links = dict[str, set[str]]


class Schema(msgspec.Struct, frozen=True, dict=True):
    predicates: list[str]
    classes: SparseRows
    """For each role, numbered as in `Usage`, the classes of those who play it. None: any."""
    sampled: bool

    def allows(self, step: Role, following: Role) -> bool:
        """Whether one class can both be reached by `step` and be left by `following`."""
        reached = self._classes_of(Role(step.predicate, not step.inverse))
        left = self._classes_of(following)
        return not (reached and left and reached.isdisjoint(left))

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


def read_schema(source: Source, ontology: Source | None, usage: Usage, run: Run) -> Schema:
    """What `source` and `ontology` declare, completed from the data and closed upwards."""
    from scipy.sparse import csr_array, diags_array, hstack

    sources = [source, ontology] if ontology else [source]
    run.report("Reading the schema")
    declared = _declared(sources, usage.predicates, run)
    stated = _stated(source, usage.entities, run)
    used = sorted({kind for kinds in (*declared, *stated) for kind in kinds})
    above = _closure(sources, used, v.SUBCLASSES, run)
    every = sorted({kind for kinds in above.values() for kind in kinds} - _ANYTHING)
    upwards = _matrix([above[kind] - _ANYTHING for kind in used], every)

    def only(rows: Iterable[bool], matrix: "csr_array[np.float64]") -> "csr_array[np.float64]":
        return csr_array(diags_array(np.fromiter(rows, np.float64)) @ matrix)

    # An entity is also of the classes that its predicates declare, as RDFS entails.
    domains = _matrix(declared, used)
    types = _matrix(stated, used) + usage.plays @ domains
    inferred = only((not kinds for kinds in declared), csr_array(usage.plays.T @ types))
    # Each role of an entity without a type stands for a class: "whatever has a director".
    untyped = only((not kinds for kinds in stated), usage.plays)
    classes = csr_array(hstack([(domains + inferred) @ upwards, untyped.T @ untyped]))
    if usage.sampled:
        # Those outside the sample may play any other role too.
        classes = only(untyped.sum(axis=0) == 0, classes)
    classes.eliminate_zeros()
    return Schema(usage.predicates, SparseRows.of(classes, values=False), usage.sampled)


def _declared(sources: Sequence[Source], predicates: list[str], run: Run) -> list[set[str]]:
    """For each role, the domain or range of its predicate and of that one's superproperties."""
    above = _closure(sources, predicates, _SUBPROPERTIES, run)
    everyone = {parent for parents in above.values() for parent in parents}
    ends = [_links(sources, everyone, links, run) for links in (_DOMAINS, _RANGES)]
    return [
        {kind for parent in above[predicate] for kind in end.get(parent, ())} - _ANYTHING
        for predicate in predicates
        for end in ends
    ]


def _stated(source: Source, entities: list[str], run: Run) -> list[set[str]]:
    # On arrays `entities` are all there are, and a scan is quicker than a lookup of each.
    subjects = None if source.can(Ability.ARRAYS, run) else entities
    types = _links([source], subjects, v.TYPES, run)
    return [types.get(entity, set()) - _ANYTHING for entity in entities]


def _closure(
    sources: Sequence[Source], starts: Collection[str], links: Sequence[str], run: Run
) -> _Links:
    """Each of `starts` with everything above it. Only that much of a hierarchy is read."""
    parents: _Links = {}
    seen, level = set(starts), set(starts)
    for _ in range(_DEEPEST):
        if not level or run.should_stop():
            break
        found = _links(sources, level, links, run)
        parents |= found
        level = {parent for some in found.values() for parent in some} - seen
        seen |= level
    closure = {}
    for start in starts:
        reached, level = {start}, {start}
        while level := {up for one in level for up in parents.get(one, ())} - reached:
            reached |= level
        closure[start] = reached
    return closure


def _links(
    sources: Sequence[Source], subjects: Collection[str] | None, links: Sequence[str], run: Run
) -> _Links:
    found = defaultdict(set)
    for source in sources:
        for subject, _, value in source.triples(run, subjects=subjects, predicates=links):
            if isinstance(value, str):
                found[subject].add(value)
    return dict(found)


def _matrix(rows: Sequence[set[str]], columns: list[str]) -> "csr_array[np.float64]":
    from scipy.sparse import csr_array

    number = {column: place for place, column in enumerate(columns)}
    places = np.array([number[column] for row in rows for column in row], dtype=np.int64)
    starts = np.cumsum([0, *map(len, rows)])
    return csr_array((np.ones(len(places)), places, starts), shape=(len(rows), len(columns)))
