"""Verifying candidates on an endpoint.

A survey asks which patterns of a batch hold, and gets one row for each however many paths it
has. Entities are downloaded only for the best of those.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import combinations, product

from recap.e4d.limits import PathLimits
from recap.e4d.queries import WalkQueries
from recap.e4d.remote import remote_paths
from recap.e4s.candidates import Batch, Pattern
from recap.e4s.local import PatternPaths
from recap.model.adjacency import Adjacency
from recap.model.answer import Cause
from recap.model.facts import Edge, Literal, Role
from recap.model.paths import PathSet, Step
from recap.remedies import Remedy
from recap.run import Run
from recap.sources.base import Row, Source
from recap.sources.endpoint.jobs import Job, batched
from recap.sources.sparql import among, checked_among, is_iri, term

_STAGE = "Verifying patterns"
_WAYS_AT_ONCE = 4
_PATTERNS_AT_ONCE = 5
_MOST_BARRED = 50
_ALWAYS_READ = 20_000
"""Rows for one round of patterns, even under a lower path limit: not all of them are kept."""


class RemoteVerifier:
    """A *way* spells the directions of a walk's hops: "01" is forwards, then backwards."""

    def __init__(self, source: Source, ends: tuple[str, str], limits: PathLimits, run: Run) -> None:
        self._source, self._ends, self._limits, self._run = source, ends, limits, run
        self._server = source.server
        self._queries = WalkQueries(source.rule, ends)
        self._short: set[Pattern] = set()
        self._all: PatternPaths | None = None

    def prepare(self) -> None:
        """Patterns of one or two links are few, so one request serves for all their batches."""
        lengths = range(1, min(2, self._limits.k) + 1)
        self._short = self._holding([Batch((None,) * length) for length in lengths], 6, self._run)

    def survey(self, batch: Batch, run: Run) -> Collection[Pattern]:
        self._all = None
        if len(batch) <= 2:
            return self._short
        if all(batch.hops):
            return self._holding([batch], _WAYS_AT_ONCE, run)
        # With no predicates to narrow a join, E4D's plans are the quicker ones.
        limits = replace(self._limits, k=len(batch))
        edges = remote_paths(self._source, *self._ends, limits, run, None).distinct_edges()
        with self._run.overtime() as joining:
            graph = Adjacency.of_edges(edges)
            self._all = PatternPaths(graph, self._ends, len(batch), limits, joining)
        return self._all.patterns

    def paths(self, patterns: Sequence[Pattern]) -> list[PathSet]:
        if self._all:
            return [self._all.of(pattern) for pattern in patterns]
        edges = set(self._edges(patterns))
        limits = self._limits
        if most := limits.max_degree:
            inner = {entity for edge in edges for entity in edge[::2]} - set(self._ends)
            degrees = self._source.degrees(self._server.nameable(inner, self._run), self._run)
            hubs = [entity for entity in inner if degrees.get(entity, most + 1) > most]
            limits = replace(limits, max_degree=None, avoid=(*limits.avoid, *hubs))
        with self._run.overtime() as joining:
            graph = Adjacency.of_edges(edges)
            found = PatternPaths(graph, self._ends, len(patterns[0]), limits, joining)
        return [found.of(pattern) for pattern in patterns]

    def _holding(self, batches: Sequence[Batch], ways_at_once: int, run: Run) -> set[Pattern]:
        branches = {
            "".join(way): branch
            for batch in batches
            for way in product("01", repeat=len(batch))
            if (branch := self._way_branch(batch, "".join(way)))
        }
        variables = [f"?p{hop}" for hop in range(max(map(len, batches)))]

        def write(ways: Sequence[str]) -> str:
            union = " UNION ".join(f"{{ {branches[way]} }}" for way in ways)
            return f"SELECT DISTINCT ?way {' '.join(variables)} {{ {union} }}"

        jobs = batched(Job(write, list(branches), binds=_survey_binds), ways_at_once)
        patterns = filter(None, map(_pattern_in, self._server.rows(jobs, run, _STAGE)))
        return {p for p in patterns if all(self._source.rule.admits(r.predicate) for r in p)}

    def _way_branch(self, batch: Batch, way: str) -> str:
        """Empty if the batch has no pattern that goes this way."""
        tests = []
        for place, (hop, back) in enumerate(zip(batch.hops, way, strict=True)):
            if hop is None:
                tests.append(self._queries.may_be_edge(f"?p{place}"))
                continue
            predicates = [role.predicate for role in hop if role.inverse == (back == "1")]
            if not (predicates := self._server.nameable(predicates, self._run)):
                return ""
            tests.append(checked_among(f"?p{place}", predicates))
        hops = [(f"?p{place}", back == "1") for place, back in enumerate(way)]
        return f'{self._walk(hops, tests)} BIND("{way}" AS ?way)'

    def _edges(self, patterns: Sequence[Pattern]) -> Iterator[Edge]:
        first, last = self._ends
        length = len(patterns[0])
        if length == 1:  # The survey has said all there is to say.
            yield from (Step(first, p, last, inverse).edge for ((p, inverse),) in patterns)
            return
        numbered = {str(n): p for n, p in enumerate(patterns) if self._can_name(p)}
        inner = [f"n{place}" for place in range(1, length)]

        def branch(number: str) -> str:
            hops = [(term(predicate), inverse) for predicate, inverse in numbered[number]]
            return f'{{ {self._walk(hops, [])} BIND("{number}" AS ?of) }}'

        def write(numbers: Sequence[str]) -> str:
            union = " UNION ".join(map(branch, numbers))
            return f"SELECT DISTINCT ?of ?{' ?'.join(inner)} {{ {union} }}"

        job = Job(write, list(numbered), binds=["of", *inner])
        for row in self._limited(batched(job, _PATTERNS_AT_ONCE)):
            nodes = [first, *(n for name in inner if isinstance(n := row.get(name), str)), last]
            if isinstance(number := row.get("of"), Literal) and len(nodes) == length + 1:
                for place, (predicate, inverse) in enumerate(numbered.get(number.text, ())):
                    yield Step(nodes[place], predicate, nodes[place + 1], inverse).edge

    def _limited(self, jobs: Sequence[Job]) -> Iterator[Row]:
        """A pattern through two hubs can have millions of paths."""
        most = max(self._limits.max_paths, _ALWAYS_READ)
        for count, row in enumerate(self._server.rows(jobs, self._run, _STAGE)):
            if count == most:
                self._run.gap(
                    Cause.PATH_LIMIT,
                    f"The search stopped after reading {most:,} paths of a few patterns.",
                    Remedy("lower {}", "k"),
                    Remedy("name other predicates"),
                    Remedy("raise {}", "max_paths"),
                )
                return
            yield row

    def _can_name(self, pattern: Pattern) -> bool:
        predicates = {role.predicate for role in pattern}
        return len(self._server.nameable(predicates, self._run)) == len(predicates)

    def _walk(self, hops: Sequence[tuple[str, bool]], tests: Sequence[str]) -> str:
        """A simple path from end to end. The filters save rows; the join here has the last word."""
        inner = [f"?n{place}" for place in range(1, len(hops))]
        nodes = [term(self._ends[0]), *inner, term(self._ends[1])]
        triples = " ".join(
            f"{nodes[place + back]} {predicate} {nodes[place + 1 - back]} ."
            for place, (predicate, back) in enumerate(hops)
        )
        barred = [*self._ends, *filter(is_iri, self._limits.avoid)][:_MOST_BARRED]
        tests = [*tests, *(f"isIRI({node}) && !({among(node, barred)})" for node in inner)]
        tests += (f"{one} != {other}" for one, other in combinations(inner, 2))
        if (via := self._limits.via) and via not in self._ends and inner and is_iri(via):
            tests.append(f"({' || '.join(f'{node} = {term(via)}' for node in inner)})")
        return f"{triples} FILTER({' && '.join(tests)})"


def _survey_binds(row: Row, _: Sequence[str]) -> list[str]:
    hops = len(way.text) if isinstance(way := row.get("way"), Literal) else 0
    return ["way", *(f"p{place}" for place in range(hops))]


def _pattern_in(row: Row) -> Pattern | None:
    if not isinstance(way := row.get("way"), Literal):
        return None
    roles = [
        Role(predicate, back == "1")
        for place, back in enumerate(way.text)
        if isinstance(predicate := row.get(f"p{place}"), str)
    ]
    return tuple(roles) if len(roles) == len(way.text) else None
