"""The answer to "which of these lead to which of those?"."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import ClassVar, NamedTuple

import numpy as np

from recap.explanation.explanation import RankedPath
from recap.explanation.reasons import reason_in_best
from recap.model.answer import Answer
from recap.model.arrays import Floats, Ints, distinct, pair_keys, run_starts
from recap.model.facts import Edge
from recap.model.name_lists import ListedName
from recap.model.paths import PAD, Path, PathSet
from recap.model.text import listed
from recap.wording.paths import Teller
from recap.wording.words import Words

_HITS_AT_ONCE = 1_000
_MOST_INTERMEDIARIES = 20


@dataclass(frozen=True, slots=True)
class Hit:
    """An entity that was screened, and one of the other side that it leads to.

    Attributes:
        entities: The two. They are the same for an entity that is on both sides.
        score: That of its best path, from 0 to 1, where a direct link has 1.
        sentences: One for each path; or the one that says that it is on both sides.
        paths: The best few, each through other entities than the rest.

    Example:
        >>> hit = graph.screen(["Fritz Lang"], ["Thea von Harbou"])[0]
        >>> hit.score, "married" in hit.sentences[0]
        (1.0, True)
    """

    entities: tuple[str, str]
    score: float
    sentences: tuple[str, ...]
    paths: tuple[RankedPath, ...]


class Intermediary(NamedTuple):
    """An entity on the paths of so many `hits`, and how many `neighbours` it has in all."""

    entity: str
    hits: int
    neighbours: int


@dataclass(frozen=True, kw_only=True)
class Screening(Answer):
    """The hits, strongest first. Count, index or iterate to get each `Hit`.

    It is partial if a name could not be searched, or the search was cut. Only the names in `clear`
    have no hit.

    Attributes:
        names, against: The two lists. Each name has its `text`, `file`, `row`, `status`, `entity`,
            `candidates` and `remark`.
        types: The classes that stand for the second list, or add to it.
        k, top: As they were asked for.
        finished: Whether the search of the names that were found is whole.
        both: The entities that are on both sides. They are the first hits.
        matrix: The paths of the other hits, as integers.
        scores: One for each row of `matrix`.
        edges: Every fact on their links.
        degrees: Of the entities that they pass.

    Example:
        >>> answer = graph.screen(["Fritz Lang", "Nobody At All"], ["Thea von Harbou"])
        >>> len(answer), answer.complete, [name.text for name in answer.unsearched]
        (1, False, ['Nobody At All'])
    """

    kind: ClassVar[str] = "screen"

    names: tuple[ListedName, ...] = field(repr=False)
    against: tuple[ListedName, ...] = field(repr=False)
    types: tuple[str, ...] = ()
    k: int
    top: int
    finished: bool
    both: tuple[str, ...] = field(repr=False)
    matrix: PathSet = field(repr=False, compare=False)
    scores: Floats = field(repr=False, compare=False)
    edges: tuple[Edge, ...] = field(repr=False)
    degrees: dict[str, int] = field(repr=False)

    def __len__(self) -> int:
        return len(self.both) + len(self._first_rows) - 1

    def __iter__(self) -> Iterator[Hit]:
        for start in range(0, len(self), _HITS_AT_ONCE):
            yield from self._stretch(start, min(len(self), start + _HITS_AT_ONCE))

    def __getitem__(self, place: int) -> Hit:
        place = range(len(self))[place]
        return next(self._stretch(place, place + 1))

    @cached_property
    def hits(self) -> list[Hit]:
        """All of them at once."""
        return list(self)

    @cached_property
    def pairs(self) -> list[tuple[str, str]]:
        """The `entities` of each hit, which is much quicker than making the hits."""
        rows = self._first_rows[:-1]
        ends = (self.matrix.nodes[rows, 0].tolist(), self._last_nodes[rows].tolist())
        iris = self.matrix.terms.iris(np.arange(len(self.matrix.terms)))
        others = ((iris[one], iris[other]) for one, other in zip(*ends, strict=True))
        return [*((entity, entity) for entity in self.both), *others]

    @cached_property
    def lengths(self) -> list[int]:
        """The links on the best path of each hit; 0 for an entity on both sides."""
        return [0] * len(self.both) + list(self.matrix.lengths[self._first_rows[:-1]].tolist())

    @cached_property
    def first_stops(self) -> list[str]:
        """The first entity that the best path of each hit passes; "" if it passes none."""
        iris = [*self.matrix.terms.iris(np.arange(len(self.matrix.terms))), ""]
        rows = self._first_rows[:-1]
        stops = np.where(self.matrix.lengths[rows] > 1, self.matrix.nodes[rows, 1], PAD)
        return [""] * len(self.both) + [iris[stop] for stop in stops.tolist()]

    @cached_property
    def hit_counts(self) -> dict[str, int]:
        """How many hits each screened entity has, if it has any."""
        return Counter(entity for entity, _ in self.pairs)

    @property
    def unsearched(self) -> tuple[ListedName, ...]:
        """The names of either list that stand for no one entity."""
        return tuple(name for name in (*self.names, *self.against) if not name.entity)

    @property
    def clear(self) -> tuple[ListedName, ...]:
        """The screened names that lead to none of those found on the other side.

        It is empty unless the search is `finished`.
        """
        found = (name for name in self.names if name.entity and self.finished)
        return tuple(name for name in found if name.entity not in self.hit_counts)

    @cached_property
    def intermediaries(self) -> list[Intermediary]:
        """Up to 20 entities that are on the `paths` of the most hits, and of two at least."""
        inner = self.matrix.inner
        rows, columns = np.nonzero(inner != PAD)
        passes = distinct(pair_keys(inner[rows, columns], self._hit_of_row[rows]))
        counts = np.bincount(passes >> 32)
        most = np.argsort(-counts, kind="stable")[:_MOST_INTERMEDIARIES]
        found = zip(self.matrix.terms.iris(most), counts[most].tolist(), strict=True)
        return [Intermediary(iri, n, self.degrees.get(iri, 0)) for iri, n in found if n > 1]

    def passing(self, entity: str) -> list[int]:
        """The places of the hits that have a path through an entity.

        Args:
            entity: Its IRI, such as that of one of the `intermediaries`.

        Example:
            >>> answer = graph.screen(["Fritz Lang"], type="Person", k=2)
            >>> busiest = answer.intermediaries[0]
            >>> len(answer.passing(busiest.entity)) == busiest.hits
            True
        """
        rows = np.isin(self.matrix.inner, self.matrix.terms.numbers([entity])).any(axis=1)
        return list((distinct(self._hit_of_row[rows]) + len(self.both)).tolist())

    @cached_property
    def _last_nodes(self) -> Ints:
        return self.matrix.nodes[np.arange(len(self.matrix)), self.matrix.lengths]

    @cached_property
    def _starts_a_hit(self) -> Ints:
        return run_starts(pair_keys(self.matrix.nodes[:, 0], self._last_nodes)).astype(np.int64)

    @cached_property
    def _hit_of_row(self) -> Ints:
        return np.cumsum(self._starts_a_hit) - 1

    @cached_property
    def _first_rows(self) -> Ints:
        """And the end of the last."""
        return np.append(np.flatnonzero(self._starts_a_hit), len(self.matrix))

    @cached_property
    def _parallel(self) -> dict[frozenset[str], list[Edge]]:
        facts: dict[frozenset[str], list[Edge]] = {}
        for edge in self.edges:
            facts.setdefault(frozenset(edge[::2]), []).append(edge)
        return facts

    @cached_property
    def _teller(self) -> Teller:
        return Teller(Words.of(self))

    def _stretch(self, start: int, stop: int) -> Iterator[Hit]:
        yield from map(self._on_both_sides, self.both[start:stop])
        start, stop = (max(0, place - len(self.both)) for place in (start, stop))
        firsts = self._first_rows[start : stop + 1].tolist()
        rows = slice(firsts[0], firsts[-1])
        paths = list(self.matrix.take(rows))
        links = [tuple(self._link(step.edge) for step in path.steps) for path in paths]
        if self.ledger.qualified:
            self.ledger.read(edge for own in links for link in own for edge in link)
        ranked = list(map(self._ranked, paths, links, self.scores[rows].tolist()))
        for first, end in pairwise(firsts):
            own = tuple(ranked[first - firsts[0] : end - firsts[0]])
            ends = own[0].steps[0].start, own[0].steps[-1].end
            yield Hit(ends, own[0].score, tuple(path.sentence for path in own), own)

    def _link(self, edge: Edge) -> tuple[Edge, ...]:
        parallel = self._parallel.get(frozenset(edge[::2]), ())
        return (edge, *(fact for fact in parallel if fact != edge))

    def _ranked(self, path: Path, links: tuple[tuple[Edge, ...], ...], score: float) -> RankedPath:
        return RankedPath(
            path.steps,
            path.origins,
            score=score,
            sentence=self._teller.sentence(links),
            reason=reason_in_best(path, None, self.degrees, self.label),
            links=links,
        )

    def _on_both_sides(self, entity: str) -> Hit:
        told = f"{self.label(entity)} is on both lists."
        if entity not in self._watched:
            kinds = listed(list(dict.fromkeys(f"“{self.label(t)}”" for t in self.types)), "or")
            told = f"{self.label(entity)} has the type {kinds}."
        return Hit((entity, entity), 1.0, (told,), ())

    @cached_property
    def _watched(self) -> set[str]:
        return {name.entity for name in self.against}
