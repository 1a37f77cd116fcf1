"""All found paths in a few groups, by related predicates and by the classes of inner entities.

The idea is that of Explass: prefer patterns that are frequent,
informative and overlap little. Only the shortest indirect paths are sorted; the rest are counted.
"""

from typing import NamedTuple

import numpy as np

from recap.model.arrays import Floats, Ints, Mask, distinct, group_rows
from recap.model.facts import Role
from recap.model.paths import PAD, PathSet
from recap.model.steps import role_of, turned
from recap.wording.words import Words

_MOST_GROUPS = 4
_MOST_LONG_GROUPS = 2
_WORTH = np.array([0, 0.15, 0.3, 1.0, 1.5, 2.0])
"""Of one entity or path, by how telling its predicates are."""
_SAME_ROLE = 1.5
_FAMILY = 0.9
_UNSURE = 0.5


class Bundle(NamedTuple):
    """The paths of one group. One with neither `roles` nor `kinds` holds what the others left."""

    rows: Ints
    length: int | None
    """None for all that are longer than the others."""
    roles: tuple[Role, ...] = ()
    """From each end inwards."""
    kinds: tuple[str, ...] = ()
    """Of the inner entities, where there are more than two ends."""
    other: bool = False
    """An earlier group has entities that would fit here too."""


def shortest_indirect(paths: PathSet) -> Ints:
    """The rows that are sorted into groups."""
    lengths = paths.lengths
    return np.flatnonzero(lengths == lengths[lengths > 1].min(initial=np.iinfo(np.int32).max))


def bundles(paths: PathSet, ends: int, words: Words) -> list[Bundle]:
    """Each path is in exactly one."""
    found = [Bundle(np.flatnonzero(paths.lengths == 1), 1)]
    rows = shortest_indirect(paths)
    if len(rows):
        length = int(paths.lengths[rows[0]])
        if ends > 2:
            found += _by_kinds(paths, rows, length, words)
        else:
            found += _by_roles(paths, rows, length, words)
        left = np.ones(len(paths), dtype=np.bool_)
        for bundle in found:
            left[bundle.rows] = False
        found += [
            Bundle(rows[left[rows]], length),
            Bundle(np.flatnonzero(paths.lengths > length), None),
        ]
    return [bundle for bundle in found if len(bundle.rows)]


def _by_roles(paths: PathSet, rows: Ints, length: int, words: Words) -> list[Bundle]:
    """Greedy. Paths of two links go by their inner entity, with all the others through it."""
    units = paths.nodes[rows, 1] if length == 2 else np.arange(len(rows))
    outer = np.column_stack([paths.steps[rows, 0], turned(paths.steps[rows, length - 1])])
    patterns, worth, offers = _patterns(paths, outer, units, words)
    taken = np.zeros(int(units.max()) + 1, dtype=np.bool_)
    found: list[Bundle] = []
    while len(found) < (_MOST_GROUPS if length == 2 else _MOST_LONG_GROUPS):
        merit = np.bincount(offers[~taken[offers[:, 1]], 0], minlength=len(worth)) * worth
        best = int(np.argmax(merit.round(9)))
        if not merit[best]:
            break
        fitting = offers[offers[:, 0] == best, 1]
        for part in _by_class(paths, fitting, words) if length == 2 else [fitting]:
            if len(fresh := part[~taken[part]]):
                members = rows[np.isin(units, fresh)]
                found.append(Bundle(members, length, patterns[best], other=len(fresh) < len(part)))
        taken[fitting] = True
    return found


def _patterns(
    paths: PathSet, outer: Ints, units: Ints, words: Words
) -> tuple[list[tuple[Role, ...]], Floats, Ints]:
    """(pairs of roles, the worth of each, distinct rows of a pair and a unit that it fits)."""
    codes = distinct(outer)
    roles = [role_of(code, paths.terms) for code in codes.tolist()]
    exact, shown = _numbered(roles, words)
    broader = [Role(words.sense(role.predicate).broader, role.inverse) for role in roles]
    family, families = _numbered([r for r in broader if r.predicate], words)
    place = np.searchsorted(codes, outer)

    pairs = np.array([exact[role] for role in roles])[place]
    first, pattern_of = group_rows(pairs)
    value = np.array([_worth(role, words) for role in shown])
    one, two = pairs[first].T
    worth = np.sqrt(value[one] * value[two]) * np.where(one == two, _SAME_ROLE, 1)
    patterns: list[tuple[Role, ...]] = [(shown[a], shown[b]) for a, b in pairs[first].tolist()]
    offers = [np.column_stack([pattern_of, units])]
    if families:
        kin = np.array([family.get(role, PAD) for role in broader])[place]
        alike: Mask = (kin[:, 0] == kin[:, 1]) & (kin[:, 0] != PAD)
        offers.append(np.column_stack([len(patterns) + kin[alike, 0], units[alike]]))
        patterns += [(role, role) for role in families]
        worth = np.append(worth, np.full(len(families), _FAMILY))
    table = np.concatenate(offers)
    return patterns, worth, table[group_rows(table)[0]]


def _numbered(roles: list[Role], words: Words) -> tuple[dict[Role, int], list[Role]]:
    """(a number that twins share, the role to tell for each number)."""
    twins: dict[tuple[Role, str], list[Role]] = {}
    for role in sorted(set(roles), key=lambda role: (words.precedence(role.predicate), role)):
        # A raw key that says less than its twin must not be counted under the twin's words.
        weaker = role.predicate if words.says_less(role.predicate) else ""
        twins.setdefault((words.same_role(role), weaker), []).append(role)
    numbers = {role: number for number, alike in enumerate(twins.values()) for role in alike}
    return numbers, [alike[0] for alike in twins.values()]


def _worth(role: Role, words: Words) -> float:
    sense = words.sense(role.predicate)
    return float(_WORTH[sense.telling] * (_UNSURE if sense.phrase.unsure else 1))


def _by_class(paths: PathSet, entities: Ints, words: Words) -> list[Ints]:
    """Two classes are told apart. More, or any entity without one, would blur the counts."""
    kinds = [words.glossary.kinds.get(iri, "") for iri in paths.terms.iris(entities)]
    if len(set(kinds)) != 2 or not all(kinds) or any(map(words.lacks_noun, set(kinds))):
        return [entities]
    if len({words.nouns(kind) for kind in set(kinds)}) == 1:
        return [entities]
    first = np.array(kinds) == min(kinds)
    return sorted([entities[first], entities[~first]], key=len, reverse=True)


def _by_kinds(paths: PathSet, rows: Ints, length: int, words: Words) -> list[Bundle]:
    inner = paths.nodes[rows, 1:length]
    entities = distinct(inner)
    kinds = [words.glossary.kinds.get(iri, "") for iri in paths.terms.iris(entities)]
    kinds = ["" if kind and words.lacks_noun(kind) else kind for kind in kinds]
    # Classes that are called the same count as one.
    nouns = [kind and words.nouns(kind)[0] for kind in kinds]
    _, example, number = np.unique(nouns, return_index=True, return_inverse=True)
    table = np.sort(number[np.searchsorted(entities, inner)], axis=1)
    first, group = group_rows(table)
    found = []
    for each in np.argsort(-np.bincount(group), kind="stable").tolist():
        own = tuple(kinds[at] for at in example[table[first[each]]].tolist())
        if all(own):
            found.append(Bundle(rows[group == each], length, kinds=own))
        if len(found) == _MOST_GROUPS:
            break
    return found
