"""Reading all of a small graph that has no arrays, so that it answers exactly as a file does."""

from collections.abc import Sequence

from recap.model.adjacency import Adjacency
from recap.run import Run
from recap.sources.base import Source
from recap.sources.own_queries import ask, beyond


def whole_if_small(
    source: Source, small: int, run: Run, entities: Sequence[str] = ()
) -> Adjacency | None:
    """All its edges, unless it has over `small` triples. `entities` get a number in any case."""
    reading = run.part(0.6, optional=True)
    larger = ask(source, beyond("?s ?p ?o", small, "?more"), reading, ["more"])
    if larger or not reading.complete:
        return None
    edges = source.all_edges(small, reading)
    return None if edges is None or not reading.complete else Adjacency.of_edges(edges, entities)
