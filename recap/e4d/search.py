"""One search for every source, by the quickest way that it allows."""

from collections.abc import Callable

from recap.e4d.frontiers import frontier_paths
from recap.e4d.join import paths_by_length
from recap.e4d.limits import PathLimits
from recap.model.paths import PathSet
from recap.run import Run
from recap.sources.abilities import Ability
from recap.sources.base import Source


def find_paths(
    source: Source,
    first: str,
    last: str,
    limits: PathLimits,
    run: Run,
    on_paths: Callable[[PathSet], None] | None = None,
) -> PathSet:
    """Every simple path from `first` to `last` within `limits`, in canonical order.

    While the search goes on, `on_paths` is given all that has been found so far.
    """
    if source.can(Ability.ARRAYS, run):
        return _joined_paths(source, first, last, limits, run, on_paths)

    def on_the_server(run: Run) -> PathSet:
        # Imported here because HTTP support is slow to load, and files do not need it.
        from recap.e4d.remote import remote_paths

        return remote_paths(source, first, last, limits, run, on_paths)

    paths = source.using(Ability.WALKS, on_the_server, run)
    return frontier_paths(source, first, last, limits, run, on_paths) if paths is None else paths


def _joined_paths(
    source: Source,
    first: str,
    last: str,
    limits: PathLimits,
    run: Run,
    on_paths: Callable[[PathSet], None] | None,
) -> PathSet:
    shown = 0
    for length, paths in enumerate(paths_by_length(source.adjacency, first, last, limits, run), 1):
        run.report("Finding paths", length, limits.k, paths=len(paths))
        if on_paths and len(paths) > shown and length < limits.k:
            on_paths(source.with_origins(paths, run))
            shown = len(paths)
    return source.with_origins(paths, run)
