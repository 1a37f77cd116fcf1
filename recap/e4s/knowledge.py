"""What is learnt once about a source and then kept: predicate relatedness, and the schema."""

from collections.abc import Callable, Collection
from contextlib import suppress
from typing import TypeVar
from weakref import WeakKeyDictionary

import msgspec

from recap.e4s.relatedness import Relatedness
from recap.e4s.rows import SparseRows
from recap.e4s.schema import Schema, read_schema
from recap.e4s.usage import SAMPLE, Usage, read_usage
from recap.errors import UsageError
from recap.model.answer import Completeness
from recap.remedies import Remedy
from recap.run import Run
from recap.sources.abilities import Ability
from recap.sources.base import Source
from recap.sources.cache import Cache

Learnt = TypeVar("Learnt", Relatedness, Schema)

_LAYOUT = 2
"""Raise this when the same graph would give other bytes."""
_MOST_IN_MEMORY = 8
_in_memory: WeakKeyDictionary[Cache, dict[str, object]] = WeakKeyDictionary()
"""For as long as a graph is open, even one that was opened without the disk cache."""


class Knowledge:
    """Serves one question. What a cut read gave is used for that question, and never kept."""

    def __init__(self, source: Source, cache: Cache, sample: int = SAMPLE) -> None:
        self._source, self._cache, self._sample = source, cache, sample
        self._usages: dict[tuple[str, ...], tuple[Usage, Completeness]] = {}
        self._for_now: dict[str, object] = {}

    def relatedness(self, wanted: Collection[str], run: Run) -> Relatedness:
        """Raises if one of the `wanted` predicates makes no edge."""
        for predicate in wanted:
            if not self._source.rule.admits(predicate):
                raise UsageError(
                    f"{predicate} is ignored, so it makes no links.",
                    Remedy("add it with {}", "follow"),
                    Remedy("take it out of {}", "ignore"),
                    Remedy("check {}", "allow"),
                )
        reading = run.part()
        found = self._relatedness((), reading)
        if found.sampled and (unseen := set(wanted) - found.counts.keys()):
            found = self._relatedness(tuple(sorted(unseen)), reading)
        missing = set(wanted) - found.counts.keys()
        if missing and reading.complete and not self._occurs(min(missing), found, reading):
            raise UsageError(
                f"{min(missing)} links no two entities in {self._source.name}.",
                Remedy("name a predicate that does, such as one shown by {}", question="explain"),
            )
        if found.sampled:
            run.note(
                f"How predicates are used is estimated from a sample of {self._source.name}, "
                "not from the whole graph."
            )
        return found

    def schema(self, ontology: Source | None, run: Run) -> Schema:
        if self._source.parts:
            # Each graph has its own classes, so none can rule out a step into another.
            return Schema([], SparseRows(b"", b"", b""), sampled=True)

        def learn(part: Run) -> Schema:
            return read_schema(self._source, ontology, self._usage((), part), part)

        return self._kept(Schema, ontology.identity if ontology else "", learn, run)

    def _occurs(self, predicate: str, found: Relatedness, run: Run) -> bool:
        """A sample leaves out hubs, and with them a predicate that only they have."""
        if not found.sampled:
            return False
        some = self._source.triples(run, predicates=[predicate], limit=100)
        return any(isinstance(triple.object, str) for triple in some) or not run.complete

    def _relatedness(self, wanted: tuple[str, ...], run: Run) -> Relatedness:
        return self._kept(
            Relatedness, wanted, lambda part: Relatedness.of(self._usage(wanted, part)), run
        )

    def _usage(self, wanted: tuple[str, ...], run: Run) -> Usage:
        if wanted not in self._usages:
            reading = run.part()
            reading.report("Reading how predicates are used")
            usage = read_usage(self._source, reading, self._sample, wanted)
            self._usages[wanted] = usage, reading.completeness
        usage, completeness = self._usages[wanted]
        run.absorb(completeness)
        return usage

    def _kept(
        self, kind: type[Learnt], detail: object, learn: Callable[[Run], Learnt], run: Run
    ) -> Learnt:
        source = self._source
        sample = None if source.can(Ability.ARRAYS, run) else self._sample
        parts = (source.identity, source.rule.key, sample, detail)
        key = f"e4s {_LAYOUT} {kind.__name__} {parts!a}"
        memory = _in_memory.setdefault(self._cache, {})
        if isinstance(found := self._for_now.get(key) or memory.get(key), kind):
            return found
        learnt = None
        with suppress(msgspec.DecodeError):
            learnt = msgspec.msgpack.decode(self._cache.get(key) or b"", type=kind)
        if learnt is None:
            learnt = learn(part := run.part())
            if not part.complete:
                self._for_now[key] = learnt
                return learnt
            self._cache.put(key, msgspec.msgpack.encode(learnt))
        if len(memory) >= _MOST_IN_MEMORY:
            memory.clear()
        memory[key] = learnt
        return learnt
