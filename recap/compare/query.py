"""Conjunctive queries with one answer variable."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import cached_property
from typing import NamedTuple, TypeAlias

from recap.compare.facts import Facts, reverse
from recap.model.facts import Literal, Role, Term, Triple

Node: TypeAlias = int | Term
"""A variable is a number; anything else is a constant."""
Witnesses: TypeAlias = Mapping[int, tuple[Term, ...]]
"""For each variable, what it stands for with each of the entities that the query was made from."""

X = 0
"""The answer variable. The others are numbered outwards from it."""
MOST_PLANNED = 150
"""Variables in a query that is to be run or written: its plan can nest as deep."""


class Atom(NamedTuple):
    """`other` is a value of `variable` in `role`. Of two variables, the lower comes first."""

    variable: int
    role: Role
    other: Node


def atom(variable: int, role: Role, other: Node) -> Atom:
    if isinstance(other, int) and (other, False) < (variable, role.inverse):
        return Atom(other, reverse(role), variable)
    return Atom(variable, role, other)


def node_order(node: Node) -> tuple[int, Node]:
    return (2 if isinstance(node, int) else isinstance(node, Literal)), node


class Step(NamedTuple):
    """One variable to bind, with its atoms to constants and to variables bound before it.

    Once it is bound, the `branches` are independent of each other. `needs` are the earlier
    variables that this step or its branches mention.
    """

    variable: int
    links: tuple[tuple[Role, Node], ...]
    branches: tuple["Step", ...]
    needs: tuple[int, ...]


class Query:
    """Connected through its variables, or empty."""

    def __init__(self, atoms: Iterable[Atom], witnesses: Witnesses, more: bool = False) -> None:
        """`more` says that it names only some of the values that there are."""
        self.more = more
        self.atoms = tuple(
            sorted(set(atoms), key=lambda a: (a.variable, node_order(a.other), a.role))
        )
        self.witnesses = witnesses

    def __len__(self) -> int:
        return len(self.atoms)

    def part(self, atoms: Iterable[Atom]) -> "Query":
        """These atoms, less those that no longer lead to the answer variable."""
        loose = Query(atoms, self.witnesses)
        return Query((a for a in loose.atoms if a.variable in loose.parents), self.witnesses)

    @cached_property
    def links(self) -> dict[int, list[tuple[Role, Node]]]:
        """Each variable's atoms, as seen from it."""
        links: dict[int, list[tuple[Role, Node]]] = {X: []}
        for variable, role, other in self.atoms:
            links.setdefault(variable, []).append((role, other))
            if isinstance(other, int):
                links.setdefault(other, []).append((reverse(role), variable))
        return links

    @cached_property
    def parents(self) -> dict[int, int]:
        """The next variable on a shortest way to X, nearest variables first."""
        parents, queue = {X: X}, [X]
        for variable in queue:
            for _, other in self.links[variable]:
                if isinstance(other, int) and other not in parents:
                    parents[other] = variable
                    queue.append(other)
        return parents

    @cached_property
    def levels(self) -> dict[int, int]:
        """How many links each variable is from X."""
        levels = {X: -1}
        for variable, parent in self.parents.items():
            levels[variable] = levels[parent] + 1
        return levels

    @cached_property
    def constants(self) -> set[Term]:
        return {other for _, _, other in self.atoms if not isinstance(other, int)}

    @cached_property
    def predicates(self) -> set[str]:
        return {role.predicate for _, role, _ in self.atoms}

    def one_way(self, facts: Facts) -> "Query":
        """With one atom for the two ways of a symmetric predicate."""
        atoms = (
            a._replace(role=reverse(a.role)) if facts.is_echo(a.role) else a for a in self.atoms
        )
        return Query(atoms, self.witnesses)

    def way_to(self, variable: int) -> list[Atom]:
        """The atoms between X and `variable`, parallel ones included."""
        way = []
        while variable != X:
            parent = self.parents[variable]
            way += [
                atom(variable, r, other) for r, other in self.links[variable] if other == parent
            ]
            variable = parent
        return way

    @cached_property
    def plan(self) -> Step:
        return self._step(X, set(self.links) - {X})

    def _step(self, variable: int, later: set[int]) -> Step:
        links = tuple(link for link in self.links[variable] if link[1] not in later)
        branches = tuple(
            self._step(first := self._first_of(group), group - {first})
            for group in self._groups(later)
        )
        needs = {other for _, other in links if isinstance(other, int)}
        needs.update(*(branch.needs for branch in branches))
        return Step(variable, links, branches, tuple(sorted(needs - {variable})))

    def _first_of(self, group: set[int]) -> int:
        """Next to a bound variable, and tied to many others, so that the rest falls apart."""

        def merit(variable: int) -> tuple[bool, int, int]:
            others = {other for _, other in self.links[variable] if isinstance(other, int)}
            ties = sum(len(self.links[other]) > 1 for other in others & group)
            return bool(others - group), ties, -variable

        return max(group, key=merit)

    def _groups(self, variables: Collection[int]) -> Iterator[set[int]]:
        left = set(variables)
        for start in sorted(variables):
            if start in left:
                left.remove(start)
                group = [start]
                for variable in group:
                    for _, other in self.links[variable]:
                        if isinstance(other, int) and other in left:
                            left.remove(other)
                            group.append(other)
                yield set(group)

    @cached_property
    def names(self) -> dict[int, str]:
        return {v: f"?y{n}" if n else "?x" for n, v in enumerate(sorted(self.links))}

    def patterns(self, facts: Facts, order: Iterable[Atom] | None = None) -> tuple[Triple, ...]:
        """Each in one of the forms in which it is stored."""
        found = []
        for each in self.atoms if order is None else order:
            far = self.names[each.other] if isinstance(each.other, int) else each.other
            form = facts.forms(*self._bound(each, 0))[0]
            found.append(triple(self.names[each.variable], form, far))
        return tuple(found)

    def evidence(self, facts: Facts) -> Iterator[Triple]:
        """The stored facts by which the entities that it was made from answer it."""
        for place in range(len(self.witnesses[X])):
            for each in self.atoms:
                near, role, far = self._bound(each, place)
                yield triple(near, facts.forms(near, role, far)[0], far)

    def _bound(self, each: Atom, place: int) -> tuple[Term, Role, Term]:
        variable, role, other = each
        far = self.witnesses[other][place] if isinstance(other, int) else other
        return self.witnesses[variable][place], role, far


def triple(near: Term, role: Role, far: Term) -> Triple:
    subject, value = (far, near) if role.inverse else (near, far)
    return Triple(str(subject), role.predicate, value)
