"""What a source says about the things that a name may stand for."""

from dataclasses import dataclass, field
from typing import NamedTuple

from recap import vocabulary as v
from recap.model.facts import Literal, Term
from recap.vocabulary import BUILT_IN, public

NAMING = v.LABELS + v.ALIASES
PROPERTY_TYPES = (
    v.RDF + "Property",
    *(v.OWL + kind + "Property" for kind in ("Object", "Datatype", "Annotation")),
)
_REDIRECT = BUILT_IN.giving("redirect")[0]
_CLAIM = BUILT_IN.giving("claim")[0]
PAGE_TOPICS = BUILT_IN.giving("topic")
POINTERS = (_REDIRECT, _CLAIM, v.SAME_AS, *PAGE_TOPICS)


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
            if predicate not in (v.TYPE, *POINTERS):
                self.names.add(Naming(predicate, value))
                self.labelled |= predicate == v.LABEL
        elif predicate == v.TYPE:
            self.declared |= value in PROPERTY_TYPES
        elif predicate == _CLAIM:
            self.claim = value
        elif value != self.iri and self._redirects(predicate, value):
            self.targets.add(value)
        elif value != self.iri and predicate in PAGE_TOPICS:
            self.topics.add(value)

    def _redirects(self, predicate: str, target: str) -> bool:
        if predicate == v.SAME_AS:  # How Wikidata records that it merged two items.
            return public.is_item(self.iri) and public.is_item(target)
        if predicate in PAGE_TOPICS:
            return public.wikipedia_title(self.iri) is not None
        return predicate == _REDIRECT


Sightings = dict[str, Sighting]
