"""From records to the arrays of a `FactTable`."""

from typing import NamedTuple

import numpy as np

from recap.model.arrays import (
    Arrays,
    Ints,
    Mask,
    pair_keys,
    range_starts,
    row_keys,
    run_starts,
    stable_order,
)
from recap.sources.fact_table import values
from recap.sources.fact_table.records import (
    ASSERTED,
    DEPRECATED,
    NEGATED,
    QUOTED,
    Flag,
    Kind,
    Records,
)
from recap.sources.fact_table.twins import with_lent_dates
from recap.sources.nodes import Nodes
from recap.vocabulary import BUILT_IN

_NODE_COLUMNS = (
    "record.start",
    "record.end",
    "qualifier.predicate",
    "qualifier.value",
    "stored.subject",
    "stored.predicate",
    "stored.object",
    "quoted",
)


class Entries(NamedTuple):
    """One for each fact of a record, and one for each stored triple that may be a link.

    The `record` of a stored triple is the complement (`~`) of its row.
    """

    record: Ints
    subject: Ints
    predicate: Ints
    object: Ints
    standing: Ints

    def take(self, chosen: Ints | Mask) -> "Entries":
        return Entries(*(column[chosen] for column in self))


def settle(records: Records, stored: Entries, nodes: Nodes) -> tuple[Entries, Arrays]:
    """(all entries with their final standing, the arrays about the records, now used up)."""
    negated, truths = values.negated(records, nodes)
    periods, dates = values.periods(records, nodes)
    flags, place, row = records.own.whole()
    arrays: Arrays = {"record.flags": flags, "record.place": place, "record.row": row}
    arrays |= {f"record.{name}": column for name, column in periods._asdict().items()}
    arrays |= _qualifiers(records, np.concatenate([truths, dates]))
    cited, rows = records.evidence.whole()
    arrays["evidence.starts"] = range_starts(cited, records.count)
    arrays["evidence.row"] = np.sort(pair_keys(cited, rows)).astype(np.int32)

    stated = Entries(*records.facts.taken())
    stated.standing[negated[stated.record] & (stated.standing != DEPRECATED)] = NEGATED
    columns = list(stated)
    del stated, dates
    entries = Entries(*(np.concatenate([columns.pop(0), own]) for own in stored))
    if (flags & Flag.ANNOTATES).any():
        _apply_annotations(entries, flags)
    return with_lent_dates(entries, arrays, nodes, BUILT_IN), arrays


def renumbered(entries: Entries, arrays: Arrays, final: Ints, entities: Mask) -> Arrays:
    """The table under the `final` number of each node. Only facts between `entities` stay.

    It changes `arrays`, so that a large table is never held twice.
    """
    final = np.append(final, np.int32(-1))
    for name in _NODE_COLUMNS:
        arrays[name] = final[arrays[name]]
    if not (kept := entities[entries.subject] & entities[entries.object]).all():
        entries = entries.take(kept)
    return arrays | index(entries, arrays["record.flags"], final)


def index(entries: Entries, flags: Ints, final: Ints | None = None) -> Arrays:
    """The arrays that lead from an edge to its entries, under the `final` numbers if given."""
    triples = np.empty((3, len(entries.record)), dtype=np.int32)
    for row, column in zip(
        triples, (entries.subject, entries.object, entries.predicate), strict=True
    ):
        row[:] = column if final is None else final[column]
    order = np.argsort(row_keys(triples.T))
    keys, predicate = pair_keys(triples[0], triples[1])[order], triples[2][order]
    record, standing = entries.record[order], entries.standing[order]
    del triples, row, order
    edge = np.cumsum(run_starts(keys) | run_starts(predicate), dtype=np.int32)
    plain = _is_plain(record, flags)
    stated = np.zeros((len(edge) + 1, DEPRECATED + 1), dtype=np.bool_)
    stated[edge[~plain], standing[~plain]] = True
    return {
        "fact.key": keys,
        "fact.predicate": predicate,
        "fact.record": record,
        "fact.standing": standing,
        "fact.backs": plain & stated[edge, standing],
    }


def _is_plain(record: Ints, flags: Ints) -> Mask:
    return (_flags_of(record, flags) & Flag.PLAIN).astype(np.bool_)


def _flags_of(record: Ints, flags: Ints) -> Ints:
    return np.append(flags, np.int8(Flag.PLAIN))[np.maximum(record, -1)]


def _apply_annotations(entries: Entries, flags: Ints) -> None:
    """What is quoted holds if it is also stored; what is stored does not if it is only denied."""
    edges, edge = np.unique(row_keys(np.stack(entries[1:4]).T), return_inverse=True)
    standing = entries.standing

    def of_its_edge(marks: Mask) -> Mask:
        any_marked = np.zeros(len(edges), dtype=np.bool_)
        any_marked[edge[marks]] = True
        return any_marked[edge]

    plain = _is_plain(entries.record, flags)
    annotates = _flags_of(entries.record, flags) & Flag.ANNOTATES != 0
    standing[(standing == QUOTED) & of_its_edge(plain & (standing == ASSERTED))] = ASSERTED
    denied = of_its_edge(annotates & (standing == NEGATED))
    standing[plain & denied & ~of_its_edge(annotates & (standing == ASSERTED))] = NEGATED


def _qualifiers(records: Records, used_up: Ints) -> Arrays:
    record, kind, predicate, value = records.qualifiers.taken()
    left = np.ones(len(record), dtype=np.bool_)
    left[used_up] = False
    record = record[left]  # One at a time, so that each is freed before the next is made.
    kind, predicate = kind[left], predicate[left]
    value = value[left]
    order = stable_order(record)
    return {
        "qualifier.starts": range_starts(record, records.count),
        "qualifier.kind": np.where(kind < Kind.NEGATION, kind, np.int8(Kind.OTHER))[order],
        "qualifier.predicate": predicate[order],
        "qualifier.value": value[order],
    }
