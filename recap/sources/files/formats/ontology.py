"""What OBO and OBO Graphs share: ids as IRIs, obsolete terms, and axioms as links."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from recap.model.facts import Literal
from recap.model.text import counted
from recap.sources.fact_table.records import Kind
from recap.sources.files.formats.stating import Detail, Stating, as_iri, iri_in
from recap.vocabulary import LABEL, OWL, PREFIXES, RDFS, TYPE
from recap.vocabulary.formats import OBO, OBO_IN_OWL

CLASS, INDIVIDUAL, PROPERTY = OWL + "Class", OWL + "NamedIndividual", OWL + "ObjectProperty"
SUBCLASS, EQUIVALENT = RDFS + "subClassOf", OWL + "equivalentClass"
DEFINITION, REPLACED_BY = OBO + "IAO_0000115", OBO + "IAO_0100001"

_ADDRESS = re.compile(r"<?((?:https?://|urn:).+?)>?")
_PREFIXED = re.compile(r"([A-Za-z][\w.-]*):(.+)", re.ASCII)
_AT_LEAST = ("cardinality", "minCardinality")


class Axiom(NamedTuple):
    """Its parts are ids as the file has them, or IRIs."""

    subject: str
    relation: str
    object: str
    row: int
    modifiers: tuple[tuple[str, str], ...] = ()


class Ontology:
    """Axioms wait until the end, since a relation may be defined after its use."""

    def __init__(self, stating: Stating) -> None:
        self.stating = stating
        self.prefixes: dict[str, str] = {}
        self.relations: dict[str, str] = {}
        """The ids that short names such as part_of stand for."""
        self.name = ""
        self.axioms: list[Axiom] = []
        self._kinds: dict[str, str] = {}
        self._obsolete: set[str] = set()

    def iri(self, id_: str) -> str:
        id_ = self.relations.get(id_, id_)
        if (address := _ADDRESS.fullmatch(id_)) and (iri := as_iri(address[1])):
            return iri
        if not (prefixed := _PREFIXED.fullmatch(id_)):
            return iri_in(iri_in(OBO, self.name) + "#", id_)
        prefix, local = prefixed.groups()
        if prefix not in self.prefixes:
            self.prefixes[prefix] = PREFIXES.get(prefix, f"{OBO}{prefix}_")
        return iri_in(self.prefixes[prefix], local)

    def define(self, iri: str, kind: str, name: str, *, obsolete: bool = False) -> None:
        self._kinds[iri] = kind
        self.stating.triple(iri, TYPE, kind)
        if obsolete:
            self._obsolete.add(iri)
            self.stating.texts(iri, OWL + "deprecated", [True])
            # Older files leave it the name that its successor has too.
            name = f"obsolete {name}" if name and "obsolete" not in name.lower() else name
        self.stating.texts(iri, LABEL, [name])

    def defines(self, iri: str) -> bool:
        return iri in self._kinds

    def synonyms(self, iri: str, found: Iterable[tuple[str, str]]) -> None:
        """Each is a text, and words that hold its scope."""
        for text, words in found if iri not in self._obsolete else ():
            scopes = (s for s in ("Exact", "Narrow", "Broad") if s.lower() in words.lower())
            self.stating.texts(iri, f"{OBO_IN_OWL}has{next(scopes, 'Related')}Synonym", [text])

    def finish(self) -> list[str]:
        """State the axioms, and say what was left out."""
        left_out: Counter[str] = Counter()
        for axiom in self.axioms:
            subject, relation, object_ = map(self.iri, axiom[:3])
            if relation != REPLACED_BY and self._obsolete.intersection((subject, object_)):
                left_out["of obsolete terms"] += 1
            elif doubt := _doubt(dict(axiom.modifiers)):
                left_out[doubt] += 1
            else:
                self._state(subject, relation, object_, axiom)
        return [f"{counted(count, 'axiom')} {what}" for what, count in left_out.items()]

    def _state(self, subject: str, relation: str, object_: str, axiom: Axiom) -> None:
        imported = object_.startswith(OBO) and not self.defines(object_)
        if imported and self._kinds.get(subject) == CLASS:
            self.define(object_, CLASS, "")
        if not axiom.modifiers:
            self.stating.triple(subject, relation, object_)
            return
        details = [
            Detail(
                Kind.SOURCE if key in ("source", "xref") else Kind.OTHER,
                iri_in(OBO_IN_OWL, key),
                Literal(value),
            )
            for key, value in axiom.modifiers
        ]
        if _denies(dict(axiom.modifiers)):
            details.append(Detail(Kind.NEGATION, OBO_IN_OWL + "negated", Literal("true")))
        self.stating.fact(subject, relation, object_, axiom.row, details)


def _denies(modifiers: Mapping[str, str]) -> bool:
    return "0" in (modifiers.get("cardinality"), modifiers.get("maxCardinality"))


def _doubt(modifiers: Mapping[str, str]) -> str:
    """Why an axiom with these modifiers does not say that the link is there."""
    if not modifiers:
        return ""
    if "gci_relation" in modifiers or "gci_filler" in modifiers:
        return "limited to a context, such as one taxon"
    if _denies(modifiers) or any(modifiers.get(key, "0") != "0" for key in _AT_LEAST):
        return ""
    only = modifiers.get("all_only") == "true" and modifiers.get("all_some") != "true"
    bounded = "maxCardinality" in modifiers or "minCardinality" in modifiers
    return 'saying "only" or "at most"' if only or bounded else ""
