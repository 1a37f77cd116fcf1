"""Which predicates make edges."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from urllib.parse import urlsplit

from recap.sources import vocabulary as v

_WIKIDATA_PROP = "http://www.wikidata.org/prop/"

IGNORED = (
    *v.TYPES,
    *v.SUBCLASSES,
    v.RDFS + "*",
    v.OWL + "*",
    v.DBO + "wikiPage*",
    v.DBP + "wikiPage*",
    v.DBO + "thumbnail",
    "http://purl.org/linguistics/gold/hypernym",
    v.WIKIBASE + "*",
    # Virtuoso's description of itself, which its default graph includes.
    "http://www.openlinksw.com/*",
    "http://www.w3.org/ns/sparql-service-description#*",
    # Wikidata states each fact a second time, through a statement node.
    *(_WIKIDATA_PROP + kind + "*" for kind in ("P", "statement/", "qualifier/", "reference/")),
    _WIKIDATA_PROP + "direct-normalized/*",
)
"""Never a relation between entities, in any graph."""

_NOISE_BY_HOST = {
    "dbpedia.org": (
        v.DCT + "subject",
        v.PROV + "wasDerivedFrom",
        v.FOAF + "isPrimaryTopicOf",
        v.FOAF + "primaryTopic",
        v.FOAF + "depiction",
    ),
    "wikidata.org": (v.SCHEMA + "about", v.SCHEMA + "isPartOf", v.PROV + "wasDerivedFrom"),
}
"""Page bookkeeping in these graphs, but real relations in a library's or a lab's."""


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

    def about(self, entities: Iterable[str]) -> "EdgeRule":
        """With the noise of the public graphs these entities belong to.

        Going by the entities gives a file, a mirror and the public endpoint the same rule,
        without a request to find out what a bare URL serves.
        """
        hosts = {".".join(_host(entity).split(".")[-2:]) for entity in entities}
        noise = [predicate for host in hosts for predicate in _NOISE_BY_HOST.get(host, ())]
        return replace(self, noise=self.noise.plus(noise))


def _host(iri: str) -> str:
    try:
        return urlsplit(iri).hostname or ""
    except ValueError:
        return ""
