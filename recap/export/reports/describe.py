"""One entity and some of its edges."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from recap.export.diagram.model import Diagram, diagram_of
from recap.export.fact_forms import link_text
from recap.export.path_forms import MOST_NODES
from recap.export.report import Item, Report, Section, Table
from recap.model.entities import Neighbourhood
from recap.model.facts import Triple
from recap.model.text import counted


class DescribeReport(Report[Neighbourhood]):
    answer_type = Neighbourhood

    def title(self) -> str:
        about = self.answer.about
        return f"{about.label} ({about.type})" if about.type else about.label

    def sections(self) -> Iterator[Section]:
        answer = self.answer
        degree = "" if answer.degree is None else f"It has {counted(answer.degree, 'neighbour')}."
        links = (link_text(e, answer.facts_of(e), answer.label, answer.scope) for e in answer.edges)
        yield Section(text=f"{answer.about.description} {degree}".strip(), items=map(Item, links))

    def data(self) -> dict[str, Any]:
        answer = self.answer
        return asdict(answer.about) | {"degree": answer.degree, "edges": answer.edges}

    def table(self) -> Table:
        edges = self.answer.edges
        columns = ("source", "relation", "target", "source_iri", "relation_iri", "target_iri")
        rows = ((*map(self.answer.label, edge), *edge) for edge in edges)
        return Table(columns, rows, ([edge] for edge in edges))

    def facts(self) -> Iterator[Triple]:
        return (Triple(*edge) for edge in self.answer.edges)

    def diagram(self) -> Diagram:
        answer = self.answer
        edges = answer.edges[: MOST_NODES - 1]
        return diagram_of(edges, ends=[answer.about.entity], label=answer.label)

    def omitted(self) -> str:
        total = len(self.answer.edges)
        cut = f"Too large to draw: this shows the first {MOST_NODES - 1} of {total:,} links."
        return cut if total >= MOST_NODES else ""


REPORT = DescribeReport
