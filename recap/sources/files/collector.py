"""Numbering the terms of triples as they are read.

Every reader hands over N-Triples text, so that terms are cut out and numbered in bulk, with no
Python code run for each triple.
"""

import re
from collections import defaultdict
from collections.abc import Iterable
from itertools import compress, count, islice
from operator import itemgetter

import numpy as np
import pyoxigraph as ox

from recap.model.arrays import Ints
from recap.run import Run
from recap.sources.files.storage import Arrays
from recap.sources.files.table import TripleTable
from recap.sources.files.texts import Texts

_STATEMENT = re.compile(rb"^([^ ]+) ([^ ]+) (.+) \.\n", re.MULTILINE)
_IRI, _LITERAL = b'<"'


class Collector:
    def __init__(self) -> None:
        self.count = 0
        """Triples so far, repeats included."""
        self._tokens: list[bytes] = []
        self._numbers: defaultdict[bytes, int] = defaultdict(count().__next__)
        self._batches: list[Ints] = []
        self._document_start = 0

    def add(self, triples: Iterable[ox.Triple]) -> int:
        """Take these triples, and say how many they were."""
        text = ox.serialize(triples, format=ox.RdfFormat.N_TRIPLES) or b""
        tokens = _STATEMENT.split(text)
        del tokens[::4]
        self._keep(*self._number(tokens))
        return len(tokens) // 3

    def start_document(self) -> None:
        """From here on, `_:a` is another node than before."""
        for token in self._tokens[self._document_start :]:
            if token.startswith(b"_"):
                del self._numbers[token]
        self._document_start = len(self._tokens)

    def finish(self, run: Run) -> Arrays:
        """The arrays of a `TripleTable`. This uses the collector up, to save memory."""
        tokens, self._tokens = self._tokens, []
        self._numbers.clear()
        initial = np.frombuffer(bytes(map(itemgetter(0), tokens)), dtype=np.uint8)
        # A triple used as a term, `<<( … )>>`, counts as a blank node.
        second = np.frombuffer(bytes(map(itemgetter(1), tokens)), dtype=np.uint8)
        is_iri, is_literal = (initial == _IRI) & (second != _IRI), initial == _LITERAL
        arrays = Texts.pack(list(compress(tokens, is_literal.tolist())), "literals")
        iris = list(map(itemgetter(slice(1, -1)), compress(tokens, is_iri.tolist())))
        del tokens
        run.check()
        order = sorted(range(len(iris)), key=iris.__getitem__)
        run.check()
        arrays |= Texts.pack(list(map(iris.__getitem__, order)), "iris")
        kinds = [
            np.flatnonzero(is_iri)[order],
            *map(np.flatnonzero, (is_literal, ~(is_iri | is_literal))),
        ]
        del iris, order
        final = np.empty(len(initial), dtype=np.int32)
        final[np.concatenate(kinds)] = np.arange(len(final))
        rows = final[np.concatenate(self._batches)].reshape(-1, 3)
        self._batches.clear()
        run.check()
        return arrays | TripleTable.pack(rows, len(kinds[0]), len(kinds[1]))

    def _number(self, tokens: list[bytes]) -> tuple[Ints, list[bytes]]:
        """(the number of each token, the tokens not seen before)."""
        before = len(self._numbers)
        numbers = np.fromiter(map(self._numbers.__getitem__, tokens), np.int32, len(tokens))
        return numbers, list(islice(reversed(self._numbers), len(self._numbers) - before))[::-1]

    def _keep(self, numbers: Ints, new: list[bytes]) -> None:
        self._tokens += new
        self._batches.append(numbers)
        self.count += len(numbers) // 3
