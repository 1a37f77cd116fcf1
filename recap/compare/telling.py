"""Which parts of a query tell the most."""

import math
from collections import Counter
from collections.abc import Iterator

from recap.compare.describing import Describer
from recap.compare.facts import Facts, is_type, reverse
from recap.compare.query import Atom, Node, Query, X, atom, node_order
from recap.model.facts import Literal, Role

_MOST_VALUES = 4
_MOST_TYPES = 2
_PER_ROLE = 2
_PER_PLACE = 4
_MOST_VARIABLES = 10
_ENOUGH = 3
"""Sentences, after which "both have a birth year" is not worth one."""

# Costs are logarithms of how many entities something is true of: the rarer, the more it tells.
_LITERAL = math.log(50)
_TYPE = math.log(2_000)
_UNCOUNTED = 1_000
_STEP = 3.0
_BACKWARDS = 6.0
"""What points at a neighbour says little about it."""
_TRIANGLE = 4.0
_BARE = 30.0


def ranked(query: Query, facts: Facts) -> list[Atom]:
    """The atoms, most telling first."""
    reach = {X: 0.0}
    for variable, parent in query.parents.items():
        if variable != X:
            widest = max(facts.degrees.get(str(w), 1) for w in query.witnesses[variable])
            reach[variable] = reach[parent] + _STEP + math.log(1 + widest) / 2

    def cost(each: Atom) -> float:
        variable, role, other = each
        if isinstance(other, int):
            value = isinstance(query.witnesses[other][0], Literal)
            return reach[other] + (_BARE * (1 + value) if _is_bare(query, each) else _TRIANGLE)
        if is_type(role):
            members = len(facts.values(other, reverse(role)))
            return reach[variable] + _TYPE + math.log(1 + members) / 10
        if isinstance(other, Literal):
            return reach[variable] + _LITERAL
        backwards = _BACKWARDS if role.inverse and variable != X else 0
        return reach[variable] + backwards + math.log(1 + facts.degrees.get(other, _UNCOUNTED))

    return sorted(query.atoms, key=lambda a: (cost(a), a.variable, node_order(a.other), a.role))


def with_way(query: Query, each: Atom) -> list[Atom]:
    """The atom and those that lead to it from X."""
    far = query.way_to(each.other) if isinstance(each.other, int) else []
    return list(dict.fromkeys([*query.way_to(each.variable), *far, each]))


def outwards(query: Query, facts: Facts) -> list[Atom]:
    """The most telling first, each after the atoms that lead to it."""
    return list(dict.fromkeys(a for each in ranked(query, facts) for a in with_way(query, each)))


def trimmed(query: Query, order: list[Atom], told: list[Query], most: int) -> Query:
    """The most telling part, in a shape that engines answer quickly.

    It starts from what is `told`, and grows as a tree with a few atoms at each of few variables.
    """
    kept: set[Atom] = set()
    for part in told:
        if len(kept.union(part.atoms)) <= most:
            kept.update(part.atoms)
    variables = set(query.part(kept).links)
    uses: Counter[object] = Counter()
    direct = [a for a in order if a.variable == X and not isinstance(a.other, int)]
    for each in dict.fromkeys([*direct[: most // 2], *order]):
        variable, role, other = each
        if isinstance(other, int) and not _is_bare(query, each):
            continue
        steps = {a.other: a for a in reversed(with_way(query, each))}
        way = [a for end, a in steps.items() if end not in variables]
        more = {a.other for a in way if isinstance(a.other, int)}
        slot = (X, role) if variable == X else variable
        if uses[slot] >= _PER_PLACE or (isinstance(other, int) and not more):
            continue
        if len(kept.union(way)) <= most and len(variables | more) <= _MOST_VARIABLES:
            kept.update(way)
            variables |= more
            uses[slot] += 1
        if len(kept) == most:
            break
    return query.part(kept)


def claims(query: Query, order: list[Atom], describer: Describer) -> Iterator[Query]:
    """Parts that make one sentence each. None says again what an earlier one said."""
    told: set[Node] = set()
    uses: Counter[Role] = Counter()
    direct: set[Role] = set()
    sentences = 0
    for each in order:
        variable, role, other = each
        way, more = with_way(query, each), False
        opening = {a.role for a in way if a.variable == X}
        if variable == X and not isinstance(other, int):
            if opening <= direct:
                continue
            way, more = _values_like(each, order, describer)
            if (
                is_type(role)
                and sentences >= _ENOUGH
                and way
                and describer.is_person(str(way[0].other))
            ):
                continue
            way = _with_parallels(way, query)
            opening = {a.role for a in way}
            direct |= opening
        elif _is_bare(query, each):
            if variable != X or sentences >= _ENOUGH or any(uses[start] for start in opening):
                continue
        elif (
            is_type(role)
            or (isinstance(other, int) and _is_dull_ring(query, each, describer))
            or {variable, other} & told
            or max(map(uses.__getitem__, opening)) >= _PER_ROLE
        ):
            continue
        if way and not describer.has_helper(query.part(way)):
            told.update(a.other for a in way if a.other != X)
            uses.update(opening)
            sentences += 1
            yield Query(_at_most_two(way), query.witnesses, more)


def _is_bare(query: Query, each: Atom) -> bool:
    """Whether the atom says only that something is there."""
    variable, _, other = each
    return isinstance(other, int) and variable != other and query.parents[other] == variable


def _is_dull_ring(query: Query, each: Atom, describer: Describer) -> bool:
    """Such as being born in a city, and in the country that the city is in."""
    ways = [{role for role, node in query.links[X] if node == end} for end in each[::2]]
    return describer.is_weak(each.role) or bool(ways[0] & ways[1])


def _values_like(first: Atom, order: list[Atom], describer: Describer) -> tuple[list[Atom], bool]:
    """(the best constants that X has by the same role, whether it has more)."""
    found = {
        a.other: a
        for a in order
        if a.variable == X
        and not isinstance(a.other, int)
        and a.role == first.role
        and not describer.is_helper(a.other)
    }
    if not is_type(first.role):
        return list(found.values())[:_MOST_VALUES], len(found) > _MOST_VALUES
    kinds = [kind for kind in found if not describer.is_vague(kind)]
    kinds = [kind for kind in kinds if not describer.is_person(kind)] or kinds
    return [found[kind] for kind in kinds[:_MOST_TYPES]], False


def _with_parallels(way: list[Atom], query: Query) -> list[Atom]:
    """Also the roles that have exactly these values: "directed and wrote M"."""
    values: dict[Role, set[Node]] = {}
    for role, other in query.links[X]:
        if not isinstance(other, int):
            values.setdefault(role, set()).add(other)
    named = {a.other for a in way}
    everything = set().union(*(values[a.role] for a in way))
    parallel = [role for role in values if values[role] == everything]
    return way + [atom(X, role, other) for role in parallel for other in named]


def _at_most_two(atoms: list[Atom]) -> list[Atom]:
    """Between the same two nodes."""
    parallel: dict[object, list[Atom]] = {}
    for each in dict.fromkeys(atoms):
        parallel.setdefault((each.variable, each.other), []).append(each)
    return [each for alike in parallel.values() for each in alike[:2]]
