"""Which parts of a query tell the most."""

import math
from collections import Counter
from collections.abc import Iterator

from recap.compare.facts import Facts, is_type, reverse
from recap.compare.query import Atom, Node, Query, X, atom, node_order
from recap.compare.wording import Wording
from recap.model.facts import Literal, Role

_MOST_VALUES = 4
_MOST_TYPES = 2
_PER_VERB = 2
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


def claims(query: Query, order: list[Atom], wording: Wording) -> Iterator[Query]:
    """Parts that make one sentence each. None says again what an earlier one said."""
    told: set[Node] = set()
    uses: Counter[str] = Counter()
    direct: set[str] = set()
    sentences = 0
    for each in order:
        variable, role, other = each
        way, more = with_way(query, each), False
        opening = {wording.verb(a.role) for a in way if a.variable == X}
        if variable == X and not isinstance(other, int):
            if opening <= direct:
                continue
            way, more = _values_like(each, order, wording)
            if (
                is_type(role)
                and sentences >= _ENOUGH
                and way
                and wording.is_person(str(way[0].other))
            ):
                continue
            way = _with_parallels(way, query)
            opening = {wording.verb(a.role) for a in way}
            direct |= opening
        elif _is_bare(query, each):
            if variable != X or sentences >= _ENOUGH or any(uses[text] for text in opening):
                continue
        elif (
            is_type(role)
            or {variable, other} & told
            or max(map(uses.__getitem__, opening)) >= _PER_VERB
        ):
            continue
        if way:
            told.update(a.other for a in way if a.other != X)
            uses.update(opening)
            sentences += 1
            yield Query(_without_synonyms(way, wording), query.witnesses, more)


def _is_bare(query: Query, each: Atom) -> bool:
    """Whether the atom says only that something is there."""
    variable, _, other = each
    return isinstance(other, int) and variable != other and query.parents[other] == variable


def _values_like(first: Atom, order: list[Atom], wording: Wording) -> tuple[list[Atom], bool]:
    """(the best constants that X has by the same verb, whether it has more)."""
    text = wording.verb(first.role)
    found = {
        a.other: a
        for a in order
        if a.variable == X and not isinstance(a.other, int) and wording.verb(a.role) == text
    }
    if not is_type(first.role):
        return list(found.values())[:_MOST_VALUES], len(found) > _MOST_VALUES
    kinds = [kind for kind in found if not wording.is_vague(kind)]
    kinds = [kind for kind in kinds if not wording.is_person(kind)] or kinds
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


def _without_synonyms(atoms: list[Atom], wording: Wording) -> list[Atom]:
    """One atom for each thing said, and at most two verbs between the same two nodes."""
    verbs: dict[object, dict[str, Atom]] = {}
    for each in atoms:
        verbs.setdefault((each.variable, each.other), {}).setdefault(wording.verb(each.role), each)
    return [each for parallel in verbs.values() for each in list(parallel.values())[:2]]
