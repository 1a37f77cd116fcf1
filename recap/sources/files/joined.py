"""One graph in which owl:sameAs and redirects have joined entities."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import Self, cast

import numpy as np

from recap.model.arrays import Arrays, Ints, Mask, matches
from recap.model.facts import Literal, Triple
from recap.run import Run
from recap.sources.base import Row
from recap.sources.files import joining
from recap.sources.files.source import LocalSource, OnDemand
from recap.sources.files.storage import Bundle
from recap.sources.files.table import TripleTable
from recap.sources.files.views import Views
from recap.sources.names.sightings import Sightings
from recap.sources.renaming import renamed
from recap.sources.rules import EdgeRule
from recap.vocabulary import SAME_AS


def joined(source: LocalSource, run: Run) -> LocalSource:
    """The source itself, if it has nothing to join."""
    linking = [SAME_AS, *source.vocabulary.giving("redirect")]
    if source.as_stored or not source.rule.joins or not source.table.numbers(linking).size:
        return source
    naming = source.vocabulary.giving("name")
    part = source.index.part("joined", lambda: Bundle(_pack(source, run), {}), naming)
    return JoinedSource(source, part.arrays) if part.arrays else source


class JoinedSource(LocalSource):
    """Reads take any IRI of an entity, and facts come back under the one that stands for it."""

    renames_entities = True

    def __init__(self, apart: LocalSource, arrays: Arrays) -> None:
        vars(self).update(vars(apart))
        self._use(apart.arrays | arrays)
        self._on_demand = OnDemand()
        self._apart = apart

    def under(self, rule: EdgeRule) -> Self:
        return super().under(rule) if rule.joins else cast(Self, self._apart.under(rule))

    @property
    def identity(self) -> str:
        return super().identity + " joined"

    def canonical(self, iris: Collection[str], run: Run) -> dict[str, str]:
        return self._standing_for(iris)

    def texts(self, iris: Collection[str], predicates: Sequence[str], run: Run) -> list[Triple]:
        """An entity's own texts, and its aliases' in other languages. A redirect's come last."""
        aliases = self._aliases(iris)
        every = {*iris, *(alias for own in aliases.values() for alias, _ in own)}
        stored = defaultdict(list)
        for triple in self._apart.texts(every, predicates, run):
            if isinstance(triple.object, Literal):
                stored[triple.subject].append((triple.object.lang, triple))
        found = []
        for iri in iris:
            texts = list(stored[iri])
            for alias, redirects in aliases.get(iri, ()):
                if not (redirects and texts):
                    languages = {language for language, _ in texts}
                    texts += [text for text in stored[alias] if text[0] not in languages]
            found += [triple._replace(subject=iri) for _, triple in texts]
        return found

    def survey(
        self, names: Sequence[str], iris: Collection[str], run: Run, *, respelt: bool = False
    ) -> Sightings:
        """Under the IRIs as stored, so that a redirect shows as one."""
        return self._apart.survey(names, iris, run, respelt=respelt)

    def named(self, name: str, run: Run) -> list[str]:
        return self._distinct(self._apart.named(name, run))

    def suggest(self, text: str, limit: int, run: Run) -> list[str]:
        return self._distinct(self._apart.suggest(text, limit, run))

    def select(self, query: str, run: Run) -> list[Row]:
        return super().select(renamed(query, lambda iri: self._standing_for([iri])[iri]), run)

    def close(self) -> None:
        super().close()
        self._apart.close()

    def _numbered(self, iris: Collection[str]) -> dict[str, int]:
        found = self.table.iris.find(iris)
        return dict(
            zip(found, self.arrays["standing_for"][list(found.values())].tolist(), strict=True)
        )

    def _standing_for(self, iris: Collection[str]) -> dict[str, str]:
        found, numbers = self._find(iris)
        return {iri: iri for iri in iris} | dict(
            zip(found, self.table.iris.at(numbers), strict=True)
        )

    def _distinct(self, iris: Sequence[str]) -> list[str]:
        return list(dict.fromkeys(self._standing_for(iris).values()))

    def _aliases(self, iris: Collection[str]) -> dict[str, list[tuple[str, bool]]]:
        """For those that have any: (alias, whether it redirects), best first."""
        found, numbers = self._find(iris)
        owner, at = matches(self.arrays["aliases.entity"], numbers)
        texts, redirecting = (
            self.table.iris.at(self.arrays["aliases"][at]),
            self.arrays["aliases.redirect"][at],
        )
        aliases = defaultdict(list)
        for own, alias, redirects in zip(owner.tolist(), texts, redirecting.tolist(), strict=True):
            aliases[found[own]].append((alias, redirects))
        return aliases


def _pack(source: LocalSource, run: Run) -> Arrays:
    """The arrays that differ from those of the graph as stored; none if nothing is joined."""
    table, vocabulary = source.table, source.vocabulary
    redirects = joining.redirects(table, vocabulary.giving("redirect"))
    links = np.concatenate([joining.same_as(table), redirects], axis=1)
    links = links[:, ~np.isin(links, table.predicates).any(axis=0)]
    if not links.size:
        return {}
    run.report("Joining entities")
    redirected = np.isin(np.arange(len(table.iris)), redirects[0])
    ranks = _ranks(table, vocabulary.giving("name"), redirected)
    standing_for = joining.standing_for(links, ranks)

    rows = np.concatenate([np.stack(table.columns, axis=1), table.blank_rows])
    linking = np.isin(rows[:, 1], table.numbers([SAME_AS, *vocabulary.giving("redirect")]))
    for ends in (rows[:, 0], rows[:, 2]):
        iris = ends < len(table.iris)
        ends[iris] = standing_for[ends[iris]]
    kept = ~linking | (rows[:, 0] != rows[:, 2])  # The links are used up by the join.
    state = table.state
    if state is not None:
        state = np.append(state, np.zeros(len(table.blank_rows), dtype=state.dtype))[kept]
    arrays = TripleTable.pack(rows[kept], len(table.iris), len(table.literals), run, state)
    arrays |= source.fact_table.joined(standing_for) if source.fact_table else {}
    whole = source.arrays | arrays
    arrays |= Views(TripleTable(whole), None, whole).pack()

    aliases = np.flatnonzero(np.bincount(standing_for)[standing_for] > 1)
    aliases = aliases[np.lexsort((ranks[aliases], standing_for[aliases]))]
    return arrays | {
        "standing_for": standing_for,
        "aliases": aliases,
        "aliases.entity": standing_for[aliases],
        "aliases.redirect": redirected[aliases],
    }


def _ranks(table: TripleTable, naming: Sequence[str], redirected: Mask) -> Ints:
    """An entity goes by an IRI that is no redirect, is its own, has a name, and has facts."""
    made_up, unnamed = np.zeros((2, len(table.iris)), dtype=np.bool_)
    made_up[table.terms.blanks] = True
    unnamed[:] = True
    unnamed[table.subject[table.rows(predicates=naming)]] = False
    ranks: Ints = 8 * redirected + 4 * made_up + 2 * unnamed + ~joining.described_in(table)
    return ranks
