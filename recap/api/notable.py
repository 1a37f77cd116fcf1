"""What sets a group apart from its peers."""

from collections.abc import Sequence
from typing import Unpack

from recap.api.session import SEARCH_SHARE, Options, Session, as_list
from recap.errors import UsageError
from recap.notable.answer import Method, Notable, Ranking, Test
from recap.notable.question import Edits, find_notable, worded
from recap.notable.settings import MOST_ENTITIES, MOST_PEERS, Settings
from recap.run import Run
from recap.sources.names.resolver import as_typed, resolve


class NotableQuestions(Session):
    def notable(
        self,
        *entities: str,
        method: Method = Settings.method,
        ranking: Ranking = Settings.ranking,
        size: int = Settings.size,
        context: Sequence[str] | None = None,
        add: Sequence[str] = (),
        remove: Sequence[str] = (),
        alpha: float = Settings.alpha,
        test: Test = Settings.test,
        walks: int = Settings.walks,
        length: int = Settings.length,
        seed: int = Settings.seed,
        budget: int | None = None,
        **options: Unpack[Options],
    ) -> Notable:
        """What a group has that its peers do not, or lacks that its peers have.

        Args:
            *entities: The group, of one to ten.
            method: How peers are found: by "metapaths" that join the group, by "pagerank", or by
                "weighted-pagerank", which prefers rare predicates.
            ranking: "alike" keeps near entities of the group's kind, and fills up with others of
                that kind. "paper" takes the nearest, whatever their kind, and no others.
            size: How many peers to find.
            context: The peers, in place of a search for them.
            add: More peers.
            remove: Entities that are no peers.
            alpha: A characteristic is notable if its p-value is at most this.
            test: "pooled" expects what group and peers have together, and corrects for making many
                tests. "paper" expects what the peers have, uncorrected, and so flags any value that
                no peer has.
            walks: How many random walks look for metapaths.
            length: The most edges on a metapath, from 2 to 6.
            seed: The same seed gives the same answer.
            budget: The most facts to read: by default 100,000 on an endpoint.
            **options: Those that every question takes; see `Graph`.

        Example:
            >>> answer = graph.notable("Marie Curie", "Pierre Curie", size=10, walks=5_000)
            >>> len(answer.context), answer.method
            (10, 'metapaths')
        """
        if not 1 <= len(entities) <= MOST_ENTITIES:
            raise UsageError(f"Name from 1 to {MOST_ENTITIES} entities, not {len(entities)}.")
        settings = Settings(
            method=method,
            ranking=ranking,
            size=size,
            walks=walks,
            length=length,
            seed=seed,
            test=test,
            alpha=alpha,
            budget=budget,
        )
        source, group, run = self._begin(entities, options)
        if len(set(group)) < len(group):
            raise UsageError("The same entity is named twice. Name different entities.")
        edits = Edits(
            None if context is None else self._peers(context, run),
            self._peers(add, run),
            self._peers(remove, run),
        )
        _check(group, edits)
        answer, links = find_notable(source, group, settings, edits, run.part(SEARCH_SHARE))
        return self._finish(worded(answer, links, source, run), run, view=source)

    def _peers(self, names: Sequence[str], run: Run) -> list[str]:
        """A context is long and mostly IRIs, so those are looked up in one batch."""
        source, names = self._source, as_list(names)
        if len(names) > MOST_PEERS:
            raise UsageError(f"Name at most {MOST_PEERS:,} peers, not {len(names):,}.")
        typed = {name: iri for name in names if (iri := as_typed(source, name))}
        known = source.known(typed.values(), run) if typed and not source.renames_entities else ()
        found = {name: iri for name, iri in typed.items() if iri in known}
        if others := [name for name in names if name not in found]:
            found.update(zip(others, resolve(source, others, run), strict=True))
        return [found[name] for name in names]


def _check(group: Sequence[str], edits: Edits) -> None:
    if both := set(edits.added) & set(edits.removed):
        raise UsageError(f"{min(both)} is both added and removed as a peer. Choose one.")
    if both := set(edits.added) & set(group):
        raise UsageError(f"{min(both)} is in the group, so it cannot be a peer too. Choose one.")
    if edits.given is not None and not {*edits.given, *edits.added} - {*group, *edits.removed}:
        raise UsageError("The context is empty. Name at least one peer outside the group.")
