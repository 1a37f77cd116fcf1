"""An answer as other libraries' objects. The methods of `Answer` lead here."""

from typing import TYPE_CHECKING, Any

from recap.export.extract import Extract
from recap.export.fact_forms import fact_cells
from recap.export.report import report_of
from recap.model.answer import Answer
from recap.model.facts import Literal

if TYPE_CHECKING:
    import networkx as nx
    import rdflib


def to_rdflib(answer: Answer) -> "rdflib.Graph":
    from recap.export.rdf import rdf_of

    return rdf_of(report_of(answer))


def to_networkx(answer: Answer) -> "nx.MultiDiGraph[str]":
    from recap.export.multigraph import multigraph_of

    return multigraph_of(report_of(answer))


def to_html(answer: Answer) -> str:
    from recap.export.notebook import cell_of

    return cell_of(report_of(answer))


def result_records(answer: Answer) -> list[dict[str, Any]]:
    table = report_of(answer).table()
    whole = {"complete": answer.complete}
    return [dict(zip(table.columns, row, strict=True)) | whole for row in table.rows]


def fact_records(answer: Answer) -> list[dict[str, Any]]:
    extract, name = Extract(report_of(answer)), answer.label
    records = []
    for triple in extract.triples:
        subject, predicate, value = triple
        text, iri = (value.text, None) if isinstance(value, Literal) else (name(value), value)
        ends = {"source": name(subject), "relation": name(predicate), "target": text}
        iris = {"source_iri": subject, "relation_iri": predicate, "target_iri": iri}
        facts = extract.backing.get(triple, ())
        for cells in [fact_cells(fact, name) for fact in facts] or [{}]:
            records.append(ends | cells | ends | iris | {"complete": answer.complete})
    return records
