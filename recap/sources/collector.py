"""Numbering the terms of triples as they are read.

Every reader hands over N-Triples text or whole columns, so that terms are cut out and numbered in
bulk, with no Python code run for each triple.
"""

from array import array
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import chain, islice, repeat
from typing import Any, NamedTuple

import numpy as np
import pyoxigraph as ox

from recap.model.arrays import Ints, Mask
from recap.sources.fact_table.records import FIRST_DATE, Flag, Kind, Place, Records
from recap.sources.fact_table.values import is_mere_number
from recap.sources.nodes import BLANK, IRI, Nodes

_N_TRIPLES, _N_QUADS = ox.RdfFormat.N_TRIPLES, ox.RdfFormat.N_QUADS
_FEW = 250
_QUOTE = ord('"')


class QualifierColumn(NamedTuple):
    """`predicate` is the node that names the column. An empty cell is -1 in `values`."""

    kind: Kind
    predicate: int
    values: Ints
    rows: Ints | None = None
    """The place of each value's row, if there is not one value for each row."""


class Collector:
    def __init__(self) -> None:
        self.count = 0
        """Triples of the current document so far, repeats included."""
        self.nodes = Nodes()
        self.records = Records()
        self._rows = array("i")
        self._places: dict[Place, int] = {}
        self._place_of = array("i")
        """Of each triple; it stays short for as long as all are in the first place."""
        self._document = ""
        self._has_graphs = False

    def start_document(self, name: str) -> None:
        """From here on, `_:a` is another node than before."""
        self.nodes.close_scope()
        self._document, self.count, self._has_graphs = name, 0, False

    def restart_document(self) -> None:
        """Drop the document's triples. Their terms stay, since they are about to come again."""
        del self._rows[len(self._rows) - 3 * self.count :]
        del self._place_of[len(self._rows) // 3 :]
        self.count = 0

    def add(self, statements: Iterable[ox.Triple] | Iterable[ox.Quad]) -> int:
        """Take these, and say how many they were. An error on the way takes none."""
        # The parser's objects are written out while they are still in the processor's cache.
        rest, texts = iter(statements), []
        while few := list(islice(rest, _FEW)):
            texts.append(self._written(few))
        tokens = _tokens(b"".join(texts))
        self.add_tokens(tokens, _take_graphs(tokens) if self._has_graphs else None)
        return len(tokens) // 3

    def add_tokens(self, tokens: list[bytes], graphs: list[bytes] | None = None) -> None:
        """Three terms in N-Triples syntax for each triple; and its graph's name, or b""."""
        self._keep(self.nodes.number(tokens), graphs)

    def add_triples(self, triples: Ints) -> None:
        """Rows of three numbers of `nodes`."""
        self._keep(triples.astype(np.int32).ravel())

    def add_if_canonical(self, text: bytes) -> bool:
        """Take whole lines if they are just as pyoxigraph would write them, as dumps mostly are.

        Only terms not seen before go through the parser, which makes this the fast way in.
        """
        tokens = _tokens(text)
        if len(tokens) != 3 * text.count(b"\n"):
            return False
        graphs = _take_graphs(tokens) if self._has_graphs else None
        names = [name for name in set(graphs or ()) if name]
        if not all(tokens) or not _canonical(names, graphs=True):
            return False
        before = len(self.nodes)
        numbers = self.nodes.number(tokens)
        subjects, predicates, _ = self.nodes.kinds[numbers].reshape(-1, 3).T
        in_place = ((subjects == IRI) | (subjects == BLANK)) & (predicates == IRI)
        if in_place.all() and _canonical(self.nodes.tokens[before:]):
            self._keep(numbers, graphs)
            return True
        self.nodes.discard_from(before)
        return False

    def add_facts(
        self,
        triples: Ints,
        rows: Ints,
        qualifiers: Sequence[QualifierColumn] = (),
        *,
        undirected: Mask | bool = False,
        sheet: str = "",
    ) -> None:
        """One fact for each of these `rows` of a table. `triples` has three numbers of `nodes`."""
        place = self._place(Place(self._document, sheet=sheet))
        flags = np.multiply(undirected, Flag.UNDIRECTED)
        records = self.records.new(len(rows), flags, place, rows)
        self.records.state(records, *triples.T)
        for kind, predicate, values, places in qualifiers:
            filled = values >= 0
            kinds = np.full(np.count_nonzero(filled), kind, dtype=np.int8)
            if kind >= FIRST_DATE:
                kinds[is_mere_number(values[filled], self.nodes)] = Kind.OTHER
            own = records if places is None else records[places]
            self.records.qualify(own[filled], kinds, predicate, values[filled])

    def take_triples(self) -> tuple[Ints, Ints | None, list[Place]]:
        """(the triples as rows, the place of each if there are several places, the places)."""
        self.nodes.close_scope()
        rows = np.frombuffer(self._rows, dtype=np.int32).reshape(-1, 3)
        place_of = np.frombuffer(self._place_of, dtype=np.int32) if self._place_of else None
        del self._rows, self._place_of
        return rows, place_of, list(self._places)

    def _written(self, statements: list[Any]) -> bytes:
        if not self._has_graphs:
            with suppress(ValueError):  # How N-Triples meets the first named graph.
                return ox.serialize(statements, format=_N_TRIPLES) or b""
        self._has_graphs = True
        return ox.serialize(statements, format=_N_QUADS) or b""

    def _keep(self, numbers: Ints, graphs: list[bytes] | None = None) -> None:
        if not (count := len(numbers) // 3):
            return
        self.nodes.take_apart()
        if graphs is None:
            places: Ints = np.full(count, self._place(Place(self._document)), dtype=np.int32)
        else:
            place = {
                graph: self._place(Place(self._document, graph.decode().strip("<>")))
                for graph in dict.fromkeys(graphs)
            }
            places = np.fromiter(map(place.__getitem__, graphs), np.int32, count)
        if len(self._places) > 1:
            in_the_first = len(self._rows) // 3 - len(self._place_of)
            self._place_of.frombytes(bytes(in_the_first * places.itemsize) + places.tobytes())
        self._rows.frombytes(numbers.tobytes())
        self.count += count

    def _place(self, place: Place) -> int:
        return self._places.setdefault(place, len(self._places))


def _tokens(text: bytes) -> list[bytes]:
    """Three for each line of the form `subject predicate object .`"""
    statements = text.split(b" .\n")
    statements.pop()
    return list(chain.from_iterable(map(bytes.split, statements, repeat(b" "), repeat(2))))


def _take_graphs(tokens: list[bytes]) -> list[bytes]:
    """Cut the names of graphs off the objects. The last word of a literal has a quote."""
    objects, graphs = [], []
    for token in tokens[2::3]:
        value, _, graph = token.rpartition(b" ")
        if not value or _QUOTE in graph or graph == b")>>":
            value, graph = token, b""
        objects.append(value)
        graphs.append(graph)
    tokens[2::3] = objects
    return graphs


def _canonical(tokens: list[bytes], *, graphs: bool = False) -> bool:
    line, syntax = (
        (b"<a:> <a:> <a:> %b .\n", _N_QUADS) if graphs else (b"<a:> <a:> %b .\n", _N_TRIPLES)
    )
    text = b"".join([line % token for token in tokens])
    try:
        return ox.serialize(ox.parse(text, syntax), format=syntax) == text
    except (SyntaxError, MemoryError):
        return False
