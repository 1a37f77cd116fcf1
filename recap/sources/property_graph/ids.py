"""The ids of nodes, each with a number, and the entities that they stand for."""

import re
from collections.abc import Sequence

import numpy as np

from recap.model.arrays import Ints, Mask, distinct
from recap.sources.nodes import Nodes
from recap.sources.numbering import Numbering
from recap.sources.property_graph import iris
from recap.sources.property_graph.columns import EMPTY, Column
from recap.sources.property_graph.literals import BATCH

_UNIVERSAL = re.compile(r"[A-Za-z][\w .-]*:.+|[QP][1-9]\d*")


class Ids:
    def __init__(self, nodes: Nodes) -> None:
        self._nodes = nodes
        self._numbering = Numbering()
        self._real: dict[int, str] = {}
        """The ids that are IRIs."""
        self._entities: dict[str, Ints] = {}
        """By id space, one more than the node of each id, or 0."""

    def __len__(self) -> int:
        return len(self._numbering.tokens)

    def number(self, texts: Sequence[str]) -> tuple[Ints, dict[int, str]]:
        """(the number of each, what is wrong with those that got `EMPTY` by their place)."""
        numbers, problems = np.empty(len(texts), dtype=np.int32), {}
        for start in range(0, len(texts), BATCH):
            batch = iris.tidied(texts[start : start + BATCH])
            whole = "\n".join(batch)
            numbers[start : start + BATCH] = self._numbering.numbers(whole.encode().split(b"\n"))
            for at, text in enumerate(batch if ":" in whole else (), start):
                try:
                    if iri := iris.of_id(text):
                        self._real[int(numbers[at])] = iri
                except ValueError as error:
                    numbers[at], problems[at] = EMPTY, str(error)
        return numbers, problems

    def find(self, texts: Sequence[str]) -> Ints:
        """The numbers of those that are ids already, and `EMPTY` for the others."""
        return self._numbering.known([text.encode() for text in iris.tidied(texts)])

    def texts(self, numbers: Ints) -> list[str]:
        tokens = self._numbering.tokens
        whole = b"\n".join(map(tokens.__getitem__, numbers.tolist()))
        return whole.decode().split("\n") if len(numbers) else []

    def are_real(self, numbers: Ints) -> Mask:
        return np.isin(numbers, np.fromiter(self._real, np.int32, len(self._real)))

    def are_universal(self, numbers: Ints) -> Mask:
        """True of ids that mean the same in any table, such as HGNC:10848 or Q42."""
        universal = Column(self.texts(numbers), np.arange(len(numbers))).where(_UNIVERSAL.fullmatch)
        return universal | self.are_real(numbers)

    def entities(self, space: str, numbers: Ints) -> Ints:
        """The node of each id. From now on no id may be added."""
        known = self._entities.setdefault(space, np.zeros(len(self), dtype=np.int32))
        new = distinct(numbers[known[numbers] == 0])
        real = self.are_real(new)
        known[new[real]] = self._nodes.add(map(self._real.__getitem__, new[real].tolist())) + 1
        own = new[~real]
        start = f"<{iris.ENTITIES}" + "".join(f"{n}/" for n in iris.local_names([space]) if n)
        for first in range(0, len(own), BATCH):
            batch = own[first : first + BATCH]
            text = start + f">\n{start}".join(iris.local_names(self.texts(batch))) + ">"
            known[batch] = self._nodes.number(text.encode().split(b"\n")) + 1
        return known[numbers] - 1

    def minted(self) -> tuple[Ints, Ints]:
        """(node, number of its id) of the entities whose id is no IRI."""
        pairs = [np.zeros((2, 0), dtype=np.int32)]
        for known in self._entities.values():
            numbers = np.flatnonzero(known).astype(np.int32)
            numbers = numbers[~self.are_real(numbers)]
            pairs.append(np.stack([known[numbers] - 1, numbers]))
        nodes, numbers = np.concatenate(pairs, axis=1)
        return nodes, numbers
