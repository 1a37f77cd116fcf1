"""The OBO flat file format, 1.0 to 1.4."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from recap.sources.files.documents import Document
from recap.sources.files.formats.intake import Intake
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
from recap.sources.files.formats.stating import as_iri
from recap.sources.files.formats.text import lines_of, text_in
from recap.sources.files.skipped import Skipped
from recap.vocabulary import LABEL, OWL, RDFS, TYPE
from recap.vocabulary.formats import OBO_IN_OWL

_KINDS = {"Term": CLASS, "Instance": INDIVIDUAL, "Typedef": PROPERTY}
_POINTING = {
    "is_a": SUBCLASS,
    "equivalent_to": EQUIVALENT,
    "disjoint_from": OWL + "disjointWith",
    "instance_of": TYPE,
    "replaced_by": REPLACED_BY,
    "inverse_of": OWL + "inverseOf",
    "domain": RDFS + "domain",
    "range": RDFS + "range",
}
_TEXTS = {
    "comment": RDFS + "comment",
    "namespace": OBO_IN_OWL + "hasOBONamespace",
    "alt_id": OBO_IN_OWL + "hasAlternativeId",
}
_STANZA = re.compile(r"\[(\w+)\]\s*(!.*)?")
_TAG = re.compile(r"([\w-]+)\s*:\s*(.*)", re.DOTALL)
_QUOTED = r'"((?:[^"\\]++|\\.)*+)"'
_STRING = re.compile(_QUOTED)
_BEFORE_COMMENT = re.compile(rf'(?:[^"\\!]++|\\.|{_QUOTED}|"|(?<=\S)!)*+')
_MODIFIER = re.compile(rf'([^\s=,"{{]++)\s*+=\s*+(?:{_QUOTED}|([^\s,}}"]++))')
_MODIFIERS = re.compile(rf"\s\{{(?:\s*+{_MODIFIER.pattern}\s*+,?)++\s*+\}}$")
_ESCAPE = re.compile(r"\\(.)")
_ESCAPED = {"n": "\n", "t": "\t", "W": " "}


class _Clause(NamedTuple):
    value: str
    """Still escaped."""
    line: int
    modifiers: tuple[tuple[str, str], ...]
    comment: str


_Stanza = defaultdict[str, list[_Clause]]


def read(documents: Sequence[Document], intake: Intake) -> None:
    for document in documents:
        with intake.stating(document) as stating:
            skipped = Skipped(document, "line", "Correct or remove those lines.")
            reader = _Reader(Ontology(stating), skipped)
            for kind, stanza in _stanzas(document, skipped):
                reader.take(kind, stanza)
                skipped.give_up_if_hopeless(reader.lines)
            intake.lost(skipped, reader.lines)
            intake.left_out(reader.finish())
            intake.prefixes(reader.ontology.prefixes)


def _stanzas(document: Document, skipped: Skipped) -> Iterator[tuple[str, _Stanza]]:
    """The header comes first, as a stanza of no kind."""
    kind, stanza = "", _Stanza(list)
    for number, raw in lines_of(document):
        line = text_in(raw).strip()
        if heading := _STANZA.fullmatch(line):
            yield kind, stanza
            kind, stanza = heading[1], _Stanza(list)
        elif tagged := _TAG.fullmatch(line):
            stanza[tagged[1]].append(_clause(tagged[2], number))
        elif not line.startswith("!"):
            skipped.add(number, "it is not of the form 'tag: value'")
            skipped.give_up_if_hopeless(number - skipped.count)
    yield kind, stanza


def _clause(text: str, line: int) -> _Clause:
    comment, modifiers = "", []
    if "!" in text and (before := _BEFORE_COMMENT.match(text)):
        text, comment = before[0].rstrip(), text[before.end() + 1 :].strip()
    if text.endswith("}") and (found := _MODIFIERS.search(text)):
        modifiers = [(m[1], _unescaped(m[2] or m[3] or "")) for m in _MODIFIER.finditer(found[0])]
        text = text[: found.start()].rstrip()
    return _Clause(text, line, tuple(modifiers), comment)


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda found: _ESCAPED.get(found[1], found[1]), text)


def _quoted(text: str) -> tuple[str, str]:
    """(the string that the text starts with, the rest)."""
    found = _STRING.match(text)
    return (_unescaped(found[1]), text[found.end() :]) if found else (_unescaped(text), "")


def _first(stanza: _Stanza, tag: str) -> str:
    return _unescaped(stanza[tag][0].value) if stanza.get(tag) else ""


class _Reader:
    def __init__(self, ontology: Ontology, skipped: Skipped) -> None:
        self.ontology = ontology
        self.lines = 0
        self._skipped = skipped
        self._mentions: dict[str, str] = {}
        """The names that comments give to ids, as in `is_a: CL:0000000 ! cell`."""

    def take(self, kind: str, stanza: _Stanza) -> None:
        self.lines += sum(map(len, stanza.values()))
        id_ = _first(stanza, "id")
        if not kind:
            self._header(stanza)
        elif kind in _KINDS and id_:
            self._describe(id_, kind, stanza)
            self._link(id_, kind, stanza)
        elif kind in _KINDS and stanza:
            self._skipped.add(next(iter(stanza.values()))[0].line, f"a {kind} has no id")

    def finish(self) -> list[str]:
        ontology = self.ontology
        for id_, name in self._mentions.items():
            if not ontology.defines(iri := ontology.iri(id_)):
                ontology.stating.texts(iri, LABEL, [name])
        return ontology.finish()

    def _header(self, stanza: _Stanza) -> None:
        self.ontology.name = _first(stanza, "ontology")
        for clause in stanza["idspace"]:
            prefix, address, *_ = [*clause.value.split(), "", ""]
            if "://" in address and (iri := as_iri(address)) and as_iri(iri + "a") == iri + "a":
                self.ontology.prefixes[prefix] = iri

    def _describe(self, id_: str, kind: str, stanza: _Stanza) -> None:
        ontology, stating = self.ontology, self.ontology.stating
        xrefs = [_unescaped(clause.value.partition(" ")[0]) for clause in stanza["xref"]]
        if kind == "Typedef" and ":" not in id_ and (usual := _usual_id(xrefs)):
            ontology.relations[id_] = usual
        iri, obsolete = ontology.iri(id_), _first(stanza, "is_obsolete") == "true"
        ontology.define(iri, _KINDS[kind], _first(stanza, "name"), obsolete=obsolete)
        stating.texts(iri, DEFINITION, (_quoted(clause.value)[0] for clause in stanza["def"]))
        stating.texts(iri, OBO_IN_OWL + "hasDbXref", xrefs)
        for tag, predicate in _TEXTS.items():
            stating.texts(iri, predicate, (_unescaped(clause.value) for clause in stanza[tag]))
        for tag in [tag for tag in stanza if tag.endswith("synonym")]:
            texts = (_quoted(clause.value) for clause in stanza[tag])
            ontology.synonyms(iri, ((text, tag + rest.partition("[")[0]) for text, rest in texts))
        if _first(stanza, "is_symmetric") == "true":
            stating.triple(iri, TYPE, OWL + "SymmetricProperty")

    def _link(self, id_: str, kind: str, stanza: _Stanza) -> None:
        pointing = _POINTING | ({"is_a": RDFS + "subPropertyOf"} if kind == "Typedef" else {})
        for tag in (*pointing, "relationship", "intersection_of", "union_of", "property_value"):
            for clause in stanza.get(tag, ()):
                words = _unescaped(clause.value).split()
                if len(words) == 1 and tag in pointing:
                    self._axiom(id_, pointing[tag], words[0], clause)
                elif len(words) == 1 and tag == "intersection_of":
                    self._axiom(id_, pointing["is_a"], words[0], clause)
                elif len(words) == 1 and tag == "union_of":
                    self.ontology.axioms.append(Axiom(words[0], pointing["is_a"], id_, clause.line))
                elif tag == "property_value" and (len(words) > 2 or '"' in clause.value):
                    text = _quoted(clause.value.split(maxsplit=1)[-1])[0]
                    subject, predicate = map(self.ontology.iri, (id_, words[0]))
                    self.ontology.stating.texts(subject, predicate, [text])
                elif len(words) == 2 and tag not in (*pointing, "union_of"):
                    self._axiom(id_, words[0], words[1], clause)
                else:
                    self._skipped.add(clause.line, f"'{tag}' has too few or too many ids")

    def _axiom(self, subject: str, relation: str, object_: str, clause: _Clause) -> None:
        self.ontology.axioms.append(
            Axiom(subject, relation, object_, clause.line, clause.modifiers)
        )
        # After a relation's code, the comment starts with that relation's name.
        if clause.comment and (relation == SUBCLASS or ":" not in relation):
            self._mentions[object_] = clause.comment


def _usual_id(xrefs: Sequence[str]) -> str:
    """The one that a relation with a short name is known by."""
    standard = (xref for xref in xrefs if xref.startswith(("BFO:", "RO:")))
    return next(standard, "") or next((xref for xref in xrefs if ":" in xref), "")
