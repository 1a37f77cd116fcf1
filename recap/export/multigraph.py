"""The facts behind an answer, as a directed multigraph."""

from collections.abc import Callable
from itertools import count
from typing import Any

import networkx as nx

from recap.export.extract import Extract
from recap.export.fact_forms import fact_cells, places
from recap.export.report import Report
from recap.model.facts import Term
from recap.model.ledger import affirmed


def multigraph_of(report: Report[Any], clean: Callable[[str], str] = str) -> "nx.MultiDiGraph[str]":
    """With an edge for each fact. All text passes through `clean`."""
    answer, extract = report.answer, Extract(report)
    graph: nx.MultiDiGraph[str] = nx.MultiDiGraph()
    graph.graph.update(
        title=clean(report.title()),
        complete=answer.complete,
        warnings=clean(" ".join(answer.warnings)),
        **{name: value for name, value in vars(answer.scope).items() if value},
    )
    if conditions := report.conditions():
        graph.graph["conditions"] = clean(conditions)

    def node(value: Term) -> str:
        if isinstance(value, str):
            graph.add_node(name := clean(value), label=clean(answer.label(value)))
        else:
            kind = {"lang": value.lang, "datatype": value.datatype}
            graph.add_node(name := clean(repr(value)), label=clean(value.text), literal="true")
            graph.nodes[name].update({key: clean(text) for key, text in kind.items() if text})
        return name

    for drawn in report.diagram().nodes:
        if drawn.end and not drawn.variable:
            node(drawn.id)
    keys, symmetric = (f"e{number}" for number in count()), extract.symmetric()
    for triple in extract.triples:
        subject, predicate, value = triple
        ends = node(subject), node(value)
        names = {"predicate": predicate, "label": answer.label(predicate)}
        names |= {"undirected": "true"} if predicate in symmetric else {}
        # A program that draws it would take a denial for one more link.
        facts = affirmed(extract.backing.get(triple, ()))
        said = [fact_cells(f, answer.label) | {"stored_in": places(f.evidence)} for f in facts]
        for cells in said or [{}]:
            data = {clean(name): clean(text) for name, text in (cells | names).items()}
            graph.edges[*ends, graph.add_edge(*ends, next(keys))].update(data)
    return graph
