"""One view of an explanation, ready to be shown. Making one is work for a background thread."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, fields, replace
from functools import lru_cache
from itertools import chain
from typing import Generic, TypeVar

import numpy as np

from recap.explanation.explanation import Explanation, Pattern, RankedPath
from recap.explanation.filters import entities_by_type, facts_by_graph, paths_by_predicate
from recap.explanation.view import View
from recap.export.diagram import Diagram
from recap.export.diagram.model import merged
from recap.export.path_forms import paths_diagram
from recap.export.report import report_of
from recap.model.arrays import Ints, Mask
from recap.model.paths import Path
from recap.wording.words import Words

T = TypeVar("T")
_CHOICES = ("strategy", "top", "beyond_tree", "diversity")


def unfiltered(view: View) -> View:
    return View(**{name: getattr(view, name) for name in _CHOICES})


def filters_in(view: View) -> int:
    """How many things are hidden, limited, liked or disliked."""
    values = (getattr(view, f.name) for f in fields(View) if f.name not in _CHOICES)
    return sum(1 if isinstance(value, int) else len(value or ()) for value in values)


def with_feedback(view: View, path: Path, liked: bool) -> View:
    """Saying the same again takes it back."""
    same, other = ("liked", "disliked") if liked else ("disliked", "liked")
    rest = {
        name: tuple(steps for steps in getattr(view, name) if steps != path.steps)
        for name in (same, other)
    }
    if path.steps not in getattr(view, same):
        rest[same] += (path.steps,)
    return replace(view, liked=rest["liked"], disliked=rest["disliked"])


class Undo(Generic[T]):
    def __init__(self, first: T) -> None:
        self._states, self._place = [first], 0

    @property
    def now(self) -> T:
        return self._states[self._place]

    def do(self, state: T) -> None:
        self._place += 1
        self._states[self._place :] = [state]

    def can_go(self, step: int) -> bool:
        return 0 <= self._place + step < len(self._states)

    def go(self, step: int) -> None:
        self._place += step * self.can_go(step)


class Lazy(Generic[T]):
    """Makes an item for each of `keys` when it is looked at."""

    def __init__(self, keys: Ints, make: Callable[[int], T]) -> None:
        self.keys = keys
        self._make = lru_cache(256)(make)

    def __len__(self) -> int:
        return len(self.keys)

    def __getitem__(self, place: int) -> T:
        return self._make(int(self.keys[place]))


@dataclass(frozen=True)
class Counts:
    """Over all found paths, whatever the filters."""

    predicates: dict[str, int]
    types: dict[str, int]
    graphs: dict[str, int]

    @classmethod
    def of(cls, answer: Explanation) -> "Counts":
        found = answer.evidence
        return cls(paths_by_predicate(found), entities_by_type(found), facts_by_graph(found))


class Picture:
    """The chosen paths, as far as they can be drawn."""

    def __init__(self, answer: Explanation) -> None:
        report = report_of(answer)
        self.answer, self.diagram = answer, report.diagram()
        self.note = report.omitted()
        if answer.found and not len(answer.passing):
            self.note = "The filters hide every path."
        if route := answer.cheapest_route:
            facts = [(route, [step.edge for step in route.steps])]
            self.diagram, _ = paths_diagram(
                facts, answer.entities, Words.of(answer), answer.evidence.kinds
            )
            self.note = "This is the cheapest route beyond the distance asked for."

    def only(self, paths: Iterable[RankedPath]) -> Diagram:
        answer, facts = self.answer, ((path, chain(*path.links)) for path in paths)
        return paths_diagram(facts, answer.entities, Words.of(answer), answer.evidence.kinds)[0]

    def with_paths(self, paths: Iterable[RankedPath]) -> Diagram:
        return merged(self.diagram, self.only(paths))


def pattern_at(answer: Explanation, number: int) -> Pattern:
    table = answer.evidence.patterns
    roles = answer.evidence.paths[int(table.first_path[number])].pattern
    count, score = int(table.counts[number]), float(table.informativeness[number])
    return Pattern(roles, count, score, Words.of(answer).pattern(roles))


def ranked(answer: Explanation, rank: int) -> RankedPath:
    return next(answer.ranked(rank, rank + 1))


def ranks_through(answer: Explanation, ids: Sequence[str]) -> Ints:
    """Of the chosen paths, those over one entity or the link between two; all for none."""
    if not ids:
        return np.arange(answer.chosen)
    paths = answer.evidence.paths
    numbers = paths.terms.numbers(ids)
    if len(numbers) < len(ids):
        return np.arange(0)
    nodes = paths.nodes[answer.selection.rows]
    on: Mask = (nodes == numbers[0]) | (nodes == numbers[-1])
    return np.flatnonzero((on if len(ids) == 1 else on[:, :-1] & on[:, 1:]).any(axis=1))
