"""The same triples as the Turtle format, as JSON-LD."""

from collections.abc import Iterator
from typing import Any

import msgspec
from rdflib.plugins.serializers.jsonld import from_rdf

from recap.export.formats.json import encoded
from recap.export.rdf import rdf_of
from recap.export.report import Report


def pieces(report: Report[Any]) -> Iterator[str]:
    answer = report.answer
    about = {"title": report.title(), "complete": answer.complete, "warnings": answer.warnings}
    about |= {name: value for name, value in vars(answer.scope).items() if value}
    if conditions := report.conditions():
        about["conditions"] = conditions
    # With prefixes in the context, rdflib would write numbers as JSON's, and so respell them.
    of_rdflib = from_rdf(rdf_of(report))  # type: ignore[no-untyped-call]
    expanded = msgspec.to_builtins(of_rdflib, enc_hook=str)
    nodes = sorted(expanded, key=lambda node: node["@id"])
    for number, node in enumerate(nodes):
        for values in (own for own in node.values() if isinstance(own, list)):
            values.sort(key=encoded)
        if node["@id"].startswith("_:"):
            node["@id"] = f"_:fact{number}"
    # A key that the context maps to null is for people and programs, and makes no triple.
    yield encoded({"@context": dict.fromkeys(about), **about}).removesuffix("}") + ',"@graph":[\n'
    yield ",\n".join(encoded(dict(sorted(node.items()))) for node in nodes)
    yield "\n]}\n"
