"""Whole graphs joined on arrays."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from recap.model.arrays import Ints
from recap.model.facts import Triple
from recap.model.terms import Terms
from recap.run import Run
from recap.sources.files import joining
from recap.sources.files.table import TripleTable
from recap.sources.files.texts import Texts
from recap.sources.sparql import escaped_iri, is_iri, term
from recap.vocabulary import SAME_AS


class Numbering:
    """One table of IRIs for several graphs, and the one that stands for each (see `Entity`)."""

    def __init__(self, graphs: Sequence[tuple[TripleTable, Sequence[str]]]) -> None:
        """Each table comes with the predicates of its redirects."""
        self.tables = [table for table, _ in graphs]
        self.terms, self.numbers = _merged([table.iris for table in self.tables])
        """`numbers[graph][own number]` is the same IRI in `terms`."""
        self._linking = {SAME_AS, *(iri for _, predicates in graphs for iri in predicates)}
        links, redirects = [], []
        ranks = np.full(len(self.terms), len(graphs))
        for place in reversed(range(len(graphs))):
            table, redirecting = graphs[place]
            numbers = self.numbers[place]
            links.append(numbers[joining.same_as(table)])
            redirects.append(numbers[joining.redirects(table, redirecting)])
            ranks[numbers[joining.described_in(table)]] = place
        ranks[np.concatenate(redirects, axis=1)[0]] += len(graphs) + 1
        self.canonical = joining.standing_for(np.concatenate(links + redirects, axis=1), ranks)

    def joined_table(self, run: Run) -> TripleTable:
        """Every triple under the chosen IRIs. The links themselves are used up by the join."""
        literals = [text for table in self.tables for text in _encoded(table.literals)]
        next_literal, next_blank = len(self.terms), len(self.terms) + len(literals)
        parts = []
        for table, numbers in zip(self.tables, self.numbers, strict=True):
            rows = np.concatenate([table.queried(slice(None)), table.blank_rows])
            blanks = max(0, int(rows.max(initial=0)) + 1 - len(numbers) - len(table.literals))
            node = np.concatenate(
                [
                    self.canonical[numbers],
                    next_literal + np.arange(len(table.literals)),
                    next_blank + np.arange(blanks),
                ]
            ).astype(np.int32)
            parts.append(np.stack([node[rows[:, 0]], numbers[rows[:, 1]], node[rows[:, 2]]], 1))
            next_literal, next_blank = next_literal + len(table.literals), next_blank + blanks
        rows = np.concatenate(parts)
        used_up = np.isin(rows[:, 1], self.terms.numbers(self._linking)) & (
            rows[:, 0] == rows[:, 2]
        )
        return _packed(_encoded(self.terms), literals, rows[~used_up], run)


def table_of(triples: Sequence[Triple]) -> TripleTable:
    """Downloaded triples in the form that files have."""

    def safe(iri: str) -> str:
        return iri if is_iri(iri) else escaped_iri(iri)

    iris = sorted({safe(part) for triple in triples for part in triple if isinstance(part, str)})
    literals = sorted({term(value) for _, _, value in triples if not isinstance(value, str)})
    number = {text: place for place, text in enumerate([*iris, *literals])}
    flat = [
        number[safe(part) if isinstance(part, str) else term(part)]
        for triple in triples
        for part in triple
    ]
    rows = np.array(flat, dtype=np.int32).reshape(-1, 3)
    return _packed([t.encode() for t in iris], [t.encode() for t in literals], rows, Run())


def _packed(iris: list[bytes], literals: list[bytes], rows: Ints, run: Run) -> TripleTable:
    return TripleTable(
        Texts.pack(iris, np.arange(len(iris)), "iris", run)
        | Texts.pack(literals, np.arange(len(literals)), "literals", run)
        | TripleTable.pack(rows, len(iris), len(literals), run)
    )


def _merged(tables: Sequence[Texts]) -> tuple[Terms, list[Ints]]:
    texts = [text for table in tables for text in _encoded(table)]
    # Each table is sorted already, so this sort only merges.
    order = sorted(range(len(texts)), key=texts.__getitem__)
    ordered = np.array(texts, dtype=object)[order]
    first = np.ones(len(texts), dtype=np.bool_)
    first[1:] = ordered[1:] != ordered[:-1]
    numbers = np.empty(len(texts), dtype=np.int32)
    numbers[order] = np.cumsum(first) - 1
    cuts = np.cumsum([len(table) for table in tables])[:-1]
    return Terms.of_sorted(ordered[first].tolist()), list(np.split(numbers, cuts))


def _encoded(table: Texts | Terms) -> list[bytes]:
    text = table.text.tobytes()
    return [text[start:end] for start, end in pairwise(table.offsets.tolist())]
