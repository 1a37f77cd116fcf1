"""What a source says about the things that a name may stand for."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol, runtime_checkable

from recap.model.facts import Literal, Term
from recap.run import Run
from recap.sources import vocabulary as v
from recap.sources.base import Source
from recap.sources.folding import fold
from recap.sources.names.addresses import wikipedia_title
from recap.vocabulary import BUILT_IN

NAMING = v.LABELS + v.ALIASES
TYPE = v.RDF + "type"
PROPERTY_TYPES = (
    v.RDF + "Property",
    *(v.OWL + kind + "Property" for kind in ("Object", "Datatype", "Annotation")),
)
_PAGE_TOPICS = BUILT_IN.giving("topic")
POINTERS = (v.REDIRECT, v.DIRECT_CLAIM, v.SAME_AS, *_PAGE_TOPICS)
_WIKIDATA_ITEM = re.compile(re.escape(v.WD) + r"Q\d+")


class Naming(NamedTuple):
    predicate: str
    text: Literal


@dataclass
class Sighting:
    """One IRI that the graph holds."""

    iri: str
    names: set[Naming] = field(default_factory=set)
    keys: set[str] = field(default_factory=set)
    """Folded names that the source finds it by, whatever the reason."""
    labelled: bool = False
    """It has an rdfs:label, beside which a foaf:name or a schema:name is only an alias."""
    used: bool = False
    """It is the predicate of some triple."""
    declared: bool = False
    """The graph calls it a property."""
    claim: str = ""
    """The predicate that this Wikibase property stands for."""
    targets: set[str] = field(default_factory=set)
    """Where it redirects."""
    topics: set[str] = field(default_factory=set)
    """What it is a page about."""

    @property
    def is_predicate(self) -> bool:
        return self.used or self.declared or bool(self.claim)

    def learn(self, predicate: str, value: Term) -> None:
        """Take in one triple that has this IRI as its subject."""
        if isinstance(value, Literal):
            if predicate not in (TYPE, *POINTERS):
                self.names.add(Naming(predicate, value))
                self.labelled |= predicate == v.LABEL
        elif predicate == TYPE:
            self.declared |= value in PROPERTY_TYPES
        elif predicate == v.DIRECT_CLAIM:
            self.claim = value
        elif value != self.iri and self._redirects(predicate, value):
            self.targets.add(value)
        elif value != self.iri and predicate in _PAGE_TOPICS:
            self.topics.add(value)

    def _redirects(self, predicate: str, target: str) -> bool:
        if predicate == v.SAME_AS:  # How Wikidata records that it merged two items.
            return all(map(_WIKIDATA_ITEM.fullmatch, (self.iri, target)))
        if predicate in _PAGE_TOPICS:
            return wikipedia_title(self.iri) is not None
        return predicate == v.REDIRECT


Sightings = dict[str, Sighting]


@runtime_checkable
class Surveyor(Protocol):
    """A source on which each read is dear, and that can do a whole survey in one round trip."""

    def survey(
        self, names: Sequence[str], iris: Collection[str], run: Run, *, respelt: bool
    ) -> Sightings: ...


def survey(
    source: Source, names: Sequence[str], iris: Collection[str], run: Run, *, respelt: bool = False
) -> Sightings:
    """The things with one of `names`, and those of `iris` that exist.

    `respelt` is a second try, for the spellings that a first one may have passed over.
    """
    if isinstance(source, Surveyor):
        return source.survey(names, iris, run, respelt=respelt)
    found = {iri: Sighting(iri) for iri in source.known(iris, run)} if iris else {}
    for name in () if respelt else names:
        for iri in source.named(name, run):
            found.setdefault(iri, Sighting(iri)).keys.add(fold(name))
    learn(source, found, (*naming(source), TYPE, *POINTERS), run)
    for sighting in found.values():
        if not sighting.is_predicate:
            sighting.used = bool(source.triples(run, predicates=[sighting.iri], limit=1))
    return found


def naming(source: Source) -> tuple[str, ...]:
    """The predicates of names and aliases there."""
    return source.vocabulary.giving("name") + source.vocabulary.giving("alias")


def learn(source: Source, found: Sightings, predicates: Sequence[str], run: Run) -> None:
    """Add what the source states about `found` under these predicates."""
    if not found:
        return
    about: dict[str, list[Sighting]] = {}
    for iri, standing in source.canonical(found, run).items():
        about.setdefault(standing, []).append(found[iri])
    # What a wiki's page is about is no link, but it does tell what a name means.
    source = source.under(source.rule.changed(follow=_PAGE_TOPICS))
    for subject, predicate, value in source.triples(run, subjects=about, predicates=predicates):
        for sighting in about.get(subject, ()):
            sighting.learn(predicate, value)
