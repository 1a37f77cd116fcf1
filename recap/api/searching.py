"""Starting a search for paths before all is known of its entities, to save round trips."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import TypeAlias

from recap.api.session import Options, Session
from recap.e4d.limits import PathLimits
from recap.errors import EntityError, UsageError
from recap.model.paths import PathSet
from recap.run import Run
from recap.sources.abilities import Ability
from recap.sources.base import Source
from recap.sources.names.resolver import as_typed, resolve
from recap.sources.threads import side_by_side

Ends: TypeAlias = tuple[str, ...]
_Search: TypeAlias = Callable[[Source, Ends, PathLimits, Run], PathSet]
_Found: TypeAlias = tuple[Source, Ends, PathSet]
"""(the view that found the paths, the IRIs of the names, the paths)."""


class Searching(Session):
    def _search(
        self,
        names: Sequence[str],
        search: _Search,
        limits: PathLimits,
        options: Options,
        run: Run,
        share: float,
    ) -> _Found:
        return _Attempts(self, names, search, limits, options, run, share).best()


@dataclass
class _Attempts:
    session: Session
    names: Sequence[str]
    search: _Search
    limits: PathLimits
    options: Options
    run: Run
    share: float

    def best(self) -> _Found:
        usual = self._usual()
        typed = tuple(filter(None, (as_typed(usual, name) for name in self.names)))
        # A path proves that its ends exist, so two IRIs need a lookup only if there is none.
        hopeful = len(set(typed)) == len(self.names) == 2
        if not hopeful:
            typed = self._resolved_while_settling(usual) if usual.is_unexplored else ()
            usual = self._usual()
        if not (guess := usual.provisional):
            self.session._settle(self.run)
            return self._plainly(self._resolved())
        if usual.can(Ability.FREE_READS, self.run):
            return self._on_files(guess, typed) if hopeful else self._plainly(self._resolved())
        return self._on_endpoint(guess, typed or self._hastily_resolved(guess), hopeful)

    def _usual(self) -> Source:
        return self.session._view((), self.options, self.run)

    def _resolved(self) -> Ends:
        return self.session._resolve(self.names, self.options, self.run)

    def _resolved_while_settling(self, before: Source) -> Ends:
        """Empty if the source has proved to be one that may take the names otherwise."""
        before.expect((), self.run)
        looking = self.run.part(optional=True)
        with side_by_side(before, 1, self.run) as pool:
            lookup = pool.submit(resolve, before, self.names, looking)
            self.session._settle(self.run)
            if self._usual().identity != before.identity:
                looking.abandon()
                return ()
        self.run.absorb(looking.completeness)
        return lookup.result()

    def _hastily_resolved(self, guess: Source) -> Ends:
        if self.session._source.renames_entities:
            with suppress(EntityError):  # Two namesakes may prove to be one entity.
                return resolve(guess, self.names, self.run)
        return self._resolved()

    def _in(self, source: Source, ends: Ends) -> _Found:
        return source, ends, self.search(source, ends, self.limits, self.run.part(self.share))

    def _plainly(self, ends: Ends) -> _Found:
        require_different(ends)
        return self._in(self.session._view(ends, self.options, self.run), ends)

    def _on_files(self, guess: Source, typed: Ends) -> _Found:
        source, _, paths = found = self._in(guess.about(typed, self.run), typed)
        if len(paths) or not self.run.complete or _stand_as_typed(source, typed, self.run):
            return found
        return found if (ends := self._resolved()) == typed else self._plainly(ends)

    def _on_endpoint(self, guess: Source, ends: Ends, unchecked: bool) -> _Found:
        """It is searched as stored, while a query beside finds out whether that is enough."""
        require_different(ends)
        run, assumed = self.run, guess.about(ends, self.run)
        trying = run.part(self.share, optional=True)
        if unexplored := guess.is_unexplored:
            guess.expect(ends, run)

        def doubts() -> tuple[Source | None, bool]:
            """(the view to search instead, whether the ends are surely what was typed)."""
            if unexplored:
                self.session._settle(run)
            source = self._usual().for_paths(ends, self.limits.k, run).about(ends, run)
            if (source.identity, source.rule) != (assumed.identity, assumed.rule):
                trying.abandon()
                if source.can(Ability.FREE_READS, run) or source.parts:
                    return source, False
                sure = not (unchecked or source.renames_entities)
                return source, sure or _stand_as_typed(source, ends, run)
            return None, not unchecked or _stand_as_typed(source, ends, run)

        with side_by_side(guess, 1, run) as pool:
            checking = pool.submit(doubts)
            paths = self.search(assumed, ends, self.limits, trying)
        other, sure = checking.result()
        if other:
            return self._in(other, ends) if sure else self._plainly(self._resolved())
        if not (sure or len(paths)) and trying.complete and (meant := self._resolved()) != ends:
            return self._plainly(meant)
        run.absorb(trying.completeness)
        return assumed, ends, paths


def _stand_as_typed(source: Source, ends: Ends, run: Run) -> bool:
    """An IRI with a link exists and is no predicate. As stored, it may still be a redirect."""
    return not source.as_stored and source.linked_among(ends, run.part(optional=True)) >= set(ends)


def require_different(ends: Ends) -> None:
    if len(set(ends)) < len(ends):
        raise UsageError(
            "The same entity is named twice, or under two names that owl:sameAs or a "
            "redirect joins. Name different entities."
        )
