"""Matching a pattern with bounded queries to an endpoint."""

from collections.abc import Collection, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import chain

from recap.model.answer import Cause
from recap.model.facts import Literal
from recap.remedies import Remedy
from recap.run import Run
from recap.similar.matcher import Ranked, by_score, other_pairs
from recap.similar.pattern import Bindings, Conditions, Pair, QueryPattern, variables_of
from recap.similar.query import pair_query, probe
from recap.sources.base import Row, Source
from recap.sources.own_queries import ask
from recap.sources.sparql import is_iri, term, values

_PROBES_AT_ONCE = 20
_ENTITIES_AT_ONCE = 400
_TRIAL_SHARE = 0.25
"""Of the time left, so that one slow query does not end the search."""


class RemoteMatcher:
    """Ranks the first `sample` answers that the endpoint gives."""

    def __init__(
        self, source: Source, pattern: QueryPattern, example: Sequence[str], sample: int
    ) -> None:
        self._source, self._pattern, self._example, self._sample = source, pattern, example, sample

    def some(self, conditions: Conditions, wanted: int, run: Run) -> list[Pair]:
        # The example is among the answers, and every pair may come in both orders.
        rows = self._answers(conditions, 2 * wanted + 2, run.part(_TRIAL_SHARE))
        pairs = other_pairs(pairs_in(rows), self._example)
        return list({frozenset(pair): pair for pair in pairs}.values())[:wanted]

    def best(self, conditions: Conditions, top: int, run: Run) -> Ranked:
        rows = self._answers(conditions, self._sample + 1, run.part(0.6))
        pairs = pairs_in(sampled(rows, self._sample, run))
        return self.rank(other_pairs(pairs, self._example), top, run)

    def rank(self, pairs: Collection[Pair], top: int, run: Run) -> Ranked:
        entities = sorted(set(chain(*pairs)))
        if not entities:
            return Ranked([], "estimate")
        run.report("Ranking pairs")
        spread = entities[:: len(entities) // 50 + 1]
        if 2 * len(self._published(spread, run.part(0.3, optional=True))) >= len(spread):
            run.note("Pairs are ranked by the PageRank that the endpoint publishes.")
            rank = dict.fromkeys(entities, 0.0) | self._published(entities, run)
            return Ranked(by_score(pairs, rank)[:top], "published")
        run.note("Pairs are ranked by an estimate of PageRank: how many entities link to each.")
        incoming = self._source.in_degrees(entities, run)
        rank = {entity: float(incoming.get(entity, 0)) for entity in entities}
        return Ranked(by_score(pairs, rank)[:top], "estimate")

    def extend(
        self, tasks: Sequence[tuple[Conditions, Bindings]], run: Run
    ) -> list[Bindings | None]:
        probes = [
            probe(self._pattern, conditions, known, number)
            for number, (conditions, known) in enumerate(tasks)
            if all(map(is_iri, known.values()))
        ]
        queries = [
            f"SELECT * {{ {' UNION '.join(part)} }}" for part in _cut(probes, _PROBES_AT_ONCE)
        ]
        answers: list[Bindings | None] = [None] * len(tasks)
        for row in self._all(queries, run, ["probe"]):
            conditions, known = tasks[number := int(_number(row, "probe"))]
            given = self._pattern.constants | known
            found = {
                name: given.get(name) or row.get(name[1:]) for name in variables_of(conditions)
            }
            if all(isinstance(entity, str) for entity in found.values()):
                answers[number] = {name: str(entity) for name, entity in found.items()}
        return answers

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
        rows = self._all(queries, run, ["e"])
        return dict(sorted((str(row["e"]), _number(row, "rank")) for row in rows))

    def _answers(self, conditions: Conditions, limit: int, run: Run) -> list[Row]:
        query = f"{pair_query(self._pattern, conditions)} LIMIT {limit}"
        return ask(self._source, query, run, ["source", "target"])

    def _all(self, queries: Sequence[str], run: Run, binds: Sequence[str]) -> list[Row]:
        with ThreadPoolExecutor(4, thread_name_prefix="recap-similar") as pool:
            answers = pool.map(lambda query: ask(self._source, query, run, binds), queries)
            return list(chain(*answers))


def sampled(rows: list[Row], sample: int, run: Run) -> list[Row]:
    if len(rows) > sample:
        run.gap(
            Cause.BUDGET,
            f"The query has more than {sample:,} answers, and only that sample was ranked.",
            Remedy("keep an entity fixed"),
            Remedy("add a type"),
            Remedy("raise {}", "sample"),
        )
    return rows[:sample]


def pairs_in(rows: Iterable[Row]) -> list[Pair]:
    return [
        (source, target)
        for row in rows
        if isinstance(source := row.get("source"), str)
        if isinstance(target := row.get("target"), str)
    ]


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
