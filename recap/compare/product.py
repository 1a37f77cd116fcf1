"""The direct product of the entities' neighbourhoods: the most specific query they all answer.

This is Petrova's Definition 1 and Algorithm 1, to a given depth. By Corollary 1, it gives the most
specific similarity explanation of Definition 3.
"""

import itertools
import math
import operator
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import reduce
from typing import NamedTuple

from recap.compare.facts import Facts, in_order, is_type
from recap.compare.query import Atom, Node, Query, X, atom
from recap.compare.reading import Reader
from recap.model.facts import Role, Term

MOST_VARIABLES = 6_000
MOST_ATOMS = 150_000

_Tuple = tuple[Term, ...]
_Feature = tuple[Role, Term]


class Product(NamedTuple):
    query: Query
    own_cut: bool
    """Some facts of the entities themselves, which they might share, could not be read."""
    neighbours: int
    unread: int
    """Of the neighbours, those that were not read whole."""
    unseen: int
    """Of those, the ones of which not even the outgoing facts were."""
    sampled: bool
    """Some combinations of neighbours were left out."""


def product(entities: Sequence[str], depth: int, reader: Reader) -> Product:
    """Every atom touches a variable that is fewer than `depth` links from X.

    A variable stands for one neighbour of each entity; where those are all the same, it is a
    constant. Variables at the rim hang on one variable each, so a hub there costs no more than
    an intersection.
    """
    builder = _Builder(entities, reader)
    level = [X]
    for levels_left in range(depth - 1, 0, -1):
        level = builder.next_level(level, levels_left)
    atoms: list[Atom] = []
    for variable in list(builder.witnesses):
        if variable != X and (len(atoms) > MOST_ATOMS or reader.run.should_stop()):
            builder.sampled = True
            break
        atoms += builder.atoms_of(variable)
    facts, needed = reader.facts, builder.needed
    return Product(
        Query(atoms, builder.witnesses),
        own_cut=not facts.has_shared_roles_of(entities),
        neighbours=len(needed),
        unread=sum(not facts.has_all_of(entity) for entity in needed),
        unseen=sum((entity, False) not in facts.whole_sides for entity in needed),
        sampled=builder.sampled,
    )


def shared_roles(terms: Sequence[Term], facts: Facts) -> list[Role]:
    return sorted(facts.roles(terms[0]).intersection(*map(facts.around, terms[1:])))


