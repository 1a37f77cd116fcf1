"""Holding the entities of paths to the types of their pattern: Pirrò's Definitions 10 and 13."""

from collections import Counter
from collections.abc import Collection, Sequence
from functools import cache

import numpy as np

from recap.e4s.candidates import Pattern, Places, places
from recap.e4s.ontology import ANYTHING
from recap.e4s.schema import Schema
from recap.model.paths import PathSet
from recap.run import Run
from recap.sources.base import Source

Classes = tuple[str | None, ...]
"""One for each place of a pattern."""


class Types:
    """The stated types of the entities that one search meets."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._known: dict[str, frozenset[str]] = {}

    def __getitem__(self, entity: str) -> frozenset[str]:
        return self._known[entity]

    def read(self, entities: Collection[str], run: Run) -> set[str]:
        """Gives all the types of those that were not read before."""
        fresh = set(entities) - self._known.keys()
        found = self._source.types(fresh, run) if fresh else {}
        self._known |= {entity: frozenset(found.get(entity, ())) - ANYTHING for entity in fresh}
        return {kind for kinds in found.values() for kind in kinds}

    def fitting(
        self, patterns: Sequence[Pattern], found: Sequence[PathSet], schema: Schema, run: Run
    ) -> list[tuple[PathSet, Counter[Classes]]]:
        """For each pattern, its paths whose entities the schema allows, and their classes."""
        entities = {iri for paths in found for iri in paths.terms.iris(paths.entities)}
        schema.learn(run, classes=self.read(entities, run))
        return [
            self._fitting(places(p), paths, schema)
            for p, paths in zip(patterns, found, strict=True)
        ]

    def _fitting(
        self, at: Places, paths: PathSet, schema: Schema
    ) -> tuple[PathSet, Counter[Classes]]:
        allows, class_at = cache(schema.allows), cache(schema.class_at)
        fits, columns = np.ones(len(paths), dtype=np.bool_), []
        for place, roles in enumerate(at if len(paths) else ()):
            numbers, which = np.unique(paths.nodes[:, place], return_inverse=True)
            types = [self[entity] for entity in paths.terms.iris(numbers)]
            fits &= np.array([allows(*roles, kinds) for kinds in types])[which]
            columns.append(np.array([class_at(*roles, kinds) for kinds in types], object)[which])
        return paths.take(fits), Counter(zip(*(column[fits] for column in columns), strict=True))
