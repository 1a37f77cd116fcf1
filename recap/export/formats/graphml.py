"""For Gephi, yEd and Cytoscape."""

from collections.abc import Iterator
from typing import Any

import networkx as nx

from recap.export.report import Report
from recap.model.facts import Term
from recap.model.text import printable


def pieces(report: Report[Any]) -> Iterator[str]:
    answer = report.answer
    graph: nx.MultiDiGraph[str] = nx.MultiDiGraph()
    graph.graph.update(
        title=printable(report.title()),
        complete=answer.complete,
        warnings=printable(" ".join(answer.warnings)),
    )

    def node(value: Term) -> str:
        name = printable(value if isinstance(value, str) else repr(value))
        text = answer.label(value) if isinstance(value, str) else value.text
        graph.add_node(name, label=printable(text))
        return name

    for drawn in report.diagram().nodes:
        if drawn.end and not drawn.variable:
            node(drawn.id)
    for number, (subject, predicate, value) in enumerate(dict.fromkeys(report.facts())):
        names = {"predicate": printable(predicate), "label": printable(answer.label(predicate))}
        graph.add_edge(node(subject), node(value), f"e{number}", **names)
    yield '<?xml version="1.0" encoding="utf-8"?>\n'
    for line in nx.generate_graphml(graph, named_key_ids=False):
        yield line + "\n"
