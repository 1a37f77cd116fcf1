"""Matching a pattern with bounded queries to an endpoint."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import partial
from itertools import chain
from typing import NamedTuple

from recap.model.answer import Cause
from recap.model.facts import Literal
from recap.remedies import Remedy
from recap.run import Run
from recap.similar.matcher import Ranked, Ranking, by_score, other_pairs, standing
from recap.similar.outline import MOST_SIZED, outline_query, paths_in, size_query
from recap.similar.pattern import (
    ENDS,
    Bindings,
    Chain,
    Conditions,
    Pair,
    QueryPattern,
    branches,
    inner_variables,
)
from recap.similar.probing import Prober, Task, ask_all
from recap.similar.query import pair_query
from recap.sources.abilities import Ability
from recap.sources.base import Row, Source
from recap.sources.by_size import READS_AT_ONCE
from recap.sources.own_queries import ask, count_in
from recap.sources.sparql import is_iri, term, values
from recap.sources.threads import side_by_side

_ENTITIES_AT_ONCE = 400
_MOST_CHECKED = 200
"""Pairs of an outline. If these do not settle it, the query itself is sent."""
_TRIAL_SHARE = 0.25
"""Of the time left, so that one slow query does not end the search."""


class _Candidates(NamedTuple):
    """If `whole`, no other pair meets the conditions."""

    pairs: list[Pair]
    whole: bool


class RemoteMatcher:
    """Ranks the first `sample` answers that the endpoint gives.

    Of several paths, the outline is asked first, and its best pairs are checked one by one.
    """

    def __init__(
        self, source: Source, pattern: QueryPattern, example: Sequence[str], sample: int
    ) -> None:
        self._source, self._pattern, self._example, self._sample = source, pattern, example, sample
        self._prober = Prober(source, pattern)
        self._sizes: dict[Chain, int] = {}
        self._holds: dict[tuple[Conditions, Pair], bool] = {}
        self._whole: dict[str, list[Row]] = {}

    def some(self, conditions: Conditions, wanted: int, run: Run) -> list[Pair]:
        trial = run.part(_TRIAL_SHARE)
        outlining = trial.part(0.5, optional=True)
        if found := self._candidates(conditions, _MOST_CHECKED, outlining):
            pairs, settled = self._first_sound(conditions, found.pairs, wanted, outlining)
            if len(pairs) >= wanted or (settled and found.whole):
                return pairs[:wanted]
        # The example is among the answers, and every pair may come in both orders.
        rows = self._answers(conditions, 2 * wanted + 2, trial)
        return _once_each(other_pairs(pairs_in(rows), self._example))[:wanted]

    def best(self, conditions: Conditions, top: int, run: Run) -> Ranked:
        outlining = run.part(0.5, optional=True)
        found = self._candidates(conditions, self._sample, outlining)
        if found and found.whole:
            ranks, ranking = self._ranks(found.pairs, outlining)
            ordered = sorted(found.pairs, key=partial(standing, rank=ranks))
            pairs, settled = self._first_sound(conditions, ordered, top, outlining)
            if outlining.complete and (len(pairs) >= top or settled):
                run.absorb(outlining.completeness)
                return Ranked(by_score(pairs, ranks)[:top], ranking)
        rows = self._answers(conditions, self._sample + 1, run.part(0.6))
        pairs = pairs_in(sampled(rows, self._sample, run))
        return self.rank(other_pairs(pairs, self._example), top, run)

    def rank(self, pairs: Collection[Pair], top: int, run: Run) -> Ranked:
        ranks, ranking = self._ranks(pairs, run)
        return Ranked(by_score(pairs, ranks)[:top], ranking)

    def extend(self, tasks: Sequence[Task], run: Run) -> list[Bindings | None]:
        return self._prober.extend(tasks, run)

    def _candidates(self, conditions: Conditions, most: int, run: Run) -> _Candidates | None:
        """The answers of the outline. None if it is no looser than the query, or of no use."""
        pattern = self._pattern
        if len(paths_in(pattern, conditions)) < 2 or not self._source.can(Ability.WALKS, run):
            return None
        if not self._sizes:
            paths = paths_in(pattern, pattern.conditions)
            self._sizes = dict(zip(paths, self._sizes_of(paths, run), strict=True))
        rows = self._rows(outline_query(pattern, conditions, self._sizes), most + 1, run)
        # A probe does not compare two given entities, and an end is none that is kept between.
        kept = {pattern.constants.get(variable) for variable in inner_variables(conditions)}
        pairs = [p for p in other_pairs(pairs_in(rows), self._example) if kept.isdisjoint(p)]
        return _Candidates(pairs, len(rows) <= most) if run.complete else None

    def _sizes_of(self, paths: Mapping[Chain, Conditions], run: Run) -> list[int]:
        sizing = run.part(0.3, optional=True)

        def size(query: str) -> int:
            rows = ask(self._source, query, sizing, ["size"])
            return count_in(rows[0], "size") if rows else MOST_SIZED

        queries = [size_query(self._pattern, *path) for path in paths.items()]
        distinct = list(dict.fromkeys(queries))
        with side_by_side(self._source, READS_AT_ONCE, run) as pool:
            sizes = dict(zip(distinct, pool.map(size, distinct), strict=True))
        return [sizes[query] for query in queries]

    def _first_sound(
        self, conditions: Conditions, candidates: Sequence[Pair], wanted: int, run: Run
    ) -> tuple[list[Pair], bool]:
        """(the first `wanted` or more that meet the conditions, whether all were checked)"""
        parts = [branch for branch in branches(conditions) if inner_variables(branch)]
        sound: list[Pair] = []
        done = 0
        while len(sound) < wanted and done < min(len(candidates), max(_MOST_CHECKED, 4 * wanted)):
            wave = candidates[done : done + wanted + 2 * done]
            trials = [(b, pair) for pair in wave for b in parts if (b, pair) not in self._holds]
            tasks = [(branch, dict(zip(ENDS, pair, strict=True))) for branch, pair in trials]
            found = self.extend(tasks, run)
            if not run.complete:
                return sound, False
            self._holds.update(zip(trials, map(bool, found), strict=True))
            holding = (pair for pair in wave if all(self._holds[b, pair] for b in parts))
            sound, done = _once_each([*sound, *holding]), done + len(wave)
        return sound, done == len(candidates)

    def _ranks(self, pairs: Collection[Pair], run: Run) -> tuple[dict[str, float], Ranking]:
        entities = sorted(set(chain(*pairs)))
        if not entities:
            return {}, "estimate"
        run.report("Ranking pairs")
        spread = entities[:: len(entities) // 50 + 1]
        if 2 * len(self._published(spread, run.part(0.3, optional=True))) >= len(spread):
            run.note("Pairs are ranked by the PageRank that the endpoint publishes.")
            return dict.fromkeys(entities, 0.0) | self._published(entities, run), "published"
        run.note("Pairs are ranked by an estimate of PageRank: how many entities link to each.")
        incoming = self._source.in_degrees(entities, run)
        return {entity: float(incoming.get(entity, 0)) for entity in entities}, "estimate"

    def _published(self, entities: Sequence[str], run: Run) -> dict[str, float]:
        giving = self._source.vocabulary.giving
        ways = [f"?e {term(rank)} ?rank" for rank in giving("pagerank")]
        ways += [
            f"?e {term(holder)} ?held . ?held {term(rank)} ?rank"
            for holder in giving("pagerank-holder")
            for rank in giving("held-pagerank")
        ]
        queries = [
            f"SELECT ?e ?rank {{ {' UNION '.join(f'{{ {batch} {way} }}' for way in ways)} }}"
            for batch in _batches(entities)
        ]
        rows = ask_all(self._source, queries, run, ["e"])
        return dict(sorted((str(row["e"]), _number(row, "rank")) for row in rows))

    def _answers(self, conditions: Conditions, limit: int, run: Run) -> list[Row]:
        return self._rows(pair_query(self._pattern, conditions), limit, run)

    def _rows(self, query: str, limit: int, run: Run) -> list[Row]:
        """A trial that brought every answer is not repeated for ranking."""
        if query in self._whole:
            return self._whole[query][:limit]
        asking = run.part()
        rows = ask(self._source, f"{query} LIMIT {limit}", asking, ["source", "target"])
        if asking.complete and len(rows) < limit:
            self._whole[query] = rows
        return rows


def sampled(rows: list[Row], sample: int, run: Run) -> list[Row]:
    if len(rows) > sample:
        run.gap(
            Cause.BUDGET,
            f"The query has more than {sample:,} answers, and only that sample was ranked.",
            Remedy("keep an entity fixed"),
            Remedy("add a type"),
            Remedy("raise {}", "budget"),
        )
    return rows[:sample]


def pairs_in(rows: Iterable[Row]) -> list[Pair]:
    return [
        (source, target)
        for row in rows
        if isinstance(source := row.get("source"), str)
        if isinstance(target := row.get("target"), str)
    ]


def _once_each(pairs: Iterable[Pair]) -> list[Pair]:
    """In the order in which each comes first."""
    once: dict[frozenset[str], Pair] = {}
    for pair in pairs:
        once.setdefault(frozenset(pair), pair)
    return list(once.values())


def _batches(entities: Sequence[str]) -> list[str]:
    return [values("?e", part) for part in _cut(list(filter(is_iri, entities)), _ENTITIES_AT_ONCE)]


def _cut(items: Sequence[str], size: int) -> list[Sequence[str]]:
    return [items[start : start + size] for start in range(0, len(items), size)]


def _number(row: Row, name: str) -> float:
    value = row.get(name)
    try:
        number = float(value.text) if isinstance(value, Literal) else 0.0
    except ValueError:
        return 0.0
    return number if abs(number) < float("inf") else 0.0
