"""Paths from an endpoint: fetch the edges that lie on them, and join those here.

Every fetched edge is true, so whatever has arrived gives true paths, a row that comes twice does
no harm, and any query may be replaced by others that cover it.
"""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from recap.e4d.join import join_paths
from recap.e4d.limits import PathLimits
from recap.e4d.queries import WalkQueries, edges_in, walk_binds
from recap.model.adjacency import Adjacency
from recap.model.facts import Edge, Literal
from recap.model.paths import PathSet
from recap.run import Run
from recap.sources.base import Source
from recap.sources.endpoint.jobs import Job, batched
from recap.sources.sparql import term

_ANCHORS_AT_ONCE = 100
_HUB = 20_000
"""From this many triples on, an entity's surroundings are too large to scan two hops deep."""
_STAGE = "Finding paths"


def remote_paths(
    source: Source,
    first: str,
    last: str,
    limits: PathLimits,
    run: Run,
    on_paths: Callable[[PathSet], None] | None,
) -> PathSet:
    planner = _Planner(source, first, last, limits, run)
    joined_edges, next_join = 0, 0.0
    for _ in planner.fetch():
        # Joining early serves a listener, and shows when the path limit has been passed.
        grown = len(planner.edges) > (joined_edges if on_paths else 2 * joined_edges + 2_000)
        if grown and (started := time.monotonic()) >= next_join:
            joining = Run()
            paths = planner.paths(joining)
            joined_edges, next_join = len(planner.edges), 4 * time.monotonic() - 3 * started
            run.report(_STAGE, paths=len(paths))
            if on_paths and len(paths):
                on_paths(paths)
            planner.full = not joining.complete
    with run.overtime() as joining:
        return planner.paths(joining)


