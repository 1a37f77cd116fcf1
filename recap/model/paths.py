"""Paths: one as text, many as an integer matrix."""

from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import chain, pairwise, repeat
from typing import ClassVar, NamedTuple

import numpy as np
from numpy.typing import NDArray

from recap.model.adjacency import edges_as_text
from recap.model.answer import Answer
from recap.model.arrays import Ints, Mask, distinct, group_rows, run_starts
from recap.model.facts import Edge, Origin, Role
from recap.model.garbage import collector_paused
from recap.model.steps import as_triples, is_backward, predicate_of, step_of
from recap.model.terms import Terms

PAD = -1
"""Fills the columns beyond the end of a shorter path."""

_ROWS_AT_ONCE = 32_768


class Step(NamedTuple):
    """One edge of a path, walked from `start` to `end`; `inverse` if against its direction."""

    start: str
    predicate: str
    end: str
    inverse: bool

    @property
    def edge(self) -> Edge:
        """The fact that it walks, from subject to object."""
        if self.inverse:
            return Edge(self.end, self.predicate, self.start)
        return Edge(self.start, self.predicate, self.end)


@dataclass(frozen=True, slots=True)
class Path:
    """Edges that lead from one entity to another and visit none twice. `len` counts them.

    Attributes:
        steps: Each edge as it is walked. In a union of graphs, each entity has one IRI here.
        origins: In a union, for each step, which graphs hold it and under which IRIs.

    Example:
        >>> path = graph.paths("Fritz Lang", "Thea von Harbou")[0]
        >>> len(path), len(path.nodes), path.edges[0].predicate
        (1, 2, 'https://recap.example/schema/spouse')
    """

    steps: tuple[Step, ...]
    origins: tuple[tuple[Origin, ...], ...] = field(default=(), compare=False)

    def __len__(self) -> int:
        return len(self.steps)

    @property
    def nodes(self) -> tuple[str, ...]:
        """Its entities, from first to last."""
        return (self.steps[0].start, *(step.end for step in self.steps))

    @property
    def edges(self) -> tuple[Edge, ...]:
        """From first entity to last, each triple as stored."""
        if self.origins:
            return tuple(
                origins[0].stored if origins else step.edge
                for step, origins in zip(self.steps, self.origins, strict=True)
            )
        return tuple(step.edge for step in self.steps)

    @property
    def pattern(self) -> tuple[Role, ...]:
        """Its predicates and their directions, without the entities."""
        return tuple(Role(step.predicate, step.inverse) for step in self.steps)


@dataclass(frozen=True, slots=True, kw_only=True)
class LinkedPath(Path):
    """A path with one step for each link, however many facts that link holds.

    Attributes:
        links: The facts of each hop: that of its step, then those parallel to it.
    """

    links: tuple[tuple[Edge, ...], ...]

    def __post_init__(self) -> None:
        if not (self.steps and len(self.links) == len(self.steps) and all(self.links)):
            raise ValueError("a path needs facts for each of its steps")
        if self.origins and len(self.origins) != len(self.steps):
            raise ValueError("a path needs origins for all of its steps or for none")


