"""Which predicates make edges."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

from recap.vocabulary import BUILT_IN, Vocabulary

IGNORED = BUILT_IN.noise
"""Never a relation between entities, in any graph."""


@dataclass(frozen=True)
class PredicateSet:
    """Predicates by IRI; an entry that ends in `*` stands for every IRI that starts so."""

    entries: frozenset[str] = frozenset()

    @cached_property
    def iris(self) -> tuple[str, ...]:
        return tuple(sorted(entry for entry in self.entries if not entry.endswith("*")))

    @cached_property
    def namespaces(self) -> tuple[str, ...]:
        return tuple(sorted(entry[:-1] for entry in self.entries if entry.endswith("*")))

    def __contains__(self, predicate: str) -> bool:
        return predicate in self.entries or predicate.startswith(self.namespaces)

    def __bool__(self) -> bool:
        return bool(self.entries)

    def plus(self, entries: Iterable[str]) -> "PredicateSet":
        return PredicateSet(self.entries.union(entries))


@dataclass(frozen=True)
class EdgeRule:
    """A predicate makes edges if it is `allowed` (when that is given), is not `ignored`, and
    is either no `noise` or `followed` all the same."""

    noise: PredicateSet = PredicateSet(frozenset(IGNORED))
    followed: PredicateSet = PredicateSet()
    ignored: PredicateSet = PredicateSet()
    allowed: PredicateSet = PredicateSet()

    def admits(self, predicate: str) -> bool:
        if predicate in self.ignored or (self.allowed and predicate not in self.allowed):
            return False
        return predicate not in self.noise or predicate in self.followed

    def changed(
        self, ignore: Iterable[str] = (), allow: Iterable[str] = (), follow: Iterable[str] = ()
    ) -> "EdgeRule":
        """With the user's wishes. To allow a predicate by its own IRI is also to follow it."""
        allowed = PredicateSet(frozenset(allow)) or self.allowed
        followed = self.followed.plus([*follow, *allowed.iris])
        return EdgeRule(self.noise, followed, self.ignored.plus(ignore), allowed)

    def about(self, entities: Iterable[str], vocabulary: Vocabulary = BUILT_IN) -> "EdgeRule":
        """With the noise of the public graphs these entities belong to.

        Going by the entities gives a file, a mirror and the public endpoint the same rule,
        without a request to find out what a bare URL serves.
        """
        return replace(self, noise=self.noise.plus(vocabulary.noise_among(entities)))
