"""Finding entities by what they are called."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice

import numpy as np

from recap.model.arrays import Arrays, Ints, distinct
from recap.model.terms import Terms
from recap.sources.folding import fold

END = "\n"
"""Follows every key, so that no match runs from one key into the next."""
WORD = re.compile(r"[^\s!-/:-@\[-`{-~]+")
_IN_WORD = np.array([code > 127 or chr(code).isalnum() for code in range(256)])
_LONGEST_TEXT = 300
_STARTING_FIRST = 3
_SHORTEST_SURNAME = 4
_MOST_WORDS = 8
_MOST_PLACES = 100_000
_MOST_SPELLINGS = 4
_LIKENESS = 75
_NOTHING = np.zeros(0, dtype=np.int64)


class Names:
    """Folded names (keys) in order. An entry is one name of one entity."""

    def __init__(self, arrays: Arrays) -> None:
        self._keys = Terms(arrays["text"], arrays["offsets"])
        self._entity: Ints = arrays["entity"]
        self._degree: Ints = arrays["degree"]
        self._word_text = arrays["words"]

    def exactly(self, name: str) -> Ints:
        """The entities with this name, the best connected first."""
        key = fold(name)
        return self._entities([self._starting(key + END)] if key else [], None)

    def resembling(self, text: str, limit: int) -> Ints:
        key = fold(text)
        return self._entities(self._matches(key) if key and limit > 0 else [], limit)

    def _entities(self, groups: Iterable[Ints], limit: int | None) -> Ints:
        """Group by group, and in each the best connected first, until there are enough."""
        found: dict[int, None] = {}
        for entries in groups:
            for entity in self._entity[entries[np.argsort(-self._degree[entries], kind="stable")]]:
                found[int(entity)] = None
                if len(found) == limit:
                    return np.array(list(found), dtype=np.int64)
        return np.array(list(found), dtype=np.int64)

    def _matches(self, key: str) -> Iterator[Ints]:
        """From the surest kind of match to the loosest; a later kind costs nothing unless asked."""
        yield self._starting(key + END)
        starting = self._starting(key)
        # Only a few come first, or "Kennedy" would never get to John F. Kennedy.
        yield starting[np.argsort(-self._degree[starting], kind="stable")[:_STARTING_FIRST]]
        if not _SHORTEST_SURNAME <= len(key) <= _LONGEST_TEXT:
            yield starting
        if len(key) > _LONGEST_TEXT:
            return
        words = WORD.findall(key)[:_MOST_WORDS]
        places = self._places(key)
        yield np.concatenate([starting, self._entries_at(self._word_starts(places))])
        if len(words) > 1:
            yield self._with_words([[word] for word in words])
        yield self._entries_at(places)
        yield from self._misspelt(key, words)

    def _misspelt(self, key: str, words: list[str]) -> Iterator[Ints]:
        from rapidfuzz import fuzz, process

        whole = _within_typos(key, self._all_keys)
        yield np.array([entry for _, typos, entry in whole if typos <= 1], dtype=np.int64)
        spellings = [self._spellings(word) for word in words]
        if spellings != [[word] for word in words]:
            yield self._with_words(spellings)
        yield np.array([entry for _, _, entry in whole], dtype=np.int64)
        alike = process.extract(
            key, self._all_keys, scorer=fuzz.ratio, score_cutoff=_LIKENESS, limit=50
        )
        yield from (np.array([entry]) for _, _, entry in alike)

    def _spellings(self, word: str) -> list[str]:
        """The word itself if some word starts so; else the words nearest to it."""
        words = self._all_words
        place = bisect_left(words, word)
        if not word.isalpha() or (place < len(words) and words[place].startswith(word)):
            return [word]
        near = _within_typos(word, words)
        nearest = [found for found, typos, _ in near if typos == near[0][1]]
        # A slip of the fingers more often swaps two letters than anything else.
        nearest.sort(key=lambda found: (sorted(found) != sorted(word), found[0] != word[0]))
        return nearest[:_MOST_SPELLINGS]

    def _with_words(self, spellings: Sequence[Sequence[str]]) -> Ints:
        """The entries that have, in any order, a word that starts with one of each list."""
        entries = None
        for choices in sorted(spellings, key=lambda choices: -min(map(len, choices), default=99)):
            if entries is None:
                places = np.concatenate([_NOTHING, *map(self._places, choices)])
                entries = self._entries_at(self._word_starts(places))
            else:
                starts = tuple(choices)
                keys = map(WORD.findall, self._keys.iris(entries))
                entries = entries[
                    np.flatnonzero([any(w.startswith(starts) for w in key) for key in keys])
                ]
        return _NOTHING if entries is None else entries

    def _starting(self, prefix: str) -> Ints:
        entries = self._keys.starting_with(prefix)
        return np.arange(entries.start, entries.stop)

    def _places(self, part: str) -> Ints:
        found = re.finditer(re.escape(part.encode()), self._keys.text.data)
        return np.array([match.start() for match in islice(found, _MOST_PLACES)], dtype=np.int64)

    def _word_starts(self, places: Ints) -> Ints:
        return np.extract(~_IN_WORD[self._keys.text[places - 1]], places)

    def _entries_at(self, places: Ints) -> Ints:
        return distinct(np.searchsorted(self._keys.offsets, places, side="right") - 1)

    @cached_property
    def _all_keys(self) -> list[str]:
        return str(self._keys.text.data, "utf-8").split(END)[:-1]

    @cached_property
    def _all_words(self) -> list[str]:
        return str(self._word_text.data, "utf-8").split(END)


def _within_typos(text: str, choices: list[str]) -> list[tuple[str, int, int]]:
    """(choice, typos, its index), nearest first. Longer text may have more typos."""
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    allowed = (len(text) > 2) + (len(text) > 5)
    return process.extract(text, choices, scorer=OSA.distance, score_cutoff=allowed, limit=None)
