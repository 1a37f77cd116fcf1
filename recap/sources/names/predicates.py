"""The predicates that graphs themselves declare to be names."""

from collections.abc import Callable, Collection, Sequence

from recap.run import Run
from recap.sources.base import Source
from recap.vocabulary import RDFS, Vocabulary

SUBPROPERTY = RDFS + "subPropertyOf"

_Lower = Callable[[Collection[str]], set[str]]
"""Gives the direct subproperties of some predicates."""


def with_declared_names(vocabulary: Vocabulary, sources: Sequence[Source], run: Run) -> Vocabulary:
    """With the subproperties of its names and aliases, whichever of `sources` declares them."""

    def lower(level: Collection[str]) -> set[str]:
        found = (source.triples(run, predicates=[SUBPROPERTY], objects=level) for source in sources)
        return {triple.subject for triples in found for triple in triples}

    return with_names_below(vocabulary, lower)


def with_names_below(vocabulary: Vocabulary, lower: _Lower) -> Vocabulary:
    names, aliases = vocabulary.giving("name"), vocabulary.giving("alias")
    more_aliases = _below(aliases, {*names, *aliases}, lower)
    more_names = _below(names, {*names, *aliases, *more_aliases}, lower)
    return vocabulary.also_giving("alias", last=sorted(more_aliases)).also_giving(
        "name", last=sorted(more_names, key=lambda iri: ("pref" not in iri.lower(), iri))
    )


def _below(tops: Sequence[str], known: set[str], lower: _Lower) -> set[str]:
    found: set[str] = set()
    level = set(tops)
    while level:
        level = lower(level) - known - found
        found |= level
    return found
