"""Numbering the terms of triples as they are read.

Every reader hands over N-Triples text, so that terms are cut out and numbered in bulk, with no
Python code run for each triple.
"""

from array import array
from collections.abc import Iterable
from itertools import chain, repeat

import numpy as np
import pyoxigraph as ox
from numpy.typing import NDArray

from recap.model.arrays import Ints
from recap.run import Run
from recap.sources.files.numbering import Numbering
from recap.sources.files.storage import Arrays
from recap.sources.files.table import TripleTable
from recap.sources.files.texts import Texts

_IRI, _LITERAL, _BLANK, _OTHER = b'<"_?'
"""Kinds of term. The others, such as quoted triples, end up among the blank nodes."""
_N_TRIPLES = ox.RdfFormat.N_TRIPLES


class Collector:
    def __init__(self) -> None:
        self.count = 0
        """Triples of the current document so far, repeats included."""
        self._numbering = Numbering()
        self._kinds = bytearray()
        self._rows = array("i")
        self._first_token = 0

    def add(self, triples: Iterable[ox.Triple]) -> int:
        """Take these triples, and say how many they were. An error on the way takes none."""
        tokens = _tokens(ox.serialize(triples, format=_N_TRIPLES) or b"")
        self._keep(self._number(tokens))
        return len(tokens) // 3

    def add_if_canonical(self, text: bytes) -> bool:
        """Take whole lines if they are just as pyoxigraph would write them, as dumps mostly are.

        Only terms not seen before go through the parser, which makes this the fast way in.
        """
        tokens = _tokens(text)
        if len(tokens) != 3 * text.count(b"\n") or not all(tokens):
            return False
        before = len(self._kinds)
        numbers = self._number(tokens)
        subjects, predicates, _ = self._kind_array()[numbers].reshape(-1, 3).T
        in_place = ((subjects == _IRI) | (subjects == _BLANK)) & (predicates == _IRI)
        if in_place.all() and _canonical(self._numbering.tokens[before:]):
            self._keep(numbers)
            return True
        self._numbering.retire(np.arange(before, len(self._kinds)))
        self._kind_array()[before:] = _OTHER
        return False

    def start_document(self) -> None:
        """From here on, `_:a` is another node than before."""
        blank = np.flatnonzero(self._kind_array()[self._first_token :] == _BLANK)
        self._numbering.retire(self._first_token + blank)
        self._first_token, self.count = len(self._kinds), 0

    def restart_document(self) -> None:
        """Drop the document's triples. Their terms stay, since they are about to come again."""
        del self._rows[len(self._rows) - 3 * self.count :]
        self.count = 0

    def finish(self, run: Run) -> Arrays:
        """The arrays of a `TripleTable`. This uses the collector up, to save memory."""
        kinds = self._kind_array()
        groups = [np.flatnonzero(kinds == kind) for kind in (_IRI, _LITERAL)]
        groups.append(np.flatnonzero((kinds != _IRI) & (kinds != _LITERAL)))
        tokens = self._numbering.tokens
        del self._numbering
        arrays = Texts.pack(tokens, groups[1], "literals", run)
        iris = [tokens[number][1:-1] for number in groups[0].data]
        del tokens
        run.check()
        order = np.array(sorted(range(len(iris)), key=iris.__getitem__), dtype=np.int64)
        arrays |= Texts.pack(iris, order, "iris", run)
        del iris
        final = np.empty(len(kinds), dtype=np.int32)
        final[np.concatenate([groups[0][order], *groups[1:]])] = np.arange(len(final))
        rows = final[np.frombuffer(self._rows, dtype=np.int32)].reshape(-1, 3)
        del self._rows
        return arrays | TripleTable.pack(rows, len(groups[0]), len(groups[1]), run)

    def _number(self, tokens: list[bytes]) -> Ints:
        numbers = self._numbering.numbers(tokens)
        new = self._numbering.tokens[len(self._kinds) :]
        self._kinds.extend([_OTHER if token[:2] == b"<<" else token[0] for token in new])
        return numbers

    def _keep(self, numbers: Ints) -> None:
        self._rows.frombytes(numbers.tobytes())
        self.count += len(numbers) // 3

    def _kind_array(self) -> NDArray[np.uint8]:
        return np.frombuffer(self._kinds, dtype=np.uint8)


def _tokens(text: bytes) -> list[bytes]:
    """Three for each line of the form `subject predicate object .`"""
    statements = text.split(b" .\n")
    statements.pop()
    return list(chain.from_iterable(map(bytes.split, statements, repeat(b" "), repeat(2))))


def _canonical(tokens: list[bytes]) -> bool:
    text = b"".join([b"<a:> <a:> %b .\n" % token for token in tokens])
    try:
        return ox.serialize(ox.parse(text, _N_TRIPLES), format=_N_TRIPLES) == text
    except (SyntaxError, MemoryError):
        return False
