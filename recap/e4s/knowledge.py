"""What is learnt once about a source and then kept: predicate relatedness, and the schema."""

from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from functools import partial
from typing import TypeVar
from weakref import WeakKeyDictionary

import msgspec

from recap.e4s.ontology import Ontology
from recap.e4s.relatedness import Formula, Relatedness
from recap.e4s.schema import Players, Schema, read_players
from recap.e4s.usage import SAMPLE, Usage, is_large, read_links, read_usage, usage_around
from recap.errors import UsageError
from recap.model.answer import Completeness
from recap.model.facts import Role
from recap.remedies import Remedy
from recap.run import Run
from recap.sources.abilities import Ability
from recap.sources.base import Source
from recap.sources.cache import Cache

Learnt = TypeVar("Learnt", Relatedness, Players)

_LAYOUT = 3
"""Raise this when the same graph would give other bytes."""
_MOST_IN_MEMORY = 12
_in_memory: WeakKeyDictionary[Cache, dict[str, object]] = WeakKeyDictionary()
"""For as long as a graph is open, even one that was opened without the disk cache."""


class Knowledge:
    """Serves one question. What a cut read gave is used for that question, and never kept."""

    def __init__(
        self,
        source: Source,
        cache: Cache,
        sample: int = SAMPLE,
        formula: Formula = "roles",
        around: Sequence[str] = (),
    ) -> None:
        """Of a large endpoint, only what lies `around` some entities is read, if any are given."""
        self._formula, self._around = formula, around
        self._large: bool | None = None
        self._memory = _in_memory.setdefault(cache, {})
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
        local = self._is_local(reading)
        if local:
            found = self._weighed(tuple(sorted(wanted)), reading)
        else:
            found = self._relatedness((), reading)
        if found.sampled and not local and (unseen := set(wanted) - found.counts.keys()):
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

    def roles_of_ends(self, wanted: Collection[str], run: Run) -> list[Collection[Role]]:
        """Around a hub of a large graph, these may not be all."""
        if self._is_local(run):
            usage = self._usage(tuple(sorted(wanted)), run)
            return [usage.roles_of(end) for end in self._around]
        counts = self._source.role_counts(self._around, run)
        return [counts.get(end, {}) for end in self._around]

    def ontology(self, file: Source | None, run: Run) -> Ontology:
        """What the graph and the `file` declare."""
        key = f"e4s ontology {(self._source.identity, file and file.identity)!a}"
        if isinstance(found := self._for_now.get(key) or self._memory.get(key), Ontology):
            return found
        # In a union each graph has its own classes, so none can rule out a step into another.
        sources = [] if self._source.parts else [self._source, *filter(None, [file])]
        found = Ontology(sources, reading := run.part())
        (self._memory if reading.complete else self._for_now)[key] = found
        return found

    def schema(self, file: Source | None, run: Run, *, sampled: bool = False) -> Schema:
        """A sample cannot show that no class plays two roles, so then only declarations count."""
        ontology = self.ontology(file, run)

        def learn(part: Run) -> Players:
            return read_players(self._source, ontology, self._usage((), part), part)

        identity = file.identity if file else ""
        return Schema(ontology, None if sampled else self._kept(Players, identity, learn, run))

    def _is_local(self, run: Run) -> bool:
        """Whether only the surroundings of the ends are sampled."""
        if self._large is None:
            self._large = bool(self._around) and is_large(self._source, run)
        return self._large

    def _occurs(self, predicate: str, found: Relatedness, run: Run) -> bool:
        """A sample leaves out hubs, and with them a predicate that only they have."""
        if not found.sampled:
            return False
        some = self._source.triples(run, predicates=[predicate], limit=100)
        return any(isinstance(triple.object, str) for triple in some) or not run.complete

    def _relatedness(self, wanted: tuple[str, ...], run: Run) -> Relatedness:
        return self._kept(Relatedness, (wanted, self._formula), partial(self._weighed, wanted), run)

    def _weighed(self, wanted: tuple[str, ...], run: Run) -> Relatedness:
        usage = self._usage(wanted, run)
        if self._formula == "paper":
            return Relatedness.by_the_paper(usage, read_links(self._source, usage, run))
        return Relatedness.of(usage)

    def _usage(self, wanted: tuple[str, ...], run: Run) -> Usage:
        if wanted not in self._usages:
            reading = run.part()
            reading.report("Reading how predicates are used")
            if self._is_local(reading):
                usage = usage_around(self._source, self._around, wanted, reading)
            else:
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
        memory = self._memory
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
