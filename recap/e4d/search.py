"""One search for every kind of source."""

from collections.abc import Callable

from recap.e4d.join import paths_by_length
from recap.e4d.limits import PathLimits
from recap.model.paths import PathSet
from recap.run import Run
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
    graph = source.adjacency
    if graph is None:
        return _fetched_paths(source, first, last, limits, run, on_paths)
    shown = 0
    for length, paths in enumerate(paths_by_length(graph, first, last, limits, run), 1):
        run.report("Finding paths", length, limits.k, paths=len(paths))
        if on_paths and len(paths) > shown and length < limits.k:
            on_paths(source.with_origins(paths, run))
            shown = len(paths)
    return source.with_origins(paths, run)


def _fetched_paths(
    source: Source,
    first: str,
    last: str,
    limits: PathLimits,
    run: Run,
    on_paths: Callable[[PathSet], None] | None,
) -> PathSet:
    # Imported here because HTTP support is slow to load, and files do not need it.
    from recap.e4d.frontiers import union_paths
    from recap.e4d.remote import remote_paths
    from recap.sources.endpoint.source import EndpointSource
    from recap.sources.union.mixed import MixedUnion

    if isinstance(source, MixedUnion):
        return union_paths(source, first, last, limits, run, on_paths)
    assert isinstance(source, EndpointSource)
    return remote_paths(source, first, last, limits, run, on_paths)
