"""One entity and some of its edges."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from itertools import chain, repeat
from typing import Any

from recap.export.diagram.model import Diagram, diagram_of
from recap.export.fact_forms import link_text, term_data
from recap.export.path_forms import MOST_NODES
from recap.export.report import Cell, Item, Report, Section, Table
from recap.model.entities import Neighbourhood
from recap.model.facts import Edge, Literal, Triple
from recap.model.text import counted
from recap.wording.aspects import Aspect, aspects_of


class DescribeReport(Report[Neighbourhood]):
    answer_type = Neighbourhood

    def title(self) -> str:
        about = self.answer.about
        return f"{about.label} ({about.type})" if about.type else about.label

    def sections(self) -> Iterator[Section]:
        answer = self.answer
        degree = "" if answer.degree is None else f"It has {counted(answer.degree, 'neighbour')}."
        links = (link_text(e, answer.facts_of(e), answer.label, answer.scope) for e in answer.edges)
        about = answer.about.description
        about += "." * (about[-1:].isalnum() and bool(degree))
        yield Section(text=f"{about} {degree}".strip(), items=map(Item, links))
        if aspects := aspects_of(answer):
            yield Section(blocks=map(_block, aspects))

    def data(self) -> dict[str, Any]:
        answer = self.answer
        data = asdict(answer.about) | {"degree": answer.degree, "edges": answer.edges}
        groups = [vars(g) | {"values": list(map(term_data, g.values))} for g in answer.groups]
        extras = {"groups": groups, "added": answer.added}
        return data | {key: value for key, value in extras.items() if value}

    def table(self) -> Table:
        edges = self._edges()
        columns = ("source", "relation", "target", "source_iri", "relation_iri", "target_iri")
        name = self.answer.label
        rows: list[Sequence[Cell]] = [(*map(name, edge), *edge) for edge in edges]
        for subject, predicate, value in self._attributes():
            text, iri = (value.text, None) if isinstance(value, Literal) else (name(value), value)
            rows.append((name(subject), name(predicate), text, subject, predicate, iri))
        return Table(columns, rows, chain(([edge] for edge in edges), repeat([])))

    def facts(self) -> Iterator[Triple]:
        return chain((Triple(*edge) for edge in self._edges()), self._attributes())

    def edges(self) -> dict[Edge, Edge]:
        return {edge: edge for edge in self._edges()}

    def _edges(self) -> list[Edge]:
        answer = self.answer
        grouped = (edge for group in answer.groups for edge in group.edges(answer.about.entity))
        return list(dict.fromkeys([*answer.edges, *grouped]))

    def _attributes(self) -> Iterator[Triple]:
        entity, groups = self.answer.about.entity, self.answer.groups
        return (Triple(entity, g.predicate, v) for g in groups if g.attribute for v in g.values)

    def diagram(self) -> Diagram:
        answer = self.answer
        edges = self._edges()[: MOST_NODES - 1]
        return diagram_of(edges, ends=[answer.about.entity], label=answer.label)

    def omitted(self) -> str:
        total = len(self._edges())
        cut = f"Too large to draw: this shows the first {MOST_NODES - 1} of {total:,} links."
        return cut if total >= MOST_NODES else ""


def _block(aspect: Aspect) -> list[str]:
    unread = aspect.total - len(aspect.lines)
    return [f"{aspect.heading}:", *aspect.lines, *[f"and {unread:,} more"] * bool(unread)]


REPORT = DescribeReport
