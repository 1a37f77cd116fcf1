"""Counting the facts and types of a graph from its arrays."""

from collections import Counter
from typing import TYPE_CHECKING

import numpy as np

from recap.model.adjacency import Adjacency
from recap.model.arrays import distinct, pair_keys
from recap.sources.files.table import TripleTable
from recap.sources.rules import EdgeRule
from recap.sources.stock import Stock
from recap.vocabulary import Vocabulary

if TYPE_CHECKING:
    from recap.sources.fact_table.table import FactTable

_BATCH = 200_000


def stock_of(
    table: TripleTable,
    facts: "FactTable | None",
    graph: Adjacency,
    rule: EdgeRule,
    vocabulary: Vocabulary,
) -> Stock:
    degrees = np.diff(graph.link_start)
    rows = table.rows(predicates=vocabulary.giving("type"))
    rows = rows[(table.object[rows] < len(table.iris)) & (degrees[table.subject[rows]] > 0)]
    typing = distinct(pair_keys(table.object[rows], table.subject[rows]))
    kinds, members = np.unique(typing >> 32, return_counts=True)
    types = Counter(dict(zip(table.iris.at(kinds), members.tolist(), strict=True)))
    count = len(graph.step) // 2
    if facts is None:
        return Stock(count, 0, types)
    edges = np.stack(graph.edge_table(), axis=1)
    for start in range(0, len(edges), _BATCH):
        owner, entries = facts.entries(edges[start : start + _BATCH])
        counting = owner[facts.counts(entries, rule)]
        count += len(counting) - len(distinct(counting))
    return Stock(count, facts.unasserted(rule), types)
