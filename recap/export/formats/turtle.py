"""The facts behind an answer, with their names, as RDF."""

import io
import re
from collections.abc import Iterator
from typing import Any

import rdflib
from rdflib.plugins.serializers.turtle import VERB, TurtleSerializer

from recap.export.fact_forms import places
from recap.export.rdf import rdf_of
from recap.export.report import Report
from recap.model.facts import Literal
from recap.model.text import printable
from recap.sources.sparql import term

_PLAIN = re.compile(r"[\w:/#.-]+", re.ASCII)


def pieces(report: Report[Any]) -> Iterator[str]:
    answer = report.answer
    partial = [] if answer.complete else ["This answer is partial."]
    for comment in filter(None, (report.title(), report.conditions(), *partial, *answer.warnings)):
        yield f"# {printable(comment)}\n"
    _Exact(rdf_of(report)).serialize(text := io.BytesIO())
    yield text.getvalue().decode()
    for edge, facts in report.backing(plain=report.wants_evidence):
        if report.wants_evidence or any(fact.is_qualified for fact in facts):
            held = places([each for fact in facts for each in fact.evidence])
            yield f"# {printable(' '.join(map(answer.label, edge)))}: stored in {printable(held)}\n"


class _Exact(TurtleSerializer):
    """rdflib's own rounds a double to seven digits, and writes control characters as they are."""

    def get_pname(self, uri: Any, gen_prefix: bool = True) -> str | None:
        """It would also cut an IRI in the middle of an escape such as %20."""
        return super().get_pname(uri, gen_prefix) if _PLAIN.fullmatch(uri) else None

    def label(self, node: Any, position: int) -> str:
        if not isinstance(node, rdflib.Literal):
            return super().label(node, position)
        text = term(Literal(str(node), node.language or ""))
        return f"{text}^^{super().label(node.datatype, VERB + 1)}" if node.datatype else text

    def sortProperties(self, properties: Any) -> Any:
        """By their text, since values of different types have no order."""
        for values in properties.values():
            values.sort(key=lambda value: (str(value), repr(value)))
        return sorted(properties, key=lambda predicate: (predicate != rdflib.RDF.type, predicate))
