"""Which IRIs stand for one entity, by owl:sameAs and redirects: in one graph or across several."""

from collections.abc import Sequence

import numpy as np

from recap.model.arrays import Ints, Mask
from recap.sources.files.table import TripleTable
from recap.vocabulary import SAME_AS


def same_as(table: TripleTable) -> Ints:
    """The two ends of each link, as two rows."""
    return _ends(table, [SAME_AS])


def redirects(table: TripleTable, predicates: Sequence[str]) -> Ints:
    """From where, over to where. What leads to several places is ambiguous, and joins nothing."""
    ends = np.unique(_ends(table, predicates), axis=1)
    sure: Ints = ends[:, np.bincount(ends[0])[ends[0]] == 1]
    return sure


def described_in(table: TripleTable) -> Mask:
    """For each IRI, whether it is the subject or object of something other than owl:sameAs."""
    same = table.iris.find([SAME_AS]).get(SAME_AS, -1)
    marks = np.zeros(len(table.iris) + 1, dtype=np.bool_)
    for rows in (table.columns, table.blank_rows.T):
        stated = rows[1] != same
        for nodes in (rows[0], rows[2]):
            marks[np.minimum(nodes[stated], len(table.iris))] = True
    return marks[:-1]


def standing_for(ends: Ints, ranks: Ints) -> Ints:
    """For each number, the one of least rank that links lead to from it; of several, the lowest."""
    count = len(ranks)
    # Hooking and pointer jumping: loading scipy for this would take longer than all the rest.
    root = np.arange(count, dtype=np.int32)
    while (ends[0] != ends[1]).any():
        np.minimum.at(root, ends.max(axis=0), ends.min(axis=0))
        while ((above := root[root]) != root).any():
            root = above
        ends = root[ends]
    best = np.full(count, np.iinfo(np.int64).max)
    np.minimum.at(best, root, ranks.astype(np.int64) << 32 | np.arange(count))
    return best[root].astype(np.int32)


def _ends(table: TripleTable, predicates: Sequence[str]) -> Ints:
    rows = table.rows(predicates=predicates)
    rows = rows[
        (table.object[rows] < len(table.iris)) & (table.object[rows] != table.subject[rows])
    ]
    return np.stack([table.subject[rows], table.object[rows]])
