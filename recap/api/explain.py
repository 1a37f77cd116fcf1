"""How entities are related: all paths, and an explanation."""

import threading
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from typing import Unpack

import numpy as np

from recap.api.arriving import as_they_arrive
from recap.api.schema import SchemaQuestions
from recap.api.score import ScoreQuestions
from recap.api.searching import Searching, require_different
from recap.api.session import SEARCH_SHARE, Options, as_list, given
from recap.config import REFERENCES, Reference, Strategy
from recap.e4d.limits import PathLimits
from recap.e4d.search import find_paths
from recap.e4s.relatedness import Formula
from recap.errors import UsageError
from recap.explanation.builder import build, concurrent_among, preview
from recap.explanation.explanation import Explanation
from recap.explanation.filters import using
from recap.explanation.rereading import Rereader
from recap.explanation.view import View
from recap.model.answer import Cause, Completeness, Gap
from recap.model.arrays import group_rows
from recap.model.paths import Path, Paths, PathSet
from recap.model.scope import Narrowing, Scope
from recap.omissions.check import check, check_on_demand
from recap.omissions.obstacles import Search
from recap.quick.search import QuickSearch
from recap.remedies import Remedy
from recap.run import Run
from recap.sources.abilities import Ability
from recap.sources.base import Source
from recap.sources.ledgers import ledger_of, scope_of
from recap.sources.names.resolver import resolve
from recap.weighted.offer import with_cheapest_route

MOST_ENTITIES = 10

_Listener = Callable[[PathSet], None] | None
_Find = Callable[[Source, str, str, PathLimits, Run, _Listener], PathSet]
_SO_FAR = Completeness((Gap(Cause.BUDGET, "The search is still going on."),))


