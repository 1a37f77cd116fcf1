"""The cheapest routes between two entities."""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

from recap.export.diagram.model import Diagram
from recap.export.path_forms import among, arrows, graphs_of, left_out, path_data, paths_diagram
from recap.export.report import Item, Report, Section, Table
from recap.model.facts import Edge, Triple
from recap.model.paths import LinkedPath
from recap.model.text import counted, listed
from recap.weighted.answers import STRENGTH, Nearest, Route, Routes, column_of
from recap.wording.words import Words


class RoutesReport(Report[Routes]):
    answer_type = Routes

    def title(self) -> str:
        return "Routes from {} to {}".format(*map(self.answer.label, self.answer.entities))

    def sections(self) -> Iterator[Section]:
        yield Section(text=self.summary(), items=map(self.item, self.answer))
        yield from self.left_out()

    def summary(self) -> str:
        answer = self.answer
        avoided = listed([answer.label(entity) for entity in answer.avoid]) if answer.avoid else ""
        without = f" without passing {avoided}" if avoided else ""
        if not answer.paths:
            if not answer.complete:
                return "The search was cut short before it found a route. There may still be one."
            names = listed([answer.label(entity) for entity in answer.entities])
            return f"No route of any length joins {names}{without}{usable(answer, bool(without))}."
        count = counted(len(answer), "route")
        if not answer.complete:
            what = f"{count} found{without} in what could be searched"
        elif len(answer) < answer.top:
            what = f"{'The only route' if len(answer) == 1 else f'All {count}'}{without}"
        elif len(answer) == 1:
            what = f"The cheapest route{without}"
        elif answer.diversity:
            what = f"{count}{without}, chosen to be cheap and to differ"
        else:
            what = f"The {len(answer):,} cheapest routes{without}"
        return f"{what}. {cost_in_words(answer)}"

    def item(self, route: Route) -> Item:
        answer = self.answer
        detail = f"Cost {cost_text(route.cost, answer)}, {counted(len(route), 'link')}."
        if inner := route.nodes[1:-1]:
            hub = max(inner, key=lambda entity: answer.degrees.get(entity, 0))
            neighbours = counted(answer.degrees.get(hub, 0), "neighbour")
            stop = "Its busiest stop is" if len(inner) > 1 else "Through"
            detail += f" {stop} {answer.label(hub)} ({neighbours})."
        graphs = f" From {graphs_of(route)}." if route.origins else ""
        return Item(answer.sentence(route), detail + graphs)

    def data(self) -> dict[str, Any]:
        answer = self.answer
        return {
            "entities": answer.entities,
            "weight": answer.weight,
            "mix": answer.mix,
            "diversity": answer.diversity,
            "paths": (route_data(route, self.words) | {"cost": route.cost} for route in answer),
            "sentences": answer.sentences,
            "degrees": answer.degrees,
        }

    def table(self) -> Table:
        answer = self.answer
        rows = (
            (rank, r.cost, len(r), answer.sentence(r), arrows(r, self.words), " ".join(r.nodes))
            for rank, r in enumerate(answer, 1)
        )
        columns = ("rank", "cost", "length", "sentence", "path", "entities")
        return Table(columns, rows, (chain(*route.links) for route in answer))

    def facts(self) -> Iterator[Triple]:
        return (Triple(*edge) for edge in self.edges())

    def edges(self) -> dict[Edge, Edge]:
        return stored_edges(self.answer)

    def diagram(self) -> Diagram:
        return self._drawn()[0]

    def omitted(self) -> str:
        return left_out(self._drawn()[1], len(self.answer))

    def _drawn(self) -> tuple[Diagram, int]:
        routes = ((route, chain(*route.links)) for route in self.answer)
        return paths_diagram(routes, self.answer.entities, Words.of(self.answer), self.answer.kinds)


def usable(answer: Routes | Nearest, narrowed: bool = False) -> str:
    """For a sentence that there is no route. `narrowed` if that names a condition already."""
    column = column_of(answer.weight)
    priced = f" over links that have a number under “{column}”" if column else ""
    return priced + ("" if narrowed else among(answer))


def cost_text(cost: float, answer: Routes | Nearest) -> str:
    if column_of(answer.weight):
        return f"{cost:,.2f}".removesuffix(".00") if cost >= 1 else f"{cost:.3g}"
    return f"{cost:,.0f}" if answer.weight == "steps" else f"{cost:,.2f}"


def cost_in_words(answer: Routes | Nearest) -> str:
    if column := column_of(answer.weight):
        own = "one over the sum of" if answer.weight.startswith(STRENGTH) else "the least of"
        return f"A link costs {own} its numbers under “{column}”; links without one are not used."
    if answer.weight == "commute":
        return "Distance is the mean length of a random walk there and back, within the vicinity."
    if answer.weight == "steps" or answer.mix == 1:
        return "Every link costs 1."
    blend = f", blended with {answer.mix:.0%} of plain steps" if answer.mix else ""
    return f"A link costs more the more neighbours its two entities have{blend}."


def route_data(route: LinkedPath, words: Words) -> dict[str, Any]:
    return path_data(route, words) | {"nodes": route.nodes, "links": route.links}


def stored_edges(routes: Iterable[LinkedPath]) -> dict[Edge, Edge]:
    """In a union only those of the steps, since only their stored form is known."""
    found: dict[Edge, Edge] = {}
    for route in routes:
        if route.origins:
            found.update(zip(route.edges, (step.edge for step in route.steps), strict=True))
        else:
            found.update((edge, edge) for edge in chain(*route.links))
    return found


REPORT = RoutesReport
