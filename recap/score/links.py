"""From a chain and the edges of its links to a path that can be told."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import TypeVar

from recap.model.facts import Edge
from recap.model.paths import Path, Step
from recap.run import Run
from recap.sources.base import Source
from recap.vocabulary import Vocabulary
from recap.wording.senses import sense_of

P = TypeVar("P", bound=Path)


def plainest_first(link: Iterable[Edge], vocabulary: Vocabulary) -> tuple[Edge, ...]:
    def rank(fact: Edge) -> tuple[bool, int, str, str]:
        sense = sense_of(fact.predicate, "", vocabulary)
        return sense.raw, -sense.telling, fact.predicate, fact.subject

    return tuple(sorted(link, key=rank))


def steps_along(chain: Sequence[str], links: Sequence[Sequence[Edge]]) -> tuple[Step, ...]:
    """Over the first edge of each link."""
    hops = zip(pairwise(chain), links, strict=True)
    return tuple(Step(a, own.predicate, b, own.subject != a) for (a, b), (own, *_) in hops)


def with_origins(source: Source, paths: Sequence[P], run: Run) -> list[P]:
    if origins := source.origins({step.edge for path in paths for step in path.steps}, run):
        return [replace(p, origins=tuple(origins.get(s.edge, ()) for s in p.steps)) for p in paths]
    return list(paths)