class ExplainQuestions(SchemaQuestions, ScoreQuestions, Searching):
    def paths(
        self,
        source: str,
        target: str,
        k: int | None = None,
        *,
        avoid: Sequence[str] = (),
        via: str | None = None,
        require: Sequence[str] = (),
        max_degree: int | None = None,
        max_paths: int | None = None,
        concurrent: bool = False,
        labels: bool = False,
        on_paths: Callable[[Paths], None] | None = None,
        **options: Unpack[Options],
    ) -> Paths:
        """Every path between two entities, shortest first, then by IRI.

        A path follows edges in either direction and visits no entity twice. Parallel edges make
        different paths. An empty answer means "no path" only if it is `complete`.

        Args:
            source: Where each path starts.
            target: Where it ends.
            k: The most edges on a path, from 1 to 6. By default the config's, or 3.
            avoid: Entities that no path may pass through.
            via: An entity that every path must pass through.
            require: Predicates or namespaces, of which every path must use at least one.
            max_degree: Pass no entity with more neighbours. Those asked about are exempt.
            max_paths: Stop at this many paths, which makes the answer partial. By default the
                config's, or 500,000.
            concurrent: Keep only paths whose facts could all have held at the same time.
            labels: Also read the name of everything on the paths.
            on_paths: Called with all the paths found so far, as the search goes on.
            **options: Those that every question takes; see `Graph`.

        Example:
            >>> paths = graph.paths("Fritz Lang", "Thea von Harbou", k=2, labels=True)
            >>> [paths.label(entity) for entity in paths[0].nodes]
            ['Fritz Lang', 'Thea von Harbou']
        """
        run = self._start(options, hasty=not (avoid or via))
        limits = self._limits(k, avoid, via, max_degree, max_paths, run)
        required = self._predicates(require, run)

        def search(view: Source, ends: tuple[str, ...], limits: PathLimits, run: Run) -> PathSet:
            def tell(matrix: PathSet) -> None:
                if on_paths:
                    matrix = _using(matrix, required)
                    on_paths(Paths(entities=ends, k=limits.k, matrix=matrix, completeness=_SO_FAR))

            find = _only_concurrent(find_paths) if concurrent else find_paths
            return find(view, ends[0], ends[1], limits, run, on_paths and tell)

        share = SEARCH_SHARE if labels else 1.0
        view, ends, found = self._search([source, target], search, limits, options, run, share)
        matrix = _using(found, required)
        ledger, scope = (
            ledger_of(view, matrix.distinct_edges, run, located=True),
            Scope(concurrent=concurrent),
        )
        answer = Paths(entities=ends, k=limits.k, matrix=matrix, ledger=ledger, scope=scope)
        answer = replace(answer, narrowing=replace(_narrowing(limits), require=required))
        if not len(found):
            fruitless = Search(view, self._source.rule, limits, concurrent=concurrent)
            answer = replace(answer, left_out=check_on_demand(fruitless, ends, run))
        named = [*ends, *matrix.terms.iris(matrix.used_terms), *ledger.terms()] if labels else []
        return self._finish(answer, run, named, view)

    def iter_paths(
        self,
        source: str,
        target: str,
        k: int | None = None,
        *,
        concurrent: bool = False,
        **options: Unpack[Options],
    ) -> Iterator[Path]:
        """The paths of `paths`, each once, as they arrive. Leaving the loop cancels the search.

        Args:
            source: Where each path starts.
            target: Where it ends.
            k: The most edges on a path, from 1 to 6. By default the config's, or 3.
            concurrent: Keep only paths whose facts could all have held at the same time.
            **options: Those that every question takes; see `Graph`.

        Raises:
            UsageError: At once, if an argument is wrong or a name is unknown.
            EndpointError, StoppedError: After the last path found, if the search was cut.

        Example:
            >>> len(next(graph.iter_paths("Fritz Lang", "Thea von Harbou")))
            1
        """
        stop = options["cancel"] = options.get("cancel") or threading.Event()
        run = self._start(options)
        self._limits(k, (), None, None, None, run)
        ends = self._resolve([source, target], options, run)
        require_different(ends)
        self._view(ends, options, run)
        return as_they_arrive(
            lambda tell: self.paths(
                ends[0], ends[1], k, concurrent=concurrent, on_paths=tell, **options
            ),
            stop,
        )

    def explain(
        self,
        *entities: str,
        k: int | None = None,
        top: int | None = None,
        strategy: Strategy | None = None,
        reference: Reference | None = None,
        diversity: float | None = None,
        algorithm: str = "e4d",
        predicates: Sequence[str] = (),
        related: int | None = None,
        formula: Formula = "roles",
        ontology: str | None = None,
        avoid: Sequence[str] = (),
        via: str | None = None,
        require: Sequence[str] = (),
        max_degree: int | None = None,
        max_paths: int | None = None,
        concurrent: bool = False,
        quick: bool = False,
        score: bool | None = None,
        details: bool = False,
        on_preview: Callable[[Explanation], None] | None = None,
        **options: Unpack[Options],
    ) -> Explanation:
        """How entities are related: a few ranked paths, their merge, and sentences.

        Defaults that are None come from the config, and else are as stated here.

        Args:
            *entities: From two to ten. Paths are sought between every two of them.
            k: The most edges on a path, from 1 to 6; 3.
            top: How many paths, or patterns, the strategy chooses; 5. For three or more
                entities, "best" gives the tree that joins them, and more only if this is given.
            strategy: "best" (the default) takes short paths through specific entities, each for
                what it adds. "top-paths" takes the most informative paths, "top-patterns" all paths
                of the most informative patterns, and "top-diverse" the paths that differ most from
                each other. "diverse" takes every path that differs strongly from some other, and
                "paths-diverse" and "patterns-diverse" add those to the top ones. "all" merges every
                path, and "list" scores every path without merging.
            reference: Whether predicates are rare among the found "paths" (the default) or in the
                whole "graph".
            diversity: From 0 to 1: how far below the greatest a diverse pair of paths may be; 0.25.
            algorithm: "e4d" finds every path. "e4s" tries only the patterns that the schema
                suggests, so finding none proves nothing.
            predicates: For "e4s", the predicates that patterns should resemble. By default they are
                chosen from those of the entities.
            related: For "e4s", how many related predicates each of those brings along: 5 if you
                gave them, else 10.
            formula: For "e4s", how related predicates are found; see `predicates`.
            ontology: For "e4s", a schema file to use beside the graph's own.
            avoid: Entities that no path may pass through.
            via: An entity that every path must pass through.
            require: Predicates or namespaces, of which every path must use at least one.
            max_degree: Pass no entity with more neighbours. Those asked about are exempt.
            max_paths: Stop at this many paths, which makes the answer partial. The default is
                500,000.
            concurrent: Keep only paths whose facts could all have held at the same time.
            quick: Seek the paths that "best" would choose, without listing the rest. The answer
                says whether the search `stopped` early, and `found` is then a lower bound. It is
                still `complete`, and has no path only if there is none.
            score: Also give the `relatedness` of two entities, as `Graph.score` does. By default
                only on files, where it costs no request, and if a path was found with no limit on
                the entities that it passes.
            details: Also read the name, type and degree of everything found, so that
                `Explanation.refine` needs the graph for nothing.
            on_preview: Called with provisional explanations of two entities, as the search goes on.
            **options: Those that every question takes; see `Graph`.

        Example:
            >>> answer = graph.explain("Fritz Lang", "Thea von Harbou", k=2, top=2)
            >>> len(answer.paths), "married" in answer.sentences[0]
            (2, True)
        """
        settings = self._config.explain
        view = View(
            strategy=given(strategy, settings.strategy),
            top=given(top, settings.top),
            beyond_tree=top is not None,
            diversity=given(diversity, settings.diversity),
        )
        reference = given(reference, settings.reference)
        steered = bool(predicates or ontology) or (related, formula) != (None, "roles")
        _check(entities, reference, algorithm, steered)
        if quick and require:
            raise UsageError(
                "A quick search may stop before it meets a required predicate.",
                Remedy("leave out {}", "quick"),
            )
        if quick:
            _check_quick(view, algorithm)
        if score and len(entities) > 2:
            raise UsageError("Only two entities have a score.", Remedy("leave out {}", "score"))
        run = self._start(options, hasty=algorithm == "e4d" and not (avoid or via))
        limits = self._limits(k, avoid, via, max_degree, max_paths, run)
        required = self._predicates(require, run)
        guided = None
        if algorithm == "e4s":
            guided = self._guided(predicates, ontology, view.top, run, related, formula)
        hasty = QuickSearch(view.top, concurrent) if quick else None
        finder = guided or hasty
        find: _Find = finder.find_paths if finder else find_paths
        find = _only_concurrent(find) if concurrent else find

        def search(source: Source, ends: tuple[str, ...], limits: PathLimits, run: Run) -> PathSet:
            def tell(paths: PathSet) -> None:
                if on_preview:
                    so_far = preview(source, ends, limits.k, paths, view, run)
                    scope = scope_of(source, concurrent=concurrent)
                    on_preview(replace(so_far, completeness=_SO_FAR, scope=scope))

            def between(first: str, last: str, limits: PathLimits, run: Run) -> PathSet:
                listener = tell if on_preview and len(ends) == 2 else None
                return find(source, first, last, limits, run, listener)

            return _between_all(ends, between, limits, run)

        source, ends, paths = self._search(entities, search, limits, options, run, SEARCH_SHARE)
        unread = hasty.unread(ends) if hasty else None
        answer = build(
            source,
            ends,
            limits.k,
            paths,
            view,
            run,
            reference=reference,
            details=details,
            unread=unread,
        )
        free, again = source.can(Ability.FREE_READS, run), Options(timeout=options.get("timeout"))
        reader = Rereader(source, free, lambda: self._start(again), lambda: not self._closed)
        answer = replace(answer, scope=Scope(concurrent=concurrent), reader=reader)
        answer = replace(answer, narrowing=_narrowing(limits))
        narrowed = limits.avoid or limits.via or limits.max_degree or concurrent
        if given(score, free and len(ends) == 2 and len(paths) > 0 and not narrowed):
            relatedness = self._score_beside(source, (ends[0], ends[1]), run)
            answer = replace(answer, relatedness=relatedness)
        if guided:
            seeds, tried = tuple(guided.seeds), guided.patterns_among(ends)
            answer = replace(answer, algorithm="e4s", seeds=seeds, schema_patterns=tried)
            terms = [term for pattern in tried for term in pattern.terms]
            answer = self._finish(answer, run, [*seeds, *terms], source)
        else:
            fruitless = Search(source, self._source.rule, limits, concurrent=concurrent)
            answer = replace(answer, left_out=check(fruitless, _unjoined(answer), run))
            answer = answer if required else with_cheapest_route(answer, source, limits, run)
            answer = self._finish(answer, run, view=source)
        return answer.refine(required_predicates=required) if required else answer

    def _limits(
        self,
        k: int | None,
        avoid: Sequence[str],
        via: str | None,
        max_degree: int | None,
        max_paths: int | None,
        run: Run,
    ) -> PathLimits:
        settings = self._config.search
        limits = PathLimits(
            given(k, settings.k),
            given(max_paths, settings.max_paths),
            given(max_degree, settings.max_degree),
        )
        if not (avoid or via):
            return limits
        avoided = resolve(self._source, as_list(avoid), run)
        through = resolve(self._source, [via], run)[0] if via else None
        if through in avoided:
            raise UsageError(f"'{via}' is both to be passed and to be avoided. Choose one.")
        return replace(limits, avoid=avoided, via=through)


