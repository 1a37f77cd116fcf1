"""What a graph declares: domains and ranges, and the hierarchies of classes and of predicates."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence

from recap import vocabulary as v
from recap.model.facts import Role, Triple
from recap.run import Run
from recap.sources.base import Source

ANYTHING = frozenset([v.OWL + "Thing", v.OWL + "NamedIndividual", v.RDFS + "Resource"])
"""Classes that tell nothing: through them, every predicate could follow every other."""

_DOMAINS, _RANGES = v.BUILT_IN.giving("domain"), v.BUILT_IN.giving("range")
_SUBPROPERTIES = (v.RDFS + "subPropertyOf",)
_FEW_DECLARATIONS, _FEW_CLASSES = 300, 3_000
"""Triples that are read whole. Reading by need costs a request a level, and classes lie deep."""
_DEEPEST = 20


class Ontology:
    """It answers from what has been read: call `learn` for the terms first."""

    def __init__(self, sources: Sequence[Source], run: Run) -> None:
        self._predicates = _Hierarchy(
            sources, _SUBPROPERTIES, (*_DOMAINS, *_RANGES), _FEW_DECLARATIONS, run
        )
        self._classes = _Hierarchy(sources, v.SUBCLASSES, (), _FEW_CLASSES, run)

    def learn(
        self, run: Run, predicates: Collection[str] = (), classes: Iterable[str] = ()
    ) -> None:
        self._predicates.learn(predicates, run)
        roles = (Role(predicate, inverse) for predicate in predicates for inverse in (False, True))
        self._classes.learn({*classes, *(c for role in roles for c in self.declared(role))}, run)

    @property
    def declares_classes(self) -> bool:
        return not self._predicates.is_empty

    def declared(self, role: Role) -> frozenset[str]:
        """The domain or range of its predicate, and of that one's superproperties."""
        links = _RANGES if role.inverse else _DOMAINS
        above = self._predicates.above(role.predicate)
        return frozenset(c for p in above for c in self._predicates.values(p, links)) - ANYTHING

    def closed(self, classes: Iterable[str]) -> frozenset[str]:
        """With all their superclasses."""
        return frozenset(up for kind in classes for up in self._classes.above(kind)) - ANYTHING


class _Hierarchy:
    """A small one is read whole at once. Of a large one, only what lies above the terms asked."""

    def __init__(
        self,
        sources: Sequence[Source],
        upwards: Sequence[str],
        others: Sequence[str],
        few: int,
        run: Run,
    ) -> None:
        self._sources, self._upwards, self._links = sources, upwards, (*upwards, *others)
        self._stated: dict[tuple[str, str], set[str]] = defaultdict(set)
        self._read: set[str] = set()
        triples = [t for s in sources for t in s.triples(run, predicates=self._links, limit=few)]
        self._whole, self.is_empty = len(triples) < few, not triples
        self._add(triples if self._whole else ())

    def learn(self, terms: Collection[str], run: Run) -> None:
        for _ in range(0 if self._whole else _DEEPEST):
            if not (level := {up for term in terms for up in self.above(term)} - self._read):
                return
            reading = run.part()
            for source in self._sources:
                self._add(source.triples(reading, subjects=level, predicates=self._links))
            if not reading.complete:
                return
            self._read |= level

    def values(self, term: str, links: Sequence[str]) -> set[str]:
        return set().union(*(self._stated.get((term, link), ()) for link in links))

    def above(self, term: str) -> set[str]:
        """With itself."""
        reached, level = {term}, {term}
        while level := {up for one in level for up in self.values(one, self._upwards)} - reached:
            reached |= level
        return reached

    def _add(self, triples: Iterable[Triple]) -> None:
        for subject, predicate, value in triples:
            if isinstance(value, str):
                self._stated[subject, predicate].add(value)
