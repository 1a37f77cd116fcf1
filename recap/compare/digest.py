"""A small part of a large product that still says each thing once."""

from recap.compare.query import Atom, Node, Query, X, atom
from recap.model.facts import Role

_Way = tuple[frozenset[Role], ...]


def digest(query: Query) -> Query:
    """Without the variables that only repeat what others say, the fullest being kept.

    What a variable says is the roles that lead to it, with each of its own roles and values.
    That overlooks how values are combined, so the result may be less specific than the core.
    """
    ways: dict[int, _Way] = {X: ()}
    for variable, parent in query.parents.items():
        if variable != X:
            roles = frozenset(role for role, other in query.links[variable] if other == parent)
            ways[variable] = (*ways[parent], roles)

    def fullness(variable: int) -> tuple[int, int]:
        return -sum(not isinstance(other, int) for _, other in query.links[variable]), variable

    said: set[tuple[_Way, Role, Node | _Way]] = set()
    kept = {X}
    for variable in sorted(ways, key=fullness):
        for role, other in query.links[variable]:
            claim = ways[variable], role, ways[other] if isinstance(other, int) else other
            if claim not in said:
                said.add(claim)
                for end in (variable, other):
                    while isinstance(end, int) and end not in kept:
                        kept.add(end)
                        end = query.parents[end]
    # A variable keeps its leaves, or it would no longer cover those that say less.
    leaves = {v for v in ways if len({o for _, o in query.links[v]}) == 1 and query.levels[v] > 1}
    kept |= {leaf for leaf in leaves if query.parents[leaf] in kept}
    atoms: list[Atom] = [
        atom(variable, role, other)
        for variable in kept
        for role, other in query.links[variable]
        if not isinstance(other, int) or other in kept
    ]
    return Query(atoms, query.witnesses)
