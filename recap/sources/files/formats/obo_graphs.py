"""OBO Graphs JSON, as ROBOT and the OBO Foundry publish it."""

import re
from collections.abc import Sequence

from recap.sources.files.documents import Document
from recap.sources.files.formats.intake import Intake
from recap.sources.files.formats.json_stream import JsonStream, Record, mappings
from recap.sources.files.formats.ontology import (
    CLASS,
    DEFINITION,
    EQUIVALENT,
    INDIVIDUAL,
    PROPERTY,
    REPLACED_BY,
    SUBCLASS,
    Axiom,
    Ontology,
)
from recap.sources.files.formats.stating import several, text_of
from recap.sources.files.skipped import Skipped
from recap.vocabulary import OWL, RDFS, TYPE
from recap.vocabulary.formats import OBO, OBO_IN_OWL

_KINDS = {"INDIVIDUAL": INDIVIDUAL, "PROPERTY": PROPERTY}
_RELATIONS = {
    "is_a": SUBCLASS,
    "subClassOf": SUBCLASS,
    "subPropertyOf": RDFS + "subPropertyOf",
    "inverseOf": OWL + "inverseOf",
    "type": TYPE,
}
_OBO_ID = re.compile(re.escape(OBO) + r"([A-Za-z]+)_\w+")


def read(documents: Sequence[Document], intake: Intake) -> None:
    for document in documents:
        with intake.stating(document, sheet="edges") as stating:
            skipped = Skipped(document, "record", "Correct or remove those records.")
            reader, stream = _Reader(Ontology(stating), skipped), JsonStream(document)
            reader.graph(stream, outermost=True)
            stream.end()
            intake.lost(skipped, reader.kept)
            intake.left_out(reader.ontology.finish())
            intake.prefixes(reader.ontology.prefixes)


class _Reader:
    def __init__(self, ontology: Ontology, skipped: Skipped) -> None:
        self.ontology = ontology
        self.kept = 0
        self._skipped = skipped
        ontology.relations |= _RELATIONS

    def graph(self, stream: JsonStream, *, outermost: bool = False) -> None:
        takers = {
            "nodes": self._node,
            "edges": self._edge,
            "logicalDefinitionAxioms": self._definition,
            "equivalentNodesSets": self._equivalents,
        }
        for key in stream.keys():  # noqa: SIM118
            if key == "graphs" and outermost:
                for _ in stream.items():
                    self.graph(stream)
            for number, record in enumerate(stream.values() if key in takers else (), 1):
                if isinstance(record, dict) and takers[key](record, number):
                    self.kept += 1
                else:
                    self._skipped.add(None, f"number {number} of its {key} lacks an id")
                    self._skipped.give_up_if_hopeless(self.kept)

    def _node(self, node: Record, number: int) -> bool:
        if not (id_ := text_of(node.get("id"))):
            return False
        ontology, stating = self.ontology, self.ontology.stating
        iri, meta = ontology.iri(id_), _meta(node)
        if coded := _OBO_ID.fullmatch(iri):
            ontology.prefixes.setdefault(coded[1], f"{OBO}{coded[1]}_")
        kind = _KINDS.get(text_of(node.get("type")), CLASS)
        ontology.define(
            iri, kind, text_of(node.get("lbl")), obsolete=meta.get("deprecated") is True
        )
        stating.texts(iri, DEFINITION, (each.get("val") for each in mappings(meta, "definition")))
        stating.texts(iri, RDFS + "comment", several(meta.get("comments")))
        stating.texts(
            iri, OBO_IN_OWL + "hasDbXref", (x.get("val") for x in mappings(meta, "xrefs"))
        )
        ontology.synonyms(iri, ((text, scope) for scope, text in _values(meta, "synonyms")))
        for predicate, value in _values(meta, "basicPropertyValues"):
            if ontology.iri(predicate) == REPLACED_BY or _OBO_ID.fullmatch(value):
                ontology.axioms.append(Axiom(id_, predicate, value, number))
            else:
                stating.texts(iri, ontology.iri(predicate), [value])
        return True

    def _edge(self, edge: Record, number: int) -> bool:
        modifiers = tuple(
            (re.split("[#/]", predicate)[-1], value)
            for predicate, value in _values(_meta(edge), "basicPropertyValues")
        )
        parts = edge.get("sub", edge.get("subj")), edge.get("pred"), edge.get("obj")
        return self._axiom(parts, number, modifiers)

    def _definition(self, axiom: Record, number: int) -> bool:
        defined = axiom.get("definedClassId")
        for genus in several(axiom.get("genusIds")):
            self._axiom((defined, SUBCLASS, genus), number)
        for each in mappings(axiom, "restrictions"):
            self._axiom((defined, each.get("propertyId"), each.get("fillerId")), number)
        return bool(text_of(defined))

    def _equivalents(self, group: Record, number: int) -> bool:
        members = several(group.get("nodeIds"))
        for other in members[1:]:
            self._axiom((members[0], EQUIVALENT, other), number)
        return True

    def _axiom(
        self, parts: Sequence[object], number: int, modifiers: tuple[tuple[str, str], ...] = ()
    ) -> bool:
        subject, relation, object_ = map(text_of, parts)
        if whole := bool(subject and relation and object_):
            self.ontology.axioms.append(Axiom(subject, relation, object_, number, modifiers))
        return whole


def _meta(record: Record) -> Record:
    return next(iter(mappings(record, "meta")), {})


def _values(meta: Record, key: str) -> list[tuple[str, str]]:
    """(predicate, value)"""
    pairs = ((text_of(each.get("pred")), text_of(each.get("val"))) for each in mappings(meta, key))
    return [pair for pair in pairs if all(pair)]
