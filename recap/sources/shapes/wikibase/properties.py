"""What each predicate of a Wikibase is for."""

import re
from collections import defaultdict

import numpy as np

from recap.model.arrays import Ints
from recap.sources.shapes.reading import Reading
from recap.vocabulary.entries import Part

_LAYOUT: dict[str, Part] = {
    "": "to-statement",
    "statement/": "to-value",
    "qualifier/": "to-qualifier",
    "qualifier/value/": "to-qualifier-node",
    "reference/": "to-reference",
    "novalue/": "to-no-value",
}
"""How every Wikibase spells its predicates. A dump of one item does not declare them."""
_PREDICATE = re.compile(r"(.*/)prop/((?:[a-z-]+/){0,2})(P\d+)")
PARTS: tuple[Part, ...] = (*_LAYOUT.values(), "to-other")


def direct_form(predicate: str) -> str:
    """The direct claim that a predicate stands for by its spelling, or else itself."""
    return _PREDICATE.sub(r"\1prop/direct/\3", predicate)


class Properties:
    """The predicates of each job, and the direct one that each stands for."""

    def __init__(self, reading: Reading) -> None:
        stored, nodes, vocabulary = reading.stored, reading.nodes, reading.vocabulary
        jobs: dict[int, tuple[Part, int]] = {}
        direct = set(stored.object[stored.rows(vocabulary.giving("claim"))].tolist())
        for iri, number in (stored.census.predicates | stored.census.classes).items():
            if found := _PREDICATE.fullmatch(iri):
                layer = found[2]
                if layer == "direct/":
                    direct.add(number)
                else:
                    jobs[number] = _LAYOUT.get(layer, "to-other"), -1
        spelt = list(jobs)
        iris = map(direct_form, nodes.texts(np.array(spelt, int)))
        for number, own in zip(spelt, nodes.add(iris).tolist(), strict=True):
            jobs[number] = jobs[number][0], own
        for part in PARTS:
            rows = stored.rows(vocabulary.playing(part))
            claims = stored.value(stored.subject[rows], vocabulary.giving("claim"))
            for number, own in zip(stored.object[rows].tolist(), claims.tolist(), strict=True):
                jobs[number] = part, own if own >= 0 else jobs.get(number, (part, number))[1]
        self.direct = np.array(sorted(direct - jobs.keys()), dtype=np.int32)
        self.standing_for = np.arange(len(nodes), dtype=np.int32)
        self._of_job: dict[Part, list[int]] = defaultdict(list)
        for number, (part, own) in jobs.items():
            self.standing_for[number] = own
            self._of_job[part].append(number)

    def __getitem__(self, part: Part) -> Ints:
        return np.array(sorted(self._of_job[part]), dtype=np.int32)
