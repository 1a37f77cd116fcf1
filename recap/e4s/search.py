"""Verifying candidates, best first, until enough of them hold.

A candidate is verified as the path pattern of Pirrò's Definition 13, but without its tests of each
inner entity's type.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from functools import partial
from itertools import islice
from typing import Protocol

import numpy as np

from recap.e4d.limits import PathLimits
from recap.e4d.search import find_paths
from recap.e4s.candidates import Batch, Candidates, Pattern
from recap.e4s.knowledge import Knowledge
from recap.e4s.local import LocalVerifier
from recap.model.adjacency import Adjacency
from recap.model.answer import Cause
from recap.model.paths import PathSet
from recap.remedies import Remedy
from recap.run import Run
from recap.sources.abilities import Ability
from recap.sources.base import Source
from recap.sources.cache import Cache

NOT_ALL_TRIED = (
    "Only patterns that the schema suggests were tried, so there may be a path that was not found.",
    Remedy("use {} to try them all", "algorithm", "e4d"),
)

_MOST_RESTATEMENTS = 4
"""Patterns kept for each one asked for, counting those that pass no new entities."""
_LEARNING_SHARE = 0.6


class Verifier(Protocol):
    def survey(self, batch: Batch) -> Collection[Pattern]:
        """At least every pattern of the batch that holds."""

    def paths(self, patterns: Sequence[Pattern]) -> list[PathSet]:
        """The paths of each of these patterns, which are of one length and were just surveyed."""


class GuidedSearch:
    """E4S for the pairs of one question."""

    def __init__(self, cache: Cache, ontology: Source | None, given: Sequence[str], top: int):
        self._cache, self._ontology, self._given, self._top = cache, ontology, given, top
        self.seeds: dict[str, None] = dict.fromkeys(given)
        """Those given, or all that were chosen so far."""

    def find_paths(
        self,
        source: Source,
        first: str,
        last: str,
        limits: PathLimits,
        run: Run,
        on_paths: Callable[[PathSet], None] | None = None,
    ) -> PathSet:
        """The paths of the best patterns that hold: some of those that E4D finds, in its order."""

        def verify(candidates: Candidates, verifier: Verifier, run: Run) -> list[PathSet]:
            held: list[PathSet] = []
            for paths in _best(candidates, verifier, limits, self._top, run):
                held.append(paths)
                run.report("Verifying patterns", paths=sum(map(len, held)))
                if on_paths:
                    on_paths(source.with_origins(PathSet.joined(held).ordered(), run))
            return held

        found: list[PathSet] = []
        if candidates := self._candidates(source, first, last, run):
            self.seeds |= dict.fromkeys(candidates.seeds)
            found = _verified(source, (first, last), limits, partial(verify, candidates), run)
        if not found:
            run.note(*NOT_ALL_TRIED)
        return source.with_origins(PathSet.joined(found).ordered(), run)

    def _candidates(self, source: Source, first: str, last: str, run: Run) -> Candidates | None:
        roles = source.role_counts([first, last], run)
        if not (roles.get(first) and roles.get(last)):
            return None
        knowledge = run.memo((self, source.rule), lambda: Knowledge(source, self._cache))
        learning = run.part(_LEARNING_SHARE)
        relatedness = knowledge.relatedness(self._given, learning)
        schema = knowledge.schema(self._ontology, learning)
        return Candidates(roles[first], roles[last], self._given, relatedness, schema)


def _verified(
    source: Source,
    ends: tuple[str, str],
    limits: PathLimits,
    verify: Callable[[Verifier, Run], list[PathSet]],
    run: Run,
) -> list[PathSet]:
    """What `verify` finds with the quickest verifier that the source allows."""
    if source.can(Ability.ARRAYS, run):
        return verify(LocalVerifier(source.adjacency, ends, limits, run), run)

    def on_the_server(run: Run) -> list[PathSet]:
        # Imported here because HTTP support is slow to load, and files do not need it.
        from recap.e4s.remote import RemoteVerifier

        return verify(RemoteVerifier(source, ends, limits, run), run)

    if (found := source.using(Ability.WALKS, on_the_server, run)) is not None:
        return found
    # Nothing can verify a whole pattern, so choose among all paths.
    edges = find_paths(source, *ends, limits, run).distinct_edges()
    return verify(LocalVerifier(Adjacency.of_edges(edges), ends, limits, run), run)


def _best(
    candidates: Candidates, verifier: Verifier, limits: PathLimits, top: int, run: Run
) -> Iterator[PathSet]:
    """The paths of each pattern that holds, until `top` have each brought a new chain.

    Many graphs state one fact several ways. Were those counted, the top five patterns of a
    married couple would all say that they are married.
    """
    chains: set[tuple[str, ...]] = set()
    kept, novel, room = 0, 0, limits.max_paths
    for paths in _holding(candidates, verifier, limits.k, top, run):
        if len(paths) > room:
            run.gap(
                Cause.PATH_LIMIT,
                f"The search stopped at its limit of {limits.max_paths:,} paths; better patterns "
                "came first.",
                Remedy("lower {}", "top"),
                Remedy("set {}", "max_degree"),
                Remedy("raise {}", "max_paths"),
            )
            if room:
                yield paths.take(slice(room))
            return
        yield paths
        known = len(chains)
        chains.update(_chains(paths))
        kept, novel, room = kept + 1, novel + (len(chains) > known), room - len(paths)
        if novel == top or kept == top * _MOST_RESTATEMENTS:
            return


def _holding(
    candidates: Candidates, verifier: Verifier, k: int, at_once: int, run: Run
) -> Iterator[PathSet]:
    tried: set[Pattern] = set()

    def within(batches: Iterator[Batch]) -> Iterator[PathSet]:
        for batch in batches:
            if run.should_stop():
                return
            queue = candidates.ranked(batch, set(verifier.survey(batch)) - tried)
            while (patterns := list(islice(queue, at_once))) and not run.should_stop():
                tried.update(patterns)
                yield from filter(len, verifier.paths(patterns))

    close = within(candidates.batches(k))
    if (best := next(close, None)) is None:
        yield from within(candidates.batches(k, wider=True))
    else:
        yield best
        yield from close


def _chains(paths: PathSet) -> Iterator[tuple[str, ...]]:
    entities = np.unique(paths.inner)
    iri = dict(zip(entities.tolist(), paths.terms.iris(entities), strict=True))
    return (tuple(iri[entity] for entity in chain) for chain in paths.inner.tolist())
