"""The answer to "which other pairs are related like these?"."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import ClassVar

from recap.model.answer import Answer
from recap.model.facts import Edge
from recap.similar.matcher import Ranking
from recap.similar.pattern import Bindings, Conditions, Pair, QueryPattern, bound, links_of
from recap.wording.paths import Teller
from recap.wording.words import Words


@dataclass(frozen=True)
class Suggestion:
    """A pair that is related like the example.

    Attributes:
        entities: The two, in the order of the example.
        score: The mean of their ranks; see `Similar.ranking`.
        bindings: The entity for each variable.
        matches: The pattern's conditions, dropped ones too, that hold under `bindings`.
        turned: Those of them whose edge has no direction, and is stored the other way round.
    """

    entities: Pair
    score: float
    bindings: Bindings = field(default_factory=dict)
    matches: Conditions = ()
    turned: Conditions = ()

    @property
    def edges(self) -> list[Edge]:
        """The facts that make it match."""
        stored = (Edge(*c[::-1]) if c in self.turned else c for c in self.matches)
        return list(dict.fromkeys(bound(condition, self.bindings) for condition in stored))


@dataclass(frozen=True, kw_only=True)
class Similar(Answer):
    """Pairs that are related like an example.

    Attributes:
        entities: The example. A query of the user's own may have none.
        k: The most edges on a path of the example.
        pattern: The example's facts with variables for entities, and which were dropped.
        query: The SPARQL that selects `?source ?target`. Empty when the example has no path.
        edited: Whether the query is the user's, and `pattern` only describes the example.
        pairs: Answers of `query` other than the example, best first.
        ranking: "pagerank" if that was computed, "published" if the endpoint gave it, and
            "estimate" for the number of entities that link to each.
        liked, disliked: The pairs that steered the ranking.

    Example:
        >>> answer = graph.similar("Fritz Lang", "Thea von Harbou", k=1, top=2)
        >>> len(answer.pairs), "?source" in answer.query
        (2, True)
    """

    kind: ClassVar[str] = "similar"

    entities: tuple[str, ...]
    k: int | None = None
    pattern: QueryPattern = field(default_factory=QueryPattern)
    query: str = ""
    edited: bool = False
    pairs: tuple[Suggestion, ...] = ()
    ranking: Ranking = "pagerank"
    liked: tuple[Pair, ...] = ()
    disliked: tuple[Pair, ...] = ()

    def sentences(self, pair: Suggestion) -> list[str]:
        """What a pair matches, one sentence for each path.

        Args:
            pair: One of `pairs`.

        Example:
            >>> answer = graph.similar("Fritz Lang", "Thea von Harbou", k=1)
            >>> pair = answer.pairs[0]
            >>> answer.label(pair.entities[0]) in answer.sentences(pair)[0]
            True
        """
        paths = (links_of(chain, pair.matches) for chain in self.pattern.chains)
        told = (
            self._teller.sentence([bound(c, pair.bindings) for c in link] for link in links)
            for links in paths
            if all(links)
        )
        return list(dict.fromkeys(told))

    def dropped_sentences(self) -> list[str]:
        """What was dropped to find enough pairs, told of the example: whole paths, then facts.

        Example:
            >>> graph.similar("Fritz Lang", "Thea von Harbou", at_least=0).dropped_sentences()
            []
        """
        pattern = self.pattern
        parts, rest = [], list(pattern.dropped)
        for chain in pattern.chains:
            if not all(links_of(chain, pattern.kept)):
                parts.append(links := links_of(chain, pattern.conditions))
                rest = [c for c in rest if not any(c in link for link in links)]
        told = [
            self._teller.sentence([bound(c, pattern.example) for c in link] for link in links)
            for links in parts
        ]
        same_fact = Words.of(self).same_fact
        kept = set(map(same_fact, pattern.kept))
        told += [
            self._teller.sentence([[bound(condition, pattern.example)]])
            for condition in rest
            if same_fact(condition) not in kept
        ]
        return list(dict.fromkeys(told))

    @cached_property
    def _teller(self) -> Teller:
        return Teller(Words.of(self))

    @property
    def edges(self) -> set[Edge]:
        """Those of the example's pattern, and those by which the pairs match it."""
        pattern = self.pattern
        own = {bound(condition, pattern.example) for condition in pattern.conditions}
        return own.union(*(pair.edges for pair in self.pairs))

    @property
    def terms(self) -> set[str]:
        """Every IRI that needs a name for this to be shown."""
        pattern = self.pattern
        return {
            *self.entities,
            *(iri for pair in (*self.liked, *self.disliked) for iri in pair),
            *pattern.example.values(),
            *(condition.predicate for condition in pattern.conditions),
            *(typing.object for typing in pattern.types),
            *(iri for pair in self.pairs for iri in (*pair.entities, *pair.bindings.values())),
        }
