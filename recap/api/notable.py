"""What sets a group apart from its peers."""

from collections.abc import Sequence
from typing import Unpack

from recap.api.session import SEARCH_SHARE, Options, Session, as_list
from recap.errors import UsageError
from recap.notable.answer import Method, Notable, Test
from recap.notable.question import Edits, find_notable, worded
from recap.notable.settings import MOST_ENTITIES, MOST_PEERS, Settings
from recap.run import Run
from recap.sources.names.resolver import as_typed, resolve


class NotableQuestions(Session):
    def notable(
        self,
        *entities: str,
        method: Method = Settings.method,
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
        """What one to ten entities have that their peers do not, or lack that their peers have.

        `size` peers are found by `method`, unless `context` names them; `add` and `remove` edit
        either. `budget` is the most facts to fetch: 100,000 on an endpoint unless given.
        """
        if not 1 <= len(entities) <= MOST_ENTITIES:
            raise UsageError(f"Name from 1 to {MOST_ENTITIES} entities, not {len(entities)}.")
        settings = Settings(
            method=method,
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
        answer = find_notable(source, group, settings, edits, run.part(SEARCH_SHARE))
        return self._finish(worded(answer, source, run), run)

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
