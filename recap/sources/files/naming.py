"""Collecting what each entity is called, for the name index."""

import re
from collections.abc import Iterator
from itertools import chain

import numpy as np

from recap.model.adjacency import Adjacency
from recap.model.arrays import Arrays, Ints, distinct, spans
from recap.model.terms import Terms
from recap.model.text import readable
from recap.run import Run
from recap.sources.files.names import END, WORD
from recap.sources.files.storage import Bundle
from recap.sources.files.table import TripleTable
from recap.sources.folding import fold
from recap.sources.nodes import literal_text
from recap.vocabulary import Vocabulary

_BATCH = 50_000
_ALWAYS_SHOWN = re.compile(r"(@(en|mul)(-.*)?|\^\^.*)?")
"""The ends of the labels that every reader falls back to."""


def index_names(table: TripleTable, edges: Adjacency, vocabulary: Vocabulary, run: Run) -> Bundle:
    """The arrays of `Names`."""
    entities, nodes = _naming(table, vocabulary, run)
    keys: list[bytes] = []
    words: set[str] = set()
    for batch in _batches(nodes, run):
        literal = batch >= len(table.iris)
        names = chain(
            map(readable, table.iris.at(batch[~literal])),
            map(literal_text, table.literals.at(batch[literal] - len(table.iris))),
        )
        text = END.join(map(fold, names)) + END
        keys += text.encode().splitlines(keepends=True)
        words.update(filter(str.isalpha, WORD.findall(text)))
    order = sorted(range(len(keys)), key=keys.__getitem__)
    joined = Terms.of_sorted(list(map(keys.__getitem__, order)))
    arrays: Arrays = {
        "text": joined.text,
        "offsets": joined.offsets,
        "entity": entities[order],
        "degree": edges.degrees(entities[order]).astype(np.int32),
        "words": np.frombuffer(END.join(sorted(words)).encode(), dtype=np.uint8),
    }
    return Bundle(arrays, {})


def _batches(nodes: Ints, run: Run) -> Iterator[Ints]:
    for start in range(0, len(nodes), _BATCH):
        run.report("Indexing names", start, len(nodes))
        run.check()
        yield nodes[start : start + _BATCH]


def _naming(table: TripleTable, vocabulary: Vocabulary, run: Run) -> tuple[Ints, Ints]:
    """(entity, node that names it), in the order of the nodes.

    An IRI names itself where it may be shown for want of a label.
    """
    labelled, labels = _texts(table, vocabulary.giving("name"), vocabulary)
    aliased, aliases = _texts(table, vocabulary.giving("alias"), vocabulary)
    bare = table.used() & ~table.folded
    bare[table.terms.blanks] = False
    bare[labelled[_always_shown(table, labels, run)]] = False
    itself = np.flatnonzero(bare)
    entities = np.concatenate([labelled, aliased, itself])
    pairs = distinct(np.concatenate([labels, aliases, itself]) << 32 | entities)
    return pairs.astype(np.int32), pairs >> 32


def _always_shown(table: TripleTable, labels: Ints, run: Run) -> Ints:
    """The places of those labels that can be shown whatever language was chosen."""
    shown: list[bool] = []
    for batch in _batches(labels, run):
        parts = [token.rpartition('"') for token in table.literals.at(batch - len(table.iris))]
        fitting = set(filter(_ALWAYS_SHOWN.fullmatch, {end for _, _, end in parts}))
        shown += [end in fitting and text.rstrip() != '"' for text, _, end in parts]
    return np.flatnonzero(shown)


def _texts(
    table: TripleTable, predicates: tuple[str, ...], vocabulary: Vocabulary
) -> tuple[Ints, Ints]:
    """(entity, literal) under these predicates."""
    rows = np.sort(table.rows(predicates=predicates))
    rows = rows[table.object[rows] >= len(table.iris)]
    entities, literals = table.subject[rows], table.object[rows]
    # Wikibase keeps a predicate's names on a property entity that points to it.
    claims = table.rows(predicates=vocabulary.giving("claim"))
    claims = claims[table.object[claims] < len(table.iris)]
    first, last = (np.searchsorted(entities, table.subject[claims] + end) for end in (0, 1))
    claim, position = spans(first, last - first)
    return (
        np.concatenate([entities, table.object[claims[claim]]]),
        np.concatenate([literals, literals[position]]),
    )
