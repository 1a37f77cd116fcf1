"""Which IRIs stand for the same entity, found by following owl:sameAs from those in use."""

import threading
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from recap.model.answer import Cause
from recap.run import Run
from recap.sources.union.asking import AnyMember, ask_each
from recap.sources.union.members import FileMember

LONGEST_CHAIN = 12
MOST_ALIASES = 500
"""An entity of DBpedia has up to a few hundred. Far more means that a wrong link joined many."""


class Entity(NamedTuple):
    """`iri` stands for all `aliases`, and is one of them.

    It is no redirect, and comes from the first graph that says anything but owl:sameAs about any
    of them; of several, it is the first in the alphabet. `Numbering` chooses alike on arrays.
    """

    iri: str
    aliases: tuple[str, ...]


class Aliases:
    """Lasts for one question, in which an entity keeps its IRI even if a graph fails."""

    def __init__(self, members: Sequence[AnyMember]) -> None:
        self._members = members
        self._bounded = not all(isinstance(member, FileMember) for member in members)
        self._entities: dict[str, Entity] = {}
        self._lock = threading.Lock()

    def entities(self, iris: Collection[str], run: Run) -> dict[str, Entity]:
        with self._lock:
            if new := {iri for iri in iris if iri not in self._entities}:
                self._name(self._closure(new, run), run)
            return {iri: self._entities[iri] for iri in iris}

    def redirected(self, iris: Collection[str], run: Run) -> set[str]:
        return {iri for member in self._members for iri in member.redirected(iris, run)}

    def _closure(self, iris: set[str], run: Run) -> list[set[str]]:
        group = {iri: {iri} for iri in iris}
        fresh, rounds = iris, 0
        while fresh:
            reached: set[str] = set()
            for link in self._links(fresh, run):
                reached.update(iri for iri in link if iri not in group)
                small, large = sorted((group.setdefault(iri, {iri}) for iri in link), key=len)
                if small is not large:
                    large |= small
                    group.update(dict.fromkeys(small, large))
            rounds += 1
            fresh = {iri for iri in reached if iri not in self._entities}
            if self._bounded:
                fresh = _within_bounds(fresh, group, rounds, run)
        return list({id(aliases): aliases for aliases in group.values()}.values())

    def _links(self, iris: set[str], run: Run) -> Iterable[tuple[str, str]]:
        answers = ask_each(self._members, lambda member, run: member.links(iris, run), run)
        return (link for _, links in answers for link in links)

    def _name(self, groups: list[set[str]], run: Run) -> None:
        unnamed = []
        for aliases in groups:
            # Only a closure that was cut can meet an earlier one.
            if met := [self._entities[iri].iri for iri in aliases if iri in self._entities]:
                self._keep(min(met), aliases - self._entities.keys())
            elif len(aliases) == 1:
                self._keep(min(aliases), aliases)
            else:
                unnamed.append(aliases)
        redirected = self.redirected(set().union(*unnamed), run)
        for member in self._members:
            if not unnamed:
                return
            favoured = _favoured(member, set().union(*unnamed), run)
            waiting = []
            for aliases in unnamed:
                fitting = ((aliases - redirected or aliases) & some for some in favoured)
                if own := next(filter(None, fitting), None):
                    self._keep(min(own), aliases)
                else:
                    waiting.append(aliases)
            unnamed = waiting
        for aliases in unnamed:
            self._keep(min(aliases - redirected or aliases), aliases)

    def _keep(self, iri: str, aliases: set[str]) -> None:
        if earlier := self._entities.get(iri):
            aliases = aliases.union(earlier.aliases)
        self._entities.update(dict.fromkeys(aliases, Entity(iri, tuple(sorted(aliases)))))


def _favoured(member: AnyMember, iris: set[str], run: Run) -> list[set[str]]:
    answers = ask_each([member], lambda member, run: member.favoured(iris, run), run)
    return answers[0][1] if answers else []


def _within_bounds(fresh: set[str], group: dict[str, set[str]], rounds: int, run: Run) -> set[str]:
    kept = {iri for iri in fresh if rounds <= LONGEST_CHAIN and len(group[iri]) <= MOST_ALIASES}
    if len(kept) < len(fresh):
        run.gap(
            Cause.BUDGET,
            f"owl:sameAs was followed no further than {LONGEST_CHAIN} links or {MOST_ALIASES} "
            "IRIs for one entity, so some entities may not be joined. Files have no such limit.",
        )
    return kept


def asked_as(entities: dict[str, Entity]) -> dict[str, list[str]]:
    """For each alias, the IRIs under which its entity was asked for."""
    asked = defaultdict(list)
    for iri, entity in entities.items():
        for alias in entity.aliases:
            asked[alias].append(iri)
    return asked
