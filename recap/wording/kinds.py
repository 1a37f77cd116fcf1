"""Which one of an entity's types to show, and what to call it."""

import re
from collections import Counter
from collections.abc import Collection, Mapping
from functools import lru_cache

from recap.model.text import readable
from recap.vocabulary import BUILT_IN, Vocabulary
from recap.wording.grammar import plain
from recap.wording.lexicon import words
from recap.wording.phrases import plural_of

_BAND = {"group", "organisation"}


def main_types(
    types: Mapping[str, Collection[str]], vocabulary: Vocabulary = BUILT_IN
) -> dict[str, str]:
    """A familiar type if there is one, else the rarest among these entities. Never a vague one."""
    uses = Counter(kind for kinds in types.values() for kind in kinds)
    standing = {
        kind: (_familiarity(kind, vocabulary), count, kind)
        for kind, count in uses.items()
        if not vocabulary.has_mark(kind, "vague")
    }
    return {
        entity: min(telling)[-1]
        for entity, kinds in types.items()
        if (telling := [standing[kind] for kind in kinds if kind in standing])
    }


def sorts_of(types: Mapping[str, Collection[str]], vocabulary: Vocabulary) -> dict[str, str]:
    """The broad kind of each entity, if its types agree on one."""
    entries = {kind: vocabulary.kind(kind) for kind in set().union(*types.values())}
    sort = {kind: entry.sort for kind, entry in entries.items() if entry and entry.sort}
    found = ((entity, {sort[k] for k in kinds if k in sort}) for entity, kinds in types.items())
    # A band is an organisation too.
    return {e: min(sorts) for e, sorts in found if len(sorts) == 1 or sorts == _BAND}


@lru_cache(maxsize=20_000)
def nouns_of(kind: str, label: str, vocabulary: Vocabulary) -> tuple[str, str]:
    """A class's name as it stands within a sentence: singular and plural."""
    entry = vocabulary.kind(kind)
    if entry and entry.noun:
        return entry.noun, entry.plural or plural_of(entry.noun)
    label = label or readable(kind)
    # A label's capitals are meant, as in "Hanseatic city"; those of a class's IRI are not.
    capitalised = label == readable(kind) or re.fullmatch(r"([A-Z][a-z]+ ?)+", label)
    noun = plain(label) if capitalised and not re.fullmatch(r"\w+\d", label) else label
    return noun, plural_of(noun)


@lru_cache(maxsize=20_000)
def _familiarity(kind: str, vocabulary: Vocabulary) -> tuple[int, bool]:
    entry = vocabulary.kind(kind)
    name = ((entry and entry.noun) or readable(kind)).replace(" ", "").lower()
    familiar = words("familiar")
    place = familiar.index(name) if name in familiar else len(familiar)
    return place, vocabulary.has_mark(kind, "coded")
