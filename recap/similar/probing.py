"""Asking an endpoint whether given entities meet some conditions, and by way of which others."""

from collections.abc import Iterator, Sequence
from itertools import chain as chained
from itertools import count
from typing import NamedTuple, TypeAlias

from recap.run import Run
from recap.similar.outline import path_text, paths_in, places_of
from recap.similar.pattern import Bindings, Conditions, QueryPattern, variables_of
from recap.similar.query import probe
from recap.sources.base import Row, Source
from recap.sources.by_size import READS_AT_ONCE
from recap.sources.own_queries import ask, count_in
from recap.sources.sparql import is_iri
from recap.sources.threads import side_by_side

Task: TypeAlias = tuple[Conditions, Bindings]

_PROBES_AT_ONCE = 20
_MOST_WAYS = 200
"""Matches of one path that are read."""
_MOST_STEPS = 2_000


class _Piece(NamedTuple):
    """One path of a task. `places` gives the name that each free variable has in `text`."""

    text: str
    places: dict[str, str]


class _UndecidedError(Exception):
    pass


class Prober:
    """Paths that share an entity are read one by one and joined here.

    An engine takes long to plan them together, and then lists every combination.
    """

    def __init__(self, source: Source, pattern: QueryPattern) -> None:
        self._source, self._pattern = source, pattern
        self._ways: dict[str, list[Row]] = {}

    def extend(self, tasks: Sequence[Task], run: Run) -> list[Bindings | None]:
        """For each task, entities for its other variables that meet its conditions, if any do."""
        given = [(conditions, self._pattern.constants | known) for conditions, known in tasks]
        nameable = [n for n, (_, known) in enumerate(given) if all(map(is_iri, known.values()))]
        pieces = {number: self._pieces(*given[number]) for number in nameable}
        simple = {number: tasks[number] for number in nameable if not pieces[number]}
        with side_by_side(self._source, 1, run) as pool:
            reading = pool.submit(self._read, list(chained(*pieces.values())), run)
            answers = self._at_once(simple, run)
            reading.result()
        undecided = {}
        for number in pieces.keys() - simple.keys():
            try:
                if found := self._joined(given[number], pieces[number]):
                    answers[number] = found
            except _UndecidedError:
                undecided[number] = tasks[number]
        answers |= self._at_once(dict(sorted(undecided.items())), run)
        return [answers.get(number) for number in range(len(tasks))]

    def _pieces(self, conditions: Conditions, known: Bindings) -> list[_Piece]:
        """Nothing unless the conditions are several paths."""
        paths = paths_in(self._pattern, conditions)
        if len(paths) < 2 or set(conditions) != set(chained(*paths.values())):
            return []
        return [
            _Piece(path_text(self._pattern, chain, path, known), places_of(chain, known))
            for chain, path in paths.items()
        ]

    def _read(self, pieces: Sequence[_Piece], run: Run) -> None:
        new = list({piece.text: piece for piece in pieces if piece.text not in self._ways}.values())
        queries = [
            f"{{ SELECT DISTINCT ({number} AS ?probe) {' '.join(piece.places.values())} "
            f"{{ {piece.text} }} LIMIT {_MOST_WAYS} }}"
            for number, piece in enumerate(new)
        ]
        reading = run.part(0.5, optional=True)
        rows = self._rows(queries, reading)
        if reading.complete:
            self._ways |= {piece.text: [] for piece in new}
            for row in rows:
                self._ways[new[count_in(row, "probe")].text].append(row)

    def _joined(self, task: Task, pieces: Sequence[_Piece]) -> Bindings | None:
        if not all(piece.text in self._ways for piece in pieces):
            raise _UndecidedError
        conditions, known = task
        own = {name: known[name] for name in variables_of(conditions) if name in known}
        ways = [list(_bindings(self._ways[piece.text], piece)) for piece in pieces]
        found = _together(own, ways, count())
        sizes = [len(self._ways[piece.text]) for piece in pieces]
        if not found and min(sizes) and max(sizes) >= _MOST_WAYS:
            raise _UndecidedError
        return found

    def _at_once(self, tasks: dict[int, Task], run: Run) -> dict[int, Bindings]:
        queries = [probe(self._pattern, *task, number) for number, task in tasks.items()]
        answers = {}
        for row in self._rows(queries, run):
            conditions, known = tasks[number := count_in(row, "probe")]
            given = self._pattern.constants | known
            found = {v: given.get(v) or row.get(v[1:]) for v in variables_of(conditions)}
            if all(isinstance(entity, str) for entity in found.values()):
                answers[number] = {name: str(entity) for name, entity in found.items()}
        return answers

    def _rows(self, probes: Sequence[str], run: Run) -> list[Row]:
        parts = (probes[at : at + _PROBES_AT_ONCE] for at in range(0, len(probes), _PROBES_AT_ONCE))
        queries = [f"SELECT * {{ {' UNION '.join(part)} }}" for part in parts]
        return ask_all(self._source, queries, run, ["probe"])


def ask_all(source: Source, queries: Sequence[str], run: Run, binds: Sequence[str]) -> list[Row]:
    with side_by_side(source, READS_AT_ONCE, run) as pool:
        return list(chained(*pool.map(lambda query: ask(source, query, run, binds), queries)))


def _bindings(rows: Sequence[Row], piece: _Piece) -> Iterator[Bindings]:
    found = ([row.get(name[1:]) for name in piece.places.values()] for row in rows)
    for values in sorted(list(map(str, v)) for v in found if all(isinstance(e, str) for e in v)):
        yield dict(zip(piece.places, values, strict=True))


def _together(
    chosen: Bindings, ways: Sequence[Sequence[Bindings]], steps: Iterator[int]
) -> Bindings | None:
    """One of each list of `ways`, such that different variables stand for different entities."""
    if not ways:
        return chosen
    if next(steps) > _MOST_STEPS:
        raise _UndecidedError
    taken = set(chosen.values())

    def fits(way: Bindings) -> bool:
        new = [entity for name, entity in way.items() if name not in chosen]
        agrees = all(chosen.get(name, entity) == entity for name, entity in way.items())
        return agrees and len(set(new) - taken) == len(new)

    fewest, *rest = sorted((list(filter(fits, own)) for own in ways), key=len)
    return next(filter(None, (_together(chosen | way, rest, steps) for way in fewest)), None)
