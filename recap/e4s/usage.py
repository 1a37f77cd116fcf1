"""Which entities play which roles: all of them in a file, a sample on a large endpoint."""

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from recap.model.adjacency import Adjacency
from recap.model.answer import Cause
from recap.model.arrays import Ints, distinct
from recap.model.facts import Edge, Role
from recap.model.steps import is_backward, predicate_of, role_of, step_of
from recap.run import Run
from recap.sources.abilities import Ability
from recap.sources.base import Row, Source
from recap.sources.own_queries import ask, beyond, count_in
from recap.sources.sparql import admitted, is_iri, term, values

if TYPE_CHECKING:
    from scipy.sparse import csr_array

SAMPLE = 2_000
"""Entities read from an endpoint, unless the caller says otherwise."""

_EDGES_PER_ENTITY = 10
"""A graph with no more edges than a sample would cover is read whole."""
_CENSUS_ROWS = 1_500_000
_MOST_PREDICATES = 400
_PREDICATES_AT_ONCE = 25
_MOST_EXAMPLES = 100
_TRIED_FOR_EACH = 50
"""Triples read for each example, since a predicate may have mostly literals."""
_ENTITIES_AT_ONCE = 100
_SCANNED_AT_ONCE = 100_000
_LARGE = 200_000
"""Triples. Sampling all of a larger graph takes longer than the search that it is to guide."""
_LINKS_SEEN = 300
_NEIGHBOURS = 40


@dataclass(frozen=True, eq=False)
class Usage:
    """A role is numbered as the step that leaves its entity, over the places in `predicates`."""

    predicates: list[str]
    counts: Ints
    """Edges of each predicate; in a sample, as far as they were counted."""
    entities: list[str]
    plays: "csr_array[np.float64]"
    """Entities by roles."""
    sampled: bool = False

    def roles_of(self, entity: str) -> list[Role]:
        if entity not in self.entities:
            return []
        row = self.entities.index(entity)
        steps = self.plays.indices[self.plays.indptr[row] : self.plays.indptr[row + 1]]
        return [role_of(step, dict(enumerate(self.predicates))) for step in steps.tolist()]


def read_usage(source: Source, run: Run, budget: int, wanted: Collection[str] = ()) -> Usage:
    """A sample holds about `budget` entities, and some more for each `wanted` predicate."""
    if source.can(Ability.ARRAYS, run):
        return _whole(source.adjacency)
    if source.parts:
        return _side_by_side([read_usage(part, run, budget, wanted) for part in source.parts])
    census, whole = _census(source, run)
    if not (whole and census.total() <= budget * _EDGES_PER_ENTITY):
        return _sample(source, census, wanted, budget, run)
    edges = [Edge(s, p, o) for s, p, o in source.triples(run, predicates=census) if type(o) is str]
    return _whole(Adjacency.of_edges(edges))


def is_large(source: Source, run: Run) -> bool:
    if source.parts or source.can(Ability.ARRAYS, run):
        return False
    return bool(_select(source, beyond("?s ?p ?o", _LARGE, "?more"), run, ["more"])[0])


