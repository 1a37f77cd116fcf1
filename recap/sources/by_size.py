"""Reading entities whose sizes are known, in requests that a row cap leaves whole."""

from collections.abc import Iterator, Mapping
from itertools import chain

from recap.model.facts import Edge
from recap.run import Run
from recap.sources.base import Source
from recap.sources.threads import side_by_side

ROWS_AT_ONCE = 3_000
"""Far under the usual cap, since a neighbour may have several facts, and a capped answer has to
be fetched again in parts."""
_ENTITIES_AT_ONCE = 250
READS_AT_ONCE = 4


def batches_by_size(sizes: Mapping[str, int], rows: int = ROWS_AT_ONCE) -> Iterator[list[str]]:
    """In the order given. An entity with more than `rows` is alone."""
    batch: list[str] = []
    total = 0
    for entity, size in sizes.items():
        if batch and (len(batch) == _ENTITIES_AT_ONCE or total + size > rows):
            yield batch
            batch, total = [], 0
        batch.append(entity)
        total += size
    if batch:
        yield batch


def edges_by_size(source: Source, degrees: Mapping[str, int], run: Run) -> list[Edge]:
    """The edges at these entities. One between two of them may come twice."""
    with side_by_side(source, READS_AT_ONCE, run) as pool:
        return list(chain(*pool.map(lambda b: source.edges(b, run), batches_by_size(degrees))))
