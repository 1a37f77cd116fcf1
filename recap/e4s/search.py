"""Verifying candidates, best first, until enough of them hold."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import islice
from typing import Protocol

import numpy as np

from recap.e4d.limits import PathLimits
from recap.e4d.search import find_paths
from recap.e4s.candidates import Batch, Candidates, End, Pattern
from recap.e4s.entity_types import Classes, Types
from recap.e4s.knowledge import Knowledge
from recap.e4s.local import LocalVerifier
from recap.e4s.relatedness import Formula
from recap.model.adjacency import Adjacency
from recap.model.answer import Cause
from recap.model.paths import PathSet
from recap.model.schema_patterns import SchemaPattern
from recap.remedies import Remedy
from recap.run import Run
from recap.sources.abilities import Ability
from recap.sources.base import Source
from recap.sources.cache import Cache

NOT_ALL_TRIED = (
    "Only patterns that the schema suggests were tried, so there may be a path that was not found.",
    Remedy("use {} to try them all", "algorithm", "e4d"),
)
OVERRULED = (
    "Some paths were left out because the types of their entities do not fit the schema.",
    Remedy("use {} to see them", "algorithm", "e4d"),
)

_MOST_RESTATEMENTS = 4
"""Patterns kept for each one asked for, counting those that pass no new entities."""
_FAILURES_SHOWN = 3
"""Of each batch, the best candidates that the data has no walk for."""
_LEARNING_SHARE = 0.6
_LONG, _LONG_SHARE = 4, 0.125
"""Once a pattern holds, one of so many links is worth only this share of the time left."""


class Verifier(Protocol):
    def prepare(self) -> None:
        """Read what needs no candidates, while those are being made."""

    def survey(self, batch: Batch, run: Run) -> Collection[Pattern]:
        """At least every pattern of the batch that holds."""

    def paths(self, patterns: Sequence[Pattern]) -> list[PathSet]:
        """The paths of each of these patterns, which are of one length and were just surveyed."""


@dataclass(frozen=True)
class Guidance:
    """What the user has chosen."""

    ontology: Source | None
    seeds: Sequence[str]
    top: int
    related: int | None = None
    formula: Formula = "roles"


class GuidedSearch:
    """E4S for the pairs of one question."""

    def __init__(self, cache: Cache, guidance: Guidance) -> None:
        self._cache, self._guidance = cache, guidance
        self.seeds: dict[str, None] = dict.fromkeys(guidance.seeds)
        """Those given, or all that were chosen so far."""
        self._patterns: dict[tuple[str, str], list[SchemaPattern]] = {}
        self._overruled: dict[tuple[str, str], bool] = {}

    def patterns_among(self, entities: Collection[str]) -> tuple[SchemaPattern, ...]:
        """For each pair, those that were tried: the verified ones first, and then the best."""
        pairs = (own for ends, own in self._patterns.items() if set(ends) <= set(entities))
        return tuple(
            pattern
            for own in pairs
            for pattern in sorted(own, key=lambda p: (not p.verified, -p.score))
        )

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
        ends, types, learning = (first, last), Types(source), run.part(_LEARNING_SHARE)

        def verify(verifier: Verifier, run: Run) -> list[PathSet]:
            with ThreadPoolExecutor(1, thread_name_prefix="recap-survey") as pool:
                preparing = pool.submit(verifier.prepare)
                candidates = self._candidates(source, ends, types, learning)
                preparing.result()
            if candidates is None:
                return []
            self.seeds |= dict.fromkeys(candidates.seeds)
            trial = _Trial(ends, candidates, verifier, types, run)
            held: list[PathSet] = []
            for paths in trial.best(limits, self._guidance.top):
                held.append(paths)
                run.report("Verifying patterns", paths=sum(map(len, held)))
                if on_paths:
                    on_paths(source.with_origins(PathSet.joined(held).ordered(), run))
            self._patterns[ends] = trial.patterns
            self._overruled[ends] = trial.overruled
            return held

        if not (found := _verified(source, ends, limits, verify, run)):
            run.note(*NOT_ALL_TRIED)
        if self._overruled.get(ends):
            run.note(*OVERRULED)
        return source.with_origins(PathSet.joined(found).ordered(), run)

    def _candidates(
        self, source: Source, ends: tuple[str, str], types: Types, run: Run
    ) -> Candidates | None:
        guidance = self._guidance
        knowledge = Knowledge(source, self._cache, formula=guidance.formula, around=ends)
        with ThreadPoolExecutor(2, thread_name_prefix="recap-schema") as pool:
            declaring = pool.submit(knowledge.ontology, guidance.ontology, run)
            typing = pool.submit(types.read, ends, run)
            roles = knowledge.roles_of_ends(guidance.seeds, run)
            if not all(roles):
                return None
            relatedness = knowledge.relatedness(guidance.seeds, run)
            declaring.result()
            typing.result()
        schema = knowledge.schema(guidance.ontology, run, sampled=relatedness.sampled)
        first, last = map(End, roles, (types[end] for end in ends))
        candidates = Candidates(first, last, guidance.seeds, guidance.related, relatedness, schema)
        schema.learn(run, candidates.predicates, first.types | last.types)
        return candidates


def _verified(
    source: Source,
    ends: tuple[str, str],
    limits: PathLimits,
    verify: Callable[[Verifier, Run], list[PathSet]],
    run: Run,
) -> list[PathSet]:
    """What `verify` finds with the quickest verifier that the source allows."""
    if source.can(Ability.ARRAYS, run):
        return verify(LocalVerifier(source.adjacency, ends, limits), run)

    def on_the_server(run: Run) -> list[PathSet]:
        # Imported here because HTTP support is slow to load, and files do not need it.
        from recap.e4s.remote import RemoteVerifier

        return verify(RemoteVerifier(source, ends, limits, run), run)

    if (found := source.using(Ability.WALKS, on_the_server, run)) is not None:
        return found
    # Nothing can verify a whole pattern, so choose among all paths.
    edges = find_paths(source, *ends, limits, run).distinct_edges()
    return verify(LocalVerifier(Adjacency.of_edges(edges), ends, limits), run)


class _Trial:
    """Tries the candidates of one pair, and keeps the outcome of each in `patterns`."""

    def __init__(
        self,
        ends: tuple[str, str],
        candidates: Candidates,
        verifier: Verifier,
        types: Types,
        run: Run,
    ) -> None:
        self._ends, self._candidates, self._verifier = ends, candidates, verifier
        self._types, self._run = types, run
        self._tried: set[Pattern] = set()
        self.patterns: list[SchemaPattern] = []
        self.overruled = False
        """Whether the schema has ruled out something that the data has."""

    def best(self, limits: PathLimits, top: int) -> Iterator[PathSet]:
        """The paths of each pattern that holds, until `top` have each brought a new chain.

        Many graphs state one fact several ways. Were those counted, the top five patterns of a
        married couple would all say that they are married.
        """
        chains: set[tuple[str, ...]] = set()
        kept, novel, room = 0, 0, limits.max_paths
        for pattern, paths, classes in self._holding(limits.k, top):
            if len(paths) > room:
                self._stop_at(limits.max_paths)
                if room:
                    self._record(pattern, classes)
                    yield paths.take(slice(room))
                return
            self._record(pattern, classes)
            yield paths
            known = len(chains)
            chains.update(_chains(paths))
            kept, novel, room = kept + 1, novel + (len(chains) > known), room - len(paths)
            if novel == top or kept == top * _MOST_RESTATEMENTS:
                return

    def _stop_at(self, max_paths: int) -> None:
        self._run.gap(
            Cause.PATH_LIMIT,
            f"The search stopped at its limit of {max_paths:,} paths; better patterns came first.",
            Remedy("lower {}", "top"),
            Remedy("set {}", "max_degree"),
            Remedy("raise {}", "max_paths"),
        )

    def _holding(self, k: int, at_once: int) -> Iterator[tuple[Pattern, PathSet, Counter[Classes]]]:
        some = False
        for wider in (False, True):
            for batch in () if some else self._candidates.batches(k, wider=wider):
                for held in self._holding_in(batch, at_once, brief=some and len(batch) >= _LONG):
                    some = True
                    yield held

    def _holding_in(
        self, batch: Batch, at_once: int, *, brief: bool
    ) -> Iterator[tuple[Pattern, PathSet, Counter[Classes]]]:
        candidates, run = self._candidates, self._run
        if run.should_stop():
            return
        walked = set(self._verifier.survey(batch, run.part(_LONG_SHARE) if brief else run))
        unwalked = [
            p for p in candidates.best_of(batch) if p not in walked and p not in self._tried
        ]
        for pattern in unwalked[:_FAILURES_SHOWN]:
            self._refute(pattern)
        candidates.schema.learn(run, {role.predicate for pattern in walked for role in pattern})
        fresh = {pattern for pattern in walked - self._tried if pattern in batch}
        ranked = list(candidates.ranked(batch, fresh))
        self.overruled |= len(ranked) < len(fresh)
        queue = iter(ranked)
        while (patterns := list(islice(queue, at_once))) and not run.should_stop():
            self._tried.update(patterns)
            found = self._verifier.paths(patterns)
            fitting = self._types.fitting(patterns, found, candidates.schema, run)
            for pattern, every, (paths, classes) in zip(patterns, found, fitting, strict=True):
                self.overruled |= len(paths) < len(every)
                if len(paths):
                    yield pattern, paths, classes
                else:
                    self._refute(pattern)

    def _refute(self, pattern: Pattern) -> None:
        """After a cut read, finding no path shows nothing."""
        self._tried.add(pattern)
        if self._run.complete:
            self._record(pattern, {self._candidates.classes(pattern): 0})

    def _record(self, pattern: Pattern, counts: dict[Classes, int]) -> None:
        score = self._candidates.score(pattern)
        for classes in sorted(counts, key=lambda classes: (-counts[classes], str(classes))):
            self.patterns.append(
                SchemaPattern(self._ends, pattern, classes, score, counts[classes])
            )


def _chains(paths: PathSet) -> Iterator[tuple[str, ...]]:
    entities = np.unique(paths.inner)
    iri = dict(zip(entities.tolist(), paths.terms.iris(entities), strict=True))
    return (tuple(iri[entity] for entity in chain) for chain in paths.inner.tolist())