def usage_around(source: Source, ends: Sequence[str], wanted: Collection[str], run: Run) -> Usage:
    """The roles of the ends, of some neighbours, and of a few users of `wanted` predicates."""
    with ThreadPoolExecutor(2, thread_name_prefix="recap-sample") as pool:
        own = pool.submit(_roles, source, ends, run, 1)
        using = pool.submit(_examples, source, sorted(wanted), _NEIGHBOURS // 2, run)
        others = [*_neighbours(source, ends, run), *using.result()]
        played = _roles(source, sorted(set(others) - set(ends)), run, _NEIGHBOURS)
    return _of_roles(played | own.result(), Counter())


def read_links(source: Source, usage: Usage, run: Run) -> "csr_array[np.float64]":
    """Which predicates join each ordered pair of entities. In a sample: each that starts in it."""
    from scipy.sparse import csr_array

    if source.can(Ability.ARRAYS, run):
        graph = source.adjacency
    else:
        triples = source.triples(run, subjects=usage.entities, predicates=usage.predicates)
        graph = Adjacency.of_edges([Edge(s, p, o) for s, p, o in triples if type(o) is str])
    subjects, predicates, objects = graph.edge_table()
    used, which = np.unique(predicates, return_inverse=True)
    number = {predicate: place for place, predicate in enumerate(usage.predicates)}
    columns = np.array([number[iri] for iri in graph.terms.iris(used)], dtype=np.int64)[which]
    pairs, rows = np.unique(subjects.astype(np.int64) << 32 | objects, return_inverse=True)
    return csr_array((np.ones(len(rows)), (rows, columns)), shape=(len(pairs), len(number)))


def _neighbours(source: Source, ends: Sequence[str], run: Run) -> list[str]:
    """For each end, one by each of its roles, then a second by each, and so on."""

    def write(some: list[str]) -> str:
        sides = (
            f"{{ SELECT ({iri} AS ?e) ?p ?n {{ {triple} "
            f"FILTER(isIRI(?n) && {admitted('?p', source.rule)}) }} LIMIT {_LINKS_SEEN} }}"
            for iri in map(term, some)
            for triple in (f"{iri} ?p ?n", f"?n ?p {iri}")
        )
        return f"SELECT * {{ {' UNION '.join(sides)} }}"

    rows = _asked(source, write, ends, len(ends), run, ["e", "p", "n"])
    seen: Counter[tuple[str, str]] = Counter()
    in_turn = []
    for end, predicate, other in sorted(
        tuple(str(row.get(name)) for name in "epn") for row in rows
    ):
        seen[end, predicate] += 1
        in_turn.append((seen[end, predicate], end, other))
    in_turn.sort()
    own = (dict.fromkeys(other for _, of, other in in_turn if of == end) for end in ends)
    return [other for others in own for other in list(others)[:_NEIGHBOURS]]


def _side_by_side(parts: list[Usage]) -> Usage:
    """An entity counts once in each graph that has it, so this is only an estimate."""
    predicates = sorted({predicate for part in parts for predicate in part.predicates})
    number = {predicate: place for place, predicate in enumerate(predicates)}
    counts = np.zeros(len(predicates), dtype=np.int64)
    entities: list[str] = []
    owners, roles = [], []
    for part in parts:
        renumbered = np.array([number[p] for p in part.predicates], dtype=np.int64)
        counts[renumbered] += part.counts
        cells = part.plays.tocoo()
        owners.append(cells.row + len(entities))
        roles.append(step_of(renumbered[predicate_of(cells.col)], is_backward(cells.col)))
        entities += part.entities
    plays = _plays(np.concatenate(owners), np.concatenate(roles), len(entities), len(predicates))
    return Usage(predicates, counts, entities, plays, sampled=True)


def _whole(graph: Adjacency) -> Usage:
    entities = np.flatnonzero(np.diff(graph.link_start))
    predicates, counts = graph.predicate_counts
    owner, steps, _ = graph.walk(entities)
    pairs = distinct(owner.astype(np.int64) << 32 | steps)
    steps = pairs & 0xFFFFFFFF
    roles = step_of(np.searchsorted(predicates, predicate_of(steps)), is_backward(steps))
    plays = _plays(pairs >> 32, roles, len(entities), len(predicates))
    return Usage(graph.terms.iris(predicates), counts, graph.terms.iris(entities), plays)


def _plays(owners: Ints, roles: Ints, entities: int, predicates: int) -> "csr_array[np.float64]":
    from scipy.sparse import csr_array

    return csr_array((np.ones(len(roles)), (owners, roles)), shape=(entities, 2 * predicates))


def _census(source: Source, run: Run) -> tuple[Counter[str], bool]:
    """The predicates between IRIs among the first triples, and whether those were all."""
    census: Counter[str] = Counter()
    # An index may begin with millions of types or labels.
    for limit in (_CENSUS_ROWS, 10 * _CENSUS_ROWS):
        query = (
            "SELECT ?p (COUNT(*) AS ?read) (SUM(IF(isIRI(?o), 1, 0)) AS ?n) "
            f"{{ SELECT ?p ?o {{ ?s ?p ?o }} LIMIT {limit} }} GROUP BY ?p"
        )
        rows, answered = _select(source, query, run, ["read"])
        for row in rows:
            if isinstance(p := row.get("p"), str) and source.rule.admits(p):
                census += Counter({p: count_in(row, "n")})
        whole = answered and sum(count_in(row, "read") for row in rows) < limit
        if whole or census or not answered:
            break
    return census, whole


def _sample(
    source: Source, census: Counter[str], wanted: Collection[str], budget: int, run: Run
) -> Usage:
    """All roles of a few entities for each frequent predicate.

    A server lists triples in the order of its index, so the census of a huge graph meets few
    predicates. A second round takes those that the first round's entities turned out to have.
    """
    played: dict[str, set[Role]] = {}

    def read(predicates: list[str], room: int) -> None:
        each = min(_MOST_EXAMPLES, room // len(predicates) + 1)
        found = dict.fromkeys(_examples(source, predicates, each, run))
        fresh = [entity for entity in found if entity not in played][:room]
        played.update(_roles(source, fresh, run))

    def seen() -> Counter[str]:
        return Counter(role.predicate for roles in played.values() for role in roles)

    asked: set[str] = set()
    for _ in range(2):
        known = seen() if asked else census
        frequent = [p for _, p in sorted((-n, p) for p, n in known.items() if p not in asked)]
        if (frequent := frequent[: _MOST_PREDICATES - len(asked)]) and len(played) < budget:
            asked.update(frequent)
            read(frequent, budget - len(played))
    if wanted:
        read(sorted(wanted), _MOST_EXAMPLES * len(wanted))
    return _of_roles(played, census)


def _of_roles(played: dict[str, set[Role]], census: Counter[str]) -> Usage:
    entities = sorted(played)
    counts = Counter(role.predicate for roles in played.values() for role in roles)
    number = {predicate: place for place, predicate in enumerate(sorted(counts))}
    cells = [
        (row, step_of(number[predicate], inverse))
        for row, entity in enumerate(entities)
        for predicate, inverse in played[entity]
    ]
    table = np.array(cells, dtype=np.int64).reshape(-1, 2)
    plays = _plays(table[:, 0], table[:, 1], len(entities), len(number))
    edges = np.array([max(counts[p], census[p]) for p in number], dtype=np.int64)
    return Usage(list(number), edges, entities, plays, sampled=True)


def _examples(source: Source, predicates: list[str], each: int, run: Run) -> list[str]:
    """Ends of a few edges of each predicate: everyone's first example, then the second…"""

    def write(some: list[str]) -> str:
        probes = (
            f"{{ SELECT ({iri} AS ?p) ?s ?o {{ {{ SELECT ?s ?o {{ ?s {iri} ?o }} "
            f"LIMIT {_TRIED_FOR_EACH * each} }} FILTER(isIRI(?s) && isIRI(?o)) }} LIMIT {each} }}"
            for iri in map(term, some)
        )
        return f"SELECT * {{ {' UNION '.join(probes)} }}"

    seen: Counter[str] = Counter()
    examples = []
    at_once = min(_PREDICATES_AT_ONCE, 500 // each)
    for row in _asked(source, write, predicates, at_once, run, ["p", "s", "o"]):
        p, s, o = (str(row.get(name, "")) for name in "pso")
        seen[p] += 1
        examples.append((seen[p], s, o))
    return [end for example in sorted(examples) for end in example[1:]]


def _roles(
    source: Source, entities: Sequence[str], run: Run, at_once: int = _ENTITIES_AT_ONCE
) -> dict[str, set[Role]]:
    """Unlike `Source.role_counts`, this reads only so far into a hub."""

    def write(some: list[str]) -> str:
        sides = (
            f"{{ SELECT DISTINCT ?e {p} {{ SELECT ?e {p} {{ {values('?e', some)} {triple} "
            f"FILTER(isIRI(?n)) }} LIMIT {_SCANNED_AT_ONCE} }} }}"
            for p, triple in (("?out", "?e ?out ?n"), ("?in", "?n ?in ?e"))
        )
        return f"SELECT * {{ {' UNION '.join(sides)} }}"

    played: dict[str, set[Role]] = {}
    for row in _asked(source, write, entities, at_once, run, ["e"]):
        entity, predicate = row.get("e"), row.get("out") or row.get("in")
        if isinstance(entity, str) and isinstance(predicate, str) and source.rule.admits(predicate):
            played.setdefault(entity, set()).add(Role(predicate, "in" in row))
    return played


def _asked(
    source: Source,
    write: Callable[[list[str]], str],
    iris: Sequence[str],
    at_once: int,
    run: Run,
    binds: Sequence[str],
) -> list[Row]:
    def read(some: list[str]) -> list[Row]:
        run.report("Sampling the graph")
        return _select(source, write(some), run, binds)[0]

    usable = list(filter(is_iri, iris))
    batches = [usable[at : at + at_once] for at in range(0, len(usable), at_once)]
    with ThreadPoolExecutor(4, thread_name_prefix="recap-sample") as pool:
        return [row for rows in pool.map(read, batches) for row in rows]


def _select(source: Source, query: str, run: Run, binds: Sequence[str]) -> tuple[list[Row], bool]:
    """(rows, whether they are all). A server's row cap makes a sample smaller, but no gap."""
    asking = run.part(optional=True)
    rows = ask(source, query, asking, binds)
    for gap in asking.completeness.gaps:
        if gap.cause is not Cause.ROW_CAP:
            run.gap(gap.cause, *gap.parts)
    return rows, asking.complete
