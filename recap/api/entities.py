"""Questions about single entities."""

import math
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import Unpack

from recap.api.session import Options, Session, as_list, given
from recap.describe.counts import neighbour_counts
from recap.describe.expanding import expansion
from recap.describe.groups import fact_groups
from recap.errors import RecapError, UsageError
from recap.model.entities import FactGroup, Match, Matches, NeighbourCounts, Neighbourhood
from recap.model.facts import Edge
from recap.model.text import counted
from recap.run import Run
from recap.sources.base import Source
from recap.sources.ledgers import ledger_of
from recap.sources.names.resolver import search
from recap.wording.kinds import main_types
from recap.wording.reading import read_glossary


class EntityQuestions(Session):
    def search(self, text: str, *, top: int = 10, **options: Unpack[Options]) -> Matches:
        """Entities whose name is, starts with or resembles `text`, likeliest first.

        Args:
            text: A name, or part of one.
            top: The most matches to give.
            **options: Those that every question takes; see `Graph`.

        Example:
            >>> graph.search("fritz la", top=3).matches[0].label
            'Fritz Lang'
        """
        if top < 1 or not text.strip():
            raise UsageError("Give some text to search for, and a top of at least 1.")
        run = self._start(options)
        matches = self._matches(search(self._source, text, top, run), run)
        labels = {match.entity: match.label for match in matches}
        return self._finish(Matches(text=text, matches=matches, labels=labels), run)

    def index(self, *, fresh: bool = False, **options: Unpack[Options]) -> int:
        """Copy an endpoint's names into the cache, so that `search` needs no text index there.

        It takes minutes on a large graph, and has no time budget unless you give one. If it is
        stopped, the next call goes on from there. Gives the number of names: 0 for files, which
        are indexed when they are opened.

        Args:
            fresh: Start again, as after the graph has changed.
            **options: Those that every question takes; see `Graph`.

        Raises:
            EndpointError, StoppedError: Not all names could be read.

        Example:
            >>> graph.index()
            0
        """
        run = self._start({**options, "timeout": given(options.get("timeout"), math.inf)})
        names = self._source.index_names(run, fresh=fresh)
        try:
            run.require_complete()
        except RecapError as error:
            kept = (
                f"The index has {counted(names, 'name')} so far, and goes on from there next time."
            )
            raise type(error)(*error.parts, kept if names else "") from None
        return names

    def resolve(self, name: str, **options: Unpack[Options]) -> str:
        """The IRI of the one entity that a name stands for.

        Args:
            name: An IRI, a prefixed name or a label.
            **options: Those that every question takes; see `Graph`.

        Raises:
            UnknownEntityError: It fits none. `candidates` has the nearest.
            AmbiguousEntityError: It fits several, which are the `candidates`.

        Example:
            >>> graph.resolve("Fritz Lang") == graph.resolve("demo:Fritz_Lang")
            True
        """
        return self._resolve([name], options, self._start(options))[0]

    def describe(
        self, name: str, *, edges: int = 0, facts: bool = False, **options: Unpack[Options]
    ) -> Neighbourhood:
        """An entity's name, type, description and degree.

        Args:
            name: The entity.
            edges: The most edges to give as well. Which ones is up to the source.
            facts: Also give all its links and attributes, as `groups` by predicate. Each has its
                count, and up to 500 values from a file or 30 from an endpoint.
            **options: Those that every question takes; see `Graph`.

        Example:
            >>> lang = graph.describe("demo:Fritz_Lang", edges=2, facts=True)
            >>> lang.about.label, len(lang.edges)
            ('Fritz Lang', 2)
            >>> "director" in [lang.label(group.predicate) for group in lang.groups]
            True
        """
        source, (entity,), run = self._begin([name], options)
        around = sorted(source.edges([entity], run, edges)) if edges else []
        groups = fact_groups(source, entity, run) if facts else ()
        return self._neighbourhood(source, entity, around, run, groups)

    def expand(
        self,
        name: str,
        shown: Iterable[str] = (),
        *,
        top: int = 8,
        predicates: Sequence[str] = (),
        types: Sequence[str] = (),
        **options: Unpack[Options],
    ) -> Neighbourhood:
        """What to add to a picture around one entity: a few new neighbours, and all their links.

        The answer's `added` are the new neighbours, one of each predicate first. Its `edges` are
        all that join the entity or one of those to anything in the picture, old or new.

        Args:
            name: The entity.
            shown: The IRIs of the entities in the picture.
            top: The most new neighbours. With 0, only the links to `shown` are given.
            predicates: If given, new neighbours are linked to the entity by one of these.
            types: If given, the IRIs of classes, of which each new neighbour has one.
            **options: Those that every question takes; see `Graph`.

        Example:
            >>> film = graph.resolve("Woman in the Moon")
            >>> around = graph.expand("UFA", [film], top=2)
            >>> len(around.added), any(film in edge for edge in around.edges)
            (2, True)
        """
        if top < 0:
            raise UsageError(f"top must be 0 or more, not {top}.")
        source, (entity,), run = self._begin([name], options)
        added, edges = expansion(
            source,
            entity,
            as_list(shown),
            run,
            top=top,
            predicates=self._predicates(predicates, run),
            types=as_list(types),
        )
        return replace(self._neighbourhood(source, entity, edges, run), added=tuple(added))

    def count_neighbours(
        self, name: str, shown: Iterable[str] = (), **options: Unpack[Options]
    ) -> NeighbourCounts:
        """What `expand` could add: how many neighbours there are by each predicate, and by type.

        Each of its `predicates` and `types` has a `label`, the `terms` to give to `expand`, a
        `count`, and how many are `new`. Its `completeness` says if there may be more.

        Args:
            name: The entity.
            shown: The IRIs of entities that are not new.
            **options: Those that every question takes; see `Graph`.

        Example:
            >>> counts = graph.count_neighbours("Fritz Lang", [graph.resolve("Thea von Harbou")])
            >>> [(each.count, each.new) for each in counts.predicates if each.label == "spouse"]
            [(1, 0)]
        """
        source, (entity,), run = self._begin([name], options)
        predicates, types = neighbour_counts(source, entity, as_list(shown), run)
        self._source.conclude(run)
        run.absorb(self._source.loading)
        return NeighbourCounts(tuple(predicates), tuple(types), run.completeness)

    def labels(self, iris: Iterable[str], **options: Unpack[Options]) -> dict[str, str]:
        """A name for each IRI. Where the graph has none, one is made from the IRI.

        Args:
            iris: Whole IRIs, of entities or predicates.
            **options: Those that every question takes; see `Graph`.

        Raises:
            EndpointError, StoppedError: Not all names could be read.

        Example:
            >>> lang = graph.resolve("demo:Fritz_Lang")
            >>> graph.labels([lang])[lang]
            'Fritz Lang'
        """
        run = self._start(options)
        labels = self._source.labels(as_list(iris), run)
        run.require_complete()
        return labels

    def _neighbourhood(
        self,
        source: Source,
        entity: str,
        edges: Sequence[Edge],
        run: Run,
        groups: tuple[FactGroup, ...] = (),
    ) -> Neighbourhood:
        grouped = [edge for group in groups for edge in group.edges(entity)]
        ledger = ledger_of(source, lambda: [*edges, *grouped], run)
        ends = {end for edge in edges for end in edge[::2]}
        answer = Neighbourhood(
            about=self._matches([entity], run)[0],
            degree=source.degrees([entity], run).get(entity),
            edges=tuple(edges),
            types={},
            groups=groups,
            ledger=ledger,
        )
        values = {value for group in groups for value in group.values if isinstance(value, str)}
        if edges or groups:
            labels, glossary = read_glossary(
                source,
                {entity, *ends},
                {each.predicate for each in (*edges, *grouped)},
                run,
                asked=[entity],
                also={*values, *(group.predicate for group in groups), *ledger.terms()},
                typed=ends,
            )
            answer = replace(answer, labels=labels, glossary=glossary, types=glossary.kinds)
        return self._finish(answer, run, [entity, *answer.types.values()], source)

    def _matches(self, entities: Sequence[str], run: Run) -> tuple[Match, ...]:
        source = self._source
        with ThreadPoolExecutor(1, thread_name_prefix="recap-details") as pool:
            describing = pool.submit(source.descriptions, entities, run)
            kinds = main_types(source.types(entities, run), source.vocabulary)
            labels = source.labels({*entities, *kinds.values()}, run)
            descriptions = describing.result()
        return tuple(
            Match(e, labels[e], labels.get(kinds.get(e, ""), ""), descriptions.get(e, ""))
            for e in entities
        )
