"""A class in place of the second list."""

from collections.abc import Collection, Sequence

from recap.errors import AmbiguousEntityError, UnknownEntityError, UsageError
from recap.model.text import listed, printable
from recap.remedies import Remedy
from recap.run import Run
from recap.sources.abilities import Ability
from recap.sources.base import Source
from recap.sources.folding import fold
from recap.sources.names.resolver import as_typed, resolve
from recap.sources.names.spellings import tidy
from recap.wording.kinds import nouns_of

_MOST_TOLD = 8
_MOST_SEEN = 200_000
"""Statements of type that are read to find a class by its noun."""


def classes_called(source: Source, name: str, run: Run) -> list[str]:
    """Those that have members, whichever vocabulary they are from. Raises if there is none."""
    asking = run.part()
    named = [iri] if (iri := as_typed(source, name)) else source.named(name, asking)
    found = _with_members(source, named, asking)
    usual: dict[str, tuple[str, ...]] = {}
    if not (found or iri) and source.can(Ability.FREE_READS, run):
        usual = _nouns_in_use(source, asking)
        found = [kind for kind, nouns in usual.items() if fold(name) in map(fold, nouns)]
    if not found:
        found = _with_members(source, _resolved(source, name, asking), asking)
    asking.require_complete()
    if found:
        return found
    some = list(dict.fromkeys(nouns[0] for nouns in usual.values()))[:_MOST_TOLD]
    raise UsageError(
        printable(f"No entity in {source.name} has the type '{tidy(name)}'.")
        + (printable(f" Its main types are {listed(some)}.") if some else ""),
        Remedy("to see its types, use {}", question="info"),
    )


def with_subclasses(source: Source, classes: Collection[str], run: Run) -> set[str]:
    found, level = set(classes), set(classes)
    while level:
        below = source.triples(
            run, predicates=source.vocabulary.giving("superclass"), objects=level
        )
        level = {triple.subject for triple in below} - found
        found |= level
    return found


def members(
    source: Source, classes: Collection[str], run: Run, most: int | None
) -> set[str] | None:
    """None if there are more than `most`."""
    typing = source.vocabulary.giving("type")
    found = source.triples(run, predicates=typing, objects=classes, limit=most and most + 1)
    return None if most and len(found) > most else {triple.subject for triple in found}


def members_among(
    source: Source, classes: Collection[str], entities: Collection[str], run: Run
) -> set[str]:
    typing = source.vocabulary.giving("type")
    found = source.triples(run, subjects=entities, predicates=typing, objects=classes)
    return {triple.subject for triple in found}


def _with_members(source: Source, iris: Sequence[str], run: Run) -> list[str]:
    typing = source.vocabulary.giving("type")
    return [
        iri
        for iri in iris
        if source.triples(run, predicates=typing, objects=[iri], limit=1)
        or source.triples(
            run, predicates=typing, objects=with_subclasses(source, [iri], run), limit=1
        )
    ]


def _nouns_in_use(source: Source, run: Run) -> dict[str, tuple[str, ...]]:
    """The label, singular and plural of each class, the largest first."""
    sizes: dict[str, int] = {}
    typing = source.vocabulary.giving("type")
    for _, _, kind in source.triples(run, predicates=typing, limit=_MOST_SEEN):
        if isinstance(kind, str):
            sizes[kind] = sizes.get(kind, 0) + 1
    labels = source.labels(sizes, run)
    largest = sorted(sizes, key=lambda kind: (-sizes[kind], kind))
    return {k: (labels[k], *nouns_of(k, labels[k], source.vocabulary)) for k in largest}


def _resolved(source: Source, name: str, run: Run) -> Sequence[str]:
    try:
        return resolve(source, [name], run)
    except AmbiguousEntityError as error:
        return error.candidates
    except UnknownEntityError:
        return ()