@dataclass(frozen=True, eq=False)
class PathSet:
    """Paths as rows: `nodes` has one column more than `steps`, and both end in `PAD`.

    Steps are coded as in `model.steps`. Searches return rows in canonical order (see `ordered`).
    """

    terms: Terms
    nodes: Ints
    steps: Ints
    origins: Mapping[Edge, tuple[Origin, ...]] = field(default_factory=dict, repr=False)

    @classmethod
    def of(cls, paths: Sequence[Path]) -> "PathSet":
        """From paths as text, in the order given."""
        terms, number = Terms.numbering(
            iri for path in paths for step in path.steps for iri in step[:3]
        )
        longest = max(map(len, paths), default=1)
        nodes = np.full((len(paths), longest + 1), PAD, dtype=np.int32)
        steps = np.full((len(paths), longest), PAD, dtype=np.int32)
        origins: dict[Edge, tuple[Origin, ...]] = {}
        for row, path in enumerate(paths):
            nodes[row, : len(path) + 1] = [number[node] for node in path.nodes]
            steps[row, : len(path)] = [step_of(number[s.predicate], s.inverse) for s in path.steps]
            origins.update(zip((step.edge for step in path.steps), path.origins, strict=False))
        return cls(terms, nodes, steps, origins)

    @classmethod
    def joined(cls, parts: Sequence["PathSet"]) -> "PathSet":
        """The rows of all parts, one after another, over a table of just the IRIs they use."""
        texts = [part.terms.iris(part.used_terms) for part in parts]
        terms, number = Terms.numbering(iri for text in texts for iri in text)
        longest = max((part.steps.shape[1] for part in parts), default=1)
        nodes = np.full((sum(map(len, parts)), longest + 1), PAD, dtype=np.int32)
        steps = np.full((len(nodes), longest), PAD, dtype=np.int32)
        row = 0
        for part, text in zip(parts, texts, strict=True):
            renumber = np.full(len(part.terms) + 1, PAD, dtype=np.int32)
            renumber[part.used_terms] = [number[iri] for iri in text]
            rows, width = slice(row, row + len(part)), part.steps.shape[1]
            nodes[rows, : width + 1] = renumber[part.nodes]
            # PAD reads as a backward step of predicate PAD, and so stays PAD.
            predicates = renumber[predicate_of(part.steps)]
            steps[rows, :width] = step_of(predicates, is_backward(part.steps))
            row += len(part)
        origins = {edge: where for part in parts for edge, where in part.origins.items()}
        return cls(terms, nodes, steps, origins)

    def __len__(self) -> int:
        return len(self.nodes)

    def __iter__(self) -> Iterator[Path]:
        starts = range(0, len(self), _ROWS_AT_ONCE)
        return chain.from_iterable(
            self.take(slice(start, start + _ROWS_AT_ONCE))._as_text() for start in starts
        )

    def __getitem__(self, row: int) -> Path:
        return self.take(np.array([row]))._as_text()[0]

    def take(self, rows: Ints | Mask | slice) -> "PathSet":
        return replace(self, nodes=self.nodes[rows], steps=self.steps[rows])

    def ordered(self) -> "PathSet":
        """Distinct paths in canonical order: shortest first, then hop by hop by entity and step."""
        hops = np.stack([self.nodes[:, 1:], self.steps], axis=2)
        hops = hops.reshape(len(self), 2 * self.steps.shape[1])
        first, _ = group_rows(np.column_stack([self.lengths, self.nodes[:, 0], hops]))
        return self.take(first)

    @cached_property
    def lengths(self) -> Ints:
        lengths: Ints = np.count_nonzero(self.steps != PAD, axis=1)
        return lengths

    @cached_property
    def inner(self) -> Ints:
        """The entities between the two ends of each path, padded."""
        return np.where(self.steps[:, 1:] != PAD, self.nodes[:, 1:-1], PAD)

    @cached_property
    def entities(self) -> Ints:
        return distinct(self.nodes[self.nodes != PAD])

    @cached_property
    def predicates(self) -> Ints:
        return distinct(predicate_of(self.steps[self.steps != PAD]))

    @cached_property
    def used_terms(self) -> Ints:
        return distinct(np.concatenate([self.entities, self.predicates]))

    @cached_property
    def edge_index(self) -> tuple[Ints, Ints]:
        """(distinct edges as sorted rows of s, p, o; the edge of each step, padded)."""
        real = self.steps != PAD
        steps, starts, ends = self.steps[real], self.nodes[:, :-1][real], self.nodes[:, 1:][real]
        table = np.stack(as_triples(starts, steps, ends)).T
        first, group = group_rows(table)
        edge_of = np.full(self.steps.shape, PAD, dtype=np.int32)
        edge_of[real] = group
        return table[first], edge_of

    def distinct_edges(self) -> list[Edge]:
        """The rows of `edge_index` as text."""
        table, _ = self.edge_index
        return edges_as_text(self.terms, *table.T)

    def as_stored(self, edges: Iterable[Edge]) -> list[Edge]:
        """These edges under the IRIs that their own graphs use."""
        return list(self.stored_forms(edges))

    def stored_forms(self, edges: Iterable[Edge]) -> dict[Edge, Edge]:
        """Each of `as_stored`, and the one of these edges that it is."""
        held = ((e, [origin.stored for origin in self.origins.get(e, ())] or [e]) for e in edges)
        return {stored: edge for edge, forms in held for stored in forms}

    @collector_paused()
    def _as_text(self) -> list[Path]:
        """Each distinct step is made once, and no Python code runs for each path."""
        real = self.steps != PAD
        hops = np.stack([self.nodes[:, :-1][real], self.steps[real], self.nodes[:, 1:][real]]).T
        first, step_of_hop = group_rows(hops)
        made = np.empty(self.steps.shape, dtype=object)
        made[real] = self._steps(hops[first])[step_of_hop]
        rows: list[tuple[Step, ...]] = []
        cuts = [*np.flatnonzero(run_starts(self.lengths)).tolist(), len(self)]
        for start, stop in pairwise(cuts):
            rows += zip(*made[start:stop, : self.lengths[start]].T.tolist(), strict=True)
        if not self.origins:
            return _plain_paths(rows)
        return [Path(row, tuple(self.origins.get(s.edge, ()) for s in row)) for row in rows]

    def _steps(self, hops: Ints) -> NDArray[np.object_]:
        """A `Step` for each row of start, step code and end."""
        starts, codes, ends = hops.T
        terms = np.stack([starts, predicate_of(codes), ends])
        used = distinct(terms)
        iris = np.array(self.terms.iris(used), dtype=object)[used.searchsorted(terms)]
        fields = zip(*iris.tolist(), is_backward(codes).tolist(), strict=True)
        return np.fromiter(map(partial(tuple.__new__, Step), fields), object, len(hops))


def _plain_paths(rows: list[tuple[Step, ...]]) -> list[Path]:
    """As `map(Path, rows)`, whose `__init__` would take most of the time of a long listing."""
    paths = list(map(object.__new__, repeat(Path, len(rows))))
    for slot, values in (("steps", rows), ("origins", repeat(()))):
        deque(map(vars(Path)[slot].__set__, paths, values), maxlen=0)
    return paths


@dataclass(frozen=True, kw_only=True)
class Paths(Answer):
    """Every path between two entities, shortest first. Count, index or iterate to get each `Path`.

    Attributes:
        entities: The two ends.
        k: The most edges on a path.
        matrix: The paths as integers. A `Path` is made only when it is asked for.

    Example:
        >>> paths = graph.paths("Fritz Lang", "Thea von Harbou", k=2)
        >>> sorted({len(path) for path in paths})
        [1, 2]
    """

    kind: ClassVar[str] = "paths"

    entities: tuple[str, ...]
    k: int
    matrix: PathSet = field(repr=False)

    def __len__(self) -> int:
        return len(self.matrix)

    def __iter__(self) -> Iterator[Path]:
        return iter(self.matrix)

    def __getitem__(self, row: int) -> Path:
        return self.matrix[row]