def _check(entities: Sequence[str], reference: str, algorithm: str, guided: bool) -> None:
    if not 2 <= len(entities) <= MOST_ENTITIES:
        raise UsageError(f"Name from 2 to {MOST_ENTITIES} entities, not {len(entities)}.")
    if reference not in REFERENCES:
        raise UsageError(f"There is no reference {reference!r}. Use paths or graph.")
    if algorithm not in ("e4d", "e4s"):
        raise UsageError(f"There is no algorithm {algorithm!r}. Use e4d or e4s.")
    if guided and algorithm != "e4s":
        raise UsageError(
            "Predicates, their relatedness and an ontology guide only E4S.",
            Remedy("add {}", "algorithm", "e4s"),
        )


def _check_quick(view: View, algorithm: str) -> None:
    if view.strategy != "best":
        raise UsageError(
            f"A quick search serves only the strategy 'best'; {view.strategy!r} needs every path.",
            Remedy("use {}", "strategy", "best"),
            Remedy("leave out {}", "quick"),
        )
    if algorithm != "e4d":
        raise UsageError(
            "A quick search follows the data, and E4S the schema.",
            Remedy("use {}", "algorithm", "e4d"),
            Remedy("leave out {}", "quick"),
        )


def _narrowing(limits: PathLimits) -> Narrowing:
    return Narrowing(avoid=tuple(limits.avoid), via=limits.via, max_degree=limits.max_degree)


