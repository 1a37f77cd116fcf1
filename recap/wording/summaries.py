"""Groups of paths in a few words each, and one sentence for them all."""

from collections.abc import Collection, Sequence

from recap.model.facts import Role
from recap.model.text import counted, listed
from recap.wording import phrases
from recap.wording.groups import count_of, nouns_of_sort, things_in
from recap.wording.tenses import Tense
from recap.wording.words import Words


def sentence(parts: Sequence[str], direct: bool) -> str:
    """`parts` are such as "4 films that both starred in"."""
    if not parts:
        return "They are linked directly." if direct else ""
    # A part may hold an "and" of its own.
    through = f"{', '.join(parts[:-1])}, and {parts[-1]}" if len(parts) > 1 else parts[0]
    return f"They are linked {'directly, and ' if direct else ''}through {through}."


def never_together(count: int, total: int) -> str:
    share = f"{count:,} of the {total:,} paths" if count < total else "each path"
    return f"On {share}, the facts never held at the same time."


def shared_entities(
    words: Words,
    ends: Sequence[str],
    roles: Sequence[Role],
    tenses: Sequence[Tense],
    entities: Collection[str],
    other: bool,
) -> str:
    """Such as "4 films that both starred in". `roles` lead from each end to the entities."""
    count, adjective = len(entities), "other" if other else ""
    nouns = _nouns(words, roles, entities)
    if words.same_role(roles[0]) != words.same_role(roles[1]):
        sides = zip(roles, tenses, ends, strict=True)
        clauses = (_clause(words, role, tense, [end], count > 1) for role, tense, end in sides)
        return f"{count_of(count, nouns, adjective)} {' and '.join(clauses)}"
    tense = tenses[0] if tenses[0] is tenses[1] else Tense.MIXED
    if noun := _only_noun(words, roles[0], tense, ends):
        return count_of(count, (noun, phrases.plural_of(noun)), f"{adjective} shared")
    clause = _clause(words, roles[0], tense, ends, count > 1)
    return f"{count_of(count, nouns, adjective)} {clause}"


def long_paths(
    words: Words,
    count: int,
    ends: Sequence[str],
    roles: Sequence[Role],
    tenses: Sequence[Tense],
    beside: Sequence[Collection[str]],
    length: int,
    other: bool,
) -> str:
    """Such as "9 paths from a film that Ann directed to a city that Bob was born in"."""
    sides = []
    for end, role, tense, entities in zip(ends, roles, tenses, beside, strict=True):
        if noun := _only_noun(words, role, tense, [end]):
            sides.append(f"{phrases.with_article(noun)} of {words.name(end)}")
        else:
            noun = phrases.with_article(_nouns(words, [role], entities)[0])
            sides.append(f"{noun} {_clause(words, role, tense, [end], False)}")
    paths = counted(count, "other path" if other else "path")
    return f"{paths} of {length} links from {sides[0]} to {sides[1]}"


def paths_through(words: Words, count: int, kinds: Sequence[str]) -> str:
    """Such as "9 paths through a film and a person"."""
    nouns = [phrases.with_article(words.nouns(kind)[0]) for kind in kinds]
    return f"{counted(count, 'path')} through {listed(nouns)}"


def _nouns(words: Words, roles: Sequence[Role], entities: Collection[str]) -> tuple[str, str]:
    """The narrowest that is known to fit all of them."""
    kinds = {words.glossary.kinds.get(entity, "") for entity in entities}
    if all(kinds) and not any(map(words.lacks_noun, kinds)):
        nouns = set(map(words.nouns, kinds))
        if len(nouns) == 1:
            return min(nouns)
    sorts = {words.sort(entity) for entity in entities}
    if len(sorts) == 1 and all(sorts):
        return nouns_of_sort(min(sorts))
    implied = (things_in(words, role) for role in roles)
    return next((n for n in implied if sorts <= {"", n[0]} and n[0] != "entity"), nouns_of_sort(""))


def _only_noun(words: Words, role: Role, tense: Tense, ends: Sequence[str]) -> str:
    """Such as "genre", if the role has no verb. A noun cannot tell that something has ended."""
    if tense is not Tense.PLAIN:
        return ""
    phrase = words.phrase(role.predicate, _sort(words, ends))
    return "" if role.inverse or phrase.forward else phrases.noun_of(phrase)


def _clause(words: Words, role: Role, tense: Tense, ends: Sequence[str], several: bool) -> str:
    """Such as "that both starred in", or "that were born in both" if only that side has a verb."""
    who = "both" if len(ends) > 1 else words.name(ends[0])
    inverse = role.inverse and not words.sense(role.predicate).symmetric
    sort = _sort(words, ends)
    phrase = words.phrase(role.predicate, *(("", sort) if inverse else (sort, "")))
    own, theirs = phrases.stated(phrase, inverse), phrases.stated(phrase, not inverse)
    weak = phrase.unsure or (inverse and (own.startswith("is ") or phrases.naming_end(own)))
    weak = weak or phrases.owned_noun(own)
    if inverse and not (theirs or phrase.backward) and len(ends) == 1 and phrases.noun_of(phrase):
        return f"whose {phrases.noun_of(phrase)} {tense.of('is')} {who}"
    own, theirs = own and tense.of(own), theirs and tense.of(theirs)
    if not theirs or (own.endswith(" {}") and not weak):
        return f"that {who} {phrases.without_gap(phrases.plural(own) if len(ends) > 1 else own)}"
    theirs = phrases.for_several(theirs) if len(ends) > 1 else theirs
    return f"that {phrases.filled(phrases.plural(theirs) if several else theirs, who)}"


def _sort(words: Words, ends: Sequence[str]) -> str:
    sorts = {words.sort(end) for end in ends}
    return min(sorts) if len(sorts) == 1 else ""
