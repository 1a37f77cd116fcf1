"""A number for each distinct token, a batch at a time."""

from operator import ne

import numpy as np

from recap.model.arrays import Ints

_FREE = -1


class Numbering:
    """A hash table in arrays.

    A dict with millions of keys waits for memory at every look-up. Here the reads for a whole
    batch overlap, so a large file costs little more for each token than a small one.
    """

    def __init__(self) -> None:
        self.tokens: list[bytes] = []
        """In the order of their numbers."""
        self._slots = np.full(64, _FREE, dtype=np.int32)
        self._keys = np.zeros(64, dtype=np.int64)

    def numbers(self, tokens: list[bytes]) -> Ints:
        keys = np.fromiter(map(hash, tokens), np.int64, len(tokens))
        while True:
            numbers = self._by_key(keys, tokens)
            stored = list(map(self.tokens.__getitem__, numbers.tolist()))
            if stored == tokens:
                return numbers
            # A token whose key is taken by another moves on to the next key.
            keys += np.fromiter(map(ne, stored, tokens), np.bool_, len(tokens))

    def retire(self, numbers: Ints) -> None:
        """These tokens get new numbers if they come again."""
        self._keys[numbers] = np.random.default_rng().integers(2**63, size=len(numbers))
        for number in numbers.tolist():
            self.tokens[number] = b""

    def _by_key(self, keys: Ints, tokens: list[bytes]) -> Ints:
        numbers = self._find(keys)
        unknown = np.flatnonzero(numbers == _FREE)
        new, first, which = np.unique(keys[unknown], return_index=True, return_inverse=True)
        # Numbered as they came, so that the same file always gives the same index.
        order = np.argsort(first)
        numbers[unknown] = len(self.tokens) + np.argsort(order)[which]
        self._append(new[order])
        self.tokens += map(tokens.__getitem__, unknown[first[order]].tolist())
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
