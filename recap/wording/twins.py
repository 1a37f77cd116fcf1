"""Predicates that state the same fact, of which the first one met stands for all."""

from collections.abc import Iterable

from recap.model.facts import Role
from recap.wording.words import Words


class Twins:
    def __init__(self) -> None:
        self._standing: dict[str, Role] = {}
        self._forms: dict[str, list[Role]] = {}
        self._stored_as: dict[Role, list[Role]] = {}

    def __contains__(self, predicate: str) -> bool:
        return predicate in self._standing

    @property
    def predicates(self) -> list[str]:
        return list(self._standing)

    def meet(self, predicates: Iterable[str], words: Words) -> None:
        """`words` must know these predicates and the earlier ones."""
        self._stored_as.clear()
        first = {words.sense(predicate).same.predicate: predicate for predicate in self._forms}
        for predicate in sorted(predicates, key=lambda p: (words.precedence(p), p)):
            sense = words.sense(predicate)
            chief = first.setdefault(sense.same.predicate, predicate)
            turned = sense.same.inverse != words.sense(chief).same.inverse
            self._standing[predicate] = Role(chief, turned)
            both_ways = sense.symmetric if chief == predicate else self.is_symmetric(chief)
            ways = (False, True) if both_ways else (turned,)
            self._forms.setdefault(chief, []).extend(Role(predicate, way) for way in ways)

    def standing_for(self, predicate: str) -> Role:
        """The role in which a stored fact's subject has its object."""
        return self._standing.get(predicate) or Role(predicate, False)

    def is_symmetric(self, predicate: str) -> bool:
        return Role(predicate, True) in self._forms.get(predicate, ())

    def stored_as(self, role: Role) -> list[Role]:
        """Every form in which the graph was seen to state it."""
        if role not in self._stored_as:
            forms = self._forms.get(role.predicate) or [Role(role.predicate, False)]
            self._stored_as[role] = [Role(p, inverse != role.inverse) for p, inverse in forms]
        return self._stored_as[role]
