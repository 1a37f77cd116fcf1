"""Which neighbours to add to a picture, and every link that they make in it."""

from collections import Counter
from collections.abc import Collection

from recap.model.answer import Cause
from recap.model.facts import Edge
from recap.run import Run
from recap.sources.abilities import Ability
from recap.sources.base import Source

_EDGES_OF_A_FILE, _EDGES_OF_AN_ENDPOINT = 20_000, 500
"""Enough to offer a neighbour of most predicates."""
_MOST_TYPED = 3_000
"""Edges read from an endpoint in search of neighbours of a type."""


def expansion(
    source: Source,
    entity: str,
    shown: Collection[str],
    run: Run,
    *,
    top: int,
    predicates: Collection[str],
    types: Collection[str],
) -> tuple[list[str], list[Edge]]:
    """(the new neighbours; the edges from them and from `entity` to all that is then shown)"""
    drawn = {entity, *shown}
    choosing = source.under(source.rule.changed(allow=predicates))
    added = _new_neighbours(choosing, entity, drawn, top, set(types), run) if top else []
    edges = source.between([entity, *added], sorted({*drawn, *added}), run)
    if predicates and added:  # They may be ones that make no edges unless they are named.
        edges += choosing.between([entity], added, run)
    return added, sorted(set(edges))


def _new_neighbours(
    source: Source, entity: str, drawn: set[str], top: int, types: set[str], run: Run
) -> list[str]:
    free = source.can(Ability.FREE_READS, run)
    limit = (_EDGES_OF_A_FILE if free else _EDGES_OF_AN_ENDPOINT) + 4 * (len(drawn) + top)
    while True:
        edges = sorted(source.edges([entity], run, limit))
        found = _in_turns(entity, edges, drawn)
        if types:
            typed = source.types(found, run)
            found = [other for other in found if types.intersection(typed.get(other, ()))]
        if len(found) >= top or len(edges) < limit or not run.complete:
            return found[:top]
        if types and not free and limit >= _MOST_TYPED:
            run.gap(Cause.BUDGET, f"Only {limit:,} links were searched for neighbours of the type.")
            return found
        limit *= 10


def _in_turns(entity: str, edges: list[Edge], drawn: set[str]) -> list[str]:
    """One neighbour of each predicate, then a second of each, and so on.

    What an entity says of itself tells more than what points at it, and a rare predicate more.
    """
    uses = Counter(edge.predicate for edge in edges)
    turns: Counter[str] = Counter()
    turn_of: dict[str, int] = {}
    for subject, predicate, value in sorted(edges, key=lambda e: (e[0] != entity, uses[e[1]])):
        other = value if subject == entity else subject
        if other not in drawn and other not in turn_of:
            turns[predicate] += 1
            turn_of[other] = turns[predicate]
    return sorted(turn_of, key=turn_of.__getitem__)
