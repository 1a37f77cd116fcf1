"""The facts behind an answer, with their names, as RDF."""

import re
from collections.abc import Iterator
from typing import Any
from urllib.parse import quote

from recap.export.report import Report
from recap.model.facts import Literal, Term
from recap.model.text import printable
from recap.sources.sparql import escaped_iri, term
from recap.vocabulary import LABEL

_NOT_IN_IRIS = re.compile("[\ue000-\uf8ff\ufdd0-\ufdef\ufff0-\uffff]")
"""Such as the mark for a damaged letter. SPARQL lets them pass, but Turtle parsers do not."""


def pieces(report: Report[Any]) -> Iterator[str]:
    answer = report.answer
    partial = [] if answer.complete else ["This answer is partial."]
    for comment in (report.title(), *partial, *answer.warnings):
        yield f"# {printable(comment)}\n"
    used: dict[Term, None] = {}
    for triple in dict.fromkeys(report.facts()):
        used.update(dict.fromkeys(triple))
        yield _statement(*triple)
    for iri in used:
        if isinstance(iri, str) and iri in answer.labels:
            yield _statement(iri, LABEL, Literal(answer.labels[iri]))


def _statement(*terms: Term) -> str:
    return " ".join(term(_legal(t) if isinstance(t, str) else t) for t in terms) + " .\n"


def _legal(iri: str) -> str:
    return _NOT_IN_IRIS.sub(lambda found: quote(found[0]), escaped_iri(iri))
