"""Links that cost what a column says: `column:NAME`, or `strength:NAME` for its inverse."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from recap.errors import UsageError
from recap.model.arrays import Floats, Ints, spans_of
from recap.model.facts import Edge
from recap.model.steps import as_triples
from recap.model.text import listed, printable
from recap.run import Run
from recap.sources.abilities import Ability
from recap.sources.base import Source
from recap.sources.folding import fold
from recap.weighted.answers import STRENGTH, column_of


def columns_in(source: Source, run: Run) -> dict[str, str]:
    """Those that could price its links: the IRI of each, by its heading."""
    from recap.sources.measures import qualifiers_with_numbers

    iris = qualifiers_with_numbers(source) if source.can(Ability.ARRAYS, run) else []
    return {heading: iri for iri, heading in source.labels(iris, run).items()}


class Lengths:
    """Of parallel facts the shortest counts, while their strengths add up."""

    def __init__(self, source: Source, weight: str, run: Run) -> None:
        from recap.sources.measures import Measures

        name, known = column_of(weight), columns_in(source, run)
        alike = (iri for own, iri in known.items() if fold(own) == fold(name) or iri == name)
        if not (iri := known.get(name) or next(alike, None)):
            others = listed([f"'{printable(heading)}'" for heading in sorted(known)], "or")
            raise UsageError(
                f"No link of {source.name} has a number under '{printable(name)}'.",
                f"Use {others}."
                if known
                else "Only the numbers in a file's links can be a weight.",
            )
        self._measures, self._graph = Measures(source, iri, run), source.adjacency
        self._inverse = weight.startswith(STRENGTH)
        if self._measures.least < 0:
            raise UsageError(
                f"'{printable(name)}' has negative numbers, such as {self._measures.least:g}, and "
                "no link can cost less than nothing. Use another weight."
            )

    def of_links(self, links: Ints, starts: Ints) -> Floats:
        """Of these links of the adjacency, from these entities. Infinite where there is none."""
        graph = self._graph
        link, at = spans_of(graph.step_start, links)
        triples = as_triples(starts[link], graph.step[at], graph.neighbour[links][link])
        edge, numbers = self._measures.of(np.stack(triples, axis=1))
        costs = np.full(len(links), math.inf)
        if self._inverse:
            totals = np.bincount(link[edge], numbers, len(links))
            np.divide(1, totals, out=costs, where=totals > 0)
        else:
            np.minimum.at(costs, link[edge], numbers)
        return costs

    def around(self, entities: Ints) -> Floats:
        """Of all their links, in the order of `Adjacency.links`."""
        owner, links = self._graph.links(entities)
        return self.of_links(links, entities[owner])

    def along(self, chain: Ints) -> Floats:
        links = [self._graph.link(*hop) for hop in pairwise(chain.tolist())]
        return self.of_links(np.array(links, dtype=np.int64), chain[:-1])

    def paid_for(self, edges: Sequence[Edge]) -> list[Edge]:
        """Those edges of one link that its cost comes from."""
        find = self._graph.terms.find
        edge, numbers = self._measures.of(np.array([list(map(find, each)) for each in edges]))
        counting = set((edge if self._inverse else edge[numbers == numbers.min()]).tolist())
        return [each for place, each in enumerate(edges) if place in counting]
