"""A number for each distinct token, a batch at a time."""

import zlib
from array import array
from collections.abc import Callable, Iterable
from itertools import count
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from recap.model.arrays import Ints

_FREE = -1
_TokensAt: TypeAlias = Callable[[Ints], Iterable[bytes]]


class Numbering:
    """A hash table in arrays.

    A dict with millions of keys waits for memory at every look-up. Here the reads for a whole
    batch overlap, so a large file costs little more for each token than a small one.

    For the same reason tokens are compared by two independent hashes, not by their text. With 96
    bits, the odds that two of a billion tokens are confused are below one in 10^11.
    """

    def __init__(self) -> None:
        self.tokens: list[bytes] = []
        """In the order of their numbers."""
        self._slots = np.full(64, _FREE, dtype=np.int32)
        self._keys = np.zeros(64, dtype=np.int64)
        self._checks = array("I")

    def numbers(self, tokens: list[bytes]) -> Ints:
        # Half of a batch are repeats, and a dict this small is quick to tell them.
        places: dict[bytes, int] = {}
        first = np.fromiter(map(places.setdefault, tokens, count()), np.int32, len(tokens))
        numbers = np.empty(len(tokens), dtype=np.int32)
        numbers[first == np.arange(len(tokens))] = self._distinct_numbers(list(places))
        return numbers[first]

    def _distinct_numbers(self, tokens: list[bytes]) -> Ints:
        keys = np.fromiter(map(hash, tokens), np.int64, len(tokens))
        checks = np.fromiter(map(zlib.crc32, tokens), np.uint32, len(tokens))
        return self.hashed(keys, checks, lambda places: map(tokens.__getitem__, places.tolist()))

    def hashed(self, keys: Ints, checks: NDArray[np.uint32], tokens_at: _TokensAt) -> Ints:
        """By two hashes that the caller has, and uses for all. Only new tokens are asked for."""
        while True:
            numbers = self._by_key(keys, checks, tokens_at)
            mistaken = np.frombuffer(self._checks, dtype=np.uint32)[numbers] != checks
            if not mistaken.any():
                return numbers
            keys += mistaken  # A token whose key is taken by another moves on to the next key.

    def find(self, token: bytes) -> int:
        """The number of a token that has one, or -1."""
        key = hash(token)
        while (number := int(self._find(np.array([key]))[0])) != _FREE:
            if self.tokens[number] == token:
                break
            key += 1
        return number

    def known(self, tokens: list[bytes]) -> Ints:
        """As `find`, for many."""
        numbers = self._find(np.fromiter(map(hash, tokens), np.int64, len(tokens)))
        for place in np.flatnonzero(numbers != _FREE).tolist():
            if self.tokens[numbers[place]] != tokens[place]:
                numbers[place] = self.find(tokens[place])
        return numbers

    def retire(self, numbers: Ints) -> None:
        """These tokens get new numbers if they come again."""
        self._keys[numbers] = np.random.default_rng().integers(2**63, size=len(numbers))
        for number in numbers.tolist():
            self.tokens[number] = b""

    def _by_key(self, keys: Ints, checks: NDArray[np.uint32], tokens_at: _TokensAt) -> Ints:
        numbers = self._find(keys)
        unknown = np.flatnonzero(numbers == _FREE)
        new, first, which = np.unique(keys[unknown], return_index=True, return_inverse=True)
        # Numbered as they came, so that the same file always gives the same index.
        order = np.argsort(first)
        numbers[unknown] = len(self.tokens) + np.argsort(order)[which]
        self._append(new[order])
        places = unknown[first[order]]
        self._checks.frombytes(checks[places].tobytes())
        self.tokens += tokens_at(places)
        return numbers

    def _find(self, keys: Ints) -> Ints:
        numbers = np.empty(len(keys), dtype=np.int32)
        waiting, slots = np.arange(len(keys)), keys
        while len(waiting):
            numbers[waiting] = found = self._slots[slots & (len(self._slots) - 1)]
            taken = (found != _FREE) & (self._keys[found] != keys[waiting])
            waiting, slots = waiting[taken], slots[taken] + 1
        return numbers

    def _append(self, keys: Ints) -> None:
        start, end = len(self.tokens), len(self.tokens) + len(keys)
        if end > len(self._keys):
            self._keys = np.resize(self._keys, 1 << end.bit_length())
        self._keys[start:end] = keys
        if 3 * end > len(self._slots):
            self._slots = np.full(1 << (4 * end).bit_length(), _FREE, dtype=np.int32)
            start = 0
        waiting, slots = np.arange(start, end), self._keys[start:end]
        while len(waiting):
            slots = slots & (len(self._slots) - 1)
            free = self._slots[slots] == _FREE
            self._slots[slots[free]] = waiting[free]
            lost = self._slots[slots] != waiting
            waiting, slots = waiting[lost], slots[lost] + 1
