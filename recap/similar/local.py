"""Matching a pattern on a graph that is wholly at hand, ranked by exact PageRank."""

import itertools
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from recap.model.adjacency import Adjacency
from recap.model.answer import Cause
from recap.model.arrays import Floats, Ints, distinct, pair_keys, run_starts
from recap.model.facts import Edge, is_blank
from recap.ranking.pagerank import pagerank
from recap.run import Run
from recap.similar.join import (
    ROW,
    Join,
    Relation,
    key_pairs,
    narrowed,
    relations_of,
    solutions_of,
)
from recap.similar.matcher import Ranked, by_score
from recap.similar.pattern import (
    ENDS,
    SOURCE,
    TARGET,
    Bindings,
    Chain,
    Conditions,
    Pair,
    QueryPattern,
    branches,
    links_of,
)

MOST_ROWS = 40_000_000
"""Partial matches to look at for the ranking, and as many again for all other searches."""

_RANKS: WeakKeyDictionary[Adjacency, Floats] = WeakKeyDictionary()
_MIRRORED: WeakKeyDictionary[Adjacency, Adjacency] = WeakKeyDictionary()


class LocalMatcher:
    """`members` holds, for each type that the pattern asks for, the entities that have it."""

    def __init__(
        self,
        adjacency: Adjacency,
        pattern: QueryPattern,
        example: Sequence[str],
        members: Mapping[Edge, Collection[str]],
    ) -> None:
        if pattern.undirected:
            if adjacency not in _MIRRORED:
                _MIRRORED[adjacency] = adjacency.mirrored(pattern.undirected)
            adjacency = _MIRRORED[adjacency]
        self._adjacency, self._terms, self._pattern = adjacency, adjacency.terms, pattern
        self._example = self._terms.numbers(example)
        self._rows_left = MOST_ROWS
        by_predicate = relations_of(adjacency, {c.predicate for c in pattern.conditions})
        self._relations = {c: by_predicate[c.predicate] for c in pattern.conditions}
        for variable, entity in pattern.constants.items():
            self._restrict(variable, [entity])
        for typing in pattern.types:
            self._restrict(typing.subject, members[typing])
        if len(blanks := self._terms.blanks):
            for variable, entity in pattern.example.items():
                if not is_blank(entity):
                    self._narrow(variable, blanks, invert=True)

    def some(self, conditions: Conditions, wanted: int, run: Run) -> list[Pair]:
        # One heavy trial must leave something for the others.
        spend = self._budget(max(self._rows_left // 3, MOST_ROWS // 100), run)
        found = np.empty(0, dtype=np.int64)
        for keys, _ in self._matches(conditions, spend, (SOURCE,)):
            if len(found := self._leading(np.append(found, keys), wanted)) == wanted:
                break
        return [pair for pair, _ in self._ranked(found).pairs]

    def best(self, conditions: Conditions, top: int, run: Run) -> Ranked:
        """Entities are tried in order of rank, until no pair of the rest could enter the top."""
        found = np.empty(0, dtype=np.int64)
        for keys, ceiling in self._matches(conditions, self._budget(MOST_ROWS, run), ENDS):
            found = self._leading(np.append(found, keys), top)
            if len(found) == top and self._scores(found)[-1] >= ceiling:
                break
        return self._ranked(found)

    def rank(self, pairs: Collection[Pair], top: int, run: Run) -> Ranked:
        number = {iri: self._terms.find(iri) for iri in set(itertools.chain(*pairs))}
        rank = {iri: float(self._ranks[n]) if n >= 0 else 0.0 for iri, n in number.items()}
        return Ranked(by_score(pairs, rank)[:top])

    def extend(
        self, tasks: Sequence[tuple[Conditions, Bindings]], run: Run
    ) -> list[Bindings | None]:
        join = Join(self._relations, self._budget(MOST_ROWS, run))
        alike: dict[tuple[Conditions, tuple[str, ...]], list[int]] = {}
        for place, (conditions, known) in enumerate(tasks):
            alike.setdefault((conditions, tuple(known)), []).append(place)
        answers: list[Bindings | None] = [None] * len(tasks)
        for (conditions, given), places in alike.items():
            columns = {
                name: np.array([self._terms.find(tasks[place][1][name]) for place in places])
                for name in given
            }
            for found in join.first(conditions, solutions_of(columns)):
                names = [name for name in found if name != ROW]
                iris = (self._terms.iris(found[name]) for name in names)
                for row, *entities in zip(found[ROW].tolist(), *iris, strict=True):
                    answers[places[row]] = dict(zip(names, entities, strict=True))
        return answers

    def _matches(
        self, conditions: Conditions, spend: Callable[[int], bool], sides: Sequence[str]
    ) -> Iterator[tuple[Ints, float]]:
        """(keys of matching pairs, a score that no pair yet to come exceeds)."""
        relations = narrowed({c: self._relations[c] for c in conditions}, len(self._terms))
        join = Join(relations, spend)
        ways = [links_of(chain, conditions) for chain in self._pattern.chains]
        _, links = min(
            (way for way in zip(self._pattern.chains, ways, strict=True) if all(way[1])),
            key=lambda way: self._walks(way[0], way[1], relations),
        )
        leading = tuple(itertools.chain(*links))
        tests = [branch for branch in branches(conditions) if set(branch) != set(leading)]
        seeds = distinct(np.concatenate([_entities(side, relations) for side in sides]))
        seeds = seeds[np.argsort(-self._ranks[seeds], kind="stable")]
        start = 0
        while start < len(seeds) and spend(0):
            stop = 4 * start + 1
            for side in sides:
                for found in join.solutions(leading, solutions_of({side: seeds[start:stop]})):
                    keys = distinct(pair_keys(found[SOURCE], found[TARGET]))
                    yield _passing(keys, tests, join, spend), np.inf
            start = stop
            yield seeds[:0], float(self._ranks[seeds[start]]) if start < len(seeds) else 0.0

    def _walks(
        self, chain: Chain, links: Sequence[Conditions], relations: Mapping[Edge, Relation]
    ) -> float:
        """How many walks follow the chain: the work of finding pairs along it."""
        counts: Floats = np.ones(len(self._terms))
        for variable, (condition, *_) in zip(chain, links, strict=False):
            starts, ends = relations[condition].sides(forward=condition.subject == variable)
            counts = np.bincount(ends, counts[starts], len(counts)).astype(np.float64)
        return float(counts.sum())

    def _leading(self, keys: Ints, top: int) -> Ints:
        """The best pairs other than the example, each in one order, sorted as `by_score` does."""
        sources, targets = key_pairs(keys)
        keys = keys[~(np.isin(sources, self._example) & np.isin(targets, self._example))]
        scores = self._scores(keys)
        if len(keys) > 8 * top:  # A pair may be here four times: in two orders, found twice.
            keys = keys[scores >= np.partition(scores, -4 * top)[-4 * top]]
        sources, targets = key_pairs(keys)
        ranks = self._ranks
        turned = (ranks[targets] > ranks[sources]) | (
            (ranks[targets] == ranks[sources]) & (targets < sources)
        )
        high, low = np.where(turned, targets, sources), np.where(turned, sources, targets)
        order = np.lexsort((turned, low, high, -ranks[high], -self._scores(keys)))
        return keys[order[run_starts(pair_keys(high, low)[order])][:top]]

    def _scores(self, keys: Ints) -> Floats:
        sources, targets = key_pairs(keys)
        return (self._ranks[sources] + self._ranks[targets]) / 2

    def _ranked(self, keys: Ints) -> Ranked:
        sources, targets = map(self._terms.iris, key_pairs(keys))
        pairs = zip(sources, targets, strict=True)
        return Ranked(list(zip(pairs, self._scores(keys).tolist(), strict=True)))

    @cached_property
    def _ranks(self) -> Floats:
        if (ranks := _RANKS.get(self._adjacency)) is None:
            # Rounded, so that entities in the same position tie whatever the order of the sums.
            ranks = _RANKS[self._adjacency] = pagerank(self._adjacency).round(13)
        return ranks

    def _restrict(self, variable: str, entities: Collection[str]) -> None:
        self._narrow(variable, self._terms.numbers(entities))

    def _narrow(self, variable: str, allowed: Ints, *, invert: bool = False) -> None:
        for condition, relation in self._relations.items():
            if variable in condition[::2]:
                ends = relation.subjects if condition.subject == variable else relation.objects
                self._relations[condition] = relation.where(np.isin(ends, allowed, invert=invert))

    def _budget(self, rows: int, run: Run) -> Callable[[int], bool]:
        def spend(amount: int) -> bool:
            nonlocal rows
            rows -= amount
            self._rows_left -= amount
            if rows < 0:
                run.gap(
                    Cause.BUDGET,
                    "The pattern has too many partial matches to try them all, so the pairs come "
                    "from a sample. Keep an entity fixed, add a type, or choose other paths.",
                )
            return rows >= 0 and not run.should_stop()

        return spend


def _entities(variable: str, relations: Mapping[Edge, Relation]) -> Ints:
    condition, relation = next(item for item in relations.items() if variable in item[0][::2])
    return relation.subjects if condition.subject == variable else relation.objects


def _passing(
    keys: Ints, tests: Sequence[Conditions], join: Join, spend: Callable[[int], bool]
) -> Ints:
    for branch in tests:
        spend(len(keys))
        bound = solutions_of(dict(zip(ENDS, key_pairs(keys), strict=True)))
        keys = np.concatenate(
            [keys[:0], *(keys[found[ROW]] for found in join.first(branch, bound))]
        )
    return keys
