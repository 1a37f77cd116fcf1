"""Which facts make edges."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

from recap.model.facts import Standing
from recap.model.periods import Period
from recap.vocabulary import BUILT_IN, RDF, SAME_AS, Vocabulary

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
        wider = self.entries.union(entries)
        return self if len(wider) == len(self.entries) else PredicateSet(wider)


@dataclass(frozen=True)
class EdgeRule:
    """A predicate makes edges if it is `allowed` (when that is given), is not `ignored`, and
    is either no `noise` or `followed` all the same."""

    noise: PredicateSet = PredicateSet(frozenset(IGNORED))
    followed: PredicateSet = PredicateSet()
    ignored: PredicateSet = PredicateSet()
    allowed: PredicateSet = PredicateSet()
    during: Period | None = None
    """Leaves out the facts whose dates lie outside it."""
    dated_only: bool = False
    unasserted: bool = False
    """Counts negated, quoted and deprecated facts too: for telling why there is no path."""
    named: frozenset[str] = frozenset()
    """Nodes that a reader set aside, and whose links count because the user asks about them."""

    @property
    def standings(self) -> frozenset[Standing]:
        """Those of the facts that count. To follow rdf:Statement is to believe what is quoted."""
        if self.unasserted:
            return frozenset(Standing)
        if RDF + "Statement" in self.followed.entries:
            return frozenset([Standing.ASSERTED, Standing.QUOTED])
        return frozenset([Standing.ASSERTED])

    @property
    def joins(self) -> bool:
        """Whether one graph's owl:sameAs joins entities: not if it is followed or ignored."""
        return SAME_AS not in self.followed.entries and SAME_AS not in self.ignored.entries

    @property
    def key(self) -> str:
        """The same text for equal rules, in any process."""
        sets = (self.noise, self.followed, self.ignored, self.allowed)
        filters = (str(self.during or ""), self.dated_only, self.unasserted, sorted(self.named))
        return ascii([*(sorted(each.entries) for each in sets), *filters])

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
        return replace(self, followed=followed, ignored=self.ignored.plus(ignore), allowed=allowed)

    def about(self, entities: Iterable[str], vocabulary: Vocabulary = BUILT_IN) -> "EdgeRule":
        """With the noise of the public graphs these entities belong to.

        Going by the entities gives a file, a mirror and the public endpoint the same rule,
        without a request to find out what a bare URL serves.
        """
        noise = self.noise.plus(vocabulary.noise_among(entities))
        return self if noise is self.noise else replace(self, noise=noise)
