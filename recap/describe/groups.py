"""All that a graph says of one entity, by predicate."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import accumulate

from recap.model.answer import Cause
from recap.model.entities import FactGroup
from recap.model.facts import Edge, Literal, Role, Term
from recap.run import Run
from recap.sources.abilities import Ability
from recap.sources.base import Source
from recap.sources.threads import side_by_side
from recap.vocabulary import TYPES

_VALUES_OF_A_FILE, _VALUES_OF_AN_ENDPOINT = 500, 30
_MOST_READ = 2_000
"""Edges in one read of an endpoint."""
_MOST_OWN_READS = 8
"""Of the large groups that one read cannot hold. The rest are only counted."""
_MOST_TRIPLES = 5_000


def fact_groups(source: Source, entity: str, run: Run) -> tuple[FactGroup, ...]:
    """Its own links, then those that point at it, then its types and attributes."""
    most = _VALUES_OF_A_FILE if source.can(Ability.FREE_READS, run) else _VALUES_OF_AN_ENDPOINT
    with side_by_side(source, 2, run) as pool:
        attributes = pool.submit(_attributes, source, entity, run)
        counts, links = _links(source, entity, most, run)
        groups = [
            FactGroup(*role, max(counts.get(role, 0), len(ends)), tuple(sorted(ends)[:most]))
            for role, ends in sorted(links.items(), key=lambda item: item[0][::-1])
        ]
        return (
            *groups,
            *(
                FactGroup(predicate, False, len(values), tuple(values[:most]), attribute=True)
                for predicate, values in attributes.result().items()
            ),
        )


def _links(
    source: Source, entity: str, most: int, run: Run
) -> tuple[dict[Role, int], dict[Role, set[str]]]:
    """(the counts, if not all edges were read; the neighbours that were)"""
    links: dict[Role, set[str]] = defaultdict(set)

    def read(predicates: Sequence[str], limit: int | None) -> list[Edge]:
        return source.under(source.rule.changed(allow=predicates)).edges([entity], run, limit)

    def take(edges: list[Edge]) -> None:
        for subject, predicate, value in edges:
            inverse = subject != entity
            links[Role(predicate, inverse)].add(subject if inverse else value)

    limit = None if source.can(Ability.FREE_READS, run) else _MOST_READ
    take(edges := read((), limit))
    if limit is None or len(edges) < limit:
        return {}, links
    # A hub's commonest predicates have crowded out the others.
    counts = source.role_counts([entity], run).get(entity, {})
    sizes: Counter[str] = Counter()
    for role, count in counts.items():
        sizes[role.predicate] += count
    lacking = {role[0] for role, count in counts.items() if len(links[role]) < min(count, most)}
    rarest = sorted(lacking, key=lambda predicate: (sizes[predicate], predicate))
    together = sum(total <= limit for total in accumulate(sizes[each] for each in rarest))
    reads = [([each], most) for each in rarest[together:][-_MOST_OWN_READS:]]
    reads += [(rarest[:together], limit)] * bool(together)
    with side_by_side(source, 4, run) as pool:
        for edges in pool.map(lambda each: read(*each), reads):
            take(edges)
    return counts, links


def _attributes(source: Source, entity: str, run: Run) -> dict[str, list[Term]]:
    triples = source.triples(run, subjects=[entity], limit=_MOST_TRIPLES)
    if len(triples) == _MOST_TRIPLES:
        run.gap(Cause.BUDGET, f"Attributes were sought among its first {_MOST_TRIPLES:,} triples.")
    texts: dict[str, list[Literal]] = defaultdict(list)
    types: dict[str, list[Term]] = defaultdict(list)
    for _, predicate, value in triples:
        if isinstance(value, Literal):
            texts[predicate].append(value)
        elif predicate in TYPES and not source.rule.admits(predicate):
            types[predicate].append(value)
    found = {predicate: sorted(kinds, key=str) for predicate, kinds in types.items()}
    for predicate, values in sorted(texts.items()):
        readable = [text for text in values if text.lang.partition("-")[0] in source.languages]
        found.setdefault(predicate, []).extend(sorted(readable or values))
    return found
