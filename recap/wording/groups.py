"""What several entities have or lack in one role, as a clause."""

from recap.model.facts import Role
from recap.model.text import counted
from recap.wording import phrases
from recap.wording.grammar import phrase_of
from recap.wording.tenses import Tense
from recap.wording.words import Words


class GroupClaims:
    """`who` names the entities, and `sorts` are theirs and their value's.

    What the graph lacks is told as not said, never as untrue.
    """

    def __init__(
        self,
        words: Words,
        role: Role,
        who: str,
        several: bool,
        sorts: tuple[str, str],
        tense: Tense = Tense.PLAIN,
    ) -> None:
        self._who, self._several, self._tense = who, several, tense
        self._verb = words.verb(role, *sorts)
        self._things = things_in(words, role)
        own = words.sense(role.predicate).phrase
        # "have no recorded birthplace" is plainer than "are not said to have been born anywhere".
        named = phrases.noun_of(own) or phrases.noun_of(phrase_of(words.label(role.predicate)))
        counted_by_verb = role.inverse or (
            own.forward and not own.noun and self._things[0] != "entity"
        )
        self._noun = phrases.owned_noun(self._verb) or (
            "" if counted_by_verb or own.unsure else named
        )

    def value(self, name: str, *, denied: bool = False) -> str:
        return self._denied(name) if denied else self._said(self._verb, name)

    def any(self, *, denied: bool = False) -> str:
        if self._noun:
            return self._said("has {}", f"{'no' if denied else 'a'} recorded {self._noun}")
        if denied:
            return self._denied(f"any {self._things[0]}")
        return self._said(self._verb, f"at least one {self._things[0]}")

    def amount(self, amount: str) -> str:
        """`amount` is such as "at least 3"."""
        one = amount.endswith(" 1")
        if self._noun:
            noun = self._noun if one else phrases.plural_of(self._noun)
            return self._said("has {}", f"{amount} recorded {noun}")
        verb = self._verb if one else phrases.for_several(self._verb)
        return self._said(verb, f"{amount} {self._things[not one]}")

    def own_value(self, *, denied: bool = False) -> str:
        """One that no other of those compared has."""
        noun = self._noun or self._things[0]
        text = f"{'no ' + noun if denied else phrases.with_article(noun)} that no other shares"
        return self._said("has {}" if self._noun else self._verb, text)

    def _said(self, verb: str, name: str) -> str:
        verb = self._tense.of(verb)
        verb = phrases.plural(verb) if self._several else verb
        return f"{self._who} {phrases.filled(verb, name)}"

    def _denied(self, name: str) -> str:
        verb = self._tense.of(self._verb)
        verb = phrases.infinitive(phrases.plural(verb) if self._several else verb)
        copula = "are" if self._several else "is"
        return f"{self._who} {copula} not said to {phrases.filled(verb, name)}"


def things_in(words: Words, role: Role) -> tuple[str, str]:
    """What to call an entity that this role leads to, and several of them."""
    return nouns_of_sort(words.sort_in(Role(role.predicate, not role.inverse)))


def nouns_of_sort(sort: str) -> tuple[str, str]:
    return sort or "entity", phrases.plural_of(sort or "entity")


def count_of(number: int, nouns: tuple[str, str], adjective: str = "") -> str:
    return counted(number, *(f"{adjective} {noun}".strip() for noun in nouns))
