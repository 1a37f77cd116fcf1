"""Lending the dates of a fact to its undated twins.

Graphs often state a marriage both ways, and date only one. The other would outlive it.
"""

from collections import defaultdict
from typing import TYPE_CHECKING

import numpy as np

from recap.model.arrays import Arrays, Ints, Mask, distinct, group_rows, matches, stable_order
from recap.sources.fact_table.records import ASSERTED, Flag, Kind
from recap.sources.nodes import Nodes
from recap.vocabulary import OWL, TYPE, Vocabulary
from recap.vocabulary.twins import sameness_of, with_owl

if TYPE_CHECKING:
    from recap.sources.fact_table.packing import Entries


def with_lent_dates(
    entries: "Entries", arrays: Arrays, nodes: Nodes, vocabulary: Vocabulary
) -> "Entries":
    """An edge with no date gains the dated facts of a twin, which its own then only back."""
    flags = arrays["record.flags"]
    timed = (np.maximum(arrays["record.start"], arrays["record.end"]) >= 0) | (
        flags & Flag.ENDED > 0
    )
    if not timed.any():
        return entries
    same, turned, symmetric = _sameness(entries, nodes, vocabulary)
    own = entries.take((same[entries.predicate] >= 0) & (entries.standing == ASSERTED))
    if not len(own.record):
        return entries
    turn = np.where(symmetric[own.predicate], own.subject > own.object, turned[own.predicate])
    ends = np.where(turn, [own.object, own.subject], [own.subject, own.object])
    _, fact = group_rows(np.column_stack([same[own.predicate], *ends]))
    firsts, edge = group_rows(np.column_stack(own[1:4]))

    def of_records(marks: Mask) -> Mask:
        return np.append(marks, False)[np.maximum(own.record, -1)]

    dated = np.flatnonzero(of_records(timed))
    # An undated payment beside dated ones is one more payment.
    settled = np.zeros(len(firsts), dtype=np.bool_)
    settled[edge[dated]] = settled[edge[of_records(_has_amount(arrays))]] = True
    lender = np.full(len(fact), -1)
    lender[fact[dated]] = edge[dated]
    lent = dated[edge[dated] == lender[fact[dated]]]
    lent = lent[stable_order(fact[lent])]
    borrowing = ~settled[edge] & (lender[fact] >= 0)
    flags[own.record[borrowing & (own.record >= 0)]] |= Flag.PLAIN
    borrowers = firsts[borrowing[firsts]]
    which, at = matches(fact[lent], fact[borrowers])
    more = own.take(borrowers[which])._replace(record=own.record[lent[at]])
    return type(entries)(*map(np.concatenate, zip(entries, more, strict=True)))


def _sameness(entries: "Entries", nodes: Nodes, vocabulary: Vocabulary) -> tuple[Ints, Mask, Mask]:
    """By node: (a number that twins share or -1, whether it is turned, whether it is symmetric)."""
    used = np.flatnonzero(nodes.marks(entries.predicate))
    number = dict(zip(nodes.texts(used), used.tolist(), strict=True))
    open_to_owl = [n for iri, n in number.items() if not vocabulary.has_mark(iri, "settled")]
    about = entries.take(nodes.marks(np.array(open_to_owl, dtype=np.int32))[entries.subject])
    inverses, both_ways = defaultdict(set), set()
    for subject, predicate, value in zip(*map(nodes.values, about[1:4]), strict=True):
        if predicate == OWL + "inverseOf":
            inverses[str(subject)].add(str(value))
        elif (predicate, value) == (TYPE, OWL + "SymmetricProperty"):
            both_ways.add(str(subject))
    found = with_owl({iri: sameness_of(iri, vocabulary) for iri in number}, inverses, both_ways)
    twins = defaultdict(list)
    for iri, each in found.items():
        twins[each.role.predicate].append(iri)
    same = np.full(len(nodes), -1, dtype=np.int32)
    turned, symmetric = np.zeros((2, len(nodes)), dtype=np.bool_)
    for place, iris in enumerate(twins.values()):
        for iri in iris if len(iris) > 1 or found[iris[0]].symmetric else ():
            at, each = number[iri], found[iri]
            same[at], turned[at], symmetric[at] = place, each.role.inverse, each.symmetric
    return same, turned, symmetric


def _has_amount(arrays: Arrays) -> Mask:
    """For each record."""
    amounts = np.flatnonzero(arrays["qualifier.kind"] == Kind.AMOUNT)
    marks = np.zeros(len(arrays["record.flags"]), dtype=np.bool_)
    marks[distinct(np.searchsorted(arrays["qualifier.starts"], amounts, side="right") - 1)] = True
    return marks
