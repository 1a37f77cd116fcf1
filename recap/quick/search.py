"""One quick search for every source, by the way that its abilities allow."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import combinations

from recap.e4d.join import join_paths
from recap.e4d.limits import PathLimits
from recap.e4d.search import find_paths
from recap.explanation.evidence import Unread
from recap.model.adjacency import Adjacency
from recap.model.answer import Cause
from recap.model.paths import PathSet
from recap.quick.arrays import on_arrays
from recap.quick.fetched import Fetched
from recap.quick.goal import ALL_READ, STAGE, UNKNOWN, Findings, Goal
from recap.quick.outward import read_outward, sample_between_hubs
from recap.run import Run
from recap.sources.abilities import Ability
from recap.sources.base import Source

SECONDS = 10.0
"""For reads that take requests. Their limits on rows end most searches long before."""
ENOUGH_PATHS = 2_000
"""For the full search, where a quick one found nothing."""
_CANDIDATES = 4
"""For each path to be chosen: those among the stored triples that are checked against the facts."""
_FAULTS = (Cause.FAILURE, Cause.SKIPPED)
"""Other gaps only mean that a read was too much for a quick search."""


@dataclass
class QuickSearch:
    """The searches of one question."""

    top: int
    concurrent: bool
    _found: dict[tuple[str, str], Findings] = field(default_factory=dict)

    def find_paths(
        self,
        source: Source,
        first: str,
        last: str,
        limits: PathLimits,
        run: Run,
        on_paths: Callable[[PathSet], None] | None,
    ) -> PathSet:
        """Some paths, in canonical order. None only if there is none, or if `run` has a gap."""
        named = source.canonical([first, last, *limits.avoid, *filter(None, [limits.via])], run)
        limits = replace(
            limits, avoid=tuple(named[iri] for iri in limits.avoid), via=named.get(limits.via or "")
        )
        ends = (named[first], named[last])
        goal = Goal(source, ends, limits, self.top, self.concurrent, run, on_paths)
        found = self._found[first, last] = _search(goal)
        run.report(STAGE, paths=len(found.paths))
        return source.with_origins(found.paths, run)

    def unread(self, entities: Sequence[str]) -> Unread | None:
        """Between any two of them. None if every path was read."""
        found = [self._found[pair] for pair in combinations(entities, 2)]
        if not (stopped := [each for each in found if each.unread < ALL_READ]):
            return None
        return Unread(min(e.unread for e in stopped), min(e.whole_to for e in stopped) + 1)


def _search(goal: Goal) -> Findings:
    run = goal.run
    reading = run.part(optional=True, most=SECONDS)
    found = on_arrays(goal) if goal.source.can(Ability.ARRAYS, run) else _by_reads(goal, reading)
    faults = tuple(gap for gap in reading.completeness.gaps if gap.cause in _FAULTS)
    unfinished = found.unread < ALL_READ and not run.should_stop()
    if unfinished and (faults or not len(goal.wanted(found.paths, run))):
        found = _by_the_full_search(goal, found.paths)
    # Where the full search has made up for a fault, it is no gap.
    run.absorb(replace(reading.completeness, gaps=() if run.complete else faults))
    if len(found.paths) <= goal.limits.max_paths:
        return found
    with run.overtime() as joining:  # It keeps the shortest, and records the gap.
        graph, limits = Adjacency.of_edges(found.paths.distinct_edges()), goal.limits
        return Findings(join_paths(graph, *goal.ends, replace(limits, max_degree=None), joining))


def _by_the_full_search(goal: Goal, so_far: PathSet) -> Findings:
    """Only that one can say that there is no path, or tell what a fault has cost."""
    run, find = goal.run, partial(find_paths, goal.source, *goal.ends, on_paths=goal.on_paths)
    if goal.limits.max_paths > ENOUGH_PATHS:
        trying = run.part(optional=True)
        paths = find(replace(goal.limits, max_paths=ENOUGH_PATHS), trying)
        told = trying.completeness
        run.absorb(replace(told, gaps=tuple(g for g in told.gaps if g.cause != Cause.PATH_LIMIT)))
        if trying.complete:
            return Findings(paths)
        if not run.complete or len(goal.wanted(paths, run)):
            return Findings(max(paths, so_far, key=len), UNKNOWN)
    return Findings(find(goal.limits, run))


def _by_reads(goal: Goal, reading: Run) -> Findings:
    fetched, worth_going_on = _from_the_server(goal, reading)
    unread = goal.least_cost(fetched.whole_to + 1)
    if worth_going_on and reading.complete:
        unread = read_outward(fetched, reading)
    if unread < ALL_READ and unread < goal.to_beat(fetched.paths, reading):
        fetched.add(fetched.sample)
        if fetched.whole_to < 2 <= goal.limits.k:
            _look_beyond_hubs(fetched, goal.run.part(0.5, optional=True, most=SECONDS))
    return fetched.findings(unread)


def _from_the_server(goal: Goal, run: Run) -> tuple[Fetched, bool]:
    """(the short paths, if a server joins walks; whether to look further)"""
    fetched = Fetched(goal)

    def on_the_server(run: Run) -> bool:
        # Imported here because HTTP support is slow to load, and files do not need it.
        from recap.quick.server import read_short_paths

        nameable = len(goal.source.server.nameable(goal.ends, run)) == 2
        return nameable and read_short_paths(fetched, run)

    worth_going_on = goal.source.using(Ability.WALKS, on_the_server, run)
    return (Fetched(goal), True) if worth_going_on is None else (fetched, worth_going_on)


def _look_beyond_hubs(fetched: Fetched, run: Run) -> None:
    """Where the source cannot join walks, the server behind it may. Its triples may be no facts."""
    goal, source = fetched.goal, fetched.goal.source
    if source.can(Ability.WALKS, run):
        return
    if not ((stored := source.provisional) and stored.can(Ability.WALKS, run)):
        sample_between_hubs(fetched, run)
        return
    hope = replace(goal, source=stored, top=_CANDIDATES * goal.top, on_paths=None, run=run)
    walked, _ = _from_the_server(hope, run)
    walked.add(walked.sample)
    doubtful = set(hope.best_of(walked.paths, run).distinct_edges()) - fetched.edges
    subjects, objects = ({edge[end] for edge in doubtful} for end in (0, 2))
    fetched.add(source.between(subjects, objects, run))
