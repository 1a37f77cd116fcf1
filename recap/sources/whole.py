"""Reading all of a small graph that has no arrays, so that it answers exactly as a file does."""

from collections.abc import Sequence

from recap.model.adjacency import Adjacency
from recap.model.facts import Edge
from recap.run import Run
from recap.sources.base import Source
from recap.sources.own_queries import ask, beyond


def whole_if_small(
    source: Source, small: int, run: Run, entities: Sequence[str] = ()
) -> Adjacency | None:
    """All its edges, unless it has over `small` triples. `entities` get a number in any case."""
    reading = run.part(0.5, optional=True)
    larger = ask(source, beyond("?s ?p ?o", small, "?more"), reading, ["more"])
    if larger or not reading.complete:
        return None
    most = 10 * small  # A union may hold several small graphs.
    triples = source.triples(reading, limit=most)
    if not reading.complete or len(triples) == most:
        return None
    admits = source.rule.admits
    edges = [Edge(s, p, o) for s, p, o in triples if isinstance(o, str) and admits(p)]
    return Adjacency.of_edges(edges, entities)
