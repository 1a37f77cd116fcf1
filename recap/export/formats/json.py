"""For programs: one object on one line, written piece by piece so that it can be large."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

import msgspec

from recap.export.extract import Extract, triples_data
from recap.export.fact_forms import fact_data
from recap.export.report import Report
from recap.model.facts import Edge, Fact
from recap.model.omissions import LeftOut

# Legal in JSON, but a terminal acts on them, and some readers take them for line ends.
_UNSAFE = re.compile("[\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")


def pieces(report: Report[Any], extra: Mapping[str, Any] | None = None) -> Iterator[str]:
    answer = report.answer
    fields = {**(extra or {}), "complete": answer.complete, "warnings": answer.warnings}
    fields |= {name: value for name, value in vars(answer.scope).items() if value}
    if conditions := report.conditions():
        fields["conditions"] = conditions
    fields |= report.data()
    if answer.left_out != LeftOut():
        fields["left_out"] = _left_out_data(answer.left_out)
    if (extract := Extract(report)).triples:
        fields["triples"] = triples_data(extract.triples)
    if symmetric := extract.symmetric():
        fields["symmetric"] = symmetric
    # In a union, the first form of an edge is the one that paths give.
    forms: dict[Edge, tuple[Edge, Sequence[Fact]]] = {}
    for stored, facts in report.backing(plain=report.wants_evidence):
        forms.setdefault(facts[0].edge, (stored, facts))
    if forms:
        fields["facts"] = (
            fact_data(fact) | {"edge": stored} for stored, facts in forms.values() for fact in facts
        )
    names = {iri: answer.label(iri) for iri in answer.ledger.terms(forms)}
    fields["labels"] = dict(sorted((names | answer.labels).items()))
    if names := answer.glossary.names:
        fields["names"] = dict(sorted(names.items()))
    for place, (key, value) in enumerate(fields.items()):
        yield f"{',' if place else '{'}{encoded(key)}:"
        yield from _list(value) if isinstance(value, Iterator) else [encoded(value)]
    yield "}\n"


def encoded(value: object) -> str:
    text = msgspec.json.encode(value).decode()
    return _UNSAFE.sub(lambda found: f"\\u{ord(found[0]):04x}", text)


def _left_out_data(left_out: LeftOut) -> dict[str, Any]:
    omissions = [
        {
            "obstacles": each.obstacles,
            "edges": each.edges,
            "message": each.message,
            "remedies": [
                {"setting": r.setting, "value": r.value} for r in each.remedies if r.setting
            ],
        }
        for each in left_out.omissions
    ]
    return {"omissions": omissions, "cut": left_out.cut, "unreachable": left_out.unreachable}


def _list(items: Iterator[object]) -> Iterator[str]:
    opening = "["
    while batch := list(islice(items, 1000)):
        yield opening + encoded(batch)[1:-1]
        opening = ","
    yield "[]" if opening == "[" else "]"
