"""IRIs for the blank nodes that are entities.

A blank node's label means nothing outside one file or one reply. Its IRI is therefore made from
its triples, and from those of the blank nodes up to `REACH` links away.
"""

from hashlib import blake2b

import numpy as np
from numpy.typing import NDArray

from recap.model.arrays import Ints, Mask, run_starts
from recap.model.facts import BLANK_ENTITIES
from recap.sources.nodes import BLANK
from recap.sources.shapes.stored import StoredTriples

REACH = 3

_Hashes = NDArray[np.uint64]


def iris_for(stored: StoredTriples, blanks: Ints, named: Mask) -> list[str]:
    """Nodes that look alike that far are numbered, so two are never taken for one."""
    nodes = stored.nodes
    is_blank = nodes.kinds == BLANK
    near = nodes.marks(blanks)
    for _ in range(REACH + 1):
        rows = np.flatnonzero(near[stored.subject] | near[stored.object])
        near = nodes.marks(stored.subject[rows], stored.object[rows]) & is_blank
    subject, predicate, object_ = stored.subject[rows], stored.predicate[rows], stored.object[rows]

    colour = np.zeros(len(nodes), dtype=np.uint64)
    terms = np.flatnonzero(nodes.marks(subject, predicate, object_) & ~is_blank)
    digests = [blake2b(nodes.tokens[term], digest_size=8).digest() for term in terms.tolist()]
    colour[terms] = np.frombuffer(b"".join(digests), dtype="<u8")
    for _ in range(REACH + 1):
        seen = np.zeros_like(colour)
        np.add.at(seen, subject, _mixed(_mixed(colour[predicate]) + colour[object_]))
        np.add.at(seen, object_, _mixed(_mixed(~colour[predicate]) + colour[subject]))
        colour[near] = _mixed(seen[near])

    order = np.argsort(colour[blanks], kind="stable")
    places = np.arange(len(order))
    first = run_starts(colour[blanks[order]].view(np.int64))
    twin = np.empty_like(places)
    twin[order] = places - np.maximum.accumulate(np.where(first, places, 0))
    # The vocabulary knows "node-" as a mere helper, and "0b" makes any digest read as a hash.
    kinds = np.where(named, "0b", "node-0b").tolist()
    twins = [f"-{number + 1}" if number else "" for number in twin.tolist()]
    parts = zip(kinds, colour[blanks].tolist(), twins, strict=True)
    return [f"{BLANK_ENTITIES}{kind}{digest:016x}{twin}" for kind, digest, twin in parts]


def _mixed(values: _Hashes) -> _Hashes:
    """SplitMix64's last step, so that sums of different values do not meet by chance."""
    values = (values ^ values >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    values = (values ^ values >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return values ^ values >> np.uint64(31)