def _using(paths: PathSet, required: Sequence[str]) -> PathSet:
    return paths.take(using(paths, required)) if required else paths


def _unjoined(answer: Explanation) -> list[tuple[str, str]]:
    """The pairs that no found path joins, and of which one is left unconnected."""
    if len(answer.entities) == 2:
        return [] if answer.found else list(combinations(answer.entities, 2))
    alone, evidence = set(answer.unconnected), answer.evidence
    ends = np.column_stack([evidence.paths.nodes[:, 0], evidence.last_nodes])
    joined = {(evidence.iris[a], evidence.iris[b]) for a, b in ends[group_rows(ends)[0]].tolist()}
    pairs = combinations(answer.entities, 2)
    return [pair for pair in pairs if alone.intersection(pair) and pair not in joined]


def _only_concurrent(find: _Find) -> _Find:
    def filtered(
        source: Source, first: str, last: str, limits: PathLimits, run: Run, on_paths: _Listener
    ) -> PathSet:
        def tell(paths: PathSet) -> None:
            reading = run.part(optional=True)
            kept = concurrent_among(source, paths, reading)
            if on_paths and reading.complete:
                on_paths(kept)

        found = find(source, first, last, limits, run.part(SEARCH_SHARE), on_paths and tell)
        return concurrent_among(source, found, run)

    return filtered


def _between_all(
    ends: tuple[str, ...],
    between: Callable[[str, str, PathLimits, Run], PathSet],
    limits: PathLimits,
    run: Run,
) -> PathSet:
    """The paths of every pair. One through a third of `ends` is two shorter ones already."""
    if len(ends) == 2:
        return between(ends[0], ends[1], limits, run)
    pairs = list(combinations(ends, 2))
    each = replace(
        limits, avoid=(*limits.avoid, *ends), max_paths=max(1, limits.max_paths // len(pairs))
    )
    parts = []
    for done, (first, last) in enumerate(pairs):
        # One heavy pair must not starve the rest.
        parts.append(between(first, last, each, run.part(min(1.0, 3 / (len(pairs) - done)))))
        run.report("Finding paths", done + 1, len(pairs), paths=sum(map(len, parts)))
    return PathSet.joined(parts)
