"""Reading blank nodes, which no query can name: each is asked for by the way that leads to it."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from recap.model.answer import Cause
from recap.run import Run
from recap.sources.base import Row
from recap.sources.endpoint.client import Client
from recap.sources.endpoint.jobs import Job, batches, gather
from recap.sources.endpoint.shapes.marks import REST
from recap.sources.endpoint.shapes.stored import Stored, is_blank, token
from recap.sources.own_queries import count_in
from recap.sources.sparql import checked, is_iri, term

FIRST_BLANK = "?b0"
_LONGEST_WAY = 10
_MOST_WAYS = 200
_WAYS_AT_ONCE = 8


class Way(NamedTuple):
    """`start` is a pattern that binds `FIRST_BLANK`. A step is (predicate, backward)."""

    start: str
    steps: tuple[tuple[str, bool], ...] = ()

    def branches(self, number: int) -> str:
        """All triples of the nodes at its end."""
        nodes = [f"?b{place}" for place in range(len(self.steps) + 1)]
        pattern = self.start
        for (predicate, backward), one, other in zip(self.steps, nodes, nodes[1:], strict=False):
            # A list may have thousands of cells, and a round trip for each would not do.
            link = term(predicate) + "+" * (predicate == REST)
            pattern += f" {other} {link} {one} ." if backward else f" {one} {link} {other} ."
        blank, end = " && ".join(f"isBlank({node})" for node in nodes), nodes[-1]
        return " UNION ".join(
            f"{{ SELECT DISTINCT ({2 * number + back} AS ?way) ({end} AS ?n) ?p ?x "
            f"{{ {pattern} {triple} FILTER({checked(blank)}) }} }}"
            for back, triple in enumerate([f"{end} ?p ?x", f"?x ?p {end}"])
        )


class Blanks:
    """Every blank node that is linked to the first ones through blank nodes, with its triples.

    Where labels do not last, each round asks for all of them again, in one reply.
    """

    def __init__(self, client: Client, run: Run, room: int) -> None:
        self._client, self._run, self._room = client, run, room
        self.labels_last = True
        self.triples: set[Stored] = set()
        self._ways: list[Way] = []
        self._asked = 0
        self._read: set[str] = set()

    def enter(self, starts: Iterable[str]) -> None:
        self._add(map(Way, starts))

    @property
    def waiting(self) -> bool:
        return self._asked < len(self._ways)

    def advance(self) -> None:
        """One round trip."""
        if len(self._ways) > _MOST_WAYS or any(len(w.steps) > _LONGEST_WAY for w in self._ways):
            self._give_up("nests blank nodes more deeply or widely than can be followed")
            return
        if not self.labels_last:
            self.triples, self._read, self._asked = set(), set(), 0
        numbers = [str(number) for number in range(self._asked, len(self._ways))]
        self._asked = len(self._ways)
        groups = batches(numbers, _WAYS_AT_ONCE if self.labels_last else len(numbers))
        jobs = [Job(self._write, some, binds=["way", "n", "p", "x"]) for some in groups]
        answers = list(gather(self._client, jobs, self._run, "Reading blank nodes"))
        rows = [row for _, some in answers for row in some]
        split = any(job not in jobs for job, _ in answers)
        if len(rows) >= 0.95 * self._room or (split and not self.labels_last):
            self._give_up("has more blank nodes around these entities than can be read")
        else:
            self._take(rows)

    def _write(self, numbers: Sequence[str]) -> str:
        branches = " UNION ".join(
            self._ways[number].branches(number) for number in map(int, numbers)
        )
        return f"SELECT ?way ?n ?p ?x {{ {branches} }} LIMIT {self._room}"

    def _take(self, rows: Sequence[Row]) -> None:
        onward: dict[str, tuple[int, str, bool]] = {}
        for row in rows:
            number, backward = divmod(count_in(row, "way"), 2)
            node, predicate, other = (token(row, part) for part in ("n", "p", "x"))
            self._read.add(node)
            self.triples.add((other, predicate, node) if backward else (node, predicate, other))
            if is_blank(other):
                step = (number, predicate[1:-1], bool(backward))
                onward[other] = min(step, onward.get(other, step))
        steps = sorted({step for node, step in onward.items() if node not in self._read})
        ways = [
            Way(self._ways[number].start, (*self._ways[number].steps, (predicate, backward)))
            for number, predicate, backward in steps
            if is_iri(predicate)
        ]
        if len(ways) < len(steps) or not set(ways).isdisjoint(self._ways):
            self._give_up("does not give the same blank nodes twice")
        else:
            self._add(ways)

    def _add(self, ways: Iterable[Way]) -> None:
        self._ways = list(dict.fromkeys([*self._ways, *ways]))

    def _give_up(self, problem: str) -> None:
        self._asked = len(self._ways)
        self._run.gap(
            Cause.BUDGET, f"{self._client.url} {problem}, so facts that they hold may be missing."
        )
