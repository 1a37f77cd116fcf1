"""The entities nearest to one."""

from collections.abc import Iterator
from itertools import chain
from typing import Any

from recap.export.diagram.model import Diagram
from recap.export.path_forms import arrows, paths_diagram
from recap.export.report import Item, Report, Section, Table
from recap.export.reports.routes import cost_in_words, cost_text, route_data, stored_edges, usable
from recap.model.facts import Edge, Triple
from recap.score.scale import figure, reading_of
from recap.weighted.answers import Nearest, Neighbour, Route
from recap.wording.words import Words


class NearReport(Report[Nearest]):
    answer_type = Nearest

    def title(self) -> str:
        what = "Distances from" if self.answer.among else "Nearest to"
        if self.answer.weight == "relatedness":
            what = "Relatedness to" if self.answer.among else "Most related to"
        return f"{what} {self.answer.label(self.answer.entity)}"

    def sections(self) -> Iterator[Section]:
        yield Section(text=self.summary(), items=map(self.item, self.answer))
        yield from self.left_out()

    def summary(self) -> str:
        answer = self.answer
        if not answer.neighbours:
            if not answer.complete:
                return "The search was cut short before it found an entity. There may be some."
            return f"{answer.label(answer.entity)} has no link to another entity{usable(answer)}."
        if answer.weight == "relatedness":
            return (
                "Most related first, on a scale from 0 to 1, with the path that contributes most."
            )
        everything = answer.complete and not answer.among and len(answer) < answer.top
        what = "All that can be reached, nearest first" if everything else "Nearest first"
        return f"{what}. {cost_in_words(answer)}"

    def item(self, neighbour: Neighbour) -> Item:
        answer, name = self.answer, self.answer.label(neighbour.entity)
        if neighbour.distance is None:
            why = f"No route of any length leads there{usable(answer)}."
            return Item(name, why if answer.complete else "No route was found; there may be one.")
        itself = neighbour.entity == answer.entity
        told = (
            answer.sentence(neighbour.route) if neighbour.route else itself * "The entity itself."
        )
        if neighbour.score is None:
            return Item(f"{name} ({cost_text(neighbour.distance, answer)})", told)
        reading = reading_of(neighbour.score, connected=bool(told))
        return Item(f"{name} ({figure(neighbour.score)}, {reading})", told)

    def data(self) -> dict[str, Any]:
        answer = self.answer
        neighbours = (
            {
                "entity": neighbour.entity,
                "distance": neighbour.distance,
                "parent": neighbour.parent,
                "path": route_data(neighbour.route, self.words) if neighbour.route else None,
            }
            | ({"score": neighbour.score} if answer.weight == "relatedness" else {})
            for neighbour in answer
        )
        return {
            "entity": answer.entity,
            "weight": answer.weight,
            "mix": answer.mix,
            "neighbours": neighbours,
            "degrees": answer.degrees,
        }

    def table(self) -> Table:
        label = self.answer.label
        rows = (
            (rank, label(n.entity), n.distance, n.entity, n.parent, self._arrows(n.route))
            for rank, n in enumerate(self.answer, 1)
        )
        edges = (chain(*n.route.links) if n.route else () for n in self.answer)
        columns = ("rank", "name", "distance", "entity", "parent", "path")
        if self.answer.weight != "relatedness":
            return Table(columns, rows, edges)
        scored = ((*row, n.score) for row, n in zip(rows, self.answer, strict=True))
        return Table((*columns, "score"), scored, edges)

    def facts(self) -> Iterator[Triple]:
        return (Triple(*edge) for edge in self.edges())

    def edges(self) -> dict[Edge, Edge]:
        return stored_edges(self._routes())

    def diagram(self) -> Diagram:
        return self._drawn()[0]

    def omitted(self) -> str:
        drawn, total = self._drawn()[1], len(self._routes())
        if drawn == total:
            return ""
        return f"Too large to draw: this shows the nearest {drawn:,} of {total:,} entities."

    def _arrows(self, route: Route | None) -> str:
        return arrows(route, self.words) if route else ""

    def _routes(self) -> list[Route]:
        return [neighbour.route for neighbour in self.answer if neighbour.route]

    def _drawn(self) -> tuple[Diagram, int]:
        routes = ((route, chain(*route.links)) for route in self._routes())
        return paths_diagram(routes, [self.answer.entity], Words.of(self.answer), self.answer.kinds)


REPORT = NearReport
