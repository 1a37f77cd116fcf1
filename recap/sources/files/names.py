"""Finding entities by what they are called."""

from collections.abc import Iterator
from functools import cached_property
from itertools import chain

import numpy as np

from recap.model.adjacency import Adjacency
from recap.model.arrays import Ints, distinct, spans
from recap.model.terms import Terms
from recap.model.text import readable
from recap.run import Run
from recap.sources import vocabulary as v
from recap.sources.files.storage import Arrays, Bundle
from recap.sources.files.table import TripleTable, literal_text
from recap.sources.folding import fold

_BATCH = 50_000
_END = "\n"
"""Follows every key, so that no match runs from one key into the next."""
_LIKENESS = 70


class Names:
    """Folded names in order, each with its entities. An entry is one name of one entity."""

    def __init__(self, arrays: Arrays) -> None:
        self._keys = Terms(arrays["text"], arrays["offsets"])
        self._entity: Ints = arrays["entity"]
        self._degree: Ints = arrays["degree"]

    @staticmethod
    def pack(table: TripleTable, edges: Adjacency, run: Run) -> Bundle:
        entities, nodes = _naming(table)
        keys: list[bytes] = []
        for start in range(0, len(nodes), _BATCH):
            run.check()
            run.report("Indexing names", start, len(nodes))
            batch = nodes[start : start + _BATCH]
            literal = batch >= len(table.iris)
            names = chain(
                map(readable, table.iris.at(batch[~literal])),
                map(literal_text, table.literals.at(batch[literal] - len(table.iris))),
            )
            keys += [(fold(name) + _END).encode() for name in names]
        order = sorted(range(len(keys)), key=keys.__getitem__)
        joined = Terms.of_sorted(list(map(keys.__getitem__, order)))
        entities = entities[order]
        arrays: Arrays = {"text": joined.text, "offsets": joined.offsets, "entity": entities}
        return Bundle(arrays | {"degree": edges.degrees(entities).astype(np.int32)}, {})

    def exactly(self, name: str) -> Ints:
        """The entities with this name, the best connected first."""
        key = fold(name)
        entries = self._starting(key + _END) if key else np.arange(0)
        return np.array(list(dict.fromkeys(self._ranked(entries))), dtype=np.int64)

    def resembling(self, text: str, limit: int) -> Ints:
        found: dict[int, None] = {}
        key = fold(text)
        if key and limit > 0:
            for entity in self._candidates(key, limit):
                found[entity] = None
                if len(found) == limit:
                    break
        return np.array(list(found), dtype=np.int64)

    def _candidates(self, key: str, limit: int) -> Iterator[int]:
        """From the surest kind of match to the loosest; a later kind costs nothing unless asked."""
        yield from self._ranked(self._starting(key + _END))
        yield from self._ranked(self._starting(key))
        yield from self._similar(key, limit)

    def _starting(self, prefix: str) -> Ints:
        entries = self._keys.starting_with(prefix)
        return np.arange(entries.start, entries.stop)

    def _similar(self, key: str, limit: int) -> Iterator[int]:
        from rapidfuzz import fuzz, process

        close = process.extract(
            key, self._all_keys, scorer=fuzz.ratio, score_cutoff=_LIKENESS, limit=5 * limit
        )
        close.sort(key=lambda match: (-match[1], -self._degree[match[2]]))
        return (int(self._entity[entry]) for _, _, entry in close)

    def _ranked(self, entries: Ints) -> Iterator[int]:
        order = np.argsort(-self._degree[entries], kind="stable")
        return map(int, self._entity[entries[order]])

    @cached_property
    def _all_keys(self) -> list[str]:
        return str(self._keys.text.data, "utf-8").split(_END)[:-1]


def _naming(table: TripleTable) -> tuple[Ints, Ints]:
    """(entity, node that names it), in the order of the nodes. A bare IRI names itself."""
    labelled, labels = _texts(table, v.LABELS)
    aliased, aliases = _texts(table, v.ALIASES)
    entities, nodes = np.concatenate([labelled, aliased]), np.concatenate([labels, aliases])
    # Wikibase keeps a predicate's names on a property entity that points to it.
    claims = table.rows(predicates=[v.DIRECT_CLAIM])
    claims = claims[table.object[claims] < len(table.iris)]
    order = np.argsort(entities)
    first, last = (np.searchsorted(entities[order], table.subject[claims] + end) for end in (0, 1))
    claim, position = spans(first, last - first)
    predicates = table.object[claims[claim]]
    bare = np.ones(len(table.iris), dtype=np.bool_)
    bare[labelled] = bare[predicates] = False
    entities = np.concatenate([entities, predicates, np.flatnonzero(bare)])
    nodes = np.concatenate([nodes, nodes[order[position]], np.flatnonzero(bare)])
    pairs = distinct(nodes << 32 | entities)
    return pairs.astype(np.int32), pairs >> 32


def _texts(table: TripleTable, predicates: tuple[str, ...]) -> tuple[Ints, Ints]:
    rows = table.rows(predicates=predicates)
    rows = rows[table.object[rows] >= len(table.iris)]
    return table.subject[rows], table.object[rows]
