"""The answer to "how are these related?"."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar

import msgspec
import numpy as np

from recap.errors import UsageError
from recap.explanation.bounds import Stop, stop_of
from recap.explanation.evidence import Evidence
from recap.explanation.filters import in_group, passing
from recap.explanation.reasons import reason_in_best, reason_in_paper
from recap.explanation.refining import Reader, refined
from recap.explanation.selection import Basis, Selection
from recap.explanation.strategies import choose
from recap.explanation.summary import Summary, summary_of
from recap.explanation.view import View
from recap.model.adjacency import edges_as_text
from recap.model.answer import Answer
from recap.model.arrays import Ints, distinct
from recap.model.facts import Edge, Role
from recap.model.paths import PAD, Path
from recap.model.schema_patterns import SchemaPattern
from recap.model.steps import role_of
from recap.remedies import Remedy
from recap.score.answer import Score
from recap.wording.paths import Teller
from recap.wording.words import BETWEEN_HOPS, Words

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True, slots=True, kw_only=True)
class RankedPath(Path):
    """A path of an explanation.

    Attributes:
        score: Under "best" from 0 to 1, where a direct link has 1. Else its informativeness.
        sentence: What it says.
        reason: Why it was chosen.
        links: The facts shown for each hop: its own edge, then under "best" those parallel to it.
    """

    score: float
    sentence: str
    reason: str
    links: tuple[tuple[Edge, ...], ...]


class Pattern(msgspec.Struct, frozen=True, gc=False):
    """Paths with their entities left out.

    Attributes:
        roles: The predicates and their directions.
        count: How many of the found paths have it.
        score: Its informativeness: the rarer, the higher.
        text: The pattern in words.
    """

    roles: tuple[Role, ...]
    count: int
    score: float
    text: str


@dataclass(frozen=True, kw_only=True)
class Explanation(Answer):
    """The chosen paths, best first, and their merge. Objects are made when first asked for.

    The merge is an explanation as in Pirrò's Definition 4. Under "all" it is the minimal one of
    Definition 6, the merge of all simple paths, up to length `k`.

    Attributes:
        evidence: Everything that was found, from which `refine` chooses.
        view: The strategy and the filters.
        passing: The rows of the evidence that the filters let through.
        selection: The rows that the strategy chose, and their scores.
        cheapest_route: When there is no path within `k`: a longer connection, if one was found.
        algorithm: Under "e4s" the found paths are not all there are, so finding none proves
            nothing.
        seeds: The predicates that guided "e4s".
        schema_patterns: The patterns that "e4s" tried, each `verified` or not.
        relatedness: How related the two entities are in the whole graph, if that was scored.
            Filters do not change it.
        basis: The paths that scores count over, if filters hide some of those found.
        reader: Gets from the graph what `refine` lacks. Saved work has none.

    Example:
        >>> answer = graph.explain("Fritz Lang", "Thea von Harbou", top=3)
        >>> answer.found > answer.chosen == 3, answer.paths[0].score
        (True, 1.0)
    """

    kind: ClassVar[str] = "explain"

    evidence: Evidence = field(repr=False)
    view: View
    passing: Ints = field(repr=False, compare=False)
    selection: Selection = field(repr=False, compare=False)
    cheapest_route: Path | None = None
    algorithm: str = "e4d"
    seeds: tuple[str, ...] = ()
    schema_patterns: tuple[SchemaPattern, ...] = field(default=(), repr=False)
    relatedness: Score | None = field(default=None, repr=False)
    basis: Basis | None = field(default=None, repr=False, compare=False)
    reader: Reader | None = field(default=None, repr=False, compare=False)

    @classmethod
    def of(
        cls, evidence: Evidence, view: View, route: Path | None = None, basis: Basis | None = None
    ) -> "Explanation":
        """An explanation of paths that are at hand, without labels.

        Args:
            evidence: What was found.
            view: What to choose from it.
            route: Its `cheapest_route`.
            basis: Its `basis`. By default scores count over all that was found.

        Example:
            >>> answer = graph.explain("Fritz Lang", "Thea von Harbou")
            >>> recap.Explanation.of(answer.evidence, answer.view).edges == answer.edges
            True
        """
        rows = in_group(evidence, view.group, basis.rows if basis else passing(evidence, view))
        return cls(
            evidence=evidence,
            view=view,
            passing=rows,
            selection=choose(basis or Basis.whole(evidence), view, rows),
            basis=basis,
            cheapest_route=route,
            glossary=evidence.glossary,
            ledger=evidence.ledger,
        )

    def refine(self, **changes: Any) -> "Explanation":
        """Another explanation from the same found paths, with no new search.

        It has the paths and scores that asking with `k`, `ignore`, `avoid` or `max_degree` gives.
        `found` and `summary` still count all that was found. Degrees, types and names that are
        missing are read from the graph. After `details=True` an endpoint is asked nothing, so
        there, as in saved work, degrees still count the links of hidden predicates.

        Args:
            **changes: `strategy`, `top`, `diversity` and `max_degree`, as in `Graph.explain`.
                `max_length` hides longer paths, and `group` keeps only those of that group of the
                `summary`, counted from 0. `hidden_predicates`, `hidden_entities` and `hidden_types`
                take names, prefixed names or IRIs, and `hidden_graphs` the names of graphs. A path
                must use one of the `required_predicates`, if there are any. Paths like those whose
                `steps` are in `liked` move up, and in `disliked` down. `concurrent=True` gives what
                asking with it would.

        Raises:
            UsageError: A name is unknown, the change takes a new search, or it needs what was not
                read and the graph is out of reach. After a quick search, also if the change might
                choose a path that was left unread.

        Example:
            >>> answer = graph.explain("Fritz Lang", "Thea von Harbou")
            >>> {len(path) for path in answer.refine(max_length=1).paths}
            {1}
        """
        evidence, scope, relatedness = self.evidence, self.scope, self.relatedness
        if changes.get("concurrent") and not scope.concurrent:
            evidence, scope = evidence.concurrent(), replace(scope, concurrent=True)
            relatedness = None
        for name, asked in vars(scope).items():
            if (changes.pop(name, asked) or None) != (asked or None):
                raise UsageError(f"Other facts count when `{name}` changes. Ask the graph again.")
        if evidence is not self.evidence:
            changes.setdefault("group", None)  # The summary has other groups now.
        answer = replace(self, evidence=evidence, scope=scope, relatedness=relatedness)
        answer = refined(answer, changes)
        only_fewer = replace(self.view, top=answer.view.top, group=answer.view.group) == answer.view
        only_fewer &= answer.view.top <= self.view.top and evidence is self.evidence
        if answer.stopped is Stop.BUDGET and not only_fewer:
            raise UsageError(
                "The quick search left paths unread that might be chosen after this change.",
                Remedy("ask again with {}", "quick", False),
            )
        return answer

    @property
    def entities(self) -> tuple[str, ...]:
        """Those that were asked about."""
        return self.evidence.entities

    @property
    def found(self) -> int:
        """The number of paths found, before filters and strategy."""
        return len(self.evidence.paths)

    @property
    def found_is_lower_bound(self) -> bool:
        """Whether there may be more paths: the search was quick, guided by the schema, or cut."""
        return bool(self.stopped) or self.algorithm != "e4d" or not self.complete

    @property
    def stopped(self) -> Stop | None:
        """Why a quick search left paths unread, if it did.

        "settled" if none of them could be chosen in place of one of `paths`, else "budget".
        """
        return stop_of(self.evidence, self.view, self.selection)

    @property
    def chosen(self) -> int:
        """`len(paths)`, without making them."""
        return len(self.selection.rows)

    @cached_property
    def paths(self) -> list[RankedPath]:
        """The chosen paths, best first."""
        return list(self.ranked())

    @property
    def sentences(self) -> list[str]:
        """One for each of `paths`."""
        return [path.sentence for path in self.paths]

    @cached_property
    def summary(self) -> Summary:
        """All found paths as a few patterns, whatever the filters and the strategy."""
        return summary_of(self.evidence, Words.of(self), self.complete and self.algorithm == "e4d")

    def ranked(self, start: int = 0, stop: int | None = None) -> Iterator[RankedPath]:
        """A stretch of `paths`, made one at a time.

        Args:
            start: The place of the first, counted from 0.
            stop: The place after the last. By default the end.

        Example:
            >>> answer = graph.explain("Fritz Lang", "Thea von Harbou")
            >>> list(answer.ranked(1, 3)) == answer.paths[1:3]
            True
        """
        ranks, tell = range(self.chosen)[start:stop], self._teller.sentence
        paths = self.evidence.paths.take(self.selection.rows[start:stop])
        if self.ledger.qualified:
            folded = self.selection.novelty is not None
            self.ledger.read(self._facts if folded else paths.distinct_edges())
        for rank, path in zip(ranks, paths, strict=True):
            links = tuple(self._link(step.edge) for step in path.steps)
            yield RankedPath(
                path.steps,
                path.origins,
                score=float(self.selection.scores[rank]),
                sentence=tell(links),
                reason=self._reason(rank, path),
                links=links,
            )

    @cached_property
    def patterns(self) -> list[Pattern]:
        """Those of the chosen paths, most informative first."""
        evidence, places = self._scored
        table = evidence.patterns
        used, scores = distinct(table.of_path[places]), table.informativeness
        used = used[np.argsort(-scores[used], kind="stable")]
        steps = evidence.paths.steps[table.first_path[used]]
        codes = distinct(steps[steps != PAD]).tolist()
        role = {code: role_of(code, self.evidence.iris) for code in codes}
        words = {code: Words.of(self).pattern([role[code]]) for code in codes}
        lengths = evidence.paths.lengths[table.first_path[used]].tolist()
        rows = (row[:length] for row, length in zip(steps.tolist(), lengths, strict=True))
        figures = (table.counts[used].tolist(), scores[used].round(12).tolist())
        return [
            Pattern(
                tuple(map(role.__getitem__, row)),
                count,
                score,
                BETWEEN_HOPS.join(map(words.__getitem__, row)),
            )
            for row, count, score in zip(rows, *figures, strict=True)
        ]

    @cached_property
    def edges(self) -> list[Edge]:
        """Every fact of the merged graph. `list` merges nothing, so it has none."""
        return [] if self.view.strategy == "list" else self._facts

    @cached_property
    def nodes(self) -> list[str]:
        """The entities of the merged graph, those asked about first."""
        inner = sorted({entity for edge in self.edges for entity in edge[::2]})
        return list(dict.fromkeys([*self.entities, *inner]))

    @cached_property
    def graph(self) -> "nx.Graph[str]":
        """The merge, with `label` on each node and the parallel `facts` on each link."""
        import networkx as nx

        merged: nx.Graph[str] = nx.Graph()
        merged.add_nodes_from((node, {"label": self.label(node)}) for node in self.nodes)
        links = self._parallel.values() if self.edges else ()
        merged.add_edges_from((*facts[0][::2], {"facts": list(facts)}) for facts in links)
        return merged

    @cached_property
    def unconnected(self) -> tuple[str, ...]:
        """Of three or more entities, those that no chosen path reaches."""
        if len(self.entities) == 2:
            return ()
        reached = self.evidence.paths.take(self.selection.rows).entities
        names = {self.evidence.iris[entity] for entity in reached}
        return tuple(entity for entity in self.entities if entity not in names)

    @cached_property
    def shown_terms(self) -> list[str]:
        """Every IRI that needs a name for this to be shown."""
        used = distinct(self.evidence.paths.edge_index[0][self._fact_rows])
        return [*self.entities, *(self.evidence.iris[term] for term in used)]

    @property
    def shown_edges(self) -> list[Edge]:
        """As `edges`, but under `list` too."""
        return self._facts

    @cached_property
    def _scored(self) -> tuple[Evidence, Ints]:
        """The evidence that the scores come from, and the chosen paths' rows in it."""
        rows = self.selection.rows
        return (
            (self.basis.evidence, self.basis.places(rows)) if self.basis else (self.evidence, rows)
        )

    @cached_property
    def _teller(self) -> Teller:
        return Teller(Words.of(self))

    @cached_property
    def _fact_rows(self) -> Ints:
        evidence = self.evidence
        edges, edge_of = evidence.paths.edge_index
        used = edge_of[self.selection.rows]
        own = distinct(used[used != PAD])
        if self.selection.novelty is None:
            return own
        links = evidence.link_keys(edges[:, 0], edges[:, 2])
        visible = np.zeros(len(edges) + 1, dtype=np.bool_)
        visible[edge_of[self.passing]] = True
        return np.flatnonzero(visible[:-1] & np.isin(links, links[own]))

    @cached_property
    def _facts(self) -> list[Edge]:
        table = self.evidence.paths.edge_index[0][self._fact_rows]
        return edges_as_text(self.evidence.paths.terms, *table.T)

    @cached_property
    def _parallel(self) -> dict[frozenset[str], list[Edge]]:
        facts: dict[frozenset[str], list[Edge]] = {}
        for edge in self._facts:
            facts.setdefault(frozenset(edge[::2]), []).append(edge)
        return facts

    def _link(self, edge: Edge) -> tuple[Edge, ...]:
        if self.selection.novelty is None:
            return (edge,)
        return (edge, *(fact for fact in self._parallel[frozenset(edge[::2])] if fact != edge))

    def _reason(self, rank: int, path: Path) -> str:
        evidence, places = self._scored
        if self.selection.novelty is not None:
            text = reason_in_best(path, self.selection.novelty[rank], evidence.degrees, self.label)
        else:
            table = evidence.patterns
            pattern = table.of_path[places[rank]]
            text = reason_in_paper(
                self.view.strategy,
                float(self.selection.scores[rank]),
                int(table.counts[pattern]),
                float(table.informativeness[pattern]),
            )
        together = self.evidence.together
        if together is not None and together[self.selection.rows[rank]] > 0:
            text += " Its dates overlap."
        steered = self.view.liked or self.view.disliked
        return text + " Ranked with your feedback." if steered else text
