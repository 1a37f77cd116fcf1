"""Counting on an endpoint. Every count stops at a limit, so that no hub makes it run for long."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, groupby
from typing import NamedTuple, TypeAlias

from recap.model.answer import Cause
from recap.model.facts import Role
from recap.run import Run
from recap.sources.base import MOST_NEIGHBOURS, Row
from recap.sources.endpoint.client import Client
from recap.sources.endpoint.jobs import Job, batches, gather
from recap.sources.own_queries import beyond, count_in
from recap.sources.rules import EdgeRule
from recap.sources.sparql import admitted, checked, values_to_group

MOST_TRIPLES = 5_000_000
"""Of a larger graph, the predicates are not counted."""

_BLOCK = 50
"""Entities that share a limit. A hub hides the others, and Virtuoso tests each row against all."""
_BLOCKS_AT_ONCE = 5
_READ_AT_LEAST, _READ_FOR_EACH = 50_000, 500
"""The limit of a block."""
_READ_OF_HUB = 250_000
_LARGE = 10_000
"""Rows from which an entity gets a block of its own."""
_OUT, _IN = "?e ?p ?n", "?n ?p ?e"

_Block: TypeAlias = Sequence[str]


class _Tally(NamedTuple):
    """A kind of count: `rows(block, limit)` are grouped by entity and `by`, up to `most` each."""

    rows: Callable[[_Block, int], str]
    by: tuple[str, ...]
    most: int
    stage: str

    def limit(self, block: _Block) -> int:
        return self.most if len(block) == 1 else _READ_AT_LEAST + _READ_FOR_EACH * len(block)


@dataclass(frozen=True)
class Counting:
    """An entity is left out of a result only if its count failed, which is then a gap."""

    client: Client
    rule: EdgeRule
    instead: str = ""
    """A test of the predicate ?p and the neighbour ?n, to count other links than edges."""

    def degrees(self, entities: Sequence[str], run: Run, *, inward: bool = False) -> dict[str, int]:
        """Distinct neighbours; with `inward`, only those that point at the entity."""

        def rows(block: _Block, limit: int) -> str:
            return self._edges("?e ?n", block, (_IN,) if inward else (_OUT, _IN), limit)

        tally = _Tally(rows, (), MOST_NEIGHBOURS, "Counting neighbours")
        counted, capped = self._count(entities, tally, run)
        for entity in capped:
            run.remark(entity, f"has {MOST_NEIGHBOURS:,} neighbours or more; counting stops there.")
        return {e: MOST_NEIGHBOURS if e in capped else _total(own) for e, own in counted.items()}

    def roles(self, entities: Sequence[str], run: Run) -> dict[str, dict[Role, int]]:
        def rows(block: _Block, limit: int) -> str:
            """A limit for each way, so that what a hub says itself is always counted."""
            return " UNION ".join(
                self._edges(f"?e ?p ?n ({back} AS ?back)", block, [way], limit)
                for back, way in enumerate((_OUT, _IN))
            )

        tally = _Tally(rows, ("p", "back"), _READ_OF_HUB, "Counting facts")
        counted, capped = self._count(entities, tally, run)
        if capped:
            run.gap(
                Cause.BUDGET,
                f"An entity of {self.client.url} has too many facts to count: about "
                f"{_READ_OF_HUB:,} or more.",
            )
        return {
            entity: {
                Role(str(row["p"]), count_in(row, "back") == 1): count_in(row, "count")
                for row in own
            }
            for entity, own in counted.items()
        }

    def predicates(self, run: Run) -> dict[str, int]:
        """The edges of each predicate. For too large a graph: nothing, and a gap."""
        stage = "Counting predicates"
        probe = Job(lambda _: beyond("?s ?p ?o", MOST_TRIPLES, "?more"), binds=["more"])
        sizing = run.part()
        if any(gather(self.client, [probe], sizing, stage)):
            sizing.gap(
                Cause.BUDGET,
                f"{self.client.url} holds over {MOST_TRIPLES:,} triples, too many to count its "
                "predicates.",
            )
        if not sizing.complete:
            return {}
        query = (
            f"SELECT ?p (COUNT(*) AS ?count) {{ {{ SELECT ?s ?p ?o {{ ?s ?p ?o }} "
            f"LIMIT {MOST_TRIPLES} }} FILTER(isIRI(?s) && isIRI(?o) && ?s != ?o) }} GROUP BY ?p"
        )
        job = Job(lambda _: query, binds=["count"], counts=True)
        return {
            predicate: count_in(row, "count")
            for _, rows in gather(self.client, [job], run, stage)
            for row in rows
            if isinstance(predicate := row.get("p"), str) and self.rule.admits(predicate)
        }

    def _count(
        self, entities: Collection[str], tally: _Tally, run: Run
    ) -> tuple[dict[str, list[Row]], set[str]]:
        """(the rows of each entity, the entities that have more than `tally.most`).

        A block that reaches its limit holds a hub, which its rows give away. The rest of that
        block is counted again.
        """
        counted: dict[str, list[Row]] = {}
        capped: set[str] = set()
        blocks = batches(set(entities), _BLOCK)
        while blocks:
            answered, blocks = self._read(blocks, tally, run), []
            for found in answered:
                totals = {entity: _total(own) for entity, own in found.items()}
                # A little below too: an answer that came in shares need not add up exactly.
                if len(found) > 1 and sum(totals.values()) >= 0.95 * tally.limit(list(found)):
                    done = [entity for entity in found if totals[entity] >= tally.most]
                    large = {entity for entity in found if totals[entity] >= _LARGE}
                    blocks += batches(found.keys() - large - set(done), (len(found) + 1) // 2)
                    blocks += batches(large.difference(done), 1)
                else:
                    done = list(found)
                counted |= {entity: found[entity] for entity in done}
                capped.update(entity for entity in done if totals[entity] >= tally.most)
        return counted, capped

    def _read(
        self, blocks: Sequence[_Block], tally: _Tally, run: Run
    ) -> Iterator[dict[str, list[Row]]]:
        """For each block that was answered, the rows of each of its entities."""
        number = {entity: place for place, block in enumerate(blocks) for entity in block}

        def blocks_in(items: Iterable[str]) -> list[list[str]]:
            return [list(block) for _, block in groupby(items, number.__getitem__)]

        def write(items: Sequence[str]) -> str:
            rows = " UNION ".join(tally.rows(b, tally.limit(b)) for b in blocks_in(items))
            by = " ".join(f"?{name}" for name in ("e", *tally.by))
            return f"SELECT {by} (COUNT(*) AS ?count) {{ {rows} }} GROUP BY {by}"

        def binds(row: Row, _: Sequence[str]) -> list[str]:
            # Some engines answer an empty grouping with one row that has a zero.
            return ["count", "e", *tally.by] if count_in(row, "count") or "e" in row else []

        jobs = [
            Job(write, list(chain(*blocks[at : at + _BLOCKS_AT_ONCE])), binds=binds, counts=True)
            for at in range(0, len(blocks), _BLOCKS_AT_ONCE)
        ]
        reading = run.part()
        answers: dict[tuple[str, ...], list[Row]] = defaultdict(list)
        in_shares: set[tuple[str, ...]] = set()
        for job, rows in gather(self.client, jobs, reading, tally.stage):
            answers[tuple(job.items)] += rows
            in_shares.update([tuple(job.items)] if job.quarters else [])
        # No row means no edge, but only in a whole answer.
        if reading.complete:
            for entity in number.keys() - set(chain(*answers)):
                yield {entity: []}
        for items, rows in answers.items():
            if reading.complete or items not in in_shares:
                by_entity = defaultdict(list)
                for row in rows:
                    by_entity[row.get("e")].append(row)
                yield from ({e: by_entity[e] for e in block} for block in blocks_in(items))

    def _edges(self, columns: str, block: _Block, ways: Sequence[str], limit: int) -> str:
        """With a filter of its own, a predicate is tested once and not for each of its triples."""
        around = " UNION ".join(f"{{ {values_to_group('?e', block)} {way} }}" for way in ways)
        usual = ["isIRI(?n) && ?n != ?e", admitted("?p", self.rule)]
        tests = [self.instead] if self.instead else usual
        filters = " ".join(f"FILTER({checked(test)})" for test in tests)
        return f"{{ SELECT DISTINCT {columns} {{ {around} {filters} }} LIMIT {limit} }}"


def _total(rows: Iterable[Row]) -> int:
    return sum(count_in(row, "count") for row in rows)
