"""Minimising a query to its core.

Petrova's section 4.2 proposes it for the product, which is full of redundant patterns.
"""

from collections.abc import Set

from recap.compare.facts import Facts, reverse
from recap.compare.query import Node, Query, X, node_order
from recap.model.facts import Role
from recap.run import Run

MOST_STEPS = 2_000_000
_STEPS_PER_VARIABLE = 50_000
_MOST_MOVED = 200

_NOTHING: frozenset[Node] = frozenset()


class _TooHardError(Exception):
    pass


def core(query: Query, facts: Facts, run: Run) -> tuple[Query, bool]:
    """(a part of `query` with the same answers, whether it is sure to be the smallest).

    A variable goes if the query folds into the rest of itself. What `facts` hold about constants
    counts as part of that rest: "directed a drama" adds nothing to "directed M".
    """
    search = _Search(query, facts)
    minimal = True
    for variable in sorted(query.links, key=lambda v: (query.levels[v], len(query.links[v]), -v)):
        if variable == X or variable not in search.links:
            continue
        if search.steps > MOST_STEPS or run.should_stop():
            minimal = False
            break
        try:
            search.try_to_remove(variable)
        except _TooHardError:
            minimal = False
    left = search.links
    kept = (a for a in query.atoms if (a.role, a.other) in left.get(a.variable, ()))
    return query.part(kept), minimal


class _Search:
    """Looks for a retraction that drops one variable, moving only what has to move.

    Of the variables that a retraction drops, one is nearest to X. Trying them from the inside
    out, with all nearer ones held still, therefore misses none.
    """

    def __init__(self, query: Query, facts: Facts) -> None:
        self.links = {variable: set(links) for variable, links in query.links.items()}
        self.steps = 0
        self._facts = facts
        self._levels = query.levels
        self._next: dict[tuple[Node, Role], set[Node]] = {}
        self._leaves: set[int] = set()
        for variable, links in query.links.items():
            if variable != X and len({other for _, other in links}) == 1:
                self._leaves.add(variable)
            for role, other in links:
                self._next.setdefault((variable, role), set()).add(other)
                self._next.setdefault((other, reverse(role)), set()).add(variable)
        self._with_facts: set[tuple[Node, Role]] = set()
        self._fitting: dict[tuple[int, Node], bool] = {}
        self._level = self._limit = 0

    def try_to_remove(self, variable: int) -> None:
        self._level, self._limit = self._levels[variable], self.steps + _STEPS_PER_VARIABLE
        if moved := self._extend({}, {variable}):
            for gone, place in moved.items():
                if place != gone:
                    self._remove(gone)

    def _remove(self, variable: int) -> None:
        links = self.links.pop(variable, set())
        for role, other in links:
            self._next[other, reverse(role)].discard(variable)
            if isinstance(other, int) and other in self.links:
                self.links[other].discard((reverse(role), variable))
        for _, other in links:
            if isinstance(other, int) and other in self._leaves:
                self._remove(other)

    def _extend(self, moved: dict[int, Node], pending: set[int]) -> dict[int, Node] | None:
        """`moved` with places for `pending`, and for whatever they drag along."""
        if not pending:
            return moved
        if len(moved) > _MOST_MOVED:
            raise _TooHardError
        variable = min(pending)
        for place in sorted(self._places(variable, moved) - pending, key=node_order):
            self._spend(1)
            if isinstance(place, int) and moved.get(place, place) != place:
                continue
            if not self._fits(variable, place):
                continue
            # What something is moved onto must itself stay.
            further = moved | {variable: place} | ({place: place} if isinstance(place, int) else {})
            dragged = self._dragged(variable, further)
            if dragged is not None and (
                found := self._extend(further, (pending | dragged) - {variable})
            ):
                return found
        return None

    def _is_open(self, node: Node, moved: dict[int, Node]) -> bool:
        return isinstance(node, int) and node not in moved and self._levels[node] >= self._level

    def _places(self, variable: int, moved: dict[int, Node]) -> set[Node]:
        self._spend(len(self.links[variable]))
        allowed = [
            self._values(moved.get(other, other) if isinstance(other, int) else other, reverse(r))
            for r, other in self.links[variable]
            if not self._is_open(other, moved)
        ]
        smallest, *rest = sorted(allowed, key=len)
        self._spend(len(smallest) // 8)
        return set(smallest).intersection(*rest)

    def _dragged(self, variable: int, moved: dict[int, Node]) -> set[int] | None:
        """The neighbours that cannot stay where they are, or None if the place will not do."""
        self._spend(len(self.links[variable]))
        place, dragged = moved[variable], set()
        for role, other in self.links[variable]:
            if isinstance(other, int) and other not in self._leaves:
                if moved.get(other, other) in self._values(place, role):
                    continue
                if not self._is_open(other, moved):
                    return None
                dragged.add(other)
        return dragged

    def _fits(self, variable: int, place: Node) -> bool:
        """Whether the constants of `variable`, and the tree beyond it, are found at `place` too."""
        key = variable, place
        if key not in self._fitting:
            self._fitting[key] = variable == place or self._test(variable, place)
        return self._fitting[key]

    def _test(self, variable: int, place: Node) -> bool:
        self._spend(len(self.links[variable]))
        beyond: dict[int, list[Set[Node]]] = {}
        for role, other in self.links[variable]:
            values = self._values(place, role)
            if not (values and (isinstance(other, int) or other in values)):
                return False
            if isinstance(other, int) and self._levels[other] > self._levels[variable]:
                beyond.setdefault(other, []).append(values)
        for other, allowed in sorted(beyond.items()):
            shared = (p for p in min(allowed, key=len) if all(p in values for values in allowed))
            if not any(other in self._leaves or self._fits(other, p) for p in shared):
                return False
        return True

    def _spend(self, steps: int) -> None:
        self.steps += steps
        if self.steps > self._limit:
            raise _TooHardError

    def _values(self, node: Node, role: Role) -> Set[Node]:
        key = node, role
        if not isinstance(node, int) and key not in self._with_facts:
            self._with_facts.add(key)
            self._next.setdefault(key, set()).update(self._facts.values(node, role))
        return self._next.get(key, _NOTHING)
