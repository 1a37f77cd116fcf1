"""Long routes and nearest entities."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TypeVar, Unpack, get_args

from recap.api.session import SEARCH_SHARE, Options, Session, as_list, given
from recap.errors import UsageError
from recap.remedies import Remedy
from recap.run import Run
from recap.sources.names.resolver import resolve
from recap.weighted.answers import Nearest, Route, Routes, Weight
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
        weight: Weight = "degree",
        mix: float = 0.0,
        diversity: float = 0.0,
        avoid: Sequence[str] = (),
        budget: int | None = None,
        details: bool = False,
        **options: Unpack[Options],
    ) -> Routes:
        """The `top` cheapest simple routes, of any length, cheapest first.

        A link costs log deg(u) + log deg(v), or 1 with `weight="steps"`; `mix` goes from the first
        (0) to the second (1). With `diversity`, an entity's part of the cost rises by that
        fraction for each route already chosen through it. `budget` is the most links to read:
        20,000 on an endpoint, and no limit on files. `details` also gives `kinds`, for pictures.
        """
        _check(top, weight, mix, budget)
        if weight == "commute":
            raise UsageError("Commute time belongs to no single route. Use degree or steps.")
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
            budget=budget,
        )
        return self._named(answer, run, details, {first, last, *answer.avoid}, answer)

    def near(
        self,
        entity: str,
        top: int | None = None,
        *,
        among: Sequence[str] = (),
        weight: Weight = "degree",
        mix: float = 0.0,
        budget: int | None = None,
        details: bool = False,
        **options: Unpack[Options],
    ) -> Nearest:
        """The `top` nearest entities (20), or those of `among` (all) in order of distance.

        The costs and the budget are those of `routes`. `weight="commute"` is the expected length
        of a random walk there and back, among the 1,000 entities fewest steps away; its budget
        on an endpoint is 100,000.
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
        routes = (neighbour.route for neighbour in answer if neighbour.route)
        return self._named(answer, run, details, {centre, *others}, routes)

    def _named(
        self, answer: A, run: Run, details: bool, asked: set[str], routes: Iterable[Route]
    ) -> A:
        entities, predicates = terms_of(routes)
        labels, glossary = read_glossary(
            self._source, entities | asked, predicates, run, asked=asked
        )
        kinds = glossary.kinds if details else {}
        worded = replace(answer, kinds=kinds, labels=labels, glossary=glossary)
        return self._finish(worded, run, kinds.values())


def _check(top: int, weight: str, mix: float, budget: int | None) -> None:
    for name, value in (("top", top), ("budget", given(budget, 1))):
        if not isinstance(value, int) or value < 1:
            raise UsageError(f"{name} must be a whole number of at least 1, not {value!r}.")
    if weight not in get_args(Weight):
        raise UsageError(f"There is no weight {weight!r}. Use degree, steps or commute.")
    if not 0 <= mix <= 1:
        raise UsageError(f"mix must be from 0 (degree) to 1 (steps), not {mix}.")
    if mix and weight != "degree":
        raise UsageError(
            "A mix blends steps into the degree weight.", Remedy("leave out {}", "weight", weight)
        )
