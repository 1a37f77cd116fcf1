"""What RECAP itself writes as JSON, CSV, GraphML or a networkx graph. Its RDF is just RDF."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from recap.model.facts import Literal, Term
from recap.sources.fact_table.records import Kind
from recap.sources.files.documents import Document
from recap.sources.files.formats.direction import Direction
from recap.sources.files.formats.intake import Intake
from recap.sources.files.formats.json_stream import JsonStream, Record, mappings
from recap.sources.files.formats.stating import Detail, Stating, as_iri, iri_in, several, text_of
from recap.sources.files.formats.text import lines_of, text_in
from recap.sources.files.guards import guard_json
from recap.sources.files.skipped import Skipped
from recap.sources.property_graph import iris
from recap.sources.sparql import is_language
from recap.vocabulary import LABEL, OWL, TYPE

_DATES = {
    **{word: Kind.giving(word) for word in ("start", "end", "time", "earliest", "latest")},
    "ended": Kind.END,
}
_CELLS = _DATES | {
    **{word: Kind.giving(word) for word in ("role", "amount", "unit", "weight")},
    "reference": Kind.SOURCE,
    "place_in_list": Kind.POSITION,
    "negated": Kind.NEGATION,
}
_AGAIN = "Ask the question again, and export its answer as Turtle or JSON."


def read(documents: Sequence[Document], intake: Intake) -> None:
    """One answer, or one on each line."""
    for document in documents:
        with intake.stating(document) as stating:
            reader, stream = Reader(stating), JsonStream(document)
            while stream.peek():
                for key in stream.keys():  # noqa: SIM118
                    if key == "labels":
                        reader.name(stream.value())
                    elif key in ("triples", "facts", "symmetric"):
                        reader.take(key, stream.values())
            _conclude(reader, document, intake)


def read_csv(documents: Sequence[Document], intake: Intake) -> None:
    """The last cell of a row holds the facts that it adds."""
    for document in documents:
        with intake.stating(document) as stating:
            reader, skipped = Reader(stating), Skipped(document, "row", _AGAIN)
            lines = lines_of(document)
            has_facts, number = text_in(next(lines)[1]).strip('" ').endswith("graph"), 1
            for number, line in lines if has_facts else ():
                try:
                    cell = _last_cell(document, line)
                except ValueError:
                    skipped.add(number, "its last cell is not as RECAP wrote it")
                    skipped.give_up_if_hopeless(number - skipped.count)
                    continue
                reader.name(cell.get("labels"))
                for key in ("triples", "facts", "symmetric"):
                    reader.take(key, several(cell.get(key)))
            intake.lost(skipped, number - 1 - skipped.count)
            _conclude(reader, document, intake)


def read_graphml(documents: Sequence[Document], intake: Intake) -> None:
    from recap.sources.files.formats import graphml

    for document in documents:
        with intake.stating(document) as stating:
            graphml.read(document, reader := Reader(stating))
            _conclude(reader, document, intake)


def _last_cell(document: Document, line: bytes) -> Record:
    """Within any other cell, the quote before the brace would be doubled."""
    line = line.rstrip()
    if (start := line.rfind(b'"{""triples""')) < 0:
        if line.endswith((b",", b";", b'""')):
            return {}
        raise ValueError
    text = b"".join(guard_json(document, [line[start + 1 : -1].replace(b'""', b'"')]))
    cell: Record = json.loads(text)
    return cell


def _conclude(reader: "Reader", document: Document, intake: Intake) -> None:
    if not reader.finish():
        intake.refuse(document, "an answer of RECAP's that holds no facts", _AGAIN)
    else:
        intake.note(f"{document.short_name} holds only the facts behind what RECAP answered.")


class Reader:
    """Everything waits until the end, since a triple that has facts is no further fact itself."""

    def __init__(self, stating: Stating) -> None:
        self._stating = stating
        self._triples: dict[tuple[str, str, Term], None] = {}
        self._facts: dict[tuple[str, str, Term], list[tuple[Detail, ...]]] = {}
        self._told: set[tuple[str, str, Term]] = set()
        """The edges whose facts an earlier answer gave."""
        self._values: dict[str, Literal] = {}
        self._edges: list[tuple[str, str, dict[str, str]]] = []

    def name(self, labels: object) -> None:
        for iri, label in labels.items() if isinstance(labels, dict) else ():
            self._stating.texts(_iri(iri), LABEL, [label])

    def take(self, key: str, values: Iterable[Any]) -> None:
        for value in values:
            if key == "symmetric" and isinstance(value, str):
                self._stating.triple(_iri(value), TYPE, OWL + "SymmetricProperty")
            elif key == "triples" and (triple := _triple(value)):
                self._triples[triple] = None
            elif isinstance(value, dict):
                edge = _triple(value.get("edge"))
                if edge and edge not in self._told:
                    self._facts.setdefault(edge, []).append(tuple(_details(value)))
        self._told.update(self._facts if key == "facts" else ())

    def node(self, id_: str, values: Mapping[str, Any], label: str = "") -> None:
        if values.get("literal"):
            self._values[id_] = _literal({**values, "value": values.get("label")})
        else:
            self.name({id_: values.get("label")})

    def edge(
        self,
        source: str,
        target: str,
        values: Mapping[str, Any],
        direction: Direction,
        relation: str = "",
        last_resort: str = "",
    ) -> None:
        self._edges.append((source, target, {key: text_of(own) for key, own in values.items()}))

    def finish(self) -> bool:
        """False if there was nothing."""
        for source, target, cells in self._edges:
            self._of_cells(source, target, cells)
        for row, triple in enumerate(self._triples, 1):
            subject, predicate, value = triple
            facts = self._facts.get(triple, [])
            if isinstance(value, str) and any(facts):
                for details in facts:
                    self._stating.fact(subject, predicate, value, row, details)
            else:
                self._stating.triple(*triple)
        return bool(self._triples)

    def _of_cells(self, source: str, target: str, cells: dict[str, str]) -> None:
        label = cells.pop("label", "")
        predicate = _iri(cells.pop("predicate", "") or label or "links to", iris.RELATIONS)
        self.name({predicate: label})
        self.take("symmetric", [predicate] if cells.pop("undirected", "") == "true" else [])
        cells.pop("stored_in", None)
        details = []
        for heading, text in cells.items():
            kind, column = _CELLS.get(heading, Kind.OTHER), iri_in(iris.COLUMNS, heading)
            self.name({column: heading} if kind is Kind.OTHER else {})
            texts = text.split("; ") if kind in (Kind.ROLE, Kind.SOURCE) else [text]
            details += [Detail(kind, column, Literal(each)) for each in texts if each]
        triple = _iri(source), predicate, self._values.get(target) or _iri(target)
        self._triples[triple] = None
        self._facts.setdefault(triple, []).append(tuple(details))


def _iri(text: str, namespace: str = iris.ENTITIES) -> str:
    """What somebody added to the file by hand need not be an IRI."""
    return (":" in text and as_iri(text)) or iri_in(namespace, text)


def _literal(data: Mapping[str, Any]) -> Literal:
    lang, datatype = text_of(data.get("lang")), text_of(data.get("datatype"))
    text = data["value"] if isinstance(data.get("value"), str) else ""
    return Literal(text, lang if is_language(lang) else "", datatype and _iri(datatype))


def _term(value: object) -> Term:
    return _literal(value) if isinstance(value, dict) else _iri(text_of(value))


def _triple(value: object) -> tuple[str, str, Term] | None:
    if not (isinstance(value, list) and len(value) == 3 and all(value)):
        return None
    return _iri(text_of(value[0])), _iri(text_of(value[1])), _term(value[2])


def _details(fact: Record) -> Iterable[Detail]:
    for word, kind in _DATES.items():
        if text := text_of(fact.get(word)):
            yield Detail(kind, iris.COLUMNS + word, Literal(text))
    if fact.get("standing", "asserted") == "negated":
        yield Detail(Kind.NEGATION, iris.COLUMNS + "negated", Literal("true"))
    for each in mappings(fact, "qualifiers"):
        kind = Kind.giving(text_of(each.get("meaning")))
        yield Detail(kind, _iri(text_of(each.get("predicate"))), _term(each.get("value")))
