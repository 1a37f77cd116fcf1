"""Which predicates state the same fact, by a vocabulary and by a graph's own OWL."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from recap.model.facts import Role
from recap.vocabulary.entries import PredicateEntry
from recap.vocabulary.lookup import Vocabulary

_LONGEST_CHAIN = 8
"""Of twins. A user's file may lead in a circle."""


class Sameness(NamedTuple):
    """`role` is shared by twins. It is `inverse` for one that is told from the other end."""

    role: Role
    symmetric: bool


def sameness_of(predicate: str, vocabulary: Vocabulary) -> Sameness:
    chain = twins_of(predicate, vocabulary)
    same, symmetric = chain[-1][0], any(entry and entry.symmetric for _, entry in chain)
    return Sameness(Role(same.predicate, same.inverse and not symmetric), symmetric)


def with_owl(
    known: Mapping[str, Sameness],
    inverses: Mapping[str, Collection[str]],
    both_ways: Collection[str],
) -> dict[str, Sameness]:
    """With the inverses and the symmetric predicates that a graph declares."""
    same = {predicate: each.role for predicate, each in known.items()}
    symmetric = {each.role.predicate for each in known.values() if each.symmetric}
    for predicate in sorted(inverses.keys() & known.keys()):
        for other in sorted(inverses[predicate]):
            one, two = same[predicate], same.setdefault(other, Role(other, False))
            if one == two:
                symmetric.add(one.predicate)
            elif one.predicate != two.predicate:
                kept, gone = sorted((one, two))
                turn = kept.inverse == gone.inverse
                symmetric |= {kept.predicate} if gone.predicate in symmetric else set()
                for each, role in same.items():
                    if role.predicate == gone.predicate:
                        same[each] = Role(kept.predicate, role.inverse != turn)
    symmetric |= {same[predicate].predicate for predicate in both_ways if predicate in known}
    return {
        predicate: Sameness(Role(key, inverse and key not in symmetric), key in symmetric)
        for predicate, (key, inverse) in same.items()
        if predicate in known
    }


def twins_of(predicate: str, vocabulary: Vocabulary) -> list[tuple[Role, PredicateEntry | None]]:
    """The predicate, and each twin that it leads to, with its direction from the first."""
    role = Role(vocabulary.usual_spelling(predicate), False)
    chain: list[tuple[Role, PredicateEntry | None]] = []
    while len(chain) < _LONGEST_CHAIN:
        entry = vocabulary.predicate(role.predicate)
        chain.append((role, entry))
        twin = (entry.twin or entry.inverse_of) if entry else vocabulary.namesake(role.predicate)
        if not twin:
            break
        role = Role(twin, role.inverse != bool(entry and not entry.twin))
        if twin in (seen := [each.predicate for each, _ in chain]):
            # Two entries that name each other must still agree on which one stands for both.
            return [*chain, min(chain[seen.index(twin) :], key=lambda link: link[0])]
    return chain
