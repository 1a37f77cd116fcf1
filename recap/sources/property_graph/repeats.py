"""Noticing that two documents hold one graph in two formats, so that no fact counts twice."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from recap.model.arrays import Ints, Mask, row_keys
from recap.sources.collector import QualifierColumn
from recap.sources.property_graph.columns import EMPTY
from recap.sources.property_graph.part import Part


@dataclass(eq=False)
class Facts:
    """A batch of edges, with every term a node of the graph."""

    part: Part
    triples: Ints
    rows: Ints
    undirected: Mask
    qualifiers: list[QualifierColumn]

    def keep(self, kept: Mask) -> None:
        self.triples, self.rows = self.triples[kept], self.rows[kept]
        self.undirected, place = self.undirected[kept], np.cumsum(kept) - 1
        self.qualifiers = [
            QualifierColumn(kind, column, values[kept[rows]], place[rows[kept[rows]]])
            for kind, column, values, rows in self.qualifiers
            if rows is not None
        ]


def drop_repeats(
    every: Sequence[Facts], called: Ints, unnamed: int
) -> dict[Part, tuple[int, Part]]:
    """For the parts that lose facts: how many, and the part that has most of them.

    `called` has each node's name, or the node itself, since formats may differ in their ids.
    `unnamed` is the relation of a format that has none.
    """
    by_part: dict[Part, list[Facts]] = {}
    for facts in every:
        by_part.setdefault(facts.part, []).append(facts)
    parts = sorted(by_part, key=lambda part: -sum(len(facts.rows) for facts in by_part[part]))
    dropped = {}
    for place, part in enumerate(parts):
        earlier = [other for other in parts[:place] if other.report.format != part.report.format]
        own = by_part[part]
        matches = {
            other: [_among(facts, by_part[other], called, unnamed) for facts in own]
            for other in earlier
        }
        counts = {other: sum(int(m.sum()) for m in masks) for other, masks in matches.items()}
        repeated = [np.logical_or.reduce(masks) for masks in zip(*matches.values(), strict=True)]
        count = sum(int(mask.sum()) for mask in repeated)
        # A few rows alike may be chance, such as two payments of the same sum.
        if count and 2 * count >= sum(len(facts.rows) for facts in own):
            for facts, mask in zip(own, repeated, strict=True):
                facts.keep(~mask)
            dropped[part] = count, max(counts, key=counts.__getitem__)
    return dropped


def _among(facts: Facts, others: Sequence[Facts], called: Ints, unnamed: int) -> Mask:
    found = np.zeros(len(facts.rows), dtype=np.bool_)
    for other in others:
        pair = facts, other
        shared = set.intersection(*({q[:2] for q in each.qualifiers} for each in pair))
        triples = np.concatenate([each.triples for each in pair])
        ends = called[triples[:, ::2]]
        if any(each.undirected.any() for each in pair):
            ends.sort(axis=1)
        columns = [*ends.T, *(np.concatenate([_column(e, key) for e in pair]) for key in shared)]
        if not any((each.triples[:, 1] == unnamed).all() for each in pair):
            columns.append(triples[:, 1])
        keys = row_keys(np.stack(columns, axis=1))
        found |= np.isin(keys[: len(found)], keys[len(found) :])
    return found


def _column(facts: Facts, key: tuple[object, ...]) -> Ints:
    """Of several values, the greatest."""
    column = np.full(len(facts.rows), EMPTY, dtype=np.int32)
    for qualifier in facts.qualifiers:
        if qualifier[:2] == key and qualifier.rows is not None:
            np.maximum.at(column, qualifier.rows, qualifier.values)
    return column
