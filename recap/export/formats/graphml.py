"""For Gephi, yEd and Cytoscape."""

from collections.abc import Iterator, Sequence
from itertools import count
from typing import Any

import networkx as nx

from recap.export.fact_forms import fact_cells, places
from recap.export.report import Report
from recap.model.facts import Fact, Term
from recap.model.ledger import affirmed
from recap.model.text import printable


def pieces(report: Report[Any]) -> Iterator[str]:
    answer = report.answer
    graph: nx.MultiDiGraph[str] = nx.MultiDiGraph()
    graph.graph.update(
        title=printable(report.title()),
        complete=answer.complete,
        warnings=printable(" ".join(answer.warnings)),
        **{name: value for name, value in vars(answer.scope).items() if value},
    )

    def node(value: Term) -> str:
        name = printable(value if isinstance(value, str) else repr(value))
        text = answer.label(value) if isinstance(value, str) else value.text
        graph.add_node(name, label=printable(text))
        return name

    for drawn in report.diagram().nodes:
        if drawn.end and not drawn.variable:
            node(drawn.id)
    backing: dict[tuple[Term, ...], Sequence[Fact]] = dict(report.backing())
    keys = (f"e{number}" for number in count())
    for subject, predicate, value in dict.fromkeys(report.facts()):
        ends = node(subject), node(value)
        names = {"predicate": predicate, "label": answer.label(predicate)}
        # A program that draws it would take a denial for one more link.
        facts = affirmed(backing.get((subject, predicate, value), ()))
        said = [fact_cells(f, answer.label) | {"stored_in": places(f.evidence)} for f in facts]
        for cells in said or [{}]:
            data = {printable(name): printable(text) for name, text in (cells | names).items()}
            graph.edges[*ends, graph.add_edge(*ends, next(keys))].update(data)
    yield '<?xml version="1.0" encoding="utf-8"?>\n'
    for line in nx.generate_graphml(graph, named_key_ids=False):
        yield line + "\n"
