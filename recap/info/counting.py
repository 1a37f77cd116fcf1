"""How much a graph holds: counted where it is at hand, and else within bounds."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from recap.e4s.usage import _census as predicate_census
from recap.e4s.usage import _examples as examples_of
from recap.e4s.usage import _select as select_sample
from recap.model.adjacency import Adjacency
from recap.run import Run
from recap.sources.abilities import Ability
from recap.sources.base import Source
from recap.sources.own_queries import count_in
from recap.sources.sparql import term
from recap.sources.whole import whole_if_small

_SMALL = 20_000
"""Triples. A graph with no more is read whole."""
_TYPES_READ = 500_000
_TYPES_KEPT = 50
_MAIN_PREDICATES = 12
_LINKS_READ_OF_EACH = 20_000
_EXAMPLES_OF_EACH = 4


@dataclass
class Counts:
    entities: int = 0
    facts: int = 0
    unasserted: int = 0
    predicates: Counter[str] = field(default_factory=Counter)
    types: Counter[str] = field(default_factory=Counter)
    estimated: dict[str, str] = field(default_factory=dict)
    """For each figure that is not exact, how it was come by."""
    at_least: tuple[str, ...] = ()
    graph: Adjacency | None = None
    """All the links, if they were read."""


def count(source: Source, run: Run) -> Counts:
    if source.can(Ability.ARRAYS, run):
        return _of_whole(source, source.adjacency, run)
    if source.parts:
        return _summed([count(part, run) for part in source.parts])
    graph = whole_if_small(source, _SMALL, run)
    return _within_bounds(source, run) if graph is None else _of_whole(source, graph, run)


def examples(source: Source, counts: Counts, run: Run) -> list[str]:
    """A few entities of each main predicate, for a graph that was not read whole."""
    main = [predicate for predicate, _ in most(counts.predicates, _MAIN_PREDICATES)]
    found = (examples_of(p, main, _EXAMPLES_OF_EACH, run) for p in source.parts or [source] if main)
    return list(dict.fromkeys(entity for some in found for entity in some))


def most(counts: Counter[str], top: int) -> list[tuple[str, int]]:
    return sorted((+counts).items(), key=lambda entry: (-entry[1], entry[0]))[:top]


def _of_whole(source: Source, graph: Adjacency, run: Run) -> Counts:
    predicates, links = graph.predicate_counts
    stock = source.stock(graph, run)
    estimated = {}
    if stock.overlapping:
        estimated["types"] = "An entity is counted for each graph that gives its type."
    return Counts(
        entities=int(np.count_nonzero(np.diff(graph.link_start))),
        facts=stock.facts,
        unasserted=stock.unasserted,
        predicates=Counter(dict(zip(graph.terms.iris(predicates), links.tolist(), strict=True))),
        types=Counter(stock.types),
        estimated=estimated,
        graph=graph,
    )


def _summed(parts: Sequence[Counts]) -> Counts:
    whole = Counts()
    for part in parts:
        whole.entities += part.entities
        whole.facts += part.facts
        whole.unasserted += part.unasserted
        whole.predicates += part.predicates
        whole.types += part.types
        whole.estimated |= part.estimated
    for figure in ("entities", "facts", "types"):
        twice = f"{figure.capitalize()} that several graphs have are counted in each."
        whole.estimated[figure] = f"{whole.estimated.get(figure, '')} {twice}".strip()
    return whole


def _within_bounds(source: Source, run: Run) -> Counts:
    run.report("Counting")
    predicates, whole = predicate_census(source, run.part(0.5))
    counts = Counts(facts=predicates.total(), predicates=predicates)
    counts.at_least = ("entities",) if whole else ("entities", "facts")
    counts.estimated["facts"] = (
        "Facts are counted as stored triples between two entities."
        if whole
        else "Facts and predicates are counted among the first triples that the server gives, "
        "so there are more, and others may be more frequent."
    )
    main = [predicate for predicate, _ in most(predicates, _MAIN_PREDICATES)]
    counts.entities = _ends_of(source, main, run.part(0.5)) if main else 0
    counts.estimated["entities"] = (
        f"Entities are counted at up to {_LINKS_READ_OF_EACH:,} links of each of the "
        f"{len(main)} main predicates, so there may be many more."
    )
    for predicate in source.vocabulary.giving("type"):
        counts.types += _types(source, predicate, run.part(0.5))
    counts.estimated["types"] = (
        f"Types are counted among up to {_TYPES_READ:,} statements of a type, "
        "whether or not their entities have links."
    )
    return counts


def _ends_of(source: Source, predicates: Sequence[str], run: Run) -> int:
    sides = (
        f"{{ SELECT ?e ?n {{ {triple.format(term(predicate))} }} LIMIT {_LINKS_READ_OF_EACH} }}"
        for predicate in predicates
        for triple in ("?e {} ?n", "?n {} ?e")
    )
    query = (
        "SELECT (COUNT(DISTINCT ?e) AS ?count) "
        f"{{ {{ {' UNION '.join(sides)} }} FILTER(isIRI(?e) && isIRI(?n)) }}"
    )
    return sum(count_in(row, "count") for row in select_sample(source, query, run, ["count"])[0])


def _types(source: Source, predicate: str, run: Run) -> Counter[str]:
    query = (
        "SELECT ?type (COUNT(*) AS ?count) "
        f"{{ SELECT ?e ?type {{ ?e {term(predicate)} ?type }} LIMIT {_TYPES_READ} }} "
        f"GROUP BY ?type ORDER BY DESC(?count) LIMIT {_TYPES_KEPT}"
    )
    rows = select_sample(source, query, run, ["count"])[0]
    return Counter(
        {t: count_in(row, "count") for row in rows if isinstance(t := row.get("type"), str)}
    )
