"""Questions about single entities."""

from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Unpack

from recap.api.session import Options, Session, as_list
from recap.errors import UsageError
from recap.model.entities import Match, Matches, Neighbourhood
from recap.run import Run
from recap.sources.ledgers import ledger_of
from recap.sources.names.resolver import search
from recap.wording.kinds import main_types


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
        return self._begin([name], options)[1][0]

    def describe(self, name: str, *, edges: int = 0, **options: Unpack[Options]) -> Neighbourhood:
        """An entity's name, type, description and degree.

        Args:
            name: The entity.
            edges: The most edges to give as well. Which ones is up to the source.
            **options: Those that every question takes; see `Graph`.

        Example:
            >>> lang = graph.describe("demo:Fritz_Lang", edges=2)
            >>> lang.about.label, len(lang.edges)
            ('Fritz Lang', 2)
        """
        source, (entity,), run = self._begin([name], options)
        around = sorted(source.edges([entity], run, edges)) if edges else []
        types = main_types(
            source.types({end for edge in around for end in edge[::2]}, run), source.vocabulary
        )
        answer = Neighbourhood(
            about=self._matches([entity], run)[0],
            degree=source.degrees([entity], run).get(entity),
            edges=tuple(around),
            types=types,
            ledger=ledger_of(source, lambda: around, run),
        )
        named = [entity, *types.values(), *(iri for edge in around for iri in edge)]
        return self._finish(answer, run, [*named, *answer.ledger.terms()], source)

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
