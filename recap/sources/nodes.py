"""The terms of some triples, each with a number, and held as N-Triples text."""

import re
from collections.abc import Iterable
from itertools import chain, repeat
from operator import itemgetter

import numpy as np
from numpy.typing import NDArray

from recap.model.arrays import Ints, Mask
from recap.model.facts import Literal, Term
from recap.sources.numbering import Numbering
from recap.sources.sparql import term

IRI, LITERAL, BLANK, QUOTED, UNUSED = b'<"_(?'
"""Kinds of node. A quoted triple is a node too."""

_ESCAPE = re.compile(r"\\(u.{4}|U.{8}|.)")
_ESCAPED = {"t": "\t", "b": "\b", "n": "\n", "r": "\r", "f": "\f"}
_SKOLEM = b"/.well-known/genid/"


class Nodes:
    def __init__(self) -> None:
        self._numbering = Numbering()
        self._kinds = np.zeros(64, dtype=np.uint8)
        self._scope = 0
        self._whole = 0
        """From this number on, quoted triples have not been taken apart."""
        self._quoted = [np.zeros((0, 4), dtype=np.int32)]

    def __len__(self) -> int:
        return len(self.tokens)

    @property
    def tokens(self) -> list[bytes]:
        return self._numbering.tokens

    @property
    def kinds(self) -> NDArray[np.uint8]:
        return self._kinds[: len(self)]

    @property
    def quoted(self) -> Ints:
        """Rows of a quoted triple and its three parts, in order."""
        return np.concatenate(self._quoted)

    def number(self, tokens: list[bytes]) -> Ints:
        """New tokens are added. A term has one number only if it is always spelt alike."""
        before = len(self)
        numbers = self._numbering.numbers(tokens)
        if len(self) > len(self._kinds):
            self._kinds = np.resize(self._kinds, 2 * len(self))
        starts = np.array(self.tokens[before:], dtype="S2")
        self._kinds[before : len(self)] = np.where(
            starts == b"<<", QUOTED, starts.view(np.uint8)[::2]
        )
        return numbers

    def add(self, terms: Iterable[Term]) -> Ints:
        """The numbers of valid IRIs and literals, whether new or not."""
        return self.number([(f"<{t}>" if isinstance(t, str) else term(t)).encode() for t in terms])

    def iri(self, iri: str) -> int:
        return int(self.add([iri])[0])

    def find(self, iris: Iterable[str]) -> Ints:
        """The numbers of those of a few IRIs that are here."""
        found = np.array([self._numbering.find(f"<{iri}>".encode()) for iri in iris], np.int32)
        return found[found >= 0]

    def has_texts(self, texts: Iterable[str]) -> Mask:
        """Whether each is here as a plain literal."""
        return self._numbering.known([term(Literal(text)).encode() for text in texts]) >= 0

    def discard_from(self, first: int) -> None:
        """Give up the nodes from this number on, whose text turned out to be no terms."""
        self._numbering.retire(np.arange(first, len(self)))
        self.kinds[first:] = UNUSED

    def take_apart(self) -> None:
        """Number the parts of the new quoted triples. That is quickest soon after they came."""
        while len(new := self._whole + np.flatnonzero(self.kinds[self._whole :] == QUOTED)):
            self._whole = len(self)
            inner = map(itemgetter(slice(4, -4)), map(self.tokens.__getitem__, new.tolist()))
            parts = list(chain.from_iterable(map(bytes.split, inner, repeat(b" "), repeat(2))))
            self._quoted.append(
                np.column_stack([new.astype(np.int32), self.number(parts).reshape(-1, 3)])
            )
        self._whole = len(self)

    def close_scope(self) -> None:
        """From here on, `_:a` is another node than before."""
        own = self.kinds[self._scope :]
        self._numbering.retire(self._scope + np.flatnonzero((own == BLANK) | (own == QUOTED)))
        self._scope = len(self)

    def release(self) -> None:
        """Free the memory. Nothing can be asked afterwards."""
        del self._numbering

    def marks(self, *chosen: Ints) -> Mask:
        """For each node there is now, whether it is one of these."""
        marks = np.zeros(len(self), dtype=np.bool_)
        for numbers in chosen:
            marks[numbers] = True
        return marks

    def is_resource(self, numbers: Ints) -> Mask:
        """True of IRIs and blank nodes."""
        kinds = self.kinds[numbers]
        resource: Mask = (kinds == IRI) | (kinds == BLANK)
        return resource

    def is_anonymous(self, numbers: Ints) -> Mask:
        """True of blank nodes, and of the IRIs that a store gave to such nodes."""
        used, which = np.unique(numbers, return_inverse=True)
        skolem = np.array([_SKOLEM in self.tokens[n] for n in used.tolist()], dtype=np.bool_)
        anonymous: Mask = (self.kinds[used] == BLANK) | skolem & (self.kinds[used] == IRI)
        return anonymous[which]

    def texts(self, numbers: Ints) -> list[str]:
        """An IRI's or a literal's own text; empty for any other node."""
        tokens = [self.tokens[number].decode() for number in numbers.tolist()]
        return [literal_text(t) if t[:1] == '"' else t[1:-1] for t in tokens]

    def values(self, numbers: Ints) -> list[Term]:
        tokens = [self.tokens[number].decode() or f"_:b{number}" for number in numbers.tolist()]
        return [parse_literal(t) if t[0] == '"' else t.strip("<>") for t in tokens]


def parse_literal(token: str) -> Literal:
    """From the N-Triples syntax that pyoxigraph writes."""
    text, suffix = literal_text(token), token[token.rindex('"') + 1 :]
    if suffix.startswith("^"):
        return Literal(text, "", suffix[3:-1])
    return Literal(text, suffix[1:].partition("--")[0])  # A writing direction may follow.


def literal_text(token: str) -> str:
    text = token[1 : token.rindex('"')]
    return _ESCAPE.sub(_unescape, text) if "\\" in text else text


def _unescape(found: re.Match[str]) -> str:
    code = found[1]
    return chr(int(code[1:], 16)) if len(code) > 1 else _ESCAPED.get(code, code)
