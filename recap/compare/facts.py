"""The part of a graph that has been read, and how much of it is known to be whole."""

from collections.abc import Iterable, Mapping, Sequence, Set
from itertools import filterfalse

from recap import vocabulary as v
from recap.model.facts import Literal, Role, Term
from recap.wording.twins import Twins

_NOTHING: frozenset[Term] = frozenset()


def reverse(role: Role) -> Role:
    return Role(role.predicate, not role.inverse)


def is_type(role: Role) -> bool:
    return role.predicate in v.TYPES


def in_order(terms: Iterable[Term]) -> list[Term]:
    """IRIs, then literals, each sorted."""
    return sorted(terms, key=lambda term: (isinstance(term, Literal), term))


class Facts:
    """Every fact here is true. One that is not here is false only where `whole` says so.

    Twins are one fact here, under the predicate that stands for them, and a symmetric fact is
    here both ways. What is whole is recorded by the roles as they are stored.
    """

    def __init__(self) -> None:
        self._around: dict[Term, dict[Role, set[Term]]] = {}
        self._roles: dict[str, tuple[tuple[Role, Role], ...]] = {}
        self._stored: set[tuple[Term, str, Term]] = set()
        self.twins = Twins()
        self.whole_sides: set[tuple[Term, bool]] = set()
        """(entity, inverse): all its outgoing or all its incoming facts are here."""
        self.whole_roles: set[tuple[Term, Role]] = set()
        self.whole_predicates: set[str] = set()
        self.incoming: dict[Term, set[Role]] = {}
        """For a hub, the stored roles in which anything points at it."""
        self.degrees: dict[str, int] = {}

    def add(self, subject: str, predicate: str, value: Term) -> None:
        if predicate not in self._roles:
            role = self.twins.standing_for(predicate)
            ways = (role, reverse(role)) if self.twins.is_symmetric(role.predicate) else (role,)
            self._roles[predicate] = tuple((way, reverse(way)) for way in ways)
        self._stored.add((subject, predicate, value))
        for forward, backward in self._roles[predicate]:
            self._around.setdefault(subject, {}).setdefault(forward, set()).add(value)
            self._around.setdefault(value, {}).setdefault(backward, set()).add(subject)

    def forms(self, term: Term, role: Role, value: Term) -> list[Role]:
        """The stored roles in which `term` has this value."""
        return [
            form
            for form in self.twins.stored_as(role)
            if ((value, form.predicate, term) if form.inverse else (term, form.predicate, value))
            in self._stored
        ]

    def is_echo(self, role: Role) -> bool:
        """Whether it is the second way of a symmetric predicate."""
        return role.inverse and self.twins.is_symmetric(role.predicate)

    def is_class(self, term: Term) -> bool:
        return any(role.inverse and is_type(role) for role in self.around(term))

    def all_roles(self) -> set[Role]:
        return {role for ways in self._roles.values() for pair in ways for role in pair}

    def around(self, term: Term) -> Mapping[Role, Set[Term]]:
        return self._around.get(term, {})

    def roles(self, term: Term) -> set[Role]:
        """Those to compare by. The members of a class do not describe it."""
        return {role for role in self.around(term) if not (role.inverse and is_type(role))}

    def values(self, term: Term, role: Role) -> Set[Term]:
        return self.around(term).get(role, _NOTHING)

    def types(self, term: Term) -> set[str]:
        stated = (self.values(term, Role(predicate, False)) for predicate in v.TYPES)
        return {kind for kinds in stated for kind in kinds if isinstance(kind, str)}

    def whole(self, term: Term, role: Role) -> bool:
        return all(self.is_read(term, form) for form in self.twins.stored_as(role))

    def may_have(self, term: Term, role: Role) -> bool:
        return bool(self.values(term, role)) or not self.whole(term, role)

    def has_all_of(self, entity: Term) -> bool:
        return {(entity, False), (entity, True)} <= self.whole_sides

    def has_shared_roles_of(self, entities: Sequence[str]) -> bool:
        """Whether each role that all of them might have is whole for each."""
        for entity in filterfalse(self.has_all_of, entities):
            if (entity, False) not in self.whole_sides or entity not in self.incoming:
                return False
            for stored in self.incoming[entity]:
                role = reverse(self.twins.standing_for(stored.predicate))
                shared = all(self.may_have(other, role) for other in entities)
                if shared and stored.predicate in self.twins and not self.is_read(entity, stored):
                    return False
        return True

    def is_read(self, term: Term, role: Role) -> bool:
        """Like `whole`, for a role as it is stored."""
        return (
            ((term, role.inverse) in self.whole_sides and not (role.inverse and is_type(role)))
            or (term, role) in self.whole_roles
            or role.predicate in self.whole_predicates
            or (isinstance(term, Literal) and not role.inverse)
            or self._is_absent(term, role)
        )

    def _is_absent(self, term: Term, role: Role) -> bool:
        """Loops are not among a hub's counted roles, but its outgoing side shows them."""
        counted = term in self.incoming and (term, False) in self.whole_sides
        return counted and role.inverse and not is_type(role) and role not in self.incoming[term]
