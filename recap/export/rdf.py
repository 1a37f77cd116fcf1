"""The facts behind an answer, with their names, as an rdflib graph."""

import logging
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any
from urllib.parse import quote

import rdflib

from recap.export.extract import Extract
from recap.export.reified import QUALIFIERS, described
from recap.export.report import Report
from recap.model.facts import Edge, Literal, Term
from recap.sources.property_graph import iris
from recap.sources.sparql import escaped_iri
from recap.vocabulary import LABEL, OWL, PREFIXES, TYPE

_NOT_IN_IRIS = re.compile("[\ue000-\uf8ff\ufdd0-\ufdef\ufff0-\uffff]")
"""Such as the mark for a damaged letter. SPARQL lets them pass, but Turtle parsers do not."""

_Statement = tuple[str | int, str, Term]
"""A number stands for a blank node."""


def rdf_of(report: Report[Any]) -> rdflib.Graph:
    graph = rdflib.Graph()
    for prefix, namespace in (PREFIXES | iris.PREFIXES | {"qualifier": QUALIFIERS}).items():
        graph.bind(prefix, namespace, replace=True)
    node, own = cache(_node), rdflib.BNode()
    for subject, predicate, value in _statements(Extract(report)):
        first = rdflib.BNode(f"{own}n{subject:07}") if isinstance(subject, int) else node(subject)
        graph.add((first, node(predicate), node(value)))
    return graph


def _statements(extract: Extract) -> Iterator[_Statement]:
    answer = extract.answer
    said: list[_Statement] = list(extract.triples)
    for triple, facts in extract.backing.items():
        for fact in facts if any(fact.is_qualified for fact in facts) else ():
            number, edge = len(said), Edge._make(triple)
            said += ((number, *pair) for pair in described(edge, fact, answer.label))
    labels = answer.ledger.labels | answer.labels
    yield from said
    for iri in dict.fromkeys(term for statement in said for term in statement):
        if isinstance(iri, str) and iri in labels:
            yield iri, LABEL, Literal(labels[iri])
    yield from ((predicate, TYPE, OWL + "SymmetricProperty") for predicate in extract.symmetric())


def _node(term: Term) -> rdflib.URIRef | rdflib.Literal:
    if isinstance(term, str):
        return rdflib.URIRef(_NOT_IN_IRIS.sub(lambda found: quote(found[0]), escaped_iri(term)))
    value = rdflib.Literal(term.text, lang=term.lang or None)
    if term.datatype and not term.lang:
        with _quietly():
            return rdflib.Literal(term.text, datatype=_node(term.datatype), normalize=False)
    return value


@contextmanager
def _quietly() -> Iterator[None]:
    """rdflib logs a traceback for each value that Python has no type for, such as a year BCE."""
    logger = logging.getLogger("rdflib.term")
    before, logger.disabled = logger.disabled, True
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    finally:
        logger.disabled = before
