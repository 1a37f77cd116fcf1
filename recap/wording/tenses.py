"""The tense in which facts are true today."""

from collections.abc import Iterable, Sequence
from enum import Enum, auto

from recap.model.facts import Fact
from recap.model.ledger import affirmed
from recap.wording import phrases


class Tense(Enum):
    PLAIN = auto()
    """Nothing is known to have ended."""
    ONGOING = auto()
    """Something began on a known date, and goes on."""
    PAST = auto()
    MIXED = auto()
    """Some have ended, and others may not have."""

    def of(self, phrase: str, stative: str = "") -> str:
        """`stative` is the phrase's own past, as "was married to {}" is that of "married {}"."""
        if self is Tense.PLAIN:
            return phrase
        if self is Tense.PAST:
            return stative or phrases.past(phrase)
        if stative:
            return phrases.perfect(stative)
        return phrase if phrases.is_past(phrase) else phrases.perfect(phrase)


def tense_of(links: Iterable[Sequence[Fact]]) -> Tense:
    """For one verb that is to be true of all these links. One with no facts is undated."""
    over, ongoing = set(), False
    for facts in links:
        periods = {fact.period for fact in affirmed(facts)}
        over |= {period.is_over for period in periods} or {False}
        ongoing = ongoing or any(period.goes_on for period in periods)
    if over == {True}:
        return Tense.PAST
    return Tense.MIXED if True in over else Tense.ONGOING if ongoing else Tense.PLAIN
