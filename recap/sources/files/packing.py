"""From folded triples to the arrays of an index."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from recap.model.arrays import Arrays
from recap.run import Run
from recap.sources.files.heap import release_freed
from recap.sources.files.table import TripleTable
from recap.sources.files.texts import Texts
from recap.sources.files.views import Views
from recap.sources.nodes import IRI, LITERAL
from recap.sources.shapes.pipeline import Folded

_LONG = 1 << 20


def pack(folded: Folded, run: Run) -> Arrays:
    """The arrays of the tables and the adjacency. This uses `folded` up, to save memory."""
    kinds, tokens = folded.nodes.kinds, folded.nodes.tokens
    groups = [np.flatnonzero(kinds == kind) for kind in (IRI, LITERAL)]
    groups.append(np.flatnonzero((kinds != IRI) & (kinds != LITERAL)))
    folded.nodes.release()
    if folded.side_table:
        folded.side_table.arrays = _all_shrunk(folded.side_table.arrays)
    release_freed()
    arrays = Texts.pack(tokens, groups[1], "literals", run)
    iris = [tokens[number][1:-1] for number in groups[0].data]
    del tokens
    run.check()
    order = np.array(sorted(range(len(iris)), key=iris.__getitem__), dtype=np.int64)
    arrays |= Texts.pack(iris, order, "iris", run)
    del iris
    final = np.empty(len(kinds), dtype=np.int32)
    final[np.concatenate([groups[0][order], *groups[1:]])] = np.arange(len(final))
    final = folded.numbering(final)
    if folded.side_table:
        release_freed()
        arrays |= folded.side_table.renumbered(final)
        folded.side_table = None
        arrays = _all_shrunk(arrays)
    rows = final[folded.rows]
    del folded.rows
    release_freed()
    arrays |= TripleTable.pack(rows, len(groups[0]), len(groups[1]), run, folded.state)
    del rows, order
    if folded.state is not None:
        marks = np.zeros(len(final), dtype=np.bool_)
        marks[final[folded.folded]] = True
        arrays["folded"] = marks[: len(groups[0])]
    run.check()
    release_freed()
    arrays |= Views(TripleTable(arrays), None, arrays).pack()
    release_freed()
    return arrays


def _all_shrunk(arrays: Arrays) -> Arrays:
    return {name: _shrunk(array) for name, array in arrays.items()}


def _shrunk(array: NDArray[Any]) -> NDArray[Any]:
    """A column with one value, such as the dates of an undated table, needs no room."""
    constant = len(array) > _LONG and array.min() == array.max()
    return np.broadcast_to(array[0], len(array)) if constant else array
