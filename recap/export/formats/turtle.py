"""The facts behind an answer, with their names, as RDF."""

import re
from collections.abc import Iterator
from typing import Any
from urllib.parse import quote

from recap.export.fact_forms import places, scope_text
from recap.export.reified import described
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
    for comment in filter(
        None, (report.title(), scope_text(answer.scope), *partial, *answer.warnings)
    ):
        yield f"# {printable(comment)}\n"
    used: dict[Term, None] = {}
    for triple in dict.fromkeys(report.facts()):
        used.update(dict.fromkeys(triple))
        yield _statement(*triple)
    for edge, facts in report.backing(plain=report.wants_evidence):
        several = any(fact.is_qualified for fact in facts)
        for fact in facts:
            if several or report.wants_evidence:
                yield f"# {printable(' '.join(map(answer.label, edge)))}: "
                yield f"stored in {printable(places(fact.evidence))}\n"
            if several:
                said = list(described(edge, fact))
                used.update(dict.fromkeys(part for pair in said for part in pair))
                yield "[] " + " ;\n  ".join(_terms(*pair) for pair in said) + " .\n"
    labels = answer.ledger.labels | answer.labels
    for iri in used:
        if isinstance(iri, str) and iri in labels:
            yield _statement(iri, LABEL, Literal(labels[iri]))


def _statement(*terms: Term) -> str:
    return _terms(*terms) + " .\n"


def _terms(*terms: Term) -> str:
    return " ".join(term(_legal(t) if isinstance(t, str) else t) for t in terms)


def _legal(iri: str) -> str:
    return _NOT_IN_IRIS.sub(lambda found: quote(found[0]), escaped_iri(iri))
