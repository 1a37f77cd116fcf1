"""Triples as an endpoint sends them, and folding them with the readers that files have."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import TypeAlias

from recap.model.answer import Cause
from recap.model.facts import Literal
from recap.run import Run
from recap.sources.base import Row, Source
from recap.sources.collector import Collector
from recap.sources.endpoint.client import Client
from recap.sources.endpoint.results import UNNAMED
from recap.sources.endpoint.shapes.marks import REIFIES
from recap.sources.files.findings import Findings
from recap.sources.files.index import Index
from recap.sources.files.packing import pack
from recap.sources.files.source import LocalSource
from recap.sources.files.storage import Bundle
from recap.sources.shapes.pipeline import read_shapes
from recap.sources.sparql import escaped_iri, term

Stored: TypeAlias = tuple[str, str, str]
"""Three terms in N-Triples syntax."""

_LASTING_LABEL = re.compile(r"nodeID|[0-9a-f]{16}")
_ENCODED_TRIPLE = "<urn:rdf4j:triple:"
_BREAKS_A_TOKEN = re.compile(r"[ <>]")


def token(row: Row, variable: str) -> str:
    value = row.get(variable)
    if value is None:
        return str(row[UNNAMED + variable])
    if isinstance(value, Literal):
        return term(value)
    return f"<{escaped_iri(value) if _BREAKS_A_TOKEN.search(value) else value}>"


def stored_in(row: Row) -> Stored:
    return token(row, "s"), token(row, "p"), token(row, "o")


def is_blank(node: str) -> bool:
    return node[0] == "_"


def is_named(node: str) -> bool:
    """Whether it is an IRI."""
    return node[0] == "<" and node[1] != "<"


def labels_last(client: Client, triples: Iterable[Sequence[str]]) -> bool:
    """Whether a blank node has one label in all replies. Jena numbers them anew in each."""
    labels = filter(is_blank, chain.from_iterable(triples))
    return client.engine.keeps_labels or all(map(_LASTING_LABEL.search, labels))


def folded(
    triples: Sequence[Stored], endpoint: Source, run: Run, graphs: Mapping[Stored, Sequence[str]]
) -> Bundle:
    """The arrays that a file of these triples would give. Some are in named `graphs`."""
    collector, told = Collector(), run.part(optional=True)
    collector.start_document(endpoint.name)
    quads = [(t, graph) for t in _as_rdf_12(triples) for graph in graphs.get(t) or [""]]
    collector.add_tokens(
        [part.encode() for triple, _ in quads for part in triple],
        [graph.encode() for _, graph in quads] if graphs else None,
    )
    if any(subject.startswith(_ENCODED_TRIPLE) for subject, _, _ in triples):
        told.gap(
            Cause.SKIPPED,
            f"{endpoint.name} sends quoted triples as codes, so what it says of them was not read.",
        )
    read = read_shapes(collector, endpoint.vocabulary, told, as_stored=endpoint.as_stored)
    findings = Findings({}, told.completeness, read.places, [], {})
    return Bundle(pack(read, run), findings.stored())


def as_source(graph: Bundle, index: Index, endpoint: Source) -> LocalSource:
    """With the endpoint's name and settings."""
    local = LocalSource(index, graph, endpoint.name, endpoint.lang)
    local.vocabulary, local.rule = endpoint.vocabulary, endpoint.rule
    local.prefixes, local.ontology = endpoint.prefixes, endpoint.ontology
    local.as_stored, local.default_timeout = endpoint.as_stored, endpoint.default_timeout
    return local


def _as_rdf_12(triples: Iterable[Stored]) -> Iterable[Stored]:
    """Each remark about a quoted triple gets a reifier, as today's parsers give it one."""
    for number, (subject, predicate, value) in enumerate(triples):
        if subject.startswith("<<"):
            yield f"_:remark{number}", f"<{REIFIES}>", subject
            subject = f"_:remark{number}"
        yield subject, predicate, value