class _Planner:
    """Chooses the queries. A *bridge* is all walks of one length from some anchors to a goal."""

    def __init__(self, source: Source, first: str, last: str, limits: PathLimits, run: Run) -> None:
        self.source, self.limits, self.run = source, limits, run
        self.server = source.server
        self.ends = (first, last)
        self.queries = WalkQueries(source.rule, (first, last, *limits.avoid))
        self.edges: set[Edge] = set()
        self.full = False
        """Set when the path limit is passed: only shorter paths are still of use."""
        self._expanded: set[tuple[str, str, int]] = set()
        self._sizes: dict[str, int] = {}

    def fetch(self) -> Iterator[None]:
        """Fill `edges`, short lengths first, pausing after each answer."""
        first, last = self.ends
        if len(self.server.nameable(self.ends, self.run)) < 2:
            return
        k = self.limits.k
        # Up to three hops fit one round trip, with nothing known beforehand.
        jobs = [self._walks([first], last, range(1, min(k, 2) + 1))]
        jobs += self._bridge([first], last, 3) if k >= 3 else []
        if k >= 4:  # The fourth hop waits only for the sizes of the ends.
            jobs.append(replace(self._size_job(self.ends), then=lambda: self._long(4)))
        yield from self._run(jobs)
        for length in range(5, k + 1):
            yield from self._run(self._long(length))

    def _long(self, length: int) -> list[Job]:
        if self.full or self.run.should_stop():
            return []
        first, last = self.ends
        smaller, larger = sorted(map(self._size, self.ends))
        if self.limits.max_degree or (smaller < _HUB <= larger):
            return self._expand(first, last, length)
        return self._bridge([first], last, length)

    def paths(self, joining: Run) -> PathSet:
        limits = self.limits
        if limits.max_degree:
            inner = {entity for edge in self.edges for entity in edge[::2]} - set(self.ends)
            hubs = inner - set(self._within_degree(inner))
            limits = replace(limits, max_degree=None, avoid=(*limits.avoid, *hubs))
        return join_paths(Adjacency.of_edges(self.edges), *self.ends, limits, joining)

    def _run(self, jobs: Sequence[Job]) -> Iterator[None]:
        for job, rows in self.server.gather(jobs, self.run, _STAGE):
            if job.counts:
                self._note_sizes(rows)
                continue
            anchor, _, goal = job.about.partition(" ")
            for row in rows:
                self.edges.update(edges_in(row, anchor or job.items[0], goal, self.source.rule))
            yield
            if self.full and job.priority >= 3:
                return

    def _bridge(self, anchors: Sequence[str], goal: str, length: int) -> list[Job]:
        if length <= 3:
            # Two halves of the eight directions run side by side. A walk's cost depends on its
            # directions at the ends, so dividing by the middle one shares the work evenly.
            seconds = ("0", "1") if length == 3 else ("",)
            jobs = [self._walks(anchors, goal, [length], second) for second in seconds]
        else:
            jobs = [self._spokes(anchors, goal, length, from_goal) for from_goal in (False, True)]
        return [part for job in jobs for part in batched(job, _ANCHORS_AT_ONCE)]

    def _walks(
        self, anchors: Sequence[str], goal: str, lengths: Sequence[int], second: str = ""
    ) -> Job:
        def simplify(job: Job) -> list[Job]:
            if len(lengths) > 1:
                return [self._walks(job.items, goal, [length]) for length in lengths]
            return self._expand(job.items[0], goal, lengths[0])

        longest = max(lengths)
        return Job(
            lambda items: self.queries.walks(items, goal, lengths, second),
            anchors,
            simplify=simplify if longest > 1 else None,
            binds=lambda row, items: walk_binds(row, len(items)),
            priority=longest,
            about=f" {goal}",
        )

    def _spokes(self, anchors: Sequence[str], goal: str, length: int, from_goal: bool) -> Job:
        hops = (length - length // 2, length // 2)

        def write(items: Sequence[str]) -> str:
            if from_goal:
                return self.queries.spokes([goal], items, (hops[1], hops[0]))
            return self.queries.spokes(items, [goal], hops)

        return Job(
            write,
            anchors,
            simplify=lambda job: self._expand(job.items[0], goal, length),
            binds=lambda row, items: ["middle", *walk_binds(row, 1 if from_goal else len(items))],
            priority=length,
            about=goal if from_goal else "",
        )

    def _expand(self, one: str, other: str, length: int) -> list[Job]:
        """Take the first hop from the smaller of two entities here, leaving a shorter bridge."""
        if (one, other, length) in self._expanded:
            return []
        self._expanded.add((one, other, length))
        near, goal = sorted((one, other), key=self._size)
        edges = self.source.edges([near], self.run)
        self.edges.update(edges)
        anchors = {entity for edge in edges for entity in edge[::2]}
        anchors -= {near, goal, *self.queries.barred}
        usable = self._within_degree(set(self.server.nameable(anchors, self.run)))
        return self._bridge(usable, goal, length - 1)

    def _within_degree(self, entities: set[str]) -> list[str]:
        if not (most := self.limits.max_degree):
            return list(entities)
        degrees = self.source.degrees(self.server.nameable(entities, self.run), self.run)
        return [entity for entity, degree in degrees.items() if degree <= most]

    def _size(self, entity: str) -> int:
        """Its triples, counted no further than `_HUB`. Only the plan depends on it."""
        if entity not in self._sizes:
            asking = self.run.part(optional=True)
            self._note_sizes(list(self.server.rows([self._size_job([entity])], asking, _STAGE)))
        return self._sizes.setdefault(entity, _HUB)

    def _size_job(self, entities: Sequence[str]) -> Job:
        probes = (
            f"{{ SELECT ({iri} AS ?e) (COUNT(*) AS ?size) {{ SELECT ?p "
            f"{{ {{ {iri} ?p ?n }} UNION {{ ?n ?p {iri} }} }} LIMIT {_HUB} }} }}"
            for iri in map(term, entities)
        )
        query = f"SELECT ?e ?size {{ {' UNION '.join(probes)} }}"
        return Job(lambda _: query, binds=["size"], counts=True)

    def _note_sizes(self, rows: Sequence[dict[str, str | Literal]]) -> None:
        for row in rows:
            if isinstance(size := row.get("size"), Literal) and size.text.isdecimal():
                self._sizes[str(row.get("e"))] = int(size.text)
