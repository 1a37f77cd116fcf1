"""Numbering the terms of triples as they are read.

Every reader hands over N-Triples text, so that terms are cut out and numbered in bulk, with no
Python code run for each triple.
"""

from collections import defaultdict
from collections.abc import Iterable
from itertools import chain, compress, count, islice, repeat
from operator import itemgetter

import numpy as np
import pyoxigraph as ox

from recap.model.arrays import Ints
from recap.run import Run
from recap.sources.files.storage import Arrays
from recap.sources.files.table import TripleTable
from recap.sources.files.texts import Texts

_IRI, _LITERAL, _BLANK, _QUOTED = b'<"_('
"""Kinds of term. A quoted triple ends up among the blank nodes."""
_N_TRIPLES = ox.RdfFormat.N_TRIPLES


class Collector:
    def __init__(self) -> None:
        self.count = 0
        """Triples of the current document so far, repeats included."""
        self._tokens: list[bytes] = []
        self._numbers: defaultdict[bytes, int] = defaultdict(count().__next__)
        self._kinds = bytearray()
        self._batches: list[Ints] = []
        self._document_start = (0, 0)

    def add(self, triples: Iterable[ox.Triple]) -> int:
        """Take these triples, and say how many they were. An error on the way takes none."""
        tokens = _tokens(ox.serialize(triples, format=_N_TRIPLES) or b"")
        self._batches.append(self._number(tokens))
        self.count += len(tokens) // 3
        return len(tokens) // 3

    def add_if_canonical(self, text: bytes) -> bool:
        """Take whole lines if they are just as pyoxigraph would write them, as dumps mostly are.

        Only terms not seen before go through the parser, which makes this the fast way in.
        """
        tokens = _tokens(text)
        if len(tokens) != 3 * text.count(b"\n") or b"" in tokens:
            return False
        before = len(self._tokens)
        numbers = self._number(tokens)
        kinds = np.frombuffer(self._kinds, dtype=np.uint8)[numbers].reshape(-1, 3)
        subjects_fit = np.isin(kinds[:, 0], (_IRI, _BLANK)).all()
        if subjects_fit and (kinds[:, 1] == _IRI).all() and _canonical(self._tokens[before:]):
            self._batches.append(numbers)
            self.count += len(kinds)
            return True
        self._forget_tokens(before)
        return False

    def start_document(self) -> None:
        """From here on, `_:a` is another node than before."""
        for token in self._tokens[self._document_start[0] :]:
            if token[0] == _BLANK:
                del self._numbers[token]
        self._document_start = len(self._tokens), len(self._batches)
        self.count = 0

    def restart_document(self) -> None:
        tokens, batches = self._document_start
        self._forget_tokens(tokens)
        del self._batches[batches:]
        self.count = 0

    def finish(self, run: Run) -> Arrays:
        """The arrays of a `TripleTable`. This uses the collector up, to save memory."""
        tokens, self._tokens = self._tokens, []
        self._numbers.clear()
        kinds = np.frombuffer(self._kinds, dtype=np.uint8)
        is_iri, is_literal = kinds == _IRI, kinds == _LITERAL
        run.check()
        arrays = Texts.pack(list(compress(tokens, is_literal.tolist())), "literals")
        run.check()
        iris = list(map(itemgetter(slice(1, -1)), compress(tokens, is_iri.tolist())))
        del tokens
        run.check()
        order = sorted(range(len(iris)), key=iris.__getitem__)
        run.check()
        arrays |= Texts.pack(list(map(iris.__getitem__, order)), "iris")
        groups = [np.flatnonzero(mask) for mask in (is_iri, is_literal, ~(is_iri | is_literal))]
        groups[0] = groups[0][order]
        del iris, order
        final = np.empty(len(kinds), dtype=np.int32)
        final[np.concatenate(groups)] = np.arange(len(final))
        rows = final[np.concatenate(self._batches)].reshape(-1, 3)
        self._batches.clear()
        run.check()
        return arrays | TripleTable.pack(rows, len(groups[0]), len(groups[1]))

    def _number(self, tokens: list[bytes]) -> Ints:
        before = len(self._numbers)
        numbers = np.fromiter(map(self._numbers.__getitem__, tokens), np.int32, len(tokens))
        new = list(islice(reversed(self._numbers), len(self._numbers) - before))[::-1]
        self._tokens += new
        self._kinds.extend([_QUOTED if token[:2] == b"<<" else token[0] for token in new])
        return numbers

    def _forget_tokens(self, first: int) -> None:
        for _ in range(first, len(self._tokens)):
            self._numbers.popitem()
        del self._tokens[first:], self._kinds[first:]
        self._numbers.default_factory = count(first).__next__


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
