"""Reading the facts behind an answer, no sooner than it must be done."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import replace

from recap.model.facts import Edge, Standing
from recap.model.ledger import Facts, Ledger, Unread
from recap.model.scope import Scope
from recap.run import Run
from recap.sources.abilities import Ability, Detail
from recap.sources.base import Source


def ledger_of(
    source: Source, edges: Callable[[], Iterable[Edge]], run: Run, *, located: bool = False
) -> Ledger:
    """`source` is the view that found the edges. If reads take requests, it is read now.

    Edges are `located` if the question has read their origins, so that a union of plain endpoints
    can give their evidence with no request.
    """
    detail = source.detail(run)
    qualified = detail is Detail.QUALIFIED
    if detail is Detail.PLAIN or (source.parts and not (qualified or located)):
        return Ledger(source.document)
    # A mixed union would read its edges again under another rule.
    with_denials = qualified and not source.parts
    view = source.under(replace(source.rule, unasserted=True)) if with_denials else source
    standings = {*source.rule.standings, Standing.NEGATED}

    def read(some: Collection[Edge], run: Run) -> dict[Edge, Facts]:
        return {
            edge: tuple(fact for fact in facts if fact.standing in standings)
            for edge, facts in view.facts(some, run).items()
        }

    if source.can(Ability.FREE_READS, run):
        unread = Unread(
            edges, lambda some: read(some, Run()), lambda iris: source.labels(iris, Run())
        )
        return Ledger(source.document, qualified=qualified, unread=unread)
    ledger = Ledger(source.document, qualified=qualified)
    ledger.add(read(set(edges()), run))
    return ledger


def scope_of(source: Source, *, concurrent: bool = False) -> Scope:
    rule = source.rule
    return Scope(
        during=str(rule.during or ""),
        dated_only=rule.dated_only,
        concurrent=concurrent,
        as_stored=source.as_stored,
    )
