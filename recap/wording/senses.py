"""What a predicate means: by a vocabulary, else by the graph's own OWL and its label."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from msgspec.structs import replace

from recap.model.facts import Role
from recap.model.glossary import USUAL_TELLING, Phrase, Sense
from recap.model.text import readable
from recap.vocabulary import Vocabulary
from recap.vocabulary.entries import PredicateEntry
from recap.wording.grammar import as_noun, phrase_of, plain, quoted
from recap.wording.lexicon import words
from recap.wording.phrases import stated, verb

_LONGEST_CHAIN = 8
"""Of twins. A user's file may lead in a circle."""
_SAYS_ALL = re.compile(r"(is|was) \w+ \w+ \{\}|has the .+")


class Declared(NamedTuple):
    """What a graph says of one of its predicates."""

    symmetric: bool = False
    inverses: frozenset[str] = frozenset()
    foreign: bool = False
    """It has labels, and none of them is English."""


@lru_cache(maxsize=20_000)
def sense_of(predicate: str, label: str, vocabulary: Vocabulary) -> Sense:
    """Only an entry gives a meaning. Without one, the label is read by its grammar."""
    label = label.strip() or readable(predicate)
    raw = vocabulary.has_mark(predicate, "raw")
    chain = _twins(predicate, vocabulary)
    entries = [(entry, role.inverse) for role, entry in chain if entry]
    # A twin by name alone is the same fact, but its words may claim more than a raw key does.
    lending = entries if chain[0][1] else []
    entry, inverse = next(((e, i) for e, i in lending if _has_words(e)), (PredicateEntry(), False))
    if _has_words(entry):
        phrase = _phrase(entry, inverse)
    elif vocabulary.has_mark(predicate, "foreign"):
        phrase = quoted(label)
    else:
        phrase = phrase_of(label)
        if phrase.unsure and vocabulary.has_mark(predicate, "mislabelled"):
            phrase = as_noun(label) or phrase
        # A raw key such as "succeeded" or "recorded" is short for more than its verb says.
        if raw and phrase.forward and not _SAYS_ALL.fullmatch(phrase.forward):
            phrase = quoted(plain(label))
    telling = next((e.telling for e, _ in entries if e.telling), USUAL_TELLING)
    symmetric = any(e.symmetric for e, _ in entries)
    same = chain[-1][0]
    return Sense(
        phrase=phrase,
        same=Role(same.predicate, same.inverse and not symmetric),
        symmetric=symmetric,
        raw=raw,
        telling=telling,
        broader=next((e.broader for e, turned in entries if e.broader and not turned), ""),
        subject=entry.object if inverse else entry.subject,
        object=entry.subject if inverse else entry.object,
        when={} if inverse else {sort: _phrase(other, False) for sort, other in entry.when.items()},
    )


def in_another_language(sense: Sense, label: str) -> Sense:
    """With the label quoted, since its grammar is unknown."""
    return replace(sense, phrase=quoted(label), when={})


def is_translation(predicate: str, label: str) -> bool:
    """Whether the label is more than the words of the IRI, which are mostly English."""
    return plain(label).replace(" ", "") != plain(readable(predicate)).replace(" ", "")


def with_declared(
    senses: Mapping[str, Sense], declared: Mapping[str, Declared]
) -> dict[str, Sense]:
    """With the twins and symmetry that the graph's own OWL adds."""
    same = {predicate: sense.same for predicate, sense in senses.items()}
    symmetric = {sense.same.predicate for sense in senses.values() if sense.symmetric}
    for predicate in sorted(declared.keys() & senses.keys()):
        for other in sorted(declared[predicate].inverses):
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
    symmetric |= {same[p].predicate for p in senses if p in declared and declared[p].symmetric}
    found = {}
    for predicate, sense in senses.items():
        key, inverse = same[predicate]
        both_ways = key in symmetric
        role = Role(key, inverse and not both_ways)
        found[predicate] = replace(sense, same=role, symmetric=both_ways)
    return found


def _twins(predicate: str, vocabulary: Vocabulary) -> list[tuple[Role, PredicateEntry | None]]:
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


def _has_words(entry: PredicateEntry) -> bool:
    return bool(entry.phrase or entry.inverse or entry.noun)


def _phrase(entry: PredicateEntry, inverse: bool) -> Phrase:
    noun = entry.noun
    if noun and not noun.startswith(("a ", "an ", "the ", "one of ")):
        noun = f"the {noun}"
    if noun and noun.split()[-1] not in words("prepositions"):
        noun += " of"
    phrase = Phrase(
        forward=_gapped(entry.phrase),
        backward=_gapped(entry.inverse),
        noun=_gapped(noun),
        past=_gapped(entry.past),
    )
    if inverse:
        return Phrase(forward=verb(phrase, True), backward=stated(phrase, False))
    return phrase


def _gapped(text: str) -> str:
    return text if not text or "{}" in text else f"{text} {{}}"