class _Builder:
    def __init__(self, entities: Sequence[str], reader: Reader) -> None:
        self.witnesses: dict[int, _Tuple] = {X: tuple(entities)}
        self.needed: set[str] = set()
        self.sampled = False
        self._reader = reader
        self._facts = reader.facts
        self._inner: dict[_Tuple, int] = {tuple(entities): X}
        self._by_first: dict[Term, list[_Tuple]] = {entities[0]: [tuple(entities)]}
        self._bundles: dict[Term, dict[frozenset[Role], Term]] = {}

    def next_level(self, level: list[int], levels_left: int) -> list[int]:
        choices = sorted(
            dict.fromkeys(choice for variable in level for choice in self._choices(variable)),
            key=_size,
        )
        # Taking turns lets a small budget reach every side of every role.
        sides = (side for choice in choices for side in choice)
        needed = [e for turn in itertools.zip_longest(*sides) for e in turn if e is not None]
        self._reader.read(needed)
        self.needed.update(needed)
        first = len(self.witnesses)
        end = first + (MOST_VARIABLES - first) // levels_left
        for done, choice in enumerate(choices):
            room = end - len(self.witnesses)
            if room <= 0 or self._reader.run.should_stop():
                self.sampled = True
                break
            if _size(choice) > (share := max(1, room // min(len(choices) - done, 4))):
                self.sampled = True
                choice = self._most_alike(choice, share)
            for members in itertools.product(*choice):
                if members not in self._inner and len(set(members)) > 1:
                    self._inner[members] = self._variable(members)
                    self._by_first.setdefault(members[0], []).append(members)
        return list(range(first, len(self.witnesses)))

    def atoms_of(self, variable: int) -> Iterator[Atom]:
        members = self.witnesses[variable]
        reached: dict[Node, set[Role]] = {}
        for role in shared_roles(members, self._facts):
            first, *rest = (self._facts.values(member, role) for member in members)
            for constant in reduce(operator.and_, rest, first):
                reached.setdefault(constant, set()).add(role)
            if is_type(role):
                continue
            for start in self._by_first.keys() & first:
                for other in self._by_first[start]:
                    if all(end in values for end, values in zip(other[1:], rest, strict=True)):
                        reached.setdefault(self._inner[other], set()).add(role)
        covered = {frozenset(roles) for roles in reached.values()}
        for roles, ends in self._rim(members):
            if not any(roles <= more for more in covered):
                covered.add(roles)
                reached[self._variable(ends)] = set(roles)
        return (atom(variable, role, node) for node, roles in reached.items() for role in roles)

    def _variable(self, members: _Tuple) -> int:
        self.witnesses[len(self.witnesses)] = members
        return len(self.witnesses) - 1

    def _choices(self, variable: int) -> Iterator[tuple[tuple[str, ...], ...]]:
        """For each shared role, the entities that each member reaches by it."""
        members = self.witnesses[variable]
        for role in shared_roles(members, self._facts):
            choice = tuple(
                tuple(sorted(e for e in self._facts.values(member, role) if isinstance(e, str)))
                for member in members
            )
            if not is_type(role) and all(choice) and len(set().union(*choice)) > 1:
                yield choice

    def _most_alike(
        self, choice: tuple[tuple[str, ...], ...], room: int
    ) -> tuple[tuple[str, ...], ...]:
        """Of each side, the few with the most facts that also occur on every other side.

        One that has no such fact beyond those of the others is passed over.
        """
        features = {
            entity: {
                (role, value)
                for role, values in self._facts.around(entity).items()
                if not role.inverse
                for value in values
            }
            for side in choice
            for entity in side
        }
        uses = [Counter(f for entity in side for f in features[entity]) for side in choice]
        common = set(uses[0]).intersection(*uses[1:])
        kept = {}
        for done, place in enumerate(sorted(range(len(choice)), key=lambda p: len(choice[p]))):
            most = max(1, int(room ** (1 / (len(choice) - done))))
            merit = {
                entity: math.fsum(1 / uses[place][f] for f in features[entity] & common)
                for entity in choice[place]
            }
            best = sorted(choice[place], key=merit.__getitem__, reverse=True)
            kept[place] = tuple(itertools.islice(_adding(best, features, common), most))
            room //= len(kept[place])
        return tuple(kept[place] for place in range(len(choice)))

    def _rim(self, members: _Tuple) -> list[tuple[frozenset[Role], _Tuple]]:
        """Sets of roles by which every member reaches one neighbour, the largest first."""
        found: dict[frozenset[Role], _Tuple] = {
            roles: (end,) for roles, end in self._bundles_of(members[0]).items()
        }
        for member in members[1:]:
            so_far, found = found, {}
            for roles, ends in so_far.items():
                for others, end in self._bundles_of(member).items():
                    if both := roles & others:
                        found.setdefault(both, (*ends, end))
        return sorted(found.items(), key=lambda item: (-len(item[0]), sorted(item[0])))

    def _bundles_of(self, entity: Term) -> dict[frozenset[Role], Term]:
        """Each set of parallel roles at an entity, with one neighbour that it leads to."""
        if entity not in self._bundles:
            roles: dict[Term, list[Role]] = {}
            for role, values in self._facts.around(entity).items():
                if is_type(role):
                    continue
                for value in values:
                    roles.setdefault(value, []).append(role)
            bundles = self._bundles[entity] = {}
            for value in in_order(roles):
                bundles.setdefault(frozenset(roles[value]), value)
        return self._bundles[entity]


def _adding(
    entities: Sequence[str], features: Mapping[str, set[_Feature]], wanted: set[_Feature]
) -> Iterator[str]:
    """The first, and each that has a wanted feature which none before it has."""
    for place, entity in enumerate(entities):
        if not place or features[entity] & wanted:
            wanted = wanted - features[entity]
            yield entity


def _size(choice: Sequence[Sequence[str]]) -> int:
    return math.prod(map(len, choice))
