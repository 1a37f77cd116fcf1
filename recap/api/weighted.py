"""Long routes and nearest entities."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TypeVar, Unpack, get_args

from recap.api.session import SEARCH_SHARE, Options, Session, as_list, given, require_counts
from recap.e4d.limits import PathLimits
from recap.errors import UsageError
from recap.model.text import listed
from recap.omissions.check import check
from recap.omissions.obstacles import Search
from recap.remedies import Remedy
from recap.run import Run
from recap.sources.base import Source
from recap.sources.ledgers import ledger_of
from recap.sources.names.resolver import resolve
from recap.weighted.answers import Nearest, Route, Routes, Weight, column_of
from recap.weighted.questions import find_nearest, find_routes, terms_of
from recap.wording.reading import read_glossary

A = TypeVar("A", Routes, Nearest)

TOP_ROUTES = 5
TOP_NEAREST = 20
MOST_DIVERSITY = 100


class WeightedQuestions(Session):
    def routes(
        self,
        source: str,
        target: str,
        top: int = TOP_ROUTES,
        *,
        weight: str = "degree",
        mix: float = 0.0,
        diversity: float = 0.0,
        avoid: Sequence[str] = (),
        concurrent: bool = False,
        budget: int | None = None,
        details: bool = False,
        **options: Unpack[Options],
    ) -> Routes:
        """The cheapest routes between two entities, of any length, cheapest first.

        A link between u and v costs log degree(u) + log degree(v), so routes avoid hubs. No route
        visits an entity twice.

        Args:
            source: Where each route starts.
            target: Where it ends.
            top: The most routes to give.
            weight: "degree" for that cost, or "steps" for a cost of 1. With "column:NAME" a link
                costs its number in that column of a table, and with "strength:NAME" one over the
                sum of its numbers there. Links without one are then not used.
            mix: Blends the two, from "degree" (0) to "steps" (1).
            diversity: An entity's part of the cost rises by this fraction for each route already
                chosen through it.
            avoid: Entities that no route may pass through.
            concurrent: Keep only routes whose facts could all have held at the same time.
            budget: The most links to read: by default 20,000 on an endpoint, and no limit on files.
            details: Also give `kinds`, for pictures.
            **options: Those that every question takes; see `Graph`.

        Example:
            >>> graph.routes("Fritz Lang", "Thea von Harbou", weight="steps")[0].cost
            1.0
        """
        _check(top, weight, mix, budget)
        if weight == "commute":
            raise UsageError("Commute time belongs to no single route. Use degree or steps.")
        if weight == "relatedness":
            raise UsageError(
                "Relatedness belongs to no single route.",
                Remedy("use degree or steps"),
                Remedy("ask {}", question="score"),
            )
        if not 0 <= diversity <= MOST_DIVERSITY:
            raise UsageError(f"diversity must be from 0 to {MOST_DIVERSITY}, not {diversity}.")
        view, (first, last), run = self._begin([source, target], options)
        if first == last:
            raise UsageError("The same entity is named twice. Name different entities.")
        avoided = resolve(self._source, as_list(avoid), run)
        answer = find_routes(
            view,
            (first, last),
            run.part(SEARCH_SHARE),
            top=top,
            weight=weight,
            mix=float(mix),
            diversity=float(diversity),
            avoid=tuple(entity for entity in avoided if entity not in (first, last)),
            concurrent=concurrent,
            budget=budget,
        )
        if not answer.paths and not column_of(weight):
            limits = PathLimits(avoid=answer.avoid)
            search = Search(view, self._source.rule, limits, any_length=True, concurrent=concurrent)
            answer = replace(answer, left_out=check(search, [(first, last)], run))
        return self._named(answer, view, run, details, {first, last, *answer.avoid}, answer)

    def near(
        self,
        entity: str,
        top: int | None = None,
        *,
        among: Sequence[str] = (),
        weight: str = "degree",
        mix: float = 0.0,
        budget: int | None = None,
        details: bool = False,
        **options: Unpack[Options],
    ) -> Nearest:
        """The entities nearest to one, nearest first.

        Args:
            entity: The one to measure from.
            top: The most to give: by default 20, or all of `among`.
            among: Rank only these. Those that cannot be reached come last, with no distance.
            weight: One of those of `routes`; or "commute", the expected length of a
                random walk there and back, among the 1,000 entities fewest steps away; or
                "relatedness", where the distance is one minus the `score`.
            mix: Blends "degree" (0) and "steps" (1).
            budget: The most links to read: by default 20,000 on an endpoint (100,000 for
                "commute" and "relatedness"), and no limit on files.
            details: Also give `kinds`, for pictures.
            **options: Those that every question takes; see `Graph`.

        Example:
            >>> answer = graph.near("Fritz Lang", among=["Marie Curie", "Thea von Harbou"])
            >>> [answer.label(neighbour.entity) for neighbour in answer]
            ['Thea von Harbou', 'Marie Curie']
        """
        among = as_list(among)
        top = given(top, len(among) or TOP_NEAREST)
        _check(top, weight, mix, budget)
        view, (centre, *others), run = self._begin([entity, *among], options)
        answer = find_nearest(
            view,
            centre,
            run.part(SEARCH_SHARE),
            top=top,
            among=tuple(dict.fromkeys(others)),
            weight=weight,
            mix=float(mix),
            budget=budget,
        )
        unreached = [(centre, each.entity) for each in answer if each.distance is None]
        search = Search(view, self._source.rule, PathLimits(), any_length=True)
        if not column_of(weight):
            asked = unreached if answer else [(centre,)]
            answer = replace(answer, left_out=check(search, asked, run))
        routes = [neighbour.route for neighbour in answer if neighbour.route]
        return self._named(answer, view, run, details, {centre, *others}, routes)

    def _named(
        self,
        answer: A,
        view: Source,
        run: Run,
        details: bool,
        asked: set[str],
        routes: Iterable[Route],
    ) -> A:
        entities, predicates = terms_of(routes)
        edges = {edge for route in routes for link in route.links for edge in link}
        ledger = ledger_of(view, lambda: edges, run, located=True)
        labels, glossary = read_glossary(
            self._source, entities | asked, predicates, run, asked=asked, also=ledger.terms()
        )
        kinds = glossary.kinds if details else {}
        worded = replace(answer, kinds=kinds, labels=labels, glossary=glossary, ledger=ledger)
        if ledger.qualified:
            ledger.read(edges)
        return self._finish(worded, run, kinds.values(), view)


def _check(top: int, weight: str, mix: float, budget: int | None) -> None:
    require_counts(top=top, budget=budget)
    if weight not in get_args(Weight) and not (isinstance(weight, str) and column_of(weight)):
        choices = listed([*get_args(Weight), "column:NAME", "strength:NAME"], "or")
        raise UsageError(f"There is no weight {weight!r}. Use {choices}.")
    if not 0 <= mix <= 1:
        raise UsageError(f"mix must be from 0 (degree) to 1 (steps), not {mix}.")
    if mix and weight != "degree":
        raise UsageError(
            "A mix blends steps into the degree weight.", Remedy("leave out {}", "weight", weight)
        )
