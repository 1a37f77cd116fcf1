"""The predicates that graphs themselves declare to be names."""

from collections.abc import Sequence

from recap.run import Run
from recap.sources.base import Source
from recap.vocabulary import RDFS, Vocabulary

_BELOW = RDFS + "subPropertyOf"


def with_declared_names(vocabulary: Vocabulary, sources: Sequence[Source], run: Run) -> Vocabulary:
    """With the subproperties of its names and aliases, whichever of `sources` declares them."""
    names, aliases = vocabulary.giving("name"), vocabulary.giving("alias")
    more_aliases = _below(aliases, {*names, *aliases}, sources, run)
    more_names = _below(names, {*names, *aliases, *more_aliases}, sources, run)
    return vocabulary.also_giving("alias", last=sorted(more_aliases)).also_giving(
        "name", last=sorted(more_names, key=lambda iri: ("pref" not in iri.lower(), iri))
    )


def _below(tops: Sequence[str], known: set[str], sources: Sequence[Source], run: Run) -> set[str]:
    found: set[str] = set()
    level = set(tops)
    while level:
        lower = (source.triples(run, predicates=[_BELOW], objects=level) for source in sources)
        level = {triple.subject for triples in lower for triple in triples} - known - found
        found |= level
    return found
