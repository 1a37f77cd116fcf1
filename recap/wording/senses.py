"""What a predicate means: by a vocabulary, else by the graph's own OWL and its label."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from msgspec.structs import replace

from recap.model.glossary import USUAL_TELLING, Phrase, Sense
from recap.model.text import readable
from recap.vocabulary import Vocabulary
from recap.vocabulary.entries import PredicateEntry
from recap.vocabulary.twins import Sameness, sameness_of, twins_of, with_owl
from recap.wording.grammar import as_noun, phrase_of, plain, quoted
from recap.wording.lexicon import words
from recap.wording.phrases import stated, verb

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
    chain = twins_of(predicate, vocabulary)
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
    same, symmetric = sameness_of(predicate, vocabulary)
    return Sense(
        phrase=phrase,
        same=same,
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
    found = with_owl(
        {predicate: Sameness(sense.same, sense.symmetric) for predicate, sense in senses.items()},
        {predicate: said.inverses for predicate, said in declared.items()},
        [predicate for predicate, said in declared.items() if said.symmetric],
    )
    return {
        predicate: replace(sense, same=found[predicate].role, symmetric=found[predicate].symmetric)
        for predicate, sense in senses.items()
    }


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
